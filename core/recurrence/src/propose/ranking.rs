//! Bounds from linear ranking functions.
//!
//! Give each recursive call a linear function of the arguments that must fall, from one call to
//! the next, by at least the amount that the call adds, and must cover the base cases. It is then
//! a ranking function and a bound in one. Subtractive `gcd(a, b)` has none for all inputs, so we
//! look for signs that the calls preserve, find `a ≥ 1 ∧ b ≥ 1`, and rank by `a + b` there.

use highwater_presburger::{Budget, Conjunct, Constraint, Linear, Outcome, Set, Term};

use super::farkas::{Parametric, Search};
use super::{Edge, Recursion};
use crate::guarded::{Amount, Guarded, Unknown, Why};
use crate::system::{below, components, on_parameters, passing, var};

/// How far inside a guard lies the point at which slopes are compared.
const FAR: i64 = 64;

/// Calls are split only until there are this many, as the linear program grows with the square.
const MOST_PARTS: usize = 8;

/// The calls of a larger phase share one ranking function, which keeps the linear program small.
const MOST_TEMPLATES: usize = 12;

/// Bounds each phase of the recursion, the last phase first.
pub(crate) fn propose(recursion: &Recursion, budget: &Budget) -> Outcome<Vec<Guarded>> {
    let edges = &refined(&recursion.edges, budget)?;
    let mut links = Vec::new();
    for (first, edge) in edges.iter().enumerate() {
        for (second, next) in edges.iter().enumerate().filter(|(_, next)| next.from == edge.to) {
            if !edge.followed_by(next).step.guard.is_empty(budget)? {
                links.push((first, second));
            }
        }
    }
    let mut bounds = recursion.bases.clone();
    for members in components(edges.len(), links.iter().copied()) {
        let inside = |edge: &usize| members.iter().position(|member| member == edge);
        let phase = Phase {
            edges: members.iter().map(|&member| &edges[member]).collect(),
            links: links.iter().filter_map(|(a, b)| inside(a).zip(inside(b))).collect(),
            later: &bounds,
            budget,
        };
        for (function, guard, amount) in phase.cases()? {
            bounds[function].join(&guard, &amount, budget)?;
        }
    }
    Ok(bounds)
}

/// Splits each call by the guards of the function's other calls, so that phases come apart. In
/// McCarthy's function, `m(n + 11)` leads to the other calls from `n < 90`, but not from above.
fn refined(edges: &[Edge], budget: &Budget) -> Outcome<Vec<Edge>> {
    let mut parts = edges.to_vec();
    for edge in edges {
        let constraints = edge.step.guard.constraints().iter();
        let tests = constraints.filter(|test| {
            matches!(test, Constraint::NonNegative(side) if side.vars().all(below(edge.arity)))
        });
        for test in tests {
            for index in 0..parts.len() {
                if parts[index].from != edge.from || parts.len() >= MOST_PARTS {
                    continue;
                }
                let (mut inside, mut outside) = (parts[index].clone(), parts[index].clone());
                inside.step.guard.push(test.clone());
                outside.step.guard.extend(test.negate());
                if !outside.step.guard.is_empty(budget)? && !inside.step.guard.is_empty(budget)? {
                    parts[index] = inside;
                    parts.push(outside);
                }
            }
        }
    }
    Ok(parts)
}

/// Calls that can each lead to all the others.
struct Phase<'a> {
    edges: Vec<&'a Edge>,
    /// Which of them can directly follow which.
    links: Vec<(usize, usize)>,
    /// The bounds for all that can happen after the phase.
    later: &'a [Guarded],
    budget: &'a Budget,
}

/// For each call of a phase, what is assumed of the caller's arguments.
type Region = Vec<Vec<Constraint>>;

impl Phase<'_> {
    fn cases(&self) -> Outcome<Vec<(usize, Set, Amount)>> {
        if self.links.is_empty() {
            let edge = self.edges[0];
            let share = edge.step.share(edge.arity, self.later, self.budget)?.into_iter();
            return Ok(share.map(|(guard, amount)| (edge.from, guard.into(), amount)).collect());
        }
        let found = self.widest_ranked_region()?;
        let mut cases = Vec::new();
        for (index, edge) in self.edges.iter().enumerate() {
            let mut rest = on_parameters(&edge.step.guard, edge.arity, self.budget)?;
            if let Some((region, terms)) = &found {
                let region = Set::from(Conjunct::from_iter(region[index].iter().cloned()));
                let ranked = rest.intersect(&region, self.budget)?;
                cases.push((edge.from, ranked, Amount::AtMost(terms[index].clone())));
                rest = rest.subtract(&region, self.budget)?;
            }
            let unknown = self.inherited(edge)?;
            let unknown = unknown.unwrap_or(Unknown { site: edge.step.site, why: Why::Recursion });
            cases.push((edge.from, rest, Amount::Unknown(unknown)));
        }
        Ok(cases)
    }

    /// A loss in a later phase that this call can run into, and which is then the real cause.
    fn inherited(&self, edge: &Edge) -> Outcome<Option<Unknown>> {
        for case in self.later[edge.to].pieces() {
            if let (known, Err(unknown)) = edge.step.with_case(edge.arity, case)
                && !known.is_empty(self.budget)?
            {
                return Ok(Some(unknown));
            }
        }
        Ok(None)
    }

    fn widest_ranked_region(&self) -> Outcome<Option<(Region, Vec<Term>)>> {
        let everywhere = vec![Vec::new(); self.edges.len()];
        if let Some(terms) = self.rank(&everywhere)? {
            return Ok(Some((everywhere, terms)));
        }
        let signs: [fn(Linear) -> Constraint; 4] = [
            |x| Constraint::ge(x, 0),
            |x| Constraint::ge(x, 1),
            |x| Constraint::le(x, 0),
            |x| Constraint::le(x, -1),
        ];
        for sign in signs {
            let all = |edge: &&Edge| (0..edge.arity).map(|i| sign(var(i).into())).collect();
            let mut region = self.preserved(self.edges.iter().map(all).collect())?;
            if region.iter().all(Vec::is_empty) {
                continue;
            }
            let Some(mut terms) = self.rank(&region)? else { continue };
            for index in 0..self.edges.iter().map(|edge| edge.arity).max().unwrap_or(0) {
                let mut wider = region.clone();
                wider.iter_mut().for_each(|signs| signs.retain(|c| *c != sign(var(index).into())));
                let wider = self.preserved(wider)?;
                if wider != region
                    && let Some(found) = self.rank(&wider)?
                {
                    (region, terms) = (wider, found);
                }
            }
            return Ok(Some((region, terms)));
        }
        Ok(None)
    }

    /// What is known when one call is followed by another.
    fn link(&self, (first, second): (usize, usize), region: &Region) -> Conjunct {
        let both = self.edges[first].followed_by(self.edges[second]).step.guard;
        region[first].iter().cloned().fold(both, Conjunct::with)
    }

    /// Drops assumptions until the calls preserve those that are left.
    fn preserved(&self, mut region: Region) -> Outcome<Region> {
        loop {
            let before = region.clone();
            for &(first, second) in &self.links {
                let known = self.link((first, second), &region);
                let rho = passing(self.edges[first].step.arguments());
                for sign in std::mem::take(&mut region[second]) {
                    if known.implies(&sign.substitute(&rho), self.budget)? {
                        region[second].push(sign);
                    }
                }
            }
            if region == before {
                return Ok(region);
            }
        }
    }

    /// A ranking function for each call, on the region.
    fn rank(&self, region: &Region) -> Outcome<Option<Vec<Term>>> {
        let mut search = Search::new();
        let widest = self.edges.iter().map(|edge| edge.arity).max().unwrap_or(0);
        let shared = (self.edges.len() > MOST_TEMPLATES).then(|| search.template(widest));
        let template = |edge: &&Edge| match &shared {
            Some(shared) => shared.cut_to(edge.arity),
            None => search.template(edge.arity),
        };
        let templates: Vec<_> = self.edges.iter().map(template).collect();
        let minus_one = Linear::from(-1);
        let own = |index: usize| {
            let parameters: Vec<_> = (0..self.edges[index].arity).map(|i| var(i).into()).collect();
            Parametric::default().plus_template(1, &templates[index], &parameters)
        };
        for (index, edge) in self.edges.iter().enumerate() {
            let assumed = Conjunct::from_iter(region[index].iter().cloned());
            let Some(guard) = edge.step.guard.and(&assumed).simplify(self.budget)? else {
                continue;
            };
            search.require(&guard, own(index));
            for guard in [self.far_inside(&guard)?, guard] {
                let point = guard.sample(self.budget)?.unwrap_or_default();
                search.prefer_small(&templates[index], &point);
            }
            for case in self.later[edge.to].pieces() {
                let (known, sum) = edge.step.with_case(edge.arity, case);
                let Some(known) = known.and(&assumed).simplify(self.budget)? else { continue };
                let Ok(sum) = sum else { return Ok(None) };
                search.require(&known, own(index).plus(&minus_one, &sum));
            }
        }
        for &(first, second) in &self.links {
            let Some(known) = self.link((first, second), region).simplify(self.budget)? else {
                continue;
            };
            let step = &self.edges[first].step;
            let fall = own(first).plus_template(-1, &templates[second], step.arguments());
            search.require(&known, fall.plus(&minus_one, &step.amount));
        }
        search.solve(&templates, self.budget)
    }

    /// The part of the guard that is far from as many of its faces as possible.
    fn far_inside(&self, guard: &Conjunct) -> Outcome<Conjunct> {
        let mut inner = guard.clone();
        for constraint in guard.constraints() {
            if let Constraint::NonNegative(slack) = constraint {
                let further = inner.clone().with(Constraint::ge(slack.clone(), FAR));
                if !further.is_empty(self.budget)? {
                    inner = further;
                }
            }
        }
        Ok(inner)
    }
}
