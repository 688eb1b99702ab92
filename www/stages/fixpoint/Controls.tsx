import type { JSX } from "preact";
import { traced, whenTraced } from "../../state/results";
import { type Settings, options, position } from "../../state/session";
import { goToStage } from "../../timeline/player";
import type { SearchRelation, SearchSettings } from "../../wasm/highwater";

interface ControlsProps {
  settings: SearchSettings;
  /** The index of the search that is shown, and of its move. */
  search: number;
  at: number;
}

/** How the search approximates. */
export function Controls({ settings, search, at }: ControlsProps): JSX.Element {
  const { hull, widening, delay, disjuncts } = options.value;

  function change(changed: Partial<Settings>): void {
    const before = position.value;
    options.value = { ...options.value, ...changed };
    // The searches before this one may now be longer or shorter.
    whenTraced(() => {
      const same = traced.value?.trace.fixpoint.searches[search];
      if (!same || position.value !== before) return;
      goToStage("fixpoint", same.first + Math.min(at, same.moves.length - 1));
    });
  }

  return (
    <div class="steering" role="group" aria-label="Fixpoint settings">
      <label title="Join related disjuncts into one convex shape">
        <input type="checkbox" checked={hull} onChange={() => change({ hull: !hull })} />
        Hull
      </label>
      <label title="Drop the constraints that move. It needs the hull">
        <input
          type="checkbox"
          checked={widening && hull}
          disabled={!hull}
          onChange={() => change({ widening: !widening })}
        />
        Widening
      </label>
      <Count
        label="Delay"
        title="How many times a shape may grow before it is widened"
        least={0}
        value={delay ?? settings.delay}
        disabled={!hull || !widening}
        onChoose={(delay) => change({ delay })}
      />
      <Count
        label="Disjuncts"
        title="The most disjuncts that the hull leaves"
        least={1}
        value={disjuncts ?? settings.disjuncts}
        disabled={!hull}
        onChoose={(disjuncts) => change({ disjuncts })}
      />
    </div>
  );
}

interface CountProps {
  label: string;
  title: string;
  least: number;
  value: number;
  disabled: boolean;
  onChoose: (value: number) => void;
}

function Count({ label, title, least, value, disabled, onChoose }: CountProps): JSX.Element {
  const usual = Array.from({ length: 9 - least }, (_, index) => least + index);
  return (
    <label title={title}>
      {label}
      <select
        aria-label={label}
        value={value}
        disabled={disabled}
        onChange={(event) => onChoose(Number(event.currentTarget.value))}
      >
        {[...new Set([...usual, value])].map((count) => (
          <option value={count}>{count}</option>
        ))}
      </select>
    </label>
  );
}

interface AxesProps {
  relation: SearchRelation;
  plane: number;
  onChoose: (plane: number) => void;
}

/** Which two variables to draw, where there are more. */
export function Axes({ relation, plane, onChoose }: AxesProps): JSX.Element | null {
  const { planes, variables } = relation;
  if (planes.length < 2) return null;
  const choices = planes
    .map(([x, y], index) => ({ x, y, index }))
    .sort((a, b) => a.x - b.x || a.y - b.y);
  return (
    <label class="axes">
      Axes
      <select
        aria-label="Axes"
        value={plane}
        onChange={(event) => onChoose(Number(event.currentTarget.value))}
      >
        {choices.map(({ x, y, index }) => (
          <option value={index}>{`${variables[x]} and ${variables[y]}`}</option>
        ))}
      </select>
    </label>
  );
}
