import type { JSX } from "preact";
import type { Trace } from "../wasm/highwater";

/** The picture of one step of a trace, and what stands beside it. */
export function StageView({ trace, index }: { trace: Trace; index: number }): JSX.Element | null {
  const step = trace.steps[index];
  return step ? <div class="scene" data-stage={step.stage} /> : null;
}
