/** In front of a class. */

import { expect, test } from "vitest";
import { COUNTDOWN, linkTo, visit } from "./fixtures";
import { bound, choose, settled, stepOf } from "./harness";

const PROJECTORS = [
  [1024, 768],
  [1280, 720],
];

/** Whether all of an element is within the stage, and the stage is not scrolled. */
const isWhole = (element) => {
  const stage = element.closest("#stage");
  const [own, room] = [element, stage].map((one) => one.getBoundingClientRect());
  const [x, y] = [own.x + own.width / 2, own.bottom - 2];
  const isOnTop = document.elementsFromPoint(x, y).includes(element);
  return own.top >= room.top && own.bottom <= room.bottom + 1 && isOnTop && stage.scrollTop === 0;
};

test.each(PROJECTORS)(
  "at %i × %i the grid and its controls stay in view",
  async (width, height) => {
    const page = await visit("?present", { viewport: { width, height } });
    await page.getByRole("tab", { name: "Fixpoint" }).click();
    const parts = [".picture svg", ".steering"].map((part) => page.locator(`#stage ${part}`));
    for (const act of [
      () => page.getByLabel("Widening", { exact: true }).uncheck(),
      () => page.getByRole("button", { name: "Claim a bound" }).click(),
      () => page.getByLabel("Your bound").fill("3 * n"),
      () => page.getByLabel("Widening", { exact: true }).check(),
      () => page.getByLabel("Hull", { exact: true }).uncheck(),
    ]) {
      await act();
      await settled(page);
      for (const part of parts) expect(await part.evaluate(isWhole), String(act)).toBe(true);
      expect((await parts[0].boundingBox()).height, String(act)).toBeGreaterThan(170);
    }
  },
);

test("outside Present too, the answer gives way to the picture", async () => {
  const session = { text: COUNTDOWN, position: { stage: "fixpoint", offset: 3 }, claim: "3 * n" };
  const page = await visit(linkTo(session), { viewport: { width: 1024, height: 768 } });
  await page.getByLabel("Widening", { exact: true }).uncheck();
  await page.getByRole("button", { name: "Reserve" }).click();
  await settled(page);
  for (const part of [".picture svg", ".steering"])
    expect(await page.locator(`#stage ${part}`).evaluate(isWhole), part).toBe(true);
});

test("the arrows step and Escape leaves, whichever control was used last", async () => {
  const position = { stage: "fixpoint", offset: 0 };
  const page = await visit(`?present${linkTo({ text: COUNTDOWN, position })}`);
  const stepsFrom = async (control) => {
    await control.focus();
    const [[step], value] = [await stepOf(page), await control.inputValue()];
    await page.keyboard.press("ArrowRight");
    expect([(await stepOf(page))[0], await control.inputValue()]).toEqual([step + 1, value]);
  };
  for (const name of ["Widening", "Delay", "Disjuncts", "Resource"])
    await stepsFrom(page.getByLabel(name, { exact: true }));
  await page.getByRole("tab", { name: "Bound" }).click();
  await stepsFrom(page.getByLabel("Argument n"));
  await page.getByLabel("Tail calls").focus();
  await page.keyboard.press("Space");
  await expect.poll(() => bound(page)).toBe("5");
  await page.keyboard.press("Escape");
  expect(await page.locator(".masthead").count()).toBe(1);
});

const method = (name, callees) =>
  `void ${name}() 0 { ${callees.map((callee) => `invoke ${callee};`).join(" ")} }`;
const graph = (count, calleesOf) =>
  Array.from({ length: count }, (_, at) => count - 1 - at)
    .map((at) => {
      const callees = calleesOf(at).filter((callee) => callee < count);
      return method(
        `method${at}`,
        callees.map((callee) => `method${callee}`),
      );
    })
    .join("\n");

test.each([
  ["a chain of 12", graph(12, (at) => [at + 1])],
  ["a fan of 12", graph(12, (at) => (at ? [] : [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]))],
  ["a tree of 13", graph(13, (at) => [3 * at + 1, 3 * at + 2, 3 * at + 3])],
  ["a ladder of 30", graph(30, (at) => [at + 1, at + 2])],
])("the names in %s methods can be read at 1280 × 800", async (shape, text) => {
  const page = await visit(linkTo({ text }), { viewport: { width: 1280, height: 800 } });
  const size = (name) => name.getScreenCTM().a * parseFloat(getComputedStyle(name).fontSize);
  expect(await page.locator(".method .code").first().evaluate(size)).toBeGreaterThan(11);
  expect(await page.locator("#stage .map").count()).toBe(Number(shape.endsWith("30")));
});

test("the JML line keeps its place through an edit", async () => {
  const page = await visit();
  await choose(page, "Examples", "Loops over fields");
  await page.evaluate(() => {
    window.counts = new Set();
    const count = () => window.counts.add(document.querySelectorAll(".jml").length);
    new MutationObserver(count).observe(document.body, { childList: true, subtree: true });
  });
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.press("Enter");
  await settled(page);
  expect(await page.evaluate(() => [...window.counts])).toEqual([1]);
  expect(await page.locator(".jml.stale").count()).toBe(0);
});
