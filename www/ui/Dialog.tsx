import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { sheet } from "../state/view";
import "./dialog.css";
import { Icon } from "./Icon";

interface DialogProps {
  title: string;
  wide?: boolean;
  children: ComponentChildren;
}

/** The open sheet. Escape, its button or a click outside closes it. */
export function Dialog({ title, wide = false, children }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current, document.activeElement];
    element?.showModal();
    return () => {
      element?.close();
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);

  return (
    <dialog
      ref={dialog}
      class={wide ? "sheet wide" : "sheet"}
      aria-labelledby="sheet-title"
      onCancel={closeSheet}
      onMouseDown={(event) => event.target === dialog.current && closeSheet()}
    >
      <div class="sheet-head">
        <h2 id="sheet-title">{title}</h2>
        <button class="icon" aria-label="Close" onClick={closeSheet}>
          <Icon name="close" />
        </button>
      </div>
      <div class="sheet-body">{children}</div>
    </dialog>
  );
}

export function closeSheet(): void {
  sheet.value = null;
}
