/** Searching and sorting the table of methods. */

import type { Row, RowKind } from "../wasm/highwater";

/** From the best to the worst. */
export const KINDS: Record<RowKind, string> = {
  bounded: "bounded",
  named: "bounded but for missing code",
  unbounded: "unbounded",
  unknown: "no bound found",
};

export type Column = "method" | "frame" | "bound" | "growth";

export interface Order {
  column: Column;
  descending: boolean;
}

/** The rows that hold every word of the query. */
export function matching(rows: readonly Row[], query: string): readonly Row[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return rows;
  return rows.filter(({ name, text, growth = "" }) => {
    const all = `${name} ${text} ${growth}`.toLowerCase();
    return words.every((word) => all.includes(word));
  });
}

/** Rows that are level stay in the order of their names. */
export function sorted(rows: readonly Row[], { column, descending }: Order): Row[] {
  const sign = descending ? -1 : 1;
  const keyed = rows.map((row) => ({ row, key: keyOf(row, column) }));
  keyed.sort(({ row, key }, other) => {
    const at = key.findIndex((part, index) => part !== other.key[index]);
    if (at >= 0) return sign * ((key[at] ?? 0) < (other.key[at] ?? 0) ? -1 : 1);
    return (column === "method" ? sign : 1) * (row.name < other.row.name ? -1 : 1);
  });
  return keyed.map(({ row }) => row);
}

function keyOf({ frame, kind, text, growth }: Row, column: Column): number[] {
  if (column === "method") return [];
  if (column === "frame") return [frame];
  const [rank, rate] = [Object.keys(KINDS).indexOf(kind), rateOf(growth)];
  if (column === "growth") return [...rate, rank];
  return [rank, ...rate, /^-?\d+$/.test(text) ? Number(text) : Infinity];
}

/** The base of the exponential, the degree, and the power of the logarithm. */
function rateOf(growth: string | undefined): number[] {
  if (growth === undefined) return [Infinity, 0, 0];
  const [, base = "1"] = /([\d.]+)\^/.exec(growth) ?? [];
  const [logarithm, power = "1"] = /log(?:\^(\d+))? n/.exec(growth) ?? [];
  const [variable, degree = "1"] = /(?<=[( ])(?<!log(?:\^\d+)? )n(?:\^(\d+))?/.exec(growth) ?? [];
  const exponential = /\d\^n/.test(growth) ? Number(base) : 1;
  return [exponential, variable ? Number(degree) : 0, logarithm ? Number(power) : 0];
}
