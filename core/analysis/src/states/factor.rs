//! Takes the recursive calls out of equations that have the same ones.
//!
//! Merge sort has dozens of paths, all with the same two calls. As one equation, with a relation for
//! the rest, the solver has one hard inequality to prove where it had dozens.

use highwater_presburger::{Conjunct, Constraint, Outcome};
use highwater_recurrence::Call;
use highwater_recurrence::cost::{Cost, CostRelation, Equation};

use super::Region;
use crate::models::Model;
use crate::sizes::variables;

/// Fewer equations than this are left as they are.
const FEW: usize = 3;

impl Region<'_> {
    pub(super) fn factored(&mut self, equations: Vec<Equation>) -> Outcome<Vec<Equation>> {
        let mut groups: Vec<(Vec<Call>, Vec<Equation>)> = Vec::new();
        for equation in equations {
            let own = equation.calls.iter().filter(|call| self.group.is_member(call.callee));
            let own: Vec<Call> = own.cloned().collect();
            match groups.iter_mut().find(|group| group.0 == own) {
                Some((_, all)) => all.push(equation),
                None => groups.push((own, vec![equation])),
            }
        }
        let mut factored = Vec::new();
        for (calls, mut all) in groups {
            let is_rest = |call: &&Call| !self.group.is_member(call.callee);
            let rest = all.iter().flat_map(|equation| &equation.calls).filter(is_rest);
            if calls.is_empty()
                || all.len() < FEW
                || self.leads_back(rest.map(|it| it.callee).collect())
            {
                factored.append(&mut all);
                continue;
            }
            let (guard, site) = (self.common(&all)?, all[all.len() - 1].site);
            let finishes = all.iter().any(|equation| equation.finishes);
            all.iter_mut()
                .for_each(|it| it.calls.retain(|call| !self.group.is_member(call.callee)));
            // Once it is solved it cannot get stuck, so the order of the calls no longer matters.
            let lower = self.model().is_some_and(Model::has_lower_bound);
            let callee = self.group.costs.solve_apart(CostRelation::entry(self.inputs, all), lower);
            let rest = Call { callee, arguments: variables(0, self.inputs) };
            let calls = std::iter::once(rest).chain(calls).collect();
            factored
                .push(Equation { finishes, ..Equation::new(guard, Cost::default(), calls, site) });
        }
        Ok(factored)
    }

    /// Whether any of these relations may come to call a method of the group.
    fn leads_back(&self, mut pending: Vec<usize>) -> bool {
        let mut seen = std::collections::BTreeSet::new();
        while let Some(index) = pending.pop() {
            if self.group.is_member(index) {
                return true;
            }
            let equations = &self.group.costs.system.relations[index].equations;
            let calls = equations.iter().flat_map(|equation| &equation.calls);
            pending.extend(calls.map(|call| call.callee).filter(|callee| seen.insert(*callee)));
        }
        false
    }

    /// Those constraints of any of the guards that hold in all.
    fn common(&self, equations: &[Equation]) -> Outcome<Conjunct> {
        let mut candidates: Vec<Constraint> = Vec::new();
        for constraint in equations.iter().flat_map(|equation| equation.guard.constraints()) {
            candidates.extend(Some(constraint.clone()).filter(|it| !candidates.contains(it)));
        }
        let mut common = Conjunct::universe();
        'candidates: for candidate in candidates {
            for equation in equations {
                if !equation.guard.implies(&candidate, self.task.budget)? {
                    continue 'candidates;
                }
            }
            common.push(candidate);
        }
        Ok(common)
    }
}
