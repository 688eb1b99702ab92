//! Prints the analyser's sentences, in which `$…$` is a formula and `` `…` `` is code.
//!
//! Java's names have dollars too: `Outer$Inner`, `this$0`, Scala's `Main$`. So a formula opens only
//! at the start of a word, and closes at the last end of a word before the next one opens. The page
//! reads sentences by the same rule.

/// A sentence without the marks round its formulae.
pub(super) fn plain(prose: &str) -> String {
    let mut characters = Vec::from_iter(prose.chars().map(Some));
    let all = Vec::from_iter(prose.chars());
    let (mut at, is_dollar) = (0, |at: usize| all[at] == '$');
    let in_name = |at: Option<usize>| {
        at.and_then(|at| all.get(at)).is_some_and(|&c| c.is_alphanumeric() || "_$".contains(c))
    };
    let opens = |at: usize| is_dollar(at) && !in_name(at.checked_sub(1));
    let closes = |at: usize| is_dollar(at) && !" (".contains(all[at - 1]) && !in_name(Some(at + 1));
    while at < all.len() {
        if all[at] == '`' {
            at = (at + 1..all.len()).find(|&end| all[end] == '`').unwrap_or(at);
        } else if opens(at) {
            let mut rest = (at + 2..all.len()).take_while(|&end| all[end] != '`');
            if let Some(first) = rest.find(|&end| closes(end)) {
                let later = rest.take_while(|&end| closes(end) || !opens(end));
                let end = later.filter(|&end| closes(end)).last().unwrap_or(first);
                (characters[at], characters[end]) = (None, None);
                at = end;
            }
        }
        at += 1;
    }
    characters.into_iter().flatten().collect()
}

#[test]
fn a_dollar_in_a_name_stays() {
    for (prose, text) in [
        ("So $Δ$ has a prime ($′$) or ($−1$).", "So Δ has a prime (′) or (−1)."),
        ("It writes `Outer$Inner.count` and `$a$`.", "It writes `Outer$Inner.count` and `$a$`."),
        ("So $this.this$0.n ≥ 1$, $f(x)$ and $n$.", "So this.this$0.n ≥ 1, f(x) and n."),
        ("Where $$n ≥ $m$, or $Main$.MODULE$.n ≤ k$$.", "Where $n ≥ $m, or Main$.MODULE$.n ≤ k$."),
        ("A$B$C.class, $Gson$Types and $ are text.", "A$B$C.class, $Gson$Types and $ are text."),
    ] {
        assert_eq!(plain(prose), text);
    }
}
