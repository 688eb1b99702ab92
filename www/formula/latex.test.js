/** All that the page can copy as LaTeX, put through pdflatex. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { check, solve, trace } from "../analyser/in-node";
import { EXAMPLES } from "../gallery/examples";
import { latexOf } from "../result/bounds";
import { toLatex } from "./latex";

const SHEETS = import.meta.glob("../../examples/**/*.{sheet,ces}", {
  query: "?raw",
  import: "default",
  eager: true,
});

const doubling = (n, other) => `int f_1(int ${n}, int ${other}) 2 {
  load<int> ${n}; const<int> 0; ge<int>;
  if { load<int> ${other}; } else {
    load<int> ${n}; const<int> 1; sub<int>; load<int> ${other}; invoke f_1;
    load<int> ${n}; const<int> 1; sub<int>; load<int> ${other}; invoke f_1; add<int>;
  };
}`;

const NAMES = [
  ["θ", "ε"],
  ["μ_max", "Δt"],
  ["größe", "año"],
  ["max", "found"],
];

/** Every formula that some step of a trace offers to copy. */
function formulaeOf({ lines, states, fixpoint, cost, bound }) {
  const rows = (scene) => {
    const found = [];
    JSON.stringify(scene, (key, value) => (key === "rows" && found.push(...value), value));
    return found;
  };
  return [
    lines.map(({ delta }) => delta),
    states.steps.map((step) => [step.before?.text, step.after.text, step.unsimplified]),
    states.steps.map(({ results }) => results.map(([, text]) => text)),
    fixpoint.searches.map(({ moves }) => moves.map(({ text }) => text)),
    fixpoint.searches.map(({ relations }) => relations.map(({ head, clauses }) => [head, clauses])),
    rows(cost).map(({ text, guard }) => (guard ? `${text} if ${guard}` : text)),
    rows(bound.steps).map(({ lines }) => lines),
  ].flat(Infinity);
}

function ofProgram(session) {
  const bounds = check(session).report.methods.flatMap(({ bounds }) => bounds);
  return [...bounds.map(latexOf), ...formulaeOf(trace(session)).filter(Boolean).map(toLatex)];
}

function ofSheet(workbench) {
  const { answers, bounds, trace } = solve({ workbench });
  const found = [answers.map(({ formula }) => formula), bounds.map((b) => `${b.head} ≤ ${b.text}`)];
  return [...found.flat(), ...formulaeOf(trace)].filter(Boolean).map(toLatex);
}

/** TeX's errors, and its warnings of characters that it left out. */
function complaintsAbout(formulae) {
  const folder = mkdtempSync(join(tmpdir(), "highwater-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const body = formulae.map((latex) => `\\setbox0\\hbox{$${latex}$}`).join("\n");
  writeFileSync(
    join(folder, "all.tex"),
    `\\documentclass{article}\\usepackage{amsmath}\\tracinglostchars=3\\begin{document}\n${body}\nDone\\end{document}\n`,
  );
  const { status } = spawnSync("pdflatex", ["-interaction=batchmode", "-draftmode", "all.tex"], {
    cwd: folder,
  });
  const log = readFileSync(join(folder, "all.log"), "utf8");
  const complaints = log.match(/^(!|Missing character|LaTeX Warning).*(\n.*){0,4}/gm) ?? [];
  return status === 0 ? complaints : [...complaints, `status ${status}`];
}

test("pdflatex sets every formula of the gallery, the sheets and other people's names", () => {
  const sessions = [
    ...EXAMPLES.map(({ text, method, resource, vm }) => ({ text, method, resource, vm })),
    ...NAMES.map((names) => ({ text: doubling(...names), resource: "steps" })),
    { text: doubling("n", "m"), resource: "calls:f_1", piNames: true },
  ];
  const all = [...sessions.flatMap(ofProgram), ...Object.values(SHEETS).flatMap(ofSheet)];
  const formulae = [...new Set(all)];
  expect(formulae.length).toBeGreaterThan(2500);
  // What TeX would take, and set wrongly: raw characters, cases on one line, half an exponent.
  expect(formulae.filter((latex) => /[^ -~]|;|\{mod\}|\\hat/.test(latex))).toEqual([]);
  expect(complaintsAbout(formulae)).toEqual([]);
});

const WRITTEN = [
  ["θ + ε ≤ μ", "\\theta + \\varepsilon \\le \\mu"],
  ["n ≡ 2 (mod 3)", "n \\equiv 2 \\pmod{3}"],
  ["n + r is odd ∧ n ≥ 1", "n + r \\text{ is odd} \\land n \\ge 1"],
  ["n¹⁰ + π′₂²", "n^{10} + {\\pi '_{2}}^{2}"],
  ["2^π₁ + 2^a.length + 3^(n²)", "2^{\\pi _{1}} + 2^{a.\\mathit{length}} + 3^{n^{2}}"],
  ["größe ≤ found", '\\textit{gr\\"{o}{\\ss}e} \\le \\mathrm{found}'],
  ["⌈log_(3/2)(n)⌉", "\\lceil \\log_{3/2}(n)\\rceil"],
  ["φpr = true", "\\varphi_{\\mathrm{pr}} = \\mathrm{true}"],
  ["{n < 0 → no bound found}", "\\{n < 0 \\to \\text{no bound found}\\}"],
  ["o is Leaf", "o\\ \\mathrm{is}\\ \\texttt{Leaf}"],
  [
    "run(N) ≤ 0 if N ≤ 0; 2N − 1 if N ≥ 1",
    "\\mathit{run}(N) \\le \\begin{cases} 0 & \\text{if } N \\le 0 \\\\ 2N - 1 & \\text{if } N \\ge 1 \\end{cases}",
  ],
  [
    "S = 1 if a = 1; a if a ≥ 2 (requires a ≥ 1)",
    "S = \\begin{cases} 1 & \\text{if } a = 1 \\\\ a & \\text{if } a \\ge 2 \\end{cases} \\quad (\\text{requires } a \\ge 1)",
  ],
];

test.each(WRITTEN)("%s is as one would write it", (formula, latex) => {
  expect(toLatex(formula)).toBe(latex);
});

test("pdflatex sets those, every Greek letter and Java's names, and does refuse a fault", () => {
  const greek = [..."αβγδεζηθικλμνξοπρςστυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩάµ"].map(toLatex);
  const resource = "calls:a.B$C.<init>([Ljava/lang/Café_1;)V";
  const java = latexOf({ resource, text: "unbounded", cases: [] });
  expect(complaintsAbout([...WRITTEN.map(([, latex]) => latex), ...greek, java])).toEqual([]);
  expect(complaintsAbout(["θ"])).not.toEqual([]);
});
