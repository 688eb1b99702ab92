/** The keys that work anywhere on the page. */

import { chooseFile, saveFile } from "../state/files";
import { mode, sheet } from "../state/view";
import { goTo, index, section, sections, togglePlay } from "./player";

/** Where the arrows move a caret. */
const TYPING = "input:not([type=checkbox], [type=range]), textarea, .cm-editor";

export function listenForKeys(): void {
  // A clicker must work in front of a class even when the cursor was left in the editor.
  addEventListener(
    "keydown",
    (event) => mode.value === "present" && act(event, CLICKER[event.key]),
    true,
  );
  addEventListener("keydown", (event) => act(event, actionFor(event)));
}

type Action = (() => void) | undefined;

const back = (): void => goTo(index.value - 1);
const forward = (): void => goTo(index.value + 1);
const CLICKER: Record<string, Action> = { PageUp: back, PageDown: forward };

function act(event: KeyboardEvent, action: Action): void {
  if (!action || event.defaultPrevented || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  action();
}

function actionFor({ key, target, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent): Action {
  const within = (selector: string): boolean =>
    target instanceof Element && target.closest(selector) !== null;
  if (altKey) return undefined;
  if (ctrlKey || metaKey) return shiftKey ? undefined : { s: saveFile, o: chooseFile }[key];
  if (within(TYPING)) return key === "Escape" ? focusStage : CLICKER[key];
  // ↑ and ↓ are enough to work a menu, and in front of a class a slider too.
  const isSideways = key === "ArrowLeft" || key === "ArrowRight";
  const slides = within("[type=range]");
  const steps = isSideways && (!slides || mode.value === "present");
  if ((slides || within("select")) && !steps && key !== "Escape") return CLICKER[key];
  switch (key) {
    case "ArrowLeft":
      return shiftKey ? previousStage : back;
    case "ArrowRight":
      return shiftKey ? nextStage : forward;
    case "Home":
      return () => goTo(0);
    case "End":
      return () => goTo(Infinity);
    case " ":
      return within("button, input, summary, [role=button]") ? undefined : togglePlay;
    case "?":
      return () => (sheet.value = "reference");
    case "Escape":
      return mode.value === "present" ? () => (mode.value = "normal") : undefined;
    default:
      return CLICKER[key];
  }
}

function focusStage(): void {
  document.getElementById("stage")?.focus({ preventScroll: true });
}

function previousStage(): void {
  goTo(sections.value.findLast(({ first }) => first < index.value)?.first ?? 0);
}

function nextStage(): void {
  if (section.value) goTo(section.value.first + section.value.count);
}
