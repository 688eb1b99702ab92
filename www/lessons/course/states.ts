import type { Lesson } from "../lesson";
import { DOWN } from "./programs";

const capped = {
  method: "capped",
  text: `int capped(int n) 1 {
  const<int> 10;
  load<int> n;
  gt<int>;          // compare n with 10
  if {
    load<int> n;
  } else {
    const<int> 10;
  };
  invoke down;      // on either value
}

${DOWN}`,
};

export const states: Lesson = {
  id: "states",
  title: "Abstract states",
  summary: "How one formula describes every run at once, through tests and branches.",
  pages: [
    {
      id: "state",
      text: "How deep `down` goes depends on its argument, so heights are not enough: we need values. The state $Δ$ is a formula that the slots satisfy in every run that gets here.",
      session: capped,
      show: { stage: "states", at: "const<int> 10" },
    },
    {
      id: "comparison",
      text: "A comparison does not know its answer. It records what the answer means: true exactly when $n > 10$. As in the papers, the top of the stack is the left side.",
      session: capped,
      show: { stage: "states", at: "gt<int>" },
    },
    {
      id: "branch",
      text: "Each branch starts out knowing how the test went. In this one, $n > 10$ is a fact.",
      session: capped,
      show: { stage: "states", at: "    load<int> n" },
    },
    {
      id: "join",
      text: "After the `if`, either branch may have run, so the two states are joined by $∨$. The argument of this call is the greater of $n$ and 10, and the bound has a case for each.",
      session: capped,
      show: { stage: "states", at: "on either value" },
      task: {
        text: "`capped` was meant to pass on $n$, but at most 10. Change one instruction so that it does, and its bound is constant.",
        rules: {
          goal: { kind: "growth", least: "constant", most: "constant" },
          computes: "asSolution",
          observed: [{ kind: "calls", method: "down" }],
          edits: { added: 1, removed: 1 },
        },
        nudges: {
          tooFast: "Which branch should a large $n$ take?",
          edited: "One instruction is enough.",
        },
        solution: { edits: [["gt<int>", "lt<int>"]] },
        moral:
          "The state now shows that the argument is small, and so a recursive program fits in a fixed stack.",
      },
    },
  ],
};
