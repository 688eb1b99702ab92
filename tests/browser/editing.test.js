import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, linkTo, visit } from "./fixtures";
import { bound, drop, paste, program, settled, stepOf } from "./harness";

const line = (page, text) => page.locator(".cm-line", { hasText: text }).first();

test("the first screen holds an example, its answer and a picture", async () => {
  const page = await visit();
  expect(await program(page)).toContain("invoke odd");
  expect(await bound(page)).toBe("6 if n ≤ 0; 4n + 6 if n ≥ 1");
  expect(await page.locator("#stage .picture svg").first().isVisible()).toBe(true);
});

test("typing a program gives its bound", async () => {
  const page = await visit();
  await page.getByRole("textbox", { name: "Program" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type(COUNTDOWN.replace(/\n +/g, "\n"));
  await settled(page);
  expect(await program(page)).toBe(COUNTDOWN);
  expect(await bound(page)).toBe(COUNTDOWN_BOUND);
  expect(await page.locator(".inline-bound").textContent()).toContain("3n + 5");
  expect(
    (await page.locator(".heights .cm-gutterElement:visible").allTextContents()).join(" "),
  ).toMatch(/^p 1 2 3 2 1 /);
});

test("an error is underlined in place, dims the last result, and has a fix", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  await paste(page, `// π′ ≤ 😀\n${COUNTDOWN.replace("invoke down", "invoke dwon")}`);
  await settled(page, "broken");
  expect(await page.locator(".cm-lintRange-error").allTextContents()).toEqual(["dwon"]);
  expect(await page.locator(".stale [data-bound]").getAttribute("data-bound")).toBe(
    COUNTDOWN_BOUND,
  );
  await page.getByRole("button", { name: "Change to “down”" }).click();
  await settled(page);
  expect(await program(page)).toBe(`// π′ ≤ 😀\n${COUNTDOWN}`);
  expect(await page.locator(".stale").count()).toBe(0);
});

test("instructions complete and explain themselves", async () => {
  const page = await visit(linkTo({ text: "int f(int n) 1 {\n  load<int> n;\n}" }));
  await line(page, "load").click();
  await page.keyboard.type("\nmn");
  await page.getByRole("option", { name: /^mns/ }).click();
  expect(await program(page)).toContain("\n  mns<int>;\n");
  await settled(page);
  await line(page, "mns").hover({ position: { x: 35, y: 10 } });
  expect(await page.locator(".help").textContent()).toContain("Negates the top value");
});

test("a click on a line goes to its step, in another method too", async () => {
  const text = `${COUNTDOWN}\nint top(int n) 1 {\n  load<int> n;\n  mns<int>;\n  invoke down;\n}`;
  const page = await visit(linkTo({ text, position: { stage: "frames", offset: 0 } }));
  for (const [code, method, p] of [
    ["mns", "top", 2],
    ["sub", "down", 2],
    ["const<int> 1", "down", 3],
  ]) {
    await line(page, code).click();
    await expect.poll(() => page.locator(".current-step").textContent()).toContain(code);
    expect(await page.getByRole("combobox", { name: "Method" }).inputValue()).toBe(method);
    expect(await page.locator(".line-state").textContent()).toContain(
      `[${Array(p).fill("int").join(", ")}]`,
    );
    expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Frames");
  }
});

test("the resource and the papers' names can be chosen", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  const [step] = await stepOf(page);
  await page.getByRole("combobox", { name: "Resource" }).selectOption("depth");
  await expect.poll(() => bound(page)).toBe("1 if n ≤ 0; n + 1 if n ≥ 1");
  await page.getByRole("checkbox", { name: /names/ }).check();
  await expect.poll(() => bound(page)).toBe("1 if π₁ ≤ 0; π₁ + 1 if π₁ ≥ 1");
  expect((await stepOf(page))[0]).toBe(step);
});

test("a bound copies as LaTeX, and a picture saves as SVG", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }), {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.locator("[data-bound]").hover();
  await page.locator(".result").getByRole("button", { name: "Copy as LaTeX" }).first().click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toContain("3n + 5 & \\text{if } n \\ge 1");

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save as SVG" }).first().click(),
  ]);
  const svg = await readFile(await download.path(), "utf8");
  expect(svg).toMatch(/^<svg[^>]* xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  expect(svg).toContain('xlink:href="#glyph-');
  expect(svg).not.toContain("var(--");
});

test("files open, save and drop", async () => {
  const page = await visit();
  await page.getByRole("button", { name: "Files" }).click();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Open files" }).click(),
  ]);
  await chooser.setFiles({
    name: "mine.ajb",
    mimeType: "text/plain",
    buffer: Buffer.from(COUNTDOWN.replaceAll("\n", "\r\n")),
  });
  await expect.poll(() => bound(page)).toBe(COUNTDOWN_BOUND);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.keyboard.press("ControlOrMeta+s"),
  ]);
  expect(download.suggestedFilename()).toBe("mine.ajb");
  expect(await readFile(await download.path(), "utf8")).toBe(COUNTDOWN);

  await drop(page, { "dropped.ajb": "\0\0" });
  expect(await page.locator(".notice").textContent()).toContain("dropped.ajb");
  expect(await program(page)).toBe(COUNTDOWN);
  await drop(page, { "dropped.ajb": "void f() 0 {}" });
  await expect.poll(() => program(page)).toBe("void f() 0 {}");
});
