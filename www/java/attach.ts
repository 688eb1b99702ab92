/** Shows Java source beside a listing only if it is what the listing was compiled from. */

import { ask } from "../analyser/opener";
import { notice } from "../state/notices";
import { sources } from "../state/session";
import type { TextFile } from "../wasm/highwater";
import { sourcesOf, withSources } from "./files";

export interface Sorted {
  fitting: TextFile[];
  /** Those that were edited since they were compiled, each with the first line that shows it. */
  edited: { file: TextFile; line: number }[];
}

/** Leaves out the files that no class of the listing comes from. */
export async function sortSources(listing: string, files: TextFile[]): Promise<Sorted> {
  const own = sourcesOf(listing, files);
  const answer = own[0] && (await ask({ kind: "misfits", listing, files: own }, own[0].name));
  const lines = answer?.kind === "misfits" ? answer.lines : [];
  return {
    fitting: own.filter((_, at) => lines[at] === undefined),
    edited: own.flatMap((file, at) => (lines[at] === undefined ? [] : { file, line: lines[at] })),
  };
}

/** Says these things, and then why some source is not shown. */
export function warn(problems: string[], { edited }: Sorted): void {
  const [first, ...rest] = edited;
  if (!first) return void (problems.length > 0 && (notice.value = { text: problems.join(" ") }));
  const others = rest.length > 0 ? ` The same goes for ${rest.length} more.` : "";
  const why = `\`${first.file.name}\` seems to have been edited since it was compiled: line ${first.line} does not match its class, so marks would stand on the wrong lines.${others} Compile it again, and drop the new classes with it.`;
  const files = edited.map(({ file }) => file);
  function run(): void {
    sources.value = withSources(sources.peek(), files);
    notice.value = null;
  }
  notice.value = { text: [...problems, why].join(" "), action: { label: "Show it anyway", run } };
}
