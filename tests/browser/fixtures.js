/** One browser for a file and a clean profile for each visit. Any console error fails the test. */

import axe from "axe-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { encode } from "../../www/links/link";
import { BLANK } from "../../www/state/session";
import { launch, serve, settled } from "./harness";

let browser, server;
const contexts = [];
const complaints = [];
let excused = null;

beforeAll(async () => {
  [browser, server] = await Promise.all([launch(), serve()]);
});

afterAll(async () => {
  server.close();
  await browser.close();
});

afterEach(async () => {
  await Promise.all(contexts.splice(0).map((context) => context.close()));
  const unexcused = complaints.splice(0).filter((text) => !excused?.test(text));
  excused = null;
  expect(unexcused).toEqual([]);
});

/** Lets this one test pass with errors of a kind that the browser itself reports. */
export function excuse(pattern) {
  excused = pattern;
}

/** Opens an address, which may be relative to the site, and waits for the given outcome. */
export async function visit(address = "", { outcome = "done", before, ...settings } = {}) {
  const url = new URL(address, server.url);
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...settings });
  contexts.push(context);
  context.on("weberror", (error) => complaints.push(String(error.error())));
  context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  context.on("request", (request) => {
    const { protocol, origin } = new URL(request.url());
    if (protocol.startsWith("http") && origin !== url.origin) complaints.push(`asked ${origin}`);
  });
  if (before) await context.addInitScript(before);
  const page = await context.newPage();
  await page.goto(url.href);
  if (outcome) await settled(page, outcome);
  return page;
}

/** Gives a check that axe finds nothing serious in the page as it then is. */
export async function auditor(page) {
  await page.evaluate(axe.source);
  return async (where) => {
    // What is still fading in has too little contrast.
    await page.waitForFunction(() => document.getAnimations().length === 0);
    const { violations } = await page.evaluate(() =>
      window.axe.run({ resultTypes: ["violations"] }),
    );
    const serious = violations.filter(({ impact }) => /serious|critical/.test(impact));
    const places = serious.flatMap(({ id, nodes }) =>
      nodes.map(({ target }) => `${where}: ${id} at ${target}`),
    );
    expect.soft(places).toEqual([]);
  };
}

export function linkTo(session) {
  return encode({ ...BLANK, ...session });
}

export const COUNTDOWN = `int down(int n) 1 {
  load<int> n;
  const<int> 0;
  ge<int>;
  if {
    const<int> 0;
  } else {
    load<int> n;
    const<int> 1;
    sub<int>;
    invoke down;
  };
}`;

export const COUNTDOWN_BOUND = "5 if n ≤ 0; 3n + 5 if n ≥ 1";
