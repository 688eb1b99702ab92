//! The resources. Each is a name for a meter and a cost model.

use highwater_program::{MethodId, ObjectId, Program};

use crate::calls::callees;
use crate::meter::{Counter, Meter, changes};
use crate::models::Model;

/// What a bound is about. A heap resource counts the objects of one type, or else all bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Resource {
    /// What the live frames reserve: words for the papers' VM, and bytes for any other.
    Stack,
    /// The frames that are live at once.
    Depth,
    /// Everything allocated.
    HeapTotal(Option<ObjectId>),
    /// Allocated minus disposed, on return: the papers' usage `H`.
    HeapNet(Option<ObjectId>),
    /// The highest that allocated minus disposed gets: the papers' bound `M`.
    HeapPeak(Option<ObjectId>),
    /// What may still be reachable after the return: the paper's `ngc`.
    HeapEscaping(Option<ObjectId>),
    /// The peak when each return frees what does not escape from its method.
    HeapScoped(Option<ObjectId>),
    /// The instructions executed.
    Steps,
    /// The same, each with the weight that [`Program::with_weights`] gave it.
    Cost,
    /// The calls of one method.
    Calls(MethodId),
    /// The iterations of one loop of a method, by its position in [`Method::loops`](highwater_program::Method::loops).
    Iterations(MethodId, usize),
    /// The calls within the method's recursive group that are nested at once, tail calls included.
    Recursion,
}

const HEAP: [fn(Option<ObjectId>) -> Resource; 5] = [
    Resource::HeapPeak,
    Resource::HeapNet,
    Resource::HeapTotal,
    Resource::HeapEscaping,
    Resource::HeapScoped,
];

const PLAIN: [Resource; 4] = [Resource::Stack, Resource::Depth, Resource::Steps, Resource::Cost];

/// Only a program with no more methods than this is offered the calls of each.
const MOST_COUNTED: usize = 40;

impl Resource {
    /// The resource with a name such as `stack` or `heap-net:c`, or else a sentence on why not.
    pub fn named(name: &str, program: &Program) -> Result<Self, String> {
        let (kind, object) = name.split_once(':').map_or((name, None), |(a, b)| (a, Some(b)));
        if let Some(heap) = HEAP.iter().find(|heap| heap(None).name(program) == kind) {
            let known = |object| {
                let unknown = || format!("The program has no object type `{object}`.");
                program.object_type_named(object).ok_or_else(unknown)
            };
            return Ok(heap(object.map(known).transpose()?));
        }
        if let ("calls", Some(method)) = (kind, object) {
            let counted =
                program.method_named(method).filter(|&id| program[id].dispatch().is_none());
            return counted
                .map(Self::Calls)
                .ok_or_else(|| format!("The program has no method `{method}`."));
        }
        if let ("iterations", Some(name)) = (kind, object) {
            return loop_named(name, program);
        }
        PLAIN.into_iter().chain([Self::Recursion]).find(|r| r.name(program) == name).ok_or_else(|| {
            format!(
                "There is no resource `{name}`. There are stack, depth, recursion, steps, cost, \
                 calls:METHOD, iterations:METHOD#1, \
                 heap-peak, heap-net, heap-total, heap-escaping and heap-scoped, and `heap-peak:c` \
                 counts the objects of type c."
            )
        })
    }

    /// Its name, as [`Resource::named`] reads it.
    pub fn name(self, program: &Program) -> String {
        let kind = match self {
            Self::Stack => "stack",
            Self::Depth => "depth",
            Self::HeapTotal(_) => "heap-total",
            Self::HeapNet(_) => "heap-net",
            Self::HeapPeak(_) => "heap-peak",
            Self::HeapEscaping(_) => "heap-escaping",
            Self::HeapScoped(_) => "heap-scoped",
            Self::Steps => "steps",
            Self::Cost => "cost",
            Self::Calls(method) => return format!("calls:{}", program[method].name),
            Self::Iterations(method, at) => {
                return format!("iterations:{}#{}", program[method].name, at + 1);
            }
            Self::Recursion => "recursion",
        };
        match self.meter().counter().and_then(|counter| counter.of) {
            Some(object) => format!("{kind}:{}", program[object].name),
            None => kind.to_owned(),
        }
    }

    /// Those that the program can use.
    pub fn offered(program: &Program) -> Vec<Self> {
        let written = program.methods().filter(|(_, method)| method.is_written());
        let code = written.flat_map(|(_, method)| &method.code);
        let changes = code.flat_map(|instruction| changes(program, &instruction.op));
        let mut objects: Vec<_> = changes.map(|(object, _)| Some(object)).collect();
        // Java's library allocates too.
        objects.extend((program.is_jvm() || !objects.is_empty()).then_some(None));
        objects.sort_unstable();
        objects.dedup();
        let heap = objects.into_iter().flat_map(|object| HEAP.map(|heap| heap(object)));
        let written = || program.methods().filter(|(_, method)| method.is_written());
        let is_small = written().count() <= MOST_COUNTED;
        let direct = written().filter(|_| is_small).flat_map(|(_, method)| callees(method));
        let called = direct.flat_map(|id| match program[id].dispatch() {
            Some(dispatch) => dispatch.targets.iter().map(|target| target.0).collect(),
            None => vec![id],
        });
        let called: std::collections::BTreeSet<_> =
            called.filter(|&id| program[id].is_written()).collect();
        PLAIN.into_iter().chain(heap).chain(called.into_iter().map(Self::Calls)).collect()
    }

    /// What it is counted in, in the singular.
    pub fn unit(self, program: &Program) -> &'static str {
        match self.meter() {
            Meter::Stack => program.vm().stack_unit(),
            Meter::Depth => "frame",
            Meter::Steps if self == Self::Cost => "unit",
            Meter::Steps => "step",
            Meter::Calls | Meter::Recursion => "call",
            Meter::Iterations => "iteration",
            Meter::Heap(Counter { of: Some(_), .. }) => "object",
            Meter::Heap(_) => "byte",
        }
    }

    /// What a run has used of it.
    pub fn measured(self, usage: &highwater_program::machine::Usage) -> i64 {
        let heap = |of: Option<ObjectId>| of.map_or(usage.bytes, |id| usage.objects[id.index()]);
        match self {
            Self::Stack => usage.stack as i64,
            Self::Depth => usage.depth as i64,
            Self::HeapTotal(of) => heap(of).total,
            Self::HeapNet(of) => heap(of).net,
            Self::HeapPeak(of) => heap(of).peak,
            Self::HeapEscaping(of) => heap(of).escaping,
            Self::HeapScoped(of) => heap(of).scoped,
            Self::Steps => usage.steps as i64,
            Self::Cost => usage.cost as i64,
            Self::Calls(method) => usage.calls[method.index()] as i64,
            Self::Iterations(method, at) => {
                usage.iterations.get(&(method, at)).map_or(0, |it| *it as i64)
            }
            Self::Recursion => usage.recursion as i64,
        }
    }

    pub(crate) fn is_in_heap_bytes(self) -> bool {
        self.meter().counter().is_some_and(|counter| counter.of.is_none())
    }

    pub(crate) fn meter(self) -> Meter {
        match self {
            Self::Stack => Meter::Stack,
            Self::Depth => Meter::Depth,
            Self::Steps | Self::Cost => Meter::Steps,
            Self::Calls(_) => Meter::Calls,
            Self::Iterations(..) => Meter::Iterations,
            Self::Recursion => Meter::Recursion,
            Self::HeapTotal(of) | Self::HeapEscaping(of) => {
                Meter::Heap(Counter { of, disposals: false })
            }
            Self::HeapNet(of) | Self::HeapPeak(of) | Self::HeapScoped(of) => {
                Meter::Heap(Counter { of, disposals: true })
            }
        }
    }

    /// The cost model that bounds it for a method.
    pub(crate) fn model(self, method: MethodId) -> Model {
        match self {
            Self::Stack | Self::Depth | Self::Recursion => Model::Frames(self.meter()),
            Self::Steps => Model::Steps,
            Self::Cost => Model::Weighted,
            Self::Calls(counted) => Model::Calls(counted),
            Self::Iterations(owner, at) => Model::Iterations(owner, at),
            Self::HeapTotal(of) | Self::HeapNet(of) | Self::HeapPeak(of) => Model::Allocated(of),
            Self::HeapEscaping(of) => Model::Escaping(of, method),
            Self::HeapScoped(of) => Model::Scoped(of),
        }
    }

    /// Whether it is measured only on runs that return.
    pub(crate) fn needs_return(self) -> bool {
        matches!(self, Self::HeapNet(_) | Self::HeapEscaping(_))
    }
}

/// `sort#2`
fn loop_named(name: &str, program: &Program) -> Result<Resource, String> {
    let (method, number) = name.rsplit_once('#').unwrap_or((name, "1"));
    let id = program
        .method_named(method)
        .ok_or_else(|| format!("The program has no method `{method}`."))?;
    match (number.parse::<usize>(), program[id].loops().len()) {
        (Ok(number @ 1..), count) if number <= count => Ok(Resource::Iterations(id, number - 1)),
        (_, 0) => Err(format!("`{method}` has no loop.")),
        (_, count) => Err(format!("The loops of `{method}` have the numbers 1 to {count}.")),
    }
}
