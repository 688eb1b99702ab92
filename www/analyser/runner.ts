/**
 * Runs one job at a time in a worker. Only the newest job matters.
 *
 * WebAssembly cannot be interrupted, so the one way to cancel is to end the worker. Most jobs finish
 * sooner than a new worker would start, so a stale job is given a moment first.
 */

/** How long a stale job may go on. */
export const GRACE_MS = 150;
/** How long an idle worker may take to accept a job before it is presumed killed. */
export const SILENCE_MS = 2000;

export type Outcome<Answer> =
  { kind: "answer"; answer: Answer } | { kind: "crashed"; message: string } | { kind: "cancelled" };

/** What a worker posts: `ready` once, then for each job `accepted`, any parts, and an outcome. */
export type Reply<Answer> =
  { kind: "ready" } | { kind: "accepted" } | { kind: "part"; answer: Answer } | Outcome<Answer>;

interface Job<Question, Answer> {
  question: Question;
  settle: (outcome: Outcome<Answer>) => void;
  onPart?: (part: Answer) => void;
}

export class Runner<Question, Answer> {
  private worker: Worker | null = null;
  private ready = false;
  private running: Job<Question, Answer> | null = null;
  private waiting: Job<Question, Answer> | null = null;
  private grace: ReturnType<typeof setTimeout> | undefined;
  private silence: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly spawn: () => Worker) {}

  /** Cancels every earlier job. */
  run(question: Question, onPart?: (part: Answer) => void): Promise<Outcome<Answer>> {
    return new Promise((settle) => {
      this.cancel();
      this.waiting = { question, settle, onPart };
      this.advance();
    });
  }

  cancel(): void {
    this.waiting?.settle({ kind: "cancelled" });
    this.waiting = null;
    if (!this.running) return;
    this.running.settle({ kind: "cancelled" });
    this.grace ??= setTimeout(() => this.restart(), GRACE_MS);
  }

  private advance(): void {
    if (!this.waiting || this.running) return;
    this.worker ??= this.start();
    if (!this.ready) return;
    [this.running, this.waiting] = [this.waiting, null];
    this.worker.postMessage(this.running.question);
    // A worker that the browser has killed sends no event; it just never answers.
    this.silence = setTimeout(() => {
      this.waiting ??= this.running;
      this.restart();
    }, SILENCE_MS);
  }

  private start(): Worker {
    const worker = this.spawn();
    worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) => this.receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.receive({ kind: "crashed", message: event.message || "the worker could not start" });
    };
    return worker;
  }

  private receive(reply: Reply<Answer>): void {
    if (reply.kind === "accepted") return clearTimeout(this.silence);
    if (reply.kind === "part") return this.running?.onPart?.(reply.answer);
    if (reply.kind === "ready") {
      this.ready = true;
    } else if (this.running) {
      this.running.settle(reply);
    } else {
      // It failed to start, and would fail again: the job that waited for it is over too.
      this.waiting?.settle(reply);
      this.waiting = null;
    }
    // A panic leaves the module's memory in an unknown state.
    if (reply.kind === "crashed") this.restart();
    else this.next();
  }

  private restart(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = null;
    this.ready = false;
    this.next();
  }

  private next(): void {
    clearTimeout(this.grace);
    clearTimeout(this.silence);
    this.grace = undefined;
    this.running = null;
    this.advance();
  }
}
