/** Where the visitor is in the course, and which tasks they have done. */

import { computed, effect, signal } from "@preact/signals";
import { pageId } from "../links/version1";
import { open } from "../state/documents";
import { isCurrent, reported, status, whenTraced } from "../state/results";
import { lesson as bookmark, session } from "../state/session";
import { load, store } from "../state/storage";
import { goTo, steps } from "../timeline/player";
import { LESSONS } from "./course";
import { type Lesson, type Page, judge, sessionAt, stepFor } from "./lesson";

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

/** What the open task still lacks: null if it is done, and "" if that is not known. */
export const missing = signal<string | null>("");

const stored = load("tasks");
const done = signal(Array.isArray(stored) ? stored.map(taskKey) : []);

/** `lesson:page`, where the first release stored the page's number. */
function taskKey(stored: unknown): string {
  const [, lesson = "", number] = /^(.*):(\d+)$/.exec(String(stored)) ?? [];
  return number ? `${lesson}:${pageId(lesson, Number(number))}` : String(stored);
}

export function tasksOf(lesson: Lesson): { done: number; all: number } {
  const keys = lesson.pages.flatMap(({ id, task }) => (task ? [`${lesson.id}:${id}`] : []));
  return { done: keys.filter((key) => done.value.includes(key)).length, all: keys.length };
}

export function turnTo(lesson: Lesson, index: number): void {
  const page = lesson.pages[index];
  if (!page) return;
  missing.value = "";
  open(sessionAt(lesson, index));
  whenTraced(() => goTo(stepFor(page, steps.value)));
}

export function start(): void {
  effect(() => {
    const [here, answer] = [place.value, reported.value];
    if (!here?.page.task) return;
    if (status.value.kind === "broken") missing.value = "Mend the errors first.";
    if (!answer || !isCurrent(answer)) return;
    const lack = judge(here.page.task, sessionAt(here.lesson, here.index), session.peek(), answer);
    missing.value = lack;
    const key = `${here.lesson.id}:${here.page.id}`;
    if (lack !== null || done.peek().includes(key)) return;
    done.value = [...done.peek(), key];
    store("tasks", done.peek());
  });
}
