/** Where the words of a frame are drawn: a row each, from the links up, with gaps in a tall frame. */

import { clamp } from "./drawing";

export interface Rows {
  /** The height of one. */
  height: number;
  /** The upper edge of a slot's row. */
  top: (slot: number) => number;
  middle: (slot: number) => number;
  /** The slots that have a row. */
  slots: number[];
  /** The middle of each row that stands for slots left out. */
  gaps: number[];
}

/** The links are slots −1 and 0, as in Wang et al.'s Figure 2. */
export const LINKS = [-1, 0];

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Fits rows for the wanted slots between two heights. */
export function rowsFor(wanted: number[], ceiling: number, floor: number): Rows {
  const slots = [...new Set(wanted)].sort((one, other) => one - other);
  const places = new Map<number, number>();
  const skipped: number[] = [];
  slots.forEach((slot, index) => {
    if (slot > (slots[index - 1] ?? slot) + 1) skipped.push(index + skipped.length);
    places.set(slot, index + skipped.length);
  });
  const count = Math.max(1, slots.length + skipped.length);
  const height = clamp((floor - ceiling) / count, 1, 54);
  const bottom = floor - (floor - ceiling - count * height) / 2;
  const place = (slot: number): number =>
    places.get(slots.findLast((shown) => shown <= slot) ?? NaN) ?? -1;
  const top = (slot: number): number => bottom - (place(slot) + 1) * height;
  return {
    height,
    top,
    middle: (slot) => top(slot) + height / 2,
    slots,
    gaps: skipped.map((row) => bottom - (row + 0.5) * height),
  };
}
