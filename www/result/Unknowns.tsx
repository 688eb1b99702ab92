import type { JSX } from "preact";
import { withoutPackage } from "../editor/outline";
import { reveal, view } from "../editor/view";
import { isCurrent, reported } from "../state/results";
import type { NamedUnknown } from "../wasm/highwater";

/** The missing methods that a bound names, each with a way to give it a contract. */
export function Unknowns({ unknowns }: { unknowns: NamedUnknown[] }): JSX.Element {
  return (
    <li class="missing">
      <strong>Missing code.</strong> Promise what it uses with a contract:{" "}
      {unknowns.map((unknown) => (
        <button
          class="outlined"
          title="Add a contract to the listing"
          aria-label={`Add a contract for ${unknown.method}`}
          onClick={() => isCurrent(reported.value) && addContract(unknown)}
        >
          + <code>{withoutPackage(unknown.method)}</code>
        </button>
      ))}
    </li>
  );
}

/** Writes the line, or adds to the one there is, and selects the number for the reader to replace. */
function addContract({ method, contract }: NamedUnknown): void {
  const { doc } = view.state;
  const head = `contract ${method}`;
  const lines = Array.from(doc.iterLines(), (line) => line.replace(/\s*(\/\/.*)?$/, ""));
  const at = lines.findIndex((line) => {
    const [start, rest] = [line.trimStart().slice(0, head.length), line.trim().slice(head.length)];
    return start === head && /^($|[ (])/.test(rest);
  });
  const line = lines[at];
  const clause = contract.slice(head.length).replace(/\d+$/, "");
  const written = new RegExp(`(?<=[ ,]${clause.trimStart()})[^,]+`).exec(line ?? "");
  if (written) {
    const start = doc.line(at + 1).from + written.index;
    return reveal({ start, end: start + written[0].length });
  }
  const hasClause = /\s(stack|depth|heap|steps|pure|requires|ensures)\b/.test(line ?? "");
  const [from, insert] =
    line === undefined
      ? [doc.length, `${doc.line(doc.lines).length > 0 ? "\n" : ""}${contract}\n`]
      : [doc.line(at + 1).from + line.length, (hasClause ? "," : "") + contract.slice(head.length)];
  view.dispatch({ changes: { from, insert } });
  reveal({ start: from + insert.search(/\d+\s*$/), end: from + insert.trimEnd().length });
}
