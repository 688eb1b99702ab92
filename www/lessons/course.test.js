import { describe, expect, test } from "vitest";
import { check, trace } from "../analyser/in-node";
import { LESSONS } from "./course";
import { judge, sessionAt, solved, stepFor } from "./lesson";

describe.each(LESSONS)("the lesson $id", (lesson) => {
  const pages = lesson.pages.map((page, index) => ({
    page,
    index,
    start: sessionAt(lesson, index),
  }));

  test.each(pages)("has a step to show on page $index", ({ page, start }) => {
    expect(check(start)).toMatchObject({ diagnostics: [], method: start.method });
    expect(stepFor(page, trace(start).steps)).not.toBe(-1);
  });

  test.each(pages.filter(({ page }) => page.task))(
    "sets a task on page $index that its solution does",
    ({ page, start }) => {
      const verdict = (session) => judge(page.task, start, session, check(session));
      expect(verdict(start)).toMatch(/./);
      expect(verdict(solved(start, page.task))).toBeNull();
    },
  );

  test.each(pages.filter(({ page }) => page.task?.solution.edits))(
    "is not fooled on page $index by a method that does nothing",
    ({ page, start }) => {
      const session = { ...start, text: `void ${start.method}() 0 {}` };
      expect(judge(page.task, start, session, check(session))).toMatch(/./);
    },
  );
});
