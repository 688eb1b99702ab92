//! Writes a set of inputs as a Java programmer would say it: `o ≠ null ∧ o is Circle`.

use std::collections::BTreeSet;

use highwater_presburger::{Budget, Conjunct, Constraint, Int, Linear, Set, Var};
use highwater_program::{MethodId, ObjectId, Program, Type};

use crate::Analysis;
use crate::facts::inputs;
use crate::proof::EFFORT;
use crate::states::among;

/// A case is split into no more than this many, to keep the numbers of classes from a reader.
const MOST_CHOICES: usize = 256;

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

/// A class for each of some references: its variable, and the class's number.
pub(super) struct Choice(Vec<(Var, Int)>);

impl Choice {
    pub(super) fn value(&self, variable: Var) -> Linear {
        self.0.iter().find(|it| it.0 == variable).map_or(variable.into(), |it| it.1.clone().into())
    }

    /// The part of a guard that has these classes, unless there is none.
    pub(super) fn within(&self, guard: &Set) -> Option<Set> {
        if self.0.is_empty() {
            return Some(guard.clone());
        }
        let chosen: Conjunct =
            self.0.iter().map(|(variable, class)| Constraint::eq(*variable, class)).collect();
        let parts =
            guard.conjuncts().iter().map(|part| part.substitute(&|variable| self.value(variable)));
        let parts = parts.filter(|part| part.is_empty(&Budget::new(EFFORT)) != Ok(true));
        Some(Set::from_iter(parts.map(|part| part.and(&chosen))))
            .filter(|it| !it.conjuncts().is_empty())
    }
}

fn number(class: Option<ObjectId>) -> Int {
    class.map_or(i64::MAX, |id| id.index() as i64).into()
}

impl Analysis<'_> {
    pub(crate) fn guard_text(&self, method: MethodId, guard: &Set) -> String {
        let (names, references) = (self.names(method), self.references(method));
        let name = |variable: Var| names.of(variable);
        if references.is_empty() || guard.conjuncts().is_empty() {
            return guard.show(&name);
        }
        let mut parts: Vec<Split> = Vec::new();
        let apart = guard.conjuncts().iter().flat_map(|part| {
            let mixed = part.constraints().iter().map(|it| Vec::from_iter(it.linear().vars()));
            let mixed = Vec::from_iter(mixed.filter(|all| all.len() > 1).flatten());
            let choices = self.class_choices(method, &mixed).into_iter();
            choices.filter_map(|choice| choice.within(&part.clone().into()))
        });
        let apart = Vec::from_iter(apart.flat_map(Set::into_conjuncts));
        for (rest, classes) in apart.iter().map(|part| self.split(part, &references)) {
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

    /// Each way to choose a class for those of the variables that stand for one.
    pub(super) fn class_choices(&self, method: MethodId, variables: &[Var]) -> Vec<Choice> {
        let mut choices = vec![Choice(Vec::new())];
        for reference in self.references(method) {
            let Some(variable) = reference.class.filter(|it| variables.contains(it)) else {
                continue;
            };
            let classes = self.classes(&reference);
            if choices.len() * classes.len() <= MOST_CHOICES {
                let longer = |known: &Choice, class| {
                    Choice([&known.0[..], &[(variable, number(class))]].concat())
                };
                let all = choices
                    .iter()
                    .flat_map(|known| classes.iter().map(move |&class| longer(known, class)));
                choices = all.collect();
            }
        }
        choices
    }

    /// The ranges of the JVM's `int` and `long` parameters, if the guard comes near their ends.
    pub(super) fn word_ranges(&self, method: MethodId, guard: &Set) -> Conjunct {
        let mut constraints = guard.conjuncts().iter().flat_map(Conjunct::constraints);
        let is_near = self.program.is_jvm()
            && constraints.any(|it| it.linear().constant().abs() >= (1_i64 << 30).into());
        let inputs = inputs(self.program, &self.program[method]).into_iter().filter(|_| is_near);
        let ranges = inputs.filter_map(|(ty, own)| match ty {
            Type::Int => Some(among(&own[0], [i32::MIN, i32::MAX].map(|end| Some(end.into())))),
            Type::Long => Some(among(&own[0], [i64::MIN, i64::MAX].map(Some))),
            _ => None,
        });
        ranges.fold(Conjunct::universe(), |all, range| all.and(&range))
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
            classes.retain(|&class| own.holds(&|_| number(class)));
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
