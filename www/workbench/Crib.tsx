import type { JSX } from "preact";

const FORMS = [
  ["exists k. n = 2k", "Decide, simplify"],
  ["hull A or B", "Convex hull"],
  ["widen A by B", "Drop what moved"],
  ["f(n) = … f(n - 1)", "Find a fixpoint"],
];

/** What can be typed. It stands under the editor while there are no errors. */
export function Crib(): JSX.Element {
  return (
    <div class="under-editor line-state crib" role="group" aria-label="What to type" tabIndex={0}>
      <dl>
        {FORMS.map(([form, meaning]) => (
          <>
            <dt>
              <code>{form}</code>
            </dt>
            <dd>{meaning}</dd>
          </>
        ))}
      </dl>
      <p class="hint">A blank line or a semicolon ends a statement.</p>
    </div>
  );
}
