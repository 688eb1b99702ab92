/** Puts the judge's verdict on an answer into words. */

import type { Behaviour, ClaimReport, Judgement, Setting } from "../wasm/highwater";
import type { Page, Task } from "./lesson";

const SETTINGS: Record<Setting, string> = {
  tailCalls: "Switch “Tail calls” off again: this task is done without it.",
  vm: "This task is for the papers’ VM, so choose that again.",
  weights: "Put the weights back as they were.",
  fixpoint: "Switch the hull and widening back on.",
};

/** What is wrong with the answer, and then the task's own nudge for that kind of mistake. */
export function hintFor(page: Page, task: Task, judgement: Judgement): string {
  const nudge = task.nudges?.[judgement.kind];
  return [finding(page, task, judgement), ...(nudge ? [nudge] : [])].join(" ");
}

function finding({ session }: Page, { rules }: Task, judgement: Judgement): string {
  const call = (input: string[]): string => applied(session.method, input);
  const theBound = `The bound of \`${session.method}\``;
  switch (judgement.kind) {
    case "done":
      return "";
    case "badTask":
      return "This task cannot be judged, which is a fault in the lesson.";
    case "errors":
      return "Mend the errors first.";
    case "signature":
      return `Keep the method \`${judgement.wanted}\`, with those types.`;
    case "setting":
      return SETTINGS[judgement.setting];
    case "slots":
      return `Leave the number of slots of \`${judgement.method}\` at ${judgement.wanted}.`;
    case "edited":
      return `You have ${changes(judgement.added, judgement.removed)}.`;
    case "narrowed":
      return `Your \`requires\` rules out ${call(judgement.input)}, which must stay allowed.`;
    case "noResource":
      return `The task is about \`${judgement.resource}\`, which the program no longer has.`;
    case "assumed":
      return "Do without the clause that you added: it cannot be checked.";
    case "differs": {
      const { input, found, expected } = judgement;
      return `${call(input)} ${does(found)}.${expected ? ` It should ${shouldDo(expected)}.` : ""}`;
    }
    case "frame":
      return `So far $F = ${judgement.words}$.`;
    case "noBound": {
      const where = judgement.guard === "" ? "" : ` where $${judgement.guard}$`;
      const subject = `\`${session.method}\``;
      return judgement.unbounded
        ? `${subject} is unbounded${where}.`
        : `No bound is found for ${subject}${where}.`;
    }
    case "tooFast":
      return `${theBound} is $${judgement.growth}$, which grows too fast.`;
    case "tooSlow":
      return `${theBound} is $${judgement.growth}$, which grows more slowly than the task asks.`;
    case "slope": {
      const wanted = rules.goal.kind === "slope" ? ` than $${rules.goal.slope}$` : "";
      const side = judgement.above ? "more" : "less";
      return `${theBound} has the slope $${judgement.slope}$, which is ${side}${wanted}.`;
    }
    case "claim":
      return onClaim(judgement.report, call);
    case "stackSize": {
      const run = call(session.args ?? []);
      return judgement.fits
        ? `${run} fits, and would fit in less.`
        : `${run} overflows that stack.`;
    }
    case "widening":
      return "Widening is still on.";
  }
}

function onClaim(report: ClaimReport | undefined, call: (input: string[]) => string): string {
  switch (report?.kind) {
    case "refuted":
      return `${call(report.input)} uses ${report.used}, and the claim allows only ${minus(report.claimed)}.`;
    case "malformed":
      return `The claim cannot be read. ${report.message}`;
    case "notProved":
      return report.reason;
    default:
      return "There is no claim yet. “Claim a bound” opens its box.";
  }
}

function does(found: Behaviour): string {
  switch (found.kind) {
    case "returns":
      return found.value === undefined ? "returns" : `returns ${minus(found.value)}`;
    case "faults":
      return `ends in a fault: it ${found.fault}`;
    case "runsOn":
      return `has not returned after ${found.steps.toLocaleString("en")} steps`;
    case "calls": {
      const { method, before, arguments: passed } = found;
      if (passed) return `${before > 0 ? "goes on to call" : "calls"} ${applied(method, passed)}`;
      return before > 0
        ? `makes only ${count(before, "call")} of \`${method}\``
        : `never calls \`${method}\``;
    }
    case "allocates":
      return `makes ${count(found.count, "object")} of type \`${found.object}\``;
  }
}

function shouldDo(expected: Behaviour): string {
  switch (expected.kind) {
    case "calls": {
      const { method, before, arguments: passed } = expected;
      if (passed) return `call ${applied(method, passed)}${before > 0 ? " at that point" : ""}`;
      return before > 0 ? "have stopped by then" : "make no such call";
    }
    case "allocates":
      return `make ${expected.count}`;
    default:
      return expected.kind === "returns" && expected.value !== undefined
        ? `return ${minus(expected.value)}`
        : "return";
  }
}

function changes(added: string[], removed: string[]): string {
  const list = (all: string[]): string =>
    all.length > 3 ? count(all.length, "instruction") : all.map((one) => `\`${one}\``).join(", ");
  return [
    ...(added.length > 0 ? [`added ${list(added)}`] : []),
    ...(removed.length > 0 ? [`removed ${list(removed)}`] : []),
  ].join(" and ");
}

const applied = (method: string, input: string[]): string => `\`${method}(${input.join(", ")})\``;
const count = (many: number, noun: string): string => `${many} ${noun}${many === 1 ? "" : "s"}`;
const minus = (value: string): string => value.replaceAll("-", "−");
