/** What the visitor has chosen. A link restores all of it; everything else is computed from it. */

import { batch, computed, signal } from "@preact/signals";
import { sourcesOf } from "../java/files";
import type { ReserveRequest, TextFile } from "../wasm/highwater";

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

/** A step of a trace. */
export interface Position {
  stage: string;
  /** Its count within the stage, of the kinds in `links/version1.ts` alone. Used if no step has the name. */
  offset: number;
  name?: StepName;
}

/** What a step is. This stays true of it when a later release gives its stage more steps. */
export interface StepName {
  kind: string;
  /** The start and end of the text that it is about, or nothing. */
  span: number[];
  /** How many earlier steps of the stage have the same kind and span. */
  repeat: number;
}

/** How the answers are looked at. The analyser knows none of this. */
export interface Framing {
  /** For a relation in Fixpoint, the numbers of the two variables on its axes. */
  axes: Record<string, number[]>;
  /** The parameter on Bound's axis; null leaves it to the analyser. */
  against: string | null;
  /** States shows each rule, before simplification. */
  showsRule: boolean;
  /** A graph is shown whole, however small that makes it. */
  fits: boolean;
  /** Where the view of a graph was dragged to, and from which node. */
  moved: { from: string; x: number; y: number } | null;
  /** The folds that are not as they begin. */
  toggled: string[];
}

export interface Session {
  text: string;
  /** Null picks the program's last method. */
  method: string | null;
  resource: string;
  options: Settings;
  /** The run's arguments, in decimal; null lets the analyser choose. */
  args: string[] | null;
  /** The run's stack size, in the VM's unit; null is unlimited. */
  stackSize: number | null;
  /** Show the papers' π₁, π₂ in place of parameter names. */
  piNames: boolean;
  position: Position;
  /** The gallery example that the text began as. */
  example: string | null;
  /**
   * The lesson that is open, and its page's id. The first release stored the page's number. With
   * `shown`, the answer began as the lesson's own solution, and so does not count.
   */
  lesson: { id: string; page: string | number; shown?: boolean } | null;
  /** A bound of the visitor's own, to be checked. */
  claim: string;
  /** The instructions' weights in the resource `cost`, as typed. */
  weights: string;
  /** The VM profile, as on the command line; empty is the papers'. */
  vm: string;
  /** The ranges and the stack size in the Reserve panel; null while that is closed. */
  reserve: ReserveRequest | null;
  /** The workbench's text; null while the playground is shown. */
  workbench: string | null;
  /** The Java files that a listing was compiled from. */
  sources: TextFile[];
  framing: Framing;
}

export const BLANK: Session = {
  text: "",
  method: null,
  resource: "stack",
  options: { delay: null, disjuncts: null, hull: true, widening: true, tailCalls: false },
  args: null,
  stackSize: null,
  piNames: false,
  position: { stage: "calls", offset: 0 },
  example: null,
  lesson: null,
  claim: "",
  weights: "",
  vm: "",
  reserve: null,
  workbench: null,
  sources: [],
  framing: { axes: {}, against: null, showsRule: false, fits: false, moved: null, toggled: [] },
};

export const text = signal(BLANK.text);
export const method = signal(BLANK.method);
export const resource = signal(BLANK.resource);
export const options = signal(BLANK.options);
export const args = signal(BLANK.args);
export const stackSize = signal(BLANK.stackSize);
export const piNames = signal(BLANK.piNames);
export const position = signal(BLANK.position);
export const example = signal(BLANK.example);
export const lesson = signal(BLANK.lesson);
export const claim = signal(BLANK.claim);
export const weights = signal(BLANK.weights);
export const vm = signal(BLANK.vm);
export const reserve = signal(BLANK.reserve);
export const workbench = signal(BLANK.workbench);
export const sources = signal(BLANK.sources);
export const framing = signal(BLANK.framing);

/** Source whose listing has gone from the editor is kept for Undo, but neither shown nor shared. */
export const shownSources = computed(() => sourcesOf(text.value, sources.value));

export const isSheet = computed(() => workbench.value !== null);
/** What the editor holds: the workbench's sheet, or else the program. */
export const source = computed(() => workbench.value ?? text.value);

/** Index into the trace's steps. Setting it moves `position`, and a new trace sets it from there. */
export const step = signal(0);

/** Counts the sessions restored, which tells another document from an edit of this one. */
export const opened = signal(0);

/** The session apart from its step and framing, so that those recompute nothing else. */
export const choices = computed<Session>(() => ({
  text: text.value,
  method: method.value,
  resource: resource.value,
  options: options.value,
  args: args.value,
  stackSize: stackSize.value,
  piNames: piNames.value,
  position: BLANK.position,
  example: example.value,
  lesson: lesson.value,
  claim: claim.value,
  weights: weights.value,
  vm: vm.value,
  reserve: reserve.value,
  workbench: workbench.value,
  sources: shownSources.value,
  framing: BLANK.framing,
}));

export const session = computed<Session>(() => ({
  ...choices.value,
  position: position.value,
  framing: framing.value,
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
    position.value = saved.position;
    example.value = saved.example;
    lesson.value = saved.lesson;
    claim.value = saved.claim;
    weights.value = saved.weights;
    vm.value = saved.vm;
    reserve.value = saved.reserve;
    workbench.value = saved.workbench;
    sources.value = saved.sources;
    framing.value = saved.framing;
    opened.value = opened.peek() + 1;
  });
}

export function reframe(changed: Partial<Framing>): void {
  framing.value = { ...framing.peek(), ...changed };
}

/** Another method has other parameters, so the run's arguments start afresh. */
export function chooseMethod(name: string): void {
  batch(() => {
    method.value = name;
    args.value = null;
  });
}
