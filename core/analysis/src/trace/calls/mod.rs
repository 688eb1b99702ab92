//! The Calls stage: the call graph, its recursive groups, and their order (Wang et al., §V-A).

mod sentences;

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::{Method, MethodId, Program, Source};
use highwater_recurrence::components;
use serde::Serialize;

use super::{Step, Subject};
use crate::report::Span;

/// More methods than this make a picture that nobody can read.
const MOST_METHODS: usize = 30;

/// Arrows get a step each while there are no more than this.
const MOST_ARROWS: usize = 12;

/// The call graph, or the part of it that is nearest to the chosen method.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CallScene {
    /// The methods, in the order of the text.
    pub methods: Vec<CallNode>,
    /// One for each caller and callee.
    pub arrows: Vec<CallArrow>,
    /// The strongly connected components, callees first.
    pub groups: Vec<CallGroup>,
    /// The chosen method, as a position in `methods`.
    pub chosen: usize,
    /// One for each step.
    pub steps: Vec<CallFocus>,
}

/// A method in the call graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CallNode {
    /// Its name.
    pub name: String,
    /// The same in short.
    pub label: String,
    /// What sort of method it is.
    pub kind: CallKind,
    /// Where it is declared, if it is written.
    pub span: Option<Span>,
    /// How many loops it has.
    pub loops: usize,
}

/// Where a method's code comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum CallKind {
    /// The program's text.
    Written,
    /// It stands for a virtual call, and only chooses a method.
    Virtual,
    /// Highwater's model of the JDK.
    BuiltIn,
    /// It is missing, but the program has a contract for it.
    Promised,
    /// It is missing.
    Missing,
}

impl CallKind {
    pub(super) fn of(method: &Method) -> Self {
        match (method.source, method.contract.as_ref().map(|contract| contract.span)) {
            _ if method.dispatch().is_some() => Self::Virtual,
            (Source::Written, _) => Self::Written,
            (Source::BuiltIn, _) | (_, Some(None)) => Self::BuiltIn,
            (Source::Missing, Some(_)) => Self::Promised,
            (Source::Missing, None) => Self::Missing,
        }
    }
}

/// All the calls from one method to another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CallArrow {
    /// The caller.
    pub from: usize,
    /// The callee.
    pub to: usize,
    /// How many instructions make the call.
    pub count: usize,
    /// The first of them, if the caller is written.
    pub span: Option<Span>,
}

/// Methods that are analysed together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct CallGroup {
    /// Their positions.
    pub members: Vec<usize>,
    /// Whether some call leads from the group back into it.
    pub recursive: bool,
}

/// What one step is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(tag = "kind", content = "index", rename_all = "camelCase")]
pub enum CallFocus {
    /// The whole graph, before it has an order.
    Graph,
    /// One arrow.
    Arrow(usize),
    /// The group whose turn it is.
    Group(usize),
    /// The chosen method, with all groups in their order.
    Chosen,
}

pub(super) fn record(subject: &Subject) -> (Vec<Step>, CallScene) {
    let mut scene = CallScene::new(subject);
    let arrows = if scene.arrows.len() <= MOST_ARROWS { scene.arrows.len() } else { 0 };
    scene.steps.push(CallFocus::Graph);
    scene.steps.extend((0..arrows).map(CallFocus::Arrow));
    scene.steps.extend((0..scene.groups.len()).map(CallFocus::Group));
    scene.steps.extend((scene.methods.len() > 1).then_some(CallFocus::Chosen));
    (scene.steps.iter().map(|&focus| scene.step(subject, focus)).collect(), scene)
}

impl CallScene {
    fn new(subject: &Subject) -> Self {
        let (program, chosen) = (subject.program, subject.id);
        let shown = nearest(program, chosen);
        let position = |id: &MethodId| shown.binary_search(id).ok();

        let mut arrows = BTreeMap::new();
        for (from, &id) in shown.iter().enumerate() {
            for (pc, instruction) in program[id].code.iter().enumerate() {
                if let Some(to) = instruction.op.callee().as_ref().and_then(position) {
                    let span = subject.span(&program[id], Some(pc)).map(Into::into);
                    let first = CallArrow { from, to, count: 0, span };
                    arrows.entry((from, to)).or_insert(first).count += 1;
                }
            }
        }
        let ids: Vec<_> = program.methods().map(|(id, _)| id).collect();
        let calls =
            ids.iter().flat_map(|&id| callees(program, id).map(move |it| (id.index(), it.index())));
        let groups = components(ids.len(), calls).into_iter().map(|group| {
            let mut members: Vec<_> =
                group.iter().filter_map(|&index| position(&ids[index])).collect();
            members.sort_unstable();
            let first = ids[group[0]];
            CallGroup {
                members,
                recursive: group.len() > 1 || callees(program, first).any(|it| it == first),
            }
        });
        let methods = shown.iter().map(|&id| CallNode {
            name: program[id].name.clone(),
            label: subject.method_name(id),
            kind: CallKind::of(&program[id]),
            span: subject.span(&program[id], None).map(Into::into),
            loops: loops(&program[id]),
        });
        Self {
            methods: methods.collect(),
            arrows: arrows.into_values().collect(),
            groups: groups.filter(|group| !group.members.is_empty()).collect(),
            chosen: position(&chosen).unwrap_or_default(),
            steps: Vec::new(),
        }
    }
}

/// The instructions that some jump goes back to.
fn loops(method: &Method) -> usize {
    let backward = |pc| method.successors(pc).filter(move |&next| next <= pc);
    BTreeSet::from_iter((0..method.code.len()).flat_map(backward)).len()
}

fn callees(program: &Program, caller: MethodId) -> impl Iterator<Item = MethodId> {
    program[caller].code.iter().filter_map(|instruction| instruction.op.callee())
}

/// All of a small program in abstract bytecode, or else the chosen method and the first that it
/// reaches. Sorted.
fn nearest(program: &Program, chosen: MethodId) -> Vec<MethodId> {
    if program.methods().len() <= MOST_METHODS && !program.is_jvm() {
        return program.methods().map(|(id, _)| id).collect();
    }
    let (mut shown, mut next) = (vec![chosen], 0);
    while let Some(&caller) = shown.get(next) {
        for callee in callees(program, caller) {
            shown
                .extend((shown.len() < MOST_METHODS && !shown.contains(&callee)).then_some(callee));
        }
        next += 1;
    }
    shown.sort_unstable();
    shown
}
