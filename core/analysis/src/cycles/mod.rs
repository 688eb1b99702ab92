//! The cycles that the code plainly makes, and the fields that a method's sizes may then follow.
//!
//! A bound in `p.path` assumes that `p` leads to no cycle. That is false of every doubly linked
//! list, though each has no cycle along `next` alone. So [`trials`] finds the sets of fields that
//! the code links into cycles, and [`walks`] lets each method follow only fields that include none
//! of those sets. **A cycle that is missed leaves a listed assumption, and one that is made up only
//! loses a bound.**

mod trials;
mod walks;

use std::collections::{BTreeMap, BTreeSet};

use highwater_program::{MethodId, ObjectId, Pc, Program, SizeTerm, Type};
use highwater_recurrence::components;

use crate::calls::Calls;
use crate::sizes::Sizes;
pub(crate) use walks::Walks;

/// A field that holds an object: its type, and its position there.
pub(crate) type Link = (ObjectId, usize);

/// The fields that lie on one cycle. A *ring* has just one.
pub(crate) type Cycle = BTreeSet<Link>;

/// The most fields that a sentence names.
const MOST_NAMED: usize = 5;

/// Each cycle that leaves some size undefined, with a write that closes it.
pub(crate) type Cycles = BTreeMap<Cycle, (MethodId, Pc)>;

pub(crate) fn find(program: &Program, sizes: &Sizes, calls: &Calls, thrift: u64) -> Cycles {
    let mut cycles = trials::closed(program, sizes, calls, thrift);
    if !program.is_jvm() && !cycles.is_empty() {
        let recursions = recursions_of_sizes(program);
        cycles.retain(|cycle, _| recursions.iter().any(|fields| cycle.is_subset(fields)));
    }
    cycles
}

/// Whether a size depends on this field, and goes on through the object that it holds.
pub(crate) fn is_link(program: &Program, sizes: &Sizes, (ty, field): Link) -> bool {
    matches!(program[ty].fields[field].ty, Type::Object(part) if program[part].element.is_none())
        && sizes.is_measured(ty, field)
}

/// `` `left` and `right` ``
pub(crate) fn names(program: &Program, links: impl IntoIterator<Item = Link>) -> String {
    let mut names = Vec::new();
    for (ty, field) in links {
        let name = format!("`{}`", program[ty].fields[field].name);
        names.extend((!names.contains(&name)).then_some(name));
        if names.len() > MOST_NAMED {
            names[MOST_NAMED] = "the other fields that are followed".to_owned();
            break;
        }
    }
    match names.split_last() {
        Some((last, first @ [_, ..])) => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

/// For each group of declared sizes that are defined by one another, the fields that they go through.
fn recursions_of_sizes(program: &Program) -> Vec<BTreeSet<Link>> {
    let each = program.object_types().flat_map(|(ty, object)| {
        object.sizes.iter().enumerate().map(move |(at, size)| ((ty, at), &size.definition))
    });
    let sizes: Vec<_> = each.collect();
    let mut edges = Vec::new();
    for (from, &((ty, _), definition)) in sizes.iter().enumerate() {
        let mut pending = vec![definition];
        while let Some(term) = pending.pop() {
            match term {
                SizeTerm::Constant(_) => {}
                SizeTerm::Scaled(_, part) => pending.push(part),
                SizeTerm::Sum(all) | SizeTerm::Min(all) | SizeTerm::Max(all) => pending.extend(all),
                &SizeTerm::Of { field, size } => {
                    let Type::Object(part) = program[ty].fields[field].ty else { continue };
                    let to = sizes.binary_search_by_key(&(part, size), |it| it.0);
                    edges.extend(to.map(|to| (from, to, (ty, field))));
                }
            }
        }
    }
    let groups = components(sizes.len(), edges.iter().map(|edge| (edge.0, edge.1)));
    let (mut group_of, mut fields) = (vec![0; sizes.len()], vec![BTreeSet::new(); groups.len()]);
    for (group, members) in groups.iter().enumerate() {
        members.iter().for_each(|&member| group_of[member] = group);
    }
    for (from, to, link) in edges {
        fields[group_of[from]].extend((group_of[from] == group_of[to]).then_some(link));
    }
    fields
}
