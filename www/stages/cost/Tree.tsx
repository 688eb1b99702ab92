import type { JSX } from "preact";
import { SvgFormula } from "../../formula/Formula";
import type { CostNode, CostTree } from "../../wasm/highwater";
import { classes } from "../shared/drawing";
import type { Size } from "../shared/Figure";
import { isPointed, point } from "../shared/pointing";
import { type Place, layOut } from "./layout";

const BOX = 24;
/** Room for the column of sums, for its heading, and for the total. */
const [SUMS, HEAD, FOOT] = [56, 26, 34];
const LETTER = 7.2;

/** The least room in which the tree can be read. */
export function leastSize(tree: CostTree): Size {
  const columns = Math.max(0, ...layOut(tree.nodes).map(({ column }) => column)) + 1;
  const widest = Math.max(0, ...tree.nodes.map((node) => widthOf(node.arguments)));
  return {
    width: Math.max(300, SUMS + columns * (widest + 22)),
    height: HEAD + FOOT + tree.levels.length * (BOX + 12),
  };
}

interface TreeProps {
  tree: CostTree;
  /** Whether to write the ranking function's value beside each call, in place of its cost. */
  showsRank: boolean;
  size: Size;
}

/** The calls of one evaluation, level by level, with what each level costs. */
export function Tree({ tree, showsRank, size }: TreeProps): JSX.Element {
  const places = layOut(tree.nodes);
  const columns = Math.max(0, ...places.map(({ column }) => column)) + 1;
  const pitch = Math.min(170, (size.width - SUMS) / columns);
  const drop = Math.min(72, (size.height - HEAD - FOOT) / Math.max(1, tree.levels.length));
  const left = (size.width - SUMS - columns * pitch) / 2;
  const x = ({ column }: Place): number => left + (column + 0.5) * pitch - 6;
  const y = (level: number): number => HEAD + (level + 0.5) * drop;
  const [right, bottom] = [size.width - 6, y(tree.levels.length - 0.5)];
  const isNamed = tree.nodes.every((node) => widthOf(callOf(node)) + 22 <= pitch);
  const isCut = tree.nodes.some((node) => node.is_cut);

  return (
    <g class="evaluation">
      {tree.nodes.map(({ parent }, at) => {
        const [from, to] = [places[parent ?? -1], places[at]];
        if (!from || !to) return null;
        const line = `M${x(from)} ${y(from.level) + BOX / 2}L${x(to)} ${y(to.level) - BOX / 2}`;
        return <path class="hairline" d={line} />;
      })}
      {tree.nodes.map((node, at) => {
        const place = places[at];
        return (
          place && (
            <g transform={`translate(${x(place)} ${y(place.level)})`}>
              <Call
                node={node}
                isNamed={isNamed || (at === 0 && widthOf(callOf(node)) < 2 * x(place))}
                isFirst={node.name !== tree.nodes[node.parent ?? -1]?.name}
                showsRank={showsRank}
              />
            </g>
          )
        );
      })}
      <text class="quiet end" x={right} y={HEAD / 2}>
        cost
      </text>
      {tree.levels.map((sum, level) => (
        <text class="end" x={right} y={y(level)}>
          {sum}
        </text>
      ))}
      <path class="hairline" d={`M${right - SUMS + 20} ${bottom}H${right}`} />
      <text class="end total" x={right} y={bottom + FOOT / 2}>
        {tree.bound !== undefined && <tspan class="limit">bound {tree.bound} ≥ </tspan>}
        {tree.total}
        {isCut && " + ⋯"}
      </text>
    </g>
  );
}

interface CallProps {
  node: CostNode;
  isNamed: boolean;
  /** Whether its caller is another relation, so that its name cannot go without saying. */
  isFirst: boolean;
  showsRank: boolean;
}

function Call({ node, isNamed, isFirst, showsRank }: CallProps): JSX.Element {
  const { span, cost, rank, is_own: own, is_cut: isCut } = node;
  const label = isNamed ? callOf(node) : node.arguments;
  const width = widthOf(label);
  const aside = showsRank ? rank : cost === "0" ? undefined : cost;
  return (
    <g
      class={classes("call", { own, stuck: cost === undefined, marked: span && isPointed(span) })}
      {...(span && point(span))}
    >
      <title>{`${callOf(node)} ${cost === undefined ? "is stuck" : `costs ${cost}`}`}</title>
      <rect x={-width / 2} y={-BOX / 2} width={width} height={BOX} rx={own ? 4 : BOX / 2} />
      <text class="middle">
        <SvgFormula text={label} />
      </text>
      {!isNamed && isFirst && (
        <text class="owner haloed middle" y={-BOX / 2 - 7}>
          {node.name}
        </text>
      )}
      {aside !== undefined && (
        <text class={showsRank ? "aside rank haloed" : "aside haloed"} x={width / 2 + 4}>
          {aside}
        </text>
      )}
      {isCut && (
        <text class="quiet middle" y={BOX / 2 + 7}>
          ⋯
        </text>
      )}
    </g>
  );
}

export function callOf({ name, arguments: values }: CostNode): string {
  return values === "" ? name : `${name}(${values})`;
}

function widthOf(label: string): number {
  return Math.max(
    BOX,
    10 + LETTER * label.replace(/[ ,()]/g, "").length + 4 * label.split(/[ ,()]/).length,
  );
}
