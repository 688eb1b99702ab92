import type { JSX } from "preact";
import { Prose } from "../formula/Formula";
import { reported } from "../state/results";
import { weights } from "../state/session";

const HELP = "`invoke` covers every call, and `*` stands for any ending. Unlisted ones weigh 1.";

/** What each instruction counts for, in the resource `cost`. */
export function Weights(): JSX.Element {
  const problem = reported.value?.weights;
  return (
    <div class="claim weights">
      <label>
        Weights
        <input
          type="text"
          placeholder="invoke 10, other 1"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          aria-invalid={problem !== undefined}
          value={weights.value}
          onInput={(event) => (weights.value = event.currentTarget.value)}
        />
      </label>
      <p role="status">
        <Prose text={problem === undefined ? HELP : `${problem} For now, each weighs 1.`} />
      </p>
    </div>
  );
}
