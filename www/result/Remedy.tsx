import type { JSX } from "preact";
import { reveal, view } from "../editor/view";
import { isCurrent, problems } from "../state/results";
import type { Span } from "../wasm/highwater";

/** Writes the contracts that the analyser found to give a bound, where it blames this place. */
export function Remedy({ place }: { place: Span }): JSX.Element | null {
  const fixes = (problems.value?.diagnostics ?? []).flatMap(({ severity, span, fix }) =>
    fix && severity === "note" && span.start === place.start ? [fix] : [],
  );
  if (fixes.length === 0) return null;

  function apply(): void {
    if (!isCurrent(problems.value)) return;
    const changes = view.state.changes(
      fixes.map(({ span, replacement }) => ({ from: span.start, insert: replacement })),
    );
    view.dispatch({ changes });
    // The reader is to check what was promised.
    changes.iterChanges((_from, _to, _start, end) => reveal({ start: end, end }));
  }

  return (
    <button class="outlined play-input" onClick={apply}>
      Add {fixes.length === 1 ? "this contract" : "these contracts"}
    </button>
  );
}
