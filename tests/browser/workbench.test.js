import { expect, test } from "vitest";
import { COUNTDOWN, linkTo, visit } from "./fixtures";
import { bound, program, settled, shareLink, stepOf } from "./harness";

const STILL = { reducedMotion: "reduce" };

async function type(page, sheet, outcome) {
  await page.getByRole("textbox", { name: "Sheet" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(sheet);
  if (outcome) await settled(page, outcome);
}

function answers(page) {
  return page
    .locator(".answers .copyable > .formula")
    .evaluateAll((all) => all.map((formula) => formula.dataset.formula));
}

test("a sheet is answered as it is typed, in ASCII or in symbols", async () => {
  const page = await visit(linkTo({ workbench: "true" }));
  await type(page, "exists k. n = 2k and k > 0\n\n∀x · x ≥ 0\n\nup(n) = n = 0 ∨ up(n − 1)");
  await expect.poll(() => answers(page)).toEqual(["n ≥ 2 ∧ n is even", "false", "up(n) ⇒ n ≥ 0"]);
  expect(await page.locator(".answers li").nth(1).textContent()).toContain(
    "Counterexample: x = −1",
  );
  await page.locator(".answers").getByRole("button", { name: "Fixpoint" }).click();
  expect(await page.locator("#stage").getAttribute("data-kind")).toBe("start");
});

test("an error is shown at its place, and the last answers stay", async () => {
  const page = await visit(linkTo({ workbench: "0 < n < 2" }));
  await type(page, "0 < n < 2\n\nwin(n) = n > 0 ∧ ¬win(n − 1)", "broken");
  expect(await page.getByRole("list", { name: "Errors" }).textContent()).toContain(
    "Line 3 win cannot be called under ¬.",
  );
  await expect.poll(() => page.locator(".cm-lintRange-error").allTextContents()).toEqual(["win"]);
  expect(await answers(page)).toEqual(["n = 1"]);
});

test("a link restores the sheet, its settings and its step, and a reload keeps the draft", async () => {
  const sheet = "down(n, d) = n <= 0 and d = 0 or n > 0 and down(n - 1, d - 3)";
  const page = await visit(linkTo({ workbench: "true" }));
  await type(page, sheet);
  await page.getByLabel("Delay").selectOption("1");
  await expect.poll(() => page.locator(".iterates .hull").count()).toBe(2);
  await page.getByRole("button", { name: "widen", exact: true }).click();

  const other = await visit(await shareLink(page));
  expect(await program(other)).toBe(sheet);
  expect(await other.getByLabel("Delay").inputValue()).toBe("1");
  expect(await stepOf(other)).toEqual(await stepOf(page));

  await page.reload();
  await settled(page);
  expect(await program(page)).toBe(sheet);
});

test("going to the workbench and back loses neither the program nor the sheet", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  await page.getByRole("button", { name: "Workbench" }).click();
  await type(page, "x < y");
  await expect.poll(() => answers(page)).toEqual(["x < y"]);
  await page.getByRole("button", { name: "Playground" }).click();
  await expect.poll(() => program(page)).toBe(COUNTDOWN);
  await page.getByRole("tab", { name: "Frames" }).waitFor();
  await page.getByRole("button", { name: "Workbench" }).click();
  await expect.poll(() => answers(page)).toEqual(["x < y"]);
});

test("a statement that uses up its budget says so, and the others are answered", async () => {
  const hard = Array.from({ length: 30 }, (_, at) => `(x${at} = 0 or x${at} > 5)`).join(" and ");
  const page = await visit(linkTo({ workbench: `${hard}; 0 < n < 2` }));
  expect(await page.locator("[data-verdict=exhausted]").textContent()).toContain("budget");
  expect(await answers(page)).toEqual(["n = 1"]);
});

/** Shapes that a picture could stumble over: no variable, no point, and far beyond a float. */
const AWKWARD = `1 < 2; x < x; hull false; flag() = true; never(n) = never(n);
  far(n, r) = n = 1${"0".repeat(400)} and r = 0 or far(n - 1, r - 1);
  steep(n, r) = n = 0 and r = 0 or steep(n - 1, r - 1000000007)`;

test("every starter sheet, and an awkward one, steps to its end with all numbers finite", async () => {
  const page = await visit(linkTo({ workbench: AWKWARD }), STILL);
  const starters = page.getByLabel("Starter sheet");
  const titles = await starters.locator("optgroup option").allTextContents();
  expect(titles.length).toBeGreaterThanOrEqual(6);
  for (const label of [null, ...titles]) {
    if (label) await starters.selectOption({ label });
    await settled(page);
    const [, count] = await stepOf(page);
    for (let at = 0; at < count; at++) {
      expect(await page.locator(".panels, .evaluation, .guesses").innerHTML()).not.toMatch(
        /NaN|Infinity|undefined/,
      );
      await page.locator("#stage").press("ArrowRight");
    }
    expect(await stepOf(page)).toEqual([count, count]);
  }
});

test("cost equations are solved as they are typed, and stepped through", async () => {
  const page = await visit(linkTo({ workbench: "true" }), STILL);
  await type(
    page,
    `eq(move(N), 1, [both(N - 1)], [N > 0]). eq(move(N), 0, [], [N =< 0]).
     eq(both(N), 0, [move(N), move(N)], []).`,
  );
  await expect.poll(() => bound(page)).toBe("0 if N ≤ 0; 2^N − 1 if N ≥ 1");
  expect(await page.locator(".bound sup").textContent()).toBe("N");

  const kinds = [];
  for (let left = (await stepOf(page))[1]; left > 0; left--) {
    kinds.push(await page.locator("#stage").getAttribute("data-kind"));
    await page.locator("#stage").press("ArrowRight");
  }
  expect(kinds.slice(0, 6)).toEqual(["equations", "unfold", "ranking", "tree", "closed", "check"]);
  expect(kinds.slice(6)).toEqual(["test", "fit", "agree", "proved"]);
  for (let back = 0; back < 4; back++) await page.locator("#stage").press("ArrowLeft");
  expect(await page.locator(".evaluation .call").count()).toBe(15);
  expect(await page.locator(".evaluation .total").textContent()).toBe("bound 7 ≥ 7");

  await type(page, "eq(f(N), 1, [N], []).", "broken");
  await expect.poll(() => page.locator(".cm-lintRange-error").allTextContents()).toEqual(["N"]);
});
