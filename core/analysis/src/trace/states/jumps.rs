//! Shows the states of JVM code. That has no nesting to walk, so they come in the order in which
//! the analysis found them: each instruction after all that leads to it, and a loop in one piece.

use std::collections::BTreeMap;

use highwater_program::{Op, Pc};

use super::formula::Delta;
use super::heap::Levels;
use super::instructions::Change;
use super::recorder::{Recorder, Telling, labelled, tell};
use super::{jvm, rules, sentences};
use crate::states::{Moment, Path, State};
use crate::trace::frames::{FrameFlow, FrameStep, slots_before};
use crate::trace::walk::Stop;

impl Recorder<'_> {
    /// `frames` has the frame after each stop that is shown.
    pub(super) fn follow_jumps(&mut self, frames: Vec<(Stop, &FrameStep)>, entry: &FrameStep) {
        let (recording, method) = (self.recording, self.recording.subject.method);
        let frames: BTreeMap<_, _> = frames.into_iter().map(|(stop, it)| (stop.pc(), it)).collect();
        let (mut lines, mut returned, mut last) = (BTreeMap::new(), Vec::new(), None);
        let (mut sources, mut is_cut) = (vec![0; method.code.len()], false);
        let reached = (0..method.code.len()).filter(|&pc| method.frame(pc).is_some());
        reached.flat_map(|pc| method.successors(pc)).for_each(|to| sources[to] += 1);
        for state in recording.in_order() {
            let (pc, span) = (state.pc, method.code[state.pc].span);
            let Some(&after) = frames.get(&pc) else {
                is_cut |= !method.code[pc].op.is_free();
                continue;
            };
            if state.moment == Moment::Loop {
                self.leave(state, after);
                last = None;
                continue;
            }
            if let Some(whole) = recording.whole_loop(pc) {
                self.enter(whole, after);
            } else if pc > 0 && !last.is_some_and(|last| is_all_that_arrives(last, state)) {
                self.arrive(state, sources[pc], after);
            }
            let telling = self.jvm_instruction(state);
            if let Op::Return { .. } | Op::InvokeTail(_) = method.code[pc].op {
                returned.extend(telling.paths.iter().map(|it| it.0.clone()));
            }
            self.show(telling, span, after);
            lines.extend(self.lines.pop().map(|line| (span.start, line)));
            last = Some(state);
        }

        // The returns may have different frames, so only what each knows is shown.
        self.region = recording.body;
        let mut sentence = sentences::end(recording.subject, recording.is_recursive());
        if is_cut {
            sentence = format!("(The rest is too long to show.) {sentence}");
        }
        let telling = tell("method", sentence, rules::method(), returned);
        let telling = Telling { results: recording.postconditions(None), ..telling };
        let bare = FrameStep { slots: Vec::new(), p: 0, ..entry.clone() };
        self.show(telling, method.name_span, &bare);
        self.lines = lines.into_values().collect();
    }

    /// Shows paths as they stand before an instruction. `named` gives the names of the slots.
    fn show_at(&mut self, telling: Telling, (pc, about): (Pc, Pc), named: &FrameStep) {
        let subject = self.recording.subject;
        let p = subject.method.frame(pc).map_or(0, |frame| frame.height());
        let (slots, flow) = (slots_before(subject, pc), FrameFlow::default());
        self.count_heap(telling.paths.iter().map(|it| &it.0));
        self.show(
            telling,
            subject.method.code[about].span,
            &FrameStep { p, slots, flow, ..named.clone() },
        );
    }

    /// Nothing is freed in JVM code, so the heap's peak is its usage.
    fn count_heap<'p>(&mut self, paths: impl Iterator<Item = &'p Path>) {
        self.levels = Levels::default();
        paths.for_each(|path| self.levels.reach(path, None));
    }

    fn move_to(&mut self, region: usize) {
        if std::mem::replace(&mut self.region, region) != region {
            self.columns.clear();
        }
    }

    /// `sources` counts the instructions that lead here without throwing.
    fn arrive(&mut self, state: &State, sources: usize, named: &FrameStep) {
        let (subject, pc) = (self.recording.subject, state.pc);
        let method = subject.method;
        let place = subject.place(method, pc);
        let (kind, sentence) = match sources {
            0 => (
                "handler",
                format!(
                    "The handler at {place} starts from each state in which its exception may be thrown."
                ),
            ),
            1 => ("arrive", format!("Now we follow the cases that get to {place}.")),
            _ => (
                "join",
                format!(
                    "Several ways meet at {place}: any may have been taken, so their cases are put together with $∨$."
                ),
            ),
        };
        self.move_to(state.region);
        let paths = self.recording.simplified(&state.before);
        self.show_at(tell(kind, sentence, (None, None), paths), (pc, pc), named);
    }

    fn enter(&mut self, whole: &State, named: &FrameStep) {
        let (head, title) = (whole.pc, self.recording.subject.loop_name(whole.pc));
        let sentence = format!(
            "A jump comes back to this instruction, so these cases enter a loop, ${title}$."
        );
        let paths = labelled(self.recording.simplified(&whole.before), "enters the loop");
        self.move_to(whole.region);
        let telling = Telling { paths, ..tell("loop", sentence, rules::repetition(None), vec![]) };
        self.show_at(telling, (head, head), named);
        let telling = self.start_round(head);
        self.show_at(telling, (head, head), named);
    }

    /// Of a loop's ways out, only the first is shown here. The others come in their turn.
    fn leave(&mut self, whole: &State, named: &FrameStep) {
        let (recording, head) = (self.recording, whole.pc);
        let unwind = recording.subject.method.unwind();
        let exit = whole.after.iter().filter_map(|way| way.0).filter(|&to| to != unwind).min();
        let paths = whole.after.iter().filter(|way| exit.is_some() && way.0 == exit);
        let paths = recording.simplified(paths.map(|way| &way.1));
        let sentence = sentences::leave(&recording.subject.loop_name(head));
        let telling = tell("leave", sentence, rules::repetition(None), paths);
        self.move_to(whole.region);
        let telling = Telling { results: recording.postconditions(Some(head)), ..telling };
        self.show_at(telling, (exit.unwrap_or(head), head), named);
    }

    fn jvm_instruction(&mut self, state: &State) -> Telling {
        let (recording, pc) = (self.recording, state.pc);
        let (subject, method) = (recording.subject, recording.subject.method);
        let (op, before) = (&method.code[pc].op, recording.simplified(&state.before));
        let mut targets: Vec<_> = method.successors(pc).collect();
        targets.retain(|&to| state.after.iter().any(|way| way.0 == Some(to)));
        let label = |to: Pc| match op {
            Op::Test { .. } if to == pc + 1 => "goes on",
            Op::Test { .. } => "jumps",
            Op::Switch(switch) if to == switch.default => "default",
            Op::Switch(_) => "a case",
            _ => "",
        };
        let paths = match op {
            Op::Return { .. } | Op::Throw => labelled(before.clone(), ""),
            Op::InvokeTail(_) => {
                let left = state.after.iter().filter(|way| way.0.is_none());
                labelled(recording.simplified(left.map(|way| &way.1)), "")
            }
            _ => {
                let way = |&to: &Pc| labelled(recording.leaving(pc, Some(to)), label(to));
                targets.iter().flat_map(way).collect()
            }
        };
        let after: Vec<_> = paths.iter().map(|it| it.0.clone()).collect();
        self.move_to(state.region);
        self.count_heap(after.iter());
        let (writer, region) = (self.writer(), recording.head(self.region));
        let change =
            Change { writer, region, pc, before: &before, after: &after, targets: &targets };
        let sentence = change.sentence() + &jvm::handlers(subject, pc, &state.after);
        let before = Delta { paths: before.clone(), ..self.delta.clone() };
        let telling =
            tell("instruction", sentence, rules::instruction(writer, pc, &before), vec![]);
        Telling { before: Some(before), paths, ..telling }
    }
}

/// Whether a state starts with just the paths that the one before it ended with.
fn is_all_that_arrives(last: &State, next: &State) -> bool {
    last.region == next.region
        && last.after.iter().filter(|way| way.0 == Some(next.pc)).count() == next.before.len()
        && next.pc == last.pc + 1
}
