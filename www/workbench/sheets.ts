/** The starter sheets, and the ways into and out of the workbench. */

import { changeSide, firstExample } from "../state/documents";
import { BLANK, type Session, isSheet } from "../state/session";

const files = import.meta.glob<string>(
  ["../../examples/workbench/*.sheet", "../../examples/costs/*.ces"],
  { query: "?raw", import: "default", eager: true },
);

export const GROUPS = ["Formulae and fixpoints", "Cost equations"];

export const STARTERS = Object.entries(files)
  .map(([path, file]) => {
    const [heading = "", ...lines] = file.split("\n");
    const group = path.endsWith(".ces") ? 1 : 0;
    return { group, title: heading.replace(/^\S+ title: /, ""), text: lines.join("\n") };
  })
  .sort((a, b) => a.group - b.group);

export function sheetSession(text: string): Session {
  return { ...BLANK, workbench: text, position: { stage: "fixpoint", offset: 0 } };
}

/** From the playground to the workbench, or back. */
export function toggleWorkbench(): void {
  changeSide(isSheet.peek() ? firstExample() : sheetSession(STARTERS[0]?.text ?? ""));
}
