//! What a bound in the size of a linked argument assumes: no cycle, along the fields that it follows.

use highwater_presburger::Var;
use highwater_program::{ObjectId, Parameter, Type};

use super::Bound;
use crate::Analysis;
use crate::cycles::{self, Cycle};
use crate::report::Warning;

impl Analysis<'_> {
    /// The assumptions, for each linked parameter that the bound depends on.
    pub(super) fn without_cycles(&self, bound: &Bound) -> Vec<String> {
        let mut sentences = Vec::new();
        for (Parameter { name, .. }, ty, size) in self.linked_sizes(bound) {
            let along = self.along(bound, ty, size);
            let sentence = match (self.program.is_jvm(), along) {
                (true, None) => format!(
                    "`{name}` leads to no cycle. ${name}.path$ counts the objects on its longest chain of fields."
                ),
                (true, Some(fields)) => format!(
                    "`{name}` leads to no cycle along {fields}. ${name}.path$ counts the objects on its longest such chain."
                ),
                (false, along) => format!(
                    "`{name}` has no cycle{}. A node that it shares counts each time it is reached.",
                    along.map_or(String::new(), |fields| format!(" along {fields}"))
                ),
            };
            sentences.extend((!sentences.contains(&sentence)).then_some(sentence));
        }
        sentences
    }

    /// The writes that close a ring along a field which the bound assumes has none.
    pub(super) fn rings(&self, bound: &Bound) -> Vec<Warning> {
        let walks = &self.goals.facts.walks;
        let Some((parameter, ..)) = self.linked_sizes(bound).into_iter().next() else {
            return Vec::new();
        };
        let each = walks.along(bound.method).filter_map(|link| {
            let &(method, pc) = walks.cycles.get(&Cycle::from([link]))?;
            let text = format!(
                "This write closes a cycle along {}. The bound does not hold if `{}` leads to one.",
                cycles::names(self.program, [link]),
                parameter.name
            );
            Some(Warning { text, span: self.program[method].code[pc].span.into() })
        });
        each.collect()
    }

    /// Each parameter's type, and the position of a size of it that the bound depends on.
    fn linked_sizes(&self, bound: &Bound) -> Vec<(&Parameter, ObjectId, usize)> {
        let (program, mut sizes) = (self.program, Vec::new());
        // Java's guards mostly ask only whether a reference is null.
        let in_guards = Vec::from_iter(bound.mentions().filter(|_| !program.is_jvm()));
        let in_terms = Vec::from_iter(bound.parts.iter().flat_map(|part| part.most.vars()));
        for (parameter, own) in program[bound.method].parameters.iter().zip(&bound.parameters) {
            if let Type::Object(ty) = parameter.ty
                && program[ty].element.is_none()
            {
                let among = |used: &[Var]| {
                    Vec::from_iter(
                        (0..own.len()).filter(|&at| own[at].vars().any(|it| used.contains(&it))),
                    )
                };
                let used = Some(among(&in_terms)).filter(|it| !it.is_empty());
                let used = used.unwrap_or_else(|| among(&in_guards));
                sizes.extend(used.into_iter().map(|size| (parameter, ty, size)));
            }
        }
        sizes
    }

    /// The fields that a size is followed along, unless there is no need to name them.
    fn along(&self, bound: &Bound, ty: ObjectId, size: usize) -> Option<String> {
        let (program, object) = (self.program, &self.program[ty]);
        let links: Vec<_> = if program.is_jvm() {
            self.goals.facts.walks.along(bound.method).collect()
        } else {
            let (own, others): (Vec<_>, Vec<_>) = (0..object.fields.len())
                .partition(|&at| object.sizes[size].definition.mentions(at));
            let may_lead_back = |&at: &usize| match object.fields[at].ty {
                Type::Object(part) => program[part].fields.iter().any(|it| it.ty.is_reference()),
                other => other.is_reference(),
            };
            let is_worth_naming = others.iter().any(may_lead_back);
            own.into_iter().filter(|_| is_worth_naming).map(|at| (ty, at)).collect()
        };
        (!links.is_empty()).then(|| cycles::names(program, links))
    }
}
