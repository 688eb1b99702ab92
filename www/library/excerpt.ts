/** Between a library's table and the editor: a row brings its classes, and takes back what was set. */

import { ask, newBundle } from "../analyser/opener";
import { classNames, contractsIn } from "../editor/outline";
import { view } from "../editor/view";
import { sortSources, warn } from "../java/attach";
import { withSources } from "../java/files";
import { open } from "../state/documents";
import { confirm } from "../state/notices";
import { BLANK, isSheet, method, sources, text, vm } from "../state/session";
import { sheet } from "../state/view";
import { type Library, library, revise } from "./survey";

/** The library, if the editor shows classes of it. */
function shownLibrary(): Library | null {
  const [shown, [first]] = [library.peek(), classNames(text.peek())];
  return shown && !isSheet.peek() && shown.classes.has(first ?? "") ? shown : null;
}

/** Puts a method of the library in the editor, with the classes that it needs. */
export async function openMethod(method: string, resource: string): Promise<void> {
  const shown = library.peek();
  const answer = shown && (await ask({ kind: "excerpt", bundle: shown.bundle, method }, method));
  if (!shown || answer?.kind !== "excerpt") return;
  const { text, omitted } = answer.excerpt;
  if (text === undefined) return confirm("This method’s class is too large for the editor.");
  const java = await sortSources(text, shown.sources);
  sheet.value = null;
  open({ ...BLANK, text, method, resource, vm: shown.vm, sources: java.fitting });
  warn(lackOfRoom(omitted), java);
}

/** Goes back to the table. The editor's contracts and its VM then hold for the whole library. */
export function showTable(): void {
  const shown = shownLibrary();
  const contracts = contractsIn(text.peek());
  if (shown && (contracts !== contractsIn(shown.bundle.contracts ?? "") || vm.peek() !== shown.vm))
    revise({ ...shown, bundle: newBundle({ ...shown.bundle, contracts }), vm: vm.peek() });
  sheet.value = "methods";
}

/** Another method may need classes of the library that the editor does not have yet. */
async function fetchClasses(chosen: string): Promise<void> {
  const [shown, before] = [shownLibrary(), text.peek()];
  if (!shown) return;
  const had = classNames(before);
  const answer = await ask({ kind: "lacking", bundle: shown.bundle, method: chosen, had }, chosen);
  if (answer?.kind !== "excerpt") return;
  const { text: lacking = "", omitted } = answer.excerpt;
  const java = await sortSources(lacking, shown.sources);
  if (method.peek() !== chosen || !shownLibrary()) return;
  if (text.peek() !== before) return fetchClasses(chosen);
  if (lacking !== "") {
    view.dispatch({ changes: { from: view.state.doc.length, insert: `\n${lacking}` } });
    sources.value = withSources(sources.peek(), java.fitting);
  }
  warn(lackOfRoom(omitted), java);
}

method.subscribe((chosen) => chosen !== null && queueMicrotask(() => void fetchClasses(chosen)));

function lackOfRoom(omitted: number): string[] {
  const text = `The editor has no room for ${omitted} more of the classes that this method uses. They count as missing code, so the bound may differ from the table’s.`;
  return omitted > 0 ? [text] : [];
}
