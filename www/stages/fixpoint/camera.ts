/** Which part of the grid to show: every corner, and room for a shape to be seen running off. */

import type { ConstraintRow, SearchMove, SearchRelation } from "../../wasm/highwater";
import { type Box, type Point, type Side, around, grown, obeys } from "./geometry";

/** Grid steps that an endless edge goes on for, beyond the last corner. */
const RUN_OFF = 3;
const WIDEST_GAP = 12;
/** The camera moves in on early steps only if it would otherwise be this much too far off. */
const ZOOM = 4;
/** Beyond this, floating point cannot tell neighbouring points apart well enough to draw them. */
const FARTHEST = 1e12;

export function onPlane(row: ConstraintRow, [x, y]: readonly [number, number]): Side {
  const [a = 0, b = 0] = [row.coefficients[x], row.coefficients[y]];
  return { a, b, c: row.constant, modulus: row.modulus };
}

/** The view for each of a relation's moves. */
export function views(relation: SearchRelation, plane: number, moves: SearchMove[]): Box[] {
  const axes = relation.planes[plane] ?? [0, 1];
  const [marks, rays, seen] = [[] as Point[], [] as [Point, Point][], new Set<number>()];
  const needed = moves.map((move) => {
    for (const { shape } of move.disjuncts.filter(({ shape }) => !seen.has(shape))) {
      seen.add(shape);
      const outline = relation.shapes[shape]?.shadows[plane]?.outline ?? [];
      survey(
        outline.map((row) => onPlane(row, axes)),
        marks,
        rays,
      );
    }
    return marks.length > 0 ? withRunOff(around(marks), rays) : null;
  });
  let shown = needed.at(-1) ?? { left: -4, right: 4, low: -4, high: 4 };
  const backwards = needed.toReversed().map((box) => {
    if (box && shorterSide(shown) > ZOOM * Math.max(8, shorterSide(box))) shown = box;
    return shown;
  });
  return backwards.reverse().map(withOrigin);
}

function shorterSide({ left, right, low, high }: Box): number {
  return Math.min(right - left, high - low) || Math.max(right - left, high - low);
}

/** Notes where each edge of a shape ends, and the direction of those that do not. */
function survey(outline: Side[], marks: Point[], rays: [Point, Point][]): void {
  const sides = outline.filter((side) => side.modulus === undefined);
  for (const { a, b, c } of sides) {
    const unit = Math.min(...[a, b].map(Math.abs).filter((size) => size > 0));
    const [dx, dy] = stride([-b / unit, a / unit], outline);
    const [x, y] = [(-a * c) / (a * a + b * b), (-b * c) / (a * a + b * b)];
    let [least, most] = [-Infinity, Infinity];
    for (const other of sides) {
      const rate = other.a * dx + other.b * dy;
      const reach = -(other.a * x + other.b * y + other.c) / rate;
      if (rate > 1e-9) least = Math.max(least, reach);
      if (rate < -1e-9) most = Math.min(most, reach);
    }
    const ends = [least, most].filter(Number.isFinite);
    for (const along of ends.length > 0 ? ends : [0]) {
      const end: Point = [x + along * dx, y + along * dy];
      const isNear = end.every((value) => Math.abs(value) < FARTHEST);
      if (!isNear || !sides.every((side) => obeys(end, { ...side, c: side.c + 1e-4 }))) continue;
      marks.push(end);
      if (most === Infinity) rays.push([end, [dx, dy]]);
      if (least === -Infinity) rays.push([end, [-dx, -dy]]);
      // A half-plane has no edge that leads into it.
      const isOpen = ends.length === 0 && sides.every((side) => side.a * a + side.b * b >= 0);
      if (isOpen) rays.push([end, stride([Math.sign(a), Math.sign(b)], outline)]);
    }
  }
}

/** A step along an edge, long enough to cross the gaps between its dots. */
function stride([dx, dy]: Point, outline: Side[]): Point {
  const congruences = outline.filter((side) => side.modulus !== undefined);
  for (let times = 1; times <= WIDEST_GAP; times++) {
    const step: Point = [times * dx, times * dy];
    if (congruences.every((side) => obeys(step, { ...side, c: 0 }))) return step;
  }
  return [dx, dy];
}

function withRunOff(box: Box, rays: [Point, Point][]): Box {
  const tips = rays.map(([[x, y], [dx, dy]]): Point => {
    const exits = [
      dx === 0 ? Infinity : ((dx > 0 ? box.right : box.left) - x) / dx,
      dy === 0 ? Infinity : ((dy > 0 ? box.high : box.low) - y) / dy,
    ];
    const spans = [(box.right - box.left) / Math.abs(dx), (box.high - box.low) / Math.abs(dy)];
    const steps =
      Math.min(...exits) + Math.max(RUN_OFF, Math.min(...spans.filter(Number.isFinite)) / 4);
    return [x + steps * dx, y + steps * dy];
  });
  return around([[box.left, box.low], [box.right, box.high], ...tips]);
}

/** Takes in the axes where they are near, and leaves a margin. */
function withOrigin(box: Box): Box {
  const reach = (low: number, high: number): [number, number] => {
    const near = Math.max(4, (high - low) / 2);
    return [low > 0 && low <= near ? 0 : low, high < 0 && -high <= near ? 0 : high];
  };
  const [[left, right], [low, high]] = [reach(box.left, box.right), reach(box.low, box.high)];
  const margin = (span: number): number => Math.max(0.75, span / 16);
  return grown({ left, right, low, high }, margin(right - left), margin(high - low));
}
