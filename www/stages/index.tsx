import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Trace } from "../wasm/highwater";
import { BoundView } from "./bound/BoundView";
import { CallsView } from "./calls/CallsView";
import { FixpointView } from "./fixpoint/FixpointView";
import { FramesView } from "./frames/FramesView";
import { RunView } from "./run/RunView";
import { stopPointing } from "./shared/pointing";
import "./shared/scene.css";
import { StatesView } from "./states/StatesView";

/** The picture of one step of a trace, and what stands beside it. */
export function StageView({ trace, index }: { trace: Trace; index: number }): JSX.Element | null {
  const step = trace.steps[index];
  // What was pointed at may have gone without the pointer ever leaving it.
  useEffect(() => stopPointing, [trace, index]);
  if (!step) return null;
  const { offset } = step;
  switch (step.stage) {
    case "calls":
      return <CallsView scene={trace.calls} offset={offset} />;
    case "frames":
      return <FramesView scene={trace.frames} offset={offset} first={index - offset} />;
    case "states":
      return <StatesView scene={trace.states} offset={offset} />;
    case "fixpoint":
      return <FixpointView scene={trace.fixpoint} offset={offset} first={index - offset} />;
    case "bound":
      return <BoundView trace={trace} index={index} />;
    case "run":
      return <RunView scene={trace.run} offset={offset} first={index - offset} />;
  }
}
