/** Where opened files go: into the program on show if they belong to it, or else in its place. */

import { ask, newBundle } from "../analyser/opener";
import type { Bundle } from "../analyser/worker";
import { classNames, contractsIn, isListing, statementsOf } from "../editor/outline";
import { shownExample } from "../gallery/Caption";
import { sortSources, warn } from "../java/attach";
import { sourcesOf, withSources } from "../java/files";
import { type Library, library, revise, survey } from "../library/survey";
import type { Contents } from "../wasm/highwater";
import { isCostEquations } from "../workbench/costs";
import { open } from "./documents";
import { notice } from "./notices";
import { reported } from "./results";
import { BLANK, isSheet, session, sources, text } from "./session";
import { sheet } from "./view";

/** The problems that one notice tells of. */
const TOLD = 3;

/** Files that were opened together. */
export interface Opening {
  title: string;
  bundle: Bundle;
  contents: Contents;
}

export async function show(opening: Opening): Promise<void> {
  const { program, hasClasses, isLibrary } = opening.contents;
  const table = sheet.peek() === "methods" ? library.peek() : null;
  const isPart = !isLibrary && (program === undefined || hasClasses || isContracts(program));
  notice.value = null;
  if (table && isPart) return addToLibrary(table, opening);
  sheet.value = null;
  if (isLibrary) return showLibrary(opening);
  const hasListing = !isSheet.peek() && isListing(text.peek());
  if (hasListing && (await addToListing(opening))) return;
  return replace(opening);
}

function isContracts(program: string): boolean {
  const lines = statementsOf(program);
  return lines.length > 0 && lines.every((line) => contractsIn(line) !== "");
}

function told({ problems }: Contents): string[] {
  const more = problems.length > TOLD ? [`There are ${problems.length - TOLD} more problems.`] : [];
  return [...problems.slice(0, TOLD), ...more];
}

async function replace({ title, bundle, contents }: Opening): Promise<void> {
  const { program, hasClasses, sources: files } = contents;
  const java = await sortSources(program ?? "", files);
  if (program !== undefined) {
    const fileName = bundle.names.length === 1 && !hasClasses ? title : null;
    if (fileName?.endsWith(".sheet") || isCostEquations(program))
      open({ ...BLANK, workbench: program }, { fileName });
    else open({ ...BLANK, text: program, sources: java.fitting }, { fileName });
  } else if (files[0]) {
    // The reader says what to do with Java source.
    open({ ...BLANK, text: files[0].text });
  }
  warn([...told(contents), ...(program === undefined ? [] : strangers(program, contents))], java);
}

/** Whether they belong to the listing on show, and so were added to it. */
async function addToListing(opening: Opening): Promise<boolean> {
  const { title, contents } = opening;
  const { program, hasClasses } = contents;
  const before = text.peek();
  if (program === undefined) {
    const java = await sortSources(before, contents.sources);
    sources.value = withSources(sources.peek(), java.fitting);
    warn([...told(contents), ...strangers(before, contents)], java);
    return true;
  }
  if (!isContracts(program) && !isListing(program)) return false;
  const answer = await ask({ kind: "join", listing: before, addition: program }, title);
  if (answer?.kind !== "join") return true;
  const { text: joined, replaced, isRelated } = answer.joined;
  const belongs = isRelated || isContracts(program);
  // A listing in a file may be a saved program, and an example is nobody's project.
  if (hasClasses ? !belongs && shownExample.peek() : !belongs || replaced.length > 0) return false;

  const java = await sortSources(joined, withSources(sources.peek(), contents.sources));
  if (text.peek() !== before) return addToListing(opening);
  const isStranger = !belongs && replaced.length === 0;
  const method = isStranger ? null : (session.peek().method ?? reported.peek()?.method ?? null);
  const args = isStranger ? null : session.peek().args;
  open({ ...session.peek(), text: joined, method, args, sources: java.fitting });
  if (!isContracts(program) && replaced.length < classNames(program).length) {
    const action = { label: "Open it by itself", run: () => void replace(opening) };
    notice.value = { text: `${title} was added to the listing.`, action };
  }
  warn([...told(contents), ...strangers(joined, contents)], java);
  return true;
}

/** What to say of source that no class comes from, unless it came with some that one does. */
function strangers(listing: string, { sources: files }: Contents): string[] {
  if (!files[0] || sourcesOf(listing, files).length > 0) return [];
  return [
    `No class here was compiled from this \`${files[0].name}\`: its name or its package is another. To add it, compile it with \`javac -g\` and drop its class with it.`,
  ];
}

function showLibrary({ title: name, bundle, contents }: Opening): void {
  const { problems, sources, classes, contracts } = contents;
  const whole = { ...bundle, contracts };
  survey({ name, bundle: whole, problems, sources, classes: new Set(classes), vm: "" }, "stack");
  sheet.value = "methods";
}

function addToLibrary(old: Library, { bundle, contents }: Opening): void {
  const sources = withSources(old.sources, contents.sources);
  const problems = [...old.problems, ...contents.problems];
  const lines = `${old.bundle.contracts ?? ""}${contents.contracts}`.split("\n");
  // As on a class path, the first of two classes with one name is taken.
  const joined = newBundle({
    names: [...bundle.names, ...old.bundle.names],
    contents: [...bundle.contents, ...old.bundle.contents],
    contracts: [...new Set(lines)].join("\n"),
  });
  const classes = new Set([...old.classes, ...contents.classes]);
  revise({ ...old, bundle: joined, sources, problems, classes });
  // The editor's contracts are taken for the library's on the way back to the table.
  const had = contractsIn(text.peek()).split("\n");
  const fresh = contents.contracts.split("\n").filter((line) => line && !had.includes(line));
  if (fresh.length > 0 && old.classes.has(classNames(text.peek())[0] ?? ""))
    text.value = `${text.peek().trimEnd()}\n${fresh.join("\n")}\n`;
}
