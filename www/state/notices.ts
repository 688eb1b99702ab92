import { signal } from "@preact/signals";

/** Something the page has to say that is not about the program. */
export interface Notice {
  text: string;
  action?: { label: string; run: () => void };
}

/** Stays until it is dismissed or replaced. */
export const notice = signal<Notice | null>(null);

/** A brief confirmation, which goes by itself. */
export const toast = signal("");

let timer: ReturnType<typeof setTimeout> | undefined;

export function confirm(text: string): void {
  toast.value = text;
  clearTimeout(timer);
  timer = setTimeout(() => (toast.value = ""), 2500);
}
