/** What the numbers in the first release's links and drafts counted. People keep those, so never change this. */

/** By stage, the kinds of step that a position's `offset` counts. */
const KINDS = new Map(
  Object.entries({
    calls: ["graph", "call", "group", "chosen"],
    flow: ["graph", "block", "structure"],
    frames: [
      "entry",
      "instruction",
      "arrive",
      "branch",
      "loop",
      "else",
      "join",
      "again",
      "leave",
      "method",
    ],
    states: [
      "entry",
      "instruction",
      "arrive",
      "handler",
      "branch",
      "else",
      "join",
      "loop",
      "round",
      "again",
      "leave",
      "method",
    ],
    fixpoint: ["given", "start", "iterate", "hull", "widen", "check", "narrow", "stop"],
    cost: [
      "model",
      "arguments",
      "sizes",
      "equations",
      "unfold",
      "ranking",
      "tree",
      "closed",
      "check",
    ],
    guess: [
      "test",
      "fit",
      "agree",
      "raise",
      "fail",
      "refute",
      "cut",
      "proved",
      "conjecture",
      "abandon",
    ],
    bound: [
      "share",
      "enrich",
      "equation",
      "disjoint",
      "presburger",
      "candidate",
      "obligation",
      "plot",
      "declaration",
    ],
    run: [
      "start",
      "instruction",
      "call",
      "return",
      "throw",
      "end",
      "cut",
      "overflow",
      "fault",
      "threw",
      "missing",
      "rejected",
    ],
  }),
);

/** By lesson, the ids of its pages in their order then. */
const PAGES = new Map(
  Object.entries({
    frames: ["slots", "operands", "frame-bound", "overlap"],
    states: ["state", "comparison", "branch", "join"],
    fixpoints: ["iterates", "hull", "widening", "induction", "result-as-argument"],
    bounds: ["cases", "overflow", "claim", "unbounded"],
    heap: ["run", "total", "net", "peak"],
    "tail-calls": ["idle-frames", "accumulator"],
    costs: ["equations", "ranking", "sum", "tree"],
    guesses: ["test-points", "proof", "counter-example", "conjecture"],
  }),
);

export function isCounted({ stage, kind }: { stage: string; kind: string }): boolean {
  return KINDS.get(stage)?.includes(kind) ?? false;
}

/** The id of a lesson's page, which was stored either as that or as a number. */
export function pageId(lesson: string, page: string | number): string | undefined {
  return typeof page === "string" ? page : PAGES.get(lesson)?.[page];
}
