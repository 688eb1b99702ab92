import type { JSX } from "preact";
import { useId, useMemo } from "preact/hooks";
import { SvgFormula } from "../../formula/Formula";
import type { Search, SearchMove, SearchRelation } from "../../wasm/highwater";
import { views } from "./camera";
import { type Box, corners, line } from "./geometry";
import { Grid } from "./Grid";
import { phase } from "./motion";
import { Notes } from "./Notes";
import { Pointed } from "./Pointed";
import { Shapes } from "./Shapes";
import { Sheet } from "./sheet";

/** The height that a relation of one variable needs. */
const NUMBER_LINE = 210;

interface PanelProps {
  search: Search;
  relation: SearchRelation;
  plane: number;
  time: number;
  /** The room for it, in pixels. */
  room: Box;
  em: number;
}

/** One relation on its grid, at one time. */
export function Panel({ search, relation, plane, time, room, em }: PanelProps): JSX.Element {
  const own = useMemo(
    () => search.moves.filter((move) => search.relations[move.relation] === relation),
    [search, relation],
  );
  const step = Math.ceil(time);
  const latest = search.moves.findLast(
    (move, at) => at <= step && search.relations[move.relation] === relation,
  );
  const moves = useMemo(() => own.slice(0, latest ? own.indexOf(latest) + 1 : 0), [own, latest]);
  const isActive = latest === search.moves[step];
  const progress = isActive ? time - step + 1 : 1;
  // The notes of the step before fade as this one begins.
  const fading = own.find((move) => move === search.moves[step - 1]);
  const faded = phase(time - step + 1, 0, 0.25);

  const cameras = useMemo(() => views(relation, plane, own), [relation, plane, own]);
  const view = mix(
    cameras[moves.length - 2],
    cameras[Math.max(0, moves.length - 1)],
    phase(progress, 0.3, 1),
  );
  const digits = Math.max(
    ...cameras.flatMap(({ low, high }) => [low, high].map((y) => y.toFixed().length)),
  );
  const left = room.left + 14 + 7 * Math.max(2, Math.min(10, digits));
  const spare =
    relation.variables.length < 2 ? Math.max(0, room.high - room.low - NUMBER_LINE) / 2 : 0;
  const frame = {
    left,
    right: room.right - 6,
    low: room.low + 28 + spare,
    high: room.high - 38 - spare,
  };
  const sheet = useMemo(
    () => new Sheet(relation, plane, view, frame),
    [relation, plane, ...Object.values(view), ...Object.values(frame)],
  );
  const grid = useMemo(() => <Grid sheet={sheet} />, [sheet]);
  const clip = useId();
  const name = moves.findLast(({ kind }) => ["start", "iterate", "last"].includes(kind))?.label;

  return (
    <g class={isActive ? "panel active" : "panel"} data-relation={relation.head} font-size={em}>
      <clipPath id={clip}>
        <path d={`${line(corners(frame))}Z`} />
      </clipPath>
      {grid}
      <text
        class="heading"
        x={(frame.left + frame.right) / 2}
        y={frame.low - 14}
        text-anchor="middle"
      >
        {name && <SvgFormula text={`${name}(${relation.variables.join(", ")})`} />}
      </text>
      <g clip-path={`url(#${clip})`}>
        <Pointed sheet={sheet} />
        <Shapes sheet={sheet} moves={moves} progress={progress} isActive={isActive} />
        {fading && faded < 1 && (
          <g key={step - 1} opacity={1 - faded}>
            <Notes sheet={sheet} move={fading} progress={1} em={em} />
          </g>
        )}
        {latest && isActive && (
          <g key={step}>
            <Notes sheet={sheet} move={latest} progress={progress} em={em} />
          </g>
        )}
      </g>
      <text
        class="aside"
        x={(frame.left + frame.right) / 2}
        y={(2 * frame.low + frame.high) / 3}
        text-anchor="middle"
      >
        {remark(sheet, latest)}
      </text>
    </g>
  );
}

/** What to say where the picture alone would mislead. */
function remark({ relation, plane }: Sheet, move: SearchMove | undefined): string {
  if (!move || move.kind === "start") return "No points yet";
  if (move.disjuncts.length === 0) return "No points";
  if (relation.planes.length > 1 && move.hidden.includes(plane)) return "No change on these axes";
  const isWhole = move.disjuncts.every(({ shape }) => relation.shapes[shape]?.shadows[plane]);
  return isWhole ? "" : "Part of this is too large to draw";
}

/** The view on its way from one camera to the next. */
function mix(from: Box | undefined, to: Box | undefined, share: number): Box {
  const end = to ?? { left: -4, right: 4, low: -4, high: 4 };
  const start = from ?? end;
  const edge = (side: keyof Box): number => start[side] + (end[side] - start[side]) * share;
  return { left: edge("left"), right: edge("right"), low: edge("low"), high: edge("high") };
}
