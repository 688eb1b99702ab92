//! Frame bound inference (Wang et al. 2010, §III-A and Figure 4; Chin et al. 2008, §3).
//!
//! The papers' judgement `l, Γ ⊢ E ⇝ A, Γ₁, F` carries the frame Γ through the code, and notes its
//! greatest height F. For `load<int> 1; const<int> 0; ge<int>` with l = 1 the heights are 1, 2, 3
//! and 2, so F is 3, and the method's frame bound is 5 with the two links (FBMthd).
//!
//! Where paths meet, Γ is their least upper bound. The papers want a loop to leave every type as it
//! was, which refuses a local that is first stored inside one. So frames are first iterated until
//! they settle, and only then are errors reported.

mod frame;
mod jvm;
mod rules;
mod step;

use std::collections::BTreeSet;

pub use frame::{Frame, Word};
pub(crate) use jvm::of_stand_in;
use step::Step;

use crate::{Diagnostic, LINK_WORDS, Method, ObjectId, Op, Origin, Pc, Program, Type};

/// What an instruction does to the top of its frame, in words: it removes `pops`, then adds
/// `pushes`. Besides those, only `load` reads a slot and only `store` writes one.
///
/// An operation in place pops the last local, and pushes its new value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    /// The words read and removed.
    pub pops: usize,
    /// The words written in their place.
    pub pushes: usize,
}

/// The words that may be looked at again, in a whole program, before its frames have settled. Real
/// loops settle in two or three passes, but one that hands a new type down a row of slots takes a
/// pass for each.
pub(crate) const PATIENCE: usize = 200_000_000;

/// What a visit to an instruction costs besides its frame, in words.
const VISIT: usize = 32;

/// What inference finds out about one method.
pub(crate) struct Frames {
    pub(crate) points: Vec<Option<(Frame, Effect)>>,
    pub(crate) frame_bound: usize,
}

/// Infers the frames of `method`. Paths end at the positions in `gaps`, where an instruction could
/// not be read, so that one mistake does not cause a train of messages.
pub(crate) fn infer(
    program: &Program,
    method: &Method,
    gaps: &BTreeSet<Pc>,
    patience: &mut usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Frames> {
    let Some(frames) = settle(program, method, gaps, patience) else {
        let message = "The types of this method's slots take too long to work out.";
        let hint = "Before each loop, give its slots values of the types that they have inside it.";
        diagnostics.push(Diagnostic::error(method.name_span, message, hint));
        return None;
    };
    let mut points = vec![None; frames.len()];
    let mut highest = method.locals;
    for (pc, frame) in frames.iter().enumerate() {
        let Some(frame) = frame else { continue };
        let Some((after, effect)) = Step::new(program, method, pc, frame, diagnostics).apply()
        else {
            continue;
        };
        highest = highest.max(frame.height()).max(after.height());
        points[pc] = Some((frame.clone(), effect));
        let mut heights = flows(method, pc, frame, &after)
            .filter_map(|(next, here)| Some((here.height(), frames[next].as_ref()?.height())));
        if let Some((here, there)) = heights.find(|(here, there)| here != there) {
            diagnostics.push(unequal_heights(method, pc, here, there));
        }
    }
    if program.is_jvm() {
        let unwind = method.unwind();
        if frames[unwind].is_some() {
            let span = method.code[unwind.saturating_sub(1)].span;
            let hint = "End it with a `return`, an `athrow` or a `goto`.";
            diagnostics.push(Diagnostic::error(span, "The code runs past its end.", hint));
        }
        points[unwind] = Some(jvm::unwinding(method));
    } else if gaps.is_empty() {
        warn_of_unreachable(method, &method.reachable(flows_to), diagnostics);
    }
    Some(Frames { points, frame_bound: highest + LINK_WORDS })
}

/// The least frames that hold on every path. The first path to arrive fixes a frame's height.
fn settle(
    program: &Program,
    method: &Method,
    gaps: &BTreeSet<Pc>,
    patience: &mut usize,
) -> Option<Vec<Option<Frame>>> {
    let mut frames = vec![None; method.code.len()];
    frames[0] = Some(rules::entry_frame(method)).filter(|_| !gaps.contains(&0));
    let any = if program.is_jvm() { Type::Object(ObjectId::OBJECT) } else { Type::Ref };
    let mut pending = BTreeSet::from([0]);
    while let Some(pc) = pending.pop_first() {
        let Some(frame) = &frames[pc].clone() else { continue };
        let Some((after, _)) = Step::new(program, method, pc, frame, &mut Vec::new()).apply()
        else {
            continue;
        };
        *patience = patience.checked_sub(method.handlers.len())?;
        for (next, after) in flows(method, pc, frame, &after).filter(|way| !gaps.contains(&way.0)) {
            let changed = match &mut frames[next] {
                Some(known) => {
                    *patience = patience.checked_sub(VISIT + known.height())?;
                    known.height() == after.height() && known.join(&after, any)
                }
                unknown => {
                    // A listing may be far longer than abstract bytecode, and each frame is kept.
                    let kept = if program.is_jvm() { after.height() } else { 0 };
                    *patience = patience.checked_sub(kept)?;
                    unknown.replace(after).is_none()
                }
            };
            if changed {
                pending.insert(next);
            }
        }
    }
    Some(frames)
}

/// Each instruction that may come next, and the frame that it gets from this one.
fn flows<'a>(
    method: &'a Method,
    pc: Pc,
    before: &'a Frame,
    after: &'a Frame,
) -> impl Iterator<Item = (Pc, Frame)> + 'a {
    flows_to(method, pc).map(|next| (next, after.clone())).chain(jvm::thrown(method, pc, before))
}

/// The successors, but with `invokeTail` typed as the `invoke` that it stands for.
fn flows_to(method: &Method, pc: Pc) -> impl Iterator<Item = Pc> + use<> {
    let after_tail_call = matches!(method.code[pc].op, Op::InvokeTail(_)).then_some(pc + 1);
    method.successors(pc).chain(after_tail_call)
}

fn unequal_heights(method: &Method, pc: Pc, here: usize, there: usize) -> Diagnostic {
    let (here, there) = (words(here - method.locals), words(there - method.locals));
    let (message, hint) = match method.code[pc].op {
        Op::Branch { origin: Origin::WhileAgain, .. } => (
            format!("The loop starts with {there} on the operand stack, but repeats with {here}."),
            "The body must leave the stack as it found it, with only the next condition on top.",
        ),
        _ if method.code[pc].listed.is_some() => (
            format!("This leaves {here} on the operand stack, but another way on has {there}."),
            "The stack must have one height wherever paths meet. Push what is missing, or `pop`.",
        ),
        _ => (
            format!(
                "This branch leaves {here} on the operand stack, but the other leaves {there}."
            ),
            "Both blocks of an `if` must end at the same height. Push what is missing, or `pop`.",
        ),
    };
    Diagnostic::error(method.code[pc].span, message, hint)
}

fn words(count: usize) -> String {
    match count {
        0 => "nothing".to_owned(),
        1 => "1 word".to_owned(),
        _ => format!("{count} words"),
    }
}

/// One warning for each stretch of instructions that no path reaches.
fn warn_of_unreachable(method: &Method, reachable: &[bool], diagnostics: &mut Vec<Diagnostic>) {
    let marked: Vec<_> = method.code.iter().zip(reachable).collect();
    for stretch in marked.chunk_by(|a, b| a.1 == b.1).filter(|stretch| !stretch[0].1) {
        let mut written =
            stretch.iter().map(|(instruction, _)| instruction).filter(|instruction| {
                !instruction.op.is_free()
                    && !matches!(instruction.op, Op::Branch { origin: Origin::WhileAgain, .. })
            });
        if let Some(first) = written.next() {
            let span = first.span.to(written.next_back().unwrap_or(first).span);
            let hint = "Every path returns before it. It counts toward no bound.";
            diagnostics.push(Diagnostic::warning(span, "This code is never reached.", hint));
        }
    }
}
