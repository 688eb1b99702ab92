/** What the visitor has chosen. A link restores all of it; everything else is computed from it. */

import { batch, computed, signal } from "@preact/signals";

export interface Settings {
  /** Iterates computed before widening starts; null leaves it to the analyser. */
  delay: number | null;
  /** Most disjuncts kept by the hull; null leaves it to the analyser. */
  disjuncts: number | null;
  hull: boolean;
  widening: boolean;
  /** Treat every call in tail position as `invokeTail`. */
  tailCalls: boolean;
}

export interface Session {
  text: string;
  /** Null picks the program's last method. */
  method: string | null;
  resource: string;
  options: Settings;
  /** The run's arguments, in decimal; null lets the analyser choose. */
  args: string[] | null;
  /** The run's stack size in words; null is unlimited. */
  stackSize: number | null;
  /** Show the papers' π₁, π₂ in place of parameter names. */
  piNames: boolean;
  /** Index into the trace's steps. */
  step: number;
  /** A bound of the visitor's own, to be checked. */
  claim: string;
  /** The workbench's text; null while the playground is shown. */
  workbench: string | null;
}

export const BLANK: Session = {
  text: "",
  method: null,
  resource: "stack",
  options: { delay: null, disjuncts: null, hull: true, widening: true, tailCalls: false },
  args: null,
  stackSize: null,
  piNames: false,
  step: 0,
  claim: "",
  workbench: null,
};

export const text = signal(BLANK.text);
export const method = signal(BLANK.method);
export const resource = signal(BLANK.resource);
export const options = signal(BLANK.options);
export const args = signal(BLANK.args);
export const stackSize = signal(BLANK.stackSize);
export const piNames = signal(BLANK.piNames);
export const step = signal(BLANK.step);
export const claim = signal(BLANK.claim);
export const workbench = signal(BLANK.workbench);

export const session = computed<Session>(() => ({
  text: text.value,
  method: method.value,
  resource: resource.value,
  options: options.value,
  args: args.value,
  stackSize: stackSize.value,
  piNames: piNames.value,
  step: step.value,
  claim: claim.value,
  workbench: workbench.value,
}));

export function restore(saved: Session): void {
  batch(() => {
    text.value = saved.text;
    method.value = saved.method;
    resource.value = saved.resource;
    options.value = saved.options;
    args.value = saved.args;
    stackSize.value = saved.stackSize;
    piNames.value = saved.piNames;
    step.value = saved.step;
    claim.value = saved.claim;
    workbench.value = saved.workbench;
  });
}
