import { expect, test } from "vitest";
import { check, trace } from "../analyser/in-node";
import { WHOLE_METHOD } from "./instructions";

test("the reference's method does what its comments say", () => {
  expect(check({ text: WHOLE_METHOD }).diagnostics).toEqual([]);
  expect(trace({ text: WHOLE_METHOD, args: ["4"] }).steps.at(-1).sentence).toMatch(/returned 10\b/);
});
