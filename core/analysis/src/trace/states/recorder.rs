//! Walks the method, and shows the recorded state at each stop.

use highwater_program::{Op, Pc};

use super::columns::{Columns, Drawn};
use super::formula::{Delta, Writer};
use super::heap::Levels;
use super::instructions::Change;
use super::recording::Recording;
use super::rules::{self, Applied};
use super::{HeapMark, StateScene, StateStep, sentences};
use crate::explain::Explanation;
use crate::states::Path;
use crate::trace::frames::{FrameScene, FrameSlot, FrameStep};
use crate::trace::walk::{If, Loop, MOST_STOPS, Stop, walk};
use crate::trace::{Line, Stage, Step, Subject};

/// An `if` or a `while` that the walk is inside.
struct Block {
    region: usize,
    /// The state before the test or, once the first block of an `if` is passed, at its end.
    delta: Delta,
    /// The paths that wait meanwhile, and the levels that they have reached.
    waiting: Vec<Drawn>,
    levels: Levels,
    /// Whether those have had their turn, and so stand on the left.
    is_second: bool,
}

/// What a step has to say.
pub(super) struct Telling {
    pub(super) step: Step,
    /// The state that it starts from, unless it starts afresh.
    pub(super) before: Option<Delta>,
    pub(super) applied: Applied,
    /// The paths that it arrives at, each with its column's label.
    pub(super) paths: Vec<(Path, &'static str)>,
    pub(super) results: Vec<(String, String)>,
}

pub(super) fn tell(
    kind: &'static str,
    sentence: String,
    applied: Applied,
    paths: Vec<Path>,
) -> Telling {
    let (step, paths) = (Step::new(Stage::States, kind, sentence), labelled(paths, ""));
    Telling { step, before: None, applied, paths, results: Vec::new() }
}

pub(super) fn labelled(paths: Vec<Path>, label: &'static str) -> Vec<(Path, &'static str)> {
    paths.into_iter().map(|path| (path, label)).collect()
}

pub(super) struct Recorder<'a> {
    pub(super) recording: &'a Recording<'a>,
    pub(super) region: usize,
    pub(super) delta: Delta,
    pub(super) levels: Levels,
    blocks: Vec<Block>,
    pub(super) columns: Columns,
    steps: Vec<Step>,
    pub(super) lines: Vec<Line>,
    scene: StateScene,
}

/// `frames` has a step for the entry, one for each stop and one for the end. So have the lines.
pub(in crate::trace) fn record(
    subject: &Subject,
    explanation: &Explanation,
    frames: &FrameScene,
) -> (Vec<Step>, (StateScene, Vec<Line>)) {
    let (method, end) = (subject.method, subject.method.code.len() - 1);
    let recording = Recording::new(subject, explanation);
    let Some(recording) =
        recording.as_ref().filter(|it| !it.in_order().is_empty() || !subject.program.is_jvm())
    else {
        let sentence = match recording {
            None => "This method has too many paths to follow, so there are no states to show.",
            Some(_) => {
                "A cycle here has more than one way in, so the analysis keeps only the parameters \
                 that never change, and there are no states to show."
            }
        };
        let step = Step::new(Stage::States, "entry", sentence.into()).at(method.name_span);
        return (vec![step], Default::default());
    };
    let (shape, counts_heap) = (frames.shape.clone(), recording.counts_heap());
    let scene = StateScene { shape, counts_heap, ..StateScene::default() };
    let (delta, levels, blocks, columns, steps, lines) = Default::default();
    let region = recording.body;
    let mut recorder =
        Recorder { recording, region, delta, levels, blocks, columns, steps, lines, scene };

    let entry = tell("entry", sentences::entry(method), rules::method(), recording.arriving(0));
    recorder.show(entry, method.name_span, &frames.steps[0]);
    let stops = walk(method).into_iter().take(MOST_STOPS).zip(&frames.steps[1..]);
    if subject.program.is_jvm() {
        recorder.follow_jumps(stops.collect(), &frames.steps[0]);
        return (recorder.steps, (recorder.scene, recorder.lines));
    }
    for (stop, frame) in stops {
        let telling = recorder.visit(stop, frame);
        recorder.show(telling, stop.span(method), frame);
        if let Stop::Enter(Loop { entry, .. }) = stop {
            let telling = recorder.start_round(entry + 1);
            recorder.show(telling, stop.span(method), frame);
            recorder.lines.pop();
        }
    }
    (recorder.region, recorder.blocks) = (recording.body, Vec::new());
    let sentence = sentences::end(subject, recording.is_recursive());
    let telling = tell("method", sentence, rules::method(), recording.arriving(end));
    let telling = Telling { results: recording.postconditions(None), ..telling };
    recorder.show(telling, method.code[end].span, &frames.steps[frames.steps.len() - 1]);
    (recorder.steps, (recorder.scene, recorder.lines))
}

impl<'a> Recorder<'a> {
    pub(super) fn writer(&self) -> Writer<'a> {
        self.recording.writer(self.region)
    }

    fn visit(&mut self, stop: Stop, frame: &FrameStep) -> Telling {
        let (recording, writer, mut before) = (self.recording, self.writer(), self.delta.clone());
        let sides = |test, targets: [Pc; 2]| targets.map(|pc| recording.leaving(test, Some(pc)));
        let telling = match stop {
            Stop::Instruction(pc) | Stop::Arrive(pc) => self.instruction(pc),
            Stop::Then(If { test, ends: [end, _] }) => {
                let [yes, no] = sides(test, [test + 1, end + 1]);
                let sentence = sentences::branch(writer, &before.paths, &yes, &no);
                let applied = rules::conditional(rules::tested(writer, test, &before, true));
                self.open(labelled(no, "waits its turn"), frame);
                Telling {
                    paths: labelled(yes, "first block"),
                    ..tell("branch", sentence, applied, vec![])
                }
            }
            Stop::Else(If { test, ends: [end, _] }) => {
                let ended = Delta { paths: recording.leaving(end, None), ..before };
                let waiting =
                    self.wait(labelled(ended.paths.clone(), "first block, done"), &ended.slots);
                let block = self.blocks.last_mut().expect("an `if` is open");
                before = std::mem::replace(&mut block.delta, ended);
                std::mem::swap(&mut block.levels, &mut self.levels);
                (block.waiting, block.is_second) = (waiting, true);
                let no = recording.leaving(test, Some(end + 1));
                let sentence = sentences::otherwise(writer, &before.paths, &no);
                let applied = rules::conditional(rules::tested(writer, test, &before, false));
                Telling {
                    paths: labelled(no, "second block"),
                    ..tell("else", sentence, applied, vec![])
                }
            }
            Stop::Join(If { ends: [_, end], .. }) => {
                let (first, paths) = (self.close(), recording.arriving(end + 1));
                before.paths = recording.leaving(end, None);
                let sentence =
                    sentences::join([first.paths.len(), before.paths.len()], paths.len());
                tell(
                    "join",
                    sentence,
                    rules::conditional(rules::either(writer, [&first, &before])),
                    paths,
                )
            }
            Stop::Enter(Loop { entry, again }) => {
                let [yes, no] = sides(entry, [entry + 1, again + 1]);
                let sentence = sentences::loop_test(&yes, &no);
                let applied = rules::repetition(Some(rules::tested(writer, entry, &before, true)));
                self.open(labelled(no, "skips it"), frame);
                Telling {
                    paths: labelled(yes, "enters the loop"),
                    ..tell("loop", sentence, applied, vec![])
                }
            }
            Stop::Again(Loop { entry, again }) => {
                let [yes, no] = sides(again, [entry + 1, again + 1]);
                let paths = [labelled(yes, "goes round"), labelled(no, "leaves")].concat();
                let sentence = sentences::again(&self.title(entry + 1));
                Telling { paths, ..tell("again", sentence, rules::repetition(None), vec![]) }
            }
            Stop::Leave(Loop { entry, again }) => {
                self.levels = Levels::default();
                before = self.close();
                self.columns.clear();
                let (head, title) = (entry + 1, self.title(entry + 1));
                for path in
                    recording.arriving(head).iter().filter(|_| recording.may_raise(head..=again))
                {
                    self.levels.reach(path, Some(recording.subject.peak(Some(&title))));
                }
                let paths = recording.arriving(again + 1);
                let telling =
                    tell("leave", sentences::leave(&title), rules::repetition(None), paths);
                Telling { results: recording.postconditions(Some(head)), ..telling }
            }
        };
        Telling { before: Some(before), ..telling }
    }

    fn instruction(&mut self, pc: Pc) -> Telling {
        let (recording, writer, before) = (self.recording, self.writer(), &self.delta.paths);
        let (subject, op) = (recording.subject, &recording.subject.method.code[pc].op);
        let after =
            if let Op::Return { .. } = op { before.clone() } else { recording.leaving(pc, None) };
        match op.callee() {
            _ if !recording.may_raise(pc..=pc) => {}
            None => after.iter().for_each(|path| self.levels.reach(path, None)),
            Some(id) => {
                let callee = &subject.program[id];
                let peak = subject.peak((id != subject.id).then_some(&callee.name));
                for path in before {
                    let arguments =
                        writer.arguments(path, path.slots.len() - callee.parameter_words());
                    self.levels.reach(path, Some(format!("{peak}({})", arguments.join(", "))));
                }
            }
        }
        let change = Change {
            writer,
            region: recording.head(self.region),
            pc,
            before,
            after: &after,
            targets: &[],
        };
        tell("instruction", change.sentence(), rules::instruction(writer, pc, &self.delta), after)
    }

    pub(super) fn start_round(&mut self, head: Pc) -> Telling {
        let (region, paths) = self.recording.round(head).unwrap_or((self.region, Vec::new()));
        (self.region, self.levels) = (region, Levels::default());
        self.columns.clear();
        let sentence = sentences::round(self.scene.counts_heap);
        Telling {
            paths: labelled(paths, "any one round"),
            ..tell("round", sentence, rules::repetition(None), vec![])
        }
    }

    fn title(&self, head: Pc) -> String {
        self.recording.subject.loop_name(head)
    }

    fn open(&mut self, failing: Vec<(Path, &'static str)>, frame: &FrameStep) {
        let waiting = self.wait(failing, &frame.slots);
        let (region, delta, levels) = (self.region, self.delta.clone(), self.levels.clone());
        self.blocks.push(Block { region, delta, waiting, levels, is_second: false });
    }

    /// Leaves the innermost block, and gives the state that it kept.
    fn close(&mut self) -> Delta {
        let Block { region, delta, levels, .. } = self.blocks.pop().expect("a block is open");
        self.levels.include(levels);
        self.region = region;
        delta
    }

    fn draw(&self, paths: &mut [(Path, &'static str)], slots: &[FrameSlot]) -> Vec<Drawn> {
        self.columns.sort(paths);
        let writer = self.writer();
        let heap = |path| self.scene.counts_heap.then(|| self.levels.mark(writer, path));
        paths
            .iter()
            .map(|(path, label)| Drawn::new(writer, (path, label), slots, heap(path)))
            .collect()
    }

    fn wait(&self, mut paths: Vec<(Path, &'static str)>, slots: &[FrameSlot]) -> Vec<Drawn> {
        let mut drawn = self.draw(&mut paths, slots);
        drawn.iter_mut().for_each(|it| it.column.waiting = true);
        drawn
    }

    pub(super) fn show(
        &mut self,
        telling: Telling,
        span: highwater_program::Span,
        frame: &FrameStep,
    ) {
        let Telling { step, before, applied: (rule, unsimplified), mut paths, results } = telling;
        let mut drawn = self.draw(&mut paths, &frame.slots);
        let marks: Vec<_> = drawn.iter().filter_map(|it| it.column.heap.clone()).collect();
        if let Some(block) = self.blocks.last().filter(|block| block.region == self.region) {
            let place = if block.is_second { 0 } else { drawn.len() };
            drawn.splice(place..place, block.waiting.iter().cloned());
        }
        let (columns, more) = self.columns.place(drawn);
        let conditions = columns.iter().map(|column| column.conditions.len());
        self.scene.conditions = conditions.fold(self.scene.conditions, usize::max);

        let paths = paths.into_iter().map(|(path, _)| path).collect();
        self.delta =
            Delta { paths, slots: frame.slots.clone(), is_partial: frame.slots.len() < frame.p };
        let (writer, name) = (self.writer(), |slot| self.recording.subject.latest(slot));
        let mut after = writer.formula(&self.delta, &name);
        let mut before = before.map(|before| writer.formula(&before, &name));
        if let Some(before) = &mut before {
            before.mark_against(&after);
            after.mark_against(before);
        }
        let (p, gamma, heap) = (frame.p, frame.gamma.clone(), HeapMark::either(&marks));
        self.lines.push(Line { span: span.into(), p, gamma, delta: after.text.clone(), heap });
        self.steps.push(step.at(span));
        let flow = frame.flow.clone();
        self.scene.steps.push(StateStep {
            columns,
            more,
            names: frame.names.clone(),
            flow,
            before,
            after,
            rule,
            unsimplified,
            results,
        });
    }
}
