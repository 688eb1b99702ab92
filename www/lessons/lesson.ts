/** What a lesson is made of, and how its tasks are judged. */

import { BLANK, type Session } from "../state/session";
import type { BoundReport, Checked, Step } from "../wasm/highwater";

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
  /** Null when the task is done, and otherwise what is still missing. */
  check: (attempt: Attempt) => string | null;
  /** One way to do it: replacements in the program, and changes to the settings. */
  solution: { edits?: [from: string, to: string][]; settings?: Partial<Session> };
  /** What there is to see once it is done. */
  moral: string;
}

export interface Attempt {
  session: Session;
  /** The analyser's answers on the page's method. */
  frame: number;
  bound: BoundReport;
  claim: Checked["claim"];
  /** The instructions that were added to the page's program, and those taken out, without spaces. */
  added: string[];
  removed: string[];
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

/** The index of the step that a page speaks of, or −1. */
export function stepFor({ session, show }: Page, steps: readonly Step[]): number {
  const onLine = (offset: number): boolean => {
    const start = session.text.lastIndexOf("\n", offset) + 1;
    return session.text.slice(start, session.text.indexOf("\n", offset)).includes(show.at ?? "");
  };
  return steps.findIndex(
    ({ stage, kind, span }) =>
      stage === show.stage &&
      (show.kind === undefined || kind === show.kind) &&
      (show.at === undefined || (span && onLine(span.start))),
  );
}

/** Null when `session`, on which the analyser said `checked`, does the task set in `start`. */
export function judge(
  task: Task,
  start: Session,
  session: Session,
  checked: Omit<Checked, "diagnostics">,
): string | null {
  const method = checked.report?.methods.find(({ name }) => name === checked.method);
  const bound = method?.bounds.find(({ resource }) => resource === start.resource);
  if (!method || method.name !== start.method)
    return `The task is about the method \`${start.method}\`.`;
  if (!bound || session.resource !== start.resource)
    return `The task is about the resource \`${start.resource}\`.`;
  const [before, after] = [instructions(start.text), instructions(session.text)];
  return task.check({
    session,
    frame: method.frame,
    bound,
    claim: checked.claim,
    added: without(after, before),
    removed: without(before, after),
  });
}

function instructions(text: string): string[] {
  return text
    .replace(/\/\/.*|\/\*[^]*?\*\/|\belse\b|\s/g, "")
    .split(/[;{}]/)
    .filter((one) => one !== "");
}

/** The difference of two bags. */
function without(all: string[], some: string[]): string[] {
  const rest = [...all];
  for (const one of some) {
    const at = rest.indexOf(one);
    if (at >= 0) rest.splice(at, 1);
  }
  return rest;
}
