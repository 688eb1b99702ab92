import type { Lesson } from "../lesson";
import { DOWN } from "./programs";

const down = { method: "down", text: DOWN };
const careless = {
  method: "down",
  text: DOWN.replace(/ge<int>;.*/, "eq<int>;          // the base case"),
};

export const bounds: Lesson = {
  id: "bounds",
  title: "Reading a bound",
  summary: "Cases and guards, what “unbounded” means, and how to test a bound of your own.",
  pages: [
    {
      id: "cases",
      text: "A bound is a list of cases, and every input meets exactly one guard. The line in the plot is the bound, and the dots are measured runs. No dot can lie above it.",
      session: down,
      show: { stage: "bound" },
    },
    {
      id: "overflow",
      text: "A bound tells you how much stack to reserve. This run of `down(6)` has only 16 words, and overflows.",
      session: { ...down, args: ["6"], stackSize: 16 },
      show: { stage: "run" },
      task: {
        text: "Set the smallest stack size that `down(6)` fits in.",
        rules: {
          goal: { kind: "leastStack" },
          observed: [{ kind: "calls", method: "down" }],
          edits: { added: 0, removed: 0 },
        },
        nudges: {
          stackSize: "Put $n = 6$ into the bound.",
          edited: "Change the stack size, and not the program.",
        },
        solution: { settings: { stackSize: 23 } },
        moral: "The run touches the bound: with one word less it overflows. The bound is exact.",
      },
    },
    {
      id: "claim",
      text: "The checker will judge your bounds too. This claim looks right, but it forgets some inputs.",
      session: { ...down, claim: "3 * n + 5" },
      show: { stage: "bound" },
      task: {
        text: "Mend the claim. You may use `min` and `max`.",
        rules: {
          goal: { kind: "claim" },
          observed: [{ kind: "calls", method: "down" }],
          edits: { added: 0, removed: 0 },
        },
        nudges: {
          edited: "Change the claim, and not the program.",
          narrowed: "Change the claim, and not the program.",
        },
        solution: { settings: { claim: "3 * max(n, 0) + 5" } },
        moral:
          "A claim must hold for every input. In the analyser’s own bound, the guards do the work of `max`.",
      },
    },
    {
      id: "unbounded",
      text: "This `down` stops only at exactly 0. “Unbounded” is a proof as well: from a negative $n$ the stack grows for ever. “No bound found” would only mean that the analyser gave up.",
      session: careless,
      show: { stage: "bound" },
      task: {
        text: "Get a number for every case, and still count down to 0. Mend the test, or write `requires n >= 0` before the `{`.",
        rules: {
          goal: { kind: "bounded" },
          observed: [{ kind: "calls", method: "down" }],
          inputs: "n >= 0",
        },
        solution: { edits: [["(int n) 1", "(int n) 1 requires n >= 0"]] },
        moral:
          "A better test mends the method. `requires` hands the duty to its callers, and each call is checked.",
      },
    },
  ],
};
