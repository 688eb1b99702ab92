/** Opening files, and saving the program as one. */

import { ask, newBundle, refuse } from "../analyser/opener";
import { isListing } from "../editor/outline";
import { shownExample } from "../gallery/Caption";
import { download } from "../ui/download";
import { isCostEquations } from "../workbench/costs";
import { show } from "./contents";
import { openedFile } from "./documents";
import { isSheet, source } from "./session";

/** All the files of one opening together. They are held in memory several times over. */
const MOST_BYTES = 128 << 20;

export function chooseFile(): void {
  const input = document.createElement("input");
  input.type = "file";
  input.multiple = true;
  input.onchange = () => void openFiles(Array.from(input.files ?? []));
  input.click();
}

export function saveFile(): void {
  download(nameToSave(), "text/plain", source.value);
}

/** The name that it was opened by, with an ending by which it opens again as what it now is. */
function nameToSave(): string {
  const [stem, ending] = isSheet.value
    ? isCostEquations(source.value)
      ? ["equations", ".ces"]
      : ["workbench", ".sheet"]
    : [shownExample.value?.id ?? "program", isListing(source.value) ? ".javap" : ".ajb"];
  return (openedFile()?.replace(/\.[^.]*$/, "") || stem) + ending;
}

/** Opens files dropped anywhere, before the editor can paste them into the current program. */
export function acceptDrops(): void {
  const handle = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") void openFiles(Array.from(event.dataTransfer.files));
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, handle, true);
}

async function openFiles(files: File[]): Promise<void> {
  const [first] = files;
  if (!first) return;
  const title = files.length === 1 ? first.name : `${first.name} and ${files.length - 1} more`;
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES)
    return refuse(`${title} was not opened: the limit is ${MOST_BYTES >> 20} MiB.`);
  const buffers = await Promise.all(files.map((file) => file.arrayBuffer())).catch(() => null);
  if (!buffers) return refuse(`${title} could not be read. Open the files in a folder, or a jar.`);
  const bundle = newBundle({
    names: files.map(({ name }) => name),
    contents: buffers.map((buffer) => new Uint8Array(buffer)),
  });
  const answer = await ask({ kind: "open", bundle }, title);
  if (answer?.kind === "open") await show({ title, bundle, contents: answer.contents });
}
