import { signal } from "@preact/signals";
import { confirm } from "../state/notices";

/** Text that is shown for copying by hand, since the browser would not pass it on. */
export const byHand = signal<{ title: string; why: string; text: string } | null>(null);

/** Copies `text`, or shows it for copying by hand where the browser forbids that. */
export async function copy(text: string, what: string): Promise<void> {
  const copied = copyByCommand(text) || (await copyByInterface(text));
  if (copied) confirm(`${what} copied`);
  else byHand.value = { title: what, why: "The browser would not copy. Copy it from here.", text };
}

/** The old way, and the only one without HTTPS or in a frame that was given no permission. */
function copyByCommand(text: string): boolean {
  let written = false;
  const write = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    event.clipboardData?.setData("text/plain", text);
    written = event.clipboardData !== null;
  };
  addEventListener("copy", write, true);
  const ran = document.execCommand("copy");
  removeEventListener("copy", write, true);
  return ran && written;
}

async function copyByInterface(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
