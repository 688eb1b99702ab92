/** Highlighting, completion and folding of javap listings. The analyser does the real parsing. */

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import {
  StreamLanguage,
  type StringStream,
  codeFolding,
  foldEffect,
  foldKeymap,
  foldService,
} from "@codemirror/language";
import type { EditorState, Extension, StateEffect, Text } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { CLAUSES } from "../reference/contracts";
import { MNEMONICS } from "../reference/jvm";
import { highlighting } from "./language";

const CONTROL = /^(if|goto|jsr|ret|invoke|athrow|\w+switch|\w?return)/;
const DECLARING = new Set(["class", "interface", "enum", "extends", "implements", "contract"]);

/** What a line is, which its first token tells. */
interface State {
  line: "instruction" | "contract" | "other";
}

function token(stream: StringStream, state: State): string | null {
  if (stream.sol()) state.line = "other";
  if (stream.eatSpace()) return null;
  const isFirst = stream.string.slice(0, stream.pos).trim() === "";
  // After an instruction, javap's comment is its operand.
  if (stream.match("//")) {
    if (state.line === "instruction" && /#\d/.test(stream.string)) return "punctuation";
    stream.skipToEnd();
    return "comment";
  }
  if (state.line === "instruction" && stream.match(/^[^\s#]\S*/)) return "atom";
  if (isFirst && stream.match(/^\d+:/)) return "punctuation";
  if (isFirst && stream.match(/^(Compiled from|[A-Za-z ]+:|stack=|#\d).*/)) return "punctuation";
  if (stream.match(/^#\d+/)) return "punctuation";
  if (stream.match(/^"(\\.|[^"\\])*"?|^-?\d[\w.]*/)) return "atom";
  if (!stream.match(/^[\p{L}_$][\p{L}\p{N}_$]*/u))
    return stream.next() === ";" ? "punctuation" : null;

  const word = stream.current();
  if (state.line === "other" && MNEMONICS.has(word) && !/^[(.]/.test(stream.peek() ?? "")) {
    state.line = "instruction";
    return CONTROL.test(word) ? "keyword" : null;
  }
  if (isFirst && word === "contract") state.line = "contract";
  if (DECLARING.has(word) || (state.line === "contract" && CLAUSES.has(word))) return "keyword";
  return stream.peek() === "(" ? "atom" : null;
}

const OPTIONS = Array.from(MNEMONICS, ([label, { effect }]) => ({ label, detail: effect }));
const REFERENCE = /\binvoke\w+\s+(?:#.*\/\/ \w+ )?(\S+:\(\S+)/g;

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[^\s;,]*/);
  if (!word || (word.text === "" && !context.explicit)) return null;
  const { doc } = context.state;
  const before = doc.sliceString(doc.lineAt(word.from).from, word.from);
  const words = (labels: Iterable<string>): CompletionResult => ({
    from: word.from,
    options: Array.from(new Set(labels), (label) => ({ label })),
  });

  if (/^\s*contract\s.*\s$/.test(before)) return words(CLAUSES.keys());
  if (/\binvoke\w+\s+$/.test(before))
    return words(Array.from(doc.toString().matchAll(REFERENCE), ([, callee = ""]) => callee));
  if (before === "") return words(["contract"]);
  if (!/^\s*(\d+:\s*)?$/.test(before) || !/^([a-z]\w*)?$/.test(word.text)) return null;
  return { from: word.from, options: OPTIONS, validFor: /^\w*$/ };
}

/** Tables that few readers want. They start folded. */
const TABLE =
  /^\s*(Constant pool:|(LineNumber|LocalVariable(Type)?|StackMap)Table:|MethodParameters:)/;

/** The lines under a table's heading that are indented more deeply. */
function tableAt(doc: Text, start: number): { from: number; to: number } | null {
  const heading = doc.lineAt(start);
  if (!TABLE.test(heading.text)) return null;
  let last = heading;
  while (last.number < doc.lines) {
    const next = doc.line(last.number + 1);
    if (next.text.search(/\S/) <= heading.text.search(/\S/)) break;
    last = next;
  }
  return last === heading ? null : { from: heading.to, to: last.to };
}

export function foldTables({ doc }: EditorState): StateEffect<unknown>[] {
  const tables = Array.from({ length: doc.lines }, (_, at) => tableAt(doc, doc.line(at + 1).from));
  return tables.flatMap((range) => (range ? [foldEffect.of(range)] : []));
}

export const listing: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({ line: "other" }),
    token,
    languageData: { commentTokens: { line: "//" }, autocomplete: complete },
  }),
  highlighting,
  codeFolding(),
  foldService.of(({ doc }, start) => tableAt(doc, start)),
  keymap.of(foldKeymap),
];
