/** Small tools for drawing in SVG. */

import { useRef } from "preact/hooks";

/** A class attribute: the fixed names, and each of the others whose condition holds. */
export function classes(fixed: string, others: Record<string, unknown>): string {
  return [fixed, ...Object.keys(others).filter((name) => others[name])].join(" ");
}

/** A position as a style, which unlike an attribute can be animated. */
export function at(x: number, y: number): { transform: string } {
  return { transform: `translate(${x}px, ${y}px)` };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** How wide a character is, as a part of the font's size. */
export const ADVANCE = { code: 0.6, text: 0.52 };

/** Makes a text fit a width: first by smaller type, then by cutting it short. */
export function fit(
  text: string,
  width: number,
  size: number,
  advance: number,
): { text: string; size: number } {
  const letters = Array.from(text);
  const fitted = clamp(width / (advance * letters.length), Math.min(size, 10), size);
  const room = Math.floor(width / (advance * fitted) + 0.01);
  return {
    text: letters.length <= room ? text : `${letters.slice(0, Math.max(1, room - 1)).join("")}…`,
    size: fitted,
  };
}

/** `−12,000` */
export function numeral(value: number | string): string {
  const text = String(value).replace("-", "−");
  return /\d{5}/.test(text) ? text.replace(/\B(?=(\d{3})+$)/g, ",") : text;
}

/** An arrowhead with its tip at a point, coming from another. */
export function arrowhead(x: number, y: number, fromX: number, fromY: number): string {
  const angle = Math.atan2(fromY - y, fromX - x);
  const barb = (turn: number): string =>
    `${x + 8 * Math.cos(angle + turn)},${y + 8 * Math.sin(angle + turn)}`;
  return `M${x},${y}L${barb(0.4)}L${barb(-0.4)}Z`;
}

/**
 * The items, and those that the last change took away, so that they can be seen to go.
 * It works the same whichever way the timeline moves.
 */
export function useLingering<Item>(
  items: Item[],
  keyOf: (item: Item) => number,
): { item: Item; key: number; gone: boolean }[] {
  const keys = items.map(keyOf);
  const memory = useRef({ items, gone: [] as Item[] });
  const { items: before, gone } = memory.current;
  const isMissing = (item: Item): boolean => !keys.includes(keyOf(item));
  const left = before.filter(isMissing);
  memory.current = { items, gone: left.length > 0 ? left : gone.filter(isMissing) };
  return [
    ...items.map((item) => ({ item, key: keyOf(item), gone: false })),
    ...memory.current.gone.map((item) => ({ item, key: keyOf(item), gone: true })),
  ].sort((one, other) => one.key - other.key);
}
