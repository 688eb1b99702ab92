import { Runner } from "./runner";
import type { Answer, Question } from "./worker";
import AnalyserWorker from "./worker?worker&inline";

/** Compiles the analyser once. Each worker gets the compiled module, so a restart is cheap. */
export async function loadAnalyser(): Promise<Runner<Question, Answer>> {
  const address = document.getElementById("analyser")?.getAttribute("href") ?? "";
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  // Streaming insists on the MIME type, which many hosts get wrong.
  const module =
    response.headers.get("Content-Type") === "application/wasm"
      ? await WebAssembly.compileStreaming(response)
      : await WebAssembly.compile(await response.arrayBuffer());
  return new Runner(() => {
    const worker = new AnalyserWorker();
    worker.postMessage(module);
    return worker;
  });
}
