import { expect, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, auditor, linkTo, visit } from "./fixtures";
import { bound, choose, settled, shareLink } from "./harness";

const fact = (page, name) => page.locator(`[data-fact=${name}]`).textContent();
const number = (page, name) => page.getByRole("spinbutton", { name, exact: true });

test("another VM counts the bound and the run in bytes", async () => {
  const position = { stage: "run", offset: 999 };
  const page = await visit(linkTo({ text: COUNTDOWN, args: ["3"], position }));
  expect(await bound(page)).toBe(COUNTDOWN_BOUND);
  await page.getByRole("combobox", { name: "VM" }).selectOption("HotSpot");
  await expect.poll(() => bound(page)).toBe("112 if n ≤ 0; 96n + 112 if n ≥ 1");
  await settled(page);
  expect(await page.locator(".seal").textContent()).toContain("Counted in bytes");
  expect([await fact(page, "measured"), await fact(page, "predicted")]).toEqual(["400", "400"]);

  await number(page, "Stack bytes").fill("399");
  await page.locator("[data-ending=overflow]").waitFor();
  await page.getByRole("combobox", { name: "Resource" }).selectOption("steps");
  await expect.poll(() => page.getByRole("combobox", { name: "VM" }).count()).toBe(0);
});

test("a VM of one’s own is drawn, refused where it is wrong, and travels in a link", async () => {
  const page = await visit();
  const audit = await auditor(page);
  await choose(page, "Examples", "Headers and padding");
  await page.getByRole("button", { name: "Sizes" }).click();
  await expect.poll(() => fact(page, "bytes")).toBe("32 bytes");
  const pieces = await page
    .locator("[data-piece]")
    .evaluateAll((all) => all.map((one) => one.dataset.piece));
  expect(pieces).toEqual(["header", "marked", "padding", "stamp", "next", "padding"]);
  await audit("the VM’s sheet");

  await number(page, "align").fill("3");
  await page.locator(".sheet .vm-problem", { hasText: "power of two" }).waitFor();
  expect(await number(page, "header").inputValue()).toBe("12");
  await number(page, "align").fill("64");
  await expect.poll(() => fact(page, "bytes")).toBe("64 bytes");
  await page.keyboard.press("Escape");

  const other = await visit(await shareLink(page));
  expect(await bound(other)).toBe("0 if n ≤ 0; 64n if n ≥ 1");
  expect(await other.getByRole("combobox", { name: "VM" }).inputValue()).toBe("hotspot, align 64");
});

test("JamaicaVM’s array is a tree of blocks", async () => {
  const page = await visit();
  await choose(page, "Examples", "An array as a tree");
  await page.getByRole("button", { name: "Sizes" }).click();
  await page.locator(".layout", { hasText: "320 bytes, in 10 blocks" }).waitFor();
  expect(await page.locator("[data-level] rect").count()).toBe(9);
  await number(page, "Length").fill("4");
  await expect.poll(() => fact(page, "bytes")).toBe("32 bytes");
});

test("ranges give the bytes to reserve and the deepest calls, and a stack the largest n", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  const stack = (of) => of.locator("[data-need=stack]").textContent();
  await page.getByRole("button", { name: "Reserve" }).click();
  await expect.poll(() => stack(page)).toContain("needs a range");
  await number(page, "Greatest n").fill("10");
  await expect.poll(() => stack(page)).toBe("Stack: 140 bytes.");
  expect(await fact(page, "chain")).toBe("down × 11");
  await number(page, "Bytes of stack").fill("1024");
  await expect.poll(() => fact(page, "fit")).toMatch(/^holds .*n.* up to 83\.$/);
  await (
    await auditor(page)
  )("the Reserve panel");

  const other = await visit(await shareLink(page));
  expect(await stack(other)).toBe("Stack: 140 bytes.");
  expect(await number(other, "Bytes of stack").inputValue()).toBe("1024");
  await other.reload();
  await settled(other);
  expect(await number(other, "Greatest n").inputValue()).toBe("10");
});

test("a range is read as the number that was typed, or refused", async () => {
  const text = `class A {
  static void down(int n);
    Code:
      iload_0
      ifle 1
      iload_0
      iconst_1
      isub
      invokestatic A.down:(I)V
   1: return
}`;
  const page = await visit(linkTo({ text, reserve: { ranges: [], stack: "" } }));
  const [box, panel] = [number(page, "Greatest n"), page.locator(".reserve")];
  for (const [typed, said] of [
    ["1e3", "down × 1001"],
    ["2k", "down × 2049"],
    ["3e9", "cannot be 3000000000: the type int goes from"],
    ["12x", "Write a whole number"],
  ]) {
    await box.clear();
    await box.pressSequentially(typed);
    await expect.poll(() => panel.innerText()).toContain(said);
  }
  await box.blur();
  expect(await box.inputValue()).toBe("12x");
  expect(await panel.innerText()).not.toContain("Stack:");
  await box.fill("9");
  await box.press("ArrowUp");
  await expect.poll(() => panel.innerText()).toContain("down × 11");
});

test("a link with a VM that does not exist says so, and still has a bound", async () => {
  const reserve = { ranges: ["gone=1..2", "<b>"], stack: "x" };
  const page = await visit(linkTo({ text: COUNTDOWN, vm: "<b>constructor", reserve }));
  expect(await page.locator(".vm-problem").textContent()).toContain("no VM <b>constructor");
  expect(await bound(page)).toBe(COUNTDOWN_BOUND);
  await page.getByRole("button", { name: "Sizes" }).click();
  await page.getByRole("button", { name: "JamaicaVM" }).click();
  await expect.poll(() => bound(page)).toBe("28 if n ≤ 0; 20n + 28 if n ≥ 1");
});

test("Reserve gives the -Xss to ask for, and counts on no tail call that the VM lacks", async () => {
  const text = `class A { static void down(int n);
    Code:
       iload_0
       ifle 1
       iload_0
       iconst_1
       isub
       invokestatic down:(I)V
    1: return
  }`.replace("{ ", "{\n");
  const reserve = { ranges: ["n=0..5000"], stack: "1m" };
  const page = await visit(linkTo({ text, reserve }));
  expect(await fact(page, "warning")).toContain("no real JVM");
  await page.getByRole("combobox", { name: "VM" }).selectOption("HotSpot");
  const asked = () => page.locator("[data-fact=xss] code").allTextContents();
  await expect.poll(asked).toEqual(["-Xss600k", "-Xss1152k"]);
  await page.getByLabel("Tail calls").check();
  await expect.poll(() => fact(page, "fit")).toContain("is not proved to be enough");
  expect(await page.locator("[data-need=stack]").textContent()).toContain("has none");
  expect(await page.locator(".result").textContent()).toContain("a real run may need more");
});
