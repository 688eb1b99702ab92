//! Steps the machine, and takes its picture where a step is to be shown.

use highwater_program::machine::{Activation, Machine, Outcome, Value};
use highwater_program::{Op, Span};

use super::{HeapObject, RunFrame, RunScene, RunStep, sentences};
use crate::trace::frames::FrameFlow;
use crate::trace::words::count;
use crate::trace::{Stage, Step, Subject};

/// A sample shows the whole stack up to this depth, and else only [`TOP_FRAMES`].
const WHOLE_DEPTH: usize = 48;
const TOP_FRAMES: usize = 6;

const MOST_SLOTS: usize = 32;
const MOST_ARGUMENTS: usize = 4;
const MOST_OBJECTS: usize = 160;

pub(super) struct Recorder<'a> {
    subject: &'a Subject<'a>,
    machine: Machine<'a>,
    /// One for each of the machine's frames.
    live: Vec<Live>,
    /// The steps left out since the last that is shown, and the most that they used.
    skipped: usize,
    high: i64,
    steps: Vec<Step>,
    scene: RunScene,
}

/// What the machine itself does not remember about a live call.
struct Live {
    arguments: Vec<Value>,
    /// The words that it and its callers reserve.
    reserved: usize,
    /// Its picture in the scene, if that is up to date.
    drawn: Option<usize>,
}

/// Passes over the jumps and loop heads, which are no steps of the run.
pub(super) fn skip_markers(subject: &Subject, machine: &mut Machine) {
    let is_marker = |Activation { method, pc, .. }: Activation| {
        matches!(subject.program[method].code[pc].op, Op::Jump { .. } | Op::LoopHead)
    };
    while machine.outcome().is_none() && machine.frames().next_back().is_some_and(is_marker) {
        machine.step();
    }
}

impl<'a> Recorder<'a> {
    pub(super) fn start(subject: &'a Subject<'a>, machine: Machine<'a>, scene: RunScene) -> Self {
        let (live, steps) = (Vec::new(), Vec::new());
        let mut recorder = Self { subject, machine, live, skipped: 0, high: 0, steps, scene };
        if recorder.machine.outcome().is_none() {
            recorder.enter();
            let (call, words) = (recorder.call_text(0), subject.method.frame_bound());
            let sentence = format!(
                "Now we run `{call}` to test the bound: its frame reserves $F = {words}$ words."
            );
            let step = Step::new(Stage::Run, "start", sentence);
            recorder.show(step, subject.method.name_span, None);
        }
        recorder
    }

    /// Runs one instruction that does not end the run.
    pub(super) fn advance(&mut self, is_shown: bool) {
        let subject = self.subject;
        skip_markers(subject, &mut self.machine);
        let top = self.machine.frames().next_back().expect("the run goes on");
        let (method, pc) = (&subject.program[top.method], top.pc);
        let op = &method.code[pc].op;
        let operands = is_shown.then(|| top.slots[top.slots.len().saturating_sub(4)..].to_vec());
        let leaving = is_shown && matches!(op, Op::Return { .. });
        let left = leaving.then(|| self.call_text(self.live.len() - 1));

        self.machine.step();
        if matches!(op, Op::Return { .. } | Op::InvokeTail(_)) {
            self.live.pop();
        }
        if let Some(running) = self.live.last_mut().filter(|_| !matches!(op, Op::InvokeTail(_))) {
            running.drawn = None;
        }
        if op.callee().is_some() {
            self.enter();
        }
        let Some(operands) = operands else {
            (self.skipped, self.high) = (self.skipped + 1, self.high.max(self.used()));
            return;
        };

        let top = self.machine.frames().next_back().expect("the run goes on");
        let (kind, written, call) = match op {
            Op::Invoke(_) | Op::InvokeTail(_) => {
                ("call", None, self.call_text(self.live.len() - 1))
            }
            Op::Return { .. } => {
                let result = method.result.map(|ty| top.slots.len() + 1 - ty.words());
                ("return", result, left.unwrap_or_default())
            }
            _ => ("instruction", FrameFlow::of(method, pc).to.first().copied(), String::new()),
        };
        let sentence =
            sentences::instruction(subject, (method, pc), &operands, &call, &self.machine);
        let sentence = match self.skipped {
            0 => sentence,
            skipped => format!("({} skipped.) {sentence}", count(skipped, "step")),
        };
        self.show(Step::new(Stage::Run, kind, sentence), method.code[pc].span, written);
    }

    /// Runs the instruction that ends the run.
    pub(super) fn finish(mut self, stack_words: usize) -> (Vec<Step>, RunScene) {
        let subject = self.subject;
        skip_markers(subject, &mut self.machine);
        let top = self.machine.frames().next_back();
        let last = top.map(|top| &subject.program[top.method].code[top.pc]);
        let span = last.map_or(subject.method.name_span, |last| last.span);
        match self.machine.step() {
            Some(Outcome::Returned(_)) => self.live.clear(),
            Some(&Outcome::Overflow { needed }) => {
                let callee = last.and_then(|last| last.op.callee()).unwrap_or(subject.id);
                let callee = &subject.program[callee];
                self.scene.refused = Some(RunFrame {
                    call: format!("{}(…)", callee.name),
                    span: span.into(),
                    base: needed - callee.frame_bound(),
                    limit: needed,
                    height: 0,
                    slots: Vec::new(),
                    below: None,
                });
            }
            _ => {}
        }
        let step = self.scene.end(subject, &self.machine, stack_words);
        self.show(step, span, None);
        // The root of an argument for a plain `ref` leaves an empty record behind when it is built.
        self.scene.objects.retain(|object| !object.given || object.disposed != Some(object.made));
        (self.steps, self.scene)
    }

    /// Notes the call that the machine has just begun.
    fn enter(&mut self) {
        let top = self.machine.frames().next_back().expect("a call has begun");
        let method = &self.subject.program[top.method];
        let parameters = method.parameters.iter().take(MOST_ARGUMENTS);
        let arguments = parameters.map(|it| top.slots[it.slot - 1].clone()).collect();
        let reserved = self.reserved().max(top.base + method.frame_bound());
        self.live.push(Live { arguments, reserved, drawn: None });
    }

    fn reserved(&self) -> usize {
        self.live.last().map_or(0, |top| top.reserved)
    }

    fn used(&self) -> i64 {
        self.subject.in_use(self.machine.usage(), self.reserved(), self.live.len())
    }

    fn activation(&self, depth: usize) -> Activation<'_> {
        self.machine.frames().nth_back(self.live.len() - 1 - depth).expect("the call is live")
    }

    fn call_text(&self, depth: usize) -> String {
        let method = &self.subject.program[self.activation(depth).method];
        let mut values: Vec<_> = self.live[depth].arguments.iter().map(sentences::value).collect();
        values.extend((method.parameters.len() > MOST_ARGUMENTS).then(|| "…".to_owned()));
        format!("{}({})", method.name, values.join(", "))
    }

    fn show(&mut self, step: Step, span: Span, written: Option<usize>) {
        self.draw_frames();
        self.draw_objects();
        let (used, usage) = (self.used(), self.machine.usage());
        self.scene.steps.push(RunStep {
            time: usage.steps as u32,
            frame: self.live.last().and_then(|top| top.drawn),
            written,
            depth: self.live.len(),
            stack: self.reserved(),
            objects: self.machine.objects().len(),
            used,
            high: if self.skipped > 0 { used.max(self.high) } else { used },
            measured: self.subject.resource.measured(usage),
        });
        self.steps.push(step.at(span));
        (self.skipped, self.high) = (0, i64::MIN);
    }

    /// Draws the frames that have changed, and so all above them.
    fn draw_frames(&mut self) {
        let depth = self.live.len();
        let lowest = if depth <= WHOLE_DEPTH { 0 } else { depth - TOP_FRAMES };
        let Some(stale) = (lowest..depth).find(|&at| self.live[at].drawn.is_none()) else { return };
        for at in stale..depth {
            let Activation { method, pc, base, slots } = self.activation(at);
            let method = &self.subject.program[method];
            let highest = &slots[slots.len().saturating_sub(MOST_SLOTS)..];
            let frame = RunFrame {
                call: self.call_text(at),
                span: method.code[pc].span.into(),
                base,
                limit: base + method.frame_bound(),
                height: slots.len(),
                slots: highest.iter().map(sentences::value).collect(),
                below: at.checked_sub(1).and_then(|caller| self.live[caller].drawn),
            };
            self.live[at].drawn = Some(self.scene.frames.len());
            self.scene.frames.push(frame);
        }
    }

    fn draw_objects(&mut self) {
        let (now, drawn) = (self.steps.len(), &mut self.scene.objects);
        for (address, object) in self.machine.objects().iter().take(MOST_OBJECTS).enumerate() {
            if address == drawn.len() {
                let (address, name) = (Value::Ref(Some(address)).to_string(), String::new());
                let given = object.given;
                drawn.push(HeapObject {
                    address,
                    name,
                    bytes: 0,
                    given,
                    made: now,
                    disposed: None,
                });
            }
            let known = &mut drawn[address];
            if let Some(ty) = object.ty.filter(|_| known.name.is_empty()) {
                (known.name, known.bytes) = (self.subject.program[ty].name.clone(), object.bytes);
            }
            if object.disposed {
                known.disposed.get_or_insert(now);
            }
        }
    }
}
