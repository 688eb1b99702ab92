import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { SvgFormula } from "../../formula/Formula";
import type { StateColumn, StateScene, StateStep } from "../../wasm/highwater";
import { Column, Flow, Popped, SlotNumbers, nameRoom } from "../shared/Column";
import { ADVANCE, at, classes, fit, useLingering } from "../shared/drawing";
import type { Size } from "../shared/Figure";
import { isPointed, point } from "../shared/pointing";
import { type Rows, range, rowsFor } from "../shared/rows";

const [NUMBERS, GAP, WIDEST, NARROWEST] = [30, 30, 190, 72];
const [HEADING, LINE] = [34, 21];
const MOST_CONDITIONS = 4;

function slotsToDraw({ shape }: StateScene, { columns }: StateStep): number[] {
  if (shape.whole) return range(1, Math.max(1, shape.bound - 2));
  return columns.flatMap(({ slots }) => slots.map(({ slot }) => slot));
}

/** The room under the frames. It is the same at every step, so that they stay where they are. */
function footing({ conditions, countsHeap }: StateScene): number {
  return 26 + LINE * (Math.min(MOST_CONDITIONS, Math.max(1, conditions)) + (countsHeap ? 2.4 : 0));
}

export function leastRoom(scene: StateScene, step: StateStep): Size {
  return {
    width: NUMBERS + nameRoom([step]) + step.columns.length * (NARROWEST + GAP),
    height: HEADING + footing(scene) + 22 * new Set(slotsToDraw(scene, step)).size,
  };
}

/** One frame for each path, side by side. A new one slides out of the one that it split from. */
export function Paths({
  scene,
  step,
  size,
}: {
  scene: StateScene;
  step: StateStep;
  size: Size;
}): JSX.Element {
  const { columns, flow } = step;
  const room = useMemo(() => nameRoom(scene.steps), [scene]);
  const margin = NUMBERS + room;
  const rows = rowsFor(slotsToDraw(scene, step), HEADING, size.height - footing(scene));
  const count = Math.max(1, columns.length);
  const width = Math.min(WIDEST, (size.width - margin) / count - GAP);
  const left = margin + (size.width - margin - count * (width + GAP)) / 2;
  const xOf = (key: number | undefined): number =>
    left +
    Math.max(
      0,
      columns.findIndex((column) => column.key === key),
    ) *
      (width + GAP);
  const [top, ground] = [rows.top(rows.slots.at(-1) ?? 0), rows.top(0)];
  return (
    <>
      <g class="moves" style={at(left - 10, 0)}>
        <SlotNumbers rows={rows} first={scene.shape.first} />
        {step.names.map(([slot, name]) => {
          const shown = fit(name, room, 15, ADVANCE.text);
          return (
            rows.slots.includes(slot) && (
              <text class="slot-name end" x={-18} y={rows.middle(slot)} font-size={shown.size}>
                <SvgFormula text={shown.text} />
              </text>
            )
          );
        })}
      </g>
      {useLingering(columns, ({ key }) => key).map(({ item: column, key, gone }) => (
        <g
          key={key}
          class={classes("path", { gone, waiting: column.waiting })}
          style={{
            "--x": `${xOf(gone ? column.parent : key)}px`,
            "--from": `${xOf(column.parent ?? key)}px`,
          }}
          data-path={gone || column.waiting ? undefined : key}
        >
          {!column.waiting && (
            <Popped flow={flow} p={column.slots.at(-1)?.slot ?? 0} rows={rows} width={width} />
          )}
          <text
            class="branch middle moves"
            style={at(width / 2, rows.top(column.slots.at(-1)?.slot ?? 0) - 14)}
          >
            {fit(column.label, width + GAP - 4, 13, 0.46).text}
          </text>
          <Column
            slots={column.slots}
            written={column.waiting ? [] : flow.to}
            rows={rows}
            width={width}
            holds="values"
          />
          {!column.waiting && (
            <g transform={`translate(${width} 0)`}>
              <Flow flow={flow} rows={rows} reach={GAP} />
            </g>
          )}
          <Footing column={column} rows={rows} width={width} countsHeap={scene.countsHeap} />
        </g>
      ))}
      {!columns.some(({ waiting }) => !waiting) && (
        <text
          class="remark middle"
          x={size.width / 2}
          y={columns.length > 0 ? size.height - 8 : (top + ground) / 2}
        >
          No run gets here.
        </text>
      )}
      {step.more > 0 && (
        <text class="remark end" x={size.width - 2} y={size.height - 8}>
          and {step.more} more
        </text>
      )}
    </>
  );
}

interface FootingProps {
  column: StateColumn;
  rows: Rows;
  width: number;
  countsHeap: boolean;
}

/** What a path has used of the heap, and what is known on it. */
function Footing({
  column: { conditions, heap },
  rows,
  width,
  countsHeap,
}: FootingProps): JSX.Element {
  const isCut = conditions.length > MOST_CONDITIONS;
  const lines = isCut ? [...conditions.slice(1 - MOST_CONDITIONS), "…"] : conditions;
  const below = countsHeap ? 2.4 * LINE : 0;
  const room = width + GAP - 8;
  return (
    <g transform={`translate(${width / 2} ${rows.top(0) + 2})`}>
      <path class="hairline" d={`M${-width / 2 - 5},0h${width + 10}`} />
      {heap && (
        <>
          <Line class="usage" y={16} room={room} lead="usage " text={heap.usage} />
          <Line class="peak" y={16 + LINE} room={room} lead="peak " text={heap.peak} />
        </>
      )}
      {lines.length === 0 && (
        <text class="quiet middle" y={16 + below}>
          always
        </text>
      )}
      {lines.map((text, index) => (
        <Line
          key={text}
          class="condition appears"
          y={16 + below + index * LINE}
          room={room}
          lead={index === 0 ? "if " : "∧ "}
          text={text}
        />
      ))}
    </g>
  );
}

function Line(props: {
  class: string;
  y: number;
  room: number;
  lead: string;
  text: string;
}): JSX.Element {
  const { y, room, lead, text } = props;
  const shown = fit(lead + text, room, 16, ADVANCE.text);
  return (
    <text
      class={classes(`middle ${props.class}`, { marked: isPointed(undefined, text) })}
      y={y}
      font-size={shown.size}
      {...point(undefined, text)}
    >
      {shown.text.length < lead.length + text.length && <title>{text}</title>}
      <tspan class="lead">{lead}</tspan>
      <SvgFormula text={shown.text.slice(lead.length)} />
    </text>
  );
}
