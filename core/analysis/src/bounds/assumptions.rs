//! What a bound takes for granted.

use highwater_program::vm::Vm;

use super::Bound;
use crate::Analysis;
use crate::effects::May;
use crate::meter::{Counter, Meter};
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
    pub(super) fn assumptions(&self, bound: &Bound) -> Vec<String> {
        let (program, mut assumptions) = (self.program, Vec::new());
        if let Some(requires) = self.requires_text(bound.method) {
            assumptions.push(format!("The arguments meet the method’s `requires`: ${requires}$."));
        }
        assumptions.extend(self.without_cycles(bound));
        assumptions.extend(about_vm(program.vm(), bound.resource.meter()));
        if bound.lacks() {
            assumptions.push(self.meaning_of_unknowns(bound.resource.meter()));
        }
        let may = self.goals.facts.calls.effects(bound.method).may;
        if matches!(bound.resource, Resource::Iterations(..) | Resource::Recursion)
            && may.intersects(May::LACK_CALLS | May::VOID_CONTRACT)
        {
            assumptions.push(NO_CALLBACK.to_owned());
        }
        if program.is_jvm() && bound.cells.of(bound.method).is_used {
            assumptions.push("No other thread, and no reflection, changes a field or an element that is followed.".to_owned());
        }
        assumptions.extend(self.assumed_depths(bound.method));
        let taken = ABOUT_JVM_CODE.iter().filter(|(when, _)| may.contains(*when));
        assumptions.extend(taken.map(|(_, text)| text.replace('\'', "’")));
        assumptions
    }
}
