/** What a teacher would add to the picture of one move: names, an arrow, a stroke, a tick. */

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { SvgFormula } from "../../formula/Formula";
import type { Phrase, SearchMove } from "../../wasm/highwater";
import {
  type Box,
  type Point,
  type Polygon,
  at,
  between,
  centre,
  corners,
  distance,
  edgeOf,
  line,
} from "./geometry";
import { Labeller } from "./labels";
import { phase } from "./motion";
import { arrowhead } from "./Shapes";
import type { Sheet } from "./sheet";

/** With more disjuncts than this, only those that the move changed are named. */
const NAMED = 3;
/** Stands for the tick when its label is measured. */
const TICK_ROOM = "mmm";

interface NotesProps {
  sheet: Sheet;
  move: SearchMove;
  progress: number;
  em: number;
}

export function Notes({ sheet, move, progress, em }: NotesProps): JSX.Element {
  const { cuts, arrows, names, tick } = useMemo(() => arrange(sheet, move, em), [sheet, move, em]);
  const drops = move.kind === "widen";
  return (
    <>
      {cuts.map(({ bound, was, shift }) => (
        <g opacity={phase(progress, 0, 0.12)}>
          {was && <Boundary {...was} tone="was" />}
          {shift && <path class="shift" d={line(shift) + arrowhead(...shift, 5)} />}
          <Boundary
            {...bound}
            tone={drops ? "dropped" : "gained"}
            struck={drops ? phase(progress, 0.18, 0.4) : 0}
          />
        </g>
      ))}
      {arrows.map((arrow) => (
        <Leap {...arrow} share={phase(progress, 0, 0.5)} />
      ))}
      {names.map(({ text, box, isOld }) => (
        <g opacity={isOld ? 1 : phase(progress, 0.75, 1)}>
          <Label text={text} box={box} tone="name" />
        </g>
      ))}
      {tick && <Tick text={move.text} box={tick} share={phase(progress, 0.3, 1)} />}
      {move.kind === "stop" && (
        <path class="everything" d={`${line(corners(sheet.frame))}Z`} opacity={progress} />
      )}
    </>
  );
}

interface Drawn {
  text: string;
  ends: Polygon;
  box: Box | null;
}

interface Arrangement {
  cuts: { bound: Drawn; was: Drawn | null; shift: [Point, Point] | null }[];
  arrows: Curve[];
  names: { text: string; box: Box | null; isOld: boolean }[];
  tick: Box | null;
}

function arrange(sheet: Sheet, move: SearchMove, em: number): Arrangement {
  const outlines = move.disjuncts.map(({ shape }) => sheet.outline(shape));
  const labeller = new Labeller(sheet.frame, em, outlines, sheet.gap + 2);
  const endsOf = ({ rows }: Phrase): Polygon =>
    sheet.region(sheet.sides(rows.slice(0, 1)).flatMap(edgeOf));

  const { from = [], to = [] } = move.derivation ?? {};
  const arrows = from
    .filter(([relation]) => relation === move.relation)
    .flatMap(([, point]) => curve(sheet.project(point), sheet.project(to), sheet.gap) ?? []);
  arrows.forEach(({ start, bend, end }) => labeller.avoid([start, bend, end]));

  // Several disjuncts may have lost the same bound.
  const recorded = [
    ...new Map(move.cuts[sheet.plane]?.map((cut) => [cut.bound.text, cut])).values(),
  ];
  for (const { bound, was } of recorded)
    [bound, was ?? bound].forEach((one) => labeller.avoid(endsOf(one)));
  const cuts = recorded.map(({ bound, was }) => {
    const [{ a, b } = { a: 0, b: 0 }] = sheet.sides(bound.rows);
    const draw = (phrase: Phrase, outward: number): Drawn => {
      const [text, ends] = [phrase.text, endsOf(phrase)];
      return { text, ends, box: labeller.nameLine(text, ends, [-a * outward, b * outward]) };
    };
    const [now, earlier] = [draw(bound, 1), was ? draw(was, -1) : null];
    return { bound: now, was: earlier, shift: earlier && shift(earlier, now) };
  });

  // The tick goes by the disjunct that was the boldest guess.
  const guess = outlines[move.disjuncts.findLastIndex(({ guessed }) => guessed)] ?? outlines.at(-1);
  const tick = move.kind === "check" ? labeller.insist(TICK_ROOM + move.text, guess ?? []) : null;

  const names = move.disjuncts
    .filter(({ changed }) => changed || move.disjuncts.length <= NAMED)
    .slice(0, NAMED + 1)
    .map(({ shape, changed }) => {
      const text = sheet.relation.shapes[shape]?.shadows[sheet.plane]?.text ?? "";
      return { text, box: labeller.nameShape(text, sheet.outline(shape)), isOld: !changed };
    });
  return { cuts, arrows, names, tick };
}

/** An arrow from where a bound was to where it is, level with its label. */
function shift(was: Drawn, now: Drawn): [Point, Point] | null {
  const foot = ([x, y]: Point, [from, to]: Polygon): Point | null => {
    if (!from || !to) return null;
    const along = (x - from[0]) * (to[0] - from[0]) + (y - from[1]) * (to[1] - from[1]);
    return between(from, to, along / distance(from, to) ** 2);
  };
  const end = now.box && foot(centre(corners(now.box)), now.ends);
  const start = end && foot(end, was.ends);
  if (!start || !end || distance(start, end) < 16) return null;
  const inset = 4 / distance(start, end);
  return [between(start, end, inset), between(end, start, inset)];
}

function Boundary({
  text,
  ends,
  box,
  tone,
  struck = 0,
}: Drawn & { tone: string; struck?: number }): JSX.Element {
  const stroke = (box: Box): Polygon => {
    const start: Point = [box.left + 2, box.high - 3];
    return [start, between(start, [box.right - 2, box.low + 3], struck)];
  };
  return (
    <g class={`boundary ${tone}`}>
      <path
        class="rule"
        d={line(ends)}
        stroke-dasharray={struck > 0 ? `7 ${6 * struck}` : undefined}
      />
      <Label text={text} box={box} tone={tone} />
      {box && struck > 0 && <path class="strike" d={line(stroke(box))} />}
    </g>
  );
}

function Label({
  text,
  box,
  tone,
}: {
  text: string;
  box: Box | null;
  tone: string;
}): JSX.Element | null {
  if (!box) return null;
  const [x, y] = centre(corners(box));
  return (
    <g class={`tag ${tone}`}>
      <rect
        x={box.left}
        y={box.low}
        width={box.right - box.left}
        height={box.high - box.low}
        rx={4}
      />
      <text x={x} y={y} text-anchor="middle">
        <SvgFormula text={text} />
      </text>
    </g>
  );
}

interface Curve {
  start: Point;
  bend: Point;
  end: Point;
}

/** An arc from one dot to another, which bows to the left so as to clear the line they lie on. */
function curve(from: Point, to: Point, gap: number): Curve | null {
  const length = distance(from, to);
  if (length < 1.5 * gap) return null;
  const [[x, y], bow] = [between(from, to, 0.5), Math.max(0.4, (3 * gap) / length)];
  const bend: Point = [x + bow * (to[1] - from[1]), y - bow * (to[0] - from[0])];
  const inset = (gap + 2) / distance(from, bend);
  return { start: between(from, bend, inset), bend, end: between(to, bend, inset) };
}

function Leap({ start, bend, end, share }: Curve & { share: number }): JSX.Element | null {
  const pull = between(start, bend, share);
  const tip = between(pull, between(bend, end, share), share);
  const path = `M${at(start)}Q${at(pull)} ${at(tip)}${arrowhead(pull, tip, 6)}`;
  return share > 0 ? <path class="leap" d={path} /> : null;
}

function Tick({ text, box, share }: { text: string; box: Box; share: number }): JSX.Element {
  return (
    <g class="tick" opacity={share}>
      <Label text={text} box={{ ...box, left: box.left + 26 }} tone="proof" />
      <g transform={`translate(${box.left + 13} ${(box.low + box.high) / 2}) scale(${share})`}>
        <circle r={13} />
        <path d="M-5.5 0.5l4 4l7.5 -9" />
      </g>
    </g>
  );
}
