/** Beside the picture: the definition, and the list rec₀, rec₁, …, hull, widen, check. */

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Copyable, Formula } from "../../formula/Formula";
import { goTo } from "../../timeline/player";
import type { Disjunct, Phrase, Search, SearchMove, SearchRelation } from "../../wasm/highwater";
import { pointed } from "./Pointed";

/** The definition of the relation that is moving, with the clause that gave its new point marked. */
export function Definition({
  search,
  move,
}: {
  search: Search;
  move: SearchMove;
}): JSX.Element | null {
  const { head, clauses } = search.relations[move.relation] ?? {};
  if (!head || !clauses) return null;
  const shown = clauses.length > 0 ? clauses : ["false"];
  const whole = shown
    .map((clause) => (clause.startsWith("∃") ? `(${clause})` : clause))
    .join(" ∨ ");
  return (
    <div class="definition" role="group" aria-label="Definition" tabIndex={0}>
      <Copyable text={`${head} = ${whole}`}>
        <Formula text={head} />
        <div class="disjuncts">
          {shown.map((clause, index) => (
            <Alternative
              sign={index === 0 ? "=" : "∨"}
              tone={move.derivation?.clause === index ? "used" : ""}
            >
              <Formula text={clause} />
            </Alternative>
          ))}
        </div>
      </Copyable>
    </div>
  );
}

interface MovesProps {
  search: Search;
  at: number;
  /** The index in the trace of the search's first step. */
  first: number;
}

export function Moves({ search, at, first }: MovesProps): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const [all, row] = [list.current, list.current?.children[at]];
    if (!all || !(row instanceof HTMLElement)) return;
    const reveal = (): void => {
      const top = row.offsetTop - Math.max(0, 0.8 * (all.clientHeight - row.offsetHeight));
      // The list starts at a whole row.
      const starts = Array.from(all.querySelectorAll("li"), (one) => one.offsetTop);
      all.scrollTop = starts.find((start) => start >= top) ?? top;
    };
    const observer = new ResizeObserver(reveal);
    observer.observe(all);
    reveal();
    return () => {
      observer.disconnect();
      // What was pointed at may have gone without the pointer ever leaving it.
      pointed.value = null;
    };
  }, [search, at]);

  return (
    <ol class="iterates" aria-label="Iterates" ref={list}>
      {search.moves.map((move, index) => {
        const relation = search.relations[move.relation];
        const when = index < at ? "past" : index === at ? "present" : "future";
        return (
          <li
            key={index}
            class={`${when} ${move.kind}`}
            onClick={() => index !== at && goTo(first + index)}
          >
            <button
              aria-current={index === at && "step"}
              tabIndex={Math.abs(index - at) <= 1 ? 0 : -1}
            >
              <Formula text={move.label} />
            </button>
            {relation && index < at && <Summary relation={relation} move={move} />}
            {relation && index === at && <Value relation={relation} move={move} />}
          </li>
        );
      })}
    </ol>
  );
}

interface ValueProps {
  relation: SearchRelation;
  move: SearchMove;
}

/** The present move in full, one disjunct to a line. */
function Value({ relation, move }: ValueProps): JSX.Element {
  const isPlain = move.kind === "check" || move.kind === "stop" || move.disjuncts.length === 0;
  return (
    <Copyable text={move.text}>
      <div class="disjuncts" data-value={move.text}>
        {isPlain ? (
          <Verdict move={move} />
        ) : (
          move.disjuncts.map((disjunct, index) => (
            <Alternative sign={index === 0 ? "=" : "∨"} tone={disjunct.changed ? "changed" : ""}>
              <Phrases relation={relation} disjunct={disjunct} focusable />
            </Alternative>
          ))
        )}
      </div>
    </Copyable>
  );
}

/** An earlier move, with dots for the disjuncts that it left alone. */
function Summary({ relation, move }: ValueProps): JSX.Element {
  const changed = move.disjuncts.filter((disjunct) => disjunct.changed);
  const shown = changed.length > 0 ? changed : move.disjuncts.slice(-1);
  const omits = shown.length < move.disjuncts.length;
  return (
    <div class="disjuncts">
      {move.kind === "check" || shown.length === 0 ? (
        <Verdict move={move} />
      ) : (
        shown.map((disjunct, index) => (
          <Alternative sign={index === 0 ? "=" : "∨"}>
            {omits && index === 0 && "⋯ ∨ "}
            <Phrases relation={relation} disjunct={disjunct} />
          </Alternative>
        ))
      )}
    </div>
  );
}

function Verdict({ move }: { move: SearchMove }): JSX.Element {
  return (
    <Alternative sign={move.kind === "check" ? "✓" : "="}>
      <Formula text={move.text} />
    </Alternative>
  );
}

function Alternative({
  sign,
  tone = "",
  children,
}: {
  sign: string;
  tone?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <>
      <span class="sign">{sign}</span>
      <span>
        <span class={`alternative ${tone}`}>{children}</span>
      </span>
    </>
  );
}

interface PhrasesProps {
  relation: SearchRelation;
  disjunct: Disjunct;
  focusable?: boolean;
}

function Phrases({ relation, disjunct, focusable = false }: PhrasesProps): JSX.Element {
  const kept = relation.shapes[disjunct.shape]?.phrases ?? [];
  // A dropped bound stands after the last one kept that has no later variable.
  const rank = ({ rows }: Phrase): number =>
    rows[0]?.coefficients.findLastIndex((factor) => factor !== 0) ?? 0;
  const all =
    disjunct.dropped.length > 0
      ? [...kept, ...disjunct.dropped].sort((a, b) => rank(a) - rank(b))
      : kept;
  if (all.length === 0) return <Formula text="true" />;
  return (
    <>
      {all.map((phrase, index) => {
        const point = (): void => void (pointed.value = { relation, phrase });
        const leave = (): void => void (pointed.value = null);
        return (
          <>
            {index > 0 && " ∧ "}
            <span
              class="constraint"
              tabIndex={focusable ? 0 : undefined}
              onPointerEnter={point}
              onPointerLeave={leave}
              onFocus={point}
              onBlur={leave}
            >
              {kept.includes(phrase) ? (
                <Formula text={phrase.text} />
              ) : (
                <del>
                  <span class="visually-hidden">dropped: </span>
                  <Formula text={phrase.text} />
                </del>
              )}
            </span>
          </>
        );
      })}
    </>
  );
}
