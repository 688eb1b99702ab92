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

use std::ops::RangeInclusive;

use crate::Constraint::{self, NonNegative};
use crate::eliminate::{Point, Trail, coordinates};
use crate::lattice::{coordinate, isolate};
use crate::reduction::reduce;
use crate::simplex::Tableau;
use crate::{Budget, Conjunct, Int, Linear, Outcome, Var};

/// So few slices are tried at once, without looking for a better direction.
const FEW_SLICES: i64 = 3;

/// The slices of a conjunct that are still to be tried, from the middle outward because those there
/// are the largest.
struct Slices {
    conjunct: Conjunct,
    thin: Linear,
    range: RangeInclusive<Int>,
    value: Int,
    step: Int,
    /// The variables and the basis that they now count in, if that was changed.
    turn: Option<(Vec<Var>, Vec<Linear>)>,
}

enum Branching {
    Empty,
    Found(Point),
    Slices(Box<Slices>),
}

impl Conjunct {
    /// Finds a point if there is one. Its coordinates mean something only if the trail is recorded.
    pub(crate) fn solve(mut self, mut trail: Trail, budget: &Budget) -> Outcome<Option<Point>> {
        let mut open: Vec<(Trail, Box<Slices>)> = Vec::new();
        loop {
            self.eliminate_exactly(&|_| false, &mut trail, budget)?;
            let next_trail = trail.another();
            match self.branch(budget)? {
                Branching::Empty => {}
                Branching::Slices(slices) => open.push((trail, slices)),
                Branching::Found(point) => {
                    let back = |point, (trail, slices): (Trail, Box<Slices>)| {
                        trail.retrace(slices.turned_back(point))
                    };
                    return Ok(Some(open.into_iter().rev().fold(trail.retrace(point), back)));
                }
            }
            trail = next_trail;
            self = loop {
                let Some((_, slices)) = open.last_mut() else { return Ok(None) };
                match slices.next() {
                    Some(slice) => break slice,
                    None => drop(open.pop()),
                }
            };
            budget.spend(self.cost())?;
        }
    }

    /// What to do with a conjunct that has only inequalities.
    fn branch(&self, budget: &Budget) -> Outcome<Branching> {
        if self.is_universe() || self.is_contradiction() {
            return Ok(if self.is_universe() {
                Branching::Found(Point::new())
            } else {
                Branching::Empty
            });
        }
        let Some(mut tableau) = Tableau::feasible(&self.constraints, budget)? else {
            return Ok(Branching::Empty);
        };
        let vertex = rounded(&tableau, budget)?;
        if self.holds(&coordinates(&vertex)) {
            return Ok(Branching::Found(vertex));
        }
        // If a unit cube fits, its centre rounds to a point. One does if no slack is bounded.
        let inset = |e: &Linear| NonNegative(e.times(&2.into()) - e.norm());
        let centres: Vec<Constraint> = self.inequalities().map(inset).collect();
        if let Some(centres) = Tableau::feasible(&centres, budget)? {
            return rounded(&centres, budget).map(Branching::Found);
        }

        let mut slacks = Vec::new();
        for e in self.inequalities() {
            let Some(most) = tableau.maximize(e, budget)? else { continue };
            if most.floor() < FEW_SLICES.into() {
                return Ok(self.clone().sliced(e.clone(), Int::ZERO..=most.floor(), None));
            }
            slacks.push((e, most.ceil()));
        }
        self.branch_in_reduced_basis(&slacks, budget)
    }

    fn branch_in_reduced_basis(
        &self,
        slacks: &[(&Linear, Int)],
        budget: &Budget,
    ) -> Outcome<Branching> {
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
            return Ok(Branching::Empty);
        };
        let (low, high) = tableau.integer_range(&thin, budget)?.expect("bounded slacks fix it");
        Ok(turned.sliced(thin, low..=high, Some((vars, basis))))
    }

    fn sliced(
        self,
        thin: Linear,
        range: RangeInclusive<Int>,
        turn: Option<(Vec<Var>, Vec<Linear>)>,
    ) -> Branching {
        let value = (range.start() + range.end()).div_floor(&2.into());
        Branching::Slices(Box::new(Slices {
            conjunct: self,
            thin,
            range,
            value,
            step: Int::ONE,
            turn,
        }))
    }
}

impl Iterator for Slices {
    type Item = Conjunct;

    fn next(&mut self) -> Option<Conjunct> {
        let value = self.range.contains(&self.value).then(|| self.value.clone())?;
        self.value += &self.step;
        self.step = Int::from(if self.step.is_positive() { -1 } else { 1 }) - &self.step;
        Some(self.conjunct.with_room(1).with(Constraint::eq(&self.thin, value)))
    }
}

impl Slices {
    /// A point of a slice in the old coordinates.
    fn turned_back(&self, point: Point) -> Point {
        let Some((vars, basis)) = &self.turn else { return point };
        let old = |var: &Var| (*var, coordinate(*var, vars, basis).eval(&coordinates(&point)));
        vars.iter().map(old).collect()
    }
}

fn rounded(tableau: &Tableau, budget: &Budget) -> Outcome<Point> {
    Ok(tableau.point(budget)?.into_iter().map(|(var, value)| (var, value.round())).collect())
}
