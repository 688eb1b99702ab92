/** What the editor says about an instruction under the pointer, and about an error. */

import { syntaxTree } from "@codemirror/language";
import type { Diagnostic as Lint } from "@codemirror/lint";
import { type EditorView, hoverTooltip } from "@codemirror/view";
import { type JSX, render } from "preact";
import { Formula, Prose } from "../formula/Formula";
import { INSTRUCTIONS, written } from "../reference/instructions";
import type { Diagnostic } from "../wasm/highwater";

export function element(content: JSX.Element, className: string): HTMLElement {
  const dom = document.createElement("div");
  dom.className = className;
  render(content, dom);
  return dom;
}

export const hoverHelp = hoverTooltip(({ state }, position) => {
  const word = state.wordAt(position);
  const instruction = word && INSTRUCTIONS.get(state.sliceDoc(word.from, word.to));
  if (!instruction || syntaxTree(state).resolveInner(word.from, 1).name === "comment") return null;
  const content = (
    <>
      <div>
        <code>{written(instruction)}</code> <Formula text={instruction.effect} />
      </div>
      <Prose text={instruction.meaning} />
    </>
  );
  return {
    pos: word.from,
    end: word.to,
    above: true,
    create: () => ({ dom: element(content, "help") }),
  };
});

export function toLint(diagnostic: Diagnostic): Lint {
  const { severity, span, message, hint, fix } = diagnostic;
  // The editor tells us where the span has moved to; the fix moves with it.
  const apply = (view: EditorView, from: number): void =>
    applyFix(view, diagnostic, from - span.start);
  return {
    from: span.start,
    to: span.end,
    severity: severity === "note" ? "info" : severity,
    message: `${message} ${hint}`,
    renderMessage: () => element(<Prose text={`${message} ${hint}`} />, "message"),
    actions: fix ? [{ name: fixLabel(fix), apply }] : [],
  };
}

export function applyFix(view: EditorView, { fix }: Diagnostic, shift = 0): void {
  if (!fix) return;
  const inside = (offset: number): number =>
    Math.max(0, Math.min(view.state.doc.length, offset + shift));
  view.dispatch({
    changes: { from: inside(fix.span.start), to: inside(fix.span.end), insert: fix.replacement },
  });
  view.focus();
}

export function fixLabel({ span, replacement }: NonNullable<Diagnostic["fix"]>): string {
  if (replacement === "") return "Remove it";
  return `${span.start === span.end ? "Insert" : "Change to"} “${replacement.trim()}”`;
}
