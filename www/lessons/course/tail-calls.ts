import { BLANK } from "../../state/session";
import type { Lesson } from "../lesson";
import { DOWN } from "./programs";

const down = { method: "down", text: DOWN, args: ["4"] };

const count = {
  method: "count",
  args: ["4", "0"],
  options: { ...BLANK.options, tailCalls: true },
  text: `// Returns done + n.
int count(int n, int done) 2 {
  load<int> n;
  const<int> 0;
  ge<int>;          // is 0 ≥ n?
  if {
    load<int> done;
  } else {
    load<int> n;
    const<int> 1;
    sub<int>;
    load<int> done;
    invoke count;
    const<int> 1;
    add<int>;
  };
}
`,
};

export const tailCalls: Lesson = {
  id: "tail-calls",
  title: "Tail calls",
  summary: "When a call can take over its caller’s frame, a linear bound becomes a constant.",
  pages: [
    {
      id: "idle-frames",
      text: "After its call, `down` has nothing left to do but pass the result on. Its frame waits all the same. Play the run and see the idle frames pile up.",
      session: down,
      show: { stage: "run" },
      task: {
        text: "Change `invoke` to `invokeTail`.",
        rules: {
          goal: { kind: "growth", least: "constant", most: "constant" },
          observed: [{ kind: "calls", method: "down" }],
        },
        nudges: { tooFast: "Only `invokeTail` gives up the caller’s frame." },
        solution: { edits: [["invoke down; ", "invokeTail down;"]] },
        moral:
          "The callee’s frame now replaces the caller’s. The recursion has become a loop, in 5 words.",
      },
    },
    {
      id: "accumulator",
      text: "The switch “Tail calls” makes that change wherever it is safe. It is on, but does not help here: `count` still has to add 1 after its call.",
      session: count,
      show: { stage: "run" },
      task: {
        text: "Move two instructions so that the bound is constant and the result stays the same.",
        rules: {
          goal: { kind: "growth", least: "constant", most: "constant" },
          edits: { added: 0, removed: 0 },
        },
        nudges: {
          tooFast: "The call must come last, with “Tail calls” on. Where else can the 1 be added?",
          edited: "Keep the same instructions.",
        },
        solution: {
          edits: [
            [
              "invoke count;\n    const<int> 1;\n    add<int>;",
              "const<int> 1;\n    add<int>;\n    invoke count;",
            ],
          ],
        },
        moral:
          "`done` is now an accumulator: it carries the work down, so that none is left for the way back.",
      },
    },
  ],
};
