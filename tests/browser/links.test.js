import { expect, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, linkTo, visit } from "./fixtures";
import { bound, choose, paste, program, settled, shareLink, stepOf } from "./harness";

const MINE = "int mine() 0 { const<int> 1; }";
const sentence = (page) => page.locator(".sentence").textContent();
const shows = (page, text) => expect.poll(() => program(page)).toBe(text);

test("a link made at a widening step opens at that step in a clean profile", async () => {
  const page = await visit();
  await page.getByRole("tab", { name: "Fixpoint" }).click();
  while ((await page.locator("#stage").getAttribute("data-kind")) !== "widen") {
    expect(await page.getByRole("tab", { selected: true }).textContent()).toBe("Fixpoint");
    await page.keyboard.press("ArrowRight");
  }
  const link = await shareLink(page);
  expect(link.length).toBeLessThan(2000);

  const other = await visit(link);
  expect(await stepOf(other)).toEqual(await stepOf(page));
  expect(await sentence(other)).toBe(await sentence(page));
  expect(await other.locator("#stage").getAttribute("data-kind")).toBe("widen");
});

test("a cut link says so, shows no other program, and the page still works", async () => {
  const page = await visit();
  await paste(page, MINE);
  await page.goto(page.url() + linkTo({ text: COUNTDOWN }).slice(0, -20));
  for (const arrive of [() => {}, () => page.reload()]) {
    await arrive();
    await settled(page, "broken");
    expect(await page.locator(".notice").textContent()).toContain("cut short");
    expect(await page.locator("[data-bound]").count()).toBe(0);
  }
  await page.getByRole("button", { name: "Back to my draft" }).click();
  await shows(page, MINE);
});

test("a link whose # and dots were escaped opens, in its mode and after a reload", async () => {
  const page = await visit(
    `?embed${encodeURIComponent(linkTo({ text: COUNTDOWN })).replaceAll(".", "%2E")}`,
  );
  expect(await bound(page)).toBe(COUNTDOWN_BOUND);
  await paste(page, MINE);
  await page.reload();
  await shows(page, MINE);
  expect([new URL(page.url()).search, await page.locator(".masthead").count()]).toEqual([
    "?embed",
    0,
  ]);
});

async function drag(page) {
  const { x, y, height } = await page.locator("#stage .map path").boundingBox();
  await page.mouse.click(x + 10, y + height - 10);
}

test.each([
  [
    "axes",
    "Euclid’s algorithm",
    "Fixpoint",
    (page) => page.getByLabel("Axes").selectOption({ index: 2 }),
  ],
  [
    "parameter",
    "Euclid’s algorithm",
    "Bound",
    (page) => page.locator(".against [aria-pressed=false]").click(),
  ],
  ["rule", "Odd numbers", "States", (page) => page.getByLabel("Show the rule").check()],
  ["fit", "Loops over fields", "Flow", (page) => page.getByLabel("Fit").check()],
  ["place in a graph", "Loops over fields", "Flow", drag],
  ["folded source", "Loops over fields", "Calls", (page) => page.locator(".java summary").click()],
  ["unfolded remark", "Loops over fields", "Calls", (page) => page.getByText("JML:").click()],
])("the %s outlasts another stage, and travels in a link", async (_, title, stage, act) => {
  const settings = { reducedMotion: "reduce", viewport: { width: 1280, height: 720 } };
  const page = await visit("", settings);
  await choose(page, "Examples", title);
  const enter = async () => {
    await page.getByRole("tab", { name: stage }).click();
    await page.keyboard.press("ArrowRight");
  };
  const seen = (page) =>
    page.evaluate(() => [
      document.querySelector("#stage").innerText,
      document.querySelector("#stage .viewport > g")?.style.transform,
      Array.from(document.querySelectorAll("details"), ({ open }) => open),
    ]);
  await enter();
  const before = await seen(page);
  await act(page);
  await expect.poll(() => seen(page)).not.toEqual(before);
  const other = await visit(await shareLink(page), settings);
  await page.getByRole("tab", { name: "Run" }).click();
  await enter();
  expect(await seen(page)).not.toEqual(before);
  await expect.poll(() => seen(other)).toEqual(await seen(page));
});

test("a link with settings that make no sense still opens", async () => {
  const options = {
    delay: 2 ** 31 - 1,
    disjuncts: 0,
    hull: true,
    widening: true,
    tailCalls: false,
  };
  const position = { stage: "nowhere", offset: 99999 };
  const page = await visit(
    linkTo({
      text: COUNTDOWN,
      method: "gone",
      resource: "time",
      args: ["1", "2"],
      options,
      position,
    }),
  );
  expect(await page.getByRole("combobox", { name: "Method" }).inputValue()).toBe("down");
  expect(await page.getByRole("combobox", { name: "Resource" }).inputValue()).toBe("stack");
});

test("a second link pasted into the same tab opens, and Back returns", async () => {
  const page = await visit(linkTo({ text: MINE }));
  await page.evaluate((hash) => (location.hash = hash), linkTo({ text: COUNTDOWN }));
  await expect.poll(() => bound(page)).toBe(COUNTDOWN_BOUND);
  await page.goBack();
  await shows(page, MINE);
});

test("markup in a program stays text", async () => {
  const markup = `<img src="data:," onerror="document.title='run'"><b id="planted">$x$</b>`;
  const page = await visit(
    linkTo({
      text: `// ${markup}\n${COUNTDOWN}`,
      method: markup,
      example: markup,
      resource: markup,
    }),
  );
  expect(await program(page)).toContain(markup);
  await paste(page, `int ${markup}(int ${markup}) 1 { invoke ${markup}; }`);
  await settled(page, "broken");
  await paste(page, markup);
  await page.getByRole("button", { name: "Files" }).click();
  expect(await page.locator(".card strong").first().textContent()).toBe(markup.slice(0, 80));
  expect(await page.locator("#planted, img[onerror]").count()).toBe(0);
  expect(await page.title()).toBe("Highwater");
});

test("typing adds no history, and survives a reload at once", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  const entries = await page.evaluate(() => history.length);
  await paste(page, MINE);
  await page.keyboard.type(" // more");
  await page.reload();
  await shows(page, `${MINE} // more`);
  expect(await page.evaluate(() => [history.length, location.hash])).toEqual([entries, ""]);
});

test("a draft survives opening an example, by Back and in the list", async () => {
  const page = await visit();
  await paste(page, MINE);
  await choose(page, "Examples", "Factorial");
  await page.goBack();
  await shows(page, MINE);
  await page.goForward();
  await expect.poll(() => program(page)).toContain("invoke fact");
  await choose(page, "Files", "mine");
  await shows(page, MINE);
});

test("a link wins over the draft, which stays one click away", async () => {
  const page = await visit();
  await paste(page, MINE);
  const other = await page.context().newPage();
  await other.goto(page.url() + linkTo({ text: COUNTDOWN }));
  await shows(other, COUNTDOWN);
  await other.getByRole("button", { name: "Back to my draft" }).click();
  await shows(other, MINE);
});

test("two tabs keep their own drafts", async () => {
  const first = await visit();
  await paste(first, MINE);
  const second = await first.context().newPage();
  await second.goto(first.url());
  await shows(second, MINE);
  await paste(second, COUNTDOWN);
  await first.reload();
  await shows(first, MINE);
  await first.getByRole("button", { name: "Files" }).click();
  expect(await first.locator(".card strong").allTextContents()).toEqual(["down", "mine"]);
});

test.each([
  [
    "blocked",
    () =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("", "SecurityError");
        },
      }),
  ],
  [
    "full",
    () =>
      (Storage.prototype.setItem = () => {
        throw new DOMException("", "QuotaExceededError");
      }),
  ],
])("storage that is %s is survived", async (_, before) => {
  const page = await visit("", { before });
  await paste(page, COUNTDOWN);
  await expect.poll(() => bound(page)).toBe(COUNTDOWN_BOUND);
  expect(await page.locator(".notice").textContent()).toContain("full or blocked");
  await page.reload();
  await shows(page, COUNTDOWN);
});
