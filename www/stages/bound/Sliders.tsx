import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Formula } from "../../formula/Formula";
import type { Plot, RunScene } from "../../wasm/highwater";
import { setArgument } from "../run/Controls";
import { numeral } from "../shared/drawing";

/** A slider for each parameter. They set the run's arguments, through which every plot passes. */
export function Sliders({ plots, run }: { plots: Plot[]; run: RunScene }): JSX.Element {
  return (
    <div class="sliders">
      {plots
        .filter(({ name }) => name !== "")
        .map((plot) => (
          <Slider key={plot.name} plot={plot} run={run} />
        ))}
    </div>
  );
}

function Slider({
  plot: { name, argument, points },
  run,
}: {
  plot: Plot;
  run: RunScene;
}): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const value = run.arguments[argument]?.value ?? "0";
  const [min, max] = [String(points[0]?.x), String(points.at(-1)?.x)];
  // While it is held, an answer to an earlier move must not move it or change its range.
  const follow = (): void => void Object.assign(input.current ?? {}, { min, max, value });
  useLayoutEffect(() => {
    if (input.current !== document.activeElement) follow();
  });
  return (
    <label>
      <Formula text={`${name} = ${numeral(value)}`} />
      <input
        ref={input}
        type="range"
        aria-label={`Argument ${name}`}
        onBlur={follow}
        onInput={({ currentTarget }) => setArgument(run.arguments, argument, currentTarget.value)}
      />
    </label>
  );
}
