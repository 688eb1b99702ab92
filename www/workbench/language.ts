/** Highlighting of sheets. The analyser does the real parsing. */

import { StreamLanguage, type StringStream } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import { highlighting } from "../editor/language";
import { isCostEquations } from "./costs";

const KEYWORDS = new Set(
  "and or not exists forall hull widen by is even odd mod true false".split(" "),
);

interface State {
  inComment: boolean;
  /** Undefined until the text has begun. */
  isCosts?: boolean;
}

function costToken(stream: StringStream): string | null {
  if (stream.match(/^%.*/)) return "comment";
  if (stream.match(/^(eq|entry|input_output_vars)(?=\()/)) return "keyword";
  if (stream.match(/^([a-z]\w*|'[^']*')/)) return "atom";
  if (!stream.match(/^\w+/)) stream.next();
  return null;
}

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  state.isCosts ??= isCostEquations(stream.string.slice(stream.pos));
  if (state.isCosts) return costToken(stream);
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^(<?=>|&&|\|\||[∧∨¬∃∀⇒⇔])/)) return "keyword";
  if (stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u)) {
    if (stream.peek() === "(") return "atom";
    return KEYWORDS.has(stream.current()) ? "keyword" : null;
  }
  stream.next();
  return null;
}

export const sheetLanguage: Extension = [
  StreamLanguage.define({
    startState: (): State => ({ inComment: false }),
    token,
  }),
  EditorState.languageData.of(({ doc }) => [
    { commentTokens: { line: isCostEquations(doc.sliceString(0, 2000)) ? "%" : "//" } },
  ]),
  highlighting,
  EditorView.lineWrapping,
  placeholder("Type a formula, such as  exists k. n = 2k + 1"),
  EditorView.contentAttributes.of({ "aria-label": "Sheet" }),
];
