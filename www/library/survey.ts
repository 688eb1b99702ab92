/** Fills in the table of a library's methods, in a worker of its own. */

import { batch, signal } from "@preact/signals";
import { loadAnalyser } from "../analyser/load";
import type { Answer, Bundle } from "../analyser/worker";
import type { Row, TextFile } from "../wasm/highwater";

/** Rows come by the thousand, and are shown this often. */
const REFRESH_MS = 250;
/** A worker that the browser has killed sends no event. No method takes this long. */
const SILENCE_MS = 60_000;

/** A jar, or more classes than the editor takes. */
export interface Library {
  name: string;
  bundle: Bundle;
  /** Why parts of the files could not be opened. */
  problems: string[];
  /** The names of its classes. */
  classes: Set<string>;
  /** The Java source that came with it. */
  sources: TextFile[];
  /** The VM profile; empty is the papers'. */
  vm: string;
}

export type Progress =
  { kind: "working" } | { kind: "done" } | { kind: "stopped" } | { kind: "failed"; why: string };

export const library = signal<Library | null>(null);
export const surveyed = signal("stack");
/** In the order of analysis. */
export const rows = signal<readonly Row[]>([]);
/** Those that were found before the library was last revised, and have not been found again. */
export const outdated = signal<ReadonlySet<Row>>(new Set());
/** How many rows there will be; null until the classes are read. */
export const total = signal<number | null>(null);
export const progress = signal<Progress>({ kind: "done" });
/** Parts of the files that could not be used. */
export const leftOut = signal<readonly string[]>([]);

let surveyor: ReturnType<typeof loadAnalyser> | null = null;
/** Numbers the attempts, so that one which has been overtaken can tell. */
let attempt = 0;
let received: Row[] = [];
/** The rows on which the worker crashed. */
let crashes: number[] = [];
let refresh: ReturnType<typeof setTimeout> | undefined;
let silence: ReturnType<typeof setTimeout> | undefined;

export function survey(next: Library, resource: string, kept: readonly Row[] = []): void {
  [received, crashes] = [[], []];
  batch(() => {
    library.value = next;
    surveyed.value = resource;
    rows.value = kept;
    outdated.value = new Set(kept);
    total.value = null;
    leftOut.value = next.problems;
  });
  void resume();
}

/** The same library with other contracts, classes or VM. Its rows stay until each is found again. */
export function revise(next: Library): void {
  survey(next, surveyed.peek(), rows.peek());
}

export function stop(): void {
  attempt++;
  void surveyor?.then((runner) => runner.cancel());
  finish({ kind: "stopped" });
}

export function closeLibrary(): void {
  stop();
  received = [];
  batch(() => {
    library.value = null;
    rows.value = [];
    outdated.value = new Set();
  });
}

/** Goes on from the first row that is missing. */
export async function resume(): Promise<void> {
  const [mine, shown] = [++attempt, library.peek()];
  if (!shown) return;
  const { bundle, vm } = shown;
  // The worker may have to read the classes again, which the watch on its silence must not count.
  finish({ kind: "working" });
  const runner = await (surveyor ??= loadAnalyser());
  if (mine !== attempt) return;
  const survey = { resource: surveyed.peek(), vm, from: received.length, crashes };
  const outcome = await runner.run({ kind: "survey", bundle, survey }, (part) => {
    if (mine === attempt) receive(part);
  });
  if (mine !== attempt || outcome.kind === "cancelled") return;
  if (outcome.kind === "crashed") recover(outcome.message);
  else receive(outcome.answer);
}

function receive(answer: Answer): void {
  if (answer.kind !== "survey") return;
  const { surveyed } = answer;
  if (surveyed.kind === "done") return finish({ kind: "done" });
  if (surveyed.kind === "refused") return finish({ kind: "failed", why: surveyed.reason });
  if (surveyed.kind === "row") {
    received.push(surveyed.row);
  } else {
    total.value = surveyed.methods;
    leftOut.value = [...(library.peek()?.problems ?? []), ...surveyed.warnings];
  }
  refresh ??= setTimeout(() => {
    show();
    clearTimeout(silence);
    silence = setTimeout(() => recover("the worker fell silent"), SILENCE_MS);
  }, REFRESH_MS);
}

/** Callees come first, so the method to blame is the one whose row was due. */
function recover(message: string): void {
  if (total.peek() === null || crashes.includes(received.length)) {
    const why = `The analyser failed on these classes, which is a fault in Highwater (${message}).`;
    stop();
    return finish({ kind: "failed", why });
  }
  crashes = [...crashes, received.length];
  void resume();
}

function show(): void {
  clearTimeout(refresh);
  refresh = undefined;
  const found = new Set(outdated.peek().size > 0 ? received.map(({ name }) => name) : []);
  const old = [...outdated.peek()].filter(({ name }) => !found.has(name));
  batch(() => {
    outdated.value = new Set(old);
    rows.value = [...received, ...old];
  });
}

function finish(final: Progress): void {
  clearTimeout(silence);
  batch(() => {
    if (final.kind === "done" || final.kind === "failed") outdated.value = new Set();
    show();
    progress.value = final;
  });
}
