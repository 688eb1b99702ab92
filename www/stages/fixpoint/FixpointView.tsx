import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { framing, isSheet, reframe } from "../../state/session";
import { goTo } from "../../timeline/player";
import type { FixpointScene, Search } from "../../wasm/highwater";
import { Figure } from "../shared/Figure";
import { Axes, Controls } from "./Controls";
import "./fixpoint.css";
import { Definition, Moves } from "./Moves";
import { Panels } from "./Panels";

interface FixpointViewProps {
  scene: FixpointScene;
  offset: number;
  /** The index in the trace of the stage's first step. */
  first: number;
}

/** The Fixpoint stage: a relation on its grid, beside its definition and its iterates. */
export function FixpointView({ scene, offset, first }: FixpointViewProps): JSX.Element | null {
  const which = scene.searches.findLastIndex((search) => search.first <= offset);
  const search = scene.searches[which];
  // The chosen axes go by name, so that they outlast an edit.
  const chosen = framing.value.axes;
  const at = offset - (search?.first ?? 0);
  const move = search?.moves[at];
  const relation = move && search.relations[move.relation];
  if (!search || !move || !relation) return null;

  const planes = search.relations.map(({ head, planes }) =>
    Math.max(
      0,
      planes.findIndex((plane) => String(plane) === String(chosen[`${which} ${head}`])),
    ),
  );
  const setPlane = (plane: number): void =>
    reframe({ axes: { ...chosen, [`${which} ${relation.head}`]: relation.planes[plane] ?? [] } });

  return (
    <div class="fixpoint">
      {/* The workbench lists its statements itself. */}
      {!isSheet.value && <Searches searches={scene.searches} shown={search} first={first} />}
      <div class="scene">
        <Figure
          title={search.title}
          description={`${search.title}, on a grid. ${move.label}: ${move.text}`}
          least={{ width: 300, height: 280 }}
          controls={
            <Axes relation={relation} plane={planes[move.relation] ?? 0} onChoose={setPlane} />
          }
        >
          {(size) => <Panels key={which} search={search} at={at} planes={planes} size={size} />}
        </Figure>
        <div class="beside">
          <Definition search={search} move={move} />
          <Moves search={search} at={at} first={first + search.first} />
          <p class="note">Point at a constraint to see its line.</p>
          {search.settings && <Controls settings={search.settings} search={which} at={at} />}
        </div>
      </div>
    </div>
  );
}

function Searches({
  searches,
  shown,
  first,
}: {
  searches: Search[];
  shown: Search;
  first: number;
}): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const current = list.current?.querySelector<HTMLElement>("[aria-current=true]");
    list.current?.scrollTo({ left: (current?.offsetLeft ?? 0) - 48 });
  }, [shown.first, searches.length]);
  return (
    <div class="searches" role="group" aria-label="Fixpoints" ref={list}>
      {searches.map((search, index) => (
        <button aria-current={search === shown} onClick={() => goTo(first + search.first)}>
          {searches.length > 1 && <b>{index + 1}</b>} {search.title}
        </button>
      ))}
    </div>
  );
}
