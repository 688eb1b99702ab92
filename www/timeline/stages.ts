/** The steps of a trace, seen as runs of one stage each. */

export const STAGES = [
  { id: "calls", name: "Calls" },
  { id: "flow", name: "Flow" },
  { id: "frames", name: "Frames" },
  { id: "states", name: "States" },
  { id: "fixpoint", name: "Fixpoint" },
  { id: "cost", name: "Cost" },
  { id: "guess", name: "Guess" },
  { id: "bound", name: "Bound" },
  { id: "run", name: "Run" },
];

export interface Section {
  id: string;
  name: string;
  /** The index of its first step. */
  first: number;
  count: number;
}

/** The stages that have steps, in order. */
export function sectionsOf(steps: readonly { stage: string }[]): Section[] {
  return STAGES.map(({ id, name }) => ({
    id,
    name,
    first: steps.findIndex((step) => step.stage === id),
    count: steps.filter((step) => step.stage === id).length,
  })).filter((section) => section.count > 0);
}

export function sectionAt(sections: Section[], index: number): Section | undefined {
  return sections.findLast(({ first }) => first <= index);
}
