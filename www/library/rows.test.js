import { expect, test } from "vitest";
import { matching, sorted } from "./rows";

const row = (name, text, growth, kind = "bounded") => ({ name, frame: 3, text, growth, kind });
const names = (rows) => rows.map(({ name }) => name).join("");

const ROWS = [
  row("a", "no bound found", undefined, "unknown"),
  row("b", "2^n", "O(2^n)"),
  row("c", "100", "O(1)"),
  row("d", "9", "O(1)"),
  row("e", "n^10", "O(n^10)"),
  row("f", "n^2", "O(n^2)"),
  row("g", "n log n", "O(n log n)"),
  row("h", "3n", "O(n)"),
  row("i", "log n", "O(log n)"),
  row("j", "4 + stack(Lib.sort)", undefined, "named"),
];

test("bounds sort by how much they say, then by growth, then as numbers", () => {
  expect(names(sorted(ROWS, { column: "bound", descending: false }))).toBe("dcihgfebja");
  expect(names(sorted(ROWS, { column: "bound", descending: true }))).toBe("ajbefghicd");
});

test("rows that are level stay in the order of their names", () => {
  expect(names(sorted(ROWS.toReversed(), { column: "frame", descending: true }))).toBe(
    "abcdefghij",
  );
  expect(names(sorted(ROWS, { column: "method", descending: true }))).toBe("jihgfedcba");
});

test("a search needs every word, in any case and any column", () => {
  expect(names(matching(ROWS, " SORT j "))).toBe("j");
  expect(names(matching(ROWS, "o(1)"))).toBe("cd");
});
