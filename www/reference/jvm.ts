/** The JVM's instructions, in families, for the reference, the editor's help and its completions. */

export interface Family {
  /** Every mnemonic that belongs to it. */
  names: string[];
  /** The family in brief, where a capital letter stands for several choices. */
  form: string;
  /** The top of the stack before and after, with the top on the right. */
  effect: string;
  meaning: string;
}

/** `[il]` in `names` stands for each of its letters, and `{eq,ne}` for each of its words. */
type Row = [names: string, form: string, effect: string, meaning: string];

const RELATIONS = "{eq,ne,lt,ge,gt,le}";

// prettier-ignore
const GROUPS: Record<string, Row[]> = {
  "Moving values": [
    ["iconst_{m1,0,1,2,3,4,5} [ld]const_[01] fconst_[012]", "Tconst_K", "→ k", "Pushes a small constant. `m1` is −1."],
    ["bipush sipush", "bipush K, sipush K", "→ k", "Pushes an `int` that fits in one byte, or in two."],
    ["ldc ldc_w ldc2_w", "ldc #K", "→ k", "Pushes the constant that is named in its comment."],
    ["aconst_null", "aconst_null", "→ null", "Pushes the reference to no object."],
    ["[ilfda]load{,_0,_1,_2,_3,_w}", "Tload N, Tload_N", "→ v", "Pushes a copy of a slot. Slots count from 0, and `this` is slot 0 unless the method is static."],
    ["[ilfda]store{,_0,_1,_2,_3,_w}", "Tstore N, Tstore_N", "v →", "Pops the top value into a slot."],
    ["iinc iinc_w", "iinc N, K", "→", "Adds a constant to the `int` in a slot, and leaves the stack alone."],
    ["pop pop2", "pop, pop2", "v →", "Discards one word, or two."],
    ["dup dup2", "dup, dup2", "v → v, v", "Copies the top word, or the top two."],
    ["dup{,2}_x[12]", "dup_x1, dup2_x2, …", "u, v → v, u, v", "The same, but puts the copy under one more word, or two."],
    ["swap", "swap", "u, v → v, u", "Exchanges the top two words."],
    ["nop", "nop", "→", "Does nothing."],
  ],
  Arithmetic: [
    ["[ilfd]add", "Tadd", "a, b → a + b", "Adds. A bound assumes that no integer overflows."],
    ["[ilfd]sub", "Tsub", "a, b → a − b", "Subtracts the top value from the one under it."],
    ["[ilfd]mul", "Tmul", "a, b → a · b", "Multiplies. The analyser follows the result only if one factor is a constant."],
    ["[ilfd]div", "Tdiv", "a, b → a / b", "Divides. Integers round toward zero, and throw if $b = 0$."],
    ["[ilfd]rem", "Trem", "a, b → a − b · (a / b)", "The remainder of that division, which has the sign of $a$."],
    ["[ilfd]neg", "Tneg", "a → −a", "Negates the top value."],
    ["[il]{shl,shr,ushr}", "Tshl, Tshr, Tushr", "a, k → r", "Shifts $a$ by $k$ bits: left, right with its sign, or right with zeros."],
    ["[il]{and,or,xor}", "Tand, Tor, Txor", "a, b → r", "Combines two integers bit by bit."],
    ["i2[lfdbcs] l2[ifd] f2[ild] d2[ilf]", "i2l, l2i, i2b, …", "a → r", "Converts from the first type to the second. A narrower integer keeps the low bits."],
    ["lcmp [fd]cmp[lg]", "lcmp, fcmpl, …", "a, b → r", "Gives −1 if $a < b$, 0 if they are equal, and 1 if $a > b$."],
  ],
  "Control: a target is the number before an instruction": [
    [`if${RELATIONS}`, "ifeq L, iflt L, …", "a →", "Compares $a$ with 0, and jumps if the test holds. `iflt` jumps if $a < 0$."],
    [`if_icmp${RELATIONS}`, "if_icmplt L, …", "a, b →", "Compares two integers, and jumps if the test holds. `if_icmplt` jumps if $a < b$."],
    ["if_acmp{eq,ne}", "if_acmpeq L, if_acmpne L", "o, q →", "Jumps if two references are the same, or if they differ."],
    ["if{,non}null", "ifnull L, ifnonnull L", "o →", "Jumps if a reference is `null`, or if it is not."],
    ["goto goto_w", "goto L", "→", "Jumps."],
    ["{table,lookup}switch", "tableswitch, lookupswitch", "a →", "Jumps to the target that is listed for $a$, or else to the default."],
    ["{,i,l,f,d,a}return", "Treturn, return", "r →", "Leaves the method with the top value as its result, or with none."],
    ["athrow", "athrow", "o →", "Throws. The first entry of the exception table that fits catches it, or else the caller’s."],
    ["jsr jsr_w ret ret_w", "jsr L, ret N", "→ address", "Enters and leaves a subroutine, which is how old compilers wrote `finally`."],
  ],
  "Calls: the comment names the method": [
    ["invokestatic", "invokestatic", "a₁, …, aₙ → r", "Calls a static method. The arguments become the first slots of its frame."],
    ["invokespecial", "invokespecial", "o, a₁, …, aₙ → r", "Calls exactly the named method on $o$: a constructor, or a method of `super`."],
    ["invoke{virtual,interface}", "invokevirtual, invokeinterface", "o, a₁, …, aₙ → r", "Calls the method that the class of $o$ has. The bound covers each class in the listing that it may be."],
    ["invokedynamic", "invokedynamic", "a₁, …, aₙ → r", "Calls code that is made while the program runs, for a lambda or to join strings. It counts as missing code."],
  ],
  "Objects and arrays": [
    ["new", "new", "→ o", "Allocates an object. Its constructor is a separate call."],
    ["getfield", "getfield", "o → v", "Reads a field."],
    ["putfield", "putfield", "o, v →", "Writes a field."],
    ["getstatic", "getstatic", "→ v", "Reads a static field."],
    ["putstatic", "putstatic", "v →", "Writes a static field."],
    ["instanceof", "instanceof", "o → b", "Gives 1 if $o$ is of the named class, and else 0."],
    ["checkcast", "checkcast", "o → o", "Throws unless $o$ is of the named class, or `null`."],
    ["{,a,multia}newarray", "newarray, anewarray, multianewarray", "n → a", "Allocates an array of $n$ numbers, of $n$ references, or of several dimensions."],
    ["arraylength", "arraylength", "a → n", "The number of elements."],
    ["[ilfdabcs]aload", "Taload", "a, i → v", "Reads element $i$, counting from 0, or throws if there is none."],
    ["[ilfdabcs]astore", "Tastore", "a, i, v →", "Writes element $i$, or throws if there is none."],
    ["monitor{enter,exit}", "monitorenter, monitorexit", "o →", "Takes or releases the lock of `synchronized`."],
  ],
};

function expand(pattern: string): string[] {
  const [choice, letters, words = ""] = /\[(.*?)\]|\{(.*?)\}/.exec(pattern) ?? [];
  if (choice === undefined) return [pattern];
  const options = letters ? Array.from(letters) : words.split(",");
  return options.flatMap((option) => expand(pattern.replace(choice, option)));
}

export const JVM_GROUPS = Object.entries(GROUPS).map(([title, rows]) => ({
  title,
  families: rows.map(([names, form, effect, meaning]): Family => ({
    names: names.split(" ").flatMap(expand),
    form,
    effect,
    meaning,
  })),
}));

export const MNEMONICS = new Map(
  JVM_GROUPS.flatMap(({ families }) => families).flatMap((family) =>
    family.names.map((name) => [name, family] as const),
  ),
);
