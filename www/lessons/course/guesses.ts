import { exampleCalled } from "../../gallery/examples";
import type { Lesson, Page } from "../lesson";

function sessionOf(id: string): Page["session"] {
  const { text = "", method = "", resource = "stack" } = exampleCalled(id) ?? {};
  return { text, method, resource };
}

const [odometer, drain, cells] = [
  sessionOf("odometer"),
  sessionOf("deceptive-loop"),
  sessionOf("conjecture"),
];

export const guesses: Lesson = {
  id: "guesses",
  title: "Guess, then prove",
  summary:
    "Count a loop on a few inputs, fit a polynomial, and let the checker have the last word.",
  pages: [
    {
      id: "test-points",
      text: "How often does this loop go round? Try it. A linear function of $a$, $b$ and $c$ has four coefficients, so four test points determine it. Step on, and see it miss a fifth.",
      session: odometer,
      show: { stage: "guess", kind: "test" },
    },
    {
      id: "proof",
      text: "Ten points determine a quadratic. To prove it, the checker needs no test: the guess falls by at least 1 on each path through the loop, and is never negative. So it cannot last for more rounds than it says.",
      session: odometer,
      show: { stage: "guess", kind: "proved" },
    },
    {
      id: "counter-example",
      text: "Every test of this loop says $n$, and yet the proof fails: on one path $n$ does not fall. Step on. That path leads to a counter-example, and to a second polynomial.",
      session: drain,
      show: { stage: "guess", kind: "fail" },
      task: {
        text: "Change one line, so that the first guess is right: the loop goes round $n$ times. Keep every $n$ up to 20 allowed.",
        rules: {
          goal: { kind: "growth", least: "constant", most: "linear" },
          computes: "asSolution",
          observed: [{ kind: "allocations" }],
          inputs: "n <= 20",
          edits: { added: 1, removed: 1 },
        },
        nudges: { tooFast: "Make $n$ fall in every round.", edited: "Change just one line." },
        solution: { edits: [["const<int> 20;", "load<int> n;"]] },
        moral:
          "The test points gave the same counts as before. Only the proof tells the two loops apart.",
      },
    },
    {
      id: "conjecture",
      text: "Here the guess $n·m$ is right, but the checker knows nothing of a product in a condition. So it is only a conjecture, and the answer is still “no bound found”.",
      session: cells,
      show: { stage: "guess", kind: "conjecture" },
      task: {
        text: "Replace one factor by a constant, so that the guess can be proved.",
        rules: {
          goal: { kind: "growth", least: "linear", most: "linear" },
          computes: "anything",
          edits: { added: 1, removed: 1, replacing: ["load", "const"] },
        },
        nudges: {
          noBound: "The factors are the two `load`s before `mul`.",
          edited: "Put a `const` in place of one factor’s `load`, and change nothing else.",
        },
        solution: { edits: [["load<int> m;", "const<int> 5;"]] },
        moral: "A guess becomes a bound only when it is proved.",
      },
    },
  ],
};
