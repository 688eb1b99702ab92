/** Pointing at something marks its counterparts in the other panes. */

import { signal } from "@preact/signals";

/** Source text to mark in the editor, in UTF-16 units. A picture sets it on hover or focus. */
export const pointedSpan = signal<{ start: number; end: number } | null>(null);

/** The instructions of the Java line that is pointed at. */
export const pointedCode = signal<{ start: number; end: number }[]>([]);

/** Where in the source the pointer is. The editor sets it; a picture may mark what lies there. */
export const pointedOffset = signal<number | null>(null);
