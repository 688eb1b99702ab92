import { expect, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, linkTo, visit } from "./fixtures";
import { bound, choose, settled, shareLink, stepOf } from "./harness";

test("an unbounded case plays its witness", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN.replace("ge<int>", "eq<int>") }));
  expect(await page.locator(".case.unbounded").count()).toBe(1);
  await page.getByRole("button", { name: /Run down\(-\d+\)/ }).click();
  await page.getByRole("button", { name: "Pause" }).waitFor();
  expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Run");
  const [first] = await stepOf(page);
  await expect.poll(async () => (await stepOf(page))[0]).toBeGreaterThan(first);
});

test("“no bound found” gives its reason, its place and a hint", async () => {
  const page = await visit();
  await choose(page, "Examples", "A product");
  const remark = page.locator(".remarks .unknown");
  expect(await remark.textContent()).toMatch(/product/i);
  expect(await remark.locator(".hint").textContent()).not.toBe("");
  await remark.getByRole("button", { name: /^Line/ }).click();
  expect(await page.evaluate(() => String(getSelection()))).toMatch(/mul|invoke down/);
  expect(await page.locator(".seal").count()).toBe(0);
});

test("a call that may break a precondition is reported", async () => {
  const page = await visit();
  await choose(page, "Examples", "A promise not kept");
  expect(await page.locator(".remarks .warning").textContent()).toContain("tally");
});

test("a claim is proved, refuted with a run, or not proved, and travels in a link", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  const claim = async (term, kind) => {
    await page.getByRole("textbox", { name: "Your bound" }).fill(term);
    await settled(page);
    expect(await page.locator("[data-claim]").getAttribute("data-claim"), term).toBe(kind);
  };
  await page.getByRole("button", { name: "Claim a bound" }).click();
  await claim("3 * max(n, 0) + 5", "proved");
  await claim("3 * m", "malformed");
  // False, but only from a depth that no run reaches.
  await claim("1000000000000000", "notProved");
  await claim("3 * max(n, 0) + 4", "refuted");

  const other = await visit(await shareLink(page));
  await other
    .locator(".claim")
    .getByRole("button", { name: /^Run down/ })
    .click();
  await settled(other);
  expect(await other.getByRole("tab", { selected: true }).textContent()).toBe("Run");
});

test("treating tail calls so collapses a linear bound", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  expect(await bound(page)).toBe(COUNTDOWN_BOUND);
  await page.getByRole("checkbox", { name: "Tail calls" }).check();
  await expect.poll(() => bound(page)).toBe("5");
});
