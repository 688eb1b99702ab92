//! Linear programming over the rationals, by the simplex method in exact arithmetic.
//!
//! Source: Dantzig's method in the dictionary form of Chvátal's *Linear Programming*, with Bland's
//! rule against cycling. Each inequality e ≥ 0 gets a *slack* variable s = e. A *row* gives one
//! *basic* variable in terms of the non-basic ones, which stand at 0, so the rows' constants are
//! the current point. A *pivot* solves a row for another variable and substitutes that in the
//! rest. Variables that may be negative are solved for once and set aside.
//!
//! To maximise x + y under x ≥ 0, y ≥ 0, s = 4 − 2x − y and t = 3 − y: raising x is stopped by s,
//! so x = (4 − y − s)/2 and the objective is (4 + y − s)/2. Raising y is stopped by t, and the
//! objective becomes (7 − s − t)/2. Nothing raises that, so the maximum is 7/2, at (1/2, 3).

use std::collections::BTreeMap;

use crate::Constraint::{self, Divides, NonNegative, Zero};
use crate::eliminate::solve_for;
use crate::{Budget, Int, Linear, Outcome, Ratio, Var};

/// Constraints on variables that range over the rationals.
#[derive(Clone, Debug, Default)]
pub struct LinearProgram {
    constraints: Vec<Constraint>,
}

/// The solution of a linear program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Optimum {
    /// No point satisfies the constraints.
    Infeasible,
    /// The objective falls below every number.
    Unbounded,
    /// The least value is reached.
    At {
        /// The least value.
        value: Ratio,
        /// Where, with a coordinate for each variable of the constraints.
        point: BTreeMap<Var, Ratio>,
    },
}

impl LinearProgram {
    /// A program without constraints, in which every variable may have either sign.
    pub fn new() -> LinearProgram {
        LinearProgram::default()
    }

    /// Adds a constraint, as it is written. A congruence is ignored. `v ≥ 0` costs no row.
    pub fn require(&mut self, constraint: Constraint) {
        self.constraints.push(constraint);
    }

    /// The least value of the objective.
    pub fn minimize(&self, objective: &Linear, budget: &Budget) -> Outcome<Optimum> {
        let Some(mut tableau) = Tableau::feasible(&self.constraints, budget)? else {
            return Ok(Optimum::Infeasible);
        };
        Ok(match tableau.maximize(&-objective, budget)? {
            Some(value) => Optimum::At { value: -value, point: tableau.point(budget)? },
            None => Optimum::Unbounded,
        })
    }
}

/// scale·basic = value, with a positive scale.
struct Row {
    basic: Var,
    scale: Int,
    value: Linear,
}

impl Row {
    fn solving(e: &Linear, basic: Var) -> Row {
        let (scale, value) = solve_for(basic, e);
        Row { basic, scale, value }
    }

    /// Replaces the other row's basic variable by its value.
    fn substitute(&mut self, other: &Row, budget: &Budget) -> Outcome<()> {
        let coefficient = self.value.take(other.basic);
        if coefficient.is_zero() {
            return Ok(());
        }
        self.value = self.value.combine(&other.scale, &other.value, &coefficient);
        self.scale *= &other.scale;
        budget.spend(1 + self.value.cost() + self.scale.surcharge())?;
        let numbers = self.value.terms().map(|(_, a)| a).chain([self.value.constant()]);
        let common = numbers.fold(self.scale.clone(), |common, number| common.gcd(number));
        self.value.divide(&common);
        self.scale = self.scale.div_trunc(&common);
        Ok(())
    }
}

/// A feasible dictionary. Its own variables are the positions in `names`, followed by the slacks.
pub(crate) struct Tableau {
    names: Vec<Var>,
    /// Whether each named variable may be negative. No such variable occurs in `rows`.
    is_free: Vec<bool>,
    /// The rows of free variables. Each may mention the basic variables of later ones.
    set_aside: Vec<Row>,
    rows: Vec<Row>,
}

/// Stands as the basic variable of a row that is not part of the tableau.
const OUTSIDE: Var = Var(u32::MAX);

/// Greedy pivots are quicker but may cycle, so after this many for each row Bland's rule applies.
const GREEDY_PIVOTS: usize = 4;

impl Tableau {
    /// A tableau at some rational point of the equalities and inequalities, if there is one.
    pub(crate) fn feasible(constraints: &[Constraint], budget: &Budget) -> Outcome<Option<Self>> {
        let mut names: Vec<Var> = constraints.iter().flat_map(|c| c.linear().vars()).collect();
        budget.scan(2 * names.len())?;
        names.sort_unstable();
        names.dedup();
        let is_free = vec![true; names.len()];
        let mut tableau = Tableau { names, is_free, set_aside: Vec::new(), rows: Vec::new() };
        for var in constraints.iter().filter_map(sign_constraint) {
            let position = tableau.position(var);
            tableau.is_free[position.0 as usize] = false;
        }

        let mut slack = Var(tableau.names.len() as u32);
        let equalities = constraints.iter().filter(|c| c.is_equality());
        for constraint in equalities.chain(constraints.iter().filter(|c| !c.is_equality())) {
            let consistent = match constraint {
                Zero(e) => tableau.add(e, None, budget)?,
                NonNegative(_) if sign_constraint(constraint).is_some() => true,
                NonNegative(e) => tableau.add(e, Some(slack.advance()), budget)?,
                Divides(..) => true,
            };
            if !consistent {
                return Ok(None);
            }
        }
        Ok(tableau.restore(budget)?.then_some(tableau))
    }

    /// Moves to where the objective is greatest and returns its value, or `None` if unbounded.
    pub(crate) fn maximize(&mut self, goal: &Linear, budget: &Budget) -> Outcome<Option<Ratio>> {
        if goal.vars().any(|var| self.names.binary_search(&var).is_err()) {
            return Ok(None);
        }
        let mut goal = self.express(goal, budget)?;
        if goal.value.vars().any(|var| self.may_be_negative(var)) {
            return Ok(None);
        }
        let mut greedy = GREEDY_PIVOTS * self.rows.len();
        loop {
            let Some(entering) = raising(&goal.value, greedy > 0) else {
                return Ok(Some(Ratio::new(goal.value.constant().clone(), goal.scale)));
            };
            greedy = greedy.saturating_sub(1);
            let Some(at) = self.first_to_reach_zero(entering) else { return Ok(None) };
            self.pivot(at, entering, budget)?;
            goal.substitute(&self.rows[self.rows.len() - 1], budget)?;
        }
    }

    /// The least and the greatest integer in the range of e, if that is bounded.
    pub(crate) fn integer_range(
        &mut self,
        e: &Linear,
        budget: &Budget,
    ) -> Outcome<Option<(Int, Int)>> {
        let Some(high) = self.maximize(e, budget)? else { return Ok(None) };
        Ok(self.maximize(&-e, budget)?.map(|low| (-low.floor(), high.floor())))
    }

    /// The current point.
    pub(crate) fn point(&self, budget: &Budget) -> Outcome<BTreeMap<Var, Ratio>> {
        let mut values = BTreeMap::<Var, Ratio>::new();
        for row in self.rows.iter().chain(self.set_aside.iter().rev()) {
            budget.spend(2 * row.value.cost())?;
            let known = row.value.terms().filter_map(|(var, a)| Some((values.get(&var)?, a)));
            let sum = known.fold(Ratio::from(row.value.constant().clone()), |sum, (value, a)| {
                sum + value * Ratio::from(a.clone())
            });
            values.insert(row.basic, sum / Ratio::from(row.scale.clone()));
        }
        let value = |position: u32| values.get(&Var(position)).cloned().unwrap_or_default();
        Ok(self.names.iter().copied().zip((0..).map(value)).collect())
    }

    fn position(&self, name: Var) -> Var {
        Var(self.names.partition_point(|other| *other < name) as u32)
    }

    fn may_be_negative(&self, var: Var) -> bool {
        self.is_free.get(var.0 as usize) == Some(&true)
    }

    /// An expression in terms of the non-basic variables.
    fn express(&self, e: &Linear, budget: &Budget) -> Outcome<Row> {
        budget.spend(e.cost())?;
        budget.scan(self.set_aside.len() + self.rows.len())?;
        let value = e.rename(&|name| self.position(name));
        let mut row = Row { basic: OUTSIDE, scale: Int::ONE, value };
        self.set_aside.iter().chain(&self.rows).try_for_each(|r| row.substitute(r, budget))?;
        Ok(row)
    }

    /// Adds e = slack, or e = 0. Returns false if that is plainly impossible.
    fn add(&mut self, e: &Linear, slack: Option<Var>, budget: &Budget) -> Outcome<bool> {
        let mut e = self.express(e, budget)?.value.primitive();
        if let Some(slack) = slack {
            e.add_term(slack, Int::from(-1));
        }
        let free = e.terms().filter(|(var, _)| self.may_be_negative(*var));
        if let Some((var, _)) = free.min_by_key(|(_, a)| a.abs()) {
            self.set_aside.push(Row::solving(&e, var));
        } else if let Some(slack) = slack {
            self.rows.push(Row::solving(&e, slack));
        } else if let Some((var, _)) = e.terms().rev().min_by_key(|(_, a)| a.abs()) {
            self.make_basic(&e, var, budget)?;
        } else {
            return Ok(e.constant().is_zero());
        }
        Ok(true)
    }

    /// Pivots until no basic variable is negative. Returns false if one cannot be raised.
    fn restore(&mut self, budget: &Budget) -> Outcome<bool> {
        let mut greedy = GREEDY_PIVOTS * self.rows.len();
        loop {
            let rows = self.rows.iter().enumerate();
            let violated = rows.filter(|(_, row)| row.value.constant().is_negative());
            let length = |row: &Row| if greedy > 0 { row.value.terms().len() } else { 0 };
            let Some((at, row)) = violated.min_by_key(|(_, row)| (length(row), row.basic)) else {
                return Ok(true);
            };
            let Some(entering) = raising(&row.value, greedy > 0) else { return Ok(false) };
            greedy = greedy.saturating_sub(1);
            self.pivot(at, entering, budget)?;
        }
    }

    /// The ratio test: the row that first stops a variable from rising.
    fn first_to_reach_zero(&self, entering: Var) -> Option<usize> {
        let falling = self.rows.iter().enumerate().filter_map(|(at, row)| {
            let rate = row.value.get(entering).filter(|rate| rate.is_negative())?;
            Some((at, row.value.constant(), -rate, row.basic))
        });
        let first = falling.min_by(|(_, a, a_rate, a_var), (_, b, b_rate, b_var)| {
            (*a * b_rate, a_var).cmp(&(*b * a_rate, b_var))
        });
        first.map(|(at, ..)| at)
    }

    fn pivot(&mut self, at: usize, entering: Var, budget: &Budget) -> Outcome<()> {
        let Row { basic, scale, mut value } = self.rows.swap_remove(at);
        value.add_term(basic, -scale);
        self.make_basic(&value, entering, budget)
    }

    /// Solves e = 0 for a variable, and makes that the last row.
    fn make_basic(&mut self, e: &Linear, var: Var, budget: &Budget) -> Outcome<()> {
        budget.spend(e.cost() + self.rows.len() as u64)?;
        let solved = Row::solving(e, var);
        self.rows.iter_mut().try_for_each(|row| row.substitute(&solved, budget))?;
        self.rows.push(solved);
        Ok(())
    }
}

/// A variable that raises e: the steepest if greedy, and otherwise the lowest.
fn raising(e: &Linear, greedy: bool) -> Option<Var> {
    let mut candidates = e.terms().filter(|(_, a)| a.is_positive());
    let chosen = if greedy { candidates.max_by_key(|(_, a)| *a) } else { candidates.next() };
    chosen.map(|(var, _)| var)
}

/// The v of a constraint v ≥ 0.
fn sign_constraint(constraint: &Constraint) -> Option<Var> {
    let NonNegative(e) = constraint else { return None };
    let (var, a) = e.leading()?;
    (e.terms().len() == 1 && a.is_positive() && e.constant().is_zero()).then_some(var)
}
