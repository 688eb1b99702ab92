import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Prose } from "../formula/Formula";
import { byHand } from "../ui/clipboard";
import { Dialog } from "../ui/Dialog";

/** Text to copy by hand, selected, above any other dialog. */
export function ByHand(): JSX.Element | null {
  const box = useRef<HTMLTextAreaElement>(null);
  // A frame from another site may not use `autofocus`.
  useLayoutEffect(() => box.current?.focus(), [byHand.value]);
  if (!byHand.value) return null;
  const { title, why, text } = byHand.value;
  return (
    <Dialog title={title} onClose={() => (byHand.value = null)}>
      <p class="hint">
        <Prose text={why} />
      </p>
      <textarea
        class="by-hand"
        readOnly
        ref={box}
        rows={4}
        aria-label="Text to copy"
        value={text}
        onFocus={(event) => event.currentTarget.select()}
      />
    </Dialog>
  );
}
