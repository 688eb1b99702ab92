import { expect, test } from "vitest";
import { partsOf } from "./prose";

test.each([
  ["It writes `Outer$Inner.count` and `$a$`.", ["`Outer$Inner.count`", "`$a$`"]],
  ["So $this.this$0.n ≥ 1$, $f(x)$ and $n$.", ["$this.this$0.n ≥ 1$", "$f(x)$", "$n$"]],
  ["Where $$n ≥ $m$, or $Main$.MODULE$.n ≤ k$$.", ["$$n ≥ $m$", "$Main$.MODULE$.n ≤ k$$"]],
  ["In $é$è ≥ 0$ and ($Δ$).", ["$é$è ≥ 0$", "$Δ$"]],
  ["So $Δ$ has a prime ($′$) or ($−1$).", ["$Δ$", "$′$", "$−1$"]],
  ["A$B$C.class, $Gson$Types and $ are text.", []],
])("the markup of %s", (sentence, markup) =>
  expect(partsOf(sentence).filter((_, at) => at % 2 === 1)).toEqual(markup),
);
