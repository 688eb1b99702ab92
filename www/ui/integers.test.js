import { expect, test } from "vitest";
import { readInteger } from "./integers";

test.each([
  ["-12", "-12"],
  ["−12", "-12"],
  [" 1,000 ", "1000"],
  ["1_000", "1000"],
  ["1e6", "1000000"],
  ["2.5E+3", "2500"],
  ["64k", "65536"],
  ["1.5M", "1572864"],
  ["9007199254740993", "9007199254740993"],
])("%s is %s", (typed, number) => expect(readInteger(typed)).toBe(number));

test.each(["", "k", "1e", "1.5", "1.000", "1,5", "1,500k", "1.25e1", "1e-3", "64kb", "1e9999"])(
  "%s is no integer",
  (typed) => expect(readInteger(typed)).toBeNull(),
);
