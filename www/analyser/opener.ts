/** The worker that opens files and puts listings together, so that no analysis holds that up. */

import { confirm, notice } from "../state/notices";
import { sheet } from "../state/view";
import { loadAnalyser } from "./load";
import type { Answer, Bundle, Question } from "./worker";

let opener: ReturnType<typeof loadAnalyser> | null = null;
let bundles = 0;
/** A new question would cancel the one before it, and a file would be lost. */
let queue: Promise<unknown> = Promise.resolve();

export function newBundle(files: Omit<Bundle, "id">): Bundle {
  return { ...files, id: ++bundles };
}

/** Null if it failed, which the reader has then been told. */
export function ask(question: Question, subject: string): Promise<Answer | null> {
  const answer = queue.then(() => askNow(question, subject));
  queue = answer;
  return answer;
}

async function askNow(question: Question, subject: string): Promise<Answer | null> {
  const slow = setTimeout(() => confirm(`Opening ${subject}…`), 400);
  try {
    const outcome = await (await (opener ??= loadAnalyser())).run(question);
    if (outcome.kind === "crashed")
      refuse(`${subject} was not opened, which is a fault in Highwater (${outcome.message}).`);
    return outcome.kind === "answer" ? outcome.answer : null;
  } catch (error) {
    opener = null;
    refuse(`The analyser could not be loaded (${String(error)}).`);
    return null;
  } finally {
    clearTimeout(slow);
  }
}

export function refuse(text: string): void {
  sheet.value = null;
  notice.value = { text };
}
