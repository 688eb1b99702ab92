/** Finds room on the sheet for a formula, close to what it names and clear of all else. */

import {
  type Box,
  type Point,
  type Polygon,
  between,
  centre,
  clip,
  corners,
  edges,
  grown,
  inside,
  obeys,
  sidesOf,
} from "./geometry";

/** Half the height of a label, in ems. */
const RISE = 0.68;
// prettier-ignore
const DIRECTIONS: Point[] = [[1, 1], [0, -1], [1, 0], [-1, -1], [0, 1], [1, -1], [-1, 0], [-1, 1]];

export class Labeller {
  private readonly taken: Polygon[] = [];

  constructor(
    private readonly frame: Box,
    private readonly em: number,
    /** The shapes, and how far to keep from them. */
    private readonly shapes: Polygon[],
    private readonly gap: number,
  ) {}

  /** Keeps later labels off a line. */
  avoid(polygon: Polygon): void {
    this.taken.push(polygon);
  }

  /** A place by a shape, or within it if it is wide. */
  nameShape(text: string, shape: Polygon): Box | null {
    const visible = clip(shape, sidesOf(this.frame));
    if (visible.length === 0) return null;
    const rim = [0.5, 0.65, 0.35, 0.8, 0.2, 1].flatMap((share) =>
      edges(visible).map(([from, to]) => between(from, to, share)),
    );
    const outside = this.take(this.beside(text, rim, this.gap + 4), this.shapes);
    const within = this.box(text, centre(visible), [0, 0], 0);
    const fits = corners(within).every(inside(visible));
    return outside ?? (fits ? this.take([within], []) : null);
  }

  /** A place by a shape if there is one, and else at the top of the sheet. */
  insist(text: string, shape: Polygon): Box {
    const top = this.box(text, [this.frame.left, this.frame.low], [1, 1], 8);
    return this.nameShape(text, shape) ?? this.take([top], []) ?? top;
  }

  /** A place by a line, on the side that a direction points to. It may cover a shape if it must. */
  nameLine(text: string, [from, to]: Polygon, side: Point): Box | null {
    if (!from || !to) return null;
    const [top, bottom] = from[1] <= to[1] ? [from, to] : [to, from];
    const anchors = [0.06, 0.94, 0.15, 0.85, 0.3, 0.7, 0.5].map((share) =>
      between(top, bottom, share),
    );
    const direction: Point = [Math.sign(side[0]), Math.sign(side[1])];
    const places = anchors.map((anchor) => this.box(text, anchor, direction, 4));
    return this.take(places, this.shapes) ?? this.take(places, []);
  }

  private beside(text: string, anchors: Point[], away: number): Box[] {
    return anchors.flatMap((anchor) => DIRECTIONS.map((way) => this.box(text, anchor, way, away)));
  }

  private box(text: string, [x, y]: Point, [east, south]: Point, away: number): Box {
    const [half, rise] = [(widthOf(text) * this.em) / 2 + 3, RISE * this.em];
    const [midX, midY] = [x + east * (half + away), y + south * (rise + away)];
    return { left: midX - half, right: midX + half, low: midY - rise, high: midY + rise };
  }

  private take(places: Box[], shapes: Polygon[]): Box | null {
    const walls = sidesOf(this.frame);
    const misses = (box: Box, polygons: Polygon[], gap: number): boolean =>
      polygons.every((polygon) => clip(polygon, sidesOf(grown(box, gap))).length === 0);
    const place = places.find(
      (box) =>
        corners(box).every((corner) => walls.every((wall) => obeys(corner, wall))) &&
        misses(box, this.taken, 2) &&
        misses(box, shapes, this.gap),
    );
    if (place) this.taken.push(corners(place));
    return place ?? null;
  }
}

/** Roughly, in ems. */
function widthOf(text: string): number {
  const width = (character: string): number => {
    if (/[ .,′()ijlrt]/.test(character)) return 0.28;
    return /[=<>≤≥≡+−∧m]/.test(character) ? 0.72 : 0.5;
  };
  return Array.from(text, width).reduce((sum, one) => sum + one, 0);
}
