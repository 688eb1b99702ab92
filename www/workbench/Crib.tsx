import type { JSX } from "preact";
import { answered } from "../state/results";

const FORMS = [
  ["exists k. n = 2k", "Decide, simplify"],
  ["hull A or B", "Convex hull"],
  ["widen A by B", "Drop what moved"],
  ["f(n) = … f(n - 1)", "Find a fixpoint"],
  ["eq(f(N), 1, [], []).", "Solve costs"],
];

const COST_FORMS = [
  ["eq(f(N), 1, [f(N - 1)], [N > 0]).", "Head, cost, calls, conditions"],
  ["entry(f(N) : [N >= 0]).", "What to bound"],
];

/** What can be typed. It stands under the editor while there are no errors. */
export function Crib(): JSX.Element {
  const isCosts = (answered.value?.bounds.length ?? 0) > 0;
  return (
    <div
      class={`under-editor line-state crib ${isCosts ? "stacked" : ""}`}
      role="group"
      aria-label="What to type"
      tabIndex={0}
    >
      <dl>
        {(isCosts ? COST_FORMS : FORMS).map(([form, meaning]) => (
          <>
            <dt>
              <code>{form}</code>
            </dt>
            <dd>{meaning}</dd>
          </>
        ))}
      </dl>
      <p class="hint">
        {isCosts
          ? "Variables start with a capital, and a full stop ends each equation."
          : "A blank line or a semicolon ends a statement."}
      </p>
    </div>
  );
}
