import type { JSX } from "preact";
import { Prose } from "../formula/Formula";
import { open, sessionOf } from "../state/documents";
import { example } from "../state/session";
import { Dialog, closeSheet } from "../ui/Dialog";
import { EXAMPLES, type Example } from "./examples";

export function Gallery(): JSX.Element {
  function choose(chosen: Example): void {
    open(sessionOf(chosen));
    closeSheet();
  }

  return (
    <Dialog title="Examples" wide>
      {[...new Set(EXAMPLES.map(({ group }) => group))].map((title) => (
        <>
          <h3 class="label">{title}</h3>
          <ul class="cards">
            {EXAMPLES.filter(({ group }) => group === title).map((one) => (
              <li>
                <button
                  class="card"
                  aria-current={one.id === example.value}
                  onClick={() => choose(one)}
                >
                  <strong>{one.title}</strong>
                  <span>
                    <Prose text={one.notice} />
                  </span>
                </button>
              </li>
            ))}
          </ul>
        </>
      ))}
    </Dialog>
  );
}
