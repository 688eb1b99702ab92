/** The analyser's formulae as LaTeX for maths mode. They need `amsmath` and nothing else. */

import { type Token, exponents, tokenize } from "./tokens";

// prettier-ignore
const COMMANDS: Record<string, string> = {
  "∧": "land", "∨": "lor", "¬": "lnot", "∃": "exists", "∀": "forall", "≤": "le", "≥": "ge", "≠": "ne",
  "≡": "equiv", "⌈": "lceil", "⌉": "rceil", "⌊": "lfloor", "⌋": "rfloor", "⊔": "sqcup", "⊓": "sqcap",
  "⊑": "sqsubseteq", "⊆": "subseteq", "∪": "cup", "∩": "cap", "∈": "in", "∅": "emptyset", "∞": "infty",
  "⊤": "top", "⊥": "bot", "⊢": "vdash", "∣": "mid", "|": "mid", "∉": "notin", "·": "cdot", "⋅": "cdot",
  "×": "times", "∘": "circ", "⊕": "oplus", "∇": "nabla", "→": "to", "↦": "mapsto", "⇒": "Rightarrow",
  "⇔": "Leftrightarrow", "⟨": "langle", "⟩": "rangle", "…": "dots", "\\": "backslash", "≈": "approx",
  "~": "sim",
};

// prettier-ignore
const GREEK: Record<string, string> = {
  Γ: "Gamma", Δ: "Delta", Θ: "Theta", Λ: "Lambda", Ξ: "Xi", Π: "Pi", Σ: "Sigma", Υ: "Upsilon",
  Φ: "Phi", Ψ: "Psi", Ω: "Omega", α: "alpha", β: "beta", γ: "gamma", δ: "delta", ε: "varepsilon",
  ϵ: "epsilon", ζ: "zeta", η: "eta", θ: "theta", ϑ: "vartheta", ι: "iota", κ: "kappa", λ: "lambda",
  μ: "mu", µ: "mu", ν: "nu", ξ: "xi", π: "pi", ϖ: "varpi", ρ: "rho", ϱ: "varrho", σ: "sigma",
  ς: "varsigma", τ: "tau", υ: "upsilon", φ: "varphi", ϕ: "phi", χ: "chi", ψ: "psi", ω: "omega",
  ℓ: "ell",
};

/** The Greek letters that TeX has no command for, and the Latin ones that they look like. */
const [LOOKALIKES, LATIN] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];

// prettier-ignore
const IN_TEXT: Record<string, string> = {
  "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}", ß: "{\\ss}",
  æ: "{\\ae}", Æ: "{\\AE}", œ: "{\\oe}", Œ: "{\\OE}", ø: "{\\o}", Ø: "{\\O}", ł: "{\\l}", Ł: "{\\L}",
  ı: "{\\i}",
};

/** By combining mark. The default fonts have no ogonek, and a cedilla is the nearest to one. */
// prettier-ignore
const ACCENTS: Record<string, string> = {
  "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
  "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d",
  "\u0327": "c", "\u0328": "c",
};

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ";

/** Notation of more than one token. The first to match at a place is taken. */
const PHRASES: [RegExp, (found: string) => string][] = [
  [/ ?\(mod \d+\)/, (found) => ` \\pmod{${found.replace(/\D/g, "")}}`],
  [/log_\(\d+\/\d+\)/, (found) => `\\log_{${found.slice(5, -1)}}`],
  [/[₀-₉]+/, (found) => `_{${found.normalize("NFKD")}}`],
  [/ mod /, () => " \\bmod "],
  [/ \(requires /, () => " \\quad (\\text{requires } "],
  [/φp[ro]\b/, (found) => `\\varphi_{\\mathrm{${found.slice(1)}}}`],
  [/<(?:cl)?init>/, (found) => `\\texttt{${found}}`],
  [/ is (?:even|odd)\b| (?:if|div) /, (found) => ` \\text{${found}} `],
  [/\bno bound(?: found)?\b|\bmissing code\b|\bunbounded\b/, (found) => `\\text{${found}}`],
];

/** A value that is given case by case is `a if φ; b if ψ`, and then perhaps what it requires. */
const BY_CASES = /^((?:(?! if ).)*? [=≤≥] )?(.+ if .+; .+?)( \(requires .*\))?$/;

export function toLatex(formula: string): string {
  const [, head = "", cases, rest = ""] = BY_CASES.exec(formula) ?? [];
  if (cases === undefined) return line(formula);
  const rows = cases.split("; ").map((row) => row.split(" if ").map(line).join(" & \\text{if } "));
  const parts = [line(head), "\\begin{cases}", rows.join(" \\\\ "), "\\end{cases}", line(rest)];
  return parts.join(" ").trim();
}

/** Any name, set as it is written. */
export function textToLatex(text: string): string {
  const plain = /^[\w :-]*$/.test(text);
  return `\\${plain ? "text" : "texttt"}{${escaped(text)}}`;
}

function line(formula: string): string {
  const parts = exponents(formula).map((part, at) =>
    at % 2 === 1 ? `^{${line(part)}}` : terms(part),
  );
  return parts.join("").replace(/ +/g, " ").trim();
}

function terms(text: string): string {
  const tokens = tokenize(text);
  let latex = "";
  for (let [at, offset] = [0, 0]; at < tokens.length;) {
    const [found, written] = phraseAt(text, offset) ?? tokenAt(tokens, at);
    latex += written;
    for (const end = offset + found.length; offset < end;) offset += tokens[at++]?.text.length ?? 1;
  }
  return latex;
}

const STICKY = PHRASES.map(([pattern, write]) => [new RegExp(pattern, "y"), write] as const);

/** What is read at an offset, and its LaTeX. */
function phraseAt(text: string, offset: number): [string, string] | undefined {
  for (const [pattern, write] of STICKY) {
    pattern.lastIndex = offset;
    const [found] = pattern.exec(text) ?? [];
    if (found) return [found, write(found)];
  }
  return undefined;
}

function tokenAt(tokens: Token[], at: number): [string, string] {
  const [before, token, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (!token) return ["", ""];
  const { kind, text, base, primes, subscript } = token;
  if (kind === "code") return [text, `\\texttt{${escaped(base)}}`];
  if (isPower(token)) {
    const digit = "0123456789n".charAt(SUPERSCRIPTS.indexOf(text));
    return [text, (isPower(before) ? "" : "^{") + digit + (isPower(after) ? "" : "}")];
  }
  // Maths mode drops spaces, which would run two words together.
  if (text === " " && isName(before) && isName(after)) return [text, "\\ "];
  if (kind === "other") return [text, symbol(text)];
  const scripts = "'".repeat(primes.length) + (subscript && `_{${subscript.replace("−", "-")}}`);
  const whole = name(token, after?.text === "(") + scripts;
  // A prime is a superscript too, and TeX takes no second one after a subscript.
  return [text, primes && subscript && isPower(after) ? `{${whole}}` : whole];
}

function isPower(token: Token | undefined): boolean {
  return token !== undefined && SUPERSCRIPTS.includes(token.text);
}

function isName(token: Token | undefined): boolean {
  return token !== undefined && token.kind !== "other";
}

function name({ kind, base }: Token, isApplied: boolean): string {
  if (base === "log" || (isApplied && /^(min|max)$/.test(base))) return `\\${base} `;
  if (kind === "word") return `\\mathrm{${base}}`;
  const letters = Array.from(base, symbol).join("");
  // Accents are not to be had in maths mode.
  if (/[^ -~]/.test(letters)) return `\\textit{${escaped(base)}}`;
  return base.length > 1 ? `\\mathit{${letters}}` : letters;
}

function symbol(text: string): string {
  if (text === "−") return "-";
  if (text === "′") return "'";
  if (text === "^") return "\\hat{}";
  if ("{}_#$%&".includes(text)) return `\\${text}`;
  const command = COMMANDS[text] ?? GREEK[text];
  return command === undefined ? (LATIN[LOOKALIKES.indexOf(text)] ?? text) : `\\${command} `;
}

/** For text mode. Letters of other scripts stay, for a document that is set up for them. */
function escaped(text: string): string {
  return text.replace(/\P{M}\p{M}*/gu, (letter) => {
    const [first = "", ...marks] = letter.normalize("NFD");
    const own =
      IN_TEXT[first] ?? (GREEK[first] ? `\\ensuremath{\\${GREEK[first]}}` : symbol(first));
    if (/[^ -~]/.test(own)) return letter;
    return marks.reduce(
      (inner, mark) => (ACCENTS[mark] ? `\\${ACCENTS[mark]}{${inner}}` : inner),
      own,
    );
  });
}
