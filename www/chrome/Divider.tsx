import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { load, store } from "../state/storage";

const [NARROWEST, USUAL, WIDEST] = [15, 30, 65];

const stored = load("split");
/** The program's share of the width, in percent. Null leaves it to the style sheet. */
export const split = signal(typeof stored === "number" ? within(stored) : null);

function within(percent: number): number {
  return Math.max(NARROWEST, Math.min(WIDEST, percent));
}

function setSplit(percent: number | null): void {
  split.value = percent === null ? null : within(percent);
  store("split", split.value);
}

/** The edge between the program and the pictures, which can be dragged. */
export function Divider(): JSX.Element {
  function drag(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    else if (event.currentTarget.hasPointerCapture(event.pointerId))
      setSplit((100 * event.clientX) / innerWidth);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const change = { ArrowLeft: -2, ArrowRight: 2 }[event.key];
    if (change === undefined) return;
    event.preventDefault();
    setSplit((split.value ?? USUAL) + change);
  }

  return (
    <div
      class="divider"
      role="separator"
      tabIndex={0}
      aria-label="Width of the program"
      aria-orientation="vertical"
      aria-valuemin={NARROWEST}
      aria-valuemax={WIDEST}
      aria-valuenow={Math.round(split.value ?? USUAL)}
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={drag}
      onPointerMove={drag}
      onDblClick={() => setSplit(null)}
      onKeyDown={onKeyDown}
    />
  );
}
