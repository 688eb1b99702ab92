import { copyFile, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { COUNTDOWN, COUNTDOWN_BOUND, linkTo, visit } from "./fixtures";
import { DIST, bound, paste, serve, settled } from "./harness";

test("the site works when the host gives the analyser the wrong type", async () => {
  const server = await serve({ ".wasm": "text/plain" });
  onTestFinished(server.close);
  expect(await bound(await visit(server.url + linkTo({ text: COUNTDOWN })))).toBe(COUNTDOWN_BOUND);
});

test("the zip, unpacked on a host, is the site", async () => {
  const folder = await mkdtemp(join(tmpdir(), "highwater-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const files = unzipSync(await readFile(join(DIST, "highwater.zip")));
  for (const [name, bytes] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), bytes);
  }
  const server = await serve({}, folder);
  onTestFinished(server.close);
  expect(await bound(await visit(server.url + linkTo({ text: COUNTDOWN })))).toBe(COUNTDOWN_BOUND);
});

test("highwater.html works alone, from a disk, offline", async () => {
  const folder = await mkdtemp(join(tmpdir(), "highwater-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await copyFile(join(DIST, "highwater.html"), join(folder, "alone.html"));
  const page = await visit(pathToFileURL(join(folder, "alone.html")).href, { offline: true });
  await paste(page, COUNTDOWN);
  await expect.poll(() => bound(page)).toBe(COUNTDOWN_BOUND);
  const fonts = await page.evaluate(() =>
    Promise.all([...document.fonts].map(async (font) => (await font.load()).status)),
  );
  expect(new Set(fonts)).toEqual(new Set(["loaded"]));
});

test("the embed code works in another page", async () => {
  const page = await visit(linkTo({ text: COUNTDOWN }));
  await page.getByRole("button", { name: "Share" }).click();
  const code = await page.getByRole("textbox", { name: "For slides" }).inputValue();
  const slides = await page.context().newPage();
  await slides.setContent(code);
  const frame = slides.frameLocator("iframe");
  await settled(frame);
  expect(await bound(frame)).toBe(COUNTDOWN_BOUND);
  expect(await frame.locator(".masthead").count()).toBe(0);
});
