import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { step as shownStep } from "../../state/session";
import type { RunStep } from "../../wasm/highwater";
import type { Scale } from "../shared/Axis";
import { at } from "../shared/drawing";

interface UseProps {
  steps: RunStep[];
  offset: number;
  first: number;
  x: Scale;
  y: Scale;
}

/** The resource in use over time, filled in as far as the run has come. */
export function Use({ steps, offset, first, x, y }: UseProps): JSX.Element | null {
  const scales = [x.domain(), x.range(), y.domain(), y.range()].join();
  const outline = useMemo(() => outlineOf(steps, x, y), [steps, scales]);
  const now = steps[offset];
  if (!now) return null;
  const [[left = 0, right = 0], [floor = 0, ceiling = 0]] = [x.range(), y.range()];
  const box = { x: left, y: ceiling - 2, height: floor - ceiling + 4 };

  function seek(event: MouseEvent & { currentTarget: SVGRectElement }): void {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const time = ((event.clientX - left) / width) * (x.domain()[1] ?? 0);
    shownStep.value =
      first +
      Math.max(
        0,
        steps.findLastIndex((step) => step.time <= time + 0.5),
      );
  }

  return (
    <g class="use">
      <clipPath id="run-whole">
        <rect {...box} width={right - left + 1} />
      </clipPath>
      <clipPath id="run-so-far">
        <rect
          {...box}
          class="so-far"
          width={x(now.time) - left + 1}
          style={{ width: `${x(now.time) - left + 1}px` }}
        />
      </clipPath>
      <path class="to-come" d={outline} clip-path="url(#run-whole)" />
      <g clip-path="url(#run-so-far)">
        <path class="area" d={`${outline}V${y(0)}H${left}Z`} />
        <path class="edge" d={outline} />
      </g>
      <circle class="moves" r={4.5} style={at(x(now.time), y(now.used))} data-used={now.used} />
      <rect {...box} class="seek" width={right - left} onClick={seek} />
    </g>
  );
}

/** A staircase with at most one stair for each unit of width, as high as the highest step in it. */
function outlineOf(steps: RunStep[], x: Scale, y: Scale): string {
  const [end = 0, right = 0] = [x.domain()[1], x.range()[1]];
  const stairs = new Map<number, number>();
  for (const { time, high } of steps) {
    if (time > end) break;
    const place = Math.round(x(time));
    stairs.set(place, end > right / 2 ? Math.max(high, stairs.get(place) ?? high) : high);
  }
  return `M${x(0)},${y(0)}${Array.from(stairs, ([place, high]) => `H${place}V${y(high).toFixed(1)}`).join("")}`;
}
