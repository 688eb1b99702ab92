import type { JSX } from "preact";
import { Prose } from "../formula/Formula";
import { open } from "../state/documents";
import { lesson as bookmark } from "../state/session";
import { Icon } from "../ui/Icon";
import { LESSONS } from "./course";
import { sessionAt, solved } from "./lesson";
import "./lessons.css";
import { type Place, missing, turnTo } from "./progress";

/** The open page of a lesson, above the program. */
export function LessonCard({ lesson, page, index }: Place): JSX.Element {
  const { task } = page;
  const last = index === lesson.pages.length - 1;
  const following = LESSONS[LESSONS.indexOf(lesson) + 1];
  const leave = (): void => void (bookmark.value = null);

  function next(): void {
    if (!last) turnTo(lesson, index + 1);
    else if (following) turnTo(following, 0);
    else leave();
  }

  return (
    <div class="caption lesson" role="group" aria-label="Lesson">
      <h2>
        {lesson.title}{" "}
        <small>
          {index + 1} of {lesson.pages.length}
        </small>
      </h2>
      <button class="icon" aria-label="Leave the lesson" title="Leave the lesson" onClick={leave}>
        <Icon name="close" />
      </button>
      <div aria-live="polite">
        <p>
          <Prose text={page.text} />
        </p>
        {task && (
          <div class="task" data-done={String(missing.value === null)}>
            <p>
              <strong>{missing.value === null ? "✓ Done." : "Your turn."}</strong>{" "}
              <Prose text={missing.value === null ? task.moral : task.text} />
            </p>
            {missing.value && (
              <p class="hint">
                <Prose text={missing.value} />
              </p>
            )}
          </div>
        )}
      </div>
      <div class="turn">
        <button
          class="outlined"
          aria-disabled={index === 0}
          onClick={() => turnTo(lesson, index - 1)}
        >
          Back
        </button>
        <button class={task && missing.value !== null ? "outlined" : "primary"} onClick={next}>
          {last ? (following ? "Next lesson" : "Finish") : "Next"}
        </button>
        {task && missing.value !== null && (
          <button class="quiet" onClick={() => open(solved(sessionAt(lesson, index), task))}>
            Show a solution
          </button>
        )}
      </div>
    </div>
  );
}
