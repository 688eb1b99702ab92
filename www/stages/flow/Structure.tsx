import type { JSX } from "preact";
import { Prose } from "../../formula/Formula";
import { open, openedFile } from "../../state/documents";
import { draftWith, newDraftKey, writeDraft } from "../../state/drafts";
import { notice } from "../../state/notices";
import { BLANK, session } from "../../state/session";
import { fold } from "../../ui/fold";
import type { FlowStructure } from "../../wasm/highwater";
import { point } from "../shared/pointing";

/** The method with `if` and `while`, or why it has no such form. */
export function Structure(props: { structure: FlowStructure; isOpen: boolean }): JSX.Element {
  const { structure, isOpen } = props;
  return (
    <section class={isOpen ? "structure open" : "structure"} data-structure={structure.kind}>
      <header>
        <h3 class="label">With if and while</h3>
        {structure.kind === "found" && (
          <button class="outlined" onClick={() => openInEditor(structure.text, structure.method)}>
            Open in the editor
          </button>
        )}
      </header>
      {structure.kind === "refused" ? (
        <p class={isOpen ? undefined : "note"} {...point(structure.span)}>
          There is no such form. <Prose text={structure.reason} />
        </p>
      ) : (
        <details key={isOpen} {...fold(isOpen ? "structure" : "structure beside a block", isOpen)}>
          <summary>Abstract bytecode</summary>
          <pre tabIndex={0}>
            {structure.own
              .split(/(\/\/.*)/)
              .map((part, at) => (at % 2 === 1 ? <span class="comment">{part}</span> : part))}
          </pre>
        </details>
      )}
    </section>
  );
}

function openInEditor(text: string, method: string): void {
  const listing = session.peek();
  const kept = { draftKey: draftWith(listing)?.key ?? newDraftKey(), fileName: openedFile() };
  writeDraft(kept.draftKey, listing, kept.fileName);
  open({ ...BLANK, text, method, resource: listing.resource, piNames: listing.piNames });
  const back = (): void => open(listing, kept);
  notice.value = {
    text: "This is the method in abstract bytecode. The listing is kept among your drafts.",
    action: { label: "Back to the listing", run: back },
  };
}
