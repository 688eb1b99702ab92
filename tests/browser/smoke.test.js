/** A short tour of the page, for `cargo xtask test quick`. */

import { expect, test } from "vitest";
import { EXAMPLES } from "../../www/gallery/examples";
import { COUNTDOWN, COUNTDOWN_BOUND, visit } from "./fixtures";
import { bound, choose, paste, settled, shareLink, stepOf } from "./harness";

async function drawsEachStage(page) {
  for (const tab of await page.locator("[role=tab][id^=stage-]:enabled").all()) {
    await tab.click();
    await page.keyboard.press("PageDown");
    expect(await page.locator("#stage .view > *").count()).toBeGreaterThan(0);
    expect(await page.locator(".sentence").textContent()).not.toBe("");
  }
}

test("a typed program gets its bound, draws each stage, and reopens from its link", async () => {
  const page = await visit("", { reducedMotion: "reduce" });
  await paste(page, COUNTDOWN);
  await expect.poll(() => bound(page)).toBe(COUNTDOWN_BOUND);
  await settled(page);
  await drawsEachStage(page);
  expect(await stepOf(await visit(await shareLink(page)))).toEqual(await stepOf(page));
});

test("Java, a lesson and the workbench open", async () => {
  const page = await visit("", { reducedMotion: "reduce" });
  await choose(page, "Examples", EXAMPLES.find(({ group }) => group === "Java").title);
  await drawsEachStage(page);
  await choose(page, "Lessons", "Frames");
  expect(await page.locator(".lesson h2").textContent()).toContain("Frames");
  await page.getByRole("button", { name: "Workbench" }).click();
  await expect.poll(() => page.locator(".result").textContent()).toMatch(/fixpoint/i);
});
