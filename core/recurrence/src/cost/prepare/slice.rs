//! The relevant arguments (Albert et al., cost §6.1): those that can reach a guard or a cost.
//!
//! An equality that only hands a result to an output is no guard. It matters if a caller uses
//! that output. Dropping an argument only forgets, so a wrong guess here costs precision.

use std::collections::BTreeSet;

use highwater_presburger::{Budget, Constraint, Linear, Outcome, Var};

use super::{normalize, prune};
use crate::cost::relations::{CostSystem, Equation};
use crate::system::{below, var};

/// Drops the other arguments, and marks the outputs. Gives the old position of each that stays.
pub(crate) fn slice(system: &mut CostSystem, budget: &Budget) -> Outcome<Vec<Vec<usize>>> {
    let outputs = outputs(system, budget)?;
    let mut live: Vec<Vec<bool>> =
        system.relations.iter().map(|r| vec![r.solved.is_some(); r.arity]).collect();
    let order = system.groups().concat();
    loop {
        let before = live.clone();
        for &index in &order {
            let relation = &system.relations[index];
            for variable in relation.entry.iter().flat_map(|guard| guard.vars()) {
                live[index][variable.0 as usize] = true;
            }
            for equation in &relation.equations {
                budget.spend(super::weight(equation))?;
                spread(index, equation, &outputs, &mut live);
            }
        }
        if live == before {
            break;
        }
    }
    let kept: Vec<Vec<usize>> =
        live.iter().map(|live| (0..live.len()).filter(|at| live[*at]).collect()).collect();
    for ((relation, own), outputs) in system.relations.iter_mut().zip(&kept).zip(&outputs) {
        // A parameter that is dropped becomes a local.
        let renamed = |variable: Var| {
            let position = own.iter().position(|old| var(*old) == variable);
            Linear::from(position.map_or(Var(variable.0 + own.len() as u32), var))
        };
        let mut equations = Vec::new();
        for mut equation in std::mem::take(&mut relation.equations) {
            for call in &mut equation.calls {
                call.arguments =
                    kept[call.callee].iter().map(|at| call.arguments[*at].clone()).collect();
            }
            equations.extend(normalize(equation.substitute(&renamed), own.len(), budget)?);
        }
        relation.equations = prune(equations, budget)?;
        relation.arity = own.len();
        relation.entry = relation.entry.as_ref().map(|guard| guard.substitute(&renamed));
        relation.outputs = (0..own.len()).filter(|at| outputs[own[*at]]).collect();
    }
    Ok(kept)
}

/// Marks what one equation makes relevant.
fn spread(own: usize, equation: &Equation, outputs: &[Vec<bool>], live: &mut [Vec<bool>]) {
    let is_output = |variable: Var| outputs[own].get(variable.0 as usize) == Some(&true);
    let is_parameter = below(live[own].len());
    let mut used = BTreeSet::from_iter(equation.cost.vars());
    used.extend((0..live[own].len()).filter(|at| live[own][*at] && outputs[own][*at]).map(var));
    for constraint in equation.guard.constraints() {
        let mut results =
            constraint.linear().vars().filter(|variable| is_output(*variable)).peekable();
        let is_handed_back = matches!(constraint, Constraint::Zero(_)) && results.peek().is_some();
        if !is_handed_back || results.any(|result| live[own][result.0 as usize]) {
            used.extend(constraint.linear().vars());
        }
    }
    for call in equation.calls.iter().rev() {
        for (at, argument) in call.arguments.iter().enumerate() {
            let is_unused = |v: Var| !used.contains(&v) && (is_output(v) || !is_parameter(v));
            if outputs[call.callee][at] && !argument.vars().any(is_unused) {
                live[call.callee][at] = true;
            }
            if live[call.callee][at] {
                used.extend(
                    argument.vars().filter(|v| !(outputs[call.callee][at] && is_output(*v))),
                );
            }
        }
    }
    used.into_iter().filter(|v| is_parameter(*v)).for_each(|v| live[own][v.0 as usize] = true);
}

/// The parameters that are declared to be outputs, and those that act so: each recursive call
/// passes them on untouched, no cost depends on them, and some caller leaves them open.
fn outputs(system: &CostSystem, budget: &Budget) -> Outcome<Vec<Vec<bool>>> {
    let relations = &system.relations;
    let mut group_of = vec![0; relations.len()];
    for (group, members) in system.groups().into_iter().enumerate() {
        members.into_iter().for_each(|member| group_of[member] = group);
    }
    let mut outputs: Vec<Vec<bool>> =
        relations.iter().map(|r| vec![r.entry.is_none() && r.solved.is_none(); r.arity]).collect();
    for (relation, outputs) in relations.iter().zip(&mut outputs) {
        relation.outputs.iter().for_each(|at| outputs[*at] = true);
    }
    loop {
        let before = outputs.clone();
        for (index, relation) in relations.iter().enumerate() {
            for equation in &relation.equations {
                budget.spend(super::weight(equation))?;
                let mut inputs = equation.cost.vars();
                for call in &equation.calls {
                    let is_recursive = group_of[call.callee] == group_of[index];
                    for (at, argument) in call.arguments.iter().enumerate() {
                        let is_plain = argument.vars().any(|v| *argument == v.into());
                        let is_input = |v: Var| outputs[index].get(v.0 as usize) == Some(&false);
                        let is_declared = relations[call.callee].outputs.contains(&at);
                        if !is_declared
                            && (argument.vars().any(is_input) || is_recursive && !is_plain)
                        {
                            outputs[call.callee][at] = false;
                        }
                        if !outputs[call.callee][at] {
                            inputs.extend(argument.vars());
                        }
                    }
                    if is_recursive && equation.finishes {
                        inputs.extend(equation.guard.vars());
                    }
                }
                for at in inputs.into_iter().map(|v| v.0 as usize).filter(|at| *at < relation.arity)
                {
                    outputs[index][at] = relation.outputs.contains(&at);
                }
            }
        }
        if outputs == before {
            return Ok(outputs);
        }
    }
}
