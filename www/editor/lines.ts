/** From a line of the program to its step. */

import { chooseMethod, position, source } from "../state/session";
import { reported, traced, whenTraced } from "../state/results";
import { goTo, index, section, steps } from "../timeline/player";
import type { Span } from "../wasm/highwater";

interface Line {
  from: number;
  to: number;
}

/** Goes to the line's step, in this stage if it has one there, and in its method. */
export function goToLine(line: Line): void {
  if (traced.value?.request.text !== source.value) return;
  const owner = reported.value?.report.methods.findLast(({ span }) => span.start <= line.to);
  if (goWithinTrace(line, [section.value?.id])) return;
  if (!owner || owner.name === traced.value.method) {
    goWithinTrace(line, ["states", "frames"]);
    return;
  }
  const { stage } = position.value;
  chooseMethod(owner.name);
  whenTraced(() => goWithinTrace(line, [stage, "states", "frames"]));
}

export function goToSpan({ start, end }: Span): void {
  goToLine({ from: start, to: end });
}

/** Where a stage passes the line several times, takes the next pass. */
function goWithinTrace({ from, to }: Line, stages: (string | undefined)[]): boolean {
  for (const wanted of stages) {
    const passes = steps.value.flatMap(({ stage, span }, at) =>
      stage === wanted && span && from <= span.start && span.start <= to ? [at] : [],
    );
    const target = passes.find((at) => at >= index.value) ?? passes[0];
    if (target === undefined) continue;
    goTo(target);
    return true;
  }
  return false;
}
