/** Nothing typed is lost, and nothing outlives the text that it is about. */

import { expect, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, linkTo, visit } from "./fixtures";
import { bound, choose, drop, paste, program, settled } from "./harness";

const [FIRST, SECOND] = ["int first() 0 { const<int> 1; }", "int other() 0 { const<int> 1; }"];
const shows = (page, text) => expect.poll(() => program(page)).toBe(text);
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function append(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(text);
}

/** What the list says of each draft, apart from its time. */
async function drafts(page) {
  await press(page, "Files");
  const cards = await page.locator(".card").allInnerTexts();
  await page.keyboard.press("Escape");
  return cards.map((card) => card.split(" · ")[0].replaceAll("\n", " | "));
}

async function savedName(page) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.keyboard.press("ControlOrMeta+s"),
  ]);
  return download.suggestedFilename();
}

test.each([
  ["pasted over", (page) => paste(page, SECOND)],
  ["typed over", (page) => page.keyboard.type(SECOND)],
  ["cleared", (page) => page.keyboard.press("Delete")],
])("a program that is %s stays a draft, with its claim", async (_, replace) => {
  const page = await visit(linkTo({ text: COUNTDOWN, claim: "7" }));
  await paste(page, FIRST);
  await page.keyboard.press("ControlOrMeta+a");
  await replace(page);
  await page.reload();
  await choose(page, "Files", "first");
  await shows(page, FIRST);
  expect(await page.getByLabel("Your bound").inputValue()).toBe("7");
});

test("a link's program that is pasted over becomes a draft", async () => {
  const page = await visit(linkTo({ text: FIRST }));
  await paste(page, SECOND);
  await page.reload();
  expect(await drafts(page)).toEqual(["other | Program, 1 line", "first | Program, 1 line"]);
});

test("Undo goes back to the draft that a paste left", async () => {
  const page = await visit();
  await paste(page, FIRST);
  await page.keyboard.press("ArrowLeft");
  await paste(page, SECOND);
  await page.keyboard.press("ControlOrMeta+z");
  await shows(page, FIRST);
  expect(await drafts(page)).toEqual(["first | Program, 1 line", "other | Program, 1 line"]);
});

test("the playground and the workbench each keep one draft, through reloads and Back", async () => {
  const page = await visit();
  await paste(page, `${FIRST} // `);
  await press(page, "Workbench");
  await page.getByLabel("Starter sheet").selectOption({ label: "An empty sheet" });
  await append(page, "x > 1");
  for (const digit of "123") {
    await page.reload();
    await press(page, "Playground");
    await append(page, digit);
    await press(page, "Workbench");
    await append(page, digit);
  }
  await page.goBack();
  await shows(page, `${FIRST} // 123`);
  await press(page, "Workbench");
  await shows(page, "x > 1123");
  expect(await drafts(page)).toEqual(["x > 1123 | Sheet, 1 line", "first | Program, 1 line"]);

  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await press(tab, "Playground");
  await shows(tab, `${FIRST} // 123`);
});

test("drafts of one program are told apart by a line", async () => {
  const page = await visit();
  for (const step of [1, 2]) await paste(page, COUNTDOWN.replace("<int> 1", `<int> ${step}`));
  expect(await drafts(page)).toEqual([
    "down | Line 9: const<int> 2; | Program, 13 lines",
    "down | Line 9: const<int> 1; | Program, 13 lines",
  ]);
});

test("a file's name stays with its text, and with no other", async () => {
  const page = await visit();
  await drop(page, { "notes.sheet": "x > 1" });
  await shows(page, "x > 1");
  await append(page, "0");
  await page.reload();
  await settled(page);
  expect(await savedName(page)).toBe("notes.sheet");
  await press(page, "Files");
  await press(page, "New program");
  expect(await savedName(page)).toBe("program.ajb");
  await drop(page, { "mine.ajb": FIRST });
  await shows(page, FIRST);
  await paste(page, COUNTDOWN);
  expect(await savedName(page)).toBe("program.ajb");
  await choose(page, "Files", "notes.sheet");
  expect(await savedName(page)).toBe("notes.sheet");
});

test("a sheet with an error shows no answer of the sheet before", async () => {
  const page = await visit(linkTo({ workbench: "0 <= x <= 3" }));
  expect(await page.locator(".answers li").count()).toBe(1);
  await drop(page, { "broken.sheet": "0 <= x <=" });
  await settled(page, "broken");
  expect(await page.locator(".answers, #stage svg").count()).toBe(0);
});

test.each([
  ["nothing", ""],
  ["another that is broken", "int other() 0 { cnst 1 }"],
])("a program that gives way to %s takes its title and bound along", async (_, text) => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  expect(await bound(page)).toBe(COUNTDOWN_BOUND);
  await choose(page, "Examples", "Factorial");
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await (text ? paste(page, text) : page.keyboard.press("Delete"));
  await settled(page, "broken");
  expect(
    await page
      .locator(".caption, [data-bound], .inline-bound, .inline-repeats, #stage svg")
      .count(),
  ).toBe(0);
  await page.keyboard.press("ControlOrMeta+z");
  await settled(page);
  expect(await page.locator(".caption h2").textContent()).toBe("Factorial ");
});

test("ranges are still there when Reserve is opened again", async () => {
  const page = await visit(
    linkTo({ text: COUNTDOWN, reserve: { ranges: ["n=0..21"], stack: "" } }),
  );
  for (let times = 0; times < 2; times++) await press(page, "Reserve");
  expect(await page.getByLabel("Greatest n").inputValue()).toBe("21");
});

test.each(["Show a solution", "Next", "Leave the lesson"])(
  "an unfinished answer to a task stays a draft after “%s”",
  async (button) => {
    const page = await visit();
    await choose(page, "Lessons", "Tail calls");
    await append(page, "// my try");
    await press(page, button);
    await page.reload();
    await choose(page, "Examples", "Countdown");
    await press(page, "Files");
    await page.locator(".card").last().click();
    await expect.poll(() => program(page)).toContain("// my try");
  },
);
