/** Squared paper: one relation's shapes on one plane, in pixels. */

import type { ConstraintRow, SearchRelation } from "../../wasm/highwater";
import { onPlane } from "./camera";
import {
  type Box,
  type Point,
  type Polygon,
  type Side,
  around,
  clip,
  convex,
  corners,
  grown,
  inside,
  obeys,
} from "./geometry";

/** The largest and the smallest distance between dots, in pixels. */
const WIDEST = 58;
const TIGHTEST = 4.5;
/** Shapes are cut off this far outside the frame, so that their outline has no false end. */
const BLEED = 24;
/** No dot stands this near the frame, where the arrowheads are. */
const RIM = 8;
/** The most integer points that are looked at for one shape. */
const LOOKS = 100_000;

export class Sheet {
  readonly axes: readonly [number, number];
  /** The grid's coordinates at the frame's edges. */
  readonly view: Box;
  /** Pixels from one integer to the next. */
  readonly unit: Point;
  readonly radius: number;
  private readonly outlines: Polygon[];
  private readonly dotted = new Map<number, Point[]>();

  constructor(
    readonly relation: SearchRelation,
    readonly plane: number,
    wanted: Box,
    /** In pixels, where `low` is the top. */
    readonly frame: Box,
  ) {
    this.axes = relation.planes[plane] ?? [0, 1];
    const [width, height] = [frame.right - frame.left, frame.high - frame.low];
    const [across, up] = [wanted.right - wanted.left, wanted.high - wanted.low];
    const [x, y] = [Math.min(WIDEST, width / across), Math.min(WIDEST, height / up)];
    // Cells are kept from being needlessly oblong.
    const oblong = Math.max(1.5, Math.max(across / up, up / across));
    this.unit = [Math.min(x, y * oblong), Math.min(y, x * oblong)];
    this.view = grown(
      wanted,
      (width / this.unit[0] - across) / 2,
      (height / this.unit[1] - up) / 2,
    );
    const all = relation.shapes.map(({ shadows }) => shadows[plane]?.outline);
    const regions = all.map((rows) => (rows ? this.region(this.sides(rows), BLEED) : []));
    const areas = all.filter((_, shape) => (regions[shape]?.length ?? 0) > 2);
    const pitches = areas.map((rows) => Math.min(...this.pitch(this.sides(rows ?? []))));
    const crowded = pitches.filter((pitch) => pitch >= TIGHTEST).map((pitch) => 0.26 * pitch);
    this.radius = Math.max(1.4, Math.min(5, 0.2 * Math.max(...this.unit), ...crowded));
    // Constraints may meet between the dots. Where all the dots are in view, the band hugs them.
    const isInView = inside(corners(grown(frame, -this.radius - RIM)));
    this.outlines = regions.map((region, shape) =>
      region.every(isInView) && this.dots(shape).length > 0 ? convex(this.dots(shape)) : region,
    );
  }

  /** The gap between a shape and the band around it. */
  get gap(): number {
    return this.radius + Math.min(5, 1.5 + this.radius);
  }

  place([x, y]: Point): Point {
    const { view, frame, unit } = this;
    return [frame.left + (x - view.left) * unit[0], frame.high - (y - view.low) * unit[1]];
  }

  /** Where a point with a value for every variable falls. */
  project(values: readonly number[]): Point {
    return this.place([values[this.axes[0]] ?? 0, values[this.axes[1]] ?? 0]);
  }

  sides(rows: readonly ConstraintRow[]): Side[] {
    return rows.map((row) => onPlane(row, this.axes));
  }

  region(sides: readonly Side[], bleed = 0): Polygon {
    return convex(this.cut(sides, bleed).map((point) => this.place(point)));
  }

  outline(shape: number): Polygon {
    return this.outlines[shape] ?? [];
  }

  /** A shape held back by some bounds, which have gone a share of the way to setting it free. */
  heldBack(shape: number, bounds: readonly ConstraintRow[], share: number): Polygon {
    const sides = this.sides(this.relation.shapes[shape]?.shadows[this.plane]?.outline ?? []);
    const whole = this.cut(sides, BLEED);
    const moved = this.sides(bounds).map(({ a, b, c }) => {
      const way = Math.max(0, ...whole.map(([x, y]) => -(a * x + b * y + c)));
      return { a, b, c: c + share * way };
    });
    return this.region([...sides, ...moved], BLEED);
  }

  /** A shape's integer points, unless they are too close to tell apart. */
  dots(shape: number): Point[] {
    const shadow = this.relation.shapes[shape]?.shadows[this.plane];
    if (shadow && !this.dotted.has(shape)) {
      const pieces = shadow.pieces ?? [shadow.outline];
      this.dotted.set(
        shape,
        pieces.flatMap((rows) => this.lattice(this.sides(rows))),
      );
    }
    return this.dotted.get(shape) ?? [];
  }

  lattice(sides: readonly Side[]): Point[] {
    const [polygon, pitch] = [this.cut(sides, -this.radius - RIM), this.pitch(sides)];
    if (polygon.length === 0 || (polygon.length > 2 && Math.min(...pitch) < TIGHTEST)) return [];
    const box = around(polygon);
    const [columns, rows] = [integers(box.left, box.right), integers(box.low, box.high)];
    // A steep line is walked by columns and a flat one by rows, however fine the other axis is.
    const isSteep = columns.count <= rows.count;
    const outer = isSteep ? columns : rows;
    if (outer.count > 1 && pitch[isSteep ? 0 : 1] < TIGHTEST / 2) return [];
    const points: Point[] = [];
    let looks = outer.count;
    for (let fixed = outer.first; fixed < outer.first + outer.count; fixed++) {
      let [least, most] = isSteep ? [box.low, box.high] : [box.left, box.right];
      for (const { a, b, c, modulus } of sides) {
        const [rate, rest] = isSteep ? [b, a * fixed + c] : [a, b * fixed + c];
        if (modulus === undefined && rate > 0) least = Math.max(least, -rest / rate);
        if (modulus === undefined && rate < 0) most = Math.min(most, -rest / rate);
      }
      const inner = integers(least, most);
      looks += inner.count;
      if (looks > LOOKS || (inner.count > 1 && pitch[isSteep ? 1 : 0] < TIGHTEST)) return [];
      for (let free = inner.first; free < inner.first + inner.count; free++) {
        const point: Point = isSteep ? [fixed, free] : [free, fixed];
        if (sides.every((side) => obeys(point, side))) points.push(this.place(point));
      }
    }
    return points;
  }

  /** Pixels from one dot to the next, across and up. A congruence on one variable spaces them out. */
  private pitch(sides: readonly Side[]): Point {
    const gap = (other: "a" | "b"): number =>
      Math.max(1, ...sides.filter((side) => side[other] === 0).map((side) => side.modulus ?? 1));
    return [this.unit[0] * gap("b"), this.unit[1] * gap("a")];
  }

  private cut(sides: readonly Side[], bleed: number): Polygon {
    return clip(corners(grown(this.view, bleed / this.unit[0], bleed / this.unit[1])), sides);
  }
}

export function integers(least: number, most: number): { first: number; count: number } {
  const first = Math.ceil(least - 1e-4);
  return { first, count: Math.max(0, Math.floor(most + 1e-4) - first + 1) };
}
