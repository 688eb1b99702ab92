import { confirm, notice } from "../state/notices";

/** Copies `text`, or shows it for copying by hand where the browser forbids that. */
export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    confirm(`${what} copied`);
  } catch {
    notice.value = { text: `The browser would not copy. Select it here: ${text}` };
  }
}
