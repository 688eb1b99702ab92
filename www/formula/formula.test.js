import { expect, test } from "vitest";
import { toLatex } from "./latex";
import { tokenize } from "./tokens";

test("a variable keeps its primes and subscript", () => {
  expect(tokenize("2π′₁₂")).toMatchObject([
    { kind: "other", text: "2" },
    { kind: "variable", base: "π", primes: "′", subscript: "12" },
  ]);
});

test("an exponent is raised whole", () => {
  expect(toLatex("3·2^(n − 1) + 2^n")).toBe("3\\cdot 2^{n - 1} + 2^{n}");
});

test.each([
  ["0 < n ≤ 2 ∧ r = 2n + 1", "0 < n \\le 2 \\land r = 2n + 1"],
  ["4⌈n/3⌉ + 6", "4\\lceil n/3\\rceil + 6"],
  ["π′₁ = π₁ − 1", "\\pi '_{1} = \\pi _{1} - 1"],
  ["max(lo_1, 0)", "\\max (\\mathit{lo\\_1}, 0)"],
  ["5 + stack(a.B$C.<init>)", "5 + \\mathrm{stack}(\\texttt{a.B\\$C.<init>})"],
  ["max(depth(A.f(I)V), n)", "\\max (\\mathrm{depth}(\\texttt{A.f(I)V}), n)"],
  ["o ∈ {A, b.C}", "o \\in \\{\\texttt{A}, \\texttt{b.C}\\}"],
  ["rec₂(n)", "\\mathrm{rec}_{2}(n)"],
])("%s as LaTeX", (formula, latex) => {
  expect(toLatex(formula)).toBe(latex);
  expect(
    tokenize(formula)
      .map((token) => token.text)
      .join(""),
  ).toBe(formula);
});
