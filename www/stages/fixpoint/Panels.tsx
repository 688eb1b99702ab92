import type { JSX } from "preact";
import type { Search } from "../../wasm/highwater";
import type { Size } from "../shared/Figure";
import type { Box } from "./geometry";
import { useTime } from "./motion";
import { Panel } from "./Panel";
import "./panels.css";

/** With less room than this for each relation, only the one that is moving is shown. */
const LEAST: Size = { width: 230, height: 190 };
const LEAST_FLAT: Size = { width: 290, height: 140 };
const KEY_HEIGHT = 24;

interface PanelsProps {
  search: Search;
  at: number;
  /** The chosen plane of each relation. */
  planes: number[];
  size: Size;
}

/** The relations that are solved together, side by side. */
export function Panels({ search, at, planes, size }: PanelsProps): JSX.Element {
  const time = useTime(search.moves, at);
  const whole = { left: 0, right: size.width, low: 0, high: size.height - KEY_HEIGHT };
  const isFlat = search.relations.every(({ variables }) => variables.length < 2);
  const rooms = divide(whole, search.relations.length, isFlat ? LEAST_FLAT : LEAST);
  const moving = search.moves[Math.ceil(time)]?.relation;
  return (
    <g class="panels" data-time={time}>
      {search.relations.map((relation, index) => {
        const room = rooms?.[index] ?? (index === moving && whole);
        const em = room && room.right - room.left < 400 ? 13.5 : 15.5;
        const plane = planes[index] ?? 0;
        return room && <Panel key={index} {...{ search, relation, plane, time, room, em }} />;
      })}
      <Key search={search} y={size.height - 8} />
    </g>
  );
}

/** Cuts the room into the squarest cells that are large enough. */
function divide({ right, high }: Box, count: number, least: Size): Box[] | null {
  const layouts = Array.from({ length: count }, (_, less) => {
    const columns = count - less;
    return { columns, width: right / columns, height: high / Math.ceil(count / columns) };
  });
  const ease = ({ width, height }: Size): number =>
    Math.min(width / least.width, height / least.height);
  const [best] = layouts.filter((layout) => ease(layout) >= 1).sort((a, b) => ease(b) - ease(a));
  if (!best) return null;
  return Array.from({ length: count }, (_, index) => {
    const [left, low] = [
      (index % best.columns) * best.width,
      Math.floor(index / best.columns) * best.height,
    ];
    return { left, right: left + best.width, low, high: low + best.height };
  });
}

function Key({ search, y }: { search: Search; y: number }): JSX.Element | null {
  if (!search.moves.some((move) => move.disjuncts.some(({ guessed }) => guessed))) return null;
  const [known, guessed] = search.settings ? ["derived", "guessed"] : ["given", "taken in"];
  return (
    <g class="key" transform={`translate(34 ${y})`}>
      <g class="dots" stroke-width={9}>
        <path class="known" d="M0 0h0" />
        <path class="guessed" d="M76 0h0" />
        <path class="hole" d="M76 0h0" stroke-width={5.6} />
      </g>
      <text x={10}>{known}</text>
      <text x={86}>{guessed}</text>
    </g>
  );
}
