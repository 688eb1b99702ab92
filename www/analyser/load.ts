import { XzReadableStream } from "xz-decompress";
import { Runner } from "./runner";
import type { Answer, Question } from "./worker";
import AnalyserWorker from "./worker?worker&inline";

let compiled: Promise<WebAssembly.Module> | null = null;

/** A runner with a worker of its own. Each worker gets the compiled module, so a restart is cheap. */
export async function loadAnalyser(): Promise<Runner<Question, Answer>> {
  const module = await (compiled ??= compile()).catch((error: unknown) => {
    compiled = null;
    throw error;
  });
  return new Runner(() => {
    const worker = new AnalyserWorker();
    worker.postMessage(module);
    return worker;
  });
}

async function compile(): Promise<WebAssembly.Module> {
  const address = document.getElementById("analyser")?.getAttribute("href") ?? "";
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  // The built site has it packed. A module begins with a zero, as it does while developing.
  if (bytes[0] === 0) return WebAssembly.compile(bytes);
  const unpacked = new Response(new XzReadableStream(new Blob([bytes]).stream()));
  return WebAssembly.compile(await unpacked.arrayBuffer());
}
