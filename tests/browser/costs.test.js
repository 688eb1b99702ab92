import { expect, test } from "vitest";
import { COUNTDOWN, auditor, linkTo, visit } from "./fixtures";
import { bound, choose, settled, shareLink } from "./harness";

test("weights price the instructions, explain a mistake, and travel in a link", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN, resource: "cost" }));
  const box = page.getByRole("textbox", { name: "Weights" });
  await box.fill("invok 10");
  await expect
    .poll(() => page.locator(".weights p").textContent())
    .toContain("Did you mean invoke?");
  expect(await box.getAttribute("aria-invalid")).toBe("true");
  await (
    await auditor(page)
  )("wrong weights");

  await box.fill("invoke 10, other 0");
  await expect.poll(() => bound(page)).toBe("0 if n ≤ 0; 10n if n ≥ 1");
  expect(await bound(await visit(await shareLink(page)))).toBe("0 if n ≤ 0; 10n if n ≥ 1");
});

test("a lower bound is shown, or the bound is called exact", async () => {
  const page = await visit();
  await choose(page, "Examples", "A triangle of loops");
  expect(await page.locator(".remarks .lower").textContent()).toMatch(/^Exact/);
  await choose(page, "Examples", "The price of Fibonacci");
  expect(await page.locator(".remarks .lower").textContent()).toMatch(/^Lower bound.*at least.*n/);
});

test("each allocation says whether it escapes, for the resources that ask", async () => {
  const page = await visit();
  await choose(page, "Examples", "What escapes");
  const mark = (code) => page.locator(".cm-line", { hasText: code }).locator(".inline-escape");
  expect(await mark("new Scratch").textContent()).toBe("stays local");
  expect(await mark("new Cell").textContent()).toBe("may escape");
  await (
    await auditor(page)
  )("escapes");
  await page.getByLabel("Resource").selectOption("stack");
  await settled(page);
  await expect.poll(() => page.locator(".inline-escape").count()).toBe(0);
});
