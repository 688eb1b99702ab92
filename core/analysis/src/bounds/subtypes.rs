//! A count is of exactly one class or one method. Whoever asks for `Shape` may well mean `Circle` too.

use std::collections::BTreeSet;

use highwater_program::{MethodId, ObjectId};

use super::Bound;
use crate::calls::Calls;
use crate::report::Warning;
use crate::{Analysis, Resource};

/// The most that a warning names.
const MOST_NAMED: usize = 6;

impl Analysis<'_> {
    /// Names the subclasses that are made, or the overriding methods that are called.
    pub(super) fn uncounted(&self, bound: &Bound) -> Option<Warning> {
        let text = match bound.resource {
            _ if !self.program.is_jvm() => None,
            Resource::Calls(counted) => self.overriders(bound.method, counted),
            resource => self.subclasses(bound.method, resource.meter().counter()?.of?),
        };
        Some(Warning { text: text?, span: self.program[bound.method].name_span.into() })
    }

    fn subclasses(&self, root: MethodId, counted: ObjectId) -> Option<String> {
        let (program, name) = (self.program, &self.program[counted].name);
        let made = Vec::from_iter(self.goals.facts.calls.effects(root).made());
        // A missing class may implement any interface, and it is more likely than not to be meant.
        let is_abstract = program[counted].class.as_ref().is_some_and(|it| !it.is_concrete);
        let below = made.iter().filter(|&&class| {
            class != counted && program.is_instance(class, counted).unwrap_or(is_abstract)
        });
        let below = listed(below.map(|&class| &*program[class].name))?;
        let lead = match made.contains(&counted) {
            true => format!("Subclasses of `{name}` are made too"),
            false => format!("Only subclasses of `{name}` are made"),
        };
        Some(format!("{lead}, and those are not counted: {below}. Ask for each by its own name."))
    }

    fn overriders(&self, root: MethodId, counted: MethodId) -> Option<String> {
        let (program, mut others) = (self.program, BTreeSet::new());
        let class = program[counted].class?;
        for table in Calls::reachable(program, root).filter_map(|id| program[id].dispatch()) {
            let targets = table.targets.iter().map(|target| target.0);
            if table.otherwise == counted || targets.clone().any(|it| it == counted) {
                let is_below = |own| program.is_instance(own, class) == Some(true);
                others.extend(
                    targets.filter(|&it| it != counted && program[it].class.is_some_and(is_below)),
                );
            }
        }
        let others = listed(others.into_iter().map(|id| &*program[id].name))?;
        Some(format!(
            "Calls of the methods that override `{}` are not counted: {others}. Ask for each by its \
             own name.",
            program[counted].name
        ))
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut names = Vec::from_iter(names.map(|name| format!("`{name}`")));
    if names.len() > MOST_NAMED {
        let more = names.split_off(MOST_NAMED).len();
        names.push(format!("and {more} more"));
    }
    (!names.is_empty()).then(|| names.join(", "))
}
