/** Moving through the trace. */

import { batch, computed, effect, signal } from "@preact/signals";
import { isCurrent, traced } from "../state/results";
import { type Position, opened, position, step } from "../state/session";
import { indexOf, positionOf } from "./position";
import { sectionAt, sectionsOf } from "./stages";

export const SPEEDS = [0.5, 1, 2, 4, 16];

/** How long a step stays at normal speed: longer where there is more to read. */
const DWELL_MS: Record<string, number> = { frames: 1100, states: 1500, run: 300 };
const LONG_DWELL_MS = 2600;
const MOTION_MS = 320;

export const playing = signal(false);
export const speed = signal(1);

export const steps = computed(() => traced.value?.trace.steps ?? []);
export const sections = computed(() => sectionsOf(steps.value));
/** The step shown. It is always one of this trace, which `step` may for a moment not be. */
export const index = computed(() => indexOf(steps.value, position.value));
export const section = computed(() => sectionAt(sections.value, index.value));
export const current = computed(() => steps.value[index.value]);
/** The step shown, by its name in this text, which an edit may have changed since the last move. */
export const namedPosition = computed(
  (): Position =>
    (isCurrent(traced.value) && positionOf(steps.value, index.value)) || position.value,
);

/** Moves by hand, which pauses. */
export function goTo(target: number): void {
  batch(() => {
    playing.value = false;
    moveTo(target);
  });
}

export function goToStage(id: string, offset = 0): void {
  const first = sections.value.find((section) => section.id === id)?.first;
  goTo(first === undefined ? indexOf(steps.value, { stage: id, offset }) : first + offset);
}

export function togglePlay(): void {
  if (!playing.value && index.value >= steps.value.length - 1) moveTo(0);
  playing.value = !playing.value;
}

function moveTo(target: number): void {
  const inside = Math.max(0, Math.min(steps.peek().length - 1, target));
  position.value = positionOf(steps.peek(), inside) ?? position.peek();
}

export function start(): void {
  // The pictures read and set the plain index.
  index.subscribe((value) => (step.value = value));
  step.subscribe((value) => value !== index.peek() && goTo(value));
  opened.subscribe(() => (playing.value = false));

  const dwell = computed(() => (DWELL_MS[section.value?.id ?? ""] ?? LONG_DWELL_MS) / speed.value);
  effect(() => {
    const motion = playing.value ? Math.min(MOTION_MS, 0.8 * dwell.value) : MOTION_MS;
    document.documentElement.style.setProperty("--motion", `${Math.round(motion)}ms`);
  });
  effect(() => {
    if (!playing.value) return;
    const next = index.value + 1;
    if (next >= steps.value.length) return void (playing.value = false);
    const timer = setTimeout(() => moveTo(next), dwell.value);
    return () => clearTimeout(timer);
  });
}
