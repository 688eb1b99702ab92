/** Opening files, and saving the program as one. */

import { loadAnalyser } from "../analyser/load";
import type { Answer, Bundle, Question } from "../analyser/worker";
import { isListing } from "../editor/outline";
import { shownExample } from "../gallery/Caption";
import { library, survey } from "../library/survey";
import { download } from "../ui/download";
import type { Contents, TextFile } from "../wasm/highwater";
import { isCostEquations } from "../workbench/costs";
import { open, openedFile } from "./documents";
import { confirm, notice } from "./notices";
import { BLANK, isSheet, namedIn, source, sources, text } from "./session";
import { sheet } from "./view";

/** All the files of one opening together. They are held in memory several times over. */
const MOST_BYTES = 128 << 20;
/** The problems that one notice tells of. */
const TOLD = 3;

let bundles = 0;
let opener: ReturnType<typeof loadAnalyser> | null = null;
/** The Java source that came with the library. */
let librarySources: TextFile[] = [];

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

/** Puts a method of the library in the editor, with the classes that it needs. */
export async function openMethod(method: string, resource: string): Promise<void> {
  const bundle = library.peek()?.bundle;
  const answer = bundle && (await ask({ kind: "excerpt", bundle, method }, method));
  if (answer?.kind !== "excerpt") return;
  const { text, omitted } = answer.excerpt;
  if (text === undefined) return confirm("This method’s class is too large for the editor.");
  sheet.value = null;
  open({ ...BLANK, text, method, resource, sources: namedIn(text, librarySources) });
  if (omitted > 0) {
    notice.value = {
      text: `The editor has no room for ${omitted} more of the classes that this one uses. They count as missing code, so the bound may differ from the table’s.`,
    };
  }
}

async function openFiles(files: File[]): Promise<void> {
  const [first] = files;
  if (!first) return;
  const title = files.length === 1 ? first.name : `${first.name} and ${files.length - 1} more`;
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES)
    return refuse(`${title} was not opened: the limit is ${MOST_BYTES >> 20} MiB.`);
  const buffers = await Promise.all(files.map((file) => file.arrayBuffer())).catch(() => null);
  if (!buffers) return refuse(`${title} could not be read. Open the files in a folder, or a jar.`);
  const bundle: Bundle = {
    id: ++bundles,
    names: files.map(({ name }) => name),
    contents: buffers.map((buffer) => new Uint8Array(buffer)),
  };
  const answer = await ask({ kind: "open", bundle }, title);
  if (answer?.kind === "open") show(answer.contents, bundle, title);
}

function show(contents: Contents, bundle: Bundle, title: string): void {
  const { program, hasClasses, isLibrary, problems, sources: java } = contents;
  const fitting = namedIn(text.peek(), java);
  sheet.value = notice.value = null;
  if (program !== undefined) {
    const fileName = bundle.names.length === 1 && !hasClasses ? title : null;
    if (fileName?.endsWith(".sheet") || isCostEquations(program))
      open({ ...BLANK, workbench: program }, { fileName });
    else open({ ...BLANK, text: program, sources: namedIn(program, java) }, { fileName });
  } else if (isLibrary) {
    librarySources = java;
    survey({ name: title, bundle, problems }, BLANK.resource);
    sheet.value = "methods";
    return;
  } else if (fitting.length > 0) {
    const others = sources.peek().filter(({ name }) => !fitting.some((one) => one.name === name));
    sources.value = [...others, ...fitting];
  } else if (java[0]) {
    // The reader says what to do with Java source.
    open({ ...BLANK, text: java[0].text });
  }
  const more = problems.length > TOLD ? [`There are ${problems.length - TOLD} more problems.`] : [];
  if (problems.length > 0) notice.value = { text: [...problems.slice(0, TOLD), ...more].join(" ") };
}

async function ask(question: Question, subject: string): Promise<Answer | null> {
  const slow = setTimeout(() => confirm(`Opening ${subject}…`), 400);
  try {
    const outcome = await (await (opener ??= loadAnalyser())).run(question);
    if (outcome.kind === "crashed")
      refuse(`${subject} was not opened, which is a fault in Highwater (${outcome.message}).`);
    return outcome.kind === "answer" ? outcome.answer : null;
  } catch (error) {
    opener = null;
    refuse(`The analyser could not be loaded (${String(error)}).`);
    return null;
  } finally {
    clearTimeout(slow);
  }
}

function refuse(text: string): void {
  sheet.value = null;
  notice.value = { text };
}
