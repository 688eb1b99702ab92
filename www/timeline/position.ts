/** Between a step's index in one trace and its position, which outlasts edits and releases. */

import { isCounted } from "../links/version1";
import type { Position, StepName } from "../state/session";
import type { Step } from "../wasm/highwater";
import { STAGES } from "./stages";

export function positionOf(steps: readonly Step[], index: number): Position | undefined {
  const step = steps[index];
  if (!step) return undefined;
  const name = { kind: step.kind, span: spanOf(step), repeat: 0 };
  const earlier = steps.slice(0, index).filter(({ stage }) => stage === step.stage);
  return {
    stage: step.stage,
    offset: earlier.filter(isCounted).length,
    name: { ...name, repeat: earlier.filter((other) => isAlike(other, name)).length },
  };
}

/** The step with the position's name, or else that at its offset, or else the nearest that exists. */
export function indexOf(steps: readonly Step[], { stage, offset, name }: Position): number {
  const inStage = (test: (step: Step) => boolean): number[] => {
    const found: number[] = [];
    steps.forEach((step, index) => step.stage === stage && test(step) && found.push(index));
    return found;
  };
  const named = name && inStage((step) => isAlike(step, name))[name.repeat];
  if (named !== undefined) return named;
  const counted = inStage(isCounted);
  return counted[offset] ?? counted.at(-1) ?? startOfNearest(steps, stage);
}

function startOfNearest(steps: readonly Step[], wanted: string): number {
  const rank = (stage: string): number => STAGES.findIndex(({ id }) => id === stage);
  const nearest = steps.find(({ stage }) => rank(stage) >= rank(wanted)) ?? steps.at(-1);
  return nearest ? steps.findIndex(({ stage }) => stage === nearest.stage) : 0;
}

function spanOf({ span }: Step): number[] {
  return span ? [span.start, span.end] : [];
}

function isAlike({ kind, span }: Step, name: StepName): boolean {
  return kind === name.kind && span?.start === name.span[0] && span?.end === name.span[1];
}
