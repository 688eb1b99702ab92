import type { JSX } from "preact";
import { Dialog, closeSheet } from "../ui/Dialog";
import { LESSONS } from "./course";
import type { Lesson } from "./lesson";
import { place, tasksOf, turnTo } from "./progress";

export function Lessons(): JSX.Element {
  function choose(lesson: Lesson): void {
    turnTo(lesson, 0);
    closeSheet();
  }

  return (
    <Dialog title="Lessons">
      <p class="hint">A few minutes each, on the real analyser. It checks your answers too.</p>
      <ol class="cards column course">
        {LESSONS.map((lesson) => {
          const { done, all } = tasksOf(lesson);
          return (
            <li>
              <button
                class="card"
                aria-current={lesson === place.value?.lesson}
                onClick={() => choose(lesson)}
              >
                <strong>{lesson.title}</strong>
                <span>{lesson.summary}</span>
                {done > 0 && (
                  <small class={done === all ? "complete" : ""}>
                    {done === all ? "✓ Done" : `${done} of ${all} tasks`}
                  </small>
                )}
              </button>
            </li>
          );
        })}
      </ol>
    </Dialog>
  );
}
