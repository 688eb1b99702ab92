//! The stages of a bound that comes from cost relations.

use expect_test::expect;

use super::*;

/// The inner loop runs n(n − 1)/2 times, and the sum in slot 4 decides nothing.
const TRIANGLE: &str = "int twice(int x) 1 { load<int> x; dup; add<int> }
int triangle(int n) 4 {
    const<int> 0; store<int> 4; const<int> 0; store<int> 2;
    load<int> n; load<int> 2; lt<int>;
    while {
        const<int> 0; store<int> 3;
        load<int> 2; load<int> 3; lt<int>;
        while {
            load<int> 4; invoke twice; store<int> 4;
            load<int> 3; const<int> 1; add<int>; store<int> 3;
            load<int> 2; load<int> 3; lt<int>;
        };
        load<int> 2; const<int> 1; add<int>; store<int> 2;
        load<int> n; load<int> 2; lt<int>;
    };
    load<int> 4;
}";

fn stages(trace: &Trace) -> Vec<Stage> {
    let mut stages: Vec<_> = trace.steps.iter().map(|step| step.stage).collect();
    stages.dedup();
    stages
}

#[test]
fn a_resource_shows_the_stages_that_it_uses() {
    use Stage::*;
    let (steps, stack) = (measuring("steps", TRIANGLE), measuring("stack", TRIANGLE));
    assert_eq!(stages(&steps), [Calls, Flow, States, Fixpoint, Cost, Guess, Bound, Run]);
    assert_eq!(stages(&stack), [Calls, Frames, States, Fixpoint, Guess, Bound, Run]);
    assert!(steps.bound.smt.is_empty() && !stack.bound.smt.is_empty());
    let kinds: Vec<_> = steps_of(&steps, Bound).iter().map(|step| step.kind).collect();
    assert_eq!(kinds, ["plot", "declaration"]);
}

#[test]
fn the_equations_come_from_the_size_relations() {
    let trace = measuring("calls:twice", TRIANGLE);
    let mut told = String::new();
    for (step, shown) in steps_of(&trace, Stage::Cost).iter().zip(&trace.cost.steps).take(6) {
        told += &format!("{}\n", step.sentence);
        for row in shown.parts.iter().flat_map(|part| &part.rows) {
            told += format!("  {} [{}] {}", row.text, row.guard, row.note).trim_end();
            told += "\n";
        }
    }
    expect![[r#"
        In this cost model each call of `twice` costs 1, and each method and each loop gets a relation for what it costs in all.
          triangle(n) [] a call of the method
          loop₁(n, π₂) [] the loop, from the start of any round
          loop₂(π₂, π₃) [] the loop, from the start of any round
        Only the arguments that can reach a guard or a cost are relevant, so the solver can do without $π₄$ in `loop₁`.
          triangle(n) [] keeps them all
          loop₁(n, π₂, π₄) → loop₁(n, π₂) []
          loop₂(n, π₂, π₃, π₄) → loop₂(π₂, π₃) []
        There are 2 paths through `triangle`, and the size relation of each says when it is taken and what it passes to its calls.
          triangle(n) [n ≤ 0] returns
          triangle(n) → loop₁(n, 0) [n ≥ 1] returns
        There are 4 paths through one round of `loop₁`, and the size relation of each says when it is taken and what it passes to its calls.
          loop₁(n, π₂) [n − 1 ≤ π₂ ≤ 0] leaves the loop
          loop₁(n, π₂) → loop₂(π₂, 0) [π₂ ≥ 1 ∧ π₂ ≥ n − 1] leaves the loop
          loop₁(n, π₂) → loop₁(n, π₂ + 1) [π₂ ≤ 0 ∧ π₂ ≤ n − 2] goes round again
          loop₁(n, π₂) → loop₂(π₂, 0), loop₁(n, π₂ + 1) [0 < π₂ ≤ n − 2] goes round again
        There are 2 paths through one round of `loop₂`, and the size relation of each says when it is taken and what it passes to its calls.
          loop₂(π₂, π₃) [π₃ ≥ π₂ − 1] leaves the loop
          loop₂(π₂, π₃) → loop₂(π₂, π₃ + 1) [π₃ ≤ π₂ − 2] goes round again
        A call picks any equation whose condition holds, pays its cost, and makes its calls. The tree is one such evaluation.
          triangle(n) = 0 [n ≤ 0]
          triangle(n) = loop₁(n, 0) [n ≥ 1]
          loop₂(π₂, π₃) = 1 [π₃ ≥ π₂ − 1]
          loop₂(π₂, π₃) = 1 + loop₂(π₂, π₃ + 1) [π₃ ≤ π₂ − 2]
          loop₁(n, π₂) = 0 [n − 1 ≤ π₂ ≤ 0]
          loop₁(n, π₂) = loop₂(π₂, 0) [π₂ ≥ 1 ∧ π₂ ≥ n − 1]
          loop₁(n, π₂) = loop₁(n, π₂ + 1) [π₂ ≤ 0 ∧ π₂ ≤ n − 2]
          loop₁(n, π₂) = loop₂(π₂, 0) + loop₁(n, π₂ + 1) [0 < π₂ ≤ n − 2]
    "#]].assert_eq(&told);
}

#[test]
fn a_solved_callee_is_a_leaf_of_the_tree() {
    let tree = &measuring("steps", TRIANGLE).cost.trees[0];
    let calls: Vec<_> = tree.nodes.iter().filter(|node| node.name == "twice").collect();
    assert!(calls.len() > 1 && calls.iter().all(|call| call.cost.as_deref() == Some("3")));
}

#[test]
fn runs_lie_between_the_two_bounds() {
    let plot = &measuring("calls:twice", TRIANGLE).bound.plots[0];
    let five = plot.points.iter().find(|point| point.x == 5).unwrap();
    assert_eq!((five.least, five.measured, five.bound), (Some(10.0), Some(10), Some(10.0)));
}

#[test]
fn abstract_bytecode_has_guarded_blocks_too() {
    let text = "int count(int n) 2 {
        const<int> 0; store<int> 2; load<int> n; load<int> 2; lt<int>;
        while { const<int> 1; add<int>; load<int> n; load<int> 2; lt<int> };
        load<int> 2
    }";
    let trace = measuring("steps", text);
    let sentences = steps_of(&trace, Stage::Flow).into_iter().map(|step| &*step.sentence);
    expect![[r#"
        Cost relations start from the control flow, so we cut `count` into 7 guarded blocks, and write each as a rule that calls the next.
        Block 0 starts the method: it does `l2 = 0`, and tests whether to go on with block 1 or 2.
        Block 1 runs only if `l2 < n`: it goes on with block 3.
        Block 2 runs only if `l2 >= n`: it goes on with block 6.
        Block 3 is where each round of $loop₁$ starts: it does `l2 = l2 + 1`, and tests whether to go on with block 4 or 5.
        Block 4 runs only if `l2 < n`: it goes back to block 3 for another round.
        Block 5 runs only if `l2 >= n`: it goes on with block 6.
        Block 6 is where 2 ways meet: it returns `l2`."#]].assert_eq(&sentences.collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_closed_form_says_all_that_it_asks_of_the_inputs() {
    // Division rounds toward 0, so for negative numbers the halves need not shrink.
    let sort = "void sort(int lo, int hi) 3 {
        load<int> hi; load<int> lo; lt<int>;
        if {
            load<int> lo; load<int> hi; add<int>; const<int> 2; div<int>; store<int> 3;
            load<int> lo; load<int> 3; invoke sort;
            load<int> 3; const<int> 1; add<int>; load<int> hi; invoke sort;
        }
    }";
    let trace = measuring("steps", sort);
    let parts = trace.cost.steps.iter().flat_map(|step| &step.parts);
    let rows = parts.filter(|part| part.title == "Upper bound").flat_map(|part| &part.rows);
    let guards = Vec::from_iter(rows.map(|row| &*row.guard));
    assert!(guards.len() > 1 && guards.iter().all(|it| it.contains("0 ≤ ")), "{guards:?}");
}
