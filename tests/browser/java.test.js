import { beforeAll, expect, test } from "vitest";
import { auditor, linkTo, visit } from "./fixtures";
import { bound, choose, drop, paste, program, settled, shareLink } from "./harness";
import { compile } from "./javac";

const SOURCE = `class Down {
  static class Inner {
    static int down(int n) {
      if (n <= 0)
        return 0;
      return down(n - 1);
    }
  }
  static int start(int n) {
    return Inner.down(n);
  }
}
`;
const DOWN = "Down$Inner.down";

let classes, listing;
beforeAll(() => ({ classes, listing } = compile({ "Down.java": SOURCE }, ["-v", "-p"])) && null);

const methods = (page) => page.getByLabel("Method", { exact: true }).locator("option");

async function depthOf(page, method) {
  await methods(page).getByText(method, { exact: true }).waitFor({ state: "attached" });
  await page.getByLabel("Method", { exact: true }).selectOption(method);
  await page.getByLabel("Resource").selectOption("depth");
  await settled(page);
  return bound(page);
}

test("class files become one listing, which travels with its source in links and drafts", async () => {
  const page = await visit();
  await drop(page, { ...classes, "Down.java": SOURCE });
  expect(await depthOf(page, "Down.start")).toBe("2 if n ≤ 0; n + 2 if n ≥ 1");
  const other = await visit(await shareLink(page));
  expect(await bound(other)).toBe("2 if n ≤ 0; n + 2 if n ≥ 1");
  expect(await other.locator(".java ol").textContent()).toContain("return Inner.down(n);");

  await paste(other, `${listing}\n// mine`);
  const tab = await other.context().newPage();
  await tab.goto(other.url().replace(/#.*/, ""));
  await settled(tab);
  expect(await tab.locator(".java ol").textContent()).toContain("return Inner.down(n);");

  await paste(tab, "void f() 0 {}");
  await settled(tab);
  expect(await tab.locator(".java").count()).toBe(0);
});

test("a javap listing opens from PowerShell's UTF-16, and takes its source later", async () => {
  const page = await visit();
  const wide = Buffer.from(`\ufeff${listing.replaceAll("\n", "\r\n")}`, "utf16le");
  await drop(page, { "Down.txt": wide });
  expect(await depthOf(page, DOWN)).toBe("1 if n ≤ 0; n + 1 if n ≥ 1");
  expect(await program(page)).not.toContain("= Utf8");
  await drop(page, { "Down.java": SOURCE });
  await page.locator(".java li", { hasText: "down(n - 1)" }).getByRole("button").click();
  expect(await page.locator(".current-step").textContent()).toContain("Method down:(I)I");
});

const notice = (page) => page.locator(".notice").textContent();

test("a class, contracts and source are added to the listing that they belong to", async () => {
  const page = await visit();
  await drop(page, { "Down.class": classes["Down.class"] });
  expect(await depthOf(page, "Down.start")).toContain(`depth(${DOWN})`);
  await drop(page, { "Down$Inner.class": classes["Down$Inner.class"] });
  await expect.poll(() => bound(page)).toBe("2 if n ≤ 0; n + 2 if n ≥ 1");
  expect(await notice(page)).toContain("Down$Inner.class was added");
  await drop(page, { "mine.txt": "// Mine.\ncontract Down.start requires n >= 1\n" });
  await expect.poll(() => bound(page)).toBe("n + 2 (requires n ≥ 1)");
  await drop(page, { "Other.java": "class Other {}" });
  await expect.poll(() => notice(page)).toContain("No class here was compiled from");

  await drop(page, { "Down.java": SOURCE });
  await page.locator(".java").waitFor();
  const longer = SOURCE.replace("return Inner.down(n);", "\n    return Inner.down(n + 1);");
  await drop(page, compile({ "Down.java": longer }).classes);
  await expect.poll(() => bound(page)).toBe("n + 3 (requires n ≥ 1)");
  expect(await notice(page)).toContain("edited since it was compiled");
  expect(await page.locator(".java").count()).toBe(0);
});

test("source is shown only for its own package, and only as it was compiled", async () => {
  const sourceIn = (name, gap) =>
    `/* A package; of its own. */ package ${name};\nclass Util {${gap}\n  static int ${name}(int n) {\n    while (n != 0) n = n * n - 7;\n    return n;\n  }\n}`;
  const [one, two] = [sourceIn("one", ""), sourceIn("two", "\n\n")];
  const compiled = (text) => compile({ "Util.java": text }).classes;
  const page = await visit();
  await drop(page, compiled(one));
  await methods(page).getByText("Util.one").waitFor({ state: "attached" });
  await drop(page, { "Util.java": two });
  await expect.poll(() => notice(page)).toContain("its name or its package is another");
  await drop(page, { "Util.java": `// New.\n${one}` });
  await expect.poll(() => notice(page)).toMatch(/edited since it was compiled: line \d/);
  expect(await page.locator(".java").count()).toBe(0);

  await drop(page, { "Util.java": one });
  await page.locator(".java").waitFor();
  await drop(page, { ...compiled(two), "Util.java": two });
  for (const [name, line] of Object.entries({ two: 6, one: 4 })) {
    await depthOf(page, `${name}.Util.${name}`);
    await page.getByLabel("Resource").selectOption("steps");
    await settled(page);
    expect(await page.locator(".java ol").textContent()).toContain(`package ${name}`);
    const marked = page.locator(".java li", { has: page.locator(".repeat") });
    expect(await marked.allTextContents()).toEqual([expect.stringContaining("while")]);
    expect(await page.locator(".remarks .link").first().textContent()).toBe(`Util.java:${line}`);
  }
  expect(await page.locator(".cm-lineNumbers").isVisible()).toBe(true);
});

test("a bad file gets a message with its name, and what was typed stays", async () => {
  const page = await visit();
  await paste(page, "void mine() 0 {}");
  const whole = classes["Down.class"];
  for (const [name, content, message] of [
    ["A$B$C.class", whole.subarray(0, whole.length / 2), /cut|ends/],
    ["empty.class", "", /empty/],
    ["photo.png", Buffer.from("89504e470d0a1a0a0000", "hex"), /class file/],
    ["torn.jar", Buffer.from("504b03040000", "hex"), /archive|jar/],
  ]) {
    await drop(page, { [name]: content });
    await expect.poll(() => page.locator(".notice").textContent()).toContain(`${name}: `);
    expect(await page.locator(".notice").textContent()).toMatch(message);
    expect(await program(page)).toBe("void mine() 0 {}");
  }
  await drop(page, { ...classes, "empty.class": "" });
  await depthOf(page, DOWN);
  expect(await page.locator(".notice").textContent()).toContain("empty.class");
  await page.goBack();
  await expect.poll(() => program(page)).toBe("void mine() 0 {}");
});

test("Java source, pasted or dropped, is told what to do", async () => {
  for (const give of [(page) => paste(page, SOURCE), (page) => drop(page, { "D.java": SOURCE })]) {
    const page = await visit();
    await give(page);
    await settled(page, "broken");
    expect(await page.locator(".errors li").allTextContents()).toEqual([
      expect.stringMatching(/Java source.*javac/),
    ]);
  }
});

test("a document that has no result does not show the one before it", async () => {
  const page = await visit();
  await drop(page, { "D.java": SOURCE });
  await settled(page, "broken");
  expect(await page.locator(".bound, #stage svg").count()).toBe(0);
});

test("a Java line and its instructions mark each other, and follow the step", async () => {
  const page = await visit();
  await choose(page, "Examples", "Power, compiled");
  const line = page.locator(".java li", { hasText: "if (n <= 0)" });
  await line.hover();
  await expect
    .poll(() => page.locator(".cm-line.compiled").allTextContents())
    .toEqual([expect.stringContaining("iload_1"), expect.stringContaining("ifgt")]);
  await page.locator(".cm-line", { hasText: "iconst_1" }).first().hover();
  expect(await page.locator(".java .marked").textContent()).toContain("return 1;");

  await page.getByRole("tab", { name: "Frames" }).click();
  await line.getByRole("button").click();
  expect(await page.locator(".java .now").textContent()).toContain("if (n <= 0)");
  for (let step = 0; step < 2; step++) await page.keyboard.press("ArrowRight");
  expect(await page.locator(".java .now").textContent()).toContain("return");
});

test("JVM instructions complete and explain themselves", async () => {
  const page = await visit();
  await paste(page, "class A {\n  static int f(int);\n    Code:\n      0: iload_0\n      1: ");
  await page.keyboard.type("iretu");
  await page.getByRole("option", { name: /^ireturn/ }).click();
  await page.keyboard.insertText("\n}");
  await settled(page);
  expect(await bound(page)).toBe("4");
  const { x, y, height } = await page.locator(".cm-line", { hasText: "iload_0" }).boundingBox();
  await page.mouse.move(x + 100, y + height / 2);
  expect(await page.locator(".cm-tooltip .help").textContent()).toContain("count from 0");
  await page.getByRole("button", { name: "Reference" }).click();
  expect(await page.locator("#reference").textContent()).toContain("invokestatic");
});

test("missing code is named in the bound, and one click begins its contract", async () => {
  const text = `class A {
  static native void beep(int);
  static void f(int n);
    Code:
      0: iload_0
      1: invokestatic A.beep:(I)V
      4: return
}`;
  const page = await visit(linkTo({ text, resource: "depth" }));
  const add = page.getByRole("button", { name: "Add a contract for A.beep" });
  expect(await bound(page)).toContain("depth(A.beep)");
  await add.click();
  await page.keyboard.type("7");
  await expect.poll(() => bound(page)).toBe("8");
  expect(await page.locator(".assumption").textContent()).toContain("contract");

  await page.getByLabel("Resource").selectOption("stack");
  await settled(page);
  await add.click();
  await page.keyboard.type("30");
  await settled(page);
  expect(await program(page)).toBe(`${text}\ncontract A.beep depth 7, stack 30\n`);
  expect(await bound(page)).toMatch(/^3\d$/);
});

test.each(["light", "dark"])("axe finds nothing serious in Java, %s", async (colorScheme) => {
  const page = await visit("", { colorScheme, reducedMotion: "reduce" });
  const audit = await auditor(page);
  await choose(page, "Examples", "Missing code");
  for (const name of await page.getByRole("tab").allTextContents()) {
    await page.getByRole("tab", { name }).click();
    for (let step = 0; step < 2; step++) await page.keyboard.press("ArrowRight");
    await audit(name);
  }
  await page.getByRole("button", { name: "Reference" }).click();
  await audit("the JVM's instructions");
});
