import type { JSX } from "preact";
import { withoutPackage } from "../editor/outline";
import { Formula, Prose } from "../formula/Formula";
import { numeral } from "../stages/shared/drawing";
import { isStale, reported } from "../state/results";
import { reserve } from "../state/session";
import { IntegerInput } from "../ui/IntegerInput";
import type { BoundReport, Chain, Fit, Need, Reservation, ReserveRequest } from "../wasm/highwater";
import { PlayInput } from "./Remarks";
import "./reserve.css";

/** The bound, with what the numbers to reserve take for granted as well. */
export function withAssumptions(bound: BoundReport, reservation?: Reservation): BoundReport {
  if (!reservation || (reservation.heap.amount === "0" && bound.resource === "stack")) return bound;
  return {
    ...bound,
    assumptions: [...new Set([...bound.assumptions, ...reservation.assumptions])],
  };
}

/** The bytes that the method needs within ranges of its arguments, and what fits a given stack. */
export function Reserve({ asked }: { asked: ReserveRequest }): JSX.Element | null {
  const answer = reported.value;
  if (!answer?.reservation) return null;
  const { inputs, stack, heap, chain, refusal, warnings, xss } = answer.reservation;
  return (
    <div class={isStale(answer) ? "reserve stale" : "reserve"} role="group" aria-label="Reserve">
      <p class="needs">
        {inputs.map((input) => (
          <Range key={input} input={input} asked={asked} />
        ))}
        <span role="status" class="of-ranges">
          {refusal === undefined ? (
            <>
              <Amount of="stack" need={stack} />
              {xss && <Xss value={xss} />} {heap.amount !== "0" && <Amount of="heap" need={heap} />}
            </>
          ) : (
            <span class="input-problem">
              <Prose text={refusal} />
            </span>
          )}
        </span>
      </p>
      {chain && <Deepest chain={chain} method={answer.method} />}
      <p>
        <label>
          A stack of
          <IntegerInput
            label="Bytes of stack"
            value={asked.stack}
            least={0}
            onChange={(stack) => (reserve.value = { ...asked, stack })}
          />
          bytes
        </label>{" "}
        <span role="status" data-fact="fit" class={answer.fit ? "" : "quiet"}>
          <Prose text={answer.fit ? verdict(answer.fit) : "holds how much?"} />
          {answer.fit?.xss && <Xss value={answer.fit.xss} />}
        </span>
      </p>
      {warnings.map((text) => (
        <p data-fact="warning">
          <strong class="warning">Warning:</strong> <Prose text={text} />
        </p>
      ))}
    </div>
  );
}

function Range({ input, asked }: { input: string; asked: ReserveRequest }): JSX.Element {
  const isOwn = (range: string): boolean => range.startsWith(`${input}=`);
  const text = asked.ranges.find(isOwn)?.slice(input.length + 1) ?? "..";
  const [least = "", most = least] = text.split("..");

  function change(ends: string): void {
    const others = asked.ranges.filter((range) => !isOwn(range));
    reserve.value = { ...asked, ranges: ends === ".." ? others : [...others, `${input}=${ends}`] };
  }

  return (
    <span class="range">
      <IntegerInput
        label={`Least ${input}`}
        value={least}
        placeholder="any"
        onChange={(typed) => change(`${typed}..${most}`)}
      />
      <Formula text={`≤ ${input} ≤`} />
      <IntegerInput
        label={`Greatest ${input}`}
        value={most}
        placeholder="any"
        onChange={(typed) => change(`${least}..${typed}`)}
      />
    </span>
  );
}

function Amount({ of, need }: { of: string; need: Need }): JSX.Element {
  return (
    <span data-need={of}>
      {need.amount === undefined ? (
        <span class="quiet">
          No number for the {of}. <Prose text={need.reason ?? ""} />
        </span>
      ) : (
        <>
          {of === "stack" ? "Stack" : "Heap"}: <strong>{numeral(need.amount)} bytes</strong>.
        </>
      )}
    </span>
  );
}

function Xss({ value }: { value: string }): JSX.Element {
  return (
    <span data-fact="xss" title="The JVM keeps some of each stack for itself">
      {" "}
      Ask for <code>-Xss{value}</code>.
    </span>
  );
}

function Deepest({ chain, method }: { chain: Chain; method: string }): JSX.Element {
  const text = chain.text.replace(/[^ ()]+(?:\(\S*\)[^ ()]+)?/g, withoutPackage);
  return (
    <p class="of-ranges">
      {chain.kind === "partial"
        ? `The deepest calls of one run, in ${numeral(chain.bytes)} bytes:`
        : "Deepest calls:"}{" "}
      <code data-fact="chain">{text}</code>
      {chain.kind !== "continued" && <PlayInput method={method} input={chain.arguments} />}
    </p>
  );
}

function verdict({ fits, need, largest }: Fit): string {
  const limits = largest.flatMap(({ input, from, value, isUnlimited }) => {
    if (isUnlimited) return `any $${input}$ from ${numeral(from)} up`;
    return value === undefined ? [] : `$${input}$ from ${numeral(from)} up to ${numeral(value)}`;
  });
  if (limits.length > 0) return `holds ${limits.join(", or ")}.`;
  if (fits) return "is enough.";
  return need.amount === undefined ? "is not proved to be enough." : "may overflow.";
}
