import { notice } from "../state/notices";
import { copy } from "./clipboard";

/** Hands the visitor a file. */
export function download(name: string, type: string, content: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  // Some browsers read the address only after the click has returned.
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
  // A sandboxed frame drops the file without a word, and a page cannot tell whether it is in one.
  if (window.top === window) return;
  notice.value = {
    text: "If no file came, this frame’s `sandbox` needs `allow-downloads`.",
    action: { label: "Copy its text", run: () => void copy(content, name) },
  };
}
