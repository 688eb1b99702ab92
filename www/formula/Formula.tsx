import type { ComponentChildren, JSX } from "preact";
import { copy } from "../ui/clipboard";
import "./formula.css";
import { toLatex } from "./latex";
import { partsOf } from "./prose";
import { exponents, tokenize } from "./tokens";

interface FormulaProps {
  text: string;
  /** Sets it on a line of its own, with buttons that copy it. */
  block?: boolean;
  /** Parts of `text` to mark as changed by this step. */
  marked?: readonly string[];
  /** Parts of `text` to strike out. */
  struck?: readonly string[];
}

/** Typesets one of the analyser's formulae. */
export function Formula({
  text,
  block = false,
  marked = [],
  struck = [],
}: FormulaProps): JSX.Element {
  const formula = (
    <span class="formula" data-formula={text}>
      {split(text, [...marked, ...struck]).map((part) => {
        if (struck.includes(part)) return <s>{typeset(part)}</s>;
        return marked.includes(part) ? <mark>{typeset(part)}</mark> : typeset(part);
      })}
    </span>
  );
  return block ? <Copyable text={text}>{formula}</Copyable> : formula;
}

/** A formula inside an SVG `<text>`. */
export function SvgFormula({ text }: { text: string }): JSX.Element {
  return (
    <tspan class="formula" data-formula={text}>
      {tokenize(text).map((token) =>
        isItalic(token.kind, token.base) ? (
          <>
            <tspan font-style="italic">{token.base}</tspan>
            {token.text.slice(token.base.length)}
          </>
        ) : (
          token.text
        ),
      )}
    </tspan>
  );
}

interface CopyableProps {
  text: string;
  latex?: string;
  children: ComponentChildren;
}

/** Puts "Copy" and "LaTeX" beside a display, shown on hover or focus. */
export function Copyable({ text, latex, children }: CopyableProps): JSX.Element {
  return (
    <div class="copyable">
      {children}
      <span class="copy-buttons">
        <button class="quiet" aria-label="Copy as text" onClick={() => void copy(text, "Formula")}>
          Copy
        </button>
        <button
          class="quiet"
          aria-label="Copy as LaTeX"
          onClick={() => void copy(latex ?? toLatex(text), "LaTeX")}
        >
          LaTeX
        </button>
      </span>
    </div>
  );
}

/** A sentence in which `$…$` is a formula and `` `…` `` is code. Nothing else is markup. */
export function Prose({ text }: { text: string }): JSX.Element {
  const parts = partsOf(text).map((part, index) => {
    if (index % 2 === 0) return part;
    const inner = part.slice(1, -1);
    return part.startsWith("$") ? <Formula text={inner} /> : <code>{inner}</code>;
  });
  return <>{parts}</>;
}

function typeset(text: string): ComponentChildren {
  // Lines break after a connective or a comma, not inside a constraint.
  return text
    .split(/(?<=[∧∨⇒,] )/)
    .map((phrase) => (
      <span class="phrase">
        {exponents(phrase).map((part, at) =>
          at % 2 === 1 ? <sup>{letters(part)}</sup> : letters(part),
        )}
      </span>
    ));
}

function letters(part: string): ComponentChildren {
  return tokenize(part).map(({ kind, text, base }) =>
    isItalic(kind, base) ? (
      <>
        <var>{base}</var>
        {text.slice(base.length)}
      </>
    ) : kind === "code" ? (
      <code>{text}</code>
    ) : (
      text
    ),
  );
}

/** Capital Greek letters stay upright, as in print. */
function isItalic(kind: string, base: string): boolean {
  return kind === "variable" && !/^[Α-Ω]/.test(base);
}

/** Cuts `text` around each whole occurrence of a part: `n ≤ 1` is not found in `n ≤ 12`. */
function split(text: string, parts: readonly string[]): string[] {
  const choices = parts
    .filter((part) => part !== "")
    .sort((a, b) => b.length - a.length)
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  if (choices.length === 0) return [text];
  return text.split(new RegExp(`(?<![\\w′₀-₉])(${choices.join("|")})(?![\\w′₀-₉])`));
}
