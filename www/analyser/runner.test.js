import { beforeEach, expect, test, vi } from "vitest";
import { GRACE_MS, Runner, SILENCE_MS } from "./runner";

let workers, runner;

beforeEach(() => {
  vi.useFakeTimers();
  workers = [];
  runner = new Runner(() => {
    const worker = {
      asked: [],
      ended: false,
      postMessage: (question) => worker.asked.push(question),
      terminate: () => (worker.ended = true),
      reply: (kind, rest) => worker.onmessage({ data: { kind, ...rest } }),
    };
    workers.push(worker);
    return worker;
  });
});

function begin(question) {
  const outcome = runner.run(question);
  workers.at(-1).reply("ready");
  return outcome;
}

test("quick typing reuses the worker and skips the texts in between", async () => {
  const outcomes = [begin("a"), runner.run("ab"), runner.run("abc")];
  workers[0].reply("answer", { answer: 1 });
  workers[0].reply("accepted");
  vi.advanceTimersByTime(10 * SILENCE_MS);
  workers[0].reply("answer", { answer: 3 });
  expect(await Promise.all(outcomes)).toEqual([
    { kind: "cancelled" },
    { kind: "cancelled" },
    { kind: "answer", answer: 3 },
  ]);
  expect(workers).toMatchObject([{ asked: ["a", "abc"], ended: false }]);
});

test("a stale job that goes on is ended", () => {
  begin("slow");
  runner.run("next");
  vi.advanceTimersByTime(GRACE_MS);
  workers[1].reply("ready");
  expect(workers).toMatchObject([{ ended: true }, { asked: ["next"] }]);
});

test("a silent worker's job goes to a new one", async () => {
  const outcome = begin("a");
  vi.advanceTimersByTime(SILENCE_MS);
  workers[1].reply("ready");
  workers[1].reply("answer", { answer: 1 });
  expect(await outcome).toEqual({ kind: "answer", answer: 1 });
});

test("a crash is reported, and the next job gets a new worker", async () => {
  const outcome = begin("a");
  workers[0].reply("crashed", { message: "panic" });
  expect(await outcome).toEqual({ kind: "crashed", message: "panic" });
  begin("b");
  expect(workers).toMatchObject([{ ended: true }, { asked: ["b"] }]);
});

test("a worker that cannot start is not started over and over", async () => {
  const outcome = runner.run("a");
  workers[0].reply("crashed", { message: "no memory" });
  expect((await outcome).kind).toBe("crashed");
  expect(workers).toHaveLength(1);
});
