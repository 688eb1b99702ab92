import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { trace } from "../../www/analyser/in-node";
import { exampleCalled } from "../../www/gallery/examples";
import { COUNTDOWN, linkTo, visit } from "./fixtures";
import { settled } from "./harness";

function at(stage, offset, session = {}, settings = {}) {
  return visit(linkTo({ text: COUNTDOWN, position: { stage, offset }, ...session }), {
    reducedMotion: "reduce",
    ...settings,
  });
}

async function saved(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).click(),
  ]);
  return readFile(await download.path(), "utf8");
}

test("pointing at a slot marks its conjunct and its instruction, and the other way round", async () => {
  const page = await at("states", 2);
  await page.locator("[data-slot='3']").hover();
  await expect.poll(() => page.locator(".after .marked").allTextContents()).toEqual(["π′₃ = 0"]);
  expect(
    await page
      .locator(".cm-content .pointed")
      .allTextContents()
      .then((parts) => parts.join("")),
  ).toBe("const<int> 0");
  await page.locator(".after [data-conjunct='π′₂ = n']").hover();
  await expect.poll(() => page.locator(".word.marked").getAttribute("data-slot")).toBe("2");
});

test("the papers' unsimplified form is shown on request, and stays", async () => {
  const page = await at("states", 2);
  await page.getByLabel("Show the rule").check();
  await page.getByRole("button", { name: "Next step" }).click();
  await expect
    .poll(() => page.locator(".by-rule .copyable > .formula").textContent())
    .toMatch(/^∃π′₃, w · .*π′₃ ≥ w/);
});

test("the dots lie on the line, and a slider moves the plot and the run", async () => {
  const page = await at("bound", 0, {
    text: exampleCalled("sum-of-powers").text,
    args: ["1", "2", "3"],
  });
  const offLine = () =>
    page.evaluate(() => {
      const line = document.querySelector(".plot svg > .line");
      return [...document.querySelectorAll(".measured circle")].filter((dot) => {
        const { e, f } = line.getScreenCTM().inverse().multiply(dot.getScreenCTM());
        return ![-0.5, 0.5].some((nudge) => line.isPointInStroke(new DOMPoint(e + nudge, f)));
      }).length;
    });
  expect(await page.locator(".term").allTextContents()).toEqual(["16", "5n + 16"]);
  expect(await offLine()).toBe(0);
  await page.getByRole("slider", { name: "Argument hi" }).fill("0");
  await expect.poll(() => page.locator(".term").allTextContents()).toEqual(["10"]);
  await page.getByRole("tab", { name: "Run" }).click();
  expect(await page.getByLabel("Argument hi").inputValue()).toBe("0");
  expect(await page.locator("[data-fact=predicted]").textContent()).toBe("10");
});

test("inputs without a bound are shaded and named", async () => {
  const page = await at("bound", 0, { text: COUNTDOWN.replace("ge<", "eq<") });
  expect(await page.locator("[data-shade]").allTextContents()).toEqual(["unbounded"]);
  expect(await page.locator(".measured[data-x='-1'] .unfinished").count()).toBe(1);
});

test("the obligations save as SMT-LIB", async () => {
  const page = await at("bound", 99);
  expect(await saved(page, "Save as SMT-LIB")).toBe(trace({ text: COUNTDOWN }).bound.smt);
});

test("a run takes typed arguments, and overflows a stack that is too small", async () => {
  const page = await at("run", 99_999);
  const ending = () => page.locator("[data-ending]").getAttribute("data-ending");
  await page.getByLabel("Argument n").fill("6");
  await expect.poll(() => page.locator("[data-fact=predicted]").textContent()).toBe("23");
  await page.getByLabel("Stack size").fill("22");
  await expect.poll(ending).toBe("overflow");
  expect(await page.locator(".refused").count()).toBe(1);
  await page.getByLabel("Stack size").fill("23");
  await expect.poll(ending).toBe("returned");
});

test("a run of ten thousand steps draws no more than a short one", async () => {
  const page = await at("run", 8_000, { args: ["1200"] });
  expect(await page.locator(".timeline .count").textContent()).toMatch(/of 10,?\d{3}/);
  expect(await page.locator("#stage svg *").count()).toBeLessThan(200);
});

test("a heap resource has its usage and its peak beside each line", async () => {
  const page = await at("states", 0, {
    text: "void f() 0 {\n  new c;\n  dispose c;\n}",
    resource: "heap-peak:c",
  });
  await expect
    .poll(() => page.locator(".inline-heap").allTextContents())
    .toEqual(["usage 0 peak 0", "usage 1 peak 1", "usage 0 peak 1", "usage 0 peak 1"]);
});

test.each([
  [1440, 900],
  [1024, 768],
  [390, 844],
])("at %i by %i each picture holds its labels, and saves as SVG", async (width, height) => {
  const page = await at(
    "calls",
    0,
    { text: exampleCalled("sum-of-powers").text },
    { viewport: { width, height } },
  );
  for (const name of ["Calls", "Frames", "States", "Guess", "Bound", "Run"]) {
    await page.getByRole("tab", { name }).click();
    for (let step = 0; step < 4; step++)
      await page.getByRole("button", { name: "Next step" }).click();
    await settled(page);
    const outside = await page.evaluate(() => {
      const svg = document.querySelector("#stage .canvas > svg");
      const room = svg.getBoundingClientRect();
      const texts = [...svg.querySelectorAll("text")].filter((text) => !text.closest(".gone"));
      const isOutside = ({ left, right, top, bottom }) =>
        Math.max(room.left - left, right - room.right, room.top - top, bottom - room.bottom) > 2;
      return texts
        .filter((text) => isOutside(text.getBoundingClientRect()))
        .map((text) => text.textContent);
    });
    expect(outside, name).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
    expect(await saved(page, "Save as SVG"), name).toMatch(/^<svg[^]*<text/);
  }
});
