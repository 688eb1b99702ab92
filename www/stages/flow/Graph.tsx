import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { FlowBlock } from "../../wasm/highwater";
import type { Box, Point } from "../calls/layout";
import { arrowhead, clamp, classes } from "../shared/drawing";
import type { Size } from "../shared/Figure";
import { Block } from "./Block";
import { type Layout, type Route, rounded } from "./layout";

/** A small graph is drawn larger, up to the first. Below the others type is hard, then futile. */
const [MOST_ZOOM, LEGIBLE, FAR] = [1.3, 0.8, 0.33];
const NEAR_ZOOM = 0.92;
const MAP = { width: 54, gap: 8 };

interface GraphProps {
  blocks: FlowBlock[];
  layout: Layout;
  size: Size;
  /** The block that the step is about. */
  current: number | undefined;
  showsWhole: boolean;
  onChoose: (block: number) => void;
}

/** The graph whole if that can be read. Otherwise a part of it, with a map of the rest. */
export function Graph(props: GraphProps): JSX.Element {
  const { blocks, layout, size, current, showsWhole, onChoose } = props;
  const fitting = Math.min(MOST_ZOOM, size.width / layout.width, size.height / layout.height);
  const isWhole = showsWhole || fitting >= (current === undefined ? 0.55 : 0.9 * LEGIBLE);
  const zoom = isWhole ? fitting : current === undefined || size.width < 450 ? LEGIBLE : NEAR_ZOOM;
  const room = { width: size.width - (isWhole ? 0 : MAP.width + MAP.gap), height: size.height };

  // A view that the reader has moved stays so until the step changes.
  const [moved, setMoved] = useState<{ centre: Point; of: unknown } | null>(null);
  const followed = layout.boxes[current ?? 0] ?? { x: 0, y: 0 };
  const isMoved = moved?.of === followed;
  const wanted = isMoved ? moved.centre : followed;
  const within = (at: number, seen: number, all: number): number =>
    seen >= all ? all / 2 : clamp(at, seen / 2, all - seen / 2);
  const [width, height] = [room.width / zoom, room.height / zoom];
  const [x, y] = [within(wanted.x, width, layout.width), within(wanted.y, height, layout.height)];
  const moveTo = (centre: Point): void => setMoved({ centre, of: followed });
  const drag = useRef<{ from: Point; centre: Point; hasMoved: boolean } | null>(null);

  function onPointerMove(event: PointerEvent): void {
    if (!drag.current || event.buttons !== 1) return;
    const [{ from, centre }, to] = [drag.current, pointOf(event)];
    drag.current.hasMoved ||= Math.hypot(to.x - from.x, to.y - from.y) > 4;
    if (drag.current.hasMoved)
      moveTo({ x: centre.x - (to.x - from.x) / zoom, y: centre.y - (to.y - from.y) / zoom });
  }

  const isNear = (top: number, bottom: number): boolean =>
    bottom > y - 1.5 * height && top < y + 1.5 * height;
  const [left, top] = [room.width / 2 - zoom * x, room.height / 2 - zoom * y];
  return (
    <>
      <g
        class={classes("sheet", { movable: !isWhole })}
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
          {layout.routes.map((route, index) => {
            const ends = [route.points[0]?.y ?? 0, route.points.at(-1)?.y ?? 0];
            return (
              isNear(Math.min(...ends), Math.max(...ends)) && (
                <Edge key={index} route={route} now={route.from === current} />
              )
            );
          })}
          {blocks.map((block, index) => {
            const box = layout.boxes[index];
            if (!box || !isNear(box.y - box.height / 2, box.y + box.height / 2)) return null;
            return (
              <Block
                key={`block ${index}`}
                {...{ block, index, box }}
                now={index === current}
                isCut={block.edges.some(({ to }) => to >= blocks.length)}
                isFar={zoom < FAR}
                onChoose={() => drag.current?.hasMoved || onChoose(index)}
              />
            );
          })}
        </g>
      </g>
      {!isWhole && (
        <Overview {...{ layout, size, current }} view={{ x, y, width, height }} onMove={moveTo} />
      )}
    </>
  );
}

/** Where a pointer is, in the picture's own units. */
function pointOf({ clientX, clientY, currentTarget }: PointerEvent): Point {
  const toScreen = (currentTarget as SVGGraphicsElement).getScreenCTM();
  return new DOMPoint(clientX, clientY).matrixTransform(toScreen?.inverse());
}

function Edge({ route, now }: { route: Route; now: boolean }): JSX.Element | null {
  const { points, back, thrown, from, to } = route;
  const [tip, before] = [points.at(-1), points.at(-2)];
  if (!tip || !before) return null;
  return (
    <g class={classes("edge", { now, back, thrown })} data-edge={`${from} ${to}`}>
      <path class="shaft" d={rounded(points)} />
      <path class="head" d={arrowhead(tip.x, tip.y, before.x, before.y)} />
    </g>
  );
}

interface OverviewProps {
  layout: Layout;
  size: Size;
  current: number | undefined;
  view: Box;
  onMove: (centre: Point) => void;
}

/** All the blocks, small, down the right edge. Pressing on it moves the view. */
function Overview({ layout, size, current, view, onMove }: OverviewProps): JSX.Element {
  const left = size.width - MAP.width;
  const across = (MAP.width - 2) / layout.width;
  const down = Math.min((size.height - 2) / layout.height, 2 * across);
  const scaled = ({ x, y, width, height }: Box): Box => ({
    x: left + 1 + Math.max(0, x - width / 2) * across,
    y: 1 + Math.max(0, y - height / 2) * down,
    width: Math.max(1.5, Math.min(width, layout.width) * across),
    height: Math.max(1.5, Math.min(height, layout.height) * down),
  });
  const outlines = layout.boxes.map(scaled);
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
