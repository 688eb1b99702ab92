import type { JSX } from "preact";
import { Prose } from "../formula/Formula";
import { lesson as bookmark } from "../state/session";
import { Icon } from "../ui/Icon";
import { LESSONS } from "./course";
import { hintFor } from "./hints";
import "./lessons.css";
import { type Place, judgement, showSolution, startAgain, turnTo, wasDone } from "./progress";

/** The open page of a lesson, above the program. */
export function LessonCard(here: Place): JSX.Element {
  const { lesson, page, index } = here;
  const { task } = page;
  const last = index === lesson.pages.length - 1;
  const following = LESSONS[LESSONS.indexOf(lesson) + 1];
  const leave = (): void => void (bookmark.value = null);

  const verdict = judgement.value;
  const [isRight, isShown] = [verdict?.kind === "done", bookmark.value?.shown === true];
  const isDone = isRight && !isShown;

  function heading(): string {
    if (isShown) return isRight ? "One solution." : "You have changed the solution.";
    if (isRight) return "✓ Done.";
    return wasDone(lesson, page) ? "Done before." : "Your turn.";
  }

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
      <div class="reading" aria-live="polite">
        <p>
          <Prose text={page.text} />
        </p>
        {task && (
          <div class="task" data-done={String(isDone)} aria-busy={!verdict}>
            <p>
              <strong>{verdict && heading()}</strong>{" "}
              <Prose text={isRight ? task.moral : task.text} />
            </p>
            {verdict && !isRight && (
              <p class="hint">
                <Prose text={hintFor(page, task, verdict)} />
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
        <button class={task && !isDone ? "outlined" : "primary"} onClick={next}>
          {last ? (following ? "Next lesson" : "Finish") : "Next"}
        </button>
        {task &&
          (isRight || isShown ? (
            <button class="quiet" onClick={() => startAgain(here)}>
              {isShown ? "Try it yourself" : "Start again"}
            </button>
          ) : (
            <button class="quiet" onClick={() => showSolution(here)}>
              Show a solution
            </button>
          ))}
      </div>
    </div>
  );
}
