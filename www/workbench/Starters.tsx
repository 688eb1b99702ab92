import type { JSX } from "preact";
import { open } from "../state/documents";
import { workbench } from "../state/session";
import { GROUPS, STARTERS, sheetSession } from "./sheets";
import "./workbench.css";

/** The workbench's heading, with the sheets to start from. */
export function Starters(): JSX.Element {
  const shown = STARTERS.findIndex(({ text }) => text === workbench.value);
  return (
    <div class="caption starters">
      <h2>Workbench</h2>
      <select
        aria-label="Starter sheet"
        value={shown}
        onChange={(event) =>
          open(sheetSession(STARTERS[Number(event.currentTarget.value)]?.text ?? ""))
        }
      >
        <option value={-1} disabled hidden>
          Start from…
        </option>
        {GROUPS.map((label, shownGroup) => (
          <optgroup label={label}>
            {STARTERS.map(
              ({ group, title }, index) =>
                group === shownGroup && <option value={index}>{title}</option>,
            )}
          </optgroup>
        ))}
        <option value={STARTERS.length}>An empty sheet</option>
      </select>
    </div>
  );
}
