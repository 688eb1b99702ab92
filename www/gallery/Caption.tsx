import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { isSameProgram } from "../editor/outline";
import { Prose } from "../formula/Formula";
import { reported } from "../state/results";
import { example, text } from "../state/session";
import { exampleCalled } from "./examples";

/** The example that the text began as, until another program takes its place. */
export const shownExample = computed(() => {
  const [began, answer] = [exampleCalled(example.value), reported.value];
  if (!began || text.value === began.text) return began;
  if (!answer) return isSameProgram(began.text, text.value) ? began : undefined;
  return answer.report.methods.some(({ name }) => name === began.method) ? began : undefined;
});

export function Caption(): JSX.Element | null {
  const shown = shownExample.value;
  if (!shown) return null;
  return (
    <div class="caption">
      <h2>
        {shown.title} {text.value !== shown.text && <small>edited</small>}
      </h2>
      <p>
        <Prose text={shown.notice} />
      </p>
    </div>
  );
}
