import type { JSX } from "preact";
import type { FlowBlock, FlowLine } from "../../wasm/highwater";
import type { Box } from "../calls/layout";
import { classes } from "../shared/drawing";
import { isPointed, point } from "../shared/pointing";
import { GUARD, HEADING, INSET, LETTER, LINE, guardWidth, gutter } from "./layout";

interface BlockProps {
  block: FlowBlock;
  index: number;
  box: Box;
  now: boolean;
  /** Whether it leads to a block that is not drawn. */
  isCut: boolean;
  /** From afar, only its outline is drawn. */
  isFar: boolean;
  onChoose: () => void;
}

export function blockName(index: number): string {
  return `block ${index}`;
}

/** A guarded block, as in Albert et al.'s Figure 1. */
export function Block({ block, index, box, now, isCut, isFar, onChoose }: BlockProps): JSX.Element {
  const { guard, lines, more, tag } = block;
  const { width, height } = box;
  const top = HEADING + (guard === undefined ? 0 : GUARD) + 3;
  const marked = isPointed(undefined, blockName(index));
  return (
    <g
      class={classes("block", { now, marked, head: tag?.startsWith("loop") })}
      transform={`translate(${box.x - width / 2} ${box.y - height / 2})`}
      data-block={index}
      onClick={onChoose}
    >
      <rect class="body" width={width} height={height} rx={6} />
      {!isFar && (
        <>
          <text class="number" x={INSET} y={HEADING / 2 + 1}>
            Block {index}
          </text>
          <text class="tag end" x={width - INSET} y={HEADING / 2 + 1}>
            {tag}
          </text>
          {guard === undefined ? (
            <path class="grid" d={`M1,${HEADING}H${width - 1}`} />
          ) : (
            <Guard block={block} guard={guard} width={width} />
          )}
          {lines.map((line, row) => (
            <Line
              line={line}
              y={top + LINE * (row + (more > 0 && row === lines.length - 1 ? 1 : 0))}
              indent={gutter(block)}
              width={width}
            />
          ))}
          {more > 0 && (
            <text class="number middle" x={width / 2} y={top + LINE * (lines.length - 0.5)}>
              {more} more
            </text>
          )}
          {isCut && (
            <text class="number haloed middle" x={width / 2} y={height + 10}>
              on to blocks not shown
            </text>
          )}
        </>
      )}
      <rect class="outline" width={width} height={height} rx={6} />
    </g>
  );
}

function Guard(props: { block: FlowBlock; guard: string; width: number }): JSX.Element {
  const { block, guard, width } = props;
  let shown = guard;
  while (guardWidth(shown) > width - 2 * INSET + 0.5) shown = `${shown.slice(0, -2)}…`;
  return (
    <g class={classes("guard", { marked: isPointed(block.span) })} {...point(block.span)}>
      {shown !== guard && <title>{guard.replaceAll("`", "")}</title>}
      <rect y={HEADING} width={width} height={GUARD} rx={block.lines.length > 0 ? 0 : 5} />
      <text x={INSET} y={HEADING + GUARD / 2}>
        {`if ${shown}`.split("`").map((part, at) => (
          <tspan class={at % 2 === 1 ? "code" : undefined}>{part}</tspan>
        ))}
      </text>
    </g>
  );
}

function Line(props: { line: FlowLine; y: number; indent: number; width: number }): JSX.Element {
  const { line, y, indent, width } = props;
  const { offset, text, span, uncaught } = line;
  const letters = Math.round((width - 2 * INSET) / LETTER) - indent - (uncaught.length > 0 ? 2 : 0);
  const shown = text.length > letters ? `${text.slice(0, letters - 1)}…` : text;
  const risk = uncaught.length > 0 ? ` may throw ${uncaught.join(" or ")}` : "";
  return (
    <g
      class={classes("line", { marked: isPointed(span) })}
      transform={`translate(0 ${y})`}
      {...point(span)}
    >
      {(risk || shown !== text) && <title>{text + risk}</title>}
      <rect x={1} width={width - 2} height={LINE} />
      <text class="code offset end" x={INSET + (indent - 1) * LETTER} y={LINE / 2}>
        {offset}
      </text>
      <text class="code" x={INSET + indent * LETTER} y={LINE / 2}>
        {shown}
      </text>
      {risk && (
        <g class="risk" transform={`translate(${width - INSET - 3} ${LINE / 2})`}>
          <circle r={5.5} />
          <text class="middle">!</text>
        </g>
      )}
    </g>
  );
}
