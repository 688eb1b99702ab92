/** Places the call graph. */

import dagre from "@dagrejs/dagre";
import type { CallScene } from "../../wasm/highwater";
import { ADVANCE } from "../shared/drawing";

export interface Point {
  x: number;
  y: number;
}

/** Given by its centre. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface Layout {
  width: number;
  height: number;
  methods: Box[];
  /** The points that each arrow passes. */
  arrows: Point[][];
  groups: Box[];
}

export const NAME_SIZE = 15;
const LONGEST_NAME = 200;
const [BOX_HEIGHT, SNUG_HEIGHT] = [42, 25];
/** How far a method's arrow to itself swings out. */
const SWING = 44;
const PADDING = 14;

/** How a graph is spread out. Callers are above their callees, or to their left. */
export interface Spacing {
  rankdir: "TB" | "LR";
  nodesep: number;
  ranksep: number;
  edgesep: number;
  margin: number;
  /** A box is only as large as what is written in it. */
  isSnug: boolean;
}

/** From the easiest to read to the most compact. */
export const SPACINGS: Spacing[] = [
  { rankdir: "TB", nodesep: 46, ranksep: 52, edgesep: 24, margin: 34, isSnug: false },
  { rankdir: "TB", nodesep: 20, ranksep: 34, edgesep: 12, margin: 22, isSnug: true },
  { rankdir: "LR", nodesep: 11, ranksep: 44, edgesep: 10, margin: 20, isSnug: true },
  { rankdir: "TB", nodesep: 20, ranksep: 15, edgesep: 12, margin: 18, isSnug: true },
];

export function layOut({ methods, arrows, groups }: CallScene, spacing: Spacing): Layout {
  const { margin, isSnug, ...separations } = spacing;
  const graph = new dagre.graphlib.Graph({ compound: true });
  graph.setGraph({ ...separations, marginx: margin, marginy: margin });
  const swing = (index: number): number =>
    arrows.some(({ from, to }) => from === index && to === index) ? SWING : 0;
  const widths = methods.map(
    ({ label }) =>
      (isSnug ? 26 : 34) +
      Math.min(LONGEST_NAME, Math.max(4, label.length) * NAME_SIZE * ADVANCE.code),
  );
  const heights = methods.map(({ kind, loops }) =>
    isSnug && kind === "written" && loops === 0 ? SNUG_HEIGHT : BOX_HEIGHT,
  );
  widths.forEach((width, index) => {
    // Close boxes must leave room for the frame around a recursive one.
    const height = Math.max(
      heights[index] ?? 0,
      isSnug && swing(index) ? 2 * (24 + PADDING) - 16 : 0,
    );
    graph.setNode(String(index), { width: width + 2 * swing(index), height });
  });
  groups.forEach(({ members }, index) => {
    if (members.length === 1) return;
    graph.setNode(`group ${index}`, {});
    for (const member of members) graph.setParent(String(member), `group ${index}`);
  });
  for (const { from, to } of arrows) if (from !== to) graph.setEdge(String(from), String(to), {});
  dagre.layout(graph);

  const boxes = widths.map((width, index) => {
    const { x, y } = graph.node(String(index)) as Point;
    return { x, y, width, height: heights[index] ?? BOX_HEIGHT };
  });
  const routes = arrows.map(({ from, to }) => {
    const [source, target] = [boxes[from], boxes[to]];
    if (!source || !target) return [];
    if (from === to) return selfArrow(source);
    const bends = (graph.edge(String(from), String(to)) as { points: Point[] }).points.slice(1, -1);
    const leave = spacing.rankdir === "TB" ? edgeOf : sideOf;
    return [leave(source, bends[0] ?? target), ...bends, leave(target, bends.at(-1) ?? source)];
  });
  const around = groups.map(({ members }) =>
    enclose([
      ...boxes.filter((_, index) => members.includes(index)).flatMap(corners),
      ...routes
        .filter((_, index) =>
          [arrows[index]?.from, arrows[index]?.to].every((end) => members.includes(end ?? -1)),
        )
        .flat(),
    ]),
  );
  const { width = 0, height = 0 } = graph.graph() as Partial<Box>;
  return { width, height, methods: boxes, arrows: routes, groups: around };
}

/** A smooth line from the first point to the last, drawn toward the others. */
export function curve([first, ...rest]: Point[]): string {
  const bends = rest.slice(0, -1).map((bend, index) => {
    const next = rest[index + 1] ?? bend;
    const end =
      index === rest.length - 2 ? next : { x: (bend.x + next.x) / 2, y: (bend.y + next.y) / 2 };
    return `Q${bend.x},${bend.y} ${end.x},${end.y}`;
  });
  return `M${first?.x},${first?.y}${bends.join("") || `L${rest[0]?.x},${rest[0]?.y}`}`;
}

function selfArrow({ x, y, width }: Box): Point[] {
  const [side, out] = [x + width / 2, x + width / 2 + SWING - 6];
  return [
    { x: side, y: y - 9 },
    { x: out, y: y - 24 },
    { x: out, y: y + 24 },
    { x: side, y: y + 9 },
  ];
}

/** Where an arrow that heads for a point leaves a box: at its top or its bottom. */
function edgeOf(box: Box, toward: Point): Point {
  const reach = box.width / 2 - 12;
  return {
    x: box.x + Math.max(-reach, Math.min(reach, (toward.x - box.x) / 2)),
    y: box.y + (Math.sign(toward.y - box.y) * box.height) / 2,
  };
}

/** The same, at its left or its right. */
function sideOf(box: Box, toward: Point): Point {
  const reach = box.height / 2 - 6;
  return {
    x: box.x + (Math.sign(toward.x - box.x) * box.width) / 2,
    y: box.y + Math.max(-reach, Math.min(reach, (toward.y - box.y) / 8)),
  };
}

function corners({ x, y, width, height }: Box): Point[] {
  return [-0.5, 0.5].map((half) => ({ x: x + half * width, y: y + half * height }));
}

function enclose(points: Point[]): Box {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [left, right, top, bottom] = [
    Math.min(...xs),
    Math.max(...xs),
    Math.min(...ys),
    Math.max(...ys),
  ];
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left + 2 * PADDING,
    height: bottom - top + 2 * PADDING,
  };
}
