/** Splits the analyser's formulae, such as `0 < n ≤ 2 ∧ r = 2n + 1`, into what a typesetter needs. */

export interface Token {
  kind: "variable" | "word" | "other";
  /** As written, with any primes and subscript. */
  text: string;
  /** `π`, `′` and `1` for `π′₁`. */
  base: string;
  primes: string;
  subscript: string;
}

/** Set upright, like function names in a book. */
const WORDS = new Set(
  "min max mod is even odd div nat log if and or not else otherwise true false hull widen enrich rec mem reach stack depth steps heap peak net total unbounded no bound found".split(
    " ",
  ),
);

const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙₚ";
const PLAIN = "0123456789+−ijknp";
const TOKEN = new RegExp(`([A-Za-z_Α-ω][\\w]*)(′*)([${SUBSCRIPTS}]*)(′*)|\\d+|[^]`, "gu");

export function tokenize(formula: string): Token[] {
  return Array.from(formula.matchAll(TOKEN), ([text, name, before = "", low = "", after = ""]) => ({
    kind: name === undefined ? "other" : WORDS.has(name) ? "word" : "variable",
    text,
    base: name ?? text,
    primes: before + after,
    subscript: Array.from(low, (digit) => PLAIN[SUBSCRIPTS.indexOf(digit)]).join(""),
  }));
}
