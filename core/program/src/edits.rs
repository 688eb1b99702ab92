//! What an edit leaves alone: the methods that read as before, and call only such methods.
//!
//! Methods and types are compared whole, once their places in the text are blanked. So a field that
//! is added to the model counts as a difference without a word here.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::formula::{Formula, FormulaKind, Term, TermKind};
use crate::{Method, MethodId, ObjectType, Op, Program, Span};

/// Stands for a method that the other program lacks, and equals none of its own.
const GONE: MethodId = MethodId(usize::MAX);

impl Program {
    /// For each method, what it is in the edited program, unless the edit can affect it. Those that
    /// are unaffected keep their order, and the types that they use keep their numbers. A method
    /// also counts as changed unless its old self and its new one are `alike`.
    #[doc(hidden)]
    pub fn unaffected_in(
        &self,
        edited: &Self,
        alike: &dyn Fn(MethodId, MethodId) -> bool,
    ) -> Vec<Option<MethodId>> {
        let Self {
            methods,
            objects,
            raised,
            interfaces,
            volatile,
            weights,
            profiled: _,
            access: _,
        } = self;
        let namesakes = namesakes(methods, &edited.methods);
        let now = |id: MethodId| namesakes[id.0].unwrap_or(GONE);
        let is_same = |(old, new)| blank_type(old, &now) == blank_type(new, &|id| id);
        // A new Java class may change what an old one's objects can be.
        let has_same_types = (!self.is_jvm() || objects.len() == edited.objects.len())
            && objects.iter().zip(&edited.objects).all(is_same)
            && *interfaces == edited.interfaces
            && *volatile == edited.volatile;
        let has_same_rules = self.vm() == edited.vm() && *weights == edited.weights;
        if !has_same_types || !has_same_rules || *raised != edited.raised {
            return vec![None; methods.len()];
        }

        let (mut callers, mut affected) = (vec![Vec::new(); methods.len()], Vec::new());
        for (index, (method, namesake)) in methods.iter().zip(&namesakes).enumerate() {
            let callees = method.code.iter().filter_map(|instruction| instruction.op.callee());
            callees.for_each(|callee| callers[callee.0].push(index));
            let is_same = |new| blank(method, &now) == blank(&edited[new], &|id| id);
            if !namesake.is_some_and(|new| is_same(new) && alike(MethodId(index), new)) {
                affected.push(index);
            }
        }
        let mut unaffected = namesakes;
        while let Some(index) = affected.pop() {
            unaffected[index] = None;
            affected.append(&mut callers[index]);
        }
        unaffected
    }
}

/// Pairs as many methods by name as keep their order: a longest rising subsequence.
fn namesakes(old: &[Method], new: &[Method]) -> Vec<Option<MethodId>> {
    // A virtual call has the name of the method that it names.
    let name = |method: &Method| format!("{} {}", method.name, method.dispatch().is_some());
    let mut places = BTreeMap::new();
    new.iter().enumerate().for_each(|(place, method)| _ = places.insert(name(method), place));
    // The least end of a rising sequence of each length, and the length that each method ends.
    let (mut ends, mut ranked) = (Vec::new(), Vec::new());
    for (index, method) in old.iter().enumerate() {
        let Some(&place) = places.get(&name(method)) else { continue };
        let rank = ends.partition_point(|&end| end < place);
        match ends.get_mut(rank) {
            Some(end) => *end = place,
            None => ends.push(place),
        }
        ranked.push((index, place, rank));
    }
    let (mut paired, mut wanted) = (vec![None; old.len()], ends.len());
    for (index, place, rank) in ranked.into_iter().rev() {
        if rank + 1 == wanted {
            (paired[index], wanted) = (Some(MethodId(place)), rank);
        }
    }
    paired
}

fn blank_type(object: &ObjectType, now: &dyn Fn(MethodId) -> MethodId) -> ObjectType {
    let mut object = object.clone();
    if let Some(class) = &mut object.class {
        (class.span, class.initialiser) = (None, class.initialiser.map(now));
    }
    object
}

fn blank(method: &Method, now: &dyn Fn(MethodId) -> MethodId) -> Method {
    let mut method = method.clone();
    (method.span, method.name_span, method.loops) = Default::default();
    method.measured_by.iter_mut().for_each(blank_term);
    for instruction in &mut method.code {
        instruction.span = Span::default();
        instruction.listed.iter_mut().for_each(|listed| listed.line = None);
        match &mut instruction.op {
            Op::Invoke(callee) | Op::InvokeTail(callee) => *callee = now(*callee),
            Op::Dispatch { table, .. } => {
                let table = Arc::make_mut(table);
                table.otherwise = now(table.otherwise);
                table.targets.iter_mut().for_each(|target| target.0 = now(target.0));
            }
            _ => {}
        }
    }
    method.requires.iter_mut().for_each(blank_formula);
    if let Some(it) = method.contract.as_deref_mut() {
        it.span = it.span.map(|_| Span::default());
        it.ensures.iter_mut().for_each(blank_formula);
        let terms = [&mut it.stack, &mut it.depth, &mut it.heap, &mut it.steps];
        terms.into_iter().flatten().for_each(blank_term);
    }
    method
}

fn blank_formula(formula: &mut Formula) {
    use FormulaKind::*;
    formula.span = Span::default();
    match &mut formula.kind {
        Constant(_) | Call(..) => {}
        Compare(a, _, b) | Divides(a, b) => [a, b].into_iter().for_each(blank_term),
        Not(inner) => blank_formula(inner),
        And(parts) | Or(parts) => parts.iter_mut().for_each(blank_formula),
        Implies(a, b) | Iff(a, b) => [&mut **a, &mut **b].into_iter().for_each(blank_formula),
        Exists(names, inner) | Forall(names, inner) => {
            names.iter_mut().for_each(|name| name.span = Span::default());
            blank_formula(inner);
        }
    }
}

fn blank_term(term: &mut Term) {
    use TermKind::*;
    term.span = Span::default();
    match &mut term.kind {
        Number(_) => {}
        Variable(name) => name.span = Span::default(),
        Property(name, size) => (name.span, size.span) = Default::default(),
        Negate(inner) => blank_term(inner),
        Sum(parts) | Min(parts) | Max(parts) => parts.iter_mut().for_each(blank_term),
        Product(a, b) | Floor(a, b) | Ceil(a, b) | Modulo(a, b) => {
            [&mut **a, &mut **b].into_iter().for_each(blank_term);
        }
    }
}
