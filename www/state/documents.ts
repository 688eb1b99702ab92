/**
 * Which document the tab shows, and how nothing typed is lost.
 *
 * Opening anything adds one entry to the history; the entry then follows the session, so reload,
 * Back and Forward return to it. Each edit also goes at once to a draft in local storage.
 */

import { isSameProgram } from "../editor/outline";
import { EXAMPLES, type Example } from "../gallery/examples";
import { readAddress } from "../links/address";
import { PROBLEMS, decode } from "../links/link";
import {
  type Draft,
  THIS_PAGE,
  allDrafts,
  draftWith,
  newDraftKey,
  readDraft,
  typedIn,
  writeDraft,
} from "./drafts";
import { notice } from "./notices";
import { BLANK, type Session, choices, restore, session, text, workbench } from "./session";
import { member, toSession } from "./validate";
import { mode } from "./view";

/** Browsers refuse a page that rewrites its history much more often than this. */
const HISTORY_PAUSE_MS = 400;

/** Where a session is kept. */
export interface Origin {
  /** The draft that edits go to; null until the first edit. */
  draftKey: string | null;
  /** The file that it was opened from. */
  fileName: string | null;
}

type Shown = Origin & { session: Session };

const NOWHERE: Origin = { draftKey: null, fileName: null };

let origin = NOWHERE;
/** The session when we last read or wrote its draft. */
let drafted = BLANK;
/** The text that the editor last made by a small change. Any other new text begins a new draft. */
let amended: string | null = null;
/** The program while the workbench is shown, and the sheet while the playground is. */
let otherSide: Shown | null = null;
/** The session of the link in the address bar, which is removed once it no longer tells the truth. */
let linked: string | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;
let warned = false;

export function start(): void {
  arrive();
  addEventListener("popstate", arrive);
  addEventListener("pagehide", updateEntry);
  choices.subscribe(() => saveDraft(session.peek()));
  session.subscribe(() => (timer ??= setTimeout(updateEntry, HISTORY_PAUSE_MS)));
}

export function open(next: Session, from: Partial<Origin> = {}): void {
  updateEntry();
  tolerate(() => history.pushState(null, "", addressWithoutLink()));
  notice.value = null;
  // Coming back to a text goes on with its draft, unless another tab may be at work on that.
  const same = draftWith(next);
  const own = same?.writer === THIS_PAGE ? originOf(same) : NOWHERE;
  show({ session: next, ...own, ...from });
}

export function openDraft(draft: Draft): void {
  open(draft.session, originOf(draft));
}

/** From the playground to the workbench, or back: to what was last there, or else to `fresh`. */
export function changeSide(fresh: Session): void {
  const isThere = (other: { session: Session }): boolean =>
    isSheet(other.session) === isSheet(fresh);
  if (otherSide && isThere(otherSide)) {
    const { session, ...from } = otherSide;
    return open(session, from);
  }
  const draft = allDrafts().find(isThere);
  open(draft?.session ?? fresh, { fileName: draft?.fileName ?? null });
}

/** Takes the editor's text. After a change that `replaces` most of it, the old text stays a draft. */
export function edit(typed: string, replaces: boolean): void {
  amended = replaces ? null : typed;
  (isSheet(choices.peek()) ? workbench : text).value = typed;
}

/** The name of the file that the text was opened from. */
export function openedFile(): string | null {
  return origin.fileName;
}

export function sessionOf(example: Example): Session {
  const { id, text, method, resource, vm, reserve, stage, sources } = example;
  const position = { stage, offset: 0 };
  return { ...BLANK, text, method, resource, vm, reserve, sources, example: id, position };
}

export function firstExample(): Session {
  return EXAMPLES[0] ? sessionOf(EXAMPLES[0]) : BLANK;
}

/** Shows what this history entry stands for: its own session, a link, the last draft, an example. */
function arrive(): void {
  notice.value = null;
  if (resumeEntry()) return;
  const link = decode(readAddress(location.href).fragment);
  const [draft] = allDrafts();
  const action = draft && { label: "Back to my draft", run: () => openDraft(draft) };
  if (link && "problem" in link) {
    // Any program here would be taken for the one that was sent.
    show({ session: BLANK, ...NOWHERE });
    notice.value = { text: PROBLEMS[link.problem], action };
  } else if (link) {
    show({ session: link.session, ...NOWHERE });
    if (draft && mode.peek() !== "embed" && typedIn(draft.session) !== typedIn(link.session))
      notice.value = { text: "You are looking at a link. Your own draft is kept.", action };
  } else if (typedIn(session.peek()) !== "") {
    show({ session: session.peek(), ...origin });
  } else {
    // A new tab edits a copy of the draft: the tab that wrote it may still be open.
    const fileName = draft?.fileName ?? null;
    show({ session: draft?.session ?? firstExample(), draftKey: null, fileName });
  }
}

function resumeEntry(): boolean {
  const entry: unknown = history.state;
  const own = toShown(entry);
  if (!own) return false;
  otherSide ??= toShown(member(entry, "otherSide"));
  const draft = own.draftKey === null ? null : readDraft(own.draftKey);
  // The entry lags behind the draft by the last few keystrokes.
  const lags =
    draft &&
    draft.writer === member(entry, "writer") &&
    draft.saved > Number(member(entry, "saved"));
  show(lags ? { ...own, session: draft.session } : own);
  return true;
}

function toShown(data: unknown): Shown | null {
  const session = toSession(member(data, "session"));
  const named = (name: string): string | null => {
    const value = member(data, name);
    return typeof value === "string" ? value : null;
  };
  return session && { session, draftKey: named("draftKey"), fileName: named("fileName") };
}

function show({ session: next, ...from }: Shown): void {
  const here = session.peek();
  if (isSheet(here) !== isSheet(next) && typedIn(here) !== "")
    otherSide = { session: here, ...origin };
  [origin, drafted] = [from, next];
  const link = decode(readAddress(location.href).fragment);
  linked = link && JSON.stringify("session" in link ? link.session : BLANK);
  restore(next);
  updateEntry();
}

function saveDraft(current: Session): void {
  const [before, was] = [drafted, origin];
  drafted = current;
  const stored = was.draftKey === null ? null : readDraft(was.draftKey);
  const ours = stored !== null && typedIn(stored.session) === typedIn(before);
  if (typedIn(current) === typedIn(before)) {
    // Settings alone make no draft, but are kept with one.
    if (ours && stored.writer === THIS_PAGE) writeDraft(stored.key, current, was.fileName);
    return;
  }
  const [old, now] = [sourceOf(before), sourceOf(current)];
  const goesOn = typedIn(current) !== "" && (now === amended || now.includes(old));
  const fileName = goesOn || isSameProgram(old, now) ? was.fileName : null;
  // A file, a link, or a draft that another tab has since changed may be nowhere else.
  const isOwn = was.draftKey !== null || was.fileName !== null || linked !== null;
  if (!goesOn && isOwn && old.trim() !== "" && !draftWith(before))
    writeDraft(newDraftKey(), before, was.fileName);
  if (typedIn(current) === "") {
    origin = NOWHERE;
    return updateEntry();
  }
  // Undo may bring back the text of the draft that was just left.
  const draftKey = ours && goesOn ? stored.key : (draftWith(current)?.key ?? newDraftKey());
  origin = { draftKey, fileName: fileName ?? readDraft(draftKey)?.fileName ?? null };
  if (!writeDraft(draftKey, current, origin.fileName) && !warned) {
    warned = true;
    notice.value = {
      text: "This browser’s storage is full or blocked, so your draft lasts only as long as this tab. Save it as a file, or share it as a link.",
    };
  }
  if (draftKey !== was.draftKey) updateEntry();
}

function updateEntry(): void {
  clearTimeout(timer);
  timer = undefined;
  const current = session.peek();
  const isTrue = linked !== null && linked === JSON.stringify(current);
  // A link that could not be read is tried again after a reload, and says so again.
  if (isTrue && typedIn(current) === "") return;
  const address = isTrue ? location.href : addressWithoutLink();
  const entry = { session: current, ...origin, otherSide, saved: Date.now(), writer: THIS_PAGE };
  tolerate(() => history.replaceState(entry, "", address));
}

function addressWithoutLink(): string {
  const { page, query } = readAddress(location.href);
  return page + query;
}

function originOf({ key, fileName }: Draft): Origin {
  return { draftKey: key, fileName };
}

function isSheet({ workbench }: Session): boolean {
  return workbench !== null;
}

function sourceOf({ workbench, text }: Session): string {
  return workbench ?? text;
}

/** A sandboxed frame has no history to write to, and the drafts do without it. */
function tolerate(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}
