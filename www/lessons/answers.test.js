/** Right and wrong answers to each task. The hint for each wrong one is in `answers.txt`. */

import { expect, test } from "vitest";
import { judge } from "../analyser/in-node";
import { BLANK } from "../state/session";
import { LESSONS } from "./course";
import { hintFor } from "./hints";
import { questionFor, sessionAt } from "./lesson";

const options = (changes) => ({ options: { ...BLANK.options, ...changes } });
const requires = (formula) => `) 1 { → ) 1 requires ${formula} {`;
const TOTAL = "load<int> a; load<int> b; load<int> c; add<int>; add<int>; → ";
const SECOND = "load<int> n; const<int> 1; sub<int>; invoke twice; add<int>; → ";
const STEP = "const<int> 1; sub<int>; → ";
const NO_ADD = "invoke count; const<int> 1; add<int>; → invoke count;";
const FREE = "load<ref> 2; dispose Request;";
const TEST = "load<int> n; const<int> 0; eq<int>; → ";

/** An answer is a list of edits `from → to` to the program on one line, and of settings. */
const ANSWERS = {
  "frames:frame-bound": {
    right: [
      [`${TOTAL}load<int> a; load<int> b; add<int>; load<int> c; add<int>`],
      [`${TOTAL}load<int> c; load<int> a; add<int>; load<int> b; add<int>`],
      [`${TOTAL}load<int> 2; load<int> 3; add<int>; load<int> 1; add<int>`],
    ],
    wrong: {
      frame: [[], [`${TOTAL}load<int> c; load<int> b; load<int> a; add<int>; add<int>`]],
      edited: [
        [`${TOTAL}load<int> a; load<int> b; add<int>`],
        [`${TOTAL}load<int> a; load<int> a; add<int>; load<int> c; add<int>`],
      ],
      differs: [[`${TOTAL}load<int> c; add<int>; load<int> a; load<int> b; add<int>`]],
      slots: [[") 3 → ) 4"]],
      errors: [[`${TOTAL}add<int>; load<int> a; load<int> b; load<int> c; add<int>`]],
    },
  },
  "frames:overlap": {
    right: [[") 1 → ) 3"], [") 1 → ) 3", "else → "], [") 1 → ) 3", { args: ["9"] }]],
    wrong: {
      slope: [[], [") 1 → ) 2"], [") 1 → ) 4"], [") 1 → ) 13"]],
      edited: [[") 1 → ) 8", `${STEP}const<int> 2; sub<int>;`]],
      narrowed: [[") 1 → ) 3 requires n > 0"]],
      setting: [[") 1 → ) 3", options({ tailCalls: true })], [{ vm: "hotspot" }]],
    },
  },
  "states:join": {
    right: [
      ["gt → lt"],
      ["gt → le", { method: "down" }],
      ["const<int> 10; load<int> n; gt → load<int> n; const<int> 10; gt"],
      ["gt<int>; → gt<int>; not;"],
    ],
    wrong: {
      differs: [
        ["gt → eq"],
        ["if { load<int> n → if { const<int> 1000"],
        ["if { load<int> n → if { const<int> 10"],
        ["invoke down; → "],
      ],
      tooFast: [[], ["gt → ge"], ["const<int> 10 → const<int> 1000"]],
      narrowed: [[requires("n <= 10")]],
      edited: [["gt → lt", "const<int> 10 → const<int> 9"]],
    },
  },
  "fixpoints:induction": {
    right: [[options({ widening: false })], [options({ widening: false, delay: 3 })]],
    wrong: {
      widening: [[], [options({ hull: false })], [options({ delay: 32 })]],
      differs: [["const<int> 2 → const<int> 0", options({ widening: false })]],
    },
  },
  "fixpoints:result-as-argument": {
    right: [["const<int> 2 → const<int> 5"], ["const<int> 2 → const<int> 5", { method: "odd" }]],
    wrong: {
      slope: [[], ["const<int> 2 → const<int> 4"], ["const<int> 2 → const<int> 15"]],
      slots: [["const<int> 2 → const<int> 3", "down(int n) 1 → down(int n) 3"]],
      noBound: [["add<int> → mul<int>"]],
      edited: [["const<int> 2 → const<int> 5", "if { const<int> 1 → if { const<int> 0"]],
      setting: [["const<int> 2 → const<int> 5", options({ widening: false })]],
    },
  },
  "bounds:overflow": {
    right: [[{ stackSize: 23 }], [{ stackSize: 23, args: ["2"] }]],
    wrong: {
      stackSize: [[], [{ stackSize: 22 }], [{ stackSize: 24 }], [{ stackSize: null }]],
      slots: [[") 1 → ) 2", { stackSize: 30 }]],
      edited: [[`${STEP}const<int> 6; sub<int>;`, { stackSize: 8 }]],
      setting: [[{ stackSize: 5, ...options({ tailCalls: true }) }]],
    },
  },
  "bounds:claim": {
    right: ["3 * max(n, 0) + 5", "max(5, 3n + 5)", "5 - 3min(-n, 0)", "max(3n, -n) + 6"].map(
      (claim) => [{ claim }],
    ),
    wrong: {
      claim: [
        "3n + 5",
        "3max(n, 0) + 4",
        "2max(n, 0) + 9",
        "3max(n, 0",
        "3m + 5",
        "n * n + 9",
        "",
      ].map((claim) => [{ claim }]),
      narrowed: [[requires("n >= 0")]],
      edited: [["invoke down; → "]],
    },
  },
  "bounds:unbounded": {
    right: [
      [requires("n >= 0")],
      [requires("n > -1")],
      ["eq → ge"],
      [`${TEST}const<int> 1; load<int> n; lt<int>;`],
      ["eq → ge", requires("n >= -5")],
    ],
    wrong: {
      differs: [
        ["eq → ne"],
        ["eq → le"],
        ["eq → gt"],
        ["invoke down; → "],
        ["invoke → invokeTail"],
      ],
      narrowed: ["n > 0 and n < 0", "n > 0", "0 <= n <= 1000000"].map((it) => [requires(it)]),
      noBound: [[], [requires("n >= -1")]],
      assumed: [[") 1 { → ) 1 measured_by 1000000 {"]],
    },
  },
  "heap:peak": {
    right: [
      [`dispose Reply; → dispose Reply; ${FREE}`],
      [`store<ref> 2; → store<ref> 2; ${FREE}`],
      ["new Request; → new Request; dup; dispose Request;"],
      [`store<int> n; → store<int> n; ${FREE}`],
    ],
    wrong: {
      differs: [
        ["dispose Reply; → dispose Reply; const<ref> null; dispose Request;"],
        [`dispose Reply; → dispose Reply; ${FREE} ${FREE}`],
        ["dispose Reply; → dispose Reply; return;"],
        ["2 { → 2 { const<int> 0; store<int> n;"],
        [`dispose Reply; → dispose Reply; ${FREE} const<int> 2; store<int> n;`],
      ],
      tooFast: [[], ["dispose Reply; → dispose Reply; const<ref> null; store<ref> 2;"]],
      edited: [["new Request; store<ref> 2; → "]],
      narrowed: [["2 { → 2 requires n <= 3 {"]],
    },
  },
  "tail-calls:idle-frames": {
    right: [["invoke → invokeTail"], ["invoke down; → invokeTail down; return;"]],
    wrong: {
      tooFast: [[]],
      setting: [[options({ tailCalls: true })]],
      differs: [
        ["invoke → invokeTail", "sub → add"],
        ["invoke → invokeTail", "ge → le"],
        ["invoke down; → "],
      ],
      narrowed: [[requires("n <= 4")]],
    },
  },
  "tail-calls:accumulator": {
    right: [
      [NO_ADD, "invoke count; → const<int> 1; add<int>; invoke count;"],
      [NO_ADD, "load<int> done; invoke → const<int> 1; load<int> done; add<int>; invoke"],
      [NO_ADD, "invoke count; → const<int> 1; add<int>; invokeTail count;", options({})],
    ],
    wrong: {
      differs: [
        [NO_ADD, "sub<int>; → sub<int>; const<int> 1; add<int>;"],
        [NO_ADD, "if { load<int> done; → if { load<int> done; const<int> 1; add<int>;"],
        [NO_ADD, "{ load<int> n; → { load<int> n; const<int> 1; add<int>;"],
      ],
      tooFast: [[], [NO_ADD, "invoke count; → const<int> 1; add<int>; invoke count;", options({})]],
      edited: [[NO_ADD]],
    },
  },
  "costs:ranking": {
    right: [2, 3, 10].map((divisor) => [`${STEP}const<int> ${divisor}; div<int>;`]),
    wrong: {
      tooFast: [[], [`${STEP}const<int> 2; sub<int>;`]],
      tooSlow: [[`${STEP}const<int> 0; mul<int>;`]],
      differs: [
        ["sub → div"],
        [`${STEP}const<int> 2; rem<int>;`],
        [`${STEP}const<int> 0; div<int>;`],
      ],
      edited: [[`${STEP}const<int> 2; div<int>;`, "ge → gt"]],
    },
  },
  "costs:tree": {
    right: [
      [`${SECOND}dup; add<int>;`],
      [`${SECOND}const<int> 2; mul<int>;`],
      [") 1 → ) 2", `${SECOND}store<int> 2; load<int> 2; load<int> 2; add<int>;`],
    ],
    wrong: {
      differs: [
        ["invoke twice; add<int>; → dup; add<int>; add<int>;"],
        [`${SECOND}dup; mul<int>;`],
        [SECOND],
      ],
      tooFast: [[], ["invoke twice; add<int>; → invoke twice; pop; dup; add<int>;"]],
      narrowed: [[requires("n <= 10")]],
    },
  },
  "guesses:counter-example": {
    right: [
      ["const<int> 20; → load<int> n;"],
      ["k <= n → k <= n and n <= 20"],
      ["n > 0 → 0 < n < 21"],
      ["load<int> k; load<int> n; gt → load<int> n; load<int> n; gt"],
    ],
    wrong: {
      tooFast: [[], ["const<int> 20; → const<int> 1000;"]],
      differs: [
        ["k <= n → k <= n and n <= 21"],
        ["const<int> 0; store<int> k; → load<int> n; store<int> k;"],
        ["const<bool> true → const<bool> false"],
      ],
      narrowed: [["k <= n → k <= n and n <= 5"], ["k <= n → k = n"]],
    },
  },
  "guesses:conjecture": {
    right: [
      ["load<int> m; → const<int> 5;"],
      ["load<int> n; → const<int> 2;"],
      ["load<int> m; → const<int> 100000;"],
    ],
    wrong: {
      noBound: [[]],
      tooSlow: [["load<int> m; → const<int> 0;"]],
      edited: [["mul → add"], ["load<int> n; load<int> m; → const<int> 2; const<int> 3;"]],
      narrowed: [["3 { → 3 requires m = 5 {"]],
    },
  },
};

const TASKS = LESSONS.flatMap((lesson) =>
  lesson.pages.flatMap((page, index) =>
    page.task ? [{ key: `${lesson.id}:${page.id}`, page, start: sessionAt(lesson, index) }] : [],
  ),
);

function judged({ page, start }, changes) {
  const text = start.text.replace(/\/\/.*/g, "").replace(/\s+/g, " ");
  const answer = changes.reduce(
    (answer, change) => {
      if (typeof change !== "string") return { ...answer, ...change };
      const [from, to] = change.split(" → ");
      expect(answer.text).toContain(from);
      return { ...answer, text: answer.text.replace(from, to) };
    },
    { ...start, text },
  );
  return judge(questionFor(page.task, start, answer));
}

test.each(TASKS)("$key accepts its right answers, and refuses its wrong ones", (task) => {
  const { right, wrong } = ANSWERS[task.key];
  for (const [kind, answers] of Object.entries({ done: right, ...wrong })) {
    for (const answer of answers)
      expect.soft(judged(task, answer), JSON.stringify(answer)).toMatchObject({ kind });
  }
});

test("each wrong answer gets a hint that is about it", async () => {
  const described = (change) => {
    if (typeof change === "string") return change;
    const set = Object.entries(change.options ?? {}).filter(
      ([key, value]) => BLANK.options[key] !== value,
    );
    return JSON.stringify({ ...change, options: change.options && Object.fromEntries(set) });
  };
  const lines = TASKS.flatMap((task) => [
    `# ${task.key}\n`,
    ...Object.values(ANSWERS[task.key].wrong)
      .flat()
      .map((answer) => {
        const hint = hintFor(task.page, task.page.task, judged(task, answer));
        return `${answer.map(described).join("  |  ").trim() || "(as it starts)"}\n  ${hint}\n`;
      }),
  ]);
  await expect(lines.join("\n")).toMatchFileSnapshot("answers.txt");
});
