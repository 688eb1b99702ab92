import type { JSX } from "preact";
import { Icon } from "../ui/Icon";
import {
  SPEEDS,
  goTo,
  index,
  playing,
  section,
  sections,
  speed,
  steps,
  togglePlay,
} from "./player";
import type { Section } from "./stages";
import "./timeline.css";

/** One timeline through all the stages. */
export function Timeline(): JSX.Element {
  const [at, count] = [index.value, steps.value.length];
  return (
    <section class="timeline" aria-label="Timeline">
      <div class="transport">
        <Move icon="first" label="First step" keys="Home" to={0} />
        <Move icon="back" label="Previous step" keys="←" to={at - 1} />
        <button
          class="primary play"
          title="Play or pause (Space)"
          disabled={count === 0}
          onClick={togglePlay}
        >
          <Icon name={playing.value ? "pause" : "play"} />
          {playing.value ? "Pause" : "Play"}
        </button>
        <Move icon="next" label="Next step" keys="→" to={at + 1} />
        <Move icon="last" label="Last step" keys="End" to={count - 1} />
      </div>
      <Scrubber />
      <span class="count">{count > 0 && `Step ${at + 1} of ${count}`}</span>
      <select
        aria-label="Speed"
        value={speed.value}
        onChange={(event) => (speed.value = Number(event.currentTarget.value))}
      >
        {SPEEDS.map((factor) => (
          <option value={factor}>{factor}×</option>
        ))}
      </select>
    </section>
  );
}

interface MoveProps {
  icon: "first" | "back" | "next" | "last";
  label: string;
  keys: string;
  to: number;
}

function Move({ icon, label, keys, to }: MoveProps): JSX.Element {
  // Not `disabled`, which would drop the keyboard's focus at either end.
  const nowhere = to < 0 || to >= steps.value.length || to === index.value;
  return (
    <button
      class="icon"
      aria-label={label}
      title={`${label} (${keys})`}
      aria-disabled={nowhere}
      onClick={() => goTo(to)}
    >
      <Icon name={icon} />
    </button>
  );
}

/** Not a native slider: on a linear scale, a long run would squeeze the other stages to nothing. */
function Scrubber(): JSX.Element {
  const count = steps.value.length;

  function scrub(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const boxes = Array.from(event.currentTarget.children, (part) => part.getBoundingClientRect());
    const which = Math.max(
      0,
      boxes.findLastIndex((box) => box.left <= event.clientX),
    );
    const [box, part] = [boxes[which], sections.value[which]];
    if (!box || !part) return;
    const offset = Math.floor(((event.clientX - box.left) / box.width) * part.count);
    goTo(part.first + Math.max(0, Math.min(part.count - 1, offset)));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    goTo(index.value + (event.key === "ArrowUp" ? 1 : -1));
  }

  return (
    <div
      class="scrubber"
      role="slider"
      tabIndex={0}
      aria-label="Step"
      aria-valuemin={1}
      aria-valuemax={Math.max(1, count)}
      aria-valuenow={index.value + 1}
      aria-valuetext={`${section.value?.name ?? "Nothing yet"}, step ${index.value + 1} of ${count}`}
      onPointerDown={scrub}
      onPointerMove={scrub}
      onKeyDown={onKeyDown}
    >
      {sections.value.map((part) => (
        <Stretch key={part.id} part={part} offset={index.value - part.first} />
      ))}
    </div>
  );
}

function Stretch({ part, offset }: { part: Section; offset: number }): JSX.Element {
  const here = offset >= 0 && offset < part.count;
  const done = `${100 * Math.max(0, Math.min(1, (offset + 0.5) / part.count))}%`;
  return (
    <div
      class={here ? "stretch here" : "stretch"}
      style={{ flexGrow: Math.sqrt(Math.min(part.count, 100)) }}
    >
      <div class="track">
        <div class="done" style={{ width: done }} />
      </div>
      <span>{part.name}</span>
    </div>
  );
}
