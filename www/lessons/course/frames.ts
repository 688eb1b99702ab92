import type { Lesson } from "../lesson";
import { DOWN } from "./programs";

const total = {
  method: "total",
  text: `int total(int a, int b, int c) 3 {
  load<int> a;
  load<int> b;
  load<int> c;
  add<int>;
  add<int>;
}
`,
};

const down = { method: "down", text: DOWN };

export const frames: Lesson = {
  id: "frames",
  title: "Frames",
  summary: "What one call keeps on the stack, and how to count it without running anything.",
  pages: [
    {
      id: "slots",
      text: "Each call gets a frame: a stretch of the stack with a slot for each parameter and local. The `3` after the parameters says how many. The frame’s height is called $p$.",
      session: total,
      show: { stage: "frames" },
    },
    {
      id: "operands",
      text: "Instructions work on operands, which pile up above the slots. `load` pushes one, and `add` turns two into one. Step on with → and watch $p$ rise and fall.",
      session: total,
      show: { stage: "frames", at: "load<int> a" },
    },
    {
      id: "frame-bound",
      text: "Here the frame is at its highest, $p = 6$. Two more words hold the links back to the caller, so the frame bound is $F = 8$, whatever the values are.",
      session: total,
      show: { stage: "frames", at: "load<int> c" },
      task: {
        text: "Put the same five instructions in another order, so that $F = 7$.",
        rules: { goal: { kind: "frame", words: 7 }, edits: { added: 0, removed: 0 } },
        nudges: {
          frame: "Must all three values wait at once?",
          edited: "Keep the same five instructions.",
        },
        solution: { edits: [["load<int> c;\n  add<int>;", "add<int>;\n  load<int> c;"]] },
        moral: "Adding early keeps the pile low. Compilers order expressions this way.",
      },
    },
    {
      id: "overlap",
      text: "`down` has $F = 5$, yet each call adds only 3 words. The callee’s frame starts at the arguments on top of the caller’s, so the two overlap. Step through a run to see it.",
      session: { ...down, args: ["3"] },
      show: { stage: "run" },
      task: {
        text: "Give `down` more slots, until each call adds 5 words.",
        rules: {
          goal: { kind: "slope", slope: 5 },
          observed: [{ kind: "calls", method: "down" }],
          edits: { added: 0, removed: 0, slots: true },
        },
        nudges: {
          slope: "Each slot adds 1 to it. Their number stands after the parameter list.",
          edited: "Change only the number of slots.",
        },
        solution: { edits: [["(int n) 1", "(int n) 3"]] },
        moral: "A local costs a word at every level of the recursion, even if nothing uses it.",
      },
    },
  ],
};
