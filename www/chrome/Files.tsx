import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { open, openDraft } from "../state/documents";
import { allDrafts, deleteDraft } from "../state/drafts";
import { chooseFile, saveFile } from "../state/files";
import { BLANK } from "../state/session";
import { Dialog, closeSheet } from "../ui/Dialog";
import { labelsOf } from "./labels";

const NEW_PROGRAM = "int f(int n) 1 {\n  load<int> n;\n}\n";

/** Files, and the drafts kept in this browser. */
export function Files(): JSX.Element {
  const drafts = useMemo(allDrafts, []);
  const labels = useMemo(() => labelsOf(drafts), [drafts]);
  /** They go when the sheet closes, so that a slip can be undone. */
  const doomed = useSignal<string[]>([]);
  useEffect(() => () => doomed.value.forEach(deleteDraft), []);

  const then = (action: () => void) => () => {
    action();
    closeSheet();
  };
  const toggle = (key: string): void => {
    const others = doomed.value.filter((other) => other !== key);
    doomed.value = others.length < doomed.value.length ? others : [...others, key];
  };

  return (
    <Dialog title="Files and drafts">
      <div class="actions">
        <button class="outlined" onClick={then(() => open({ ...BLANK, text: NEW_PROGRAM }))}>
          New program
        </button>
        <button class="outlined" onClick={then(chooseFile)}>
          Open files…
        </button>
        <button class="outlined" onClick={then(saveFile)}>
          Save as a file
        </button>
      </div>
      <h3 class="label">Drafts</h3>
      <p class="hint">
        Whatever you type is kept in this browser. You can also drop files on the page: abstract
        bytecode, class files with or without their Java source, jars and javap listings.
      </p>
      <ul class="cards column">
        {drafts.map((draft, at) => (
          <li key={draft.key}>
            <button
              class="card"
              disabled={doomed.value.includes(draft.key)}
              onClick={then(() => openDraft(draft))}
            >
              <strong>{labels[at]?.title}</strong>
              {labels[at]?.difference && <code>{labels[at].difference}</code>}
              <span>
                {labels[at]?.about} ·{" "}
                {new Date(draft.saved).toLocaleString([], {
                  dateStyle: "medium",
                  timeStyle: "medium",
                })}
              </span>
            </button>
            <button class="quiet" onClick={() => toggle(draft.key)}>
              {doomed.value.includes(draft.key) ? "Keep" : "Delete"}
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
