import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Formula } from "../formula/Formula";
import { Progress } from "../result/Result";
import { pointedSpan } from "../state/pointing";
import { answered, isStale, status, traced } from "../state/results";
import { goTo, index } from "../timeline/player";
import type { SheetAnswer, SheetVerdict } from "../wasm/highwater";
import { Bounds } from "./Bounds";
import "./workbench.css";

const VERDICTS: Record<SheetVerdict, string> = {
  valid: "Always true",
  satisfiable: "True where",
  unsatisfiable: "Never true",
  hull: "Hull",
  widening: "Widened",
  exact: "Exact fixpoint",
  fixpoint: "Fixpoint",
  diverged: "No fixpoint",
  exhausted: "No answer",
};

const REASONS: Partial<Record<SheetVerdict, string>> = {
  diverged: "The iterates were still growing when the search gave up.",
  exhausted: "The solver used up its budget on this statement.",
};

/** The answer to each statement of the sheet, or the closed forms of its cost equations. */
export function Answers(): JSX.Element {
  const { answers = [], bounds = [] } = answered.value ?? {};
  const searches = traced.value?.trace.fixpoint.searches ?? [];
  const shown = searches.findLastIndex(({ first }) => first <= index.value);
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const row = list.current?.querySelector<HTMLElement>(".shown");
    if (row) list.current?.scrollTo({ top: row.offsetTop - row.offsetHeight });
  }, [shown]);

  return (
    <section class="result" aria-label="Answers" data-status={status.value.kind}>
      <Progress
        first={answers.length + bounds.length === 0}
        empty="The answers appear here once the sheet has a statement and no errors."
      />
      {bounds.length > 0 && <Bounds bounds={bounds} stale={isStale(answered.value)} />}
      {answers.length > 0 && (
        <ol
          class={isStale(answered.value) ? "answers stale" : "answers"}
          ref={list}
          tabIndex={0}
          aria-label="Statements"
        >
          {answers.map((answer) => (
            <Answer
              answer={answer}
              first={searches[answer.search ?? -1]?.first}
              isShown={answer.search === shown}
            />
          ))}
        </ol>
      )}
    </section>
  );
}

interface AnswerProps {
  answer: SheetAnswer;
  /** The step at which its working begins. */
  first: number | undefined;
  isShown: boolean;
}

function Answer({ answer, first, isShown }: AnswerProps): JSX.Element {
  const { verdict, head, formula, example, counterexample, span } = answer;
  return (
    <li
      class={isShown ? "shown" : ""}
      data-verdict={verdict}
      onPointerEnter={() => (pointedSpan.value = span)}
      onPointerLeave={() => (pointedSpan.value = null)}
    >
      {first === undefined ? (
        <span class="verdict">{VERDICTS[verdict]}</span>
      ) : (
        <button
          class="link verdict"
          title="Show the working"
          aria-current={isShown}
          onClick={() => goTo(first)}
        >
          {VERDICTS[verdict]}
        </button>
      )}
      <div class="found">
        {formula === undefined ? (
          <span class="witness">
            {head && <Formula text={`${head}: `} />}
            {REASONS[verdict]}
          </span>
        ) : (
          <Formula
            block
            text={head ? `${head} ${verdict === "exact" ? "⇔" : "⇒"} ${formula}` : formula}
          />
        )}
        {example && (
          <span class="witness">
            Example: <Formula text={example} />
          </span>
        )}
        {counterexample && (
          <span class="witness">
            Counterexample: <Formula text={counterexample} />
          </span>
        )}
      </div>
    </li>
  );
}
