import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { step as shownStep } from "../../state/session";
import type { Step } from "../../wasm/highwater";

const PHASES: [name: string, kinds: string[]][] = [
  ["Shares", ["share", "enrich"]],
  ["Equation", ["equation", "disjoint"]],
  ["Solve", ["presburger", "candidate"]],
  ["Prove", ["obligation"]],
  ["Declare", ["declaration"]],
];

function isOf(kinds: string[], step?: Step): boolean {
  return step?.stage === "bound" && kinds.includes(step.kind);
}

/** Where in the derivation a step lies, and a way to each of the other parts. */
export function Phases({ steps, index }: { steps: Step[]; index: number }): JSX.Element | null {
  const firsts = useMemo(
    () => PHASES.map(([, kinds]) => steps.findIndex((step) => isOf(kinds, step))),
    [steps],
  );
  if (firsts.filter((first) => first >= 0).length < 2) return null;
  return (
    <ol class="phases" aria-label="Parts of the derivation">
      {PHASES.map(([name, kinds], phase) => {
        const first = firsts[phase] ?? -1;
        if (first < 0) return null;
        return (
          <li>
            <button
              aria-current={isOf(kinds, steps[index]) ? "step" : undefined}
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
