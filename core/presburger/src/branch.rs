//! Finding an integer point among inequalities, however large their coefficients.
//!
//! Source: Lenstra, *Integer Programming with a Fixed Number of Variables* (1983). A polyhedron
//! either is fat enough to hold an integer point, or is *thin* in some integer direction, so that
//! few lattice planes cut it. Each of those slices is a problem with one variable less.
//!
//! Take 1 ≤ 1000x − 1001y ≤ 5 ∧ 10 ≤ x ≤ 900. The Omega test would try a thousand splinters, and
//! branching on x nearly as many values. But x − y lies between 0.01 and 0.91: there is no slice
//! at all, and so no point.
//!
//! Only inequalities whose slack is bounded can make the polyhedron thin. Scaling each by the range
//! of its slack makes the polyhedron roughly a ball, and in a reduced basis for that scale (see
//! `reduction`) the last coordinate is nearly the thinnest direction.

use crate::Constraint::{self, NonNegative};
use crate::eliminate::{Point, Trail, coordinates};
use crate::lattice::{coordinate, isolate};
use crate::reduction::reduce;
use crate::simplex::Tableau;
use crate::{Budget, Conjunct, Int, Linear, Outcome, Var};

/// So few slices are tried at once, without looking for a better direction.
const FEW_SLICES: i64 = 3;

impl Conjunct {
    /// An integer point of a conjunct that has only inequalities.
    pub(crate) fn branch(&self, budget: &Budget) -> Outcome<Option<Point>> {
        let Some(mut tableau) = Tableau::feasible(&self.constraints, budget)? else {
            return Ok(None);
        };
        let vertex = rounded(&tableau, budget)?;
        if self.holds(&coordinates(&vertex)) {
            return Ok(Some(vertex));
        }
        // If a unit cube fits, its centre rounds to a point. One does if no slack is bounded.
        let inset = |e: &Linear| NonNegative(e.times(&2.into()) - e.norm());
        let centres: Vec<Constraint> = self.inequalities().map(inset).collect();
        if let Some(centres) = Tableau::feasible(&centres, budget)? {
            return rounded(&centres, budget).map(Some);
        }

        let mut slacks = Vec::new();
        for e in self.inequalities() {
            let Some(most) = tableau.maximize(e, budget)? else { continue };
            if most.floor() < FEW_SLICES.into() {
                return self.search_slices(e, Int::ZERO, most.floor(), budget);
            }
            slacks.push((e, most.ceil()));
        }
        self.branch_in_reduced_basis(&slacks, budget)
    }

    fn branch_in_reduced_basis(
        &self,
        slacks: &[(&Linear, Int)],
        budget: &Budget,
    ) -> Outcome<Option<Point>> {
        let vars = self.vars();
        // The vectors that change no bounded slack go last, and take no part in the reduction.
        let mut idle: Vec<Linear> = vars.iter().map(|var| Linear::from(*var)).collect();
        let mut basis = Vec::new();
        for (e, _) in slacks {
            basis.extend(isolate(&mut idle, e, budget)?.map(|(vector, _)| vector));
        }
        let widest = slacks.iter().map(|(_, range)| range).max().expect("no cube fits");
        let scaled = |(e, range): &(&Linear, Int)| e.times(&widest.div_round(range));
        reduce(&mut basis, &slacks.iter().map(scaled).collect::<Vec<_>>(), budget)?;
        let thin = Linear::from(vars[basis.len() - 1]);
        basis.append(&mut idle);

        // The new coordinates take over the old names.
        let old = |var: Var| coordinate(var, &vars, &basis);
        budget.spend(self.cost() * vars.len() as u64)?;
        let turned = self.substitute(&old);
        let Some(mut tableau) = Tableau::feasible(&turned.constraints, budget)? else {
            return Ok(None);
        };
        let (low, high) = tableau.integer_range(&thin, budget)?.expect("bounded slacks fix it");
        let found = turned.search_slices(&thin, low, high, budget)?;
        Ok(found.map(|new| vars.iter().map(|v| (*v, old(*v).eval(&coordinates(&new)))).collect()))
    }

    /// Tries each value of e, from the middle outward because the slices there are the largest.
    fn search_slices(
        &self,
        e: &Linear,
        low: Int,
        high: Int,
        budget: &Budget,
    ) -> Outcome<Option<Point>> {
        let mut value = (&low + &high).div_floor(&2.into());
        let mut step = Int::ONE;
        while low <= value && value <= high {
            budget.spend(self.cost())?;
            let slice = self.with_room(1).with(Constraint::eq(e, &value));
            if let Some(point) = slice.solve(Trail::recorded(), budget)? {
                return Ok(Some(point));
            }
            value += &step;
            step = if step.is_positive() { -step - Int::ONE } else { Int::ONE - step };
        }
        Ok(None)
    }
}

fn rounded(tableau: &Tableau, budget: &Budget) -> Outcome<Point> {
    Ok(tableau.point(budget)?.into_iter().map(|(var, value)| (var, value.round())).collect())
}
