/** Serves the built site under a sub-path, and opens it in Chromium. */

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, resolve } from "node:path";
import { chromium } from "playwright-core";

export const DIST = resolve(import.meta.dirname, "../../dist");
const BASE = "/course/week-3/";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".woff2": "font/woff2",
  ".wasm": "application/wasm",
};

export async function serve(types = {}, folder = DIST) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const file = join(folder, pathname.slice(BASE.length) || "index.html");
    const body = pathname.startsWith(BASE) ? await readFile(file).catch(() => null) : null;
    const type = { ...TYPES, ...types }[extname(file)] ?? "text/plain";
    response.writeHead(body ? 200 : 404, { "Content-Type": type }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    url: `http://127.0.0.1:${server.address().port}${BASE}`,
    close: () => server.close().closeAllConnections(),
  };
}

export function launch() {
  if (!process.env.CHROMIUM) throw new Error("Set CHROMIUM, or run this through `cargo xtask`.");
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"],
  });
}

/** Matches once the page shows an outcome for its text, and no loop's bound is still to come. */
export function finished(outcome = "done") {
  return `.result[data-status=${outcome}]:not([data-awaiting=true])`;
}

/** Waits until the page is at rest with an outcome: `done`, `broken` or `halted`. */
export async function settled(page, outcome) {
  await page.locator(finished(outcome)).waitFor({ timeout: 60_000 });
}

/** Replaces the program, as by pasting. */
export async function paste(page, text) {
  await page.getByRole("textbox", { name: "Program" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  }, text);
}

/** Drops files, given as names with their text or bytes, on the editor. */
export async function drop(page, files) {
  const encoded = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString("base64"),
  ]);
  const dataTransfer = await page.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of encoded)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt())], name));
    return transfer;
  }, encoded);
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
}

export async function choose(page, menu, title) {
  await page.getByRole("button", { name: menu, exact: true }).click();
  await page
    .locator(".card")
    .filter({ has: page.getByText(title, { exact: true }) })
    .first()
    .click();
  await settled(page);
}

/** The visible lines of the program. */
export async function program(page) {
  return page.locator(".cm-line").evaluateAll((lines) => {
    const isTyped = (part) => !part.matches?.(".inline-repeats");
    const typed = (line) => [...line.childNodes].filter(isTyped).map((part) => part.textContent);
    return lines.map((line) => typed(line).join("")).join("\n");
  });
}

export function bound(page) {
  return page.locator(".result [data-bound]").getAttribute("data-bound");
}

/** The current step's number, from 1, and the number of steps. */
export async function stepOf(page) {
  const slider = page.getByRole("slider", { name: "Step", exact: true });
  return Promise.all(
    ["now", "max"].map(async (which) => Number(await slider.getAttribute(`aria-value${which}`))),
  );
}

export async function shareLink(page) {
  await page.getByRole("button", { name: "Share", exact: true }).click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.keyboard.press("Escape");
  return link;
}
