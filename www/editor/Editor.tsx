import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Formula, Prose } from "../formula/Formula";
import { classes } from "../stages/shared/drawing";
import { pointedOffset } from "../state/pointing";
import { isStale, problems, reported, traced } from "../state/results";
import { isSheet, source } from "../state/session";
import { current } from "../timeline/player";
import type { Diagnostic, Line } from "../wasm/highwater";
import { Crib } from "../workbench/Crib";
import "./editor.css";
import { applyFix, fixLabel } from "./help";
import { isListing } from "./outline";
import { reveal, view } from "./view";

/** Messages name lines, and beyond these many nobody can count them. */
const COUNTABLE = 30;
const isLong = computed(
  () => source.value.split("\n", COUNTABLE + 1).length > COUNTABLE || isListing(source.value),
);

/** The program, and under it either its errors or what is known at one line. */
export function Editor(): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void host.current?.append(view.dom), []);
  // A warning that has a fix is about a likely mistake, which an underline alone would not show.
  const errors =
    problems.value?.diagnostics.filter(
      ({ severity, fix }) => severity === "error" || (severity === "warning" && fix),
    ) ?? [];
  return (
    <>
      <div
        class={classes("editor", { outdated: isStale(traced.value), numbered: isLong.value })}
        ref={host}
      />
      {errors.length > 0 ? <Errors errors={errors} /> : isSheet.value ? <Crib /> : <LineState />}
    </>
  );
}

function Errors({ errors }: { errors: Diagnostic[] }): JSX.Element {
  // A fix holds offsets into the text that was read, so it must not be applied to a later one.
  const fix = (error: Diagnostic): void => {
    if (problems.value?.request.text === source.value) applyFix(view, error);
  };
  const mild = errors.every(({ severity }) => severity !== "error");
  return (
    <ul class={classes("under-editor errors", { mild })} aria-label={mild ? "Warnings" : "Errors"}>
      {errors.map((error) => (
        <li>
          <button class="link" onClick={() => reveal(error.span)}>
            Line {lineOf(error.span.start).number}
          </button>{" "}
          <Prose text={error.message} />{" "}
          <span class="hint">
            <Prose text={error.hint} />
          </span>{" "}
          {error.fix && (
            <button class="outlined" onClick={() => fix(error)}>
              {fixLabel(error.fix)}
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

/** Γ and Δ after the line under the pointer, or else after the current step's. */
function LineState(): JSX.Element {
  const lines = traced.value?.trace.lines ?? [];
  const stateAt = (offset: number | null | undefined): Line | undefined => {
    if (typeof offset !== "number") return undefined;
    const { from, to } = lineOf(offset);
    return lines.findLast(({ span }) => from <= span.start && span.start <= to);
  };
  const state = stateAt(pointedOffset.value) ?? stateAt(current.value?.span?.start);
  const isEntry = reported.value?.report.methods.some(
    ({ span }) => span.start === state?.span.start,
  );
  const allocation = reported.value?.allocations.find(
    ({ span }) => span.start === state?.span.start,
  );
  return (
    <div
      class={`under-editor line-state ${isStale(traced.value) ? "stale" : ""}`}
      role="group"
      aria-label="State of a line"
      tabIndex={0}
    >
      {state ? (
        <>
          <p class="label">
            {isEntry ? "On entry to" : "After"}{" "}
            <code>
              {traced.value?.request.text.slice(state.span.start, state.span.end).split("\n")[0]}
            </code>
          </p>
          {allocation && (
            <p class="hint">
              <Prose text={allocation.reason} />
            </p>
          )}
          <dl>
            <dt>
              <Formula text="Γ" />
            </dt>
            <dd>
              <code>{state.gamma}</code>
            </dd>
            <dt>
              <Formula text="Δ" />
            </dt>
            <dd>
              <Formula block text={state.delta} />
            </dd>
          </dl>
        </>
      ) : (
        <p class="hint">
          <Prose text="The margin shows $p$, the frame’s height after each line. Point at a line for its types $Γ$ and its state $Δ$, or click it to go to its step." />
        </p>
      )}
    </div>
  );
}

function lineOf(offset: number): { number: number; from: number; to: number } {
  const { doc } = view.state;
  return doc.lineAt(Math.min(offset, doc.length));
}
