/** Contracts for missing code, for the reference, the editor's help and its completions. */

// prettier-ignore
const ROWS: [form: string, meaning: string][] = [
  ["contract Lib.sort(a, n)", "Promises something about a method whose code is missing, and names its parameters. Clauses follow on the same line, in any order, with commas between."],
  ["stack 10n + 8", "The most words of stack that a call uses, its own frame included."],
  ["depth n + 1", "The most frames that are live at once, its own included. Only `depth 1` says that it calls none of your methods."],
  ["heap 4 * a.length", "The most bytes that a call allocates."],
  ["steps 5n", "The most instructions that a call executes."],
  ["pure", "It writes to no static field, and to no field of an object that existed before. A constructor may still fill its own."],
  ["requires n >= 0", "What a call must meet for the contract to hold."],
  ["ensures result <= n", "What holds of the parameters and the result on return."],
  ["measured_by n - 1", "For a method with code: the most recursive calls that nest in a call of it. It is checked if it can be, and else assumed."],
];

/** By their first words. */
export const CLAUSES = new Map(
  ROWS.map(([form, meaning]) => [form.replace(/ .*/, ""), { form, effect: "", meaning }]),
);
