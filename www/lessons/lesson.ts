/** What a lesson is made of. Its tasks are judged in Rust, by `core/analysis/src/judge`. */

import { requestFor } from "../analyser/request";
import { BLANK, type Session } from "../state/session";
import type { Judgement, Request, Step, Task as Rules } from "../wasm/highwater";

/** A guided tour on the real analyser. */
export interface Lesson {
  id: string;
  title: string;
  summary: string;
  pages: Page[];
}

export interface Page {
  /** Its name in links and in stored progress, so it never changes. */
  id: string;
  text: string;
  /** The program, with any settings that the page needs. */
  session: Partial<Session> & { text: string; method: string };
  show: Goal;
  task?: Task;
}

/** The first step of a stage, or its first of some kind, or its first on the line that holds `at`. */
export interface Goal {
  stage: string;
  kind?: string;
  at?: string;
}

export interface Task {
  text: string;
  /** What the judge asks of an answer. Runs are held against the start's, unless this says otherwise. */
  rules: Omit<Rules, "start" | "computes"> & { computes?: "asSolution" | "anything" };
  /** What to add to the judge's finding. Each must be true of every answer with that verdict. */
  nudges?: Partial<Record<Judgement["kind"], string>>;
  /** One way to do it: replacements in the program, and changes to the settings. */
  solution: { edits?: [from: string, to: string][]; settings?: Partial<Session> };
  /** What there is to see once it is done. */
  moral: string;
}

export function sessionAt(lesson: Lesson, index: number): Session {
  const { id = "", session, show } = lesson.pages[index] ?? {};
  return {
    ...BLANK,
    ...session,
    position: { stage: show?.stage ?? BLANK.position.stage, offset: 0 },
    lesson: { id: lesson.id, page: id },
  };
}

export function solved(start: Session, { solution }: Task): Session {
  const text = (solution.edits ?? []).reduce(
    (text, [from, to]) => text.replace(from, to),
    start.text,
  );
  return { ...start, ...solution.settings, text };
}

/** The index of the step that a page speaks of, or else of its stage's first. */
export function stepFor({ show }: Page, text: string, steps: readonly Step[]): number {
  const onLine = (offset: number): boolean => {
    const start = text.lastIndexOf("\n", offset) + 1;
    return text.slice(start, text.indexOf("\n", offset)).includes(show.at ?? "");
  };
  const exact = steps.findIndex(
    ({ stage, kind, span }) =>
      stage === show.stage &&
      (show.kind === undefined || kind === show.kind) &&
      (show.at === undefined || (span && onLine(span.start))),
  );
  // An answer may have changed the program so that the step is gone.
  return exact >= 0 ? exact : steps.findIndex(({ stage }) => stage === show.stage);
}

/** What to ask the judge about an answer to the task that is set in `start`. */
export function questionFor(
  task: Task,
  start: Session,
  answer: Session,
): { task: Rules; answer: Request } {
  const kind = task.rules.computes ?? "asBefore";
  const computes: Rules["computes"] =
    kind === "asSolution" ? { kind, text: solved(start, task).text } : { kind };
  return {
    task: { ...task.rules, computes, start: requestFor(start) },
    answer: requestFor(answer),
  };
}
