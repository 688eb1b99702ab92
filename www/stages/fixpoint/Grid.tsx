import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { SvgFormula } from "../../formula/Formula";
import { line } from "./geometry";
import { type Sheet, integers } from "./sheet";

/** Below this many pixels to a cell, only the numbered lines are ruled. */
const FINEST = 8;

/** The ruling, the axes and their numbers. */
export function Grid({ sheet }: { sheet: Sheet }): JSX.Element {
  const { view, frame, unit, axes, relation } = sheet;
  const [across, up] = axes.map((axis) => relation.variables[axis]);
  const xs = across ? marks(view.left, view.right, unit[0], 16) : { ruled: [], numbered: [] };
  const ys = up ? marks(view.low, view.high, unit[1], 0) : { ruled: [0], numbered: [] };
  const x = (value: number): number => sheet.place([value, 0])[0];
  const y = (value: number): number => sheet.place([0, value])[1];
  const rule = (columns: number[], rows: number[]): string =>
    [
      ...columns.map((value) =>
        line([
          [x(value), frame.low],
          [x(value), frame.high],
        ]),
      ),
      ...rows.map((value) =>
        line([
          [frame.left, y(value)],
          [frame.right, y(value)],
        ]),
      ),
    ].join("");
  const isZero = (value: number): boolean => value === 0;
  return (
    <g class="paper">
      <path class="ruling" d={rule(xs.ruled, ys.ruled)} />
      <path class="axis" d={rule(xs.ruled.filter(isZero), ys.ruled.filter(isZero))} />
      <g class="numbers across" text-anchor="middle">
        {xs.numbered.map((value) => (
          <text x={x(value)} y={frame.high + 12}>
            {numeral(value)}
          </text>
        ))}
      </g>
      <g class="numbers up" text-anchor="end">
        {ys.numbered.map((value) => (
          <text x={frame.left - 7} y={y(value)}>
            {numeral(value)}
          </text>
        ))}
      </g>
      <text class="name" x={frame.right} y={frame.high + 28} text-anchor="end">
        {across && <SvgFormula text={`${across} →`} />}
      </text>
      <text class="name" x={frame.left - 18} y={frame.low - 14}>
        {up && <SvgFormula text={`↑ ${up}`} />}
      </text>
    </g>
  );
}

function marks(
  least: number,
  most: number,
  unit: number,
  wide: number,
): { ruled: number[]; numbered: number[] } {
  const digits = Math.max(numeral(Math.round(least)).length, numeral(Math.round(most)).length);
  const room = wide > 0 ? wide + 8 * digits : 26;
  const ticks = scaleLinear([least, most], [0, 1]).ticks(
    Math.max(2, ((most - least) * unit) / room / 1.2),
  );
  const numbered = ticks.filter(Number.isInteger);
  if (unit < FINEST) return { ruled: numbered, numbered };
  const { first, count } = integers(least, most);
  return { ruled: Array.from({ length: count }, (_, step) => first + step), numbered };
}

function numeral(value: number): string {
  const text = Math.abs(value) >= 1e6 && value % 1e4 === 0 ? value.toExponential() : String(value);
  return text.replace("-", "−").replace("e+", "e");
}
