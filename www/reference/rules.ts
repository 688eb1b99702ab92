/** The symbols and rules of the analysis (Wang et al. 2010, Figures 4 to 6), in brief. */

export type Entry = [name: string, formula: string, meaning: string];

// prettier-ignore
export const SYMBOLS: [symbol: string, meaning: string][] = [
  ["l", "The slots for parameters and locals: the number after a method’s parameter list."],
  ["Γ", "The types in the frame."],
  ["p", "The height of the frame in words: the length of $Γ$."],
  ["F", "The frame bound: the greatest $p$, and 2 more for the return address and the link to the caller."],
  ["π₁, π′₁", "The value of slot 1 on entry, and its value now."],
  ["Δ", "The abstract state: a formula that the slots satisfy whenever a run gets here."],
  ["φpr, φpo", "The precondition on a method’s inputs, and the postcondition that ties its result to them."],
  ["S", "The stack bound: a list of cases, each with a guard on the parameters."],
  ["H, M", "The net heap usage so far, and its high-water mark."],
];

// prettier-ignore
export const RULES: Record<string, Entry[]> = {
  Frames: [
    ["FBCon", "p′ = p + 1", "A constant adds its type to $Γ$."],
    ["FS-LOAD", "p′ = p + 1", "So does `load`, with the type of its slot."],
    ["FS-STORE", "p′ = p − 1", "The top type moves into the slot."],
    ["FBBiOp", "p′ = p − 1", "Two operands give way to one result."],
    ["FBBiRel", "p′ = p − 1", "Two operands give way to one `bool`."],
    ["FBInv", "p′ = p − n + 1", "The $n$ words of arguments give way to the result."],
    ["FS-IF, FS-WHILE", "Γ = Γ₁ ⊔ Γ₂", "Where paths join they must be equally high, and each slot takes the type that covers both."],
    ["FBMthd", "F = max(p) + 2", "The high-water mark of the body, and the two links."],
  ],
  States: [
    ["ASLod", "Δ ∧ t′ = π′ᵢ", "The new top slot $t′$ equals slot $i$."],
    ["ASAdd", "∃a, b · Δ ∧ t′ = a + b", "The operands $a$ and $b$ leave the frame, so they are quantified away."],
    ["AS-IF", "Δ₁ ∨ Δ₂", "Each branch starts knowing how the test came out. Afterwards, either may have run."],
    ["AS-INVOKE", "Δ ∧ φpo", "The callee’s postcondition, on these arguments, describes the result."],
    ["AS-WHILE", "α = exit ∨ body ∘ α", "A loop is a recursive relation between the slots before it and after it."],
  ],
  Fixpoint: [
    ["iterate", "rec₀ = false, recₖ₊₁ = body(recₖ)", "Each round allows one more level of recursion."],
    ["hull", "A ∨ B ⇒ hull(A, B)", "Similar cases merge into the smallest convex shape that holds them."],
    ["widen", "A ∨ B ⇒ widen(A, B)", "The constraints of $A$ that $B$ breaks are dropped, since they would go on moving."],
    ["check", "body(W) ⇒ W", "If one more round adds nothing to $W$, then by induction $W$ covers every run."],
  ],
  Bound: [
    ["SS-INVOKE", "enrich(Δ, S) + p − n + 2", "The callee’s bound, under what is known here, raised by the height at which its frame starts."],
    ["enrich", "{∃locals · Δ ∧ g → s}", "Restates each guard $g$ in the caller’s parameters."],
    ["union", "g₁ ∧ g₂ → max(s₁, s₂)", "Calls in sequence or in different branches share the space. Where their guards overlap, the greater counts."],
    ["SS-METH", "S = {φpr → F} ∪ calls", "A method needs its own frame, or what its deepest call needs."],
    ["invokeTail", "enrich(Δ, S)", "The callee’s frame starts where the caller’s did, so nothing is added."],
  ],
  Heap: [
    ["HS-NEW", "H′ = H + 1", "One more object of this type is in use, which may be a new high-water mark."],
    ["HS-DISPOSE", "H′ = H − 1", "One fewer is in use. The mark stays."],
    ["HS-INVOKE", "H′ = H + H₁, M′ = max(M, H + M₁)", "The callee’s net usage $H₁$ and its peak $M₁$ both start from what is in use at the call."],
    ["gc, ngc", "H′ = H − gc", "In `heap-scoped`, a return frees the objects that cannot be reached after it. Those that may escape stay."],
  ],
  "Cost relations": [
    ["equation", "C(n) = c + C(n₁) + C(n₂)", "One way through a method or a loop: its own cost $c$, and its calls. A size relation ties $n₁$ and $n₂$ to $n$."],
    ["ranking", "f(n) ≥ 1 ∧ f(n) > f(n₁)", "A function that falls with each call limits the height of the tree of calls. If it falls by a factor, the height is a logarithm."],
    ["check", "U(n) ≥ c + U(n₁) + U(n₂)", "A closed form $U$ that pays for each equation is a bound, by induction."],
  ],
};

// prettier-ignore
export const KEYS: [keys: string, action: string][] = [
  ["← →", "The previous or the next step"],
  ["PageUp PageDown", "The same, from a clicker"],
  ["Shift+← Shift+→", "The previous or the next stage"],
  ["Home End", "The first or the last step"],
  ["Space", "Play or pause"],
  ["Ctrl+Enter", "In the editor: go to this line’s step"],
  ["Ctrl+Space", "In the editor: complete"],
  ["Ctrl+Shift+M", "In the editor: list the errors and their fixes"],
  ["Ctrl+S Ctrl+O", "Save or open a file"],
  ["Esc", "Leave the editor, a dialog or Present"],
  ["?", "This reference"],
];
