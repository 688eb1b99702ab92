//! Steps the machine, and takes its picture where a step is to be shown.

use highwater_program::machine::{Activation, Machine, Outcome, Value};
use highwater_program::{Method, Op, Span};

use super::{HeapObject, RunFrame, RunScene, RunStep, jvm, sentences};
use crate::trace::frames::FrameFlow;
use crate::trace::words::{code, count, simple};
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
    /// The stack that it and its callers reserve.
    reserved: usize,
    /// The written call that led to it.
    called_at: Span,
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
            recorder.enter(subject.method.name_span);
            let (call, frame) = (recorder.call_text(0), subject.frame());
            let sentence =
                format!("Now we run `{call}` to test the bound: its frame reserves {frame}.");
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
        let leaving = is_shown && matches!(op, Op::Return { .. } | Op::Unwind);
        let left = leaving.then(|| self.call_text(self.live.len() - 1));
        let (span, had_wrapped) =
            (self.span(self.live.len() - 1), self.machine.usage().has_wrapped);

        self.machine.step();
        let top = self.machine.frames().next_back().expect("the run goes on");
        let depth = self.machine.frames().len();
        let has_left = depth < self.live.len();
        let is_replaced = matches!(op, Op::InvokeTail(_)) && !has_left && top.pc == 0;
        let has_called = depth > self.live.len() || is_replaced;
        let has_thrown = *op == Op::Unwind
            || !has_left
                && !has_called
                && !subject.program.raises(method, pc).is_empty()
                && method.successors(pc).all(|next| next != top.pc);
        self.live.truncate(depth - usize::from(has_called));
        if let Some(running) = self.live.last_mut().filter(|_| !is_replaced) {
            running.drawn = None;
        }
        if has_called {
            self.enter(span);
        }
        let Some(operands) = operands else {
            (self.skipped, self.high) = (self.skipped + 1, self.high.max(self.used()));
            return;
        };

        let machine = &self.machine;
        let height = machine.frames().next_back().map_or(0, |top| top.slots.len());
        let said =
            |call: &str| sentences::instruction(subject, (method, pc), &operands, call, machine);
        let result = |method: &Method| method.result.map(|ty| height + 1 - ty.words());
        let (kind, written, sentence) = match op.callee().map(|id| &subject.program[id]) {
            _ if has_thrown => {
                let thrower = left.as_ref().map_or_else(|| subject.quote(method, pc), code);
                ("throw", Some(height), jvm::thrown(subject, machine, &thrower, left.is_none()))
            }
            Some(callee) if has_called => {
                let sentence = said(&self.call_text(depth - 1));
                match callee.dispatch() {
                    Some(_) => ("call", None, jvm::dispatched(subject, machine, &sentence)),
                    None => ("call", None, sentence),
                }
            }
            Some(callee) => {
                let text = subject.quote(method, pc);
                let sentence =
                    format!("{text} is carried out by the VM itself, with no frame to show.");
                ("instruction", result(callee), sentence)
            }
            None if has_left => ("return", result(method), said(&left.unwrap_or_default())),
            None => ("instruction", FrameFlow::of(method, pc).to.first().copied(), said("")),
        };
        let sentence = match machine.usage().has_wrapped && !had_wrapped {
            true => format!(
                "{}: the true result does not fit and wraps around, which the bound assumes never happens.",
                sentence.trim_end_matches('.')
            ),
            false => sentence,
        };
        let sentence = match self.skipped {
            0 => sentence,
            skipped => format!("({} skipped.) {sentence}", count(skipped, "step")),
        };
        self.show(Step::new(Stage::Run, kind, sentence), span, written);
    }

    /// Runs the instruction that ends the run.
    pub(super) fn finish(mut self) -> (Vec<Step>, RunScene) {
        let subject = self.subject;
        skip_markers(subject, &mut self.machine);
        let top = self.machine.frames().next_back();
        let last = top.map(|top| &subject.program[top.method].code[top.pc]);
        let program = subject.program;
        let end = top
            .map_or(0, |top| top.base + program.stack_below(&program[top.method], top.slots.len()));
        let running = self.live.len().checked_sub(1);
        let span = running.map_or(subject.method.name_span, |depth| self.span(depth));
        match self.machine.step() {
            Some(Outcome::Returned(_) | Outcome::Threw { .. }) => self.live.clear(),
            Some(&Outcome::Overflow { needed }) => {
                let id = last.and_then(|last| last.op.callee()).unwrap_or(subject.id);
                // Which method a virtual call would have run is not known, but its base is.
                let callee = &subject.program[id];
                let base = match (callee.is_stand_in(), last.map(|last| &last.op)) {
                    (true, Some(Op::Invoke(_))) => {
                        end - callee.parameter_words() * self.scene.slot_size
                    }
                    _ => needed.saturating_sub(program.frame_size(callee)),
                };
                self.scene.refused = Some(RunFrame {
                    call: format!("{}(…)", subject.method_name(id)),
                    span: span.into(),
                    base,
                    floor: base,
                    limit: needed,
                    height: 0,
                    slots: Vec::new(),
                    names: Vec::new(),
                    below: None,
                });
            }
            _ => {}
        }
        let step = self.scene.end(subject, &self.machine);
        self.show(step, span, None);
        // The root of an argument for a plain `ref` leaves an empty record behind when it is built.
        self.scene.objects.retain(|object| !object.given || object.disposed != Some(object.made));
        (self.steps, self.scene)
    }

    /// Notes the call that the machine has just begun.
    fn enter(&mut self, called_at: Span) {
        let top = self.machine.frames().next_back().expect("a call has begun");
        let method = &self.subject.program[top.method];
        let parameters = method.parameters.iter().take(MOST_ARGUMENTS);
        let arguments = parameters.map(|it| top.slots[it.slot - 1].clone()).collect();
        let reserved = self.reserved().max(top.base + self.subject.program.frame_size(method));
        self.live.push(Live { arguments, reserved, called_at, drawn: None });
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

    /// The text of a live call's instruction. Built-in code has that of the call that led to it.
    fn span(&self, depth: usize) -> Span {
        let Activation { method, pc, .. } = self.activation(depth);
        let method = &self.subject.program[method];
        let pc = Some(pc).filter(|&pc| method.code[pc].op != Op::Unwind);
        self.subject.span(method, pc).unwrap_or(self.live[depth].called_at)
    }

    fn call_text(&self, depth: usize) -> String {
        let id = self.activation(depth).method;
        let method = &self.subject.program[id];
        let arguments = self.live[depth].arguments.iter().zip(&method.parameters);
        let mut values =
            Vec::from_iter(arguments.map(|(it, of)| sentences::declared(it, Some(of.ty))));
        values.extend((method.parameters.len() > MOST_ARGUMENTS).then(|| "…".to_owned()));
        format!("{}({})", self.subject.method_name(id), values.join(", "))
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
            let last = if self.subject.program.is_jvm() { method.locals } else { 0 };
            let named = slots.len() - highest.len() + 1..=last;
            let frame = RunFrame {
                call: self.call_text(at),
                span: self.span(at).into(),
                base,
                floor: base + self.subject.program.stack_below(method, 0),
                limit: base + self.subject.program.frame_size(method),
                height: slots.len(),
                slots: highest.iter().map(sentences::value).collect(),
                names: named
                    .map(|slot| method.variable_name(slot, pc).unwrap_or("").to_owned())
                    .collect(),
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
                (known.name, known.bytes) =
                    (simple(&self.subject.program[ty].name).to_owned(), object.bytes);
            }
            if object.disposed {
                known.disposed.get_or_insert(now);
            }
        }
    }
}
