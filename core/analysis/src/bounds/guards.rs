//! Writes a set of inputs as a Java programmer would say it: `o ≠ null ∧ o is Circle`.

use std::collections::BTreeSet;

use highwater_presburger::{Conjunct, Constraint, Int, Set, Var};
use highwater_program::{MethodId, ObjectId, Program, Type};

use crate::Analysis;
use crate::facts::inputs;

/// A parameter that is a Java object.
struct Reference {
    name: String,
    ty: ObjectId,
    path: Var,
    class: Option<Var>,
}

/// A conjunct, with the classes that it allows each reference set apart. `None` stands for all that
/// are not known to descend from the reference's type.
type Split = (Conjunct, Vec<BTreeSet<Option<ObjectId>>>);

impl Analysis<'_> {
    pub(crate) fn guard_text(&self, method: MethodId, guard: &Set) -> String {
        let (names, references) = (self.names(method), self.references(method));
        let name = |variable: Var| names.of(variable);
        if references.is_empty() || guard.conjuncts().is_empty() {
            return guard.show(&name);
        }
        let mut parts: Vec<Split> = Vec::new();
        for (rest, classes) in guard.conjuncts().iter().map(|part| self.split(part, &references)) {
            let differing =
                |other: &Split| other.1.iter().zip(&classes).filter(|(a, b)| a != b).count();
            match parts.iter_mut().find(|other| other.0 == rest && differing(other) <= 1) {
                Some(other) => {
                    other.1.iter_mut().zip(classes).for_each(|(all, more)| all.extend(more))
                }
                None => parts.push((rest, classes)),
            }
        }
        let phrases = parts.iter().map(|(rest, classes)| {
            let (mut rest, mut phrases) = (rest.clone(), Vec::new());
            for (reference, classes) in references.iter().zip(classes) {
                let (own, others) = about(&rest, reference.path);
                let allows = |length: i64| own.holds(&|_| length.into());
                let nullness = match [allows(0), allows(1), allows(2), allows(i64::MAX)] {
                    [true, false, false, false] => Some("="),
                    [false, true, true, true] if own.constraints().len() == 1 => Some("≠"),
                    _ => None,
                };
                if let Some(relation) =
                    nullness.filter(|_| !own.constraints().iter().any(is_congruence))
                {
                    phrases.push(format!("{} {relation} null", reference.name));
                    rest = others;
                }
                phrases.extend(class_phrase(
                    self.program,
                    reference,
                    classes,
                    self.classes(reference),
                ));
            }
            phrases.extend(rest.phrases(&name));
            phrases
        });
        let each = phrases.map(|phrases| match (phrases.len(), parts.len()) {
            (0, _) => "true".to_owned(),
            (1, _) | (_, 1) => phrases.join(" ∧ "),
            _ => format!("({})", phrases.join(" ∧ ")),
        });
        each.collect::<Vec<_>>().join(" ∨ ")
    }

    fn references(&self, method: MethodId) -> Vec<Reference> {
        let (program, names) = (self.program, self.names(method));
        let references = inputs(program, &program[method]).into_iter().filter_map(|(ty, own)| {
            let Type::Object(ty) = ty else { return None };
            program[ty].class.as_ref()?;
            let mut variables = own.iter().flat_map(|size| size.vars());
            let path = variables.next()?;
            let name = names.of(path).rsplit_once('.')?.0.to_owned();
            Some(Reference { name, ty, path, class: variables.next() })
        });
        references.collect()
    }

    /// The classes that a reference may have.
    fn classes(&self, reference: &Reference) -> BTreeSet<Option<ObjectId>> {
        let known = self.program[reference.ty].class.iter().flat_map(|class| &class.descendants);
        let other = (!self.goals.facts.sizes.is_closed(reference.ty)).then_some(None);
        known.copied().map(Some).chain(other).filter(|_| reference.class.is_some()).collect()
    }

    fn split(&self, part: &Conjunct, references: &[Reference]) -> Split {
        let mut rest = part.clone();
        let classes = references.iter().map(|reference| {
            let mut classes = self.classes(reference);
            let Some(variable) = reference.class else { return classes };
            let (own, others) = about(&rest, variable);
            rest = others;
            let number = |class: &Option<ObjectId>| class.map_or(i64::MAX, |id| id.index() as i64);
            classes.retain(|class| own.holds(&|_| Int::from(number(class))));
            classes
        });
        let classes: Vec<_> = classes.collect();
        (rest, classes)
    }
}

fn is_congruence(constraint: &Constraint) -> bool {
    matches!(constraint, Constraint::Divides(..))
}

/// The constraints on a variable alone, and the others.
fn about(conjunct: &Conjunct, variable: Var) -> (Conjunct, Conjunct) {
    let is_own = |constraint: &&Constraint| constraint.linear().vars().eq([variable]);
    let all = conjunct.constraints().iter();
    (all.clone().filter(is_own).cloned().collect(), all.filter(|it| !is_own(it)).cloned().collect())
}

fn class_phrase(
    program: &Program,
    reference: &Reference,
    allowed: &BTreeSet<Option<ObjectId>>,
    all: BTreeSet<Option<ObjectId>>,
) -> Option<String> {
    let is_open = allowed.contains(&None);
    let listed = if is_open { &all - allowed } else { allowed.clone() };
    let short = |id: &ObjectId| program[*id].name.rsplit('.').next().unwrap_or_default();
    let (name, listed) = (&reference.name, Vec::from_iter(listed.iter().flatten().map(short)));
    Some(match (&listed[..], is_open) {
        _ if *allowed == all => return None,
        ([], _) => format!("{name} is of another class"),
        ([only], false) => format!("{name} is {only}"),
        ([only], true) => format!("{name} is not {only}"),
        (_, false) => format!("{name} ∈ {{{}}}", listed.join(", ")),
        (_, true) => format!("{name} ∉ {{{}}}", listed.join(", ")),
    })
}
