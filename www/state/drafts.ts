/** Drafts: one storage key each, so that two tabs never write over each other. */

import type { Session } from "./session";
import { keysStartingWith, load, store } from "./storage";
import { member, toSession } from "./validate";

export interface Draft {
  key: string;
  /** Milliseconds since 1970. */
  saved: number;
  /** The page load that wrote it. */
  writer: unknown;
  /** The file that it began as. */
  fileName: string | null;
  session: Session;
}

export const THIS_PAGE = randomId();

/** Drafts that storage refused, which still last as long as the page. */
const unsaved = new Map<string, Draft>();

export function readDraft(key: string): Draft | null {
  const data = unsaved.get(key) ?? load(key);
  const [session, fileName] = [toSession(member(data, "session")), member(data, "fileName")];
  return (
    session && {
      key,
      saved: Number(member(data, "saved")) || 0,
      writer: member(data, "writer"),
      fileName: typeof fileName === "string" ? fileName : null,
      session,
    }
  );
}

/** The newest first. */
export function allDrafts(): Draft[] {
  const keys = new Set([...keysStartingWith("draft:"), ...unsaved.keys()]);
  return [...keys].flatMap((key) => readDraft(key) ?? []).sort((a, b) => b.saved - a.saved);
}

/** The newest draft in which the same is typed, on the same side and page of a lesson. */
export function draftWith(session: Session): Draft | undefined {
  const keyOf = (one: Session): string =>
    JSON.stringify([typedIn(one), one.workbench === null, one.lesson]);
  const wanted = keyOf(session);
  return allDrafts().find((draft) => keyOf(draft.session) === wanted);
}

export function newDraftKey(): string {
  return `draft:${randomId()}`;
}

function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

let lastSaved = 0;

/** Says whether the draft will outlive the page. */
export function writeDraft(key: string, session: Session, fileName: string | null): boolean {
  // Two drafts that one edit writes still have an order.
  lastSaved = Math.max(Date.now(), lastSaved + 1);
  const draft = { key, saved: lastSaved, writer: THIS_PAGE, fileName, session };
  const stored = store(key, draft);
  if (stored) unsaved.delete(key);
  else unsaved.set(key, draft);
  return stored;
}

export function deleteDraft(key: string): void {
  unsaved.delete(key);
  store(key, null);
}

/** What a visitor types or opens, as against what they merely choose. */
export function typedIn(session: Session): string {
  const java = session.sources.map(({ text }) => text);
  return [session.text, session.claim, session.weights, session.workbench ?? "", ...java]
    .join("\n")
    .trim();
}
