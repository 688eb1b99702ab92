//! What each step of the Calls stage says.

use highwater_program::Program;

use super::{CallArrow, CallFocus, CallGroup, CallKind, CallScene, MOST_METHODS};
use crate::report::Span;
use crate::trace::words::{code, count, list};
use crate::trace::{Stage, Step, Subject};

impl CallScene {
    pub(super) fn step(&self, subject: &Subject, focus: CallFocus) -> Step {
        let (chosen, span) = (self.name(self.chosen), Span::from(subject.method.name_span));
        let step = |kind, sentence| Step::new(Stage::Calls, kind, sentence);
        match focus {
            CallFocus::Graph => step("graph", self.overview(subject.program)).at(span),
            CallFocus::Arrow(index) => {
                let arrow = &self.arrows[index];
                step("call", self.about_arrow(arrow)).at(arrow.span.unwrap_or(span))
            }
            CallFocus::Group(index) => {
                let first = self.groups[index].members[0];
                step("group", self.about_group(index)).at(self.methods[first].span.unwrap_or(span))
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

    fn overview(&self, program: &Program) -> String {
        let start = "The analysis starts by asking who calls whom";
        let (total, shown) = (program.methods().len(), self.methods.len());
        let chosen = self.name(self.chosen);
        if program.is_jvm() && self.arrows.is_empty() {
            format!("{start}, and {chosen} makes no calls at all.")
        } else if program.is_jvm() && shown < MOST_METHODS {
            format!("{start}: here is all that {chosen} can reach, with an arrow for each call.")
        } else if shown < total {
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
        let kinds = [arrow.from, arrow.to].map(|end| self.methods[end].kind);
        if kinds[0] == CallKind::Virtual {
            format!("For some classes of receiver, the virtual call of {caller} runs {callee}.")
        } else if kinds[1] == CallKind::Virtual {
            format!(
                "{caller} makes a virtual call of {callee}{places}, so the receiver’s class \
                 decides which method runs."
            )
        } else if arrow.from == arrow.to {
            format!("{caller} calls itself{places}, so its bound depends on its own bound.")
        } else {
            format!("{caller} calls {callee}{places}, so its bound depends on that of {callee}.")
        }
    }

    fn about_group(&self, index: usize) -> String {
        let CallGroup { members, recursive } = &self.groups[index];
        let name = |&member: &usize| match self.methods[member].kind {
            CallKind::Virtual => format!("the virtual {}", self.name(member)),
            _ => self.name(member),
        };
        let names = list(members.iter().map(name));
        let turn = match index {
            _ if self.groups.len() == 1 => "",
            0 => "First, ",
            _ if index + 1 == self.groups.len() => "Last, ",
            _ => "Next, ",
        };
        let calls = self.arrows.iter().any(|arrow| arrow.from == members[0]);
        let kind = self.methods[members[0]].kind;
        let rest = match (members.len(), recursive) {
            (2.., _) => "call each other, so they are one recursive group and are solved together",
            _ if kind == CallKind::Virtual => {
                "has no frame, and costs what the method that it chooses does"
            }
            _ if kind == CallKind::Missing => {
                "has no code here, so what it costs is a named unknown"
            }
            _ if kind == CallKind::Promised => {
                "has no code here, so its contract is taken on trust"
            }
            _ if kind == CallKind::BuiltIn => "belongs to the JDK, and Highwater has a model of it",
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
        code(&self.methods[position].label)
    }
}
