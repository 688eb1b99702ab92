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
/// With coefficients of 16 bits and constants below this, a row operation cannot overflow.
const LARGEST_CONSTANT: u64 = 1 << 46;

/// An expression that is 0 or not negative, depending on the list that holds it.
#[derive(Clone, Copy, Default)]
struct Row {
    coefficients: [i16; COLUMNS],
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
    if parts.iter().all(|part| part.is_empty()) {
        return budget.spend(1).map(|()| Some(false));
    }
    for shade in [Shade::Real, Shade::Dark] {
        let mut matrix = Matrix::default();
        let end = matrix.load(parts).and_then(|()| matrix.eliminate(shade));
        budget.spend(2 + matrix.work)?;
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
        let (mut names, mut used) = ([Var(0); COLUMNS], 0);
        let mut column = |name: Var| {
            if let Some(known) = names[..used].iter().position(|known| *known == name) {
                return Ok(known);
            }
            *names.get_mut(used).ok_or(Stop::TooLarge)? = name;
            used += 1;
            Ok(used - 1)
        };
        let mut quotient = Var(u32::MAX);
        for constraint in parts.into_iter().flatten() {
            let mut row = Row { constant: word(constraint.linear().constant())?, ..Row::default() };
            for (var, a) in constraint.linear().terms() {
                row.set(column(var)?, word(a)?)?;
            }
            if let Divides(modulus, _) = constraint {
                row.set(column(quotient)?, word(modulus)?)?;
                quotient.0 -= 1;
            }
            self.add(row, !constraint.is_inequality())?;
        }
        Ok(())
    }

    /// Adds a row in lowest terms. Parallel inequalities are merged as in `Conjunct::push`.
    fn add(&mut self, mut new: Row, is_zero: bool) -> Result<(), Stop> {
        self.work += 2;
        if new.support() == 0 {
            let holds = new.constant == 0 || new.constant > 0 && !is_zero;
            return if holds { Ok(()) } else { Err(Stop::Contradiction) };
        }
        let rows = self.equalities.len() + self.inequalities.len();
        if new.constant.unsigned_abs() >= LARGEST_CONSTANT || rows >= MOST_ROWS {
            return Err(Stop::TooLarge);
        }
        if new.unit == 0 {
            let common = columns(new.support()).fold(0, |common, at| new.at(at).gcd(&common));
            if is_zero && new.constant % common != 0 {
                return Err(Stop::Contradiction);
            }
            if common > 1 {
                columns(new.support()).try_for_each(|at| new.set(at, new.at(at) / common))?;
                new.constant = new.constant.div_euclid(common);
            }
        }
        let Row { constant, positive, negative, .. } = new;
        if is_zero {
            self.equalities.push(new);
            return Ok(());
        }
        let mut same = None;
        for (at, old) in self.inequalities.iter().enumerate() {
            if (old.positive, old.negative) == (positive, negative)
                && old.coefficients == new.coefficients
            {
                same = Some(at);
            } else if (old.negative, old.positive) == (positive, negative)
                && old.constant + constant <= 0
                && columns(new.support()).all(|at| old.at(at) == -new.at(at))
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
        let least = columns(pivot.support()).min_by_key(|at| pivot.at(*at).abs());
        let column = least.expect("rows have variables");
        let (mut zeros, mut bounds) = (Rows::new(), Rows::new());
        take_mentions(&mut self.equalities, column, &mut zeros);
        take_mentions(&mut self.inequalities, column, &mut bounds);
        self.work += 2;
        let mut sign = pivot.at(column);
        if pivot.unit == 0 {
            zeros.push(pivot);
            let mut quotients = Row::default();
            for at in columns(pivot.support()).filter(|at| *at != column) {
                quotients.set(at, pivot.at(at) / pivot.at(column))?;
            }
            (pivot, sign) = (quotients, 1);
        }
        // The same equality must come up next, or two could undo each other's progress.
        for (rows, is_zero) in [(&bounds, false), (&zeros, true)] {
            for row in rows {
                self.add(row.combine(1, &pivot, -row.at(column) * sign)?, is_zero)?;
            }
        }
        Ok(())
    }

    /// Drops the rows of variables that are bounded on one side only. Of the other variables it
    /// chooses one that goes exactly if possible, and then with the fewest pairs of bounds.
    fn cheapest_column(&mut self) -> Option<usize> {
        let rows = &mut self.inequalities;
        loop {
            self.work += 1 + rows.len() as u64 / 4;
            let union = |of: fn(&Row) -> u16| rows.iter().fold(0, |all, row| all | of(row));
            let (lower, upper) = (union(|row| row.positive), union(|row| row.negative));
            if lower & upper == 0 {
                return None;
            }
            if lower != upper {
                rows.retain(|row| row.support() & (lower ^ upper) == 0);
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
        for lower in bounds.iter().filter(|row| row.at(column) > 0) {
            for upper in bounds.iter().filter(|row| row.at(column) < 0) {
                let (a, b) = (lower.at(column), -upper.at(column));
                let (mut gap, margin) = (lower.combine(b, upper, a)?, (a - 1) * (b - 1));
                self.is_inexact |= margin > 0;
                gap.constant -= if shade == Shade::Dark { margin } else { 0 };
                self.add(gap, false)?;
            }
        }
        Ok(())
    }
}

impl Row {
    fn at(&self, column: usize) -> i64 {
        self.coefficients[column].into()
    }

    fn support(&self) -> u16 {
        self.positive | self.negative
    }

    /// Gives a coefficient its first value, or divides it.
    fn set(&mut self, column: usize, a: i64) -> Result<(), Stop> {
        self.coefficients[column] = a.try_into().map_err(|_| Stop::TooLarge)?;
        self.positive |= u16::from(a > 0) << column;
        self.negative |= u16::from(a < 0) << column;
        self.unit |= u16::from(a.abs() == 1) << column;
        Ok(())
    }

    /// a·self + b·other.
    #[inline]
    fn combine(&self, a: i64, other: &Row, b: i64) -> Result<Row, Stop> {
        let mut sum = Row { constant: a * self.constant + b * other.constant, ..Row::default() };
        for at in columns(self.support() | other.support()) {
            sum.set(at, a * self.at(at) + b * other.at(at))?;
        }
        Ok(sum)
    }
}

fn take_mentions(rows: &mut Rows, column: usize, into: &mut Rows) {
    for at in (0..rows.len()).rev() {
        if rows[at].coefficients[column] != 0 {
            into.push(rows.swap_remove(at));
        }
    }
}

/// The positions of a mask's bits.
fn columns(mut mask: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}
