//! What is known of a program before any question is asked.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use highwater_presburger::{Budget, Expr, Formula, Linear, Set, Var};
use highwater_program::{Diagnostic, Method, MethodId, Name, Program, Type, formula};

use crate::calls::Calls;
use crate::cells::Cells;
use crate::contracts::for_limits;
use crate::cycles::{self, Walks};
use crate::escape::Escapes;
use crate::flow::Flow;
use crate::formulae::Translation;
use crate::measures::Measure;
use crate::question::Goal;
use crate::sharing::is_constructor;
use crate::sizes::{Sizes, dimensions, variables};

const EFFORT: u64 = 500_000;

/// With more methods than this, most of the work would go on a few huge recursions that get no bound.
const LIBRARY: usize = 1000;
const LIBRARY_THRIFT: u64 = 8;

pub(crate) struct Facts<'p> {
    pub(crate) program: &'p Program,
    pub(crate) calls: Calls,
    pub(crate) sizes: Sizes<'p>,
    pub(crate) walks: Walks,
    pub(crate) cells: Rc<Cells>,
    /// What came of each `measured_by`, once they have been judged.
    pub(crate) measures: BTreeMap<MethodId, Measure>,
    /// What each budget of work is divided by.
    pub(crate) thrift: u64,
    pub(crate) escapes: Escapes<'p>,
    /// For each method, its flow without the exceptions that leave it, and with them.
    flows: Vec<[OnceCell<Flow>; 2]>,
    requires: Vec<Option<Requires>>,
}

/// A declared precondition, over the method's inputs.
pub(crate) struct Requires {
    pub(crate) met: Set,
    /// Where it may be broken. This overlaps `met` if it limits a path length from below.
    pub(crate) broken: Set,
    /// The slots of the parameters that it mentions.
    pub(crate) slots: BTreeSet<usize>,
}

impl<'p> Facts<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        let mut facts = Self::plain(program);
        facts.judge_measures();
        facts
    }

    /// As if no method had a `measured_by`.
    pub(crate) fn plain(program: &'p Program) -> Self {
        let mut facts = Self::with(program, Rc::default(), BTreeMap::new());
        facts.cells = Cells::new(&facts, &[]).into();
        facts
    }

    /// Takes as given what depends on the program as a whole.
    pub(crate) fn with(
        program: &'p Program,
        cells: Rc<Cells>,
        measures: BTreeMap<MethodId, Measure>,
    ) -> Self {
        let flows = program.methods().map(|_| Default::default()).collect();
        let sizes = Sizes::new(program);
        let thrift = thrift(program);
        let calls = Calls::new(program, &sizes);
        let cycles = cycles::find(program, &sizes, &calls, thrift);
        let walks = Walks::new(program, &sizes, &calls, cycles);
        let requires = program.methods().map(|(_, method)| requires(program, method)).collect();
        let escapes = Escapes::new(program);
        Self { program, calls, sizes, walks, cells, measures, thrift, escapes, flows, requires }
    }

    pub(crate) fn flow(&self, method: MethodId) -> &Flow {
        self.flows[method.index()][0]
            .get_or_init(|| Flow::new(self.program, &self.program[method], false))
    }

    /// The flow that a goal follows.
    pub(crate) fn flow_of(&self, (method, question): Goal) -> &Flow {
        if question.thrown().is_none() {
            return self.flow(method);
        }
        self.flows[method.index()][1]
            .get_or_init(|| Flow::new(self.program, &self.program[method], true))
    }

    /// `None` also where the formula is too hard to use, so that nothing rests on it.
    pub(crate) fn requires(&self, method: MethodId) -> Option<&Requires> {
        self.requires[method.index()].as_ref()
    }
}

fn thrift(program: &Program) -> u64 {
    let written = program.methods().filter(|(_, method)| method.is_written()).count();
    if program.is_jvm() && written > LIBRARY { LIBRARY_THRIFT } else { 1 }
}

/// The type of a postcondition's result. A constructor's is its own object.
pub(crate) fn result_type(method: &Method) -> Option<Type> {
    if is_constructor(method) { Some(method.parameters[0].ty) } else { method.result }
}

/// For each parameter, its type and the variables that stand for it. They count up from 0.
pub(crate) fn inputs(program: &Program, method: &Method) -> Vec<(Type, Vec<Linear>)> {
    let mut next = 0;
    let numbered = method.parameters.iter().map(|parameter| {
        let count = dimensions(program, parameter.ty);
        next += count;
        (parameter.ty, variables(next - count, count))
    });
    numbered.collect()
}

/// How many variables stand for the parameters. Those of the method's cells follow.
pub(crate) fn arity(program: &Program, method: &Method) -> u32 {
    method.parameters.iter().map(|parameter| dimensions(program, parameter.ty) as u32).sum()
}

/// The position of the parameter with this name, and the variable for it or for one of its sizes.
pub(crate) fn input_named(
    program: &Program,
    method: &Method,
    name: &Name,
    size: Option<&Name>,
) -> Result<(usize, Var), Diagnostic> {
    let refuse = |message: String| {
        let hint = "Use the method's integer parameters, and sizes such as `a.length`.";
        Diagnostic::error(name.span, message, hint)
    };
    let position = method
        .parameter_named(&name.text)
        .ok_or_else(|| refuse(format!("`{}` has no parameter `{name}`.", method.name)))?;
    let ty = method.parameters[position].ty;
    let dimension = match size {
        Some(size) => program.size_names(ty).iter().position(|known| *known == size.text),
        None => (ty.is_integer() || ty == Type::Bool).then_some(0),
    };
    let dimension = dimension.ok_or_else(|| match size {
        Some(size) => refuse(format!("`{name}` has no size `{size}`.")),
        None => refuse(format!("`{name}` is not an integer.")),
    })?;
    let before: usize =
        method.parameters[..position].iter().map(|p| dimensions(program, p.ty)).sum();
    Ok((position, Var((before + dimension) as u32)))
}

/// A term that the user wrote about a method's parameters.
pub(crate) fn term_over_inputs(
    program: &Program,
    method: &Method,
    term: &formula::Term,
) -> Result<Expr, Diagnostic> {
    let mut lookup =
        |name: &Name, size: Option<&Name>| Ok(input_named(program, method, name, size)?.1);
    Translation::new(&mut lookup).term(term)
}

fn requires(program: &Program, method: &Method) -> Option<Requires> {
    let mut slots = BTreeSet::new();
    let mut lookup = |name: &Name, size: Option<&Name>| {
        let (position, variable) = input_named(program, method, name, size)?;
        slots.insert(method.parameters[position].slot);
        Ok(variable)
    };
    let formula = Translation::new(&mut lookup).formula(method.requires.as_ref()?).ok()?;
    let budget = &Budget::new(EFFORT);
    let met = formula.to_set(budget).ok()?;
    let broken = for_limits(program, method, Formula::Not(formula.into()).to_set(budget).ok()?);
    Some(Requires { met, broken, slots })
}
