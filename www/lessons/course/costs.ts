import { exampleCalled } from "../../gallery/examples";
import type { Lesson } from "../lesson";
import { DOWN } from "./programs";

const down = { method: "down", text: DOWN };
const { text = "", sources = [] } = exampleCalled("triangle") ?? {};
const pairs = { method: "Pairs.count", text, sources };

const twice = {
  method: "twice",
  text: `int twice(int n) 1 {
  load<int> n;
  const<int> 0;
  ge<int>;          // is 0 ≥ n?
  if {
    const<int> 1;
  } else {
    load<int> n;
    const<int> 1;
    sub<int>;
    invoke twice;   // twice(n - 1)
    load<int> n;
    const<int> 1;
    sub<int>;
    invoke twice;   // and again
    add<int>;
  };
}
`,
};

export const costs: Lesson = {
  id: "costs",
  title: "Cost relations",
  summary:
    "Time adds up where the stack takes a maximum, and so squares, powers and logarithms arise.",
  pages: [
    {
      id: "equations",
      text: "A cost relation has an equation for each way through a method. Here $down(n) = 5$ if $n ≤ 0$, and else $down(n) = 8 + down(n − 1)$. Play the run, and count along.",
      session: { ...down, resource: "steps", args: ["3"] },
      show: { stage: "run" },
    },
    {
      id: "ranking",
      text: "To solve it, find a ranking function: a number that falls with each call, and is positive whenever there is one. Here that is $n$. So there are at most $n$ levels, at 8 steps each.",
      session: { ...down, resource: "steps" },
      show: { stage: "cost", kind: "ranking" },
      task: {
        text: "Change two lines, so that the steps grow only as a logarithm.",
        rules: {
          goal: { kind: "growth", least: "logarithmic", most: "logarithmic" },
          edits: { added: 2, removed: 2 },
        },
        nudges: {
          tooFast: "Make $n$ shrink by a factor in each call.",
          edited: "Change no more than two lines.",
        },
        solution: { edits: [["const<int> 1;\n    sub<int>;", "const<int> 2;\n    div<int>;"]] },
        moral: "A ranking function that is halved by each call leaves only $log₂ n$ levels.",
      },
    },
    {
      id: "sum",
      text: "A loop is a relation too. The inner one here costs more in each round of the outer one, so the outer one’s cost is a sum, and $0 + 1 + … + (n − 1)$ is $n(n − 1)/2$.",
      session: { ...pairs, resource: "steps" },
      show: { stage: "cost", kind: "equations" },
    },
    {
      id: "tree",
      text: "With two calls in one equation, the levels form a tree, and each has twice the calls of the one above. The stack holds one branch at a time and stays linear. The steps count them all.",
      session: { ...twice, resource: "steps" },
      show: { stage: "cost", kind: "tree" },
      task: {
        text: "Both calls give the same result. Use `dup` in place of the second, so that the steps are linear.",
        rules: { goal: { kind: "growth", least: "constant", most: "linear" } },
        nudges: { tooFast: "One call is enough: `dup` copies its result." },
        solution: {
          edits: [
            [
              "load<int> n;\n    const<int> 1;\n    sub<int>;\n    invoke twice;   // and again",
              "dup;",
            ],
          ],
        },
        moral: "The result is the same power of 2, but the tree of calls is now a single branch.",
      },
    },
  ],
};
