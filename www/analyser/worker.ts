/** The worker's side. Its first message is the compiled module; every later one is a question. */

import init, {
  type Checked,
  type Request,
  type Solved,
  type Trace,
  check,
  solve,
  trace,
} from "../wasm/highwater";
import type { Reply } from "./runner";

export interface Question {
  kind: "check" | "trace" | "solve";
  request: Request;
}

export type Answer =
  | { kind: "check"; checked: Checked }
  | { kind: "trace"; trace: Trace }
  | { kind: "solve"; solved: Solved };

function answer({ kind, request }: Question): Answer {
  if (kind === "solve") return { kind, solved: solve(request) };
  return kind === "check" ? { kind, checked: check(request) } : { kind, trace: trace(request) };
}

function reply(message: Reply<Answer>): void {
  postMessage(message);
}

async function receive(data: WebAssembly.Module | Question): Promise<void> {
  if (data instanceof WebAssembly.Module) {
    await init({ module_or_path: data });
    reply({ kind: "ready" });
  } else {
    reply({ kind: "accepted" });
    reply({ kind: "answer", answer: answer(data) });
  }
}

onmessage = ({ data }: MessageEvent<WebAssembly.Module | Question>) => {
  receive(data).catch((error: unknown) => reply({ kind: "crashed", message: String(error) }));
};
