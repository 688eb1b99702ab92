import type { JSX } from "preact";
import type { HeapObject } from "../../wasm/highwater";
import { ADVANCE, at, classes, fit, numeral } from "../shared/drawing";
import { isPointed, point } from "../shared/pointing";

const HEADING = 28;

interface Grid {
  width: number;
  height: number;
  perRow: number;
}

/** Each object has a labelled box while two rows hold them all, and else a small square. */
function gridOf(objects: HeapObject[], room: number): Grid {
  const longest = Math.max(...objects.map(({ address, name }) => address.length + name.length + 1));
  const width = Math.min(130, 18 + 12 * ADVANCE.code * longest);
  const perRow = Math.floor(room / width);
  if (objects.length <= 2 * perRow) return { width, height: 28, perRow };
  return { width: 13, height: 13, perRow: Math.floor(room / 13) };
}

export function heapHeight(objects: HeapObject[], room: number): number {
  if (objects.length === 0) return 0;
  const { height, perRow } = gridOf(objects, room);
  return HEADING + height * Math.ceil(objects.length / perRow);
}

interface HeapProps {
  objects: HeapObject[];
  offset: number;
  /** How many there have been so far, drawn or not. */
  total: number;
  width: number;
}

/** The objects in the order of their making. One that is disposed leaves its outline. */
export function Heap({ objects, offset, total, width }: HeapProps): JSX.Element {
  const grid = gridOf(objects, width);
  const [boxWidth, boxHeight] = [grid.width - 4, grid.height - 4];
  const kinds = objects.some(({ given }) => given)
    ? "square: an argument; round: made by the run"
    : "";
  const disposes = objects.some(({ disposed }) => disposed !== undefined);
  const legend =
    total > objects.length + 1
      ? `the first ${objects.length} of ${numeral(total)} objects`
      : [width > 480 && kinds, disposes && "dashed: disposed"].filter(Boolean).join("; ");
  return (
    <g class="heap">
      <text class="quiet" x={1} y={14}>
        <tspan font-weight={600}>Heap</tspan> {legend && `(${legend})`}
      </text>
      {objects.map(({ address, name, bytes, given, made, disposed = Infinity }, index) => {
        const label = fit(`${address} ${name}`, boxWidth - 8, 12, ADVANCE.code);
        const state = made > offset ? "gone" : disposed <= offset ? "disposed" : "live";
        const now = disposed === offset || (made === offset && !given);
        return (
          <g
            key={address}
            class={classes(`object moves ${state}`, { now, marked: isPointed(undefined, address) })}
            style={at(
              1 + (index % grid.perRow) * grid.width,
              HEADING + Math.floor(index / grid.perRow) * grid.height,
            )}
            data-object={state}
            {...point(undefined, address)}
          >
            <title>{`${address} ${name}, ${numeral(bytes)} bytes`}</title>
            <rect width={boxWidth} height={boxHeight} rx={given ? 1 : boxHeight / 2} />
            {boxHeight > 12 && (
              <text class="code middle" x={boxWidth / 2} y={boxHeight / 2} font-size={label.size}>
                {label.text}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}
