//! Converting between a cone's constraints and its generators: the double description method.
//!
//! Source: Motzkin, Raiffa, Thompson and Thrall (1953), with the adjacency test of Fukuda and
//! Prodon (1996). A cone is all sums of multiples of its *lines* and non-negative multiples of its
//! *rays*. Starting from the whole space, each constraint cuts off the rays that break it, and adds
//! a ray wherever it crosses an edge between one that stays and one that goes.
//!
//! The quadrant has the rays (1, 0) and (0, 1). The constraint x − y ≥ 0 keeps the first, cuts off
//! the second, and crosses between them at (1, 1).
//!
//! Constraints and generators are dual, so the same procedure converts in both directions. Vectors
//! are stored as in `lattice`: a ray with a positive constant is a vertex of a polyhedron.

use smallvec::SmallVec;

use crate::{Budget, Int, Linear, Outcome, Var};

/// Generators, or, read dually, equalities (`lines`) and inequalities (`rays`).
pub(crate) struct Cone {
    pub(crate) lines: Vec<Linear>,
    pub(crate) rays: Vec<Linear>,
}

struct Ray {
    vector: Linear,
    /// One bit for each inequality so far, set if the ray is strictly inside it.
    inside: SmallVec<[u64; 2]>,
}

impl Cone {
    /// The vectors over `vars` whose product with each line is 0 and with no ray is negative.
    pub(crate) fn dual(&self, vars: &[Var], budget: &Budget) -> Outcome<Cone> {
        let mut lines: Vec<Linear> = vars.iter().map(|var| Linear::from(*var)).collect();
        lines.push(Linear::from(1));
        for equality in &self.lines {
            take_crossing_line(&mut lines, equality, budget)?;
        }
        let dimension = lines.len();
        let mut rays: Vec<Ray> = Vec::new();
        for (index, inequality) in self.rays.iter().enumerate() {
            let (word, bit) = (index / 64, 1 << (index % 64));
            if let Some(line) = take_crossing_line(&mut lines, inequality, budget)? {
                for ray in &mut rays {
                    slide(&mut ray.vector, &line, inequality, budget)?;
                }
                let mut inside = SmallVec::from_elem(0, self.rays.len().div_ceil(64));
                inside[word] |= bit;
                rays.push(Ray { vector: line, inside });
                continue;
            }
            budget.spend(inequality.cost() * rays.len() as u64)?;
            let sides: Vec<Int> = rays.iter().map(|ray| inequality.dot(&ray.vector)).collect();
            // An edge lies on at least this many of the inequalities so far.
            let needed = (dimension - lines.len()).saturating_sub(2);
            let crossings = crossings(&rays, &sides, index - needed, budget)?;
            let mut sides = sides.iter();
            rays.retain_mut(|ray| {
                let side = sides.next().expect("there is one for each ray");
                ray.inside[word] |= if side.is_positive() { bit } else { 0 };
                !side.is_negative()
            });
            rays.extend(crossings);
        }
        Ok(Cone { lines, rays: rays.into_iter().map(|ray| ray.vector).collect() })
    }
}

/// Removes a line along which e rises, if there is one, and slides the others to where e is 0.
fn take_crossing_line(
    lines: &mut Vec<Linear>,
    e: &Linear,
    budget: &Budget,
) -> Outcome<Option<Linear>> {
    budget.scan(lines.len())?;
    let Some(at) = lines.iter().position(|line| !e.dot(line).is_zero()) else { return Ok(None) };
    let line = lines.remove(at);
    let line = if e.dot(&line).is_negative() { -line } else { line };
    lines[at..].iter_mut().try_for_each(|other| slide(other, &line, e, budget))?;
    Ok(Some(line))
}

/// Moves a vector along a line to where e is 0.
fn slide(vector: &mut Linear, line: &Linear, e: &Linear, budget: &Budget) -> Outcome<()> {
    let height = e.dot(vector);
    if !height.is_zero() {
        *vector = vector.combine(&e.dot(line), line, &-height).primitive();
        budget.spend(vector.cost())?;
    }
    budget.spend(1)
}

/// The rays where edges pass from a positive side to a negative one. Two rays span an edge if no
/// third lies on all the inequalities that both lie on.
fn crossings(
    rays: &[Ray],
    sides: &[Int],
    most_inside: usize,
    budget: &Budget,
) -> Outcome<Vec<Ray>> {
    let on = |test: fn(&Int) -> bool| rays.iter().zip(sides).filter(move |(_, side)| test(side));
    let mut crossings = Vec::new();
    for (kept, above) in on(Int::is_positive) {
        for (cut, below) in on(Int::is_negative) {
            let inside: SmallVec<[u64; 2]> =
                kept.inside.iter().zip(&cut.inside).map(|(a, b)| a | b).collect();
            budget.scan(inside.len())?;
            if inside.iter().map(|word| word.count_ones() as usize).sum::<usize>() > most_inside {
                continue;
            }
            budget.scan(rays.len() / 2)?;
            let shares = |ray: &&Ray| ray.inside.iter().zip(&inside).all(|(a, b)| a & !b == 0);
            if rays.iter().filter(shares).nth(2).is_none() {
                let vector = kept.vector.combine(&-below, &cut.vector, above).primitive();
                budget.spend(2 * vector.cost())?;
                crossings.push(Ray { vector, inside });
            }
        }
        budget.scan(rays.len() / 4)?;
    }
    Ok(crossings)
}
