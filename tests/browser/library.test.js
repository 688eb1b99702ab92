import { zipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { auditor, visit } from "./fixtures";
import { bound, drop, settled } from "./harness";
import { compile } from "./javac";

const SMALL = `package app;
class Leaf { static int down(int n) { return n <= 0 ? 0 : down(n - 1); } }
class Root { static int start(int n) { return Leaf.down(n); } }
class Aside {
  static int one() { return 1; }
  static void print() { System.out.println(); }
}`;

/** With their constructors, these have 30,000 methods. */
const LARGE = Array.from({ length: 30 }, (_, outer) => {
  const methods = Array.from({ length: 999 }, (_, at) => `static int m${at}() { return ${at}; }`);
  return `class C${outer} { ${methods.join("\n")} }`;
}).join("\n");

let small, large;
beforeAll(() => {
  small = zipSync({ ...compile({ "App.java": SMALL }).classes, "Bad.class": new Uint8Array(9) });
  large = compile({ "Large.java": LARGE }).classes;
});

const done = (page) => page.locator("[data-survey=done]").waitFor({ timeout: 150_000 });
const names = (page) => page.locator(".library tbody th").allTextContents();
const boundIn = (page, name) =>
  page.locator(".library tr", { hasText: name }).locator(".bound-column").textContent();

/** Makes each worker throw where it would tell the row of `Leaf.down`, until it is given up. */
function crashOnDown() {
  const text = `const post = postMessage;
  self.postMessage = (message) => {
    const row = message.answer?.surveyed?.row;
    if (row?.name === "app.Leaf.down" && row.kind === "bounded") throw new Error("crash");
    post(message);
  };`;
  window.Blob = class extends Blob {
    constructor(parts, settings) {
      super(settings?.type?.includes("javascript") ? [text, ...parts] : parts, settings);
    }
  };
}

test("a row takes the contracts that were opened with its jar", async () => {
  const page = await visit();
  const contracts = `contract java.io.PrintStream.println depth 7
    contract app.Leaf.down(n) requires n >= 0`;
  await drop(page, { "app.jar": small, "contracts.txt": contracts });
  await done(page);
  await page.getByRole("dialog").getByLabel("Resource").selectOption("depth");
  await expect.poll(() => boundIn(page, "Aside.print")).toBe("8");
  await page.locator(".library tr", { hasText: "Aside.print" }).getByRole("button").click();
  await expect.poll(() => bound(page)).toBe("8");
  await page.getByRole("button", { name: "All methods of app.jar" }).click();
  await page.locator(".library tr", { hasText: "Leaf.down" }).getByRole("button").click();
  await expect.poll(() => bound(page)).toContain("requires n ≥ 0");
});

test("what is set in a row holds for the jar, and the table stays where it was", async () => {
  const page = await visit("", { viewport: { width: 1024, height: 420 } });
  await drop(page, { "app.jar": small });
  await done(page);
  const open = (name) => page.locator(".library tr", { hasText: name }).getByRole("button").click();
  const scrolled = () => page.locator(".rows").evaluate((it) => it.scrollTop);
  const words = await boundIn(page, "Aside.one");
  await page.locator(".rows").evaluate((it) => it.scrollTo(0, 30));
  await open("Aside.print");
  await page.getByRole("button", { name: /^Add a contract for .*println/ }).click();
  await page.keyboard.type("700");
  await page.getByLabel("VM", { exact: true }).selectOption("hotspot");
  await expect.poll(() => bound(page)).toMatch(/^\d{3,}$/);
  await settled(page);
  const bytes = await bound(page);

  await page.getByRole("button", { name: "All methods of app.jar" }).click();
  await expect.poll(() => boundIn(page, "Aside.print")).toBe(bytes);
  expect(await boundIn(page, "Aside.one")).not.toBe(words);
  expect(await scrolled()).toBeGreaterThan(0);
  await drop(page, { "more.txt": "contract app.Leaf.down requires n >= 0" });
  await expect.poll(() => boundIn(page, "Leaf.down")).toContain("requires");
  await open("Aside.one");
  await page.getByLabel("Method", { exact: true }).selectOption("app.Aside.print");
  await expect.poll(() => bound(page)).toBe(bytes);
});

test("another method of a row takes the classes that it needs from the jar", async () => {
  const page = await visit();
  await drop(page, { "app.jar": small });
  await done(page);
  await page.locator(".library tr", { hasText: "Root.<init>" }).getByRole("button").click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await page.getByLabel("Resource").selectOption("depth");
  await page.getByLabel("Method", { exact: true }).selectOption("app.Root.start");
  await expect.poll(() => bound(page)).toBe("2 if n ≤ 0; n + 2 if n ≥ 1");
});

test("a jar gives a table to sort and search, and a row opens with the classes it needs", async () => {
  const page = await visit();
  await drop(page, { "app.jar": small });
  await done(page);
  expect(await page.locator(".tally").textContent()).toMatch(
    /^6 bounded · 1 bounded but for missing code1 left out.*Bad\.class/,
  );
  await page.getByRole("dialog").getByLabel("Resource").selectOption("depth");
  await expect.poll(() => boundIn(page, "Root.start")).toBe("2 if n ≤ 0; n + 2 if n ≥ 1");
  await done(page);
  for (let click = 0; click < 2; click++)
    await page.getByRole("button", { name: "Bound", exact: true }).click();
  expect((await names(page)).slice(0, 3)).toEqual([
    "app.Aside.print",
    "app.Leaf.down",
    "app.Root.start",
  ]);
  await page.getByLabel("Search").fill("root O(n)");
  expect(await names(page)).toEqual(["app.Root.start"]);

  await page.locator(".library tbody button").click();
  await expect.poll(() => bound(page)).toBe("2 if n ≤ 0; n + 2 if n ≥ 1");
  const methods = await page.getByLabel("Method", { exact: true }).textContent();
  expect(methods).toContain("Leaf.down");
  expect(methods).not.toContain("Aside");
  await page.getByRole("button", { name: "All methods of app.jar" }).click();
  expect(await names(page)).toEqual(["app.Root.start"]);
});

test("a crash of the worker costs only that method and its callers", async () => {
  const page = await visit("", { before: crashOnDown });
  await drop(page, { "app.jar": small });
  await done(page);
  expect(await names(page)).toHaveLength(7);
  expect(await page.locator("tr[data-kind=unknown] th").allTextContents()).toEqual([
    "app.Leaf.down",
    "app.Root.start",
  ]);
});

test("classes too large for the editor fill 30,000 rows, with Stop", async () => {
  const page = await visit();
  await drop(page, large);
  await page.getByRole("button", { name: "Stop" }).click();
  await page.locator("[data-survey=stopped]").waitFor();
  await page.getByRole("button", { name: "Go on" }).click();
  await done(page);
  expect(await page.locator(".tally").textContent()).toBe("30,000 bounded");
  await page.getByRole("button", { name: "Next page" }).click();
  expect(await page.locator(".pages").textContent()).toBe("101 to 200 of 30,000");
  await page.getByLabel("Search").fill("C29.m998");
  await page.getByRole("button", { name: "C29.m998" }).click();
  await expect.poll(() => bound(page)).toBe("3");
  await settled(page);
  await page.locator(".cm-line", { hasText: "m998" }).waitFor();
});

test.each(["light", "dark"])("axe finds nothing serious in the table, %s", async (colorScheme) => {
  const page = await visit("", { colorScheme, viewport: { width: 390, height: 844 } });
  await drop(page, { "app.jar": small });
  await done(page);
  await page.getByText("1 left out").click();
  await (
    await auditor(page)
  )("the table");
  expect(await page.locator(".rows").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
});
