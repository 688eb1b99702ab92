//! A frame as it is drawn: the type of each word, and the text that put it there.

use highwater_program::{LINK_WORDS, Method, Op, Pc, Span, Word};

use super::{FrameFlow, FrameSlot};
use crate::trace::Subject;
use crate::trace::words::{code, simple};

/// A frame of more words than this is drawn with gaps.
const MOST_WORDS: usize = 16;

/// Γ is written out up to this many words.
const MOST_TYPES: usize = 10;

/// The words from slot 1 up.
#[derive(Clone)]
pub(super) struct Sheet(Vec<(Word, Span)>);

impl Sheet {
    pub(super) fn entry(method: &Method) -> Self {
        let mut sheet = Self(Vec::new());
        sheet.move_to(method, 0, method.name_span);
        sheet
    }

    pub(super) fn is_whole(method: &Method) -> bool {
        method.frame_bound() <= MOST_WORDS + LINK_WORDS
    }

    pub(super) fn height(&self) -> usize {
        self.0.len()
    }

    /// Becomes the frame before `pc`, if that is reached. Words that change come from `span`.
    pub(super) fn move_to(&mut self, method: &Method, pc: Pc, span: Span) {
        let Some(frame) = method.frame(pc) else { return };
        self.0.resize(frame.height(), (Word::Unstored, span));
        for (known, word) in self.0.iter_mut().zip(frame.words()) {
            if known.0 != word {
                *known = (word, span);
            }
        }
    }

    /// Becomes the frame after an instruction, which writes the given slots.
    pub(super) fn apply(&mut self, subject: &Subject, pc: Pc, written: &[usize]) {
        let (method, span) = (subject.method, subject.method.code[pc].span);
        let kept = self.height() - method.effect(pc).map_or(0, |effect| effect.pops);
        match method.code[pc].op {
            Op::Return { .. } | Op::Throw | Op::Goto(_) => {}
            Op::Branch { .. } | Op::Test { .. } | Op::Switch(_) => self.0.truncate(kept),
            Op::Subroutine(target) => self.move_to(method, target, span),
            // No instruction follows, but the rule is that of `invoke`.
            Op::InvokeTail(callee) => {
                self.0.truncate(kept);
                if let Some(ty) = subject.program[callee].result {
                    let ty = ty.on_stack();
                    self.0.extend(
                        [(Word::Value(ty), span), (Word::Upper, span)].iter().take(ty.words()),
                    );
                }
            }
            _ => self.move_to(method, pc + 1, span),
        }
        for slot in written {
            self.0[slot - 1].1 = span;
        }
    }

    /// Becomes the frame before `pc`, where this path meets another because of the test at `span`.
    pub(super) fn join(&mut self, method: &Method, pc: Pc, other: Option<Self>, span: Span) {
        match other {
            Some(other) if method.frame(pc - 1).is_none() => *self = other,
            Some(other) => {
                let differing = self.0.iter_mut().zip(other.0).filter(|(own, other)| *own != other);
                differing.for_each(|(own, _)| own.1 = span);
            }
            None => {}
        }
        self.move_to(method, pc, span);
    }

    /// This frame's lowest words, and the rest.
    pub(super) fn split(&self, height: usize) -> (Self, Self) {
        let (lower, upper) = self.0.split_at(height);
        (Self(lower.to_vec()), Self(upper.to_vec()))
    }

    /// `[bool, int, ⊤]`, with the top first as in the papers.
    pub(super) fn gamma(&self, subject: &Subject) -> String {
        let words = self.0.iter().rev().take(MOST_TYPES);
        let mut names: Vec<_> =
            words.map(|&(word, _)| simple(subject.program.word_name(word))).collect();
        names.extend((self.height() > MOST_TYPES).then_some("…"));
        format!("[{}]", names.join(", "))
    }

    /// Γ as code for a rule, which has to hold several: `[bool, int×4]`.
    pub(super) fn code(&self, subject: &Subject) -> String {
        let runs = self.0.chunk_by(|one, other| one.0 == other.0).rev().flat_map(|run| {
            let name = simple(subject.program.word_name(run[0].0));
            match run.len() {
                short @ ..3 => vec![name.to_owned(); short],
                long => vec![format!("{name}×{long}")],
            }
        });
        let mut names: Vec<_> = runs.take(MOST_TYPES + 1).collect();
        names.iter_mut().skip(MOST_TYPES).for_each(|name| "…".clone_into(name));
        code(format!("[{}]", names.join(", ")))
    }

    pub(super) fn slots(&self, subject: &Subject, flow: &FrameFlow) -> Vec<FrameSlot> {
        let is_tall = !Self::is_whole(subject.method);
        let is_used = |slot| flow.from.first() == Some(&slot) || flow.to.contains(&slot);
        let is_shown = |slot| !is_tall || slot <= 3 || slot + 5 > self.height() || is_used(slot);
        let shown = (1..).zip(&self.0).filter(|&(slot, _)| is_shown(slot));
        shown
            .map(|(slot, &(word, span))| {
                let text = simple(subject.program.word_name(word)).to_owned();
                FrameSlot { slot, text, span: span.into() }
            })
            .collect()
    }
}
