import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { goToSpan } from "../editor/lines";
import { type Mark, Phrases, marksOf } from "../editor/repeats";
import { classes } from "../stages/shared/drawing";
import { pointedCode, pointedOffset, pointedSpan } from "../state/pointing";
import { repeated } from "../state/repeats";
import { reported } from "../state/results";
import { shownSources, text } from "../state/session";
import { current } from "../timeline/player";
import { fold } from "../ui/fold";
import type { SourceLine } from "../wasm/highwater";
import { originsIn, pathOf } from "./files";
import "./java.css";
import { tokensOf } from "./tokens";

/** The path of the source at an offset of a listing. */
function pathsIn(listing = ""): (offset: number) => string {
  const origins = originsIn(listing);
  return (offset) => origins.findLast(({ start }) => start <= offset)?.path ?? "";
}

/** For each stretch of the listing, the line that it was compiled from. Its `file` is a path. */
const placed = computed(() => {
  const pathAt = pathsIn(reported.value?.request.text);
  return reported.value?.sourceLines.map((one) => ({ ...one, file: pathAt(one.span.start) })) ?? [];
});
const stretches = computed(() => (reported.value?.request.text === text.value ? placed.value : []));

/** The loops and recursions, by their paths and lines of source. */
const marks = computed(() => {
  const pathAt = pathsIn(repeated.value?.request.text);
  const all = marksOf(repeated.value?.methods ?? []);
  return Map.groupBy(all, (mark) => placeOf(mark, pathAt(mark.span.start)));
});

/** A class file has no line for a header, so a recursion comes with that of its first statement. */
function placeOf({ name, source, isRecursion }: Mark, path: string): string {
  const line = Number(source?.split(":").at(-1));
  const java = shownSources.value.find((one) => pathOf(one) === path);
  if (!isRecursion || !java) return `${path}:${line}`;
  const opening = `${name.replace(/\(.*/, "").split(".").at(-1)}(`;
  const before = java.text.split("\n").slice(0, line - 1);
  const header = before.findLastIndex((one) => one.includes(opening)) + 1;
  const hasCodeBetween = placed.value.some(
    (one) => one.file === path && header <= one.line && one.line < line,
  );
  return `${path}:${header === 0 || hasCodeBetween ? line : header}`;
}

function stretchAt(offset: number | null | undefined): SourceLine | undefined {
  if (typeof offset !== "number") return undefined;
  return stretches.value.find(({ span }) => span.start <= offset && offset <= span.end);
}

const now = computed(() => stretchAt(current.value?.span?.start));
const pointed = computed(() => stretchAt(pointedSpan.value?.start ?? pointedOffset.value));
/** The first line of the method on show. */
const entry = computed(() => {
  const answer = reported.value;
  const start = answer?.report.methods.find(({ name }) => name === answer.method)?.span.start;
  return stretches.value.find(({ span }) => span.start >= (start ?? 0));
});

/** The Java that the listing was compiled from. A line and its instructions mark each other. */
export function JavaSource(): JSX.Element | null {
  const folding = fold("java", true);
  const list = useRef<HTMLOListElement>(null);
  const focus = pointed.value ?? now.value ?? entry.value;
  const all = shownSources.value;
  const file = all.find((one) => pathOf(one) === focus?.file) ?? all[0];
  const path = file && pathOf(file);
  const lines = useMemo(() => tokensOf(file?.text ?? ""), [file]);
  const spans = useMemo(
    () =>
      Map.groupBy(
        stretches.value.filter((one) => one.file === path),
        ({ line }) => line,
      ),
    [stretches.value, file],
  );
  const lineOf = (stretch?: SourceLine): number | undefined =>
    stretch?.file === path ? stretch?.line : undefined;

  // A method opens with its header at the top, so that its body shows.
  useLayoutEffect(() => {
    const row = list.current?.children[(lineOf(entry.value) ?? 0) - 2];
    if (row instanceof HTMLElement) list.current?.scrollTo(0, row.offsetTop);
  }, [entry.value?.line, file, folding.open]);

  // Only the pane scrolls: `scrollIntoView` would move a phone's whole page.
  useLayoutEffect(() => {
    const [pane, row] = [list.current, list.current?.children[(lineOf(focus) ?? 0) - 1]];
    if (!pane || !(row instanceof HTMLElement)) return;
    const [top, height] = [row.offsetTop - pane.scrollTop, pane.clientHeight];
    if (top < 0 || top + row.offsetHeight > height) pane.scrollTo(0, row.offsetTop - height / 3);
  }, [focus?.line, file, folding.open]);

  if (!file) return null;
  return (
    <details class="java" {...folding}>
      <summary>
        <code>{file.name}</code>{" "}
        <span title="It is not compiled here. Edit the bytecode below.">read only</span>
      </summary>
      <ol ref={list} tabIndex={0} aria-label="Java source">
        {lines.map((tokens, index) => (
          <Line
            tokens={tokens}
            code={spans.get(index + 1)}
            marks={marks.value.get(`${path}:${index + 1}`)}
            isNow={lineOf(now.value) === index + 1}
            isPointed={lineOf(pointed.value) === index + 1}
          />
        ))}
      </ol>
    </details>
  );
}

interface LineProps {
  tokens: ReturnType<typeof tokensOf>[number];
  /** What was compiled from it. */
  code?: SourceLine[];
  marks?: Mark[];
  isNow: boolean;
  isPointed: boolean;
}

function Line({ tokens, code, marks, isNow, isPointed }: LineProps): JSX.Element {
  const content = useMemo(
    () =>
      tokens.map(({ text, kind }) => (kind ? <span class={`code-${kind}`}>{text}</span> : text)),
    [tokens],
  );
  const spans = code?.map(({ span }) => span) ?? [];
  const [point, leave] = [() => (pointedCode.value = spans), () => (pointedCode.value = [])];
  return (
    <li class={classes("", { now: isNow, marked: isPointed })} aria-current={isNow || undefined}>
      {code ? (
        <button
          onClick={() => spans[0] && goToSpan(spans[0])}
          onPointerEnter={point}
          onFocus={point}
          onPointerLeave={leave}
          onBlur={leave}
        >
          {content}
        </button>
      ) : (
        <span>{content}</span>
      )}
      {marks && (
        <div class="repeats">
          {marks.map((mark) => (
            <Phrases {...mark} />
          ))}
        </div>
      )}
    </li>
  );
}
