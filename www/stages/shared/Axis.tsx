/** Axes, and lines across a chart. */

import type { ScaleLinear } from "d3-scale";
import type { ComponentChildren, JSX } from "preact";
import { at, numeral } from "./drawing";

export type Scale = ScaleLinear<number, number>;

interface AxisProps {
  scale: Scale;
  side: "left" | "bottom";
  /** Where it lies, across its own direction. */
  position: number;
  title: ComponentChildren;
  /** How far a grid line reaches from each tick. */
  grid?: number;
}

export function Axis({ scale, side, position, title, grid = 0 }: AxisProps): JSX.Element {
  const [start = 0, end = 0] = scale.range();
  const longest = Math.max(...scale.domain().map((value) => numeral(Math.round(value)).length));
  const spacing = side === "left" ? 44 : 26 + 9 * longest;
  const ticks = scale.ticks(Math.max(2, Math.abs(end - start) / spacing)).filter(Number.isInteger);
  if (side === "left") {
    return (
      <g transform={`translate(${position} 0)`}>
        <path class="grid" d={ticks.map((tick) => `M0,${scale(tick)}h${grid}`).join("")} />
        <path
          class="hairline"
          d={`M0,${start}V${end}${ticks.map((tick) => `M0,${scale(tick)}h-4`).join("")}`}
        />
        {ticks.map((tick) => (
          <text class="quiet end" x={-7} y={scale(tick)}>
            {numeral(tick)}
          </text>
        ))}
        <text class="quiet" x={-22} y={end - 29}>
          {title}
        </text>
      </g>
    );
  }
  return (
    <g transform={`translate(0 ${position})`}>
      <path
        class="hairline"
        d={`M${start},0H${end}${ticks.map((tick) => `M${scale(tick)},0v4`).join("")}`}
      />
      {ticks.map((tick) => (
        <text
          class={end - scale(tick) < 3 * longest - 8 ? "quiet end" : "quiet middle"}
          x={scale(tick)}
          y={13}
        >
          {numeral(tick)}
        </text>
      ))}
      <text class="quiet middle" x={(start + end) / 2} y={28}>
        {title}
      </text>
    </g>
  );
}

interface LevelProps {
  kind: "bound" | "limit";
  scale: Scale;
  value: number;
  from: number;
  to: number;
  /** Where its label starts. Without this, the label ends with the line. */
  start?: number;
  children: ComponentChildren;
}

/** A line at some height. If that is off the chart, only its label shows, with an arrow. */
export function Level({ kind, scale, value, from, to, start, children }: LevelProps): JSX.Element {
  const most = scale.domain()[1] ?? 0;
  const isAbove = value > most;
  return (
    <g class={`level ${kind} moves`} style={at(0, scale(Math.min(value, most)))} data-level={kind}>
      {!isAbove && <line x1={from} x2={to} />}
      <text class={start === undefined ? "haloed end" : "haloed"} x={start ?? to} y={-11}>
        {children}
        {isAbove && " ↑"}
      </text>
    </g>
  );
}
