/** Replaces each end of every field called `span` in `value` by its entry in `table`. */
export function renumberSpans(value, table) {
  const renumber = (offset) => table[Math.min(offset, table.length - 1)];
  for (const pending = [value]; pending.length > 0; ) {
    const next = pending.pop();
    if (next.span) next.span = { start: renumber(next.span.start), end: renumber(next.span.end) };
    for (const child of Object.values(next)) {
      if (typeof child === "object" && child !== null) pending.push(child);
    }
  }
}
