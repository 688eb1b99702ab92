import { describe, expect, test } from "vitest";
import { check, judge, trace } from "../analyser/in-node";
import { LESSONS } from "./course";
import { questionFor, sessionAt, solved, stepFor } from "./lesson";

describe.each(LESSONS)("the lesson $id", (lesson) => {
  const pages = lesson.pages.map((page, index) => ({
    page,
    index,
    start: sessionAt(lesson, index),
  }));

  test.each(pages)("has a step to show on page $index", ({ page, start }) => {
    expect(check(start)).toMatchObject({ diagnostics: [], method: start.method });
    const { steps } = trace(start);
    const { stage, kind, span } = steps[stepFor(page, start.text, steps)];
    expect({ stage, kind }).toEqual({ stage: page.show.stage, kind: page.show.kind ?? kind });
    if (page.show.at) {
      const line = start.text.slice(0, span.start).split("\n").length - 1;
      expect(start.text.split("\n")[line]).toContain(page.show.at);
    }
  });

  test.each(pages.filter(({ page }) => page.task))(
    "sets a task on page $index that its solution does, and its start does not",
    ({ page, start }) => {
      const verdict = (answer) => judge(questionFor(page.task, start, answer)).kind;
      const solution = solved(start, page.task);
      expect(["done", "badTask"]).not.toContain(verdict(start));
      expect(verdict(solution)).toBe("done");
      // A click on a line of another method chooses that method.
      expect(verdict({ ...solution, method: "odd", resource: "depth" })).toBe("done");
      expect(verdict({ ...solution, text: `// Mine\n${solution.text}\n` })).toBe("done");
      expect(verdict({ ...solution, text: `${solution.text} }` })).toBe("errors");
      expect(verdict({ ...solution, text: `void ${start.method}() 0 {}` })).toBe("signature");
    },
  );
});
