/** The loops and recursions of every method. They are asked for last, and a few at a time. */

import { computed, signal } from "@preact/signals";
import type { Outcome } from "../analyser/runner";
import type { Answer, Question } from "../analyser/worker";
import type { Marked, Request } from "../wasm/highwater";
import { source } from "./session";

export const repeated = signal<{ request: Request; methods: Marked[] } | null>(null);
/** Whether more are on their way. They move the lines below them when they come. */
export const awaitsRepeats = signal(false);
/** Whether those on show are from before an edit. They may be so when the result is not. */
export const hasOldRepeats = computed(() => repeated.value?.request.text !== source.value);

const PAUSE_MS = 120;

/** What the last complete answer depended on. */
let answered = "";

/** They outlast an edit, so that nothing jumps, but say nothing of another document. */
export function dropRepeatsUnlessOf(text: string): void {
  if (repeated.peek()?.request.text === text) return;
  repeated.value = null;
  answered = "";
}

/** Goes on until all are here, or `ask` gives no answer as a newer question has overtaken it. */
export async function findRepeats(
  request: Request,
  ask: (question: Question) => Promise<Outcome<Answer> | null>,
): Promise<void> {
  const { text, delay, disjuncts, hull, widening, tailCalls, piNames } = request;
  const key = JSON.stringify([text, delay, disjuncts, hull, widening, tailCalls, piNames]);
  if (key === answered) return;
  answered = "";
  // While the reader types, the worker stays free for the next bound.
  if (repeated.peek()) await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  let methods: Marked[] = [];
  for (let from: number | undefined = 0; from !== undefined;) {
    const outcome = await ask({ kind: "repeats", request, from });
    if (outcome?.kind !== "answer" || outcome.answer.kind !== "repeats") return;
    methods = [...methods, ...outcome.answer.repeated.methods];
    repeated.value = { request, methods };
    from = outcome.answer.repeated.next;
  }
  answered = key;
}
