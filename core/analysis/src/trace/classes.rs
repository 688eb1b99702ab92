//! To the solver an object's class is a number. Here it gets its name back.

use std::collections::BTreeSet;

use highwater_presburger::{Conjunct, Constraint, Int, Linear, Var};
use highwater_program::{ObjectId, Program, Source, Type, Word};

use super::Subject;
use super::words::simple;
use crate::head::{Head, Names, Role};

/// The most classes that are named in one set, and in the legend.
const MOST_LISTED: usize = 4;
const MOST_IN_LEGEND: usize = 24;

/// For a formula, where `$` has a meaning.
fn name(program: &Program, id: ObjectId) -> String {
    simple(&program[id].name).replace('$', ".")
}

/// The class that a term is the number of, if it is known.
pub(super) fn known(program: &Program, term: &Linear) -> Option<String> {
    let index = usize::try_from(term.as_constant()?.to_i64()?).ok()?;
    program.object_types().nth(index).map(|(id, _)| name(program, id))
}

/// A conjunct's constraints, with those on a class alone as `o is B` or `o ∈ {B, C}`.
pub(super) fn phrases(
    program: &Program,
    head: &Head,
    names: &Names,
    all: &Conjunct,
) -> Vec<String> {
    let (mut rest, mut phrases) = (all.constraints().to_vec(), Vec::new());
    let variables = BTreeSet::from_iter(rest.iter().flat_map(|it| it.linear().vars()));
    for variable in variables.into_iter().filter(|_| program.is_jvm()) {
        let full = names.of(variable);
        let Some(owner) = full.strip_suffix(".class") else { continue };
        let is_own = |it: &Constraint| it.linear().vars().eq([variable]);
        let own = Conjunct::from_iter(rest.iter().filter(|it| is_own(it)).cloned());
        let allows = |number: i64| own.holds(&|_| Int::from(number));
        let declared = declared(program, head, variable).and_then(|id| program[id].class.as_ref());
        let classes = match declared {
            Some(class) if !class.is_open || !allows(-1) && !allows(i64::MAX) => {
                class.descendants.clone()
            }
            None if !allows(-1) && !allows(i64::MAX) => concrete(program).collect(),
            _ => continue,
        };
        let allowed = classes.iter().filter(|id| allows(id.index() as i64));
        let mut listed: Vec<_> = allowed.map(|&id| name(program, id)).collect();
        let is_any = listed.len() == classes.len() && declared.is_some_and(|it| !it.is_open);
        if listed.len() > MOST_LISTED {
            listed.splice(MOST_LISTED - 1.., ["…".to_owned()]);
        }
        match &listed[..] {
            _ if is_any => {}
            [] => continue,
            [only] => phrases.push(format!("{owner} is {only}")),
            _ => phrases.push(format!("{owner} ∈ {{{}}}", listed.join(", "))),
        }
        rest.retain(|it| !is_own(it));
    }
    if rest.len() == all.constraints().len() {
        return all.phrases(&|variable| names.of(variable));
    }
    [Conjunct::from_iter(rest).phrases(&|variable| names.of(variable)), phrases].concat()
}

/// The type of the input that a variable is a size of.
fn declared(program: &Program, head: &Head, variable: Var) -> Option<ObjectId> {
    let Role::Before(slot) = head.dimensions.get(variable.0 as usize)?.role else { return None };
    match program[head.method].frame(head.repeats.unwrap_or(0))?.word(slot) {
        Word::Value(Type::Object(id)) => Some(id),
        _ => None,
    }
}

fn concrete(program: &Program) -> impl Iterator<Item = ObjectId> {
    let types = program.object_types();
    types.filter(|(_, ty)| ty.class.as_ref().is_some_and(|it| it.is_concrete)).map(|it| it.0)
}

/// The numbers and names of the classes that the method's own references are told apart by.
pub(super) fn legend(subject: &Subject) -> Vec<(usize, String)> {
    let (program, method) = (subject.program, subject.method);
    let tops = (0..method.code.len()).filter_map(|pc| Some(method.frame(pc)?.top()?.1));
    let types = method.parameters.iter().map(|it| it.ty).chain(tops);
    let ids = types.filter_map(|ty| if let Type::Object(id) = ty { Some(id) } else { None });
    let classes = BTreeSet::from_iter(ids).into_iter().filter_map(|id| program[id].class.as_ref());
    let told_apart = classes.filter(|class| class.is_told_apart && class.source == Source::Written);
    let all = BTreeSet::from_iter(told_apart.flat_map(|class| &class.descendants));
    all.into_iter().take(MOST_IN_LEGEND).map(|&id| (id.index(), name(program, id))).collect()
}
