import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Prose } from "../formula/Formula";
import { notice, toast } from "../state/notices";
import { Icon } from "../ui/Icon";

export function Notices(): JSX.Element {
  const shown = notice.value;
  return (
    <div class="notices" role="status">
      {shown && (
        <div class="notice">
          <p>
            <Prose text={shown.text} />{" "}
            {shown.action && (
              <button class="link" onClick={shown.action.run}>
                {shown.action.label}
              </button>
            )}
          </p>
          <button class="icon" aria-label="Dismiss" onClick={() => (notice.value = null)}>
            <Icon name="close" />
          </button>
        </div>
      )}
      {toast.value && <Toast text={toast.value} />}
    </div>
  );
}

/** A popover, because only that can lie above an open dialog. */
function Toast({ text }: { text: string }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => element.current?.showPopover(), []);
  return (
    <div class="toast" popover="manual" ref={element}>
      {text}
    </div>
  );
}
