/** The relation itself: a band around each disjunct, and a dot for each integer point. */

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Disjunct, SearchMove } from "../../wasm/highwater";
import {
  type Point,
  type Polygon,
  at,
  band,
  between,
  blend,
  centre,
  clip,
  distance,
  edges,
  grown,
  inside,
  sidesOf,
} from "./geometry";
import { phase } from "./motion";
import type { Sheet } from "./sheet";

interface ShapesProps {
  sheet: Sheet;
  /** The relation's moves so far. The last is the one in progress. */
  moves: readonly SearchMove[];
  progress: number;
  /** Whether the step is about this relation. */
  isActive: boolean;
}

export function Shapes({ sheet, moves, progress, isActive }: ShapesProps): JSX.Element {
  const [move, before] = [moves.at(-1), moves.at(-2)];
  const kind = move?.kind;
  // The last iterate is drawn inside the fixpoint, which stays as it was.
  const now = (kind === "last" ? before : move)?.disjuncts ?? [];
  const old = kind === "last" || kind === "check" ? now : (before?.disjuncts ?? []);
  const inner = (kind === "last" ? move : kind === "check" ? before : null)?.disjuncts ?? [];
  const isNew = (disjunct: Disjunct): boolean => old !== now && disjunct.sources.length === 0;

  const waits = kind === "widen" || kind === "narrow" || move?.derivation?.from.length;
  const share = phase(progress, waits ? 0.4 : 0, 1);
  const bodies = now.map((disjunct, index): Polygon[] => {
    const outline = sheet.outline(disjunct.shape);
    if (old === now || !disjunct.changed || share === 1) return [outline];
    if (isNew(disjunct)) return share > 0 ? [blend(seed(sheet, outline), outline, share)] : [];
    const sources = disjunct.sources.flatMap((source) => old[source] ?? []);
    const cuts = move?.cuts[sheet.plane]?.filter((cut) => cut.disjunct === index) ?? [];
    const bounds = cuts.flatMap(({ bound }) => bound.rows);
    if (bounds.length > 0 && kind === "widen")
      return [sheet.heldBack(disjunct.shape, bounds, share)];
    if (bounds.length > 0)
      return sources.map(({ shape }) => sheet.heldBack(shape, bounds, 1 - share));
    return sources.map(({ shape }) => blend(sheet.outline(shape), outline, share));
  });

  const dots = useMemo(() => sortDots(sheet, moves, old, now), [sheet, moves]);
  const tests = bodies.flat().map(inside);
  const isShown = ({ point, stays }: Dot): boolean => stays || tests.some((test) => test(point));
  const shown = share === 1 ? dots.filter((dot) => dot.ends) : dots.filter(isShown);
  const isFresh = (dot: Dot): boolean => !dot.stays && isActive && kind === "iterate";
  const spots = (test: (dot: Dot) => boolean): string =>
    shown
      .filter(test)
      .map(({ point }) => `M${at(point)}h0`)
      .join("");
  const popped = now.some(isNew) ? phase(share, 0, 0.5) : 1;

  const tone = (disjunct: Disjunct): string => {
    if (kind === "check" && progress > 0.3) return "proved";
    if (isNew(disjunct) && isActive && kind === "iterate") return "new";
    return disjunct.joined ? "joined" : "plain";
  };
  // The fixpoint swells a little, to be seen around the last iterate.
  const swelling = kind === "last" ? phase(progress, 0, 0.2) : kind === "check" ? 1 : 0;
  return (
    <>
      {now.map((disjunct, index) => {
        const gap = (sheet.gap + 4 * swelling) * (isNew(disjunct) ? popped : 1);
        return (
          <g key={index} class={`disjunct ${tone(disjunct)}`}>
            <path class="band" d={bodies[index]?.map((polygon) => band(polygon, gap)).join("")} />
          </g>
        );
      })}
      {inner.map(({ shape }) => {
        const outline = sheet.outline(shape);
        const body = blend(seed(sheet, outline), outline, kind === "last" ? share : 1);
        return <path class="inner" d={band(body, (sheet.gap - 2) * swelling)} />;
      })}
      {now.map((disjunct, index) => (
        <g key={`onward ${index}`} class={`disjunct ${tone(disjunct)}`}>
          <path class="onward" d={bodies[index]?.map((body) => onward(sheet, body)).join("")} />
        </g>
      ))}
      <g class="dots" stroke-width={2 * sheet.radius}>
        <path class="known" d={spots((dot) => dot.isKnown && !isFresh(dot))} />
        <path class="guessed" d={spots((dot) => !dot.isKnown && !isFresh(dot))} />
        <path class="fresh" d={spots(isFresh)} stroke-width={2 * sheet.radius * popped} />
        <path class="hole" d={spots((dot) => !dot.isKnown)} stroke-width={1.25 * sheet.radius} />
      </g>
    </>
  );
}

interface Dot {
  point: Point;
  /** It follows from the definition, and is no mere guess. */
  isKnown: boolean;
  /** It is there after the move, and there both before and after. */
  ends: boolean;
  stays: boolean;
}

function sortDots(
  sheet: Sheet,
  moves: readonly SearchMove[],
  old: Disjunct[],
  now: Disjunct[],
): Dot[] {
  const gather = (disjuncts: Disjunct[]): Map<string, Point> => {
    const shapes = [...new Set(disjuncts.map(({ shape }) => shape))];
    return new Map(shapes.flatMap((shape) => sheet.dots(shape)).map((point) => [at(point), point]));
  };
  const known = gather(moves.flatMap((move) => move.disjuncts).filter(({ guessed }) => !guessed));
  const [first, last] = [gather(old), gather(now)];
  return Array.from(new Map([...first, ...last]), ([key, point]) => ({
    point,
    isKnown: known.has(key),
    ends: last.has(key),
    stays: first.has(key) && last.has(key),
  }));
}

/** The point that a new shape grows from: the middle of those corners that are in view. */
function seed(sheet: Sheet, outline: Polygon): Polygon {
  const visible = outline.filter(inside(clip(outline, sidesOf(sheet.frame))));
  return outline.length === 0 ? [] : [centre(visible.length > 0 ? visible : outline)];
}

/** Arrowheads where a shape goes on beyond the frame. */
function onward(sheet: Sheet, outline: Polygon): string {
  const walls = sidesOf(grown(sheet.frame, -3));
  const visible = clip(outline, walls);
  const wallAt = (...points: Point[]): (typeof walls)[number] | undefined =>
    walls.find(({ a, b, c }) => points.every(([x, y]) => Math.abs(a * x + b * y + c) < 0.01));
  const heads = edges(visible).flatMap(([from, to]): [Point, Point][] => {
    if (visible.length < 3) return visible.length === 2 && wallAt(to) ? [[from, to]] : [];
    const [wall, middle] = [wallAt(from, to), between(from, to, 0.5)];
    if (!wall || distance(from, to) < 30) return [];
    return [[[middle[0] + wall.a, middle[1] + wall.b], middle]];
  });
  return heads.map(([from, to]) => arrowhead(from, to, 6)).join("");
}

export function arrowhead(from: Point, tip: Point, size: number): string {
  const scale = size / (distance(from, tip) || 1);
  const [x, y] = [(from[0] - tip[0]) * scale, (from[1] - tip[1]) * scale];
  const barb = (turn: number): string => at([tip[0] + x + turn * y, tip[1] + y - turn * x]);
  return `M${barb(0.7)}L${at(tip)}L${barb(-0.7)}`;
}
