/** What the editor says about an instruction under the pointer, and about an error. */

import { syntaxTree } from "@codemirror/language";
import type { Diagnostic as Lint } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip } from "@codemirror/view";
import { type JSX, render } from "preact";
import { Formula, Prose } from "../formula/Formula";
import { CLAUSES } from "../reference/contracts";
import { INSTRUCTIONS, written } from "../reference/instructions";
import { MNEMONICS } from "../reference/jvm";
import type { Diagnostic } from "../wasm/highwater";

export function element(content: JSX.Element, className: string): HTMLElement {
  const dom = document.createElement("div");
  dom.className = className;
  render(content, dom);
  return dom;
}

type Help = (word: string) => { form: string; effect: string; meaning: string } | undefined;

export const INSTRUCTION_HELP: Help = (word) => {
  const instruction = INSTRUCTIONS.get(word);
  return instruction && { ...instruction, form: written(instruction) };
};

export const JVM_HELP: Help = (word) => {
  const family = MNEMONICS.get(word);
  return family ? { ...family, form: word } : CLAUSES.get(word);
};

export function hoverHelp(helpFor: Help): Extension {
  return hoverTooltip(({ state }, position) => {
    const word = state.wordAt(position);
    const help = word && helpFor(state.sliceDoc(word.from, word.to));
    const token = word && syntaxTree(state).resolveInner(word.from, 1).name;
    if (!help || token === "comment" || token === "atom" || token === "punctuation") return null;
    const content = (
      <>
        <div>
          <code>{help.form}</code> <Formula text={help.effect} />
        </div>
        <Prose text={help.meaning} />
      </>
    );
    return {
      pos: word.from,
      end: word.to,
      above: true,
      create: () => ({ dom: element(content, "help") }),
    };
  });
}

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
  // A fix for several instructions spans all that lies between them.
  if (replacement.includes(";") && replacement.length > 1) return "Change them";
  return `${span.start === span.end ? "Insert" : "Change to"} “${replacement.trim()}”`;
}
