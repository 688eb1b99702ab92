/** Share's iframe on another site's page, and copying where the browser is strict. */

import { expect, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, excuse, linkTo, visit } from "./fixtures";
import { bound, settled, stepOf } from "./harness";

const PHONE = { viewport: { width: 390, height: 844 } };

async function embed(session, attributes, settings) {
  const page = await visit(linkTo({ text: COUNTDOWN, ...session }), settings);
  await page.getByRole("button", { name: "Share" }).click();
  const code = await page.getByRole("textbox", { name: "For slides" }).inputValue();
  const slides = await page.context().newPage();
  await slides.setContent(code.replace('allow="clipboard-write"', attributes));
  const frame = slides.frameLocator("iframe");
  await settled(frame);
  return { page, slides, frame };
}

test("the embed works with allow-scripts alone, and each button works or says what it needs", async () => {
  // The browser asks for the site's files before the frame has left for the one-file page.
  excuse(/CORS|ERR_FAILED|sandboxed/);
  const { page, slides, frame } = await embed({}, 'sandbox="allow-scripts"');
  expect(await bound(frame)).toBe(COUNTDOWN_BOUND);
  await frame.getByRole("button", { name: "Next step" }).click();
  expect((await stepOf(frame))[0]).toBe(2);

  await frame.getByRole("button", { name: "Save as SVG" }).click();
  expect(await frame.locator(".notice").textContent()).toContain("allow-downloads");

  await frame.locator("[data-bound]").hover();
  await frame.locator(".result").getByRole("button", { name: "Copy as text" }).click();
  await frame.getByText("Formula copied").waitFor();
  await page.context().grantPermissions(["clipboard-read"]);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(COUNTDOWN_BOUND);

  await frame.getByRole("button", { name: "Open in Highwater" }).click();
  expect(await frame.getByRole("dialog").textContent()).toContain("allow-popups");
  await slides.goto(await frame.getByLabel("Text to copy").inputValue());
  await settled(slides);
  expect([await bound(slides), (await stepOf(slides))[0]]).toEqual([COUNTDOWN_BOUND, 2]);
});

test("what the messages ask for is enough", async () => {
  excuse(/CORS|ERR_FAILED/);
  const { slides, frame } = await embed({}, 'sandbox="allow-scripts allow-downloads allow-popups"');
  const click = (name) => frame.getByRole("button", { name }).click();
  const [download] = await Promise.all([slides.waitForEvent("download"), click("Save as SVG")]);
  expect(download.suggestedFilename()).toBe("call-graph-step-1.svg");
  const [tab] = await Promise.all([slides.waitForEvent("popup"), click("Open in Highwater")]);
  await settled(tab);
  expect(await bound(tab)).toBe(COUNTDOWN_BOUND);
});

test.each([
  ["a phone", PHONE],
  ["a desk", {}],
])("on %s the embed shows the whole picture under an open claim", async (_, settings) => {
  const position = { stage: "fixpoint", offset: 3 };
  const { slides, frame } = await embed({ claim: "3 * n", position }, "", settings);
  const { width } = slides.viewportSize();
  expect(await slides.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  const [outer, picture, timeline, exit, method] = await Promise.all(
    [slides.locator("iframe")]
      .concat(
        [".picture svg", ".timeline", ".way-out", "[aria-label=Method]"].map((part) =>
          frame.locator(part),
        ),
      )
      .map((part) => part.boundingBox()),
  );
  expect(picture.x + picture.width).toBeLessThanOrEqual(outer.x + outer.width);
  expect(picture.y + picture.height).toBeLessThanOrEqual(timeline.y);
  expect(picture.height).toBeGreaterThan(160);
  expect(method.x + method.width).toBeLessThan(exit.x);
  const hidden = (stage) => stage.scrollHeight - stage.clientHeight;
  expect(await frame.locator("#stage").evaluate(hidden)).toBeLessThanOrEqual(1);
});

test("where nothing copies, the text is selected above the dialog", async () => {
  const before = () => {
    delete Navigator.prototype.clipboard;
    document.execCommand = () => false;
  };
  const page = await visit("", { before });
  await page.getByRole("button", { name: "Share" }).click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.getByRole("button", { name: "Copy: Link" }).click();
  const selected = (box) => box.value.slice(box.selectionStart, box.selectionEnd);
  expect(await page.getByLabel("Text to copy").evaluate(selected)).toBe(link);
  await page.getByText("would not copy").click();
  await page.keyboard.press("Escape");
  expect(await page.getByRole("dialog").getByRole("heading", { level: 2 }).textContent()).toBe(
    "Share",
  );
});
