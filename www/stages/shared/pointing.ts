/** Pointing at a slot, a constraint or a call marks its counterparts, here and in the editor. */

import { batch, signal } from "@preact/signals";
import { pointedOffset, pointedSpan } from "../../state/pointing";
import type { Span } from "../../wasm/highwater";

/** What is pointed at apart from text: symbols of a rule, or slots as `slot 3`. */
const pointedNames = signal<readonly string[]>([]);

interface Handlers {
  onPointerEnter: () => void;
  onPointerLeave: () => void;
}

/** The props of an element that stands for some text, or for some names, or both. */
export function point(span: Span | undefined, ...names: string[]): Handlers {
  return {
    onPointerEnter: () =>
      batch(() => {
        pointedSpan.value = span ?? null;
        pointedNames.value = names;
      }),
    onPointerLeave: stopPointing,
  };
}

export function stopPointing(): void {
  batch(() => {
    pointedSpan.value = null;
    if (pointedNames.peek().length > 0) pointedNames.value = [];
  });
}

export function isPointed(span: Span | undefined, ...names: string[]): boolean {
  if (names.some((name) => pointedNames.value.includes(name))) return true;
  if (!span || (names.length > 0 && pointedNames.value.length > 0)) return false;
  const [other, offset] = [pointedSpan.value, pointedOffset.value];
  if (other) return other.start === span.start && other.end === span.end;
  return offset !== null && span.start <= offset && offset <= span.end;
}

export function slotName(slot: number): string {
  return `slot ${slot}`;
}
