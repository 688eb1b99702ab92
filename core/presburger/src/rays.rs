//! Directions in which the variables to be eliminated can move for ever.
//!
//! Source: the *recession cone* of Schrijver's *Theory of Linear and Integer Programming*. A *ray* is a move
//! that lowers no inequality. Those that some ray raises can be met by going far enough, so they
//! say nothing about the projection. A *line* is a move that changes no inequality, and in
//! coordinates along it a variable is gone.
//!
//! Take ∃x, y. x ≥ 0 ∧ n ≤ 6x − 10y ≤ m. The ray (5, 3) raises x ≥ 0, and without that bound it is
//! a line. With t = 3x − 5y what remains is ∃t. n ≤ 2t ≤ m.

use crate::Constraint::NonNegative;
use crate::lattice::{coordinate, isolate};
use crate::simplex::Tableau;
use crate::{Budget, Conjunct, Linear, Outcome, Var};

impl Conjunct {
    /// A conjunct with the same projection and fewer bounds or variables, if there is a ray. The
    /// hidden variables, in ascending order, must occur in inequalities only.
    pub(crate) fn without_rays(&self, hidden: &[Var], budget: &Budget) -> Outcome<Option<Self>> {
        budget.spend(2 * self.cost())?;
        let slope = |e: &Linear| {
            hidden
                .iter()
                .fold(Linear::default(), |sum, v| sum + Linear::term(e.coefficient(*v), *v))
        };
        let moves: Vec<_> = self.inequalities().map(|e| NonNegative(slope(e))).collect();
        let mut rays = Tableau::feasible(&moves, budget)?.expect("standing still is a move");
        let mut bounded = Conjunct::universe();
        for constraint in &self.constraints {
            if rays.maximize(&slope(constraint.linear()), budget)?.is_some() {
                bounded.constraints.push(constraint.clone());
            }
        }
        if bounded.len() < self.len() {
            return Ok(Some(bounded));
        }

        let mut lines: Vec<Linear> = hidden.iter().map(|var| Linear::from(*var)).collect();
        let mut basis = Vec::new();
        for e in self.inequalities() {
            basis.extend(isolate(&mut lines, &slope(e), budget)?.map(|(vector, _)| vector));
        }
        // The new coordinates take over the old names.
        let old = |var: Var| match hidden.binary_search(&var) {
            Ok(_) => coordinate(var, hidden, &basis),
            Err(_) => var.into(),
        };
        Ok((!lines.is_empty()).then(|| self.substitute(&old)))
    }
}
