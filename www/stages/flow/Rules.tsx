import type { JSX } from "preact";
import type { FlowAtom, FlowBlock, FlowRule } from "../../wasm/highwater";
import { classes } from "../shared/drawing";
import { isPointed, point } from "../shared/pointing";
import { blockName } from "./Block";

/** A block in the paper's recursive representation, and what may be thrown in it. */
export function Rules({ block }: { block: FlowBlock }): JSX.Element {
  const { flattened, reduced, lines } = block;
  const isSame = JSON.stringify(flattened) === JSON.stringify(reduced);
  const risks = lines.filter(({ uncaught }) => uncaught.length > 0);
  return (
    <>
      <section data-rule="flattened">
        <h3 class="label">As a rule, with the stack as variables</h3>
        <Clause rule={flattened} />
      </section>
      <section data-rule="reduced">
        <h3 class="label">Stack variables eliminated</h3>
        {isSame ? <p class="note">There are none to eliminate.</p> : <Clause rule={reduced} />}
        {reduced.body.some(({ idle }) => idle) && (
          <p class="note">Underlined copies stay only for their cost.</p>
        )}
      </section>
      {risks.length > 0 && (
        <section class="risks">
          <h3 class="label">May leave the method</h3>
          <ul class="note">
            {risks.map(({ text, span, uncaught }) => (
              <li {...point(span)}>
                <code>{text}</code> may throw {uncaught.join(" or ")}.
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}

function Clause({ rule: { head, body, calls, more } }: { rule: FlowRule }): JSX.Element {
  const isChoice = calls.length > 1;
  return (
    <div class="clause">
      <Atom atom={head} after=" ←" />
      <div>
        {body.map((atom, at) => (
          <Atom atom={atom} after={calls.length > 0 || at < body.length - 1 ? "," : "."} />
        ))}
        {more > 0 && <span class="note">({more} parts not shown) </span>}
      </div>
      {calls.map((atom, at) => (
        <div class={isChoice && at > 0 ? "otherwise" : undefined}>
          {isChoice && at === 0 && "( "}
          <Atom atom={atom} after={at < calls.length - 1 ? " ;" : isChoice ? " )." : "."} />
        </div>
      ))}
    </div>
  );
}

function Atom({ atom, after }: { atom: FlowAtom; after: string }): JSX.Element {
  const { name, block, span, guard, idle } = atom;
  const names = block === undefined ? [] : [blockName(block)];
  return (
    <>
      <span class="atom">
        <span
          class={classes("", { guard, idle, marked: isPointed(span, ...names) })}
          {...point(span, ...names)}
        >
          {guard && "guard("}
          {name}
          {block !== undefined && <sup>{block}</sup>}
          {atom.arguments.map((text, at) => (
            <>
              {at === 0 ? "(" : ", "}
              <Argument text={text} />
            </>
          ))}
          {atom.arguments.length > 0 && ")"}
          {guard && ")"}
        </span>
        {after}
      </span>{" "}
    </>
  );
}

function Argument({ text }: { text: string }): JSX.Element {
  const [, stem, rest, primes] = /^([a-z]\w*)([′₀-₉]*)(?:\^(\d+))?$/.exec(text) ?? [];
  if (stem === undefined) return <>{text}</>;
  return (
    <>
      <var>{stem}</var>
      {rest}
      {primes !== undefined && <sup>({primes})</sup>}
    </>
  );
}
