/** The parts of a drawn frame, which the Frames and States stages share. */

import type { JSX } from "preact";
import { SvgFormula } from "../../formula/Formula";
import type { FrameFlow, FrameShape, FrameSlot } from "../../wasm/highwater";
import "./column.css";
import { ADVANCE, arrowhead, at, clamp, classes, fit, numeral, useLingering } from "./drawing";
import { isPointed, point, slotName } from "./pointing";
import type { Rows } from "./rows";

interface ColumnProps {
  slots: FrameSlot[];
  written: readonly number[];
  rows: Rows;
  width: number;
  /** Values are set as formulae, but one in backticks is a type: nothing more is known of it. */
  holds: "types" | "values";
  /** The room at the left that is kept for the slots' names. */
  indent?: number;
}

/** The words of a frame, with the left edge at 0. */
export function Column({
  slots,
  written,
  rows,
  width,
  holds,
  indent = 0,
}: ColumnProps): JSX.Element {
  return (
    <g>
      {useLingering(slots, ({ slot }) => slot).map(({ item: { slot, text, span }, key, gone }) => {
        const isCode = holds === "types" || text.startsWith("`");
        const [bare, largest] = [
          text.replaceAll("`", ""),
          Math.min(isCode ? 15 : 19, rows.height * 0.66),
        ];
        const shown = fit(bare, width - indent - 10, largest, isCode ? ADVANCE.code : ADVANCE.text);
        const marked = isPointed(span, slotName(slot));
        return (
          <g
            key={key}
            class={classes("word", {
              gone,
              marked,
              vacant: bare === "⊤",
              written: !gone && written.includes(slot),
            })}
            style={at(0, rows.top(slot))}
            data-slot={gone ? undefined : slot}
            data-text={text}
            {...point(span, slotName(slot))}
          >
            {shown.text !== bare && <title>{bare}</title>}
            <rect y={1.5} width={width} height={Math.max(1, rows.height - 3)} rx={3} />
            <text
              key={text}
              class={classes("middle appears", { code: isCode, vague: bare !== text })}
              x={(width + indent) / 2}
              y={rows.height / 2}
              font-size={shown.size}
            >
              {isCode ? shown.text : <SvgFormula text={shown.text} />}
            </text>
          </g>
        );
      })}
      {rows.gaps.map((y) => (
        <text class="quiet middle" x={width / 2} y={y}>
          ⋮
        </text>
      ))}
    </g>
  );
}

interface FlowProps {
  flow: FrameFlow;
  rows: Rows;
  /** The room that they may take. */
  reach: number;
}

/** Arrows beside a column, whose right edge is at 0, from the slots read to the one written. */
export function Flow({ flow: { from, to }, rows, reach }: FlowProps): JSX.Element | null {
  const target = to[0];
  const sources = from.filter((slot) => !to.includes(slot) && rows.slots.includes(slot));
  if (target === undefined || sources.length === 0) return null;
  const end = rows.middle(target);
  return (
    <g key={`${from.join()} ${target}`} class="flow appears">
      {sources.map((slot) => {
        const start = rows.middle(slot);
        const swing = Math.min(reach, 20 + Math.abs(end - start) / 8);
        return <path d={`M4,${start}C${swing},${start} ${swing},${end} 9,${end}`} />;
      })}
      <path class="head" d={arrowhead(3, end, 20, end)} />
    </g>
  );
}

/** The outlines of the operands that a step has just taken off the top. */
export function Popped({
  flow,
  p,
  rows,
  width,
}: {
  flow: FrameFlow;
  p: number;
  rows: Rows;
  width: number;
}): JSX.Element {
  return (
    <g>
      {flow.from
        .filter((slot) => slot > p && rows.slots.includes(slot))
        .map((slot) => (
          <g key={slot} class="popped appears" transform={`translate(0 ${rows.top(slot)})`}>
            <rect y={1.5} width={width} height={Math.max(1, rows.height - 3)} rx={3} />
            <text class="quiet middle" x={width / 2} y={rows.height / 2}>
              popped
            </text>
          </g>
        ))}
    </g>
  );
}

/** Slot numbers, ending at 0. JVM code counts from 0, and has no numbers for the links. */
export function SlotNumbers({ rows, first }: { rows: Rows; first: number }): JSX.Element {
  return (
    <g>
      {rows.slots.map((slot) => (
        <text class="quiet end" y={rows.middle(slot)}>
          {(first > 0 || slot > 0) && numeral(slot - 1 + first)}
        </text>
      ))}
    </g>
  );
}

/** The width that the names of slots take, at any step. */
export function nameRoom(steps: { names: [number, string][] }[]): number {
  const longest = (most: number, [, name]: [number, string]): number => Math.max(most, name.length);
  return clamp(7.6 * steps.reduce((most, { names }) => names.reduce(longest, most), 0), 34, 64);
}

/** Brackets that name the parts of a frame, ending at 0. */
export function Parts({ shape, rows }: { shape: FrameShape; rows: Rows }): JSX.Element {
  const parts: [string, number, number][] = [
    ["links", -1, 0],
    ["parameters", 1, shape.parameters.length],
    ["locals", shape.parameters.length + 1, shape.locals],
    ["operands", shape.locals + 1, Infinity],
  ];
  return (
    <g>
      {parts.map(([name, first, last]) => {
        const inside = rows.slots.filter((slot) => first <= slot && slot <= last);
        const [lowest, highest] = [inside[0], inside.at(-1)];
        if (lowest === undefined || highest === undefined) return null;
        const [top, bottom] = [rows.top(highest) + 3, rows.top(lowest) + rows.height - 3];
        return (
          <g>
            <path class="hairline" d={`M0,${top}h-5V${bottom}h5`} />
            <text class="quiet end" x={-11} y={(top + bottom) / 2}>
              {name}
            </text>
          </g>
        );
      })}
    </g>
  );
}
