//! The integers that stand for a value: itself, or its size properties (Chin et al. §7).

use std::collections::BTreeSet;

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Set, Var};
use highwater_program::{ObjectId, ObjectType, Program, SizeTerm, Source, Type};
use highwater_recurrence::components;

use crate::states::{among, ranges};

/// Past this many cases, `min` and `max` are only bounded from one side.
const MOST_CASES: usize = 8;
/// Sizes are compared with one another only in types that have no more than this many.
const MOST_COMPARED: usize = 6;
const EFFORT: u64 = 200_000;

/// How many integers stand for a value of this type.
pub(crate) fn dimensions(program: &Program, ty: Type) -> usize {
    match ty {
        Type::Bool | Type::Int | Type::Long | Type::Small(_) => 1,
        Type::Object(id) if program[id].element.is_some() => 1,
        Type::Object(id) => match &program[id].class {
            Some(class) => 1 + usize::from(class.is_told_apart),
            None => program[id].sizes.len(),
        },
        Type::Float | Type::Double | Type::Ref | Type::Null => 0,
    }
}

/// Whether a declared size of the object depends on this field.
pub(crate) fn is_measured(object: &ObjectType, field: usize) -> bool {
    object.sizes.iter().any(|size| size.definition.mentions(field))
}

/// The variables from `first` on.
pub(crate) fn variables(first: usize, count: usize) -> Vec<Linear> {
    (first..first + count).map(|index| Var(index as u32).into()).collect()
}

/// What holds of the sizes of every object, such as `0 ≤ h ≤ s`.
pub(crate) struct Sizes<'p> {
    program: &'p Program,
    /// For each type, the pairs of sizes in which the first is never less than the second.
    orders: Vec<Vec<(usize, usize)>>,
    /// For each Java class, whether its fields can lead on without limit.
    is_linked: Vec<bool>,
}

/// Path lengths run only through fields of these types, so that writing any other changes none.
fn linked(program: &Program) -> Vec<bool> {
    let is_written =
        |id: ObjectId| program[id].class.as_ref().is_some_and(|it| it.source == Source::Written);
    let leads_to = |id: ObjectId| {
        let fields = program[id].fields.iter().filter_map(|field| match field.ty {
            Type::Object(part) => Some(part),
            _ => None,
        });
        let descendants = program[id].class.iter().flat_map(|class| &class.descendants);
        let next = fields.chain(descendants.copied().filter(|&other| other != id));
        Vec::from_iter(next.filter(|&next| is_written(id) && is_written(next)).map(ObjectId::index))
    };
    let next: Vec<Vec<usize>> = program.object_types().map(|(id, _)| leads_to(id)).collect();
    let edges =
        next.iter().enumerate().flat_map(|(from, all)| all.iter().map(move |&to| (from, to)));
    let mut is_linked = vec![false; next.len()];
    for members in components(next.len(), edges) {
        let only = members[0];
        let goes_on = members.len() > 1 || next[only].iter().any(|&to| to == only || is_linked[to]);
        members.into_iter().for_each(|member| is_linked[member] = goes_on);
    }
    is_linked
}

impl<'p> Sizes<'p> {
    /// Guesses every order between two sizes, and drops guesses until the rest are inductive.
    pub(crate) fn new(program: &'p Program) -> Self {
        let guesses = |(_, object): (ObjectId, &ObjectType)| {
            let count = if object.sizes.len() <= MOST_COMPARED { object.sizes.len() } else { 0 };
            let pairs = (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
            pairs.filter(|(a, b)| a != b).collect()
        };
        let orders = program.object_types().map(guesses).collect();
        let mut sizes = Self { program, orders, is_linked: linked(program) };
        let budget = &Budget::new(EFFORT);
        loop {
            let kept: Vec<_> =
                program.object_types().map(|(id, _)| sizes.kept(id, budget)).collect();
            if kept == sizes.orders {
                return sizes;
            }
            sizes.orders = kept;
        }
    }

    /// Whether a size of the object depends on this field.
    pub(crate) fn is_measured(&self, id: ObjectId, field: usize) -> bool {
        let object = &self.program[id];
        is_measured(object, field)
            || matches!(object.fields[field].ty, Type::Object(part) if self.is_linked[part.index()])
    }

    /// Whether a Java object of this type has one of the type's known descendants as its class.
    pub(crate) fn is_closed(&self, id: ObjectId) -> bool {
        self.program[id]
            .class
            .as_ref()
            .is_some_and(|class| !class.is_open && !class.descendants.is_empty())
    }

    fn kept(&self, id: ObjectId, budget: &Budget) -> Vec<(usize, usize)> {
        let mut orders = self.orders[id.index()].clone();
        if orders.is_empty() {
            return orders;
        }
        let mut count = 0;
        let mut fresh = || {
            count += 1;
            Linear::from(Var(count))
        };
        let (fields, known) = self.fields(id, &mut fresh);
        for (case, own) in equations(&self.program[id], &fields, &mut fresh) {
            let known = known.and(&case);
            orders.retain(|&(a, b)| {
                known.implies(&Constraint::ge(&own[a], &own[b]), budget) == Ok(true)
            });
        }
        orders
    }

    /// New sizes for each field that is measured, and what is known of them.
    pub(crate) fn fields(
        &self,
        id: ObjectId,
        fresh: &mut dyn FnMut() -> Linear,
    ) -> (Vec<Vec<Linear>>, Conjunct) {
        let (object, mut known) = (&self.program[id], Conjunct::universe());
        let mut fields = vec![Vec::new(); object.fields.len()];
        for (index, field) in
            object.fields.iter().enumerate().filter(|(i, _)| is_measured(object, *i))
        {
            fields[index] = (0..dimensions(self.program, field.ty)).map(|_| fresh()).collect();
            known.extend(self.invariant(field.ty, &fields[index]));
        }
        (fields, known)
    }

    /// What holds of any value of the type, null included.
    pub(crate) fn invariant(&self, ty: Type, of: &[Linear]) -> Vec<Constraint> {
        match ty {
            Type::Bool => vec![Constraint::ge(&of[0], 0), Constraint::le(&of[0], 1)],
            Type::Small(small) => among(&of[0], small.range().map(Some)).constraints().to_vec(),
            Type::Object(id) if self.program[id].class.is_some() => vec![Constraint::ge(&of[0], 0)],
            Type::Object(id) => {
                let orders = self.orders[id.index()].iter();
                let orders = orders.map(|&(a, b)| Constraint::ge(&of[a], &of[b]));
                of.iter().map(|size| Constraint::ge(size, 0)).chain(orders).collect()
            }
            _ => Vec::new(),
        }
    }

    /// What holds of null, and what of an object: it is at least as large as one with null fields.
    pub(crate) fn null_or_not(&self, id: ObjectId, of: &[Linear]) -> [Conjunct; 2] {
        if self.program[id].class.is_some() {
            return [Constraint::eq(&of[0], 0).into(), Constraint::ge(&of[0], 1).into()];
        }
        let null = of.iter().map(|size| Constraint::eq(size, 0)).collect();
        let definitions = self.program[id].sizes.iter().map(|size| least(&size.definition));
        let least = of.iter().zip(definitions).map(|(size, least)| Constraint::ge(size, least));
        [null, least.chain(self.invariant(Type::Object(id), of)).collect()]
    }

    /// The values that the type has, as exactly as is known.
    pub(crate) fn values(&self, ty: Type, of: &[Linear]) -> Set {
        // A single size that starts at 1 leaves no gap between null and an object.
        let has_gap = |id: ObjectId| matches!(&self.program[id].sizes[..], [only] if least(&only.definition) > 1);
        match ty {
            Type::Object(id) if self.program[id].class.is_some() => {
                let (any, all) =
                    (Conjunct::from_iter(self.invariant(ty, of)), &self.program[id].class);
                let Some(class) = of.get(1).filter(|_| self.is_closed(id)) else {
                    return any.into();
                };
                let all =
                    all.iter().flat_map(|it| &it.descendants).map(|it| (it.index() as i64, true));
                let inside = ranges(all, false).into_iter().filter(|range| range.1);
                let cases: Set = inside.map(|(keys, _)| any.and(&among(class, keys))).collect();
                if cases.conjuncts().len() <= MOST_CASES { cases } else { any.into() }
            }
            Type::Object(id) if of.len() > 1 || has_gap(id) => {
                self.null_or_not(id, of).into_iter().collect()
            }
            _ => Conjunct::from_iter(self.invariant(ty, of)).into(),
        }
    }

    /// The types whose sizes can change when objects of these types are written to.
    pub(crate) fn affected(&self, written: &BTreeSet<ObjectId>) -> BTreeSet<ObjectId> {
        let mut affected = written.clone();
        let mut pending: Vec<ObjectId> = written.iter().copied().collect();
        while let Some(part) = pending.pop() {
            for (id, object) in self.program.object_types() {
                let mut fields = object.fields.iter().enumerate();
                if fields.any(|(i, field)| field.ty == Type::Object(part) && is_measured(object, i))
                    && affected.insert(id)
                {
                    pending.push(id);
                }
            }
        }
        affected
    }
}

/// The value of a definition when every field is null, or less if that is huge.
fn least(term: &SizeTerm) -> i64 {
    match term {
        SizeTerm::Constant(number) => (*number).into(),
        SizeTerm::Of { .. } => 0,
        SizeTerm::Scaled(factor, term) => least(term).saturating_mul((*factor).into()),
        SizeTerm::Sum(terms) => terms.iter().map(least).fold(0, i64::saturating_add),
        SizeTerm::Min(terms) => terms.iter().map(least).min().unwrap_or(0),
        SizeTerm::Max(terms) => terms.iter().map(least).max().unwrap_or(0),
    }
}

type Cases = Vec<(Conjunct, Vec<Linear>)>;

/// An object's sizes from those of its fields, with a case for each way that `max` and `min` go.
pub(crate) fn equations(
    object: &ObjectType,
    fields: &[Vec<Linear>],
    fresh: &mut dyn FnMut() -> Linear,
) -> Cases {
    let definitions = object.sizes.iter().map(|size| &size.definition);
    each(definitions, vec![(Conjunct::universe(), Vec::new())], fields, fresh)
}

/// Appends the value of each term to the list of each case.
fn each<'a>(
    terms: impl IntoIterator<Item = &'a SizeTerm>,
    cases: Cases,
    fields: &[Vec<Linear>],
    fresh: &mut dyn FnMut() -> Linear,
) -> Cases {
    terms.into_iter().fold(cases, |cases, term| append(term, cases, fields, fresh))
}

fn append(
    term: &SizeTerm,
    cases: Cases,
    fields: &[Vec<Linear>],
    fresh: &mut dyn FnMut() -> Linear,
) -> Cases {
    let parts = match term {
        SizeTerm::Constant(_) | SizeTerm::Of { .. } => &[],
        SizeTerm::Scaled(_, part) => std::slice::from_ref(&**part),
        SizeTerm::Sum(parts) | SizeTerm::Min(parts) | SizeTerm::Max(parts) => parts.as_slice(),
    };
    let cases = each(parts, cases, fields, fresh);
    let may_split = cases.len() * parts.len() <= MOST_CASES;
    let mut longer = Vec::new();
    for (known, mut values) in cases {
        let parts = values.split_off(values.len() - parts.len());
        let mut add = |known: Conjunct, value: Linear| {
            if !known.is_contradiction() {
                longer.push((known, [values.as_slice(), &[value]].concat()));
            }
        };
        match term {
            SizeTerm::Constant(number) => add(known, i64::from(*number).into()),
            SizeTerm::Of { field, size } => add(known, fields[*field][*size].clone()),
            SizeTerm::Scaled(factor, _) => add(known, parts[0].times(&i64::from(*factor).into())),
            SizeTerm::Sum(_) => add(known, parts.iter().fold(Linear::default(), |a, b| &a + b)),
            SizeTerm::Min(_) | SizeTerm::Max(_) => {
                let sign = if matches!(term, SizeTerm::Max(_)) { 1 } else { -1 };
                let winners = if may_split { parts.clone() } else { vec![fresh()] };
                for (index, winner) in winners.into_iter().enumerate() {
                    // A tie goes to the first, so that the cases do not overlap.
                    let beats = parts.iter().enumerate().map(|(other, part)| {
                        Constraint::ge(
                            (&winner - part).times(&sign.into()),
                            i64::from(other < index),
                        )
                    });
                    add(known.and(&beats.collect()).with(Constraint::ge(&winner, 0)), winner);
                }
            }
        }
    }
    longer
}
