/** Convex polygons. One vertex is a point and two are a segment, as thin shapes are common here. */

export type Point = readonly [x: number, y: number];
export type Polygon = readonly Point[];

/** `a·x + b·y + c` is at least 0, or else a multiple of the modulus. */
export interface Side {
  a: number;
  b: number;
  c: number;
  modulus?: number;
}

export interface Box {
  left: number;
  right: number;
  low: number;
  high: number;
}

/** Rounding must not make a line, which is two opposite sides, vanish. */
const SLACK = 1e-7;

export function corners({ left, right, low, high }: Box): Polygon {
  return [
    [left, low],
    [right, low],
    [right, high],
    [left, high],
  ];
}

export function grown({ left, right, low, high }: Box, x: number, y = x): Box {
  return { left: left - x, right: right + x, low: low - y, high: high + y };
}

export function around(points: Polygon): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  return { left, right, low: Math.min(...ys), high: Math.max(...ys) };
}

export function sidesOf({ left, right, low, high }: Box): Side[] {
  return [
    { a: 1, b: 0, c: -left },
    { a: -1, b: 0, c: right },
    { a: 0, b: 1, c: -low },
    { a: 0, b: -1, c: high },
  ];
}

/** The side and its opposite, which leave only the line between them. */
export function edgeOf({ a, b, c }: Side): Side[] {
  return [
    { a, b, c },
    { a: -a, b: -b, c: -c },
  ];
}

export function obeys([x, y]: Point, { a, b, c, modulus }: Side): boolean {
  const value = a * x + b * y + c;
  return modulus === undefined ? value >= -SLACK : value % modulus === 0;
}

export function between([x, y]: Point, [toX, toY]: Point, share: number): Point {
  return [x + (toX - x) * share, y + (toY - y) * share];
}

export function distance([x, y]: Point, [toX, toY]: Point): number {
  return Math.hypot(toX - x, toY - y);
}

export function centre(polygon: Polygon): Point {
  return polygon.reduce((mean, point, count) => between(mean, point, 1 / (count + 1)), [0, 0]);
}

export function edges(polygon: Polygon): [Point, Point][] {
  return polygon.map((point, at) => [point, polygon[(at + 1) % polygon.length] ?? point]);
}

/** The part of a polygon that obeys all the sides. Congruences do not count. */
export function clip(polygon: Polygon, sides: readonly Side[]): Polygon {
  const cut = (shape: Polygon, side: Side): Polygon => {
    const value = ([x, y]: Point): number => side.a * x + side.b * y + side.c;
    return edges(shape).flatMap(([from, to]) => {
      const kept = obeys(from, side) ? [from] : [];
      if (obeys(from, side) === obeys(to, side)) return kept;
      return [...kept, between(from, to, value(from) / (value(from) - value(to)))];
    });
  };
  return convex(sides.filter((side) => side.modulus === undefined).reduce(cut, polygon));
}

/** The convex polygon around some points, by Andrew's monotone chain. */
export function convex(points: Polygon): Polygon {
  const snap = (value: number): number => Math.round(value * 1e6) / 1e6;
  const sorted = points
    .map(([x, y]): Point => [snap(x), snap(y)])
    .sort((p, q) => p[0] - q[0] || p[1] - q[1])
    .filter((point, at, all) => at === 0 || distance(point, all[at - 1] ?? point) > 1e-4);
  const chain = (run: Polygon): Point[] => {
    const kept: Point[] = [];
    for (const point of run) {
      for (let [p, q] = kept.slice(-2); p && q && offset(point, p, q) < 1e-4;) {
        kept.pop();
        [p, q] = kept.slice(-2);
      }
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return sorted.length < 2 ? sorted : [...chain(sorted), ...chain(sorted.toReversed())];
}

/** How far a point lies on the inner side of an edge. */
function offset([x, y]: Point, from: Point, to: Point): number {
  const cross = (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]);
  return cross / (distance(from, to) || 1);
}

/** A test for lying in a polygon, or within a pixel of it. */
export function inside(polygon: Polygon): (point: Point) => boolean {
  const [walls, rim] = [sidesOf(grown(around(polygon), 1)), edges(polygon)];
  return (point) =>
    walls.every((wall) => obeys(point, wall)) &&
    rim.every(([from, to]) => offset(point, from, to) > -1);
}

/** One shape on its way to another: their weighted Minkowski sum, which is convex all the way. */
export function blend(from: Polygon, to: Polygon, share: number): Polygon {
  if (share <= 0 || to.length === 0) return share < 1 ? from : to;
  if (share >= 1 || from.length === 0) return to;
  return convex(from.flatMap((start) => to.map((end) => between(start, end, share))));
}

/** The path of a rubber band that keeps a gap all round the polygon. */
export function band(polygon: Polygon, gap: number): string {
  const [only] = polygon;
  if (!only) return "";
  const arc = `A${gap} ${gap} 0 0 1 `;
  if (polygon.length === 1) {
    const [west, east] = [at([only[0] - gap, only[1]]), at([only[0] + gap, only[1]])];
    return `M${west}${arc}${east}${arc}${west}Z`;
  }
  const moved = edges(polygon).map(([from, to]) => {
    const scale = gap / distance(from, to);
    const [x, y] = [(to[1] - from[1]) * scale, (from[0] - to[0]) * scale];
    return [at([from[0] + x, from[1] + y]), at([to[0] + x, to[1] + y])];
  });
  return `M${moved.map(([from, to]) => `${from}L${to}`).join(arc)}${arc}${moved[0]?.[0]}Z`;
}

export function line(points: Polygon): string {
  return points.length > 0 ? `M${points.map(at).join("L")}` : "";
}

/** A point in a path. */
export function at([x, y]: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}
