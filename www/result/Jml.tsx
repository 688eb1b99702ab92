import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { awaitsRepeats, repeated } from "../state/repeats";
import { reported } from "../state/results";
import { copy } from "../ui/clipboard";
import { fold } from "../ui/fold";
import type { Marked } from "../wasm/highwater";
import { showOpened } from "./unfold";

/** The proved `decreases` and `measured_by` clauses of a method, each with its line. */
export function Jml({
  method,
  resource,
}: {
  method: string;
  resource: string;
}): JSX.Element | null {
  // The clauses come after the bound, and method by method. The last ones keep their place meanwhile.
  const last = useRef<{ text: string; found: Marked } | null>(null);
  const answer = repeated.value;
  const found = answer?.methods.find(({ name }) => name === method);
  if (answer && found) last.current = { text: answer.request.text, found };
  else if (!answer || !awaitsRepeats.value) last.current = null;
  if (last.current?.found.name !== method) return null;
  const [text, own] = [last.current.text, last.current.found.repeats];
  const isOld = text !== reported.value?.request.text;
  const clauses = [own.recursion ?? [], own.loops].flat().filter(({ jml }) => jml !== undefined);
  // A reader of abstract bytecode has no source to annotate, unless it is what they came for.
  const isAsked = /^(iterations:|recursion$)/.test(resource);
  if (clauses.length === 0 || !(isAsked || method.includes("."))) return null;
  return (
    <li class={isOld ? "assumption jml stale" : "assumption jml"}>
      <details {...fold(isAsked ? "asked jml" : "jml", isAsked, showOpened)}>
        <summary>
          <strong>JML:</strong>{" "}
          <u>{clauses.length === 1 ? "1 clause" : `${clauses.length} clauses`} to copy</u>
        </summary>
        {clauses.map(({ span, source, jml }) => (
          <p>
            <span class="hint">
              {source ?? `Line ${text.slice(0, span.start).split("\n").length}`}
            </span>{" "}
            <code>{`//@ ${jml}`}</code>{" "}
            <button class="link" disabled={isOld} onClick={() => void copy(`//@ ${jml}`, "Clause")}>
              Copy
            </button>
          </p>
        ))}
      </details>
    </li>
  );
}
