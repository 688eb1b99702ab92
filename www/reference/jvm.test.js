import { expect, test } from "vitest";
import { check } from "../analyser/in-node";
import { MNEMONICS } from "./jvm";

test("the reference has each instruction that the reader knows, and no other", () => {
  const complaint = (word) =>
    check({ text: `class A {\n  static void f();\n    Code:\n      0: ${word}\n}` }).diagnostics[0]
      ?.message;
  const stranger = complaint("zzz");
  expect(stranger).toContain("zzz");
  for (const name of MNEMONICS.keys())
    expect(complaint(name), name).not.toBe(stranger.replace("zzz", name));
  // The JVM has 202 opcodes. javap writes `wide` as an ending of the 12 that it goes with.
  expect(MNEMONICS.size).toBe(202 - 1 + 12);
});
