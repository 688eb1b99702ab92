//! The Cost stage for a program (Albert et al. 2007, Cost Analysis, §5 and §6): its cost model, its
//! relevant arguments and its size relations. From its equations on, the steps are the workbench's.

mod file;
mod origins;

use highwater_presburger::Budget;

use super::{Step, Subject};
use crate::explain::Explanation;
use crate::workbench::costs::{CostScene, present};
use origins::Origins;

/// The work that writing the steps and finding their trees may take.
const DESCRIBING: u64 = 3_000_000;

/// It has no steps unless the bound takes something from cost relations.
pub(super) fn record(subject: &Subject, explanation: &Explanation) -> (Vec<Step>, CostScene) {
    let Some((solved, goal)) = explanation.total.as_ref().zip(subject.bound.total) else {
        return Default::default();
    };
    let (costs, sites) = (&solved.costs, &explanation.analysis.goals.sites);
    let entry = costs.goals.iter().position(|&it| it == goal);
    let Some(entry) = entry.filter(|&entry| entry < costs.solution.bounds.len()) else {
        return Default::default();
    };
    let file = &file::file(subject, costs, sites, entry);
    let (mut steps, mut scene) = present(file, &costs.solution, &Budget::new(DESCRIBING));
    let origins = Origins { subject, costs, file, sites, entry };
    let (first, shown): (Vec<_>, Vec<_>) = origins.steps().into_iter().unzip();
    steps.splice(0..0, first);
    scene.steps.splice(0..0, shown);
    (steps, scene)
}
