import { type Token, exponents, tokenize } from "./tokens";

// prettier-ignore
const COMMANDS: Record<string, string> = {
  "∧": "land", "∨": "lor", "¬": "lnot", "∃": "exists", "∀": "forall", "≤": "le", "≥": "ge", "≠": "ne",
  "≡": "equiv", "⌈": "lceil", "⌉": "rceil", "⌊": "lfloor", "⌋": "rfloor", "⊔": "sqcup", "⊓": "sqcap",
  "⊑": "sqsubseteq", "⊆": "subseteq", "∪": "cup", "∩": "cap", "∈": "in", "∅": "emptyset", "∞": "infty",
  "⊤": "top", "⊥": "bot", "⊢": "vdash", "∣": "mid", "|": "mid", "∤": "nmid", "·": "cdot", "⋅": "cdot",
  "×": "times", "∘": "circ", "⊕": "oplus", "∇": "nabla", "→": "to", "↦": "mapsto", "⇒": "Rightarrow",
  "⇔": "Leftrightarrow", "⟨": "langle", "⟩": "rangle", "…": "dots", "\\": "backslash",
  Γ: "Gamma", Δ: "Delta", Σ: "Sigma", Π: "Pi", Φ: "Phi", α: "alpha", β: "beta", γ: "gamma", δ: "delta",
  λ: "lambda", π: "pi", ρ: "rho", σ: "sigma", τ: "tau", φ: "varphi", ψ: "psi",
};

/** Words of a sentence, which need the spaces that maths mode would drop. */
const PROSE = /^(if|and|or|not|else|otherwise|mod|div|no|bound|found|is|missing|code)$/;

/** A formula as LaTeX for maths mode. */
export function toLatex(formula: string): string {
  const parts = exponents(formula).map((part, at) => {
    const latex = tokenize(part).map(latexOf).join("");
    return at % 2 === 1 ? `^{${latex}}` : latex;
  });
  return parts.join("").replace(/ +/g, " ").trim();
}

function latexOf({ kind, base, primes, subscript }: Token): string {
  if (kind === "other") return symbol(base);
  if (kind === "code") {
    const escaped = base.replace(/[{}_#$%&]/g, "\\$&").replace(/\\(?![{}_#$%&])|[~^]/g, "?");
    return `\\texttt{${escaped}}`;
  }
  const scripts = "'".repeat(primes.length) + (subscript && `_{${subscript.replace("−", "-")}}`);
  return name(kind, base) + scripts;
}

function name(kind: Token["kind"], base: string): string {
  if (kind === "word") {
    if (PROSE.test(base)) return `\\text{ ${base} }`;
    return /^(min|max|log)$/.test(base) ? `\\${base} ` : `\\mathrm{${base}}`;
  }
  const letters = Array.from(base, symbol).join("");
  return base.length > 1 ? `\\mathit{${letters}}` : letters;
}

function symbol(text: string): string {
  const power = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ".indexOf(text);
  if (power >= 0) return `{}^{${"0123456789n".charAt(power)}}`;
  if (text === "−") return "-";
  if ("{}_#$%&".includes(text)) return `\\${text}`;
  const command = COMMANDS[text];
  return command === undefined ? text : `\\${command} `;
}
