//! What an instruction's step in the States stage says.

use highwater_program::{Op, Pc};

use super::formula::Writer;
use crate::cells::Update;
use crate::head::Head;
use crate::slice::COUNTER;
use crate::states::{Origin, Path};
use crate::trace::words::{arithmetic, relation};

/// One instruction, with the paths on each side of it.
pub(super) struct Change<'a> {
    pub(super) writer: Writer<'a>,
    pub(super) region: &'a Head,
    pub(super) pc: Pc,
    pub(super) before: &'a [Path],
    pub(super) after: &'a [Path],
    /// In JVM code, the instructions that those go to.
    pub(super) targets: &'a [Pc],
}

impl Change<'_> {
    pub(super) fn sentence(&self) -> String {
        let subject = self.writer.subject;
        let text = subject.quote(subject.method, self.pc);
        match (self.before, self.after) {
            ([], _) => format!("No run gets as far as {text}, so $Δ$ stays $false$."),
            (_, []) => format!("No run gets past {text}, so $Δ$ becomes $false$."),
            _ => format!("{text} {}.", self.effect()),
        }
    }

    fn effect(&self) -> String {
        let (writer, method) = (self.writer, self.writer.subject.method);
        let frame = method.frame(self.pc).expect("the instruction is reached");
        let first = frame.height() + 1 - method.effect(self.pc).map_or(0, |effect| effect.pops);
        let top = frame.top().map_or(first, |top| top.0);
        let (second, operand) =
            (writer.agreed(self.before, first), writer.agreed(self.before, top));
        let result = writer.agreed(self.after, first);
        let named = result.as_ref().map_or(String::new(), |result| format!(", ${result}$"));
        let op = &method.code[self.pc].op;
        if let Some(effect) =
            self.cell_effect(&named).or_else(|| self.jvm_effect([&second, &operand], &named))
        {
            return effect;
        }
        if let Some(lost) = self.loss().filter(|_| op.callee().is_none()) {
            return format!("{lost}, so its result is just a new name{named}");
        }
        match *op {
            Op::Const(..) | Op::Load(..) | Op::Dup(_) if self.is_unknown(first) => {
                "pushes a value that $Δ$ says nothing about, so only its type is shown".to_owned()
            }
            Op::Const(..) => format!(
                "pushes ${}$, and $Δ$ notes that for the new slot",
                result.unwrap_or_default()
            ),
            Op::Load(_, slot) => match result {
                Some(value) => {
                    format!("copies {}, so the new top is ${value}$ too", self.slot(slot))
                }
                None => format!("copies {}, whatever that holds in each case", self.slot(slot)),
            },
            Op::Store(_, slot) => {
                let value = operand.map_or("the top value".to_owned(), |it| format!("${it}$"));
                format!("moves {value} into {}, and $Δ$ forgets what was there", self.slot(slot))
            }
            Op::Dup(_) => "copies the top value, so two slots hold the same".to_owned(),
            Op::Pop(_) => "drops the top value, and $Δ$ forgets that slot".to_owned(),
            Op::Arithmetic(operator, ty) if ty.is_integer() => {
                let operands = second.zip(operand).map(|(a, b)| format!("${a}$ and ${b}$"));
                let operands = operands.unwrap_or("the two top values".to_owned());
                let exact =
                    if self.makes(Origin::Exact) { ", which new constraints pin down" } else { "" };
                format!("replaces {operands} by their {}{named}{exact}", arithmetic(operator).1)
            }
            Op::Negate(_) | Op::Not if !self.is_unknown(first) => {
                format!("replaces the top value by its opposite{named}")
            }
            Op::Compare { relation: it, top_is_left, .. } => {
                let quoted = |value: Option<String>, or: &str| {
                    value.map_or(or.to_owned(), |it| format!("${it}$"))
                };
                let (top, second) =
                    (quoted(operand, "the top value"), quoted(second, "the one below"));
                let (left, right) = if top_is_left { (top, second) } else { (second, top) };
                format!(
                    "asks whether {left} is {} {right}; {}",
                    relation(it).1,
                    self.answer(result)
                )
            }
            Op::IsNull => format!("asks whether the reference is null; {}", self.answer(result)),
            Op::Logic(_) => format!("combines two answers; {}", self.answer(result)),
            Op::Invoke(callee) | Op::InvokeTail(callee) => {
                self.call(&writer.subject.method_name(callee))
            }
            Op::Return { .. } => {
                "ends these cases here, and they become part of the postcondition".to_owned()
            }
            Op::New(_) | Op::NewArray(_) | Op::NewArrays(..) | Op::Dispose(_) => {
                self.allocation(matches!(op, Op::Dispose(_)))
            }
            Op::GetField(..) if self.makes(Origin::Exact) => {
                "reads a field, whose sizes are tied to its owner’s by the type’s equations"
                    .to_owned()
            }
            Op::GetField(..) if !self.is_unknown(first) => {
                format!("reads a field whose sizes are known{named}")
            }
            Op::ArrayLength => format!("replaces the array by its length{named}"),
            Op::PutField(..) => {
                "writes to an object, of which $Δ$ follows only the sizes".to_owned()
            }
            Op::ArrayStore(_) => {
                "writes to an array, of which $Δ$ follows only the length".to_owned()
            }
            _ if self.is_unknown(first) => "gives a value that $Δ$ does not follow".to_owned(),
            _ => format!("leaves the value as it is{named}"),
        }
    }

    /// `None` unless the instruction itself reads or writes a field or an element that is followed.
    fn cell_effect(&self, named: &str) -> Option<String> {
        let subject = self.writer.subject;
        let cells = subject.bound.cells.of(subject.id);
        if let Some(cell) = cells.read(self.pc).and_then(|slot| cells.get(slot)) {
            return Some(format!("reads ${}$, which is followed like a local{named}", cell.name));
        }
        subject.method.code[self.pc].op.callee().is_none().then_some(())?;
        let changes = cells.updates(self.pc).iter().filter_map(|&(slot, update)| {
            let (name, value) = (&cells.get(slot)?.name, self.after.first()?.cells.get(&slot)?);
            Some(match update {
                Update::Unknown => format!("may change ${name}$, which gets a new name"),
                _ if self.after.len() > 1 => format!("sets ${name}$"),
                _ => format!("sets ${name}$ to ${}$", self.writer.term(value)),
            })
        });
        Some(Vec::from_iter(changes).join(", and ")).filter(|it| !it.is_empty())
    }

    pub(super) fn slot(&self, slot: usize) -> String {
        self.writer.subject.slot(self.writer.subject.method, slot, self.pc)
    }

    pub(super) fn is_unknown(&self, slot: usize) -> bool {
        self.after.iter().all(|path| self.writer.value(path, slot).is_none())
    }

    /// Whether the instruction brings in a variable of this origin.
    pub(super) fn makes(&self, origin: Origin) -> bool {
        self.region.locals.all.values().any(|it| (it.made.pc, it.made.origin) == (self.pc, origin))
    }

    /// Why the analysis cannot follow the instruction, if it cannot.
    fn loss(&self) -> Option<&'static str> {
        let reasons = [
            (Origin::Product, "multiplies two unknowns, which no linear formula can say"),
            (Origin::Division, "divides by an unknown, which no linear formula can say"),
            (Origin::Remainder, "has a large divisor, so $Δ$ keeps only the remainder’s range"),
            (Origin::Float, "depends on a floating-point number, which $Δ$ does not follow"),
            (Origin::Bits, "works on bits in a way that no linear formula can say"),
            (Origin::Content, "reads from the heap, whose contents $Δ$ does not follow"),
            (Origin::Reference, "tests a reference that $Δ$ knows nothing about"),
        ];
        reasons.into_iter().find(|&(origin, _)| self.makes(origin)).map(|(_, reason)| reason)
    }

    pub(super) fn answer(&self, result: Option<String>) -> String {
        match (result.as_deref(), self.after.len() > self.before.len()) {
            (Some("1"), _) => "the answer is always yes (1)".to_owned(),
            (Some("0"), _) => "the answer is always no (0)".to_owned(),
            (_, true) => "it may be yes (1) or no (0), so $Δ$ splits into cases".to_owned(),
            (_, false) => "each case has its own answer".to_owned(),
        }
    }

    /// Whether the instruction is a call whose relation is still to be solved.
    pub(super) fn is_recursive(&self) -> bool {
        let most = |paths: &[Path]| paths.iter().map(|path| path.calls.len()).max();
        most(self.after) > most(self.before)
    }

    fn call(&self, callee: &str) -> String {
        let waiting = self.after.iter().max_by_key(|path| path.calls.len());
        match waiting.filter(|_| self.is_recursive()) {
            Some(path) => {
                let relation = self.writer.conditions(path).pop().unwrap_or_default();
                format!(
                    "is recursive, so what it does is not known yet, and $Δ$ just notes ${relation}$"
                )
            }
            None if self.after.len() > self.before.len() => {
                format!(
                    "brings in the postcondition of `{callee}` for these arguments, case by case"
                )
            }
            None => {
                format!("brings in what the postcondition of `{callee}` says for these arguments")
            }
        }
    }

    fn allocation(&self, frees: bool) -> String {
        let (verb, way) = if frees { ("frees", "falls") } else { ("makes", "rises") };
        let usage = |paths| self.writer.agreed(paths, COUNTER);
        match (usage(self.before), usage(self.after)) {
            _ if self.is_unknown(COUNTER) => {
                format!("{verb} an object, which costs the stack nothing more")
            }
            (Some(before), Some(after)) if before == after => {
                format!("{verb} an object that this resource does not count")
            }
            (_, Some(after)) => format!("{verb} an object, so the usage {way} to ${after}$"),
            _ => format!("{verb} an object, so the usage {way} in each case"),
        }
    }
}
