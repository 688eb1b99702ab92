import { expect, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, linkTo, visit } from "./fixtures";
import { bound, paste, settled } from "./harness";

/** Lets a test reach the page's workers. Runs in the page, before it loads. */
function keepWorkers() {
  window.workers = [];
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      window.workers.push(this);
    }
  };
}

/** Makes the page's workers spin for ever on a program that mentions `hang`. */
function hangWorkers() {
  const text = `addEventListener("message", ({ data }) => {
    if (data.request?.text.includes("hang")) { postMessage({ kind: "accepted" }); for (;;); }
  });`;
  window.Blob = class extends Blob {
    constructor(parts, settings) {
      super(settings?.type?.includes("javascript") ? [text, ...parts] : parts, settings);
    }
  };
}

/** Each of many parameters picks its own step, and no few cases describe the depth. */
function tangle(count) {
  const names = Array.from({ length: count }, (_, index) => `x${index}`);
  const call = (at) =>
    names
      .map(
        (name, index) =>
          `load<int> ${name}; load<int> ${names[(index + at + 1) % count]}; const<int> ${index + at + 2}; div<int>; sub<int>;`,
      )
      .join(" ");
  const branches = names.map(
    (name, at) =>
      `const<int> ${at}; load<int> ${name}; gt<int>; if { ${call(at)} invoke tangle; };`,
  );
  return `void tangle(${names.map((name) => `int ${name}`).join(", ")}) ${count} {\n${branches.join("\n")}\n}`;
}

test("the page stays responsive on a program that exhausts the budget", async () => {
  const page = await visit();
  await paste(page, tangle(12));
  await page.getByRole("button", { name: "Reference" }).click();
  await page.keyboard.press("Escape");
  await settled(page);
  expect(await bound(page)).toContain("no bound found");
  expect(await page.locator(".remarks").textContent()).toMatch(/budget|too much work/i);
  await paste(page, COUNTDOWN);
  await expect.poll(() => bound(page)).toBe(COUNTDOWN_BOUND);
});

test("the page recovers from a killed worker", async () => {
  const page = await visit("", { before: keepWorkers });
  await page.evaluate(() => window.workers.forEach((worker) => worker.terminate()));
  await paste(page, COUNTDOWN);
  await expect.poll(() => bound(page)).toBe(COUNTDOWN_BOUND);
});

test("a job that hangs shows progress, can be stopped, and is not begun again by a reload", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }), { before: hangWorkers });
  await paste(page, `// hang\n${COUNTDOWN}`);
  await expect.poll(() => page.locator(".progress").textContent()).toMatch(/[2-9] s/);
  await page.keyboard.press("PageDown");
  expect(await page.locator(".timeline .count").textContent()).toMatch(/^Step 2 /);
  await page.getByRole("button", { name: "Stop" }).click();
  await settled(page, "halted");

  await page.reload();
  await settled(page, "halted");
  await page.getByRole("button", { name: "Analyse" }).click();
  await page.getByRole("button", { name: "Stop" }).waitFor();
  await paste(page, COUNTDOWN);
  await settled(page);
  expect(await bound(page)).toBe(COUNTDOWN_BOUND);
});
