//! What a bound takes for granted.

use highwater_program::vm::Vm;
use highwater_program::{ObjectId, Program};

use super::Bound;
use crate::Analysis;
use crate::effects::{May, has_finaliser, is_exception};
use crate::meter::{Counter, Meter};
use crate::report::Warning;
use crate::resource::Resource;

pub(super) const NO_CALLBACK: &str = "What missing code calls back is not counted.";

const ABOUT_JVM_CODE: [(May, &str); 7] = [
    (May::WRAP, "No `int` or `long` overflows."),
    (
        May::RAISE,
        "An exception that the VM raises costs nothing to make, and the VM's own errors do not occur.",
    ),
    (May::INITIALISE, "Classes are initialised already. Each `<clinit>` has a bound of its own."),
    (May::DISPATCH, "No other class extends or implements the classes that are loaded."),
    (
        May::PRESUME_FIELDS,
        "Objects have only the fields listed. javap needs `-p` for private ones.",
    ),
    (May::USE_BUILT_IN, "The JDK's methods behave as their built-in models."),
    (May::USE_CONTRACT, "Missing code keeps to its contract."),
];

fn about_vm(vm: Vm, meter: Meter) -> Option<String> {
    let (slot, links) = (vm.slot_size(), vm.links_size());
    match (meter, vm == Vm::PAPERS) {
        (Meter::Heap(Counter { of: None, .. }), true) => {
            Some("A word has 4 bytes, and objects have no header.".to_owned())
        }
        (Meter::Heap(Counter { of: None, .. }), false) => {
            Some(format!("Objects have the headers and the padding of the VM `{vm}`."))
        }
        (Meter::Stack, false) => Some(format!(
            "The VM `{vm}` interprets every method, with {slot} bytes a word and {links} more a \
             frame. Native and compiled frames are not counted."
        )),
        _ => None,
    }
}

impl Analysis<'_> {
    fn counts_on_tail_calls(&self, bound: &Bound) -> bool {
        matches!(bound.resource, Resource::Stack | Resource::Depth)
            && self.goals.facts.calls.effects(bound.method).may.contains(May::TAIL_CALL)
    }

    /// If the bound counts on tail calls that the chosen VM does not have.
    pub(super) fn lacking_tail_calls(&self, bound: &Bound) -> Option<Warning> {
        let vm = self.program.vm();
        (vm.is_jvm() && self.counts_on_tail_calls(bound)).then(|| Warning {
            text: format!(
                "The VM `{vm}` has no tail calls, so a real run may need more than this."
            ),
            span: self.program[bound.method].name_span.into(),
        })
    }

    /// What a JVM does otherwise than the bound counts.
    fn left_to_the_vm(&self, bound: &Bound) -> Vec<&'static str> {
        let (program, effects) = (self.program, self.goals.facts.calls.effects(bound.method));
        let makes = |test: fn(&Program, ObjectId) -> bool| {
            program.is_jvm()
                && bound.resource.is_in_heap_bytes()
                && effects.made().any(|class| test(program, class))
        };
        let has_tail_calls =
            self.counts_on_tail_calls(bound) && (program.is_jvm() || program.vm().is_jvm());
        let all = [
            (has_tail_calls, "A tail call reuses its caller’s frame, which no real JVM does."),
            (makes(is_exception), "The stack traces of exceptions are not counted."),
            (
                makes(has_finaliser),
                "The VM’s record of each object with a finaliser is not counted.",
            ),
        ];
        all.into_iter().filter_map(|(holds, text)| holds.then_some(text)).collect()
    }

    pub(super) fn assumptions(&self, bound: &Bound) -> Vec<String> {
        let (program, mut assumptions) = (self.program, Vec::new());
        if let Some(requires) = self.requires_text(bound.method) {
            assumptions.push(format!("The arguments meet the method’s `requires`: ${requires}$."));
        }
        let without_cycles = self.without_cycles(bound);
        let follows_fields = !without_cycles.is_empty() || bound.cells.of(bound.method).is_used;
        assumptions.extend(without_cycles);
        assumptions.extend(about_vm(program.vm(), bound.resource.meter()));
        assumptions.extend(self.left_to_the_vm(bound).into_iter().map(str::to_owned));
        if bound.lacks() {
            assumptions.push(self.meaning_of_unknowns(bound.resource.meter()));
        }
        let may = self.goals.facts.calls.effects(bound.method).may;
        if matches!(bound.resource, Resource::Iterations(..) | Resource::Recursion)
            && may.intersects(May::LACK_CALLS | May::VOID_CONTRACT)
        {
            assumptions.push(NO_CALLBACK.to_owned());
        }
        if program.is_jvm() && follows_fields {
            assumptions.push("No other thread, and no reflection, changes a field or an element that is followed.".to_owned());
        }
        assumptions.extend(self.assumed_depths(bound.method));
        let taken = ABOUT_JVM_CODE.iter().filter(|(when, _)| may.contains(*when));
        assumptions.extend(taken.map(|(_, text)| text.replace('\'', "’")));
        assumptions
    }
}
