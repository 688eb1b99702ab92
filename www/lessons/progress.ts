/** Where the visitor is in the course, which tasks they have done, and with what answers. */

import { computed, effect, signal, untracked } from "@preact/signals";
import { loadAnalyser } from "../analyser/load";
import { pageId } from "../links/version1";
import { open } from "../state/documents";
import { allDrafts } from "../state/drafts";
import { whenTraced } from "../state/results";
import { type Session, choices, lesson as bookmark, opened } from "../state/session";
import { load, store } from "../state/storage";
import { toSession } from "../state/validate";
import { goTo, steps } from "../timeline/player";
import type { Judgement } from "../wasm/highwater";
import { LESSONS } from "./course";
import { type Lesson, type Page, questionFor, sessionAt, solved, stepFor } from "./lesson";

export interface Place {
  lesson: Lesson;
  page: Page;
  index: number;
}

export const place = computed((): Place | null => {
  const lesson = LESSONS.find(({ id }) => id === bookmark.value?.id);
  const wanted = bookmark.value && pageId(bookmark.value.id, bookmark.value.page);
  const index = lesson?.pages.findIndex(({ id }) => id === wanted) ?? -1;
  const page = lesson?.pages[index];
  return lesson && page ? { lesson, page, index } : null;
});

/** The latest verdict on the open task's answer. Null until there is one. */
export const judgement = signal<Judgement | null>(null);

const done = signal(storedTasks());

/** Each is `lesson:page`, where the first release stored the page's number. */
function storedTasks(): string[] {
  const stored = load("tasks");
  return (Array.isArray(stored) ? stored : []).map((key) => {
    const [, lesson = "", number] = /^(.*):(\d+)$/.exec(String(key)) ?? [];
    return number ? `${lesson}:${pageId(lesson, Number(number))}` : String(key);
  });
}

const keyOf = (lesson: Lesson, page: Page): string => `${lesson.id}:${page.id}`;

export function wasDone(lesson: Lesson, page: Page): boolean {
  return done.value.includes(keyOf(lesson, page));
}

export function tasksOf(lesson: Lesson): { done: number; all: number } {
  const pages = lesson.pages.filter(({ task }) => task);
  return { done: pages.filter((page) => wasDone(lesson, page)).length, all: pages.length };
}

/** Opens a page, with the visitor's answer if they have done its task. */
export function turnTo(lesson: Lesson, index: number): void {
  const page = lesson.pages[index];
  if (!page) return;
  const start = sessionAt(lesson, index);
  const { text, claim, stackSize, options } = answerTo(lesson, page) ?? start;
  show(page, { ...start, text, claim, stackSize, options });
}

export function startAgain({ lesson, page, index }: Place): void {
  show(page, sessionAt(lesson, index));
}

export function showSolution({ lesson, page, index }: Place): void {
  if (!page.task) return;
  const shown = { id: lesson.id, page: page.id, shown: true };
  open({ ...solved(sessionAt(lesson, index), page.task), lesson: shown });
}

function show(page: Page, session: Session): void {
  open(session);
  whenTraced(() => goTo(stepFor(page, session.text, steps.value)));
}

function answerTo(lesson: Lesson, page: Page): Session | undefined {
  if (!wasDone(lesson, page)) return undefined;
  // The first release kept no answers, but one that was typed is still among the drafts.
  const isOfPage = ({ lesson: at }: Session): boolean =>
    at?.id === lesson.id && pageId(at.id, at.page) === page.id && !at.shown;
  const drafts = (): Session[] => allDrafts().map(({ session }) => session);
  return toSession(load(`answer:${keyOf(lesson, page)}`)) ?? drafts().find(isOfPage);
}

function record({ lesson, page }: Place, answer: Session): void {
  const key = keyOf(lesson, page);
  store(`answer:${key}`, answer);
  // Another tab may have done other tasks.
  done.value = [...new Set([...storedTasks(), ...done.peek(), key])];
  store("tasks", done.peek());
}

/** The judge has a worker of its own, so that it and the analysis never cancel one another. */
let judge: ReturnType<typeof loadAnalyser> | null = null;

export function start(): void {
  const question = computed(() => {
    const here = place.value;
    if (!here?.page.task) return null;
    const start = sessionAt(here.lesson, here.index);
    return JSON.stringify(questionFor(here.page.task, start, choices.value));
  });
  let latest = 0;

  async function ask(here: Place | null, answer: Session): Promise<void> {
    const mine = ++latest;
    if (!here?.page.task) return;
    const asked = questionFor(here.page.task, sessionAt(here.lesson, here.index), answer);
    // The page's own analyser says so if the module cannot be loaded.
    const runner = await (judge ??= loadAnalyser()).catch(() => (judge = null));
    const outcome = mine === latest ? await runner?.run({ kind: "judge", ...asked }) : null;
    if (mine !== latest) return;
    const reply = outcome?.kind === "answer" ? outcome.answer : null;
    judgement.value = reply?.kind === "judge" ? reply.judgement : null;
    if (judgement.value?.kind === "done" && !answer.lesson?.shown) record(here, answer);
  }

  opened.subscribe(() => (judgement.value = null));
  effect(() => {
    void [question.value, opened.value];
    untracked(() => void ask(place.value, choices.value));
  });
}
