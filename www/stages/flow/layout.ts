/** Places a control-flow graph, so that only the edges which close a loop point up. */

import dagre from "@dagrejs/dagre";
import type { FlowBlock, FlowEdge } from "../../wasm/highwater";
import type { Box, Point } from "../calls/layout";
import { ADVANCE, clamp } from "../shared/drawing";

export interface Route extends FlowEdge {
  from: number;
  points: Point[];
}

export interface Layout {
  width: number;
  height: number;
  boxes: Box[];
  routes: Route[];
}

export const TYPE_SIZE = 12;
export const LETTER = TYPE_SIZE * ADVANCE.code;
/** The heights of a block's heading, its guard and each instruction, and the room at its sides. */
export const [HEADING, GUARD, LINE, INSET] = [20, 21, 15.5, 8];
const [NARROWEST, WIDEST] = [104, 280];
/** How far a block's arrow to itself swings out. */
const SWING = 30;

/** The letters that a block's offsets take, with the space after them. */
export function gutter({ lines }: FlowBlock): number {
  return Math.max(0, ...lines.map(({ offset }) => String(offset ?? "").length + 1));
}

/** How wide a guard is. Its odd parts are code. */
export function guardWidth(guard: string): number {
  const parts = `if ${guard}`.split("`");
  return parts.reduce((sum, part, at) => sum + part.length * (at % 2 ? LETTER : 6.2), 0);
}

function sizeOf(block: FlowBlock): { width: number; height: number } {
  const { guard, lines, more } = block;
  const widths = lines.map(
    ({ text, uncaught }) => (gutter(block) + text.length + (uncaught.length > 0 ? 2 : 0)) * LETTER,
  );
  const rows = lines.length + Math.sign(more);
  const least = NARROWEST + (block.tag === undefined ? 0 : 14);
  return {
    width: clamp(Math.max(guard ? guardWidth(guard) : 0, ...widths) + 2 * INSET, least, WIDEST),
    height: HEADING + (guard ? GUARD : 0) + (rows > 0 ? rows * LINE + 7 : 0),
  };
}

/** The last layout, since most changes to a program or a run leave the graph as it is. */
let last: { shape: string; layout: Layout } | undefined;

export function layOut(blocks: FlowBlock[]): Layout {
  const sizes = blocks.map(sizeOf);
  const edges = blocks.flatMap(({ edges }, from) =>
    edges.filter(({ to }) => to < blocks.length).map((edge) => ({ ...edge, from })),
  );
  const shape = JSON.stringify([sizes, edges]);
  if (last?.shape === shape) return last.layout;

  const graph = new dagre.graphlib.Graph({ multigraph: true });
  const ranker = blocks.length > 60 ? "tight-tree" : "network-simplex";
  graph.setGraph({ nodesep: 20, ranksep: 32, edgesep: 18, marginx: 14, marginy: 10, ranker });
  sizes.forEach(({ width, height }, index) => {
    const repeats = edges.some(({ from, to }) => from === index && to === index);
    graph.setNode(String(index), { width: width + (repeats ? 2 * SWING : 0), height });
  });
  const ends = ({ from, to, back }: Omit<Route, "points">): [string, string] =>
    back ? [String(to), String(from)] : [String(from), String(to)];
  edges.forEach((edge, index) => {
    const weight = edge.back || edge.thrown ? 1 : 4;
    if (edge.from !== edge.to) graph.setEdge(...ends(edge), { weight }, String(index));
  });
  dagre.layout(graph);

  // Dagre puts a block's first successor on the right, and the paper on the left.
  const { width = 0, height = 0 } = graph.graph() as Partial<Box>;
  const mirrored = ({ x, y }: Point): Point => ({ x: width - x, y });
  const centred = sizes.map((size, index) => ({
    ...mirrored(graph.node(String(index)) as Point),
    ...size,
  }));
  const rows: Rows = new Map();
  for (const { y, height } of centred) rows.set(y, Math.max(rows.get(y) ?? 0, height / 2));
  const routes = edges.flatMap((edge, index) => {
    const [source, target] = [centred[edge.from], centred[edge.to]];
    if (!source || !target) return [];
    if (source === target) return { ...edge, points: selfArrow(raised(source, rows)) };
    const { points } = graph.edge(...ends(edge), String(index)) as { points: Point[] };
    const bends = points.slice(1, -1).map(mirrored);
    const [upper, lower] = edge.back ? [target, source] : [source, target];
    const down = between(upper, lower, bends, rows, edge.back ? centred : undefined);
    return { ...edge, points: edge.back ? down.reverse() : down };
  });
  const boxes = centred.map((box) => raised(box, rows));
  last = { shape, layout: { width, height, boxes, routes } };
  return last.layout;
}

/** Half the height of each row of blocks, by its middle. */
type Rows = Map<number, number>;

/** Blocks hang from the top of their row. */
function raised(box: Box, rows: Rows): Box {
  return { ...box, y: box.y - (rows.get(box.y) ?? 0) + box.height / 2 };
}

/**
 * An edge runs straight down wherever it passes a row of blocks, and turns only between rows.
 * Given the other blocks, it meets its ends from the side where none of those is in the way.
 */
function between(upper: Box, lower: Box, bends: Point[], rows: Rows, others?: Box[]): Point[] {
  const half = (y: number): number => rows.get(y) ?? 0;
  const passed = bends.filter(({ y }) => rows.has(y));
  const end = (box: Box, toward: Point, way: number): Point[] => {
    const { y } = raised(box, rows);
    const [side, distance] = [Math.sign(toward.x - box.x), Math.abs(toward.x - box.x)];
    const isInTheWay = (other: Box): boolean =>
      other.y === box.y &&
      side * (other.x - box.x) > 0 &&
      side * (other.x - toward.x) < other.width / 2 + 6;
    if (others && passed.length > 0 && distance > box.width / 2 + 14 && !others.some(isInTheWay))
      return [box.x + (side * box.width) / 2, toward.x].map((x) => ({ x, y }));
    const reach = box.width / 2 - 10;
    const x = box.x + side * reach * (others ? 1 : 0.8 * Math.tanh(distance / (1.6 * reach)));
    return [y + (way * box.height) / 2, box.y + way * (half(box.y) + 7)].map((y) => ({ x, y }));
  };
  return [
    ...end(upper, passed[0] ?? lower, 1),
    ...passed.flatMap(({ x, y }) => [-1, 1].map((side) => ({ x, y: y + side * half(y) }))),
    ...end(lower, passed.at(-1) ?? upper, -1).reverse(),
  ];
}

function selfArrow({ x, y, width, height }: Box): Point[] {
  const [side, rise] = [x + width / 2, height / 2 - 10];
  return [
    { x: side, y: y + rise },
    { x: side + SWING - 8, y: y + rise },
    { x: side + SWING - 8, y: y - rise },
    { x: side, y: y - rise },
  ];
}

/** A line through the points, with its corners rounded. */
export function rounded(points: Point[]): string {
  const toward = (from: Point, to: Point): string => {
    const part = Math.min(0.5, 12 / (Math.hypot(to.x - from.x, to.y - from.y) || 1));
    return `${from.x + part * (to.x - from.x)},${from.y + part * (to.y - from.y)}`;
  };
  const pieces = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? "L" : "M"}${point.x},${point.y}`;
    return `L${toward(point, before)}Q${point.x},${point.y} ${toward(point, after)}`;
  });
  return pieces.join("");
}
