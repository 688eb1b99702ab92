import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { contractsIn, withoutPackage } from "../editor/outline";
import { Formula, Prose } from "../formula/Formula";
import { RESOURCES } from "../result/resources";
import { numeral } from "../stages/shared/drawing";
import { Dialog } from "../ui/Dialog";
import { Icon } from "../ui/Icon";
import type { Row } from "../wasm/highwater";
import { openMethod, showTable } from "./excerpt";
import "./library.css";
import { type Column, KINDS, type Order, matching, sorted } from "./rows";
import { closeLibrary, leftOut, library, progress, resume, rows } from "./survey";
import { outdated, stop, survey, surveyed, total } from "./survey";

/** The rows that are in the page at once. */
const PAGE = 100;

/** Those that need nothing else to be chosen. */
const SURVEYED = Object.keys(RESOURCES).filter((name) => name !== "cost" && !name.includes(":"));

const COLUMNS: Record<Column, string> = {
  method: "Method",
  frame: "Frame",
  bound: "Bound",
  growth: "Growth",
};

// These outlive the dialog, so that coming back from a method finds the table as it was left.
const query = signal("");
const order = signal<Order>({ column: "method", descending: false });
const page = signal(0);
const inOrder = computed(() => sorted(rows.value, order.value));
const found = computed(() => matching(inOrder.value, query.value));

let scrolled = { page: 0, top: 0 };

computed(() => library.value?.name).subscribe(() => {
  [query.value, page.value] = ["", 0];
  scrolled = { page: 0, top: 0 };
});

/** The table of a library's methods and their bounds. */
export function Methods(): JSX.Element {
  const shown = library.value;
  const pages = Math.max(1, Math.ceil(found.value.length / PAGE));
  const at = Math.min(page.value, pages - 1);
  const visible = found.value.slice(at * PAGE, (at + 1) * PAGE);
  const list = useRef<HTMLDivElement>(null);
  // Only once the dialog is open does the list have a height to scroll in.
  useEffect(() => list.current?.scrollTo(0, scrolled.page === at ? scrolled.top : 0), []);
  return (
    <Dialog title={shown?.name ?? ""} wide>
      <div class="library">
        <div class="choices">
          <input
            type="text"
            aria-label="Search"
            placeholder="Search names and bounds"
            autofocus
            spellcheck={false}
            value={query.value}
            onInput={(event) => ([query.value, page.value] = [event.currentTarget.value, 0])}
          />
          <label>
            <span>Resource</span>
            <select
              value={surveyed.value}
              onChange={(event) => shown && survey(shown, event.currentTarget.value)}
            >
              {SURVEYED.map((name) => (
                <option value={name}>{name}</option>
              ))}
            </select>
          </label>
          <Progress />
        </div>
        <Tally />
        <div
          class="rows"
          key={at}
          ref={list}
          role="group"
          aria-label="Methods"
          tabIndex={0}
          onScroll={({ currentTarget }) => (scrolled = { page: at, top: currentTarget.scrollTop })}
        >
          <table>
            <thead>
              <tr>
                {(Object.keys(COLUMNS) as Column[]).map((column) => (
                  <Heading column={column} />
                ))}
              </tr>
            </thead>
            <tbody>
              {visible.map((row) => (
                <MethodRow key={row.name} row={row} isOld={outdated.value.has(row)} />
              ))}
            </tbody>
          </table>
          {visible.length === 0 && rows.value.length > 0 && <p class="hint">No method matches.</p>}
        </div>
        <div class="pages">
          <span>
            {visible.length > 0 &&
              `${numeral(at * PAGE + 1)} to ${numeral(at * PAGE + visible.length)} of ${numeral(found.value.length)}`}
          </span>
          <Turn icon="back" label="Previous page" to={at - 1} pages={pages} />
          <Turn icon="next" label="Next page" to={at + 1} pages={pages} />
        </div>
      </div>
    </Dialog>
  );
}

/** Stands above the editor, and leads back to the table. */
export function LibraryBar(): JSX.Element | null {
  const shown = library.value;
  if (!shown) return null;
  return (
    <div class="library-bar">
      <button class="link" aria-haspopup="dialog" onClick={showTable}>
        All methods of {shown.name}
      </button>
      <button class="icon" aria-label={`Close ${shown.name}`} onClick={closeLibrary}>
        <Icon name="close" />
      </button>
    </div>
  );
}

function Progress(): JSX.Element {
  const [{ kind }, done, all] = [
    progress.value,
    rows.value.length - outdated.value.size,
    total.value,
  ];
  return (
    <div class="survey" data-survey={kind}>
      {kind === "working" && (
        <progress aria-label="Analysed" max={all ?? 1} value={all === null ? undefined : done} />
      )}
      {all === null
        ? kind === "working" && "Reading the classes…"
        : kind === "done"
          ? `${numeral(all)} methods`
          : `${numeral(done)} of ${numeral(all)} methods`}
      {(kind === "working" || kind === "stopped") && (
        <button class="outlined" onClick={kind === "working" ? stop : () => void resume()}>
          {kind === "working" ? "Stop" : "Go on"}
        </button>
      )}
    </div>
  );
}

function Tally(): JSX.Element {
  const now = progress.value;
  const counts = Object.entries(KINDS).flatMap(([kind, words]) => {
    const count = rows.value.filter((row) => row.kind === kind).length;
    return count > 0 ? `${numeral(count)} ${words}` : [];
  });
  return (
    <div class="tally">
      <p role="status" aria-busy={now.kind === "working"}>
        {now.kind === "failed" ? <Prose text={now.why} /> : counts.join(" · ")}
      </p>
      <Settings />
      {leftOut.value.length > 0 && (
        <details>
          <summary>{numeral(leftOut.value.length)} left out</summary>
          <ul tabIndex={0}>
            {leftOut.value.slice(0, PAGE).map((text) => (
              <li>
                <Prose text={text} />
              </li>
            ))}
          </ul>
        </details>
      )}
    </div>
  );
}

/** What was set in a row, and holds for every row. */
function Settings(): JSX.Element | null {
  const { vm = "", bundle } = library.value ?? {};
  const count = contractsIn(bundle?.contracts ?? "").split("\n").length - 1;
  const contracts = count === 1 ? "1 contract" : `${count} contracts`;
  const parts = [count > 0 && contracts, vm && `the VM \`${vm}\``].filter(Boolean);
  if (parts.length === 0) return null;
  return (
    <p class="hint">
      <Prose text={`With ${parts.join(" and ")}`} />
    </p>
  );
}

function Heading({ column }: { column: Column }): JSX.Element {
  const [isOwn, { descending }] = [order.value.column === column, order.value];
  function sort(): void {
    order.value = { column, descending: isOwn && !descending };
    page.value = 0;
  }
  return (
    <th
      scope="col"
      class={`${column}-column`}
      aria-sort={isOwn ? (descending ? "descending" : "ascending") : undefined}
    >
      <button onClick={sort}>
        {COLUMNS[column]} <Icon name="back" />
      </button>
    </th>
  );
}

/** Drawn once, though the table is drawn again whenever more rows come. */
function MethodRow({ row, isOld }: { row: Row; isOld: boolean }): JSX.Element {
  const { name, frame, kind, text, growth } = row;
  const short = withoutPackage(name);
  return useMemo(
    () => (
      <tr data-kind={kind} class={isOld ? "stale" : undefined}>
        <th scope="row">
          <button onClick={() => void openMethod(name, surveyed.peek())}>
            <small>{name.slice(0, -short.length)}</small>
            {short}
          </button>
        </th>
        <td class="frame-column">{frame}</td>
        <td class="bound-column">
          {text.split(/(?<=; )/).map((one) => (
            <div class={/^(no bound|unbounded)/.test(one) ? "lacking" : undefined}>
              <Formula text={one} />
            </div>
          ))}
        </td>
        <td class="growth-column">{growth && <Formula text={growth} />}</td>
      </tr>
    ),
    [row, isOld],
  );
}

interface TurnProps {
  icon: "back" | "next";
  label: string;
  to: number;
  pages: number;
}

function Turn({ icon, label, to, pages }: TurnProps): JSX.Element {
  const nowhere = to < 0 || to >= pages;
  return (
    <button
      class="icon"
      aria-label={label}
      aria-disabled={nowhere}
      onClick={() => nowhere || (page.value = to)}
    >
      <Icon name={icon} />
    </button>
  );
}
