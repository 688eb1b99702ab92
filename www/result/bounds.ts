/** A bound as text. */

import { textToLatex, toLatex } from "../formula/latex";
import type { BoundReport, CaseReport, MethodReport } from "../wasm/highwater";

/** A link may name a resource that the program lacks; the analyser then chooses another. */
export function boundOf(method: MethodReport, resource: string): BoundReport | undefined {
  return method.bounds.find((bound) => bound.resource === resource) ?? method.bounds[0];
}

export function amountOf({ verdict }: CaseReport): string {
  if (verdict.kind === "atMost") return verdict.term;
  return verdict.kind === "unbounded" ? "unbounded" : "no bound found";
}

/** What stands between the resource and its cases: `stack ≤ unbounded` would be nonsense. */
export function relationOf({ cases }: BoundReport): string {
  return cases.some(({ verdict }) => verdict.kind === "atMost") ? " ≤" : ":";
}

/** Whether it assumes a `measured_by` that could not be checked. */
export function restsOnDepth({ assumptions }: BoundReport): boolean {
  return assumptions.some((text) => text.includes("`measured_by`"));
}

export function oneLine(bound: BoundReport): string {
  return `${bound.resource}${relationOf(bound)} ${bound.text}`;
}

export function latexOf(bound: BoundReport): string {
  return `${textToLatex(bound.resource)} ${toLatex(relationOf(bound))} ${toLatex(bound.text)}`;
}

/** The bound in brief, for above a method: one phrase for each of its first few cases. */
export function phrasesOf(bound: BoundReport): string[] {
  const SHOWN = 3;
  if (bound.summary) return [`${bound.resource} ≤ ${bound.summary}`];
  const phrases = bound.cases
    .slice(0, SHOWN)
    .map((one) => amountOf(one) + (one.guard && ` if ${one.guard}`));
  if (bound.cases.length > SHOWN) phrases.push("…");
  return phrases.map(
    (phrase, at) =>
      (at === 0 ? `${bound.resource}${relationOf(bound)} ` : "") +
      phrase +
      (at < phrases.length - 1 ? "; " : ""),
  );
}
