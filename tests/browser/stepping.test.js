import { expect, test } from "vitest";
import { trace } from "../../www/analyser/in-node";
import { exponents } from "../../www/formula/tokens";
import { EXAMPLES } from "../../www/gallery/examples";
import { visit } from "./fixtures";
import { bound, choose } from "./harness";

/** Steps to the end and back, and reads what each step shows. Runs in the page. */
async function thereAndBack(count) {
  const all = (selector, within = document.querySelector("#stage")) => [
    ...within.querySelectorAll(selector),
  ];
  const text = (selector) => all(selector)[0]?.textContent;
  const slots = (within) =>
    all("[data-slot]", within).map((word) => [Number(word.dataset.slot), word.dataset.text]);
  const readers = {
    calls: () => ({
      methods: all("[data-method]").map((box) => box.dataset.method),
      arrows: all(".call").length,
    }),
    cfg: () => ({
      block: all(".block.now")[0]?.dataset.block,
      lines: all(".block.now .line").length,
    }),
    frames: () => ({
      // A name that is cut short stands whole in its title.
      slots: all("[data-slot]").map((word) => (word.querySelector("title") ?? word).textContent),
      water: text(".level"),
      facts: [text("[data-fact=p]"), text("[data-fact=gamma]")],
      rule: text(".rule-name"),
    }),
    states: () => ({
      paths: Object.fromEntries(all("[data-path]").map((path) => [path.dataset.path, slots(path)])),
      conjuncts: all(".after [data-conjunct]").map((part) => [
        part.textContent,
        part.matches(".changed"),
      ]),
    }),
    bounds: () => ({
      dots: all(".measured:has(circle)").map(({ dataset }) => [
        Number(dataset.x),
        Number(dataset.measured),
      ]),
      lines: all(".derivation .copyable > .formula").map((line) => line.textContent),
    }),
    run: () => ({
      calls: all("[data-call]").map((call) => call.dataset.call),
      slots: all(".slots code").map((slot) => slot.textContent),
      readings: [text("[data-fact=measured]"), text("[data-fact=predicted]")],
      objects: all("[data-object=live]").length,
    }),
  };
  const press = async (key) => {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    await scheduler.yield();
    const onPage = (selector) => document.querySelector(selector)?.textContent;
    // The editor draws only the lines near its window, which it moves in the next frame.
    if (onPage(".current-step") === undefined) {
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
    }
    return {
      step: onPage(".timeline .count"),
      sentence: onPage(".sentence"),
      line: onPage(".current-step"),
      drawn: all(".view > *").length > 0,
      picture: readers[all(".scene")[0]?.classList[1]]?.() ?? null,
    };
  };
  const [there, back] = [[await press("Home")], []];
  while (there.length < count) there.push(await press("ArrowRight"));
  while (back.length < count - 1) back.unshift(await press("ArrowLeft"));
  return { there, back };
}

const signed = (number) => String(number).replace("-", "−");

/** The picture that `thereAndBack` should find, from the trace alone. */
const EXPECTED = {
  calls: ({ methods, arrows }) => ({
    methods: methods.map(({ name }) => name),
    arrows: arrows.length,
  }),
  flow: ({ blocks }, _, offset) => ({
    block: blocks[offset - 1] && String(offset - 1),
    lines: blocks[offset - 1]?.lines.length ?? 0,
  }),
  frames: (_, { slots, highest, p, gamma, rule }) => ({
    slots: slots.map(({ text }) => text),
    water: `high water: ${highest}`,
    facts: [`p = ${p}`, `Γ = ${gamma}`],
    rule: rule.name,
  }),
  states: (_, { columns, after }) => ({
    paths: Object.fromEntries(
      columns
        .filter(({ waiting }) => !waiting)
        .map(({ key, slots }) => [key, slots.map(({ slot, text }) => [slot, text])]),
    ),
    conjuncts: [after.shared, ...after.cases].flat().map(({ text, changed }) => [text, changed]),
  }),
  bound: ({ plots, axis }, { rows }) => ({
    dots: plots[axis].points
      .filter(({ finished }) => finished)
      .map(({ x, measured }) => [x, measured]),
    lines: rows.flatMap(({ lines }) => lines.map((line) => exponents(line).join(""))),
  }),
  run: ({ frames, objects, predicted }, step, offset) => {
    const calls = [];
    for (let frame = frames[step.frame]; frame; frame = frames[frame.below])
      calls.unshift(frame.call);
    return {
      calls,
      slots: frames[step.frame]?.slots.slice(-12) ?? [],
      readings: [signed(step.measured), signed(predicted ?? "none")],
      objects: objects.filter(
        ({ made, disposed = Infinity }) => made <= offset && offset < disposed,
      ).length,
    };
  },
};

test.each([...new Set(EXAMPLES.map(({ group }) => group))])(
  "%s: each example shows its bound, and draws its trace to the end and back",
  async (group) => {
    const page = await visit("", { reducedMotion: "reduce" });
    for (const example of EXAMPLES.filter((one) => one.group === group)) {
      const { title, text, method, resource, vm, stage, expected } = example;
      await choose(page, "Examples", title);
      expect(expected, title).toContainEqual({ method, resource, bound: await bound(page) });
      const selected = page.getByRole("tab", { selected: true });
      expect(await selected.getAttribute("id"), title).toBe(`stage-${stage}`);

      const recorded = trace({ text, method, resource, vm });
      const pictures = recorded.steps.map(
        ({ stage, offset }) =>
          EXPECTED[stage]?.(recorded[stage], recorded[stage].steps?.[offset], offset) ?? null,
      );
      const { there, back } = await page.evaluate(thereAndBack, pictures.length);
      expect(
        there.map(({ picture }) => picture),
        title,
      ).toEqual(pictures);
      expect(there.at(-1).step, title).toBe(`Step ${pictures.length} of ${pictures.length}`);
      expect(
        there.filter(({ sentence, drawn }) => sentence === "" || !drawn),
        title,
      ).toEqual([]);
      expect(back, title).toEqual(there.slice(0, -1));
    }
  },
);
