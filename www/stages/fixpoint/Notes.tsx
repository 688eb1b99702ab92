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
  clip,
  corners,
  distance,
  edgeOf,
  line,
  sidesOf,
} from "./geometry";
import { Labeller } from "./labels";
import { phase } from "./motion";
import { arrowhead } from "./Shapes";
import type { Sheet } from "./sheet";

/** With more disjuncts than this, only those that the move changed are named. */
const NAMED = 3;

interface NotesProps {
  sheet: Sheet;
  move: SearchMove;
  progress: number;
  em: number;
}

export function Notes({ sheet, move, progress, em }: NotesProps): JSX.Element {
  const { cuts, arrows, names } = useMemo(() => arrange(sheet, move, em), [sheet, move, em]);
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
      {move.kind === "check" && <Tick sheet={sheet} move={move} share={phase(progress, 0.3, 1)} />}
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
}

function arrange(sheet: Sheet, move: SearchMove, em: number): Arrangement {
  const outlines = move.disjuncts.map(({ shape }) => sheet.outline(shape));
  const labeller = new Labeller(sheet.frame, em, outlines, sheet.gap);
  const endsOf = ({ rows }: Phrase): Polygon =>
    sheet.region(sheet.sides(rows.slice(0, 1)).flatMap(edgeOf));

  const { from = [], to = [] } = move.derivation ?? {};
  const arrows = from
    .filter(([relation]) => relation === move.relation)
    .flatMap(([, point]) => curve(sheet.project(point), sheet.project(to), sheet.gap) ?? []);
  arrows.forEach(({ start, bend, end }) => labeller.avoid([start, bend, end]));

  const recorded = move.cuts[sheet.plane] ?? [];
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

  const names = move.disjuncts
    .filter(({ changed }) => changed || move.disjuncts.length <= NAMED)
    .slice(0, NAMED + 1)
    .map(({ shape, changed }) => {
      const text = sheet.relation.shapes[shape]?.shadows[sheet.plane]?.text ?? "";
      return { text, box: labeller.nameShape(text, sheet.outline(shape)), isOld: !changed };
    });
  return { cuts, arrows, names };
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
    const start: Point = [box.left, box.high - 5];
    return [start, between(start, [box.right, box.low + 5], struck)];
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

/** On the disjunct that was the boldest guess. */
function Tick({
  sheet,
  move,
  share,
}: {
  sheet: Sheet;
  move: SearchMove;
  share: number;
}): JSX.Element {
  const guess = move.disjuncts.findLast(({ guessed }) => guessed) ?? move.disjuncts.at(-1);
  const visible = guess ? clip(sheet.outline(guess.shape), sidesOf(sheet.frame)) : [];
  const [x, y] = centre(visible.length > 0 ? visible : corners(sheet.frame));
  return (
    <g class="tick" transform={`translate(${x} ${y}) scale(${share})`}>
      <circle r={14} />
      <path d="M-6.5 0.5l4.5 4.5l8.5 -10" />
    </g>
  );
}
