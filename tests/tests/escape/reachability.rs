//! Follows a run, and searches the whole heap at each return.

use std::collections::{BTreeMap, BTreeSet};

use highwater_analysis::Analysis;
use highwater_program::machine::{Machine, Value};
use highwater_program::{MethodId, Op, Pc, Program};

const MOST_STEPS: usize = 5000;

#[derive(Default)]
pub(crate) struct Seen {
    /// The objects that outlived a call, and those that did not. The first were all foreseen.
    pub(crate) escaped: usize,
    pub(crate) freed: usize,
    /// Those of the second that the analysis knew of.
    pub(crate) captured: usize,
    /// The peak in bytes. Static fields are not in sight, so it is right only where there are none.
    pub(crate) scoped: i64,
}

/// Panics if an object outlives a call from which the analysis says that it does not escape.
pub(crate) fn follow(program: &Program, analysis: &Analysis, machine: &mut Machine) -> Seen {
    let (mut seen, mut collected) = (Seen::default(), 0);
    let mut held: BTreeMap<usize, (MethodId, Pc)> = BTreeMap::new();
    // For each frame, the methods that it has run and the first address of each.
    let mut scopes: Vec<Vec<(MethodId, usize)>> = Vec::new();
    for _ in 0..MOST_STEPS {
        let Some(frame) = machine.frames().last() else { break };
        let (id, pc, start) = (frame.method, frame.pc, machine.objects().len());
        let op = &program[id].code[pc].op;
        if scopes.len() < machine.frames().len() {
            scopes.push(vec![(id, start)]);
        }
        if let Op::Return { .. } | Op::Unwind = op {
            let calls = scopes.pop().unwrap();
            let has_result = program[id].result.is_some() || *op == Op::Unwind;
            let result = frame.slots.last().filter(|_| has_result);
            for &(method, start) in calls.iter().rev() {
                let reached = reachable(machine, result, start);
                for (address, site) in held.split_off(&start) {
                    let object = &machine.objects()[address];
                    if object.disposed {
                        continue;
                    }
                    let is_foreseen = analysis.may_escape(method, site);
                    if reached.contains(&address) {
                        let (from, maker) = (&program[method].name, &program[site.0].name);
                        assert!(is_foreseen, "{maker} at {} escapes from {from}", site.1);
                        held.insert(address, site);
                        seen.escaped += 1;
                    } else {
                        collected += object.bytes as i64;
                        seen.freed += 1;
                        seen.captured += usize::from(!is_foreseen);
                    }
                }
            }
        }
        if let Op::InvokeTail(callee) = *op {
            scopes.last_mut().unwrap().push((callee, start));
        }
        let has_ended = machine.step().is_some();
        // A native has no frame, and its first instruction stands for all that it does.
        let site = op.callee().map_or((id, pc), |native| (native, 0));
        let new = (start..machine.objects().len()).filter(|&it| !machine.objects()[it].given);
        held.extend(new.map(|address| (address, site)));
        seen.scoped = seen.scoped.max(machine.usage().bytes.net - collected);
        if has_ended {
            break;
        }
    }
    seen
}

fn reachable(machine: &Machine, result: Option<&Value>, start: usize) -> BTreeSet<usize> {
    let objects = machine.objects();
    let older = objects.iter().enumerate().filter(|(address, it)| *address < start || it.given);
    let mut pending: Vec<_> = older.flat_map(|(_, object)| &object.cells).chain(result).collect();
    let mut reached = BTreeSet::new();
    while let Some(value) = pending.pop() {
        if let Value::Ref(Some(address)) = *value
            && reached.insert(address)
        {
            pending.extend(&objects[address].cells);
        }
    }
    reached
}
