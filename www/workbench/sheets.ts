/** The starter sheets, and the ways into and out of the workbench. */

import { EXAMPLES } from "../gallery/examples";
import { open, sessionOf } from "../state/documents";
import { BLANK, type Session, session } from "../state/session";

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

/** What was shown on the other side, the last time that this tab was there. */
let otherSide: Session | null = null;

export function sheetSession(text: string): Session {
  return { ...BLANK, workbench: text, position: { stage: "fixpoint", offset: 0 } };
}

/** From the playground to the workbench, or back. */
export function toggleWorkbench(): void {
  const here = session.peek();
  const isSheet = here.workbench !== null;
  const example = EXAMPLES[0] ? sessionOf(EXAMPLES[0]) : BLANK;
  const fresh = isSheet ? example : sheetSession(STARTERS[0]?.text ?? "");
  const there = otherSide && (otherSide.workbench !== null) !== isSheet ? otherSide : fresh;
  otherSide = here;
  open(there);
}
