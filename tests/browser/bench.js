/** Measures the built page: its first load, the analysis of each example, an edit, and stepping. */

import { gzipSync } from "node:zlib";
import { choose, launch, paste, serve, settled, stepOf } from "./harness.js";

const EDITS = 5;
const FRAMES = 120;

const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
const round = (value) => Math.round(10 * value) / 10;
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

async function firstLoad(page, url) {
  const bodies = [];
  const note = (response) =>
    response.url().startsWith("http") && bodies.push([response.url(), response.body()]);
  page.on("response", note);
  await page.goto(url);
  await settled(page);
  await page.evaluate(() => document.fonts.ready);
  page.off("response", note);
  const sizes = { total: 0 };
  for (const [address, body] of bodies) {
    const kind = /\.(\w+)$/.exec(new URL(address).pathname)?.[1] ?? "html";
    const size = gzipSync(await body).length / 1000;
    for (const key of [kind, "total"]) sizes[key] = round((sizes[key] ?? 0) + size);
  }
  console.log("First load, in KB gzipped");
  console.table([sizes]);
}

/** Runs in the page: from the next key to the first frame after the new trace is drawn. */
function timeNextEdit() {
  window.timed = new Promise((finish) => {
    const result = document.querySelector(".result");
    addEventListener(
      "keydown",
      ({ timeStamp }) => {
        const observer = new MutationObserver(() => {
          if (result.dataset.status === "working") return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => finish(performance.now() - timeStamp)));
        });
        observer.observe(result, { attributeFilter: ["data-status"] });
      },
      { once: true, capture: true },
    );
  });
}

/** Runs in the worker: notes each request for bounds, and gives a way to ask without answering. */
function tapWorker() {
  const receive = self.onmessage;
  self.onmessage = (event) => {
    if (event.data.kind === "check") self.request = event.data.request;
    receive(event);
  };
  // An empty program leaves nothing to remember.
  self.afresh = (kinds) => {
    const post = self.postMessage;
    self.postMessage = () => {};
    receive({ data: { kind: "check", request: { ...self.request, text: "" } } });
    for (const kind of kinds) receive({ data: { kind, request: self.request } });
    self.postMessage = post;
  };
}

/** Runs in the worker: the best of 15 timings. Its clock is coarse, so each takes 2 ms or more. */
function timeAnalysis(kinds) {
  const timings = Array.from({ length: 15 }, () => {
    const start = performance.now();
    let runs = 0;
    for (; performance.now() - start < 2; runs++) self.afresh(kinds);
    return (performance.now() - start) / runs;
  });
  return Math.min(...timings);
}

async function timeKey(page, prepare) {
  const times = [];
  while (times.length < EDITS) {
    await prepare();
    await page.evaluate(timeNextEdit);
    await page.keyboard.press("Space");
    times.push(await page.evaluate(() => window.timed));
  }
  return quantile(times, 0.5);
}

/** `native` is the table that `bench gallery` prints. */
async function gallery(page, native) {
  const [worker] = page.workers();
  await worker.evaluate(tapWorker);
  const rows = {};
  for (const line of native.trim().split("\n").slice(2)) {
    const [, title, bounds, both] = line.split("|").map((cell) => cell.trim());
    await choose(page, "Examples", title);
    await page.getByRole("textbox", { name: "Program" }).focus();
    await page.keyboard.press("ControlOrMeta+End");
    // A worker that is still busy with the loops' bounds would be replaced, and lose its tap.
    const kept = await timeKey(page, () => worker.evaluate(() => {}));
    const afresh = await timeKey(page, () => worker.evaluate(() => self.afresh([])));
    const analysis = await worker.evaluate(timeAnalysis, ["check"]);
    const traced = await worker.evaluate(timeAnalysis, ["check", "trace"]);
    rows[title] = {
      analysis,
      "× native": analysis / bounds,
      "with the trace": traced,
      "that × native": traced / both,
      "key to picture": afresh,
      "if no method changes": kept,
    };
  }
  const all = Object.values(rows);
  const over = (share) =>
    mapValues(all[0], (_, column) =>
      quantile(
        all.map((row) => row[column]),
        share,
      ),
    );
  console.log("In ms (analysis: median at most 16, most 100, at most twice the native time)");
  const table = { ...rows, Median: over(0.5), Most: over(1) };
  console.table(mapValues(table, (row) => mapValues(row, round)));
}

/** Runs in the page: one step for each frame, turning round where the stage ends. */
async function stepEachFrame([frames, room]) {
  const times = [];
  for (let frame = 0; frame <= frames; frame++) {
    times.push(await new Promise(requestAnimationFrame));
    const key = Math.floor(frame / room) % 2 === 0 ? "ArrowRight" : "ArrowLeft";
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }
  return times.slice(1).map((time, index) => time - times[index]);
}

/** A recursion with a long body, so that Frames, States and Run each have thousands of steps. */
function longProgram(rounds) {
  return `int long(int n) 2 {
  load<int> n; store<int> 2;
${"  load<int> 2;\n  const<int> 1;\n  add<int>;\n  store<int> 2;\n".repeat(rounds)}
  load<int> n; const<int> 0; ge<int>;
  if { const<int> 1; } else { const<int> 2; load<int> n; const<int> 1; sub<int>; invoke long; add<int>; };
}`;
}

/** Gives a way to read the page's main thread's CPU time in ms, which other work does not stretch. */
async function cpuClock(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  return async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "TaskDuration").value;
  };
}

async function stepping(page) {
  const cpu = await cpuClock(page);
  await choose(page, "Examples", "Odd numbers");
  await paste(page, longProgram(700));
  await settled(page);
  const [, count] = await stepOf(page);
  const rows = {};
  for (const name of await page.getByRole("tab").allTextContents()) {
    await page.getByRole("tab", { name }).click();
    const [first] = await stepOf(page);
    await page.keyboard.press("Shift+ArrowRight");
    const [next] = await stepOf(page);
    await page.getByRole("tab", { name }).click();
    const began = await cpu();
    const gaps = await page.evaluate(stepEachFrame, [FRAMES, Math.max(1, next - first - 1)]);
    const perSecond = (1000 * gaps.length) / gaps.reduce((sum, gap) => sum + gap);
    rows[name] = {
      steps: next - first,
      "frames a second": round(perSecond),
      "slowest frame, ms": round(quantile(gaps, 1)),
      "CPU a step, ms": round(((await cpu()) - began) / FRAMES),
    };
  }
  console.log(`One step a frame, on a trace of ${count} steps (60 frames a second)`);
  console.table(rows);
}

const [browser, server] = await Promise.all([launch(), serve()]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  console.log(`Chromium ${browser.version()}`);
  await firstLoad(page, server.url);
  await gallery(page, process.argv[2]);
  await stepping(page);
} finally {
  server.close();
  await browser.close();
}
