//! The page's last question: the loops and recursions of every method.

use highwater_program::MethodId;
use serde::Serialize;

use crate::report::{Marks, Repeats};
use crate::{Analysis, Memory, Request, Resource};

/// One answer stops after so many loops and recursions, so that an edit never waits long for it.
const AT_A_TIME: usize = 12;

/// Those of some methods.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct Repeated {
    /// Only those that have any.
    pub methods: Vec<MethodRepeats>,
    /// Where to go on, unless these were the last.
    pub next: Option<usize>,
}

/// Those of one method.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct MethodRepeats {
    /// Its name.
    pub name: String,
    /// Its loops and its recursion.
    pub repeats: Repeats,
}

/// Bounds some loops and recursions. `from` is 0 at first, which starts at the method on show.
pub fn repeats(request: &Request, from: usize) -> Repeated {
    Memory::default().repeats(request, from)
}

impl Memory {
    /// As [`repeats`].
    pub fn repeats(&mut self, request: &Request, from: usize) -> Repeated {
        let Marks { methods, next } = self.marks(request, from);
        let methods =
            methods.into_iter().map(|it| MethodRepeats { name: it.name, repeats: it.repeats });
        Repeated { methods: methods.collect(), next }
    }

    /// The same, with the main case of each count.
    pub fn marks(&mut self, request: &Request, from: usize) -> Marks {
        let Some(program) = &self.read(request).0 else { return Marks::default() };
        let mut analysis = self.lend(program, request, None);
        let repeated = analysis.repeated(request.method(program), from);
        self.take_back(analysis);
        repeated
    }
}

impl Analysis<'_> {
    fn repeated(&mut self, shown: Option<MethodId>, from: usize) -> Marks {
        let program = self.program;
        let written = program.methods().filter(|(_, method)| method.is_written());
        let mut order = Vec::from_iter(written.map(|(id, _)| id));
        order.sort_by_key(|&id| Some(id) != shown);
        let (mut repeated, mut count) = (Marks::default(), 0);
        for (position, &id) in order.iter().enumerate().skip(from) {
            if count >= AT_A_TIME {
                return Marks { next: Some(position), ..repeated };
            }
            let own = self.own_resources(id).len();
            repeated.methods.extend((own > 0).then(|| self.marked(id)));
            count += own;
        }
        repeated
    }

    /// The resources for a method's loops and its recursion.
    pub(crate) fn own_resources(&self, method: MethodId) -> Vec<Resource> {
        let loops =
            (0..self.program[method].loops().len()).map(|at| Resource::Iterations(method, at));
        loops
            .chain(self.goals.facts.calls.is_recursive(method).then_some(Resource::Recursion))
            .collect()
    }
}
