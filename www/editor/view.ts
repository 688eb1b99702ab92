/** The CodeMirror editor, and the effects that tie it to the page's state. */

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import {
  type ChangeSet,
  Compartment,
  EditorState,
  type StateEffect,
  type Text,
} from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, tooltips } from "@codemirror/view";
import { computed, effect, untracked } from "@preact/signals";
import { boundOf, phrasesOf } from "../result/bounds";
import { edit } from "../state/documents";
import { pointedCode, pointedOffset, pointedSpan } from "../state/pointing";
import { repeated } from "../state/repeats";
import { problems, reported, traced } from "../state/results";
import { isSheet, opened, source, text } from "../state/session";
import { current } from "../timeline/player";
import type { Span } from "../wasm/highwater";
import { sheetLanguage } from "../workbench/language";
import { INSTRUCTION_HELP, JVM_HELP, hoverHelp, toLint } from "./help";
import { language } from "./language";
import { goToLine } from "./lines";
import { foldTables, listing } from "./listing";
import {
  marks,
  showBounds,
  showCompiled,
  showCurrent,
  showEscapes,
  showHeap,
  showHeights,
  showPointed,
} from "./marks";
import { isListing } from "./outline";
import { showRepeats } from "./repeats";

export const view = new EditorView();

/** Selects a place in the program, as when a link to it is followed. */
export function reveal({ start, end }: Span): void {
  const inside = (offset: number): number => Math.min(offset, view.state.doc.length);
  view.dispatch({ selection: { anchor: inside(start), head: inside(end) }, scrollIntoView: true });
  view.focus();
}

function goToCursorLine(): boolean {
  const { doc, selection } = view.state;
  if (selection.main.empty) goToLine(doc.lineAt(selection.main.head));
  return true;
}

function leave(): boolean {
  document.getElementById("stage")?.focus({ preventScroll: true });
  return true;
}

/** Mending the first word of a new text takes away most of it too, and does not count. */
function replacesMost(changes: ChangeSet): boolean {
  let removed = 0;
  changes.iterChangedRanges((from, to) => (removed += to - from));
  return removed > 4 && 2 * removed >= changes.length;
}

/** Pasting can turn one kind of program into the other. */
const dialect = new Compartment();
const ABSTRACT = [language, hoverHelp(INSTRUCTION_HELP)];
const JVM = [listing, hoverHelp(JVM_HELP)];
const spoken = computed(() => (isListing(text.value) ? JVM : ABSTRACT));

const forPrograms = [
  placeholder(
    "Type a method, such as\n\nint one() 0 {\n  const<int> 1;\n}\n\nor drop a class file.",
  ),
  EditorView.contentAttributes.of({ "aria-label": "Program" }),
];

const common = [
  lineNumbers(),
  marks,
  EditorView.lineWrapping,
  history(),
  indentOnInput(),
  bracketMatching(),
  autocompletion({ icons: false }),
  tooltips({ parent: document.body }),
  // Tab is left to move the focus, so that the keyboard is never trapped here.
  keymap.of([
    { key: "Mod-Enter", run: goToCursorLine },
    { key: "Tab", run: acceptCompletion },
    ...defaultKeymap,
    ...historyKeymap,
    ...lintKeymap,
    { key: "Escape", run: leave },
  ]),
  EditorView.contentAttributes.of({ tabindex: "0" }),
  EditorView.updateListener.of(({ docChanged, changes, state }) => {
    if (docChanged) edit(state.doc.toString(), replacesMost(changes));
  }),
  EditorView.domEventObservers({
    click: goToCursorLine,
    mousemove: ({ clientX: x, clientY: y }) =>
      void (pointedOffset.value = view.posAtCoords({ x, y })),
    mouseleave: () => void (pointedOffset.value = null),
  }),
];

export function start(): void {
  // Another document gets a history of its own: Undo must not bring back the previous one.
  opened.subscribe(() => {
    const extensions = [
      isSheet.peek() ? sheetLanguage : [dialect.of(spoken.peek()), forPrograms],
      common,
    ];
    const state = EditorState.create({ doc: source.peek(), extensions });
    view.setState(state.update({ effects: foldTables(state) }).state);
  });
  spoken.subscribe((wanted) =>
    queueMicrotask(() => {
      if (dialect.get(view.state) === wanted) return;
      view.dispatch({ effects: [dialect.reconfigure(wanted), ...foldTables(view.state)] });
    }),
  );
  source.subscribe((insert) => {
    const { doc } = view.state;
    if (insert !== doc.toString()) view.dispatch({ changes: { from: 0, to: doc.length, insert } });
  });

  draw(
    problems,
    ({ diagnostics }) => setDiagnostics(view.state, diagnostics.map(toLint)).effects ?? [],
  );
  draw(reported, ({ report, request }, doc) =>
    showBounds(
      doc,
      report.methods.flatMap((method) => {
        const bound = boundOf(method, request.resource);
        return bound ? [{ span: method.span, phrases: phrasesOf(bound) }] : [];
      }),
    ),
  );
  draw(reported, ({ allocations }, doc) => showEscapes(doc, allocations));
  draw(repeated, ({ methods }, doc) => showRepeats(doc, methods));
  draw(traced, ({ trace }, doc) => showHeights(doc, trace.lines));
  draw(traced, ({ trace, request }, doc) =>
    // The levels count disposals, and know nothing of what escapes.
    showHeap(doc, /^heap-(escaping|scoped)/.test(request.resource) ? [] : trace.lines),
  );
  draw(traced, () => showPointed(pointedSpan.value));
  draw(traced, (_, doc) => showCurrent(doc, current.value));
  draw(reported, (_, doc) => showCompiled(doc, pointedCode.value));
  // Marks move with the text, so those of a program that has gone must be taken away.
  reported.subscribe((answer) => answer ?? queueMicrotask(clearMarks));
  pointedCode.subscribe(([first]) => first && scrollTo(first.start));
  // A listing may be long, and the first steps are about no place in it.
  const subject = computed(() => {
    const answer = reported.value;
    return answer?.request.text === source.value ? `${opened.value} ${answer.method}` : null;
  });
  let shown: string | null = null;
  subject.subscribe((now) => {
    if (now === null || now === shown) return;
    shown = now;
    const answer = reported.value;
    const method = answer?.report.methods.find(({ name }) => name === answer.method);
    if (method && !view.hasFocus) scrollTo(method.span.start);
  });
  current.subscribe((step) => {
    if (step?.span && !view.hasFocus && traced.peek()?.request.text === source.peek())
      scrollTo(step.span.start);
  });
}

function clearMarks(): void {
  if (reported.peek()) return;
  const { doc } = view.state;
  const lists = [showBounds, showEscapes, showRepeats, showHeights, showHeap, showCompiled];
  const effects = [...lists.map((show) => show(doc, [])), showCurrent(doc, undefined)];
  view.dispatch({ effects });
}

type Effects = StateEffect<unknown> | readonly StateEffect<unknown>[];

/** Draws an answer whenever it is one for the text in the editor. */
function draw<Answer extends { request: { text: string } }>(
  latest: { value: Answer | null },
  effectsOf: (answer: Answer, doc: Text) => Effects,
): void {
  effect(() => {
    const [answer, typed] = [latest.value, source.value, opened.value];
    if (answer?.request.text !== typed) return;
    const { doc } = view.state;
    const effects = effectsOf(answer, doc);
    // We may be inside the editor's own update, during which it takes no other.
    untracked(() => queueMicrotask(() => view.state.doc === doc && view.dispatch({ effects })));
  });
}

/** Scrolls the editor alone. The editor's own method would also scroll the page on a phone. */
function scrollTo(offset: number): void {
  view.requestMeasure({
    key: scrollTo,
    read: () => {
      const { top, bottom } = view.lineBlockAt(Math.min(offset, view.state.doc.length));
      const { scrollTop, clientHeight } = view.scrollDOM;
      const margin = 2 * view.defaultLineHeight;
      return top < scrollTop + margin || bottom > scrollTop + clientHeight - margin
        ? top - clientHeight / 3
        : null;
    },
    write: (top) => top !== null && view.scrollDOM.scrollTo({ top }),
  });
}
