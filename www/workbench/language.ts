/** Highlighting of sheets. The analyser does the real parsing. */

import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import { highlighting } from "../editor/language";

const KEYWORDS = new Set(
  "and or not exists forall hull widen by is even odd mod true false".split(" "),
);

function token(stream: StringStream, state: { inComment: boolean }): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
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
    startState: () => ({ inComment: false }),
    token,
    languageData: { commentTokens: { line: "//" } },
  }),
  highlighting,
  EditorView.lineWrapping,
  placeholder("Type a formula, such as  exists k. n = 2k + 1"),
  EditorView.contentAttributes.of({ "aria-label": "Sheet" }),
];
