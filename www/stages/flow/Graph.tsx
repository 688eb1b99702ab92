import type { JSX } from "preact";
import type { FlowBlock } from "../../wasm/highwater";
import { arrowhead, classes } from "../shared/drawing";
import type { Size } from "../shared/Figure";
import { Viewport } from "../shared/Viewport";
import { Block } from "./Block";
import { type Layout, type Route, rounded } from "./layout";

/** A small graph is drawn larger, up to the first. Below the others type is hard, then futile. */
const [MOST_ZOOM, LEGIBLE, FAR] = [1.3, 0.8, 0.33];
const NEAR_ZOOM = 0.92;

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
  return (
    <Viewport name="flow" whole={layout} boxes={layout.boxes} {...{ size, zoom, isWhole, current }}>
      {({ y, height }, wasDragged) => {
        const isNear = (top: number, bottom: number): boolean =>
          bottom > y - 1.5 * height && top < y + 1.5 * height;
        return (
          <>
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
                  onChoose={() => wasDragged() || onChoose(index)}
                />
              );
            })}
          </>
        );
      }}
    </Viewport>
  );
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
