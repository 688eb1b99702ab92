import { batch } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { reveal } from "../editor/view";
import { Formula, Prose } from "../formula/Formula";
import { pointedSpan } from "../state/pointing";
import { reported, whenTraced } from "../state/results";
import { args, position, stackSize, text } from "../state/session";
import { playing } from "../timeline/player";
import { fold } from "../ui/fold";
import { Icon } from "../ui/Icon";
import type { BoundReport, Span } from "../wasm/highwater";
import { Brace, Guard } from "./Bound";
import { Conjecture } from "./Conjecture";
import { Jml } from "./Jml";
import { Remedy } from "./Remedy";
import { showOpened } from "./unfold";
import { Unknowns } from "./Unknowns";

/** Why a case has no number, and what the numbers rest on. */
export function Remarks({ method, bound }: { method: string; bound: BoundReport }): JSX.Element {
  const failures = bound.cases.flatMap(({ verdict }) =>
    verdict.kind === "atMost" ? [] : [verdict],
  );
  // Several cases often fail for one reason, and a warning at the same place tells it more exactly.
  const distinct = failures.filter(
    (one, at) => failures.findIndex(({ reason }) => reason === one.reason) === at,
  );
  const hintAt = (place: Span): string | undefined =>
    distinct.flatMap((one) =>
      one.kind === "unknown" && one.span.start === place.start ? [one.hint] : [],
    )[0];
  const warnedAt = (place: Span): boolean =>
    bound.warnings.some(({ span }) => span.start === place.start);

  return (
    <ul class="remarks">
      {distinct.map((one) =>
        one.kind === "unbounded" ? (
          <Remark kind="unbounded" span={one.span} text={one.reason}>
            <PlayInput method={method} input={one.witness} />
          </Remark>
        ) : (
          !warnedAt(one.span) && (
            <Remark kind="unknown" span={one.span} text={one.reason} hint={one.hint}>
              <Remedy place={one.span} />
            </Remark>
          )
        ),
      )}
      {bound.warnings.map(({ text, span }) => (
        <Remark kind="warning" span={span} text={text} hint={hintAt(span)} />
      ))}
      {bound.conjecture && <Conjecture {...bound.conjecture} />}
      <Lower bound={bound} />
      {bound.unknowns.length > 0 && <Unknowns unknowns={bound.unknowns} />}
      {bound.assumptions.length > 0 && <Assumptions all={bound.assumptions} />}
      <Jml method={method} resource={bound.resource} />
    </ul>
  );
}

function Lower({ bound: { lower, isExact } }: { bound: BoundReport }): JSX.Element | null {
  if (lower.length === 0) return null;
  return (
    <li class="lower">
      <strong>{isExact ? "Exact:" : "Lower bound:"}</strong> every run that returns takes{" "}
      {isExact ? "just this much." : "at least "}
      {!isExact && (
        <span class="by-cases">
          {lower.length > 1 && <Brace />}
          <span class="cases">
            {lower.map(({ term, guard }) => (
              <>
                <Formula text={term} /> <Guard text={guard} />
              </>
            ))}
          </span>
        </span>
      )}
    </li>
  );
}

/** JVM code rests on the same few each time, so a longer list starts closed. */
function Assumptions({ all }: { all: string[] }): JSX.Element {
  const [first = "", ...rest] = all;
  return (
    <li class="assumption">
      {all.length <= 2 ? (
        <>
          <strong>Assumed:</strong> <Prose text={all.join(" ")} />
        </>
      ) : (
        <details {...fold("assumptions", false, showOpened)}>
          <summary>
            <strong>Assumed:</strong> <Prose text={first} /> <u>{rest.length} more</u>
          </summary>
          {rest.map((text) => (
            <p>
              <Prose text={text} />
            </p>
          ))}
        </details>
      )}
    </li>
  );
}

interface RemarkProps {
  kind: string;
  span: Span;
  text: string;
  hint?: string;
  children?: ComponentChildren;
}

function Remark({ kind, span, text, hint, children }: RemarkProps): JSX.Element {
  return (
    <li class={kind}>
      <Place span={span} /> <Prose text={text} />{" "}
      {hint && (
        <span class="hint">
          <Prose text={hint} />
        </span>
      )}
      {children}
    </li>
  );
}

/** A link to a place in the text that the report is about, by its line of Java if it has one. */
function Place({ span }: { span: Span }): JSX.Element | null {
  const source = reported.value?.request.text;
  if (source === undefined) return null;
  const java = reported.value?.sourceLines.find(
    (one) => one.span.start <= span.start && span.start < one.span.end,
  );
  const [point, leave] = [() => (pointedSpan.value = span), () => (pointedSpan.value = null)];
  return (
    <button
      class="link"
      onClick={() => source === text.value && reveal(span)}
      onPointerEnter={point}
      onFocus={point}
      onPointerLeave={leave}
      onBlur={leave}
    >
      {java
        ? `${java.file}:${java.line}`
        : `Line ${source.slice(0, span.start).split("\n").length}`}
    </button>
  );
}

/** Plays the Run stage on this input. */
export function PlayInput({ method, input }: { method: string; input: string[] }): JSX.Element {
  function play(): void {
    batch(() => {
      args.value = input;
      stackSize.value = null;
      position.value = { stage: "run", offset: 0 };
    });
    whenTraced(() => (playing.value = true));
  }

  return (
    <button class="outlined play-input" onClick={play}>
      <Icon name="play" /> Run <code>{`${method}(${input.join(", ")})`}</code>
    </button>
  );
}
