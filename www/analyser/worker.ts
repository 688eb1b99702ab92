/** The worker's side. Its first message is the compiled module; every later one is a question. */

import init, {
  type Checked,
  type Contents,
  type Excerpt,
  Files,
  type Joined,
  type Judgement,
  type Marks,
  type Request,
  type Solved,
  type Survey,
  type Surveyed,
  type Task,
  type TextFile,
  type Trace,
  check,
  firstMisfits,
  join,
  judge,
  marks,
  solve,
  trace,
} from "../wasm/highwater";
import type { Reply } from "./runner";

/** Files that were opened together. The id spares a worker from reading them twice. */
export interface Bundle {
  id: number;
  names: string[];
  contents: Uint8Array[];
  /** They take the place of the contracts in the files. */
  contracts?: string;
}

export type Question =
  | { kind: "check" | "trace" | "solve"; request: Request }
  | { kind: "repeats"; request: Request; from: number }
  | { kind: "judge"; task: Task; answer: Request }
  | { kind: "open"; bundle: Bundle }
  | { kind: "excerpt"; bundle: Bundle; method: string }
  | { kind: "lacking"; bundle: Bundle; method: string; had: string[] }
  | { kind: "join"; listing: string; addition: string }
  | { kind: "misfits"; listing: string; files: TextFile[] }
  | { kind: "survey"; bundle: Bundle; survey: Survey };

export type Answer =
  | { kind: "check"; checked: Checked }
  | { kind: "trace"; trace: Trace }
  | { kind: "repeats"; repeated: Marks }
  | { kind: "solve"; solved: Solved }
  | { kind: "judge"; judgement: Judgement }
  | { kind: "open"; contents: Contents }
  | { kind: "excerpt"; excerpt: Excerpt }
  | { kind: "join"; joined: Joined }
  | { kind: "misfits"; lines: (number | undefined)[] }
  | { kind: "survey"; surveyed: Surveyed };

let latest: { id: number; files: Files } | null = null;

function filesOf({ id, names, contents, contracts }: Bundle): Files {
  if (latest?.id !== id) {
    latest?.files.free();
    latest = { id, files: new Files(names, contents) };
    if (contracts !== undefined) latest.files.replaceContracts(contracts);
  }
  return latest.files;
}

function answer(question: Question): Answer {
  switch (question.kind) {
    case "check":
      return { kind: "check", checked: check(question.request) };
    case "trace":
      return { kind: "trace", trace: trace(question.request) };
    case "repeats":
      return { kind: "repeats", repeated: marks(question.request, question.from) };
    case "solve":
      return { kind: "solve", solved: solve(question.request) };
    case "judge":
      return { kind: "judge", judgement: judge(question.task, question.answer) };
    case "open":
      return { kind: "open", contents: filesOf(question.bundle).contents() };
    case "excerpt":
      return { kind: "excerpt", excerpt: filesOf(question.bundle).excerpt(question.method) };
    case "lacking": {
      const { bundle, method, had } = question;
      return { kind: "excerpt", excerpt: filesOf(bundle).lacking(method, had) };
    }
    case "join":
      return { kind: "join", joined: join(question.listing, question.addition) };
    case "misfits": {
      const { listing, files } = question;
      const [names, texts] = [files.map(({ name }) => name), files.map(({ text }) => text)];
      return { kind: "misfits", lines: firstMisfits(listing, names, texts) };
    }
    case "survey": {
      const tell = (surveyed: Surveyed): void =>
        reply({ kind: "part", answer: { kind: "survey", surveyed } });
      return { kind: "survey", surveyed: filesOf(question.bundle).survey(question.survey, tell) };
    }
  }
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
