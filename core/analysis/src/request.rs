//! The page's question, and the answer that it shows first.

use std::collections::BTreeSet;

use highwater_program::{MethodId, Program, read_quantity};
use serde::{Deserialize, Serialize};

use crate::report::{Allocation, ClaimReport, Diagnostic, Report, SourceLine, source_lines};
use crate::report::{Fit, Need, Reservation, VmReport};
use crate::{Analysis, Memory, Options, Range, Resource};

/// A program, and all that its reader has chosen.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Request {
    /// The program.
    pub text: String,
    /// The method to explain. If there is none of this name, it is the last.
    pub method: Option<String>,
    /// The resource to bound. If the program has none of this name, it is the stack.
    pub resource: String,
    /// How many times a disjunct may grow before it is widened.
    pub delay: Option<usize>,
    /// The most disjuncts that a fixpoint keeps.
    pub disjuncts: Option<usize>,
    /// Whether disjuncts are joined.
    pub hull: bool,
    /// Whether growing disjuncts are widened.
    pub widening: bool,
    /// Whether every call in tail position counts as `invokeTail`.
    pub tail_calls: bool,
    /// The arguments of the run, in decimal.
    pub args: Option<Vec<String>>,
    /// The size of the run's stack, in the VM's unit.
    pub stack_size: Option<usize>,
    /// Whether parameters are shown as the papers' π₁, π₂, …
    pub pi_names: bool,
    /// A bound of the user's own for the method, or nothing.
    pub claim: String,
    /// The instructions' weights for the resource `cost`, such as `invoke 10, other 1`.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub weights: String,
    /// The VM profile, such as `hotspot` or `jamaica, block 64`. Empty is the papers'.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub vm: String,
    /// A type whose layout is wanted, and a length in case it is an array.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub layout: Option<(String, u32)>,
    /// The question for the whole program, if it is asked.
    #[serde(default)]
    #[cfg_attr(feature = "typescript", tsify(optional))]
    pub reserve: Option<ReserveRequest>,
}

/// What to reserve for the method that is explained.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct ReserveRequest {
    /// Each is a [`Range`]. Those that the method has no use for are passed over.
    pub ranges: Vec<String>,
    /// The bytes of a stack, in decimal, to find the largest arguments that fit it.
    pub stack: String,
}

impl ReserveRequest {
    fn answer(
        &self,
        analysis: &mut Analysis,
        method: MethodId,
    ) -> (Option<Reservation>, Option<Fit>) {
        let (facts, mut seen) = (&analysis.goals.facts, BTreeSet::new());
        let mut ranges: Vec<Range> = self.ranges.iter().filter_map(|it| it.parse().ok()).collect();
        ranges.retain(|range| range.variable(facts, method).is_some_and(|it| seen.insert(it)));
        let fit = read_quantity(&self.stack).ok().and_then(|limit| {
            let bound = analysis.bound(method, Resource::Stack);
            analysis.fit(&bound, &ranges, &limit).ok()
        });
        let reservation = analysis.reserve(method, &ranges).or_else(|refusal| {
            // The reader still needs the inputs, to mend the range.
            let open = analysis.reserve(method, &Vec::from_iter(ranges.iter().map(Range::opened)));
            let none = Need { amount: None, reason: Some(refusal.clone()) };
            let (stack, heap, refusal) = (none.clone(), none, Some(refusal));
            open.map(|open| Reservation {
                stack,
                heap,
                frames: None,
                chain: None,
                xss: None,
                refusal,
                ..open
            })
        });
        (reservation.ok(), fit)
    }
}

impl Request {
    /// Asks for a program's stack bounds, with nothing else chosen.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            method: None,
            resource: "stack".into(),
            delay: None,
            disjuncts: None,
            hull: true,
            widening: true,
            tail_calls: false,
            args: None,
            stack_size: None,
            pi_names: false,
            claim: String::new(),
            weights: String::new(),
            vm: String::new(),
            layout: None,
            reserve: None,
        }
    }

    /// The program, with its tail calls as asked.
    pub(crate) fn read(&self) -> (Option<Program>, Vec<Diagnostic>) {
        let reading = highwater_program::read(&self.text);
        let program =
            reading.program.map(|p| if self.tail_calls { p.with_tail_calls() } else { p });
        let program = program.map(|p| {
            if self.weights.is_empty() { p } else { p.with_weights(&self.weights).unwrap_or(p) }
        });
        let program = program.map(|p| p.with_vm(self.vm.parse().unwrap_or_default()));
        (program, reading.diagnostics.into_iter().map(Into::into).collect())
    }

    pub(crate) fn method(&self, program: &Program) -> Option<MethodId> {
        let named = self.method.as_ref().and_then(|name| program.method_named(name));
        let written = program.methods().filter(|(_, method)| method.is_written());
        // What javac adds by itself is seldom what the reader came for.
        let is_plain = |name: &str| !name.contains(".<") && !name.contains(".lambda$");
        let last = written.max_by_key(|(_, method)| is_plain(&method.name));
        named.filter(|&method| program[method].is_written()).or(last.map(|(method, _)| method))
    }

    pub(crate) fn resource(&self, program: &Program) -> Resource {
        Resource::named(&self.resource, program).unwrap_or(Resource::Stack)
    }

    pub(crate) fn options(&self) -> Options {
        let usual = Options::default();
        Options {
            delay: self.delay.unwrap_or(usual.delay),
            disjuncts: self.disjuncts.unwrap_or(usual.disjuncts),
            hull: self.hull,
            widening: self.widening,
            pi_names: self.pi_names,
        }
    }
}

/// The answer to a [`Request`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Checked {
    /// Errors, warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// The bounds, unless the program has errors.
    pub report: Option<Report>,
    /// The method that is explained.
    pub method: Option<String>,
    /// The answer to the claim, if one was made.
    pub claim: Option<ClaimReport>,
    /// Where a listing was compiled from, if it says so.
    pub source_lines: Vec<SourceLine>,
    /// What is wrong with the weights. Each instruction then weighs 1.
    pub weights: Option<String>,
    /// Whether each allocation escapes, if the resource depends on that.
    pub allocations: Vec<Allocation>,
    /// The VM that the bounds are for.
    pub vm: VmReport,
    /// What to reserve, if that was asked.
    pub reservation: Option<Reservation>,
    /// What fits the stack that was given with that question.
    pub fit: Option<Fit>,
}

/// Reads the program and bounds the resource for each method.
pub fn check(request: &Request) -> Checked {
    answer(&mut Memory::default(), request)
}

pub(crate) fn answer(memory: &mut Memory, request: &Request) -> Checked {
    let (program, diagnostics) = memory.read(request);
    let source_lines = program.as_deref().map(source_lines).unwrap_or_default();
    let mut checked = Checked {
        diagnostics,
        report: None,
        method: None,
        claim: None,
        source_lines,
        weights: None,
        allocations: Vec::new(),
        vm: VmReport::default(),
        reservation: None,
        fit: None,
    };
    let Some(program) = &program else { return checked };
    let (mut analysis, resource) = (memory.lend(program, request, None), request.resource(program));
    checked.weights = Some(&request.weights)
        .filter(|it| !it.is_empty())
        .and_then(|it| program.with_weights(it).err());
    let layout = request.layout.as_ref().map(|(name, length)| (&**name, *length));
    checked.vm = VmReport::new(program, &request.vm, layout);
    checked.report = Some(analysis.report(resource));
    if matches!(resource, Resource::HeapEscaping(_) | Resource::HeapScoped(_)) {
        let methods = program.methods();
        checked.allocations =
            methods.flat_map(|(method, _)| analysis.allocations(method)).collect();
    }
    if let Some(method) = request.method(program) {
        checked.method = Some(program[method].name.clone());
        checked.diagnostics.extend(analysis.remedy_notes((method, resource), &request.text));
        let own =
            analysis.own_resources(method).into_iter().chain([resource]).map(|it| it.name(program));
        if let Some(Report { resources, .. }) = &mut checked.report {
            own.for_each(|name| resources.extend((!resources.contains(&name)).then_some(name)));
        }
        if let Some(reserve) = &request.reserve {
            (checked.reservation, checked.fit) = reserve.answer(&mut analysis, method);
        }
        checked.claim = (!request.claim.trim().is_empty()).then(|| {
            let bound = analysis.bound(method, resource);
            analysis.claim(&bound, &request.claim)
        });
    }
    memory.take_back(analysis);
    checked
}
