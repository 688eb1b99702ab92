//! The Calls stage: the call graph, its recursive groups, and their order (Wang et al., §V-A).

use std::collections::BTreeMap;

use highwater_program::{MethodId, Op, Program};
use highwater_recurrence::components;
use serde::Serialize;

use super::words::{code, count, list};
use super::{Stage, Step, Subject};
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
    /// Where that is declared.
    pub span: Span,
    /// How many loops it has.
    pub loops: usize,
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
    /// The first of them.
    pub span: Span,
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
    let mut scene = CallScene::new(subject.program, subject.id);
    let arrows = if scene.arrows.len() <= MOST_ARROWS { scene.arrows.len() } else { 0 };
    scene.steps.push(CallFocus::Graph);
    scene.steps.extend((0..arrows).map(CallFocus::Arrow));
    scene.steps.extend((0..scene.groups.len()).map(CallFocus::Group));
    scene.steps.extend((scene.methods.len() > 1).then_some(CallFocus::Chosen));
    let total = subject.program.methods().len();
    (scene.steps.iter().map(|&focus| scene.step(focus, total)).collect(), scene)
}

impl CallScene {
    fn new(program: &Program, chosen: MethodId) -> Self {
        let shown = nearest(program, chosen);
        let position = |id: &MethodId| shown.binary_search(id).ok();

        let mut arrows = BTreeMap::new();
        for (from, &id) in shown.iter().enumerate() {
            for instruction in &program[id].code {
                if let Some(to) = instruction.op.callee().as_ref().and_then(position) {
                    let first = CallArrow { from, to, count: 0, span: instruction.span.into() };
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
            span: program[id].name_span.into(),
            loops: program[id].code.iter().filter(|it| it.op == Op::LoopHead).count(),
        });
        Self {
            methods: methods.collect(),
            arrows: arrows.into_values().collect(),
            groups: groups.filter(|group| !group.members.is_empty()).collect(),
            chosen: position(&chosen).unwrap_or_default(),
            steps: Vec::new(),
        }
    }

    fn step(&self, focus: CallFocus, total: usize) -> Step {
        let (chosen, span) = (self.name(self.chosen), self.methods[self.chosen].span);
        let step = |kind, sentence| Step::new(Stage::Calls, kind, sentence);
        match focus {
            CallFocus::Graph => step("graph", self.overview(total)).at(span),
            CallFocus::Arrow(index) => {
                let arrow = &self.arrows[index];
                step("call", self.about_arrow(arrow)).at(arrow.span)
            }
            CallFocus::Group(index) => {
                let first = self.groups[index].members[0];
                step("group", self.about_group(index)).at(self.methods[first].span)
            }
            CallFocus::Chosen => {
                let sentence = format!(
                    "Every method goes through the same stages in this order, and from here on we \
                     follow {chosen}."
                );
                step("chosen", sentence).at(span)
            }
        }
    }

    fn overview(&self, total: usize) -> String {
        let start = "The analysis starts by asking who calls whom";
        if self.methods.len() < total {
            let (shown, chosen) = (self.methods.len(), self.name(self.chosen));
            format!(
                "{start}: of {}, these are the {shown} nearest to {chosen}.",
                count(total, "method")
            )
        } else if self.arrows.is_empty() {
            format!("{start}, and this program makes no calls at all.")
        } else {
            format!("{start}: each box is a method, and each arrow a call.")
        }
    }

    fn about_arrow(&self, arrow: &CallArrow) -> String {
        let (caller, callee) = (self.name(arrow.from), self.name(arrow.to));
        let places =
            if arrow.count > 1 { format!(" in {} places", arrow.count) } else { String::new() };
        if arrow.from == arrow.to {
            format!("{caller} calls itself{places}, so its bound depends on its own bound.")
        } else {
            format!("{caller} calls {callee}{places}, so its bound depends on that of {callee}.")
        }
    }

    fn about_group(&self, index: usize) -> String {
        let CallGroup { members, recursive } = &self.groups[index];
        let names = list(members.iter().map(|&member| self.name(member)));
        let turn = match index {
            _ if self.groups.len() == 1 => "",
            0 => "First, ",
            _ if index + 1 == self.groups.len() => "Last, ",
            _ => "Next, ",
        };
        let calls = self.arrows.iter().any(|arrow| arrow.from == members[0]);
        let rest = match (members.len(), recursive) {
            (2.., _) => "call each other, so they are one recursive group and are solved together",
            (_, true) => "is recursive, so it cannot wait for its callee and needs a fixpoint",
            _ if calls => "can be analysed, since all that it calls is known by now",
            _ if self.methods[members[0]].loops > 0 => {
                "calls nothing, but a loop is treated like a recursive method of its own"
            }
            _ => "calls nothing, so it can be analysed by itself",
        };
        format!("{turn}{names} {rest}.")
    }

    fn name(&self, position: usize) -> String {
        code(&self.methods[position].name)
    }
}

fn callees(program: &Program, caller: MethodId) -> impl Iterator<Item = MethodId> {
    program[caller].code.iter().filter_map(|instruction| instruction.op.callee())
}

/// All the methods if they are few, or else the chosen one and the first that it reaches. Sorted.
fn nearest(program: &Program, chosen: MethodId) -> Vec<MethodId> {
    if program.methods().len() <= MOST_METHODS {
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
