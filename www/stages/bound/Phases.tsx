import type { JSX } from "preact";
import { step as shownStep } from "../../state/session";
import type { Step } from "../../wasm/highwater";

const PHASES: [name: string, kinds: string[]][] = [
  ["Shares", ["share", "enrich"]],
  ["Equation", ["equation", "disjoint"]],
  ["Solve", ["presburger", "candidate"]],
  ["Prove", ["obligation"]],
  ["Declare", ["declaration"]],
];

/** Where in the derivation a step lies, and a way to each of the other parts. */
export function Phases({ steps, index }: { steps: Step[]; index: number }): JSX.Element {
  return (
    <ol class="phases" aria-label="Parts of the derivation">
      {PHASES.map(([name, kinds]) => {
        const isOwn = (step?: Step): boolean =>
          step?.stage === "bound" && kinds.includes(step.kind);
        const first = steps.findIndex(isOwn);
        if (first < 0) return null;
        return (
          <li>
            <button
              aria-current={isOwn(steps[index]) ? "step" : undefined}
              onClick={() => (shownStep.value = first)}
            >
              {name}
            </button>
          </li>
        );
      })}
    </ol>
  );
}
