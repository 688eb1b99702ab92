import { BLANK } from "../../state/session";
import type { Lesson } from "../lesson";
import { DOWN } from "./programs";

const ODD = `int odd(int n) 1 {
  load<int> n;
  const<int> 0;
  ge<int>;          // is 0 ≥ n?
  if {
    const<int> 1;
  } else {
    const<int> 2;
    load<int> n;
    const<int> 1;
    sub<int>;
    invoke odd;     // odd(n - 1)
    add<int>;
  };
}
`;

const odd = { method: "odd", text: ODD };

const both = {
  method: "both",
  text: `int both(int n) 1 {
  load<int> n;
  invoke odd;
  invoke down;      // down(odd(n))
}

${ODD}
${DOWN}`,
};

export const fixpoints: Lesson = {
  id: "fixpoints",
  title: "Fixpoints and widening",
  summary: "How the analyser guesses what a recursion computes, and then proves the guess.",
  pages: [
    {
      id: "iterates",
      text: "What does `odd` return? Its state depends on its own result, so the analyser starts from nothing and goes round. Each round adds the pairs $(n, r)$ that one more call allows. Press → a few times.",
      session: odd,
      show: { stage: "fixpoint", kind: "iterate" },
    },
    {
      id: "hull",
      text: "A list of points would never be complete. The hull replaces similar ones by the smallest convex shape around them, and a pattern shows: they lie on the line $r = 2n + 1$.",
      session: odd,
      show: { stage: "fixpoint", kind: "hull" },
    },
    {
      id: "widening",
      text: "From round to round the line stays, and only its upper end moves. Widening keeps each constraint that stayed and drops each that moved. That is a guess about all $n$.",
      session: odd,
      show: { stage: "fixpoint", kind: "widen" },
    },
    {
      id: "induction",
      text: "One more round adds nothing to the guess. That is a proof by induction: it holds for the base case, and each call keeps it true.",
      session: odd,
      show: { stage: "fixpoint", kind: "check" },
      task: {
        text: "Switch widening off, and step through the rounds again.",
        rules: { goal: { kind: "noWidening" } },
        nudges: { widening: "The switch is with the Fixpoint picture." },
        solution: { settings: { options: { ...BLANK.options, widening: false } } },
        moral:
          "The line grows by one point a round, and no round is ever the last. Widening is what makes the search end.",
      },
    },
    {
      id: "result-as-argument",
      text: "Why care about a result? Here it decides how deep `down` goes: $2n + 1$ calls of 3 words each give the slope $6n$.",
      session: both,
      show: { stage: "bound" },
      task: {
        text: "Change one instruction of `odd` so that the slope of `both` is $15n$.",
        rules: {
          goal: { kind: "slope", slope: 15 },
          computes: "asSolution",
          observed: [{ kind: "calls", method: "down" }],
          edits: { added: 1, removed: 1 },
        },
        nudges: {
          slope: "At 3 words for each call of `down`, what must `odd` return?",
          edited: "One instruction is enough.",
        },
        solution: { edits: [["const<int> 2", "const<int> 5"]] },
        moral:
          "The same hull and widening found $r = 5n + 1$. Choose the method `odd` to watch them do it.",
      },
    },
  ],
};
