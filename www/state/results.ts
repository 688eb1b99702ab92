/** Keeps the analyser's answers in step with the session: first the bounds, then the trace. */

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { loadAnalyser } from "../analyser/load";
import { requestFor } from "../analyser/request";
import type { Answer } from "../analyser/worker";
import { isSameProgram } from "../editor/outline";
import { checksum } from "../links/checksum";
import type { Checked, Diagnostic, Report, Request, Solved, Trace } from "../wasm/highwater";
import { awaitsRepeats, dropRepeatsUnlessOf, findRepeats } from "./repeats";
import { choices, isSheet, opened } from "./session";
import { load, store } from "./storage";
import { layout } from "./view";

/** Work that takes longer than this is shown as such. */
const SLOW_MS = 400;
/** Work that takes longer than this is not begun again by itself after a reload. */
const HUNG_MS = 2000;

export type Status =
  | { kind: "working"; doing: string; seconds: number | null }
  | { kind: "done" }
  | { kind: "broken" }
  | { kind: "halted"; why: string };

/** An answer, with the request it answers: spans mean something only in that request's text. */
type Answered<T> = { request: Request } & T;

export const status = signal<Status>({ kind: "working", doing: "Loading", seconds: null });
export const problems = signal<Answered<{ diagnostics: Diagnostic[] }> | null>(null);
/** The last good report, which stays while the text is broken. */
export const reported = signal<Answered<Checked & { report: Report; method: string }> | null>(null);
/** The last good trace. */
export const traced = signal<Answered<{ trace: Trace; method: string }> | null>(null);
/** The last good answers to the workbench's sheet. */
export const answered = signal<Answered<Pick<Solved, "answers" | "bounds">> | null>(null);

const LAST_GOOD = [reported, traced, answered];

const requestJson = computed(() => {
  const drawn = layout.value ? [layout.value.type, layout.value.length] : undefined;
  return JSON.stringify({ ...requestFor(choices.value), layout: drawn });
});
const request = computed(() => JSON.parse(requestJson.value) as Request);

export function isCurrent(answer: { request: Request } | null): boolean {
  return answer?.request === request.value;
}

/** Whether an answer is out of date, and not just for the moment between two keystrokes. */
export function isStale(answer: { request: Request } | null): boolean {
  const now = status.value;
  return !isCurrent(answer) && (now.kind !== "working" || now.seconds !== null);
}

/** Acts once the trace of what is asked now is here, unless something else is asked first. */
export function whenTraced(action: () => void): void {
  const asked = request.peek();
  const stop = effect(() => {
    const overtaken = request.value !== asked;
    if (!overtaken && traced.value?.request !== asked) return;
    queueMicrotask(() => {
      stop();
      if (!overtaken) action();
    });
  });
}

let analyser: ReturnType<typeof loadAnalyser> | null = null;
/** Numbers the attempts, so that one which has been overtaken can tell. */
let attempt = 0;
let clock: ReturnType<typeof setInterval> | undefined;

/** The answers that were shown when this document was opened, and are about another. */
let foreign: unknown[] = [];

export function start(): void {
  opened.subscribe(() => {
    foreign = LAST_GOOD.map((last) => last.peek()).filter((answer) => !isCurrent(answer));
    dropRepeatsUnlessOf(request.peek().text);
  });
  isSheet.subscribe(() => batch(() => (reported.value = traced.value = answered.value = null)));
  effect(() => {
    const [next] = [request.value, isSheet.value];
    untracked(() => {
      if (load("hung") !== checksum(next.text)) void analyse();
      else halt("This program kept the analyser busy last time, so it was not started.");
    });
  });
}

export function halt(why: string): void {
  attempt++;
  void analyser?.then((runner) => runner.cancel());
  finish({ kind: "halted", why });
}

export async function analyse(): Promise<void> {
  const [mine, asked] = [++attempt, request.peek()];

  /** Null if there is no answer to act on. */
  async function ask(kind: "check" | "trace" | "solve", doing: string): Promise<Answer | null> {
    status.value = { kind: "working", doing, seconds: null };
    const runner = await (analyser ??= loadAnalyser());
    if (mine !== attempt) return null;
    watchClock(doing, asked.text);
    const outcome = await runner.run({ kind, request: asked });
    if (mine !== attempt || outcome.kind === "cancelled") return null;
    if (outcome.kind === "answer") return outcome.answer;
    halt(
      `The analyser failed on this program, which is a fault in Highwater (${outcome.message}).`,
    );
    return null;
  }

  try {
    if (isSheet.peek()) {
      const only = await ask("solve", "Solving");
      return only?.kind === "solve" ? batch(() => showSolved(asked, only.solved)) : undefined;
    }
    const first = await ask("check", "Proving the bounds");
    if (first?.kind !== "check") return;
    const { diagnostics, report, method } = first.checked;
    batch(() => {
      problems.value = { request: asked, diagnostics };
      if (report && method !== undefined)
        reported.value = { ...first.checked, request: asked, report, method };
    });
    if (!report || method === undefined) return finish({ kind: "broken" });

    const second = await ask("trace", "Recording the steps");
    if (second?.kind !== "trace") return;
    if (load("hung") === checksum(asked.text)) store("hung", null);
    batch(() => {
      traced.value = { request: asked, trace: second.trace, method };
      finish({ kind: "done" });
      awaitsRepeats.value = true;
    });
    await findRepeats(asked, async (question) => {
      const outcome = mine === attempt ? await (await analyser)?.run(question) : null;
      return mine === attempt ? (outcome ?? null) : null;
    });
    if (mine === attempt) awaitsRepeats.value = false;
  } catch (error) {
    analyser = null;
    halt(`The analyser could not be loaded (${String(error)}).`);
  }
}

function showSolved(request: Request, { diagnostics, answers, bounds, trace }: Solved): void {
  problems.value = { request, diagnostics };
  if (load("hung") === checksum(request.text)) store("hung", null);
  if (diagnostics.length > 0) return finish({ kind: "broken" });
  answered.value = { request, answers, bounds };
  traced.value = { request, trace, method: "" };
  finish({ kind: answers.length + bounds.length > 0 ? "done" : "broken" });
}

function watchClock(doing: string, text: string): void {
  const began = performance.now();
  clearInterval(clock);
  clock = setInterval(() => {
    const elapsed = performance.now() - began;
    dropForeign();
    status.value = { kind: "working", doing, seconds: Math.floor(elapsed / 1000) };
    if (elapsed >= HUNG_MS) store("hung", checksum(text));
  }, SLOW_MS);
}

function finish(final: Status): void {
  clearInterval(clock);
  dropForeign();
  awaitsRepeats.value = false;
  status.value = final;
}

/**
 * Drops the answers about another program, whether this one was opened or typed in its place. They
 * stay until the analysis ends or is slow, so that the page does not flicker.
 */
function dropForeign(): void {
  const { text } = request.peek();
  batch(() => {
    for (const last of LAST_GOOD) {
      const answer = last.peek();
      if (!answer || isCurrent(answer)) continue;
      if (foreign.includes(answer) || !isSameProgram(answer.request.text, text)) last.value = null;
    }
    if (!reported.peek()) dropRepeatsUnlessOf(text);
  });
}
