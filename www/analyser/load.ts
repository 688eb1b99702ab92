import { Runner } from "./runner";
import type { Answer, Question } from "./worker";
import AnalyserWorker from "./worker?worker&inline";

const WASM = "application/wasm";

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

/** Compiles the module that the page's `link` names, while it downloads. */
async function compile(): Promise<WebAssembly.Module> {
  const address = document.getElementById("analyser")?.getAttribute("href") ?? "";
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  if (response.headers.get("Content-Type") === WASM) return WebAssembly.compileStreaming(response);
  // A host may give the wrong type, and the one-file page holds the module gzipped.
  const body = address.startsWith("data:application/gzip")
    ? response.body?.pipeThrough(new DecompressionStream("gzip"))
    : response.body;
  return WebAssembly.compileStreaming(new Response(body, { headers: { "Content-Type": WASM } }));
}
