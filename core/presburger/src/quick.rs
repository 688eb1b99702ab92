//! Deciding small conjuncts in machine words.
//!
//! These are the steps of the Omega test (see `eliminate`) on a dense matrix that lives on the
//! stack, which is where nearly every query of an analysis ends. It gives no verdict if there are
//! too many variables or rows, if a number grows large, or if the answer lies between the shadows.
//!
//! Take 3 | x ∧ 1 ≤ x ≤ 2. The congruence is the equality x = 3q with a column for q. Substituting
//! it leaves 3q ≥ 1 ∧ 3q ≤ 2, which tighten to q ≥ 1 ∧ q ≤ 0: there is no point.

use num_integer::Integer;
use smallvec::SmallVec;

use crate::Constraint::{self, Divides};
use crate::eliminate::Shade;
use crate::{Budget, Int, Outcome, Var};

const COLUMNS: usize = 16;
const MOST_ROWS: usize = 48;
/// Numbers stay below these powers of two, so that a row operation cannot overflow.
const COEFFICIENT_BITS: u32 = 15;
const CONSTANT_BITS: u32 = 46;

/// An expression that is 0 or not negative, depending on the list that holds it.
#[derive(Clone, Copy)]
struct Row {
    coefficients: [i32; COLUMNS],
    constant: i64,
    /// One bit for each column with a positive coefficient, and likewise for the other two.
    positive: u16,
    negative: u16,
    unit: u16,
}

type Rows = SmallVec<[Row; 24]>;

/// Why the elimination ended before the rows ran out.
enum Stop {
    Contradiction,
    TooLarge,
}

#[derive(Default)]
struct Matrix {
    equalities: Rows,
    inequalities: Rows,
    /// Whether some step had a real shadow larger than its dark one.
    is_inexact: bool,
    work: u64,
}

/// Whether the constraints have no point in common, if that is quick to tell.
pub(crate) fn is_empty(parts: [&[Constraint]; 2], budget: &Budget) -> Outcome<Option<bool>> {
    for shade in [Shade::Real, Shade::Dark] {
        let mut matrix = Matrix::default();
        let end = matrix.load(parts).and_then(|()| matrix.eliminate(shade));
        budget.spend(1 + matrix.work)?;
        match (end, shade) {
            (Ok(()), Shade::Real) if matrix.is_inexact => {}
            (Ok(()), _) => return Ok(Some(false)),
            (Err(Stop::Contradiction), Shade::Real) => return Ok(Some(true)),
            (Err(_), _) => break,
        }
    }
    Ok(None)
}

impl Matrix {
    fn load(&mut self, parts: [&[Constraint]; 2]) -> Result<(), Stop> {
        let word = |n: &Int| n.to_i64().ok_or(Stop::TooLarge);
        let half_word = |n: &Int| i32::try_from(word(n)?).map_err(|_| Stop::TooLarge);
        let mut names = SmallVec::<[Option<Var>; COLUMNS]>::new();
        let mut column = |name: Option<Var>| {
            let known = names.iter().position(|known| name.is_some() && *known == name);
            let column = known.unwrap_or_else(|| {
                names.push(name);
                names.len() - 1
            });
            if column < COLUMNS { Ok(column) } else { Err(Stop::TooLarge) }
        };
        for constraint in parts.into_iter().flatten() {
            let mut coefficients = [0; COLUMNS];
            for (var, a) in constraint.linear().terms() {
                coefficients[column(Some(var))?] = half_word(a)?;
            }
            if let Divides(modulus, _) = constraint {
                coefficients[column(None)?] = half_word(modulus)?;
            }
            let constant = word(constraint.linear().constant())?;
            self.add(coefficients, constant, !constraint.is_inequality())?;
        }
        Ok(())
    }

    /// Adds a row in lowest terms. Parallel inequalities are merged as in `Conjunct::push`.
    fn add(&mut self, mut a: [i32; COLUMNS], mut constant: i64, is_zero: bool) -> Result<(), Stop> {
        self.work += 1;
        let size = a.iter().fold(0, |size, a| size | a.unsigned_abs());
        if size == 0 {
            let holds = constant == 0 || constant > 0 && !is_zero;
            return if holds { Ok(()) } else { Err(Stop::Contradiction) };
        }
        let rows = self.equalities.len() + self.inequalities.len();
        let excess = u64::from(size >> COEFFICIENT_BITS) | constant.unsigned_abs() >> CONSTANT_BITS;
        if excess != 0 || rows >= MOST_ROWS {
            return Err(Stop::TooLarge);
        }
        let (positive, negative) = (mask(&a, |a| a > 0), mask(&a, |a| a < 0));
        let mut unit = mask(&a, |a| a.abs() == 1);
        if unit == 0 {
            let common = columns(positive | negative).fold(0, |common, at| a[at].gcd(&common));
            if is_zero && constant % i64::from(common) != 0 {
                return Err(Stop::Contradiction);
            }
            columns(positive | negative).for_each(|at| a[at] /= common);
            (constant, unit) = (constant.div_euclid(common.into()), mask(&a, |a| a.abs() == 1));
        }
        let new = Row { coefficients: a, constant, positive, negative, unit };
        if is_zero {
            self.equalities.push(new);
            return Ok(());
        }
        let mut same = None;
        for (at, old) in self.inequalities.iter().enumerate() {
            if (old.positive, old.negative) == (positive, negative) && old.coefficients == a {
                same = Some(at);
            } else if (old.negative, old.positive) == (positive, negative)
                && old.constant + constant <= 0
                && old.coefficients == a.map(|a| -a)
            {
                if old.constant + constant < 0 {
                    return Err(Stop::Contradiction);
                }
                self.equalities.push(new);
                return Ok(());
            }
        }
        match same.map(|at| &mut self.inequalities[at]) {
            Some(old) => old.constant = old.constant.min(constant),
            None => self.inequalities.push(new),
        }
        Ok(())
    }

    fn eliminate(&mut self, shade: Shade) -> Result<(), Stop> {
        loop {
            while let Some(equality) = self.equalities.pop() {
                self.use_equality(equality)?;
            }
            match self.cheapest_column() {
                Some(column) => self.pair_bounds(column, shade)?,
                None => return Ok(()),
            }
        }
    }

    /// Substitutes an equality. If no coefficient is 1, a change of variable first leaves the
    /// others their remainders by the least one, as in Euclid's algorithm.
    fn use_equality(&mut self, mut pivot: Row) -> Result<(), Stop> {
        let a = pivot.coefficients;
        let least = columns(pivot.positive | pivot.negative).min_by_key(|at| a[*at].abs());
        let column = least.expect("rows have variables");
        let (mut zeros, mut bounds) = (Rows::new(), Rows::new());
        take_mentions(&mut self.equalities, column, &mut zeros);
        take_mentions(&mut self.inequalities, column, &mut bounds);
        let mut sign = a[column];
        if pivot.unit == 0 {
            zeros.push(pivot);
            pivot.coefficients = a.map(|other| other / a[column]);
            (pivot.coefficients[column], pivot.constant, sign) = (0, 0, 1);
        }
        // The same equality must come up next, or two could undo each other's progress.
        for (rows, is_zero) in [(&bounds, false), (&zeros, true)] {
            for row in rows {
                let (a, constant) = row.combine(1, &pivot, -row.coefficients[column] * sign);
                self.add(a, constant, is_zero)?;
            }
        }
        Ok(())
    }

    /// Drops the rows of variables that are bounded on one side only. Of the other variables it
    /// chooses one that goes exactly if possible, and then with the fewest pairs of bounds.
    fn cheapest_column(&mut self) -> Option<usize> {
        let rows = &mut self.inequalities;
        loop {
            self.work += 1;
            let union = |of: fn(&Row) -> u16| rows.iter().fold(0, |all, row| all | of(row));
            let (lower, upper) = (union(|row| row.positive), union(|row| row.negative));
            if lower & upper == 0 {
                return None;
            }
            if lower != upper {
                rows.retain(|row| (row.positive | row.negative) & (lower ^ upper) == 0);
                continue;
            }
            let steep = union(|r| r.positive & !r.unit) & union(|r| r.negative & !r.unit);
            let candidates = if steep == lower { lower } else { lower & !steep };
            let mut counts = [(0, 0); COLUMNS];
            for row in rows.iter() {
                columns(row.positive & candidates).for_each(|at| counts[at].0 += 1);
                columns(row.negative & candidates).for_each(|at| counts[at].1 += 1);
            }
            return columns(candidates).min_by_key(|at| (counts[*at].0 - 1) * (counts[*at].1 - 1));
        }
    }

    fn pair_bounds(&mut self, column: usize, shade: Shade) -> Result<(), Stop> {
        let mut bounds = Rows::new();
        take_mentions(&mut self.inequalities, column, &mut bounds);
        for lower in bounds.iter().filter(|row| row.coefficients[column] > 0) {
            for upper in bounds.iter().filter(|row| row.coefficients[column] < 0) {
                let (a, b) = (lower.coefficients[column], -upper.coefficients[column]);
                let (sum, constant) = lower.combine(b, upper, a);
                let margin = i64::from((a - 1) * (b - 1));
                self.is_inexact |= margin > 0;
                self.add(sum, constant - if shade == Shade::Dark { margin } else { 0 }, false)?;
            }
        }
        Ok(())
    }
}

impl Row {
    /// a·self + b·other.
    fn combine(&self, a: i32, other: &Row, b: i32) -> ([i32; COLUMNS], i64) {
        let sum = std::array::from_fn(|at| a * self.coefficients[at] + b * other.coefficients[at]);
        (sum, i64::from(a) * self.constant + i64::from(b) * other.constant)
    }
}

fn take_mentions(rows: &mut Rows, column: usize, into: &mut Rows) {
    for at in (0..rows.len()).rev() {
        if rows[at].coefficients[column] != 0 {
            into.push(rows.swap_remove(at));
        }
    }
}

fn mask(coefficients: &[i32; COLUMNS], test: impl Fn(i32) -> bool) -> u16 {
    (0..COLUMNS).fold(0, |mask, at| mask | u16::from(test(coefficients[at])) << at)
}

/// The positions of a mask's bits.
fn columns(mut mask: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}
