import type { ComponentChildren, JSX } from "preact";
import { Copyable, Formula } from "../../formula/Formula";
import type { StateConjunct, StateFormula } from "../../wasm/highwater";
import { classes } from "../shared/drawing";
import { isPointed, point, slotName } from "../shared/pointing";

/** Δ, with what all its cases share first, and then a line for each case. */
export function Delta({
  state: { text, shared, cases, more },
}: {
  state: StateFormula;
}): JSX.Element {
  const isBare = shared.length === 0;
  return (
    <Copyable text={text}>
      <div class="delta" data-delta={text}>
        {isBare && cases.length === 0 && <Formula text={text} />}
        <Conjunction parts={shared}>
          {!isBare && cases.length > 0 && <Formula text=" ∧" />}
        </Conjunction>
        {cases.length > 0 && (
          <ul class={classes("either", { bracketed: !isBare })}>
            {cases.map((parts, index) => (
              <li>
                <Formula text={index > 0 ? "∨" : ""} />
                <div>
                  {parts.length > 0 ? <Conjunction parts={parts} /> : <Formula text="true" />}
                </div>
              </li>
            ))}
            {more > 0 && (
              <li>
                <Formula text="∨" />
                <span class="note">{more} more</span>
              </li>
            )}
          </ul>
        )}
      </div>
    </Copyable>
  );
}

function Conjunction({
  parts,
  children,
}: {
  parts: StateConjunct[];
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <>
      {parts.map(({ text, slot, span, changed }, index) => {
        const name = slot === undefined ? text : slotName(slot);
        return (
          <>
            <span class="conjunct">
              <span
                class={classes("", { changed, marked: isPointed(span, name) })}
                data-conjunct={text}
                {...point(span, name)}
              >
                <Formula text={text} />
              </span>
              {index < parts.length - 1 ? <Formula text=" ∧" /> : children}
            </span>{" "}
          </>
        );
      })}
    </>
  );
}
