/** The instructions, for the reference, the editor's help and its completions. */

export interface Instruction {
  name: string;
  /** How it is written. `${…}` marks what completion leaves to fill in. */
  form: string;
  /** The top of the stack before and after, with the top on the right. */
  effect: string;
  meaning: string;
}

/** The method with which the reference begins. */
export const WHOLE_METHOD = `int sum(int n) 1 {
  const<int> 0; load<int> n; le<int>;   // n ≤ 0?
  if {
    const<int> 0;
  } else {
    load<int> n; const<int> 1; sub<int>;
    invoke sum;                         // sum(n − 1)
    load<int> n; add<int>;
  };
}`;

type Row = [form: string, effect: string, meaning: string];

const compare = (name: string, relation: string): Row => [
  `${name}<int>`,
  `a, b → b ${relation} a`,
  `Tests whether the top value ${relation} the one under it.`,
];

// prettier-ignore
const GROUPS: Record<string, Row[]> = {
  "Moving values": [
    ["const<int> ${0}", "→ k", "Pushes a constant: a number, `true`, `false` or `null`."],
    ["load<int> ${1}", "→ v", "Pushes a copy of a slot. Slots count from 1, and a parameter may go by its name."],
    ["store<int> ${1}", "v →", "Pops the top value into a slot."],
    ["dup", "v → v, v", "Pushes a copy of the top value."],
    ["pop", "v →", "Discards the top value."],
  ],
  Arithmetic: [
    ["add<int>", "a, b → a + b", "Adds. Integers have no limit, so nothing overflows."],
    ["sub<int>", "a, b → a − b", "Subtracts the top value from the one under it."],
    ["mul<int>", "a, b → a · b", "Multiplies. The analyser follows the result only if one factor is a constant."],
    ["div<int>", "a, b → a / b", "Divides, rounding toward zero."],
    ["rem<int>", "a, b → a − b · (a / b)", "The remainder of `div`, which has the sign of $a$."],
    ["mns<int>", "a → −a", "Negates the top value."],
    ["neg<int>", "a → −a", "Another name for `mns`."],
    ["convert<${int}, ${float}>", "a → a", "Converts from the first numeric type to the second."],
  ],
  "Comparing: the top value stands on the left": [
    compare("eq", "="), compare("ne", "≠"), compare("lt", "<"),
    compare("le", "≤"), compare("gt", ">"), compare("ge", "≥"),
  ],
  Logic: [
    ["and", "a, b → a ∧ b", "True if both are."],
    ["or", "a, b → a ∨ b", "True if either is."],
    ["xor", "a, b → a ≠ b", "True if exactly one is."],
    ["not", "a → ¬a", "True if the top value is false."],
  ],
  Control: [
    ["if {\n\t${}\n} else {\n\t${}\n}", "b →", "Pops a `bool` and runs one block. Both must leave the stack equally high. The word `else` is optional."],
    ["while {\n\t${}\n}", "b →", "Pops a `bool` and, if it is true, runs the block, which must push the next one."],
    ["invoke ${method}", "a₁, …, aₙ → r", "Calls a method. The arguments become the first slots of its frame."],
    ["invokeTail ${method}", "a₁, …, aₙ → r", "A call that is the method’s last act, and takes over its frame."],
    ["return", "r →", "Leaves the method early, with the top value as its result."],
  ],
  "Objects and arrays": [
    ["new ${Type}", "→ o", "Allocates an object."],
    ["dispose ${Type}", "o →", "Frees an object."],
    ["getfield ${Type}.${field}", "o → v", "Reads a field."],
    ["putfield ${Type}.${field}", "o, v →", "Writes a field."],
    ["isnull", "o → b", "Tests whether a reference is `null`."],
    ["newarray<int>", "n → a", "Allocates an array of $n$ elements."],
    ["arraylength", "a → n", "The number of elements."],
    ["aload<int>", "a, i → v", "Reads element $i$, counting from 0."],
    ["astore<int>", "a, i, v →", "Writes element $i$."],
  ],
};

export const INSTRUCTION_GROUPS = Object.entries(GROUPS).map(([title, rows]) => ({
  title,
  instructions: rows.map(([form, effect, meaning]): Instruction => ({
    name: form.replace(/\W[^]*/, ""),
    form,
    effect,
    meaning,
  })),
}));

export const INSTRUCTIONS = new Map(
  INSTRUCTION_GROUPS.flatMap((group) => group.instructions).map((one) => [one.name, one]),
);

export const TYPES = ["int", "bool", "long", "float", "double", "ref", "void"];

/** The form on one line, without the marks for completion. */
export function written({ form }: Instruction): string {
  return form.replace(/\n\t\$\{\}\n/g, " … ").replace(/\$\{(\w*)\}/g, "$1");
}
