import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COUNTDOWN, auditor, linkTo, visit } from "./fixtures";
import { bound, choose, paste, settled } from "./harness";

const SUPPLIED = readFileSync("examples/28-supplied-depth.ajb", "utf8");

const marks = async (page, within = ".editor") =>
  (await page.locator(`${within} .repeat`).allTextContents()).map((text) => text.trim());

const colourOf = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((one) => getComputedStyle(one).color);

test("each loop has its bound in the editor, and a click shows how it was found", async () => {
  const page = await visit();
  const audit = await auditor(page);
  await choose(page, "Examples", "Loops over fields");
  await expect
    .poll(() => marks(page, ".java"))
    .toEqual([
      "iterations ≤ this.rows if this.rows ≥ 1",
      "iterations each time ≤ this.row.length",
      "in all ≤ this.rows·this.row.length if this.rows ≥ 1",
    ]);
  await page.locator(".java .repeat").first().click();
  await expect.poll(() => bound(page)).toBe("0 if this.rows ≤ 0; this.rows if this.rows ≥ 1");
  await settled(page);
  expect(await page.getByRole("combobox", { name: "Resource" }).inputValue()).toBe(
    "iterations:Grid.visit#1",
  );
  expect(await page.locator(".jml p").first().textContent()).toBe(
    "Grid.java:6 //@ decreases i < this.rows ? this.rows - i : 0; Copy",
  );
  await audit("a loop’s bound");
});

test("a recursion has its depth and its calls, and they follow an edit", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  await expect
    .poll(() => marks(page))
    .toEqual(["nested calls ≤ n if n ≥ 1", "calls in all ≤ n if n ≥ 1"]);
  await paste(page, COUNTDOWN.replace("const<int> 1", "const<int> 2"));
  await expect
    .poll(() => marks(page))
    .toEqual(["nested calls ≤ ⌈n/2⌉ if n ≥ 1", "calls in all ≤ ⌈n/2⌉ if n ≥ 1"]);
});

test("in Java source, a recursion’s marks stand under its header", async () => {
  const page = await visit();
  await choose(page, "Examples", "An exception handler");
  const marked = page.locator(".java li", { has: page.locator(".repeat") });
  expect(await marked.textContent()).toContain("static int share(");
});

/** Holds back the loops' bounds, as a large program or a slow machine would. Runs in the page. */
function delayRepeats() {
  window.Worker = class extends Worker {
    postMessage(question) {
      if (question.kind !== "repeats") super.postMessage(question);
      else if (!window.withholds) setTimeout(() => super.postMessage(question), 700);
    }
  };
}

test("marks are there once the page is at rest, and stay in grey while the text is broken", async () => {
  const page = await visit("", { before: delayRepeats });
  await choose(page, "Examples", "Power, compiled");
  const counts = ["nested calls ≤ n if n ≥ 1", "calls in all ≤ n if n ≥ 1"];
  expect(await marks(page, ".java")).toEqual(counts);

  await page.locator(".cm-line", { hasText: "iconst_1" }).first().click();
  await page.keyboard.type("x");
  await settled(page, "broken");
  expect(await marks(page, ".java")).toEqual(counts);
  const muted = await colourOf(page, ".java summary span");
  for (const within of [".java", ".editor"])
    await expect.poll(() => colourOf(page, `${within} .repeat`), { message: within }).toBe(muted);
});

test("after an edit, marks stay grey until their own answer comes", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }), { before: delayRepeats });
  const ink = await colourOf(page, ".repeat");
  await page.evaluate(() => (window.withholds = true));
  await page.locator(".cm-line", { hasText: "sub<int>" }).click();
  await page.keyboard.insertText(" const<int> 1; sub<int>;");
  await page.locator(".result[data-status=done][data-awaiting=true]").waitFor();
  expect(await marks(page)).toContain("nested calls ≤ n if n ≥ 1");
  expect(await colourOf(page, ".repeat")).not.toBe(ink);

  // The page asks again when a worker stays silent.
  await page.evaluate(() => (window.withholds = false));
  await settled(page);
  expect(await marks(page)).toContain("nested calls ≤ ⌈n/2⌉ if n ≥ 1");
  expect(await colourOf(page, ".repeat")).toBe(ink);
});

test("a remark that is unfolded comes into sight", async () => {
  const page = await visit("", { viewport: { width: 1024, height: 768 } });
  await choose(page, "Examples", "Loops over fields");
  await page.getByText("JML:").click();
  const bottomOf = (selector) =>
    page.locator(selector).evaluate((one) => Math.round(one.getBoundingClientRect().bottom));
  await expect.poll(() => bottomOf(".jml details")).toBeLessThanOrEqual(await bottomOf(".answer"));
});

test("a supplied depth is an assumption until a run refutes it", async () => {
  const page = await visit();
  await choose(page, "Examples", "A depth that you supply");
  expect(await page.locator(".remarks").textContent()).toContain("This is not proved");
  expect(await page.locator(".seal").textContent()).toContain("if the depth that you gave holds");
  await paste(page, SUPPLIED.replace("measured_by 200", "measured_by 10"));
  await page.locator(".remarks .warning", { hasText: "is wrong" }).waitFor();
  expect(await bound(page)).toContain("no bound found");
});
