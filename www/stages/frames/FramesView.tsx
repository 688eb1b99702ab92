import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Formula, Prose, SvgFormula } from "../../formula/Formula";
import type { FrameScene, FrameStep } from "../../wasm/highwater";
import { Column, Flow, Parts, Popped, SlotNumbers, nameRoom } from "../shared/Column";
import { ADVANCE, arrowhead, at, fit } from "../shared/drawing";
import { Figure, type Size } from "../shared/Figure";
import { LINKS, type Rows, range, rowsFor } from "../shared/rows";
import { RuleView } from "../shared/RuleView";
import "./frames.css";
import { Skyline } from "./Skyline";

interface FramesProps {
  scene: FrameScene;
  offset: number;
  /** The index of the stage's first step. */
  first: number;
}

/** The frame after one instruction, and the rule that says so. */
export function FramesView({ scene, offset, first }: FramesProps): JSX.Element | null {
  const step = scene.steps[offset];
  if (!step) return null;
  const isLast = offset === scene.steps.length - 1;
  const slots = slotsToDraw(scene, step);
  return (
    <div class="scene frames">
      <Figure
        title="The frame"
        description={`A frame of height ${step.p}, holding from the top ${step.gamma}`}
        least={{ width: scene.shape.first === 0 ? 372 : 340, height: 50 + 19 * slots.length }}
      >
        {(size) => (
          <Drawing
            {...{ scene, offset, first, step, size }}
            rows={rowsFor(slots, 30, size.height - 20)}
          />
        )}
      </Figure>
      <aside class="beside" aria-label="The rule" tabIndex={0}>
        <dl class="facts">
          <dt>Types, top first</dt>
          <dd data-fact="gamma">
            <Formula text="Γ = " />
            <code>{step.gamma}</code>
          </dd>
          <dt>Height</dt>
          <dd data-fact="p">
            <Formula text={`p = ${step.p}`} />
          </dd>
          <dt>Frame bound</dt>
          <dd data-fact="bound">
            <Formula text={`F ${isLast ? "=" : "≥"} ${step.highest} + 2 = ${step.highest + 2}`} />
          </dd>
        </dl>
        <RuleView rule={step.rule} />
        <p class="note">
          <Prose text="Read $l, Γ ⊢ E ⇝ Γ₁, F$ as: with $l$ slots, the code $E$ turns the frame $Γ$ into $Γ₁$, and rises to $F$ on the way." />
        </p>
      </aside>
    </div>
  );
}

function slotsToDraw(scene: FrameScene, { slots, highest, flow }: FrameStep): number[] {
  if (scene.shape.whole) return range(-1, scene.shape.bound - 2);
  return [...LINKS, ...slots.map(({ slot }) => slot), ...flow.from.slice(0, 2), highest];
}

const [LEFT, WIDTH] = [116, 128];
/** The room for arrows and pointers on the frame's right. */
const POINTERS = 96;

function Drawing({
  scene,
  offset,
  first,
  step,
  size,
  rows,
}: FramesProps & { step: FrameStep; size: Size; rows: Rows }): JSX.Element {
  const { shape } = scene;
  const room = useMemo(() => nameRoom(scene.steps), [scene]);
  // The types of JVM code are long, and so are its names.
  const indent = shape.first === 0 ? room : 0;
  const width = WIDTH + indent / 2;
  const spare = size.width - (LEFT + width + POINTERS);
  const hasSkyline = spare > 110 && scene.shape.whole;
  const left = LEFT + (hasSkyline ? 0 : spare / 2);
  const reach = hasSkyline ? size.width - left - 2 : width + POINTERS - 4;
  return (
    <g transform={`translate(${left} 0)`}>
      <g transform="translate(-32 0)">
        <Parts shape={shape} rows={rows} />
      </g>
      <g transform="translate(-8 0)">
        <SlotNumbers rows={rows} first={shape.first} />
      </g>
      {LINKS.map((slot) => (
        <g class="word link" style={at(0, rows.top(slot))}>
          <rect y={1.5} width={width} height={rows.height - 3} rx={3} />
          <text class="quiet middle" x={width / 2} y={rows.height / 2}>
            {slot === 0 ? "return address" : "caller’s FP"}
          </text>
        </g>
      ))}
      <Popped flow={step.flow} p={step.p} rows={rows} width={width} />
      <Column
        slots={step.slots}
        written={step.flow.to}
        rows={rows}
        width={width}
        holds="types"
        indent={indent}
      />
      {step.names.map(([slot, name]) => {
        const shown = fit(name, room, 14, ADVANCE.text);
        return (
          <text class="slot-name" x={7} y={rows.middle(slot)} font-size={shown.size}>
            <SvgFormula text={shown.text} />
          </text>
        );
      })}
      <g transform={`translate(${width} 0)`}>
        <Flow flow={step.flow} rows={rows} reach={38} />
        <Pointer name={step.p === 0 ? "FP, SP" : "FP"} meaning="frame pointer" y={rows.middle(0)} />
        {step.p > 0 && <Pointer name="SP" meaning="stack pointer" y={rows.middle(step.p)} />}
        {hasSkyline && (
          <g transform={`translate(${POINTERS} 0)`}>
            <Skyline
              steps={scene.steps}
              offset={offset}
              first={first}
              rows={rows}
              width={spare - 2}
            />
          </g>
        )}
      </g>
      <g class="level moves" style={at(0, rows.top(step.highest) - 1)} data-level={step.highest}>
        <line x1={-4} x2={reach} />
        <text y={-12}>high water: {step.highest}</text>
      </g>
    </g>
  );
}

function Pointer({ name, meaning, y }: { name: string; meaning: string; y: number }): JSX.Element {
  return (
    <g class="pointer moves" style={at(38, y)}>
      <title>{meaning}</title>
      <path d={`${arrowhead(0, 0, 1, 0)}M6,0h10`} />
      <text x={20}>{name}</text>
    </g>
  );
}
