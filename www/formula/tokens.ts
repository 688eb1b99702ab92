/** Splits the analyser's formulae, such as `0 < n ≤ 2 ∧ r = 2n + 1`, into what a typesetter needs. */

export interface Token {
  kind: "variable" | "word" | "code" | "other";
  /** As written, with any primes and subscript. */
  text: string;
  /** `π`, `′` and `1` for `π′₁`. */
  base: string;
  primes: string;
  subscript: string;
}

/** Set upright, like function names in a book. */
const WORDS = new Set(
  "min max mod is even odd div nat log if and or not else otherwise true false null missing code hull widen enrich rec mem reach stack depth steps heap objects cost calls peak net total escaping scoped unbounded no bound found".split(
    " ",
  ),
);

const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙₚ";
const PLAIN = "0123456789+−ijknp";
/** Without the modifier letters, which are the subscripts. */
const LETTER = String.raw`\p{Lu}\p{Ll}\p{Lo}_`;
const TOKEN = new RegExp(
  `([${LETTER}][${LETTER}\\p{M}\\d]*)(′*)([${SUBSCRIPTS}]*)(′*)|\\d+|[^]`,
  "gu",
);

const IN_UNKNOWN = String.raw`(?<=\b(?:stack|depth|heap|objects|cost|calls)\()`;
const METHOD = String.raw`[^\s(),]+\.[^\s(),]+(?:\([^\s()]*\)[^\s(),]+)?`;
const IN_GUARD = String.raw`(?<= is |[∈∉] \{(?:[\w.$]+, )*)`;
const CLASS = String.raw`(?:[a-z]\w*\.)*[A-Z][\w$]*`;
/** Java's names, as in `stack(Lib.sort)`, `o is Leaf` and `o ∈ {Leaf, Node}`. */
const CODE = new RegExp(`(${IN_UNKNOWN}${METHOD}(?=\\))|${IN_GUARD}${CLASS})`);

const NAME = String.raw`[${LETTER}\p{M}\d$′₀-₉]+`;
const BRACKETED = String.raw`(?:nat)?\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
const ROUNDED = String.raw`[⌊⌈](?:[^⌊⌈⌋⌉]|[⌊⌈][^⌊⌈⌋⌉]*[⌋⌉])*[⌋⌉]`;
/** An exponent: something in brackets, a number, or a name such as `a.length`. */
const EXPONENT = new RegExp(String.raw`\^(${BRACKETED}|${ROUNDED}|${NAME}(?:\.${NAME})*)`, "u");

/** Cuts a formula at its exponents, which come second, fourth, …, without their brackets. */
export function exponents(formula: string): string[] {
  return formula
    .split(EXPONENT)
    .map((part, at) => (at % 2 === 1 ? part.replace(/^\((.*)\)$/, "$1") : part));
}

export function tokenize(formula: string): Token[] {
  return formula
    .split(CODE)
    .flatMap((text, index): Token[] =>
      index % 2 === 0
        ? symbols(text)
        : [{ kind: "code", text, base: text, primes: "", subscript: "" }],
    );
}

function symbols(formula: string): Token[] {
  return Array.from(formula.matchAll(TOKEN), ([text, name, before = "", low = "", after = ""]) => ({
    kind: name === undefined ? "other" : WORDS.has(name) ? "word" : "variable",
    text,
    base: name ?? text,
    primes: before + after,
    subscript: Array.from(low, (digit) => PLAIN[SUBSCRIPTS.indexOf(digit)]).join(""),
  }));
}
