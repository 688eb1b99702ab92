/** Places an evaluation tree: leaves side by side, and each caller over its first and last call. */

import type { CostNode } from "../../wasm/highwater";

export interface Place {
  /** Counted in leaves, from 0. */
  column: number;
  level: number;
}

export function layOut(nodes: readonly Pick<CostNode, "parent">[]): Place[] {
  const calls = nodes.map((_, at) => nodes.flatMap(({ parent }, i) => (parent === at ? [i] : [])));
  const places: Place[] = [];
  let leaves = 0;
  nodes.forEach(({ parent }, at) => {
    const level = (places[parent ?? -1]?.level ?? -1) + 1;
    places.push({ level, column: calls[at]?.length === 0 ? leaves++ : 0 });
  });
  // Calls come after their callers, so going backwards finds them placed.
  for (let at = nodes.length - 1; at >= 0; at--) {
    const [place, own] = [places[at], calls[at] ?? []];
    const [first, last] = [places[own[0] ?? -1], places[own.at(-1) ?? -1]];
    if (place && first && last) place.column = (first.column + last.column) / 2;
  }
  return places;
}
