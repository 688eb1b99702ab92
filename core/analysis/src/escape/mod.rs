//! Which allocations may outlive a method. Each is taken to, which is always sound.

use std::collections::BTreeSet;
use std::rc::Rc;

use highwater_program::{MethodId, Pc, Program};

pub(crate) struct Escapes<'p> {
    program: &'p Program,
}

impl<'p> Escapes<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        Self { program }
    }

    pub(crate) fn of(&self, _: MethodId) -> Rc<BTreeSet<(MethodId, Pc)>> {
        let all = self.program.methods();
        Rc::new(all.flat_map(|(id, it)| (0..it.code.len()).map(move |pc| (id, pc))).collect())
    }
}
