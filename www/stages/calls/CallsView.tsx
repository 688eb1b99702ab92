import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { chooseMethod, framing } from "../../state/session";
import type { CallArrow, CallFocus, CallKind, CallNode, CallScene } from "../../wasm/highwater";
import { ADVANCE, arrowhead, classes, fit } from "../shared/drawing";
import { Figure, type Size } from "../shared/Figure";
import { isPointed, point } from "../shared/pointing";
import { Fit, Viewport } from "../shared/Viewport";
import "./calls.css";
import { type Box, type Layout, NAME_SIZE, type Point, SPACINGS, curve, layOut } from "./layout";

/** A small graph is drawn larger, up to this. */
const MOST_ZOOM = 1.45;
/** At the first zoom names are easy to read, and below the second they are not shown whole. */
const [EASY, LEGIBLE] = [0.9, 0.75];
/** With more methods than this, the graph may not be shown whole. */
const FEW = 6;

const KINDS: Record<CallKind, string> = {
  written: "",
  virtual: "virtual call",
  builtIn: "built in",
  promised: "by contract",
  missing: "missing",
};

/** The call graph, and the order in which its groups are analysed. */
export function CallsView({ scene, offset }: { scene: CallScene; offset: number }): JSX.Element {
  const layouts = useMemo<Layout[]>(() => [], [scene]);
  const focus = scene.steps[offset] ?? { kind: "graph" };
  const placed = placedGroups(scene, focus);
  const isTurn = (group: number): boolean => focus.kind === "group" && focus.index === group;
  const groupOf = (method: number): number =>
    scene.groups.findIndex(({ members }) => members.includes(method));
  const calls = scene.arrows.map(
    ({ from, to }) => `${scene.methods[from]?.label} calls ${scene.methods[to]?.label}`,
  );
  return (
    <div class="scene calls">
      <Figure
        title="Call graph"
        description={calls.join("; ") || "No method calls another."}
        controls={scene.methods.length > FEW && <Fit />}
      >
        {(size) => {
          const { layout, zoom } = layOutFor(scene, size, layouts);
          const isWhole = zoom >= LEGIBLE || scene.methods.length <= FEW || framing.value.fits;
          return (
            <Viewport
              name="calls"
              whole={layout}
              boxes={layout.methods}
              zoom={isWhole ? zoom : EASY}
              current={subjectOf(scene, focus)}
              first={scene.chosen}
              {...{ size, isWhole }}
            >
              {() => (
                <>
                  {layout.groups.map(
                    (box, index) =>
                      scene.groups[index]?.recursive && <Cycle box={box} gone={index >= placed} />,
                  )}
                  {scene.arrows.map((arrow, index) => (
                    <Arrow
                      arrow={arrow}
                      points={layout.arrows[index] ?? []}
                      now={focus.kind === "arrow" && focus.index === index}
                    />
                  ))}
                  {scene.methods.map((method, index) => (
                    <Method
                      method={method}
                      box={layout.methods[index]}
                      known={groupOf(index) < placed}
                      now={
                        isTurn(groupOf(index)) ||
                        (focus.kind === "chosen" && index === scene.chosen)
                      }
                    />
                  ))}
                  {layout.groups.map((box, index) => (
                    <Turn
                      box={box}
                      turn={index + 1}
                      recursive={scene.groups[index]?.recursive}
                      gone={index >= placed}
                      now={isTurn(index)}
                    />
                  ))}
                </>
              )}
            </Viewport>
          );
        }}
      </Figure>
      <aside class="beside" aria-label="Order of analysis">
        <section>
          <h3 class="label">Order of analysis</h3>
          <ol class="order">
            {scene.groups.map(({ members, recursive }, index) => (
              <li
                class={classes("", { waiting: index >= placed, now: isTurn(index) })}
                aria-current={isTurn(index) ? "step" : undefined}
              >
                <span class="place">{index + 1}</span>
                <span>
                  {members.map((member) => (
                    <Choice method={scene.methods[member]} chosen={member === scene.chosen} />
                  ))}
                  {recursive && (
                    <small>{members.length > 1 ? "mutually recursive" : "recursive"}</small>
                  )}
                </span>
              </li>
            ))}
          </ol>
        </section>
        <p class="note">
          A method’s bound is built from the bounds of those it calls, so callees go first. Methods
          on a cycle cannot wait for each other, and are solved as one group.
        </p>
      </aside>
    </div>
  );
}

/** The first spacing that is easy to read in this room, or else the one that comes nearest. */
function layOutFor(scene: CallScene, size: Size, made: Layout[]): { layout: Layout; zoom: number } {
  const tried = [];
  for (const [at, spacing] of SPACINGS.entries()) {
    const layout = (made[at] ??= layOut(scene, spacing));
    const zoom = Math.min(MOST_ZOOM, size.width / layout.width, size.height / layout.height);
    if (zoom >= EASY) return { layout, zoom };
    tried.push({ layout, zoom });
  }
  return tried.reduce((best, other) => (other.zoom > 1.05 * best.zoom ? other : best));
}

/** The method that a step is about. */
function subjectOf(scene: CallScene, focus: CallFocus): number | undefined {
  if (focus.kind === "arrow") return scene.arrows[focus.index]?.from;
  if (focus.kind === "group") return scene.groups[focus.index]?.members[0];
  return focus.kind === "chosen" ? scene.chosen : undefined;
}

/** How many groups have had their turn, or have it now. */
function placedGroups(scene: CallScene, focus: CallFocus): number {
  if (focus.kind === "group") return focus.index + 1;
  return focus.kind === "chosen" ? scene.groups.length : 0;
}

function Choice({ method, chosen }: { method?: CallNode; chosen: boolean }): JSX.Element | null {
  if (!method) return null;
  if (method.kind !== "written")
    return (
      <span class="choice">
        <code>{method.label}</code> <small>{KINDS[method.kind]}</small>
      </span>
    );
  return (
    <button
      class={classes("choice", { marked: isPointed(method.span) })}
      aria-pressed={chosen}
      title={`Follow the analysis of ${method.name}`}
      onClick={() => chosen || chooseMethod(method.name)}
      {...point(method.span)}
    >
      <code>{method.label}</code>
    </button>
  );
}

interface MethodProps {
  method: CallNode;
  box?: Box;
  known: boolean;
  now: boolean;
}

function Method({
  method: { name, label, kind, span, loops },
  box,
  known,
  now,
}: MethodProps): JSX.Element | null {
  if (!box) return null;
  const { text, size } = fit(label, box.width - 20, NAME_SIZE, ADVANCE.code);
  const remark = KINDS[kind] || (loops === 1 ? "1 loop" : loops > 0 && `${loops} loops`);
  return (
    <g
      class={classes(`method ${kind}`, { known, now, marked: isPointed(span) })}
      data-method={name}
      transform={`translate(${box.x} ${box.y})`}
      {...point(span)}
    >
      {text !== name && <title>{name}</title>}
      <rect
        x={-box.width / 2}
        y={-box.height / 2}
        width={box.width}
        height={box.height}
        rx={kind === "virtual" ? box.height / 2 : 6}
      />
      <text class="code middle" y={remark ? -6 : 0} font-size={size}>
        {text}
      </text>
      {remark && (
        <text class="loops middle" y={11}>
          {remark}
        </text>
      )}
    </g>
  );
}

function Arrow({
  arrow,
  points,
  now,
}: {
  arrow: CallArrow;
  points: Point[];
  now: boolean;
}): JSX.Element | null {
  const [tip, before, middle] = [
    points.at(-1),
    points.at(-2),
    points[Math.floor(points.length / 2)],
  ];
  if (!tip || !before || !middle) return null;
  const isLoop = arrow.from === arrow.to;
  return (
    <g class={classes("call", { now: now || isPointed(arrow.span) })} {...point(arrow.span)}>
      <path class="reach" d={curve(points)} />
      <path class="shaft" d={curve(points)} />
      <path class="head" d={arrowhead(tip.x, tip.y, before.x, before.y)} />
      {arrow.count > 1 && (
        <text
          class={isLoop ? "end" : ""}
          x={middle.x + (isLoop ? -6 : 7)}
          y={middle.y - (isLoop ? 24 : 0)}
        >
          ×{arrow.count}
        </text>
      )}
    </g>
  );
}

/** The frame around methods that call each other. */
function Cycle({ box: { x, y, width, height }, gone }: { box: Box; gone: boolean }): JSX.Element {
  return (
    <g class={classes("group moves", { gone })}>
      <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={14} />
    </g>
  );
}

interface TurnProps {
  box: Box;
  turn: number;
  recursive?: boolean;
  gone: boolean;
  now: boolean;
}

/** A group's place in the order, on its corner. */
function Turn({ box, turn, recursive, gone, now }: TurnProps): JSX.Element {
  const [left, top] = [box.x - box.width / 2, box.y - box.height / 2];
  const inset = recursive ? 3 : 12;
  return (
    <g class={classes("group moves", { gone, now })}>
      <circle cx={left + inset} cy={top + inset} r={10} />
      <text class="middle" x={left + inset} y={top + inset}>
        {turn}
      </text>
    </g>
  );
}
