//! The papers' comparisons have the top of the stack on their left, and the JVM's on their right.

use crate::{MethodId, Op, Pc, Program, Relation};

impl Program {
    /// This program as if some of a method's comparisons had been written the other way round:
    /// `gt` for `lt`, and so on. Positions, spans and frames stay the same.
    pub fn with_comparisons_reversed(&self, method: MethodId, comparisons: &[Pc]) -> Self {
        let mut program = self.clone();
        for (pc, instruction) in program.methods[method.index()].code.iter_mut().enumerate() {
            if let Op::Compare { relation, .. } = &mut instruction.op
                && comparisons.contains(&pc)
            {
                *relation = match *relation {
                    Relation::Lt => Relation::Gt,
                    Relation::Le => Relation::Ge,
                    Relation::Gt => Relation::Lt,
                    Relation::Ge => Relation::Le,
                    same => same,
                };
            }
        }
        program
    }
}
