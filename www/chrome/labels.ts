/** What the list of drafts says of each, so that no two read alike. */

import { declaredNames, isListing, statementsOf } from "../editor/outline";
import type { Draft } from "../state/drafts";

export interface Label {
  title: string;
  /** Its kind and length. */
  about: string;
  /** Where others have the same title, a line in which it differs from them. */
  difference: string | null;
}

const LONGEST = 80;

export function labelsOf(drafts: Draft[]): Label[] {
  const read = drafts.map((draft) => ({ draft, title: titleOf(draft), lines: linesOf(draft) }));
  const namesakes = Map.groupBy(read, ({ title }) => title);
  return read.map(({ draft, title, lines }) => {
    const others = namesakes.get(title)?.filter((other) => other.draft !== draft) ?? [];
    const sharers = (line: string): number => others.filter(({ lines }) => lines.has(line)).length;
    const [rarest] = [...lines]
      .map((line) => ({ line, count: sharers(line) }))
      .sort((a, b) => a.count - b.count);
    const difference = rarest && rarest.count < others.length ? rarest.line : null;
    return { title, about: aboutOf(draft), difference };
  });
}

function titleOf({ session: { text, workbench }, fileName }: Draft): string {
  const names = workbench === null ? declaredNames(text).join(", ") : statementsOf(workbench)[0];
  return (fileName ?? (names || (workbench ?? text).trim())).slice(0, LONGEST);
}

function aboutOf({ session: { text, workbench, lesson } }: Draft): string {
  const program = lesson ? "From a lesson" : isListing(text) ? "Listing" : "Program";
  const count = (workbench ?? text).trimEnd().split("\n").length;
  return `${workbench === null ? program : "Sheet"}, ${count} ${count === 1 ? "line" : "lines"}`;
}

/** All that was typed, each line with its number. */
function linesOf({ session: { text, workbench, claim, weights, sources } }: Draft): Set<string> {
  const lines = (workbench ?? text)
    .split("\n")
    .map((line, at) => line.trim() && `Line ${at + 1}: ${line.trim()}`);
  const others = [claim && `Claim: ${claim}`, weights && `Weights: ${weights}`];
  return new Set([...lines, ...others, ...sources.map(({ name }) => name)].filter(Boolean));
}
