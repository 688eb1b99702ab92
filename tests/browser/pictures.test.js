/** Saved pictures, as rsvg-convert draws them, against what the page shows. */

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { COUNTDOWN, linkTo, visit } from "./fixtures";
import { choose, stepOf } from "./harness";

async function save(page) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save as SVG" }).first().dispatchEvent("click"),
  ]);
  return { name: download.suggestedFilename(), svg: await readFile(await download.path()) };
}

/** The page's picture, with nothing over it. */
async function screenshot(page) {
  const { x, y, width, height } = await page.locator("#stage .picture svg").first().boundingBox();
  const clip = { x: Math.round(x), y: Math.round(y), width, height };
  const style = "#stage figcaption { visibility: hidden }";
  return PNG.sync.read(await page.screenshot({ clip, style }));
}

/**
 * The number of squares of 8 × 8 pixels whose mean colour is not the page's, there or a pixel away.
 * Two programs smooth edges in two ways, but a letter that is missing changes a square's mean.
 */
function differences(svg, shown) {
  const drawn = PNG.sync.read(execFileSync("rsvg-convert", { input: svg, maxBuffer: 1 << 26 }));
  expect(Math.abs(drawn.width - shown.width) + Math.abs(drawn.height - shown.height)).toBeLessThan(
    3,
  );
  const SIDE = 8;
  const mean = ({ data, width }, left, top, channel) => {
    let sum = 0;
    for (let y = top; y < top + SIDE; y++)
      for (let x = left; x < left + SIDE; x++) sum += data[4 * (y * width + x) + channel];
    return sum / SIDE ** 2;
  };
  const nearby = [0, -1, 1].flatMap((across) => [0, -1, 1].map((down) => [across, down]));
  let count = 0;
  for (let top = 1; top + SIDE < shown.height - 2; top += SIDE) {
    for (let left = 1; left + SIDE < shown.width - 2; left += SIDE) {
      const isLike = ([across, down]) =>
        [0, 1, 2, 3].every(
          (part) =>
            Math.abs(mean(drawn, left, top, part) - mean(shown, left + across, top + down, part)) <
            20,
        );
      count += Number(!nearby.some(isLike));
    }
  }
  return count;
}

test.each([
  ["light", "Odd numbers"],
  ["dark", "Loops over fields"],
  ["light", "A product"],
  ["dark", "Net and peak"],
])("each stage's picture is the page's, in the %s theme: %s", async (colorScheme, title) => {
  const page = await visit("", { colorScheme, reducedMotion: "reduce" });
  await choose(page, "Examples", title);
  const names = [];
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    for (let step = 0; step < 3; step++) await page.keyboard.press("ArrowRight");
    if ((await page.locator("#stage .picture").count()) === 0) continue;
    const { name, svg } = await save(page);
    expect(name).toContain(`-step-${(await stepOf(page))[0]}.svg`);
    const shown = await screenshot(page);
    expect.soft(differences(svg, shown), name).toBe(0);
    const unlettered = String(svg).replace(/<use [^>]*>/g, "");
    expect(differences(unlettered, shown), name).toBeGreaterThan(0);
    names.push(name);
  }
  expect(new Set(names).size).toBeGreaterThanOrEqual(5);
});

test.each(["frames", "fixpoint", "run"])("a move in %s is saved at its end", async (stage) => {
  const page = await visit(linkTo({ text: COUNTDOWN, position: { stage, offset: 2 } }));
  const before = await save(page);
  // Moves that would take an hour.
  await page.addStyleTag({ content: "* { --motion: 3600s !important }" });
  await page.evaluate(() => {
    const { requestAnimationFrame } = window;
    window.requestAnimationFrame = (tick) => requestAnimationFrame(() => tick(0));
  });
  await page.keyboard.press("ArrowRight");
  const { svg } = await save(page);

  const still = { reducedMotion: "reduce" };
  const other = await visit(linkTo({ text: COUNTDOWN, position: { stage, offset: 3 } }), still);
  const end = await screenshot(other);
  expect(differences(svg, end)).toBe(0);
  expect(differences(before.svg, end)).toBeGreaterThan(0);
});
