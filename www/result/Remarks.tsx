import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { reveal } from "../editor/view";
import { Prose } from "../formula/Formula";
import { pointedSpan } from "../state/pointing";
import { reported, whenTraced } from "../state/results";
import { args, position, stackSize, text } from "../state/session";
import { playing } from "../timeline/player";
import { Icon } from "../ui/Icon";
import type { BoundReport, CaseReport, Span } from "../wasm/highwater";

/** Why a case has no number, and what the numbers rest on. */
export function Remarks({ method, bound }: { method: string; bound: BoundReport }): JSX.Element {
  // Several cases often fail for one reason.
  const failures = new Map(
    bound.cases
      .toReversed()
      .flatMap(({ verdict }) => (verdict.kind === "atMost" ? [] : [[verdict.reason, verdict]])),
  );
  return (
    <ul class="remarks">
      {[...failures.values()].reverse().map((verdict) => (
        <Failure method={method} verdict={verdict} />
      ))}
      {bound.warnings.map(({ text, span }) => (
        <li class="warning">
          <strong>Warning.</strong> <Prose text={text} /> <Place span={span} />
        </li>
      ))}
      {bound.assumptions.map((text) => (
        <li class="assumption">
          <strong>Assumed:</strong> <Prose text={text} />
        </li>
      ))}
    </ul>
  );
}

interface FailureProps {
  method: string;
  verdict: Exclude<CaseReport["verdict"], { kind: "atMost" }>;
}

function Failure({ method, verdict }: FailureProps): JSX.Element {
  return (
    <li class={verdict.kind}>
      <Prose text={verdict.reason} /> <Place span={verdict.span} />{" "}
      {verdict.kind === "unbounded" ? (
        <PlayInput method={method} input={verdict.witness} />
      ) : (
        <span class="hint">
          <Prose text={verdict.hint} />
        </span>
      )}
    </li>
  );
}

/** A link to a place in the text that the report is about. */
function Place({ span }: { span: Span }): JSX.Element | null {
  const source = reported.value?.request.text;
  if (source === undefined) return null;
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
      Line {source.slice(0, span.start).split("\n").length}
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
