/** What the first release wrote. People keep these, so add to `tests/frozen`, and never change it. */

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { visit } from "./fixtures";
import { bound, drop, settled } from "./harness";

const read = (name) => readFileSync(`tests/frozen/v1/${name}`, "utf8");
const stageOf = (page) => page.getByRole("tab", { selected: true }).textContent();

test.each(JSON.parse(read("links.json")))("a link to $what opens", async (frozen) => {
  const page = await visit(frozen.link);
  expect([await bound(page), await stageOf(page)]).toEqual([frozen.bound, frozen.stage]);
  for (const text of frozen.texts)
    await expect.poll(() => page.locator("main").textContent()).toContain(text);
});

test("links to the gallery, the lessons and the sheets open at their steps", async () => {
  const page = await visit("", { reducedMotion: "reduce" });
  for (const { what, link, opens, steps } of JSON.parse(read("steps.json"))) {
    await page.evaluate((link) => (location.hash = link), link);
    const kind = steps[opens.stage].split(", ")[opens.offset].split(" ")[0];
    const shown = () =>
      page.evaluate(() => [
        document.querySelector("[role=tab][id^=stage-][aria-selected=true]")?.id,
        document.querySelector("#stage").dataset.kind,
      ]);
    await settled(page);
    await expect.poll(shown, { message: what }).toEqual([`stage-${opens.stage}`, kind]);
  }
});

test("a stored draft opens, with the theme and the tasks that were done", async () => {
  const before = `if (location.host) for (const [key, value] of Object.entries(${read("storage.json")}))
    localStorage.setItem(key, JSON.stringify(value));`;
  const page = await visit("", { before });
  expect(await bound(page)).toBe("1 if n ≤ 0; n + 1 if n ≥ 1");
  expect(await stageOf(page)).toBe("States");
  expect(await page.evaluate(() => getComputedStyle(document.body).colorScheme)).toBe("dark");
  await page.getByRole("button", { name: "Lessons" }).click();
  const lesson = page.locator(".card", { hasText: "Reading a bound" });
  expect(await lesson.textContent()).toMatch(/1 of \d tasks/);
});

test("saved files open", async () => {
  const page = await visit();
  for (const [name, answer] of [
    ["program.ajb", "5n + 7"],
    ["program.javap", "3n + 10"],
    ["equations.ces", "2N"],
    ["workbench.sheet", "r = 2n + 1"],
  ]) {
    await drop(page, { [name]: read(name) });
    await expect.poll(() => page.locator(".result").textContent()).toContain(answer);
    await settled(page);
  }
});
