//! The Flow stage: a method as a graph of guarded blocks and as rules, and JVM code with `if` and
//! `while`.

mod graph;
mod rules;
mod sentence;
mod words;

use std::collections::BTreeSet;

use highwater_program::{Op, Unstructured};
use serde::Serialize;

use super::words::{code, count};
use super::{Stage, Step, Subject};
use crate::report::Span;
use graph::Block;
use rules::Rules;
use words::Words;

/// The most blocks that are drawn, and the most instructions of each.
const MOST_BLOCKS: usize = 300;
const MOST_LINES: usize = 12;

/// A method's control-flow graph. Its steps are the whole graph, each block, and the structure.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FlowScene {
    /// The first blocks, in the order of the text.
    pub blocks: Vec<FlowBlock>,
    /// How many more there are.
    pub more: usize,
    /// The method in abstract bytecode, unless it is in that already.
    pub structure: Option<FlowStructure>,
}

/// `⟨id, G, B, D⟩` (Albert et al. 2007, Cost Analysis, §3).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FlowBlock {
    /// When it runs, as prose.
    pub guard: Option<String>,
    /// The instruction that its guard comes from, or else its first.
    pub span: Span,
    /// Its instructions. Of a long block, the first and the last.
    pub lines: Vec<FlowLine>,
    /// How many are left out before the last.
    pub more: usize,
    /// Its successors, which may be among the blocks that are not drawn.
    pub edges: Vec<FlowEdge>,
    /// The loop whose rounds start here, or how it leaves the method.
    pub tag: Option<String>,
    /// Its rule, with a variable for each operand.
    pub flattened: FlowRule,
    /// The same, once copies of locals are eliminated.
    pub reduced: FlowRule,
}

/// An instruction of a block.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FlowLine {
    /// The number before its colon.
    pub offset: Option<u32>,
    /// The rest.
    pub text: String,
    /// Where it is written.
    pub span: Span,
    /// What the VM may throw here that no handler catches.
    pub uncaught: Vec<String>,
}

/// An arrow to a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FlowEdge {
    /// That block's number.
    pub to: usize,
    /// Whether it closes a loop.
    pub back: bool,
    /// Whether an exception takes it.
    pub thrown: bool,
}

/// `head ← body, (call ; call ; …)`
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FlowRule {
    /// The block.
    pub head: FlowAtom,
    /// Its guard and its instructions.
    pub body: Vec<FlowAtom>,
    /// Its successors.
    pub calls: Vec<FlowAtom>,
    /// How many instructions and successors are left out.
    pub more: usize,
}

/// A part of a rule: `iadd(s₀, s₁, s′₀)`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct FlowAtom {
    /// An instruction, a test or a method.
    pub name: String,
    /// The block, if it stands for one.
    pub block: Option<usize>,
    /// Variables and constants. `s₀^4` has four primes.
    pub arguments: Vec<String>,
    /// Its instruction.
    pub span: Option<Span>,
    /// Whether it stands inside `guard(…)`.
    pub guard: bool,
    /// Whether it has nothing left to say, and stays only for its cost.
    pub idle: bool,
}

/// What structure recovery makes of the method.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum FlowStructure {
    /// It has a form with `if` and `while`.
    Found {
        /// The program.
        text: String,
        /// The method's name in it.
        method: String,
        /// The method's own part of the text.
        own: String,
    },
    /// It has none.
    Refused {
        /// Why not, as a sentence.
        reason: String,
        /// The instruction or the method that is to blame.
        span: Option<Span>,
    },
}

pub(super) fn record(subject: &Subject) -> (Vec<Step>, FlowScene) {
    let (method, words) = (subject.method, &Words::new(subject));
    let all = graph::blocks(subject.program, method);
    let rules = Rules::new(words, &all);
    let heads: BTreeSet<_> = all.iter().flat_map(|block| block.back.iter().copied()).collect();
    let mut sources = vec![0; all.len()];
    all.iter().flat_map(Block::successors).for_each(|to| sources[to] += 1);

    let more = all.len().saturating_sub(MOST_BLOCKS);
    let step = |kind, sentence| Step::new(Stage::Flow, kind, sentence);
    let mut steps = vec![step("graph", overview(subject, all.len())).at(method.name_span)];
    let mut blocks = Vec::new();
    for (index, block) in all.iter().enumerate().take(MOST_BLOCKS) {
        let loop_name = heads.contains(&index).then(|| subject.loop_name(block.code.start));
        let sentence = words.sentence((index, block), loop_name.as_deref(), sources[index]);
        let drawn = drawn(words, block, rules.of(index), loop_name);
        let ends = drawn.lines.first().zip(drawn.lines.last());
        let whole =
            ends.map(|(a, b)| Span { start: a.span.start, end: b.span.end.max(a.span.end) });
        steps.push(step("block", sentence).at(whole.unwrap_or(drawn.span)));
        blocks.push(drawn);
    }

    if !subject.program.is_jvm() {
        return (steps, FlowScene { blocks, more, structure: None });
    }
    let (structure, sentence) = structure(subject);
    let blamed = if let FlowStructure::Refused { span, .. } = structure { span } else { None };
    steps.push(step("structure", sentence).at(blamed.unwrap_or(method.name_span.into())));
    (steps, FlowScene { blocks, more, structure: Some(structure) })
}

fn overview(subject: &Subject, blocks: usize) -> String {
    let name = code(subject.method_name(subject.id));
    match blocks {
        1 => format!("{name} never jumps, so its control-flow graph is a single block."),
        ..=MOST_BLOCKS if !subject.program.is_jvm() => format!(
            "Cost relations start from the control flow, so we cut {name} into {blocks} guarded \
             blocks, and write each as a rule that calls the next."
        ),
        ..=MOST_BLOCKS => format!(
            "JVM code has jumps in place of `if` and `while`, so we cut {name} into {blocks} \
             blocks, each with a guard where there is a choice."
        ),
        _ => format!(
            "{name} has {}, of which the first {MOST_BLOCKS} are shown.",
            count(blocks, "block")
        ),
    }
}

fn drawn(
    words: &Words,
    block: &Block,
    rules: [FlowRule; 2],
    loop_name: Option<String>,
) -> FlowBlock {
    let code = &words.subject.method.code;
    let mut shown = block.instructions(words.subject.method);
    let (more, last) = (shown.len().saturating_sub(MOST_LINES), shown.pop());
    shown.truncate(MOST_LINES - 1);
    let lines = shown.into_iter().chain(last).map(|pc| FlowLine {
        offset: code[pc].listed.and_then(|listed| listed.offset),
        text: words.line(block, pc),
        span: code[pc].span.into(),
        uncaught: words.uncaught(block, pc),
    });
    let edges = block.successors().enumerate().map(|(place, to)| FlowEdge {
        to,
        back: block.back.contains(&to),
        thrown: place >= block.next.len(),
    });
    let exit = last.filter(|_| block.next.is_empty()).map(|pc| match code[pc].op {
        Op::Throw => "throws".to_owned(),
        _ => "returns".to_owned(),
    });
    let [flattened, reduced] = rules;
    FlowBlock {
        guard: block.guard.map(|guard| words.guard(guard)),
        span: code[block.entry()].span.into(),
        lines: lines.collect(),
        more,
        edges: edges.collect(),
        tag: loop_name.or(exit),
        flattened,
        reduced,
    }
}

fn structure(subject: &Subject) -> (FlowStructure, String) {
    let (program, name) = (subject.program, code(subject.method_name(subject.id)));
    match program.structured(subject.id) {
        Ok(found) => {
            let own = found.text[found.span.start..found.span.end].to_owned();
            let sentence = format!(
                "The graph folds back into `if` and `while`: this is {name} in the papers’ \
                 abstract bytecode, with the same results."
            );
            (FlowStructure::Found { text: found.text, method: found.method, own }, sentence)
        }
        Err(Unstructured { method: id, pc, reason }) => {
            let (method, owner) = (&program[id], code(subject.method_name(id)));
            let what = match pc {
                Some(pc) if id == subject.id => subject.quote(method, pc),
                Some(pc) => format!("In {owner}, {}", subject.quote(method, pc)),
                None => owner,
            };
            let span = pc.map_or(method.name_span, |pc| method.code[pc].span);
            let span = method.is_written().then(|| span.into());
            let sentence = format!(
                "{name} has no form with `if` and `while`, but the analysis needs none: it works \
                 on the graph."
            );
            (FlowStructure::Refused { reason: format!("{what} {reason}."), span }, sentence)
        }
    }
}
