/** A window on a graph that is too large to be read whole: it follows the step, and can be dragged. */

import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { traced } from "../../state/results";
import { framing, reframe } from "../../state/session";
import type { Box, Point } from "../calls/layout";
import { clamp, classes } from "./drawing";
import type { Size } from "./Figure";
import "./viewport.css";

const MAP = { width: 54, gap: 8 };

interface ViewportProps {
  /** The graph's size, and its nodes. */
  whole: Size;
  boxes: Box[];
  size: Size;
  zoom: number;
  isWhole: boolean;
  /** The node that the step is about. */
  current: number | undefined;
  /** The node to look at if there is none. */
  first?: number;
  /** Tells one graph of a method from another. */
  name: string;
  /** Gets what is in view, and a test for whether a click was the end of a drag. */
  children: (seen: Box, wasDragged: () => boolean) => ComponentChildren;
}

export function Viewport(props: ViewportProps): JSX.Element {
  const { whole, boxes, size, zoom, isWhole, current, first = 0, name, children } = props;
  const room = { width: size.width - (isWhole ? 0 : MAP.width + MAP.gap), height: size.height };

  // A view that the reader has moved stays so until the step is about another node.
  const from = `${name} ${traced.value?.method ?? ""} ${current ?? first}`;
  const { moved } = framing.value;
  const isMoved = moved?.from === from;
  const wanted = isMoved ? moved : (boxes[current ?? first] ?? { x: 0, y: 0 });
  const within = (at: number, seen: number, all: number): number =>
    seen >= all ? all / 2 : clamp(at, seen / 2, all - seen / 2);
  const [width, height] = [room.width / zoom, room.height / zoom];
  const [x, y] = [within(wanted.x, width, whole.width), within(wanted.y, height, whole.height)];
  const whereIn = (at: number, all: number): number => Math.round(clamp(at, 0, all));
  const moveTo = (to: Point): void =>
    reframe({ moved: { from, x: whereIn(to.x, whole.width), y: whereIn(to.y, whole.height) } });
  const drag = useRef<{ from: Point; centre: Point; hasMoved: boolean } | null>(null);

  function onPointerMove(event: PointerEvent): void {
    if (!drag.current || event.buttons !== 1) return;
    const [{ from, centre }, to] = [drag.current, pointOf(event)];
    drag.current.hasMoved ||= Math.hypot(to.x - from.x, to.y - from.y) > 4;
    if (drag.current.hasMoved)
      moveTo({ x: centre.x - (to.x - from.x) / zoom, y: centre.y - (to.y - from.y) / zoom });
  }

  const [left, top] = [room.width / 2 - zoom * x, room.height / 2 - zoom * y];
  const view = { x, y, width, height };
  return (
    <>
      <g
        class={classes("viewport", { movable: !isWhole })}
        onPointerDown={(event) =>
          (drag.current = { from: pointOf(event), centre: { x, y }, hasMoved: false })
        }
        onPointerMove={isWhole ? undefined : onPointerMove}
      >
        <rect class="ground" {...size} />
        <g
          class={isMoved ? undefined : "moves"}
          style={{ transform: `translate(${left}px, ${top}px) scale(${zoom})` }}
        >
          {children(view, () => drag.current?.hasMoved ?? false)}
        </g>
      </g>
      {!isWhole && <Overview {...{ whole, boxes, size, current, view }} onMove={moveTo} />}
    </>
  );
}

/** The switch that shows all of a graph, however small that makes it. */
export function Fit(): JSX.Element {
  return (
    <label class="whole">
      <input
        type="checkbox"
        checked={framing.value.fits}
        onChange={({ currentTarget }) => reframe({ fits: currentTarget.checked })}
      />
      Fit
    </label>
  );
}

/** Where a pointer is, in the picture's own units. */
function pointOf({ clientX, clientY, currentTarget }: PointerEvent): Point {
  const toScreen = (currentTarget as SVGGraphicsElement).getScreenCTM();
  return new DOMPoint(clientX, clientY).matrixTransform(toScreen?.inverse());
}

interface OverviewProps {
  whole: Size;
  boxes: Box[];
  size: Size;
  current: number | undefined;
  view: Box;
  onMove: (centre: Point) => void;
}

/** All the nodes, small, down the right edge. Pressing on it moves the view. */
function Overview({ whole, boxes, size, current, view, onMove }: OverviewProps): JSX.Element {
  const left = size.width - MAP.width;
  const across = (MAP.width - 2) / whole.width;
  const down = Math.min((size.height - 2) / whole.height, 2 * across);
  const scaled = ({ x, y, width, height }: Box): Box => ({
    x: left + 1 + Math.max(0, x - width / 2) * across,
    y: 1 + Math.max(0, y - height / 2) * down,
    width: Math.max(1.5, Math.min(width, whole.width) * across),
    height: Math.max(1.5, Math.min(height, whole.height) * down),
  });
  const outlines = boxes.map(scaled);
  function move(event: PointerEvent): void {
    const { x, y } = pointOf(event);
    if (event.buttons === 1) onMove({ x: (x - left) / across, y: y / down });
  }
  return (
    <g class="map" onPointerDown={move} onPointerMove={move}>
      <title>The whole graph. Press on a part to see it.</title>
      <rect class="margin" x={left - MAP.gap} width={MAP.width + MAP.gap} height={size.height} />
      <rect class="seen" {...scaled(view)} rx={2} />
      <path
        d={outlines.map((it) => `M${it.x},${it.y}h${it.width}v${it.height}H${it.x}Z`).join("")}
      />
      {current !== undefined && <rect class="now" {...outlines[current]} />}
    </g>
  );
}
