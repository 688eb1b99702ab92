import type { JSX } from "preact";
import { Formula } from "../../formula/Formula";
import { framing, reframe } from "../../state/session";
import type { Trace } from "../../wasm/highwater";
import { Figure } from "../shared/Figure";
import "./bound.css";
import { Chart } from "./Chart";
import { Derivation } from "./Derivation";
import { Phases } from "./Phases";
import { Sliders } from "./Sliders";

/** The bound over measured runs, beside one step of its derivation. */
export function BoundView({ trace, index }: { trace: Trace; index: number }): JSX.Element | null {
  // Every plot passes through the run's arguments.
  const { bound: scene, run } = trace;
  const step = scene.steps[trace.steps[index]?.offset ?? 0];
  const plot =
    scene.plots.find(({ name }) => name === framing.value.against) ?? scene.plots[scene.axis];
  if (!step || !plot) return null;
  const axes = scene.plots.length > 1 && (
    <span class="against" role="group" aria-label="Parameter on the axis">
      against
      {scene.plots.map(({ name }) => (
        <button aria-pressed={name === plot.name} onClick={() => reframe({ against: name })}>
          <Formula text={name} />
        </button>
      ))}
    </span>
  );
  const keepAxis = (): void => reframe({ against: plot.name });
  const description = `The bound on ${run.resource} and measured runs${plot.name && `, against ${plot.name}`}`;
  return (
    <div class="scene bounds">
      {/* Other arguments may suit another axis, but it must not change under the reader's hand. */}
      <div class="plot" onInput={keepAxis} onPointerDown={keepAxis}>
        <Figure
          title="Bound and runs"
          description={description}
          controls={axes}
          least={{ width: 320, height: 200 }}
        >
          {(size) => (
            <Chart plot={plot} cases={scene.cases} overlay={step.curve} run={run} size={size} />
          )}
        </Figure>
        <Sliders plots={scene.plots} run={run} />
      </div>
      <Derivation step={step} smt={scene.smt}>
        <Phases steps={trace.steps} index={index} />
      </Derivation>
    </div>
  );
}
