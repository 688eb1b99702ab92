/** The answer has a limited height, so a remark may unfold out of sight. */
export function showOpened(remark: Element): void {
  remark.scrollIntoView({ block: "nearest" });
}
