/** Opening and saving a program as a file. */

import { shownExample } from "../gallery/Caption";
import { download } from "../ui/download";
import { open } from "./documents";
import { notice } from "./notices";
import { BLANK, isSheet, source } from "./session";

/** The reader refuses longer texts. */
const FILE_BYTES = 2 << 20;

let fileName: string | null = null;

export function chooseFile(): void {
  const input = document.createElement("input");
  input.type = "file";
  input.onchange = () => void openFile(input.files?.[0]);
  input.click();
}

export function saveFile(): void {
  const example = shownExample.value;
  const name = example ? `${example.id}.ajb` : (fileName ?? "program.ajb");
  download(isSheet.value ? "workbench.sheet" : name, "text/plain", source.value);
}

/** Opens a file dropped anywhere, before the editor can paste it into the current program. */
export function acceptDrops(): void {
  const handle = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") void openFile(event.dataTransfer.files[0]);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, handle, true);
}

async function openFile(file: File | undefined): Promise<void> {
  if (!file) return;
  const refuse = (why: string): void => {
    notice.value = { text: `${file.name} was not opened: ${why}.` };
  };
  if (file.size > FILE_BYTES) return refuse("it is larger than 2 MB");
  const content = await file.text().catch(() => null);
  if (content === null) return refuse("it could not be read");
  if (content.includes("\0"))
    return refuse("it is not text. Abstract bytecode is plain text, usually ending in .ajb");
  const text = content.replace(/\r\n?/g, "\n");
  if (file.name.endsWith(".sheet")) return open({ ...BLANK, workbench: text });
  fileName = file.name;
  open({ ...BLANK, text });
}
