//! Where a proved bound is no promise about the chosen VM, as it rests on an assumption that is
//! false there, or that the loaded code may break. No budget is kept on such a bound.

use std::collections::BTreeSet;

use highwater_presburger::Int;
use highwater_program::vm::Vm;
use highwater_program::{Catch, Method, MethodId, ObjectId, Pc, Program, Raise, Source, Type};

use super::greatest::Lack;
use super::{Ranges, within};
use crate::bounds::Bound;
use crate::calls::{Calls, reached};
use crate::effects::{May, has_finaliser, is_exception, may_raise};
use crate::flow::may_return;
use crate::sharing::is_constructor;
use crate::{Analysis, Resource};

pub(super) const HIDDEN_BYTES: &str = "The VM also allocates for the stack traces of exceptions \
    and for objects with a finaliser, and that is not counted.";

/// Those that programs catch, apart from the stack's overflow.
const VM_ERRORS: [&str; 5] = [
    "OutOfMemoryError",
    "VirtualMachineError",
    "ExceptionInInitializerError",
    "NoClassDefFoundError",
    "LinkageError",
];

impl Analysis<'_> {
    /// Why the bound's greatest value is not even a figure for this VM.
    pub(super) fn false_assumption(&self, bound: &Bound) -> Option<Lack> {
        let lack = match bound.resource {
            _ if self.lacking_tail_calls(bound).is_some() => Some(Lack::TailCalls),
            Resource::Recursion => self.may_be_called_back(bound.method, bound.method),
            Resource::Iterations(owner, _) => self.may_be_called_back(bound.method, owner),
            _ => None,
        };
        lack.or_else(|| (!self.rings(bound).is_empty()).then_some(Lack::Ring))
            .or_else(|| self.expects_error(bound).then_some(Lack::CaughtError))
            .or_else(|| self.may_be_relinked(bound.method).then_some(Lack::Relinked))
    }

    /// Whether a run may set off an initialiser that changes a static field's objects, of a class
    /// whose links the method follows.
    fn may_be_relinked(&self, root: MethodId) -> bool {
        let program = self.program;
        let walked = BTreeSet::from_iter(self.goals.facts.walks.along(root).map(|link| link.0));
        let is_walked = |(class, at): (ObjectId, usize)| {
            matches!(program[class].statics()[at].ty, Type::Object(ty)
                if walked.iter().any(|&it| program.is_instance(ty, it) == Some(true)))
        };
        let mut used = classes_used(program, root).filter(|&it| Some(it) != program[root].class);
        !walked.is_empty()
            && used.any(|class| program.changed_by_initialising(class).into_iter().any(is_walked))
    }

    /// Whether a handler names one of the VM's own errors. A stack that is kept never overflows.
    fn expects_error(&self, bound: &Bound) -> bool {
        let program = self.program;
        let mut handlers =
            Calls::reachable(program, bound.method).flat_map(|id| &program[id].handlers);
        handlers.any(|handler| match program[handler.class].name.strip_prefix("java.lang.") {
            Some("StackOverflowError") => bound.resource != Resource::Stack,
            name => name.is_some_and(|name| VM_ERRORS.contains(&name)),
        })
    }

    /// A warning for each initialiser that a run may set off, and whose own bound is over a limit.
    pub(super) fn initialisers_over(&self, bound: &Bound, allowed: &Int) -> Vec<String> {
        let program = self.program;
        let used = classes_used(program, bound.method);
        let own = program.initialisers(program[bound.method].class);
        let mut analysis = None;
        let each = program.initialisers(used).into_iter().filter(|it| !own.contains(it));
        let each = each.filter(|&it| program[it].is_written()).filter_map(|initialiser| {
            let analysis = analysis.get_or_insert_with(|| Analysis::new(program, self.options));
            let most = within(&analysis.bound(initialiser, bound.resource), &Ranges::default());
            most.is_ok_and(|most| most.value > *allowed).then(|| {
                format!(
                    "The first run may set off `{}`, which is not counted, and which may by itself need more than this budget.",
                    program[initialiser].name
                )
            })
        });
        each.collect()
    }

    /// Whether a real JVM may allocate more in these ranges than a bound in bytes counts.
    pub(super) fn hides_bytes(&self, bound: &Bound, ranges: &Ranges) -> bool {
        let program = self.program;
        if !(program.is_jvm() && program.vm().is_jvm() && bound.resource.is_in_heap_bytes()) {
            return false;
        }
        let catches_from_vm = |(id, pc)| {
            let mut catches = self.goals.facts.flow(id).catches(pc).iter();
            catches.any(|it| it.raise != Raise::Thrown || catches_from_callee(program, id, pc, it))
        };
        if instructions_from(program, bound.method).any(catches_from_vm) {
            return true;
        }
        let made = self.goals.facts.calls.effects(bound.method).made();
        let mut classes =
            made.filter(|&it| is_exception(program, it) || has_finaliser(program, it));
        // Most exceptions are for arguments that the ranges rule out.
        let mut analysis = None;
        classes.any(|class| {
            let analysis = analysis.get_or_insert_with(|| Analysis::new(program, self.options));
            let made = analysis.bound(bound.method, Resource::HeapTotal(Some(class)));
            !within(&made, ranges).is_ok_and(|most| most.value == Int::ZERO)
        })
    }

    /// For a number of bytes of JVM code on the papers' VM.
    pub(super) fn papers_warning(&self, resource: Resource) -> Option<String> {
        let is_sized = resource == Resource::Stack || resource.is_in_heap_bytes();
        (is_sized && self.program.is_jvm() && self.program.vm() == Vm::PAPERS).then(|| {
            "The papers’ VM is no real JVM, whose frames and objects are larger. For bytes to rely \
             on, choose the VM `hotspot`."
                .to_owned()
        })
    }

    /// Whether missing code that `root` reaches may lead to `counted`. The JDK can call only the
    /// methods of objects, and what a lambda stands for. Other code can call anything.
    fn may_be_called_back(&self, root: MethodId, counted: MethodId) -> Option<Lack> {
        let (program, calls) = (self.program, &self.goals.facts.calls);
        let may_call_back =
            |id: MethodId| calls.effects(id).may.intersects(May::LACK_CALLS | May::VOID_CONTRACT);
        if !may_call_back(root) {
            return None;
        }
        let calls_other_code = |(id, pc): (MethodId, Pc)| {
            program[id].code[pc].op.callee().is_some_and(|callee| {
                let is_jdk =
                    program[callee].class.is_some_and(|it| program[it].name.starts_with("java."));
                program[callee].source == Source::Missing
                    && may_call_back(callee)
                    && !(is_jdk || is_dynamic(program, id, pc))
            })
        };
        let is_way_back = |(id, method): (MethodId, &Method)| {
            let is_virtual = method.has_receiver && method.is_written() && !is_constructor(method);
            is_virtual && (id == counted || calls.may_call(program, id, counted))
                || reached(method).any(|pc| makes_lambda(program, id, pc))
        };
        (instructions_from(program, root).any(calls_other_code)
            || program.methods().any(is_way_back))
        .then_some(Lack::Callback)
    }
}

/// Whether a handler of a call may go on after an exception that the VM raised further down.
fn catches_from_callee(program: &Program, id: MethodId, pc: Pc, catch: &Catch) -> bool {
    let is_caught = |&raise: &Raise| {
        raise != Raise::Thrown
            && program.is_instance(program.raised(raise), catch.class) == Some(true)
    };
    let raises = |(id, pc): (MethodId, Pc)| match &program[id] {
        copy if copy.name == "java.lang.System.arraycopy" => {
            [Raise::Null, Raise::Index, Raise::ArrayStore].iter().any(is_caught)
        }
        method => {
            may_raise(program, method, pc) && program.raises(method, pc).iter().any(is_caught)
        }
    };
    let callee = program[id].code[pc].op.callee();
    may_return(&program[id], catch.target)
        && callee.is_some_and(|callee| instructions_from(program, callee).any(raises))
}

fn is_dynamic(program: &Program, id: MethodId, pc: Pc) -> bool {
    program[id].code[pc].listed.is_some_and(|it| it.mnemonic == "invokedynamic")
}

/// The other uses of `invokedynamic` give a string or a number.
fn makes_lambda(program: &Program, id: MethodId, pc: Pc) -> bool {
    let result = program[id].code[pc].op.callee().and_then(|callee| program[callee].result);
    is_dynamic(program, id, pc)
        && matches!(result, Some(Type::Object(ty)) if program[ty].name != "java.lang.String")
}

/// The classes that must be initialised for a method, or for any that it may come to call.
fn classes_used(program: &Program, root: MethodId) -> impl Iterator<Item = ObjectId> {
    let ops = instructions_from(program, root).map(|(id, pc)| &program[id].code[pc].op);
    BTreeSet::from_iter(ops.filter_map(|op| program.initialised_for(op))).into_iter()
}

/// The instructions of a method, and of all that it may come to call.
fn instructions_from(program: &Program, root: MethodId) -> impl Iterator<Item = (MethodId, Pc)> {
    Calls::reachable(program, root)
        .flat_map(move |id| reached(&program[id]).map(move |pc| (id, pc)))
}
