//! Reads a `.ces` file into cost relations.

use std::collections::BTreeMap;
use std::mem::take;

use highwater_grammar::ces::{self, EXAMPLE, Kind, Term};
use highwater_grammar::{Diagnostic, Span};
use highwater_presburger::{Conjunct, Constraint, Linear, Var};
use highwater_recurrence::Call;
use highwater_recurrence::cost::{Cost, CostRelation, CostSystem, Equation};

use super::terms::{Scope, constant_name, items};
use super::whole::Condition;

/// The most clauses in a file, the most symbolic constants, and the most calls in one equation.
const CLAUSES: usize = 5_000;
const CONSTANTS: usize = 16;
const CALLS: usize = 1_000;

/// A file of cost equations. An equation's site is the index of its clause.
#[derive(Clone, Debug, Default)]
pub struct CostFile {
    /// The relations. Each has the symbolic constants as its last parameters.
    pub system: CostSystem,
    /// The relations whose bounds are asked for, in order, each with the clause that asks.
    pub entries: Vec<(usize, Span)>,
    /// What each relation and its parameters are called.
    pub(crate) heads: Vec<Head>,
    /// Where each clause stands.
    pub(crate) clauses: Vec<Span>,
    /// What each clause calls its variables. Those that it does not name are given names.
    pub(crate) variables: Vec<Vec<String>>,
    /// The names of the symbolic constants.
    pub(crate) constants: Vec<String>,
    /// The relations that are called but have no equation. They cost nothing.
    pub(crate) undefined: Vec<usize>,
    /// The products of variables in constraints and arguments. They may have any value.
    pub(crate) unknowns: Vec<Span>,
    /// Where each equation and each entry applies.
    pub(crate) conditions: Vec<Condition>,
}

/// A relation's name, and those of its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub(crate) name: String,
    pub(crate) parameters: Vec<String>,
}

/// Reads cost equations as PUBS and CoFloCo mean them.
pub fn read(text: &str) -> Result<CostFile, Vec<Diagnostic>> {
    let clauses = ces::parse(text)?;
    if let Some(extra) = clauses.get(CLAUSES) {
        let message = format!("A file can have {CLAUSES} equations.");
        return Err(vec![Diagnostic::error(extra.span, message, "Solve its parts one by one.")]);
    }
    let mut reader = Reader { text, file: CostFile::default(), indices: BTreeMap::new() };
    reader.file.clauses = clauses.iter().map(|clause| clause.span).collect();
    reader.file.variables = vec![Vec::new(); clauses.len()];
    reader.file.constants = constants(&clauses, text).map_err(|error| vec![error])?;
    let mut errors = Vec::new();
    // Entries come last, when it is known which relations there are.
    for are_entries in [false, true] {
        for (site, clause) in clauses.iter().enumerate() {
            let is_entry = matches!(&clause.kind, Kind::Compound(name, _) if name == "entry");
            errors.extend(
                (is_entry == are_entries).then(|| reader.clause(clause, site).err()).flatten(),
            );
        }
    }
    if errors.is_empty() { reader.finish() } else { Err(errors) }
}

/// The names of the symbolic constants in the costs.
fn constants(clauses: &[Term], text: &str) -> Result<Vec<String>, Diagnostic> {
    let mut names = Vec::new();
    let costs = clauses.iter().rev().filter_map(|clause| match &clause.kind {
        Kind::Compound(name, arguments) if name == "eq" => arguments.get(1),
        _ => None,
    });
    let mut pending: Vec<&Term> = costs.collect();
    while let Some(term) = pending.pop() {
        match (constant_name(term, text), &term.kind) {
            (Some(name), _) if names.contains(&name) => {}
            (Some(_), _) if names.len() == CONSTANTS => {
                let message = format!("A file can have {CONSTANTS} symbolic constants.");
                return Err(Diagnostic::error(term.span, message, "Put numbers in for some."));
            }
            (Some(name), _) => names.push(name),
            (_, Kind::Compound(_, terms) | Kind::List(terms)) => pending.extend(terms.iter().rev()),
            (_, Kind::Sum(terms) | Kind::Product(terms)) => {
                pending.extend(terms.iter().rev().map(|(_, t)| t))
            }
            _ => {}
        }
    }
    Ok(names)
}

struct Reader<'a> {
    text: &'a str,
    file: CostFile,
    /// As in Prolog, a name with another number of arguments is another relation.
    indices: BTreeMap<(String, usize), usize>,
}

impl Reader<'_> {
    fn clause(&mut self, clause: &Term, site: usize) -> Result<(), Diagnostic> {
        let (name, arguments) = compound(clause).unwrap_or_default();
        let (message, hint) = match (name, arguments) {
            ("eq", [head, cost, calls, constraints]) => {
                return self.equation([head, cost, calls, constraints], site);
            }
            ("entry", [entry]) => return self.entry(entry, site),
            ("input_output_vars", [head, inputs, outputs]) => {
                return self.outputs(head, inputs, outputs);
            }
            ("eq", _) => ("An equation has a head, a cost, calls and constraints.", EXAMPLE),
            ("entry", _) => ("An entry has one argument.", "Write `entry(f(N) : [N >= 0]).`"),
            ("input_output_vars", _) => (
                "This needs a head and two lists.",
                "Write `input_output_vars(f(N, R), [N], [R]).`",
            ),
            _ => ("Expected `eq`, `entry` or `input_output_vars` here.", EXAMPLE),
        };
        Err(Diagnostic::error(clause.span, message, hint))
    }

    fn equation(
        &mut self,
        [head, cost, calls, constraints]: [&Term; 4],
        site: usize,
    ) -> Result<(), Diagnostic> {
        let (index, arguments) = self.relation(head)?;
        let mut scope = Scope::of_head(arguments, &self.file.constants)?;
        self.name_parameters(index, &scope);
        let costs = scope.cost(cost, self.text)?;
        let mut made = Vec::new();
        for call in items(calls, "calls", "[f(N - 1), g(N)]")? {
            if made.len() == CALLS {
                let message = format!("An equation can have {CALLS} calls.");
                return Err(Diagnostic::error(call.span, message, "Move some to a relation."));
            }
            let (callee, passed) = self.relation(call)?;
            let mut values =
                passed.iter().map(|term| scope.argument(term)).collect::<Result<Vec<_>, _>>()?;
            values.extend(parameters(arguments.len(), self.file.constants.len()));
            made.push(Call { callee, arguments: values });
        }
        scope.constrain(constraints)?;
        self.file.unknowns.append(&mut scope.unknowns);
        self.note_condition(&mut scope, site, false);
        self.file.variables[site].clone_from(&scope.names);
        let equation = |cost: Cost| Equation::new(scope.guard.clone(), cost, made.clone(), site);
        self.file.system.relations[index].equations.extend(costs.into_iter().map(equation));
        Ok(())
    }

    fn entry(&mut self, entry: &Term, site: usize) -> Result<(), Diagnostic> {
        let (head, precondition) = match &entry.kind {
            Kind::Pair(head, precondition) => (&**head, Some(precondition)),
            _ => (entry, None),
        };
        let (mut index, arguments) = self.relation(head)?;
        let mut scope = Scope::of_head(arguments, &self.file.constants)?;
        precondition.map(|list| scope.constrain(list)).transpose()?;
        self.note_condition(&mut scope, site, true);
        let relation = self.file.system.relations[index].clone();
        if relation.equations.is_empty() {
            let hint = "Check its name and the number of its arguments.";
            return Err(Diagnostic::error(head.span, "This relation has no equation.", hint));
        }
        let is_closed =
            |guard: &Conjunct| guard.vars().iter().all(|var| (var.0 as usize) < relation.arity);
        if relation.entry.is_some() || !is_closed(&scope.guard) {
            let call = Call { callee: index, arguments: parameters(0, relation.arity).collect() };
            let equations =
                vec![Equation::new(scope.guard.clone(), Cost::default(), vec![call], site)];
            self.file.heads.push(self.file.heads[index].clone());
            index = self.file.system.push(CostRelation { equations, ..relation.clone() });
        }
        let closed = scope.guard.constraints().iter().filter(|c| is_closed(&(*c).clone().into()));
        self.file.system.relations[index].entry = Some(closed.cloned().collect());
        if scope.names[..relation.arity].iter().all(|name| !name.is_empty()) {
            self.file.heads[index].parameters = scope.names[..relation.arity].to_vec();
        }
        self.file.entries.push((index, self.file.clauses[site]));
        Ok(())
    }

    fn note_condition(&mut self, scope: &mut Scope, site: usize, is_entry: bool) {
        let (stated, fractions) = (take(&mut scope.stated), take(&mut scope.fractions));
        let (clause, guard) = (self.file.clauses[site], scope.guard.clone());
        self.file.conditions.push(Condition { clause, is_entry, guard, stated, fractions });
    }

    fn outputs(&mut self, head: &Term, inputs: &Term, outputs: &Term) -> Result<(), Diagnostic> {
        let (index, arguments) = self.relation(head)?;
        let position = |term: &Term| {
            let is_it = |argument: &Term| {
                matches!(term.kind, Kind::Variable(_)) && argument.kind == term.kind
            };
            let hint = "Each list names some of the head's variables.";
            let error =
                || Diagnostic::error(term.span, "This is not a variable of the head.", hint);
            arguments.iter().position(is_it).ok_or_else(error)
        };
        items(inputs, "variables", "[N]")?
            .iter()
            .try_for_each(|input| position(input).map(drop))?;
        let outputs = items(outputs, "variables", "[R]")?.iter().map(position);
        self.file.system.relations[index].outputs = outputs.collect::<Result<_, _>>()?;
        Ok(())
    }

    /// The relation that a head or a call names, and the arguments.
    fn relation<'t>(&mut self, term: &'t Term) -> Result<(usize, &'t [Term]), Diagnostic> {
        let Some((name, arguments)) = compound(term) else {
            let hint = "Its name starts with a small letter or stands in quotes: `loop(N)`, `'Loop 1'(N)`.";
            return Err(Diagnostic::error(term.span, "Expected a relation here.", hint));
        };
        let CostFile { system, heads, constants, .. } = &mut self.file;
        let index = self.indices.entry((name.into(), arguments.len())).or_insert_with(|| {
            let arity = arguments.len() + constants.len();
            heads.push(Head { name: name.into(), parameters: vec![String::new(); arity] });
            system.push(CostRelation { arity, ..CostRelation::default() })
        });
        Ok((*index, arguments))
    }

    /// A parameter is called what the first head to name it calls it.
    fn name_parameters(&mut self, index: usize, scope: &Scope) {
        let parameters = &mut self.file.heads[index].parameters;
        for (at, name) in scope.names.iter().enumerate().take(parameters.len()) {
            if parameters[at].is_empty() && !parameters.contains(name) {
                parameters[at].clone_from(name);
            }
        }
    }

    fn finish(self) -> Result<CostFile, Vec<Diagnostic>> {
        let mut file = self.file;
        let relations = &mut file.system.relations;
        let first = relations
            .iter()
            .enumerate()
            .filter_map(|(at, r)| Some((r.equations.first()?.site, at)))
            .min();
        let Some((site, first)) = first else {
            return Err(vec![Diagnostic::error(Span::default(), "There is no equation.", EXAMPLE)]);
        };
        if file.entries.is_empty() {
            relations[first].entry = Some(Conjunct::universe());
            file.entries.push((first, file.clauses[site]));
        }
        for (index, relation) in
            relations.iter_mut().enumerate().filter(|(_, r)| r.equations.is_empty())
        {
            relation.equations.push(Equation::new(
                Conjunct::universe(),
                Cost::default(),
                Vec::new(),
                site,
            ));
            file.undefined.push(index);
        }
        for relation in relations {
            let constants = parameters(relation.arity - file.constants.len(), file.constants.len());
            let signs = constants.map(|constant| Constraint::ge(constant, 0));
            relation.entry = relation.entry.take().map(|guard| guard.and(&signs.collect()));
        }
        for Head { parameters, .. } in &mut file.heads {
            for at in 0..parameters.len() {
                if parameters[at].is_empty() {
                    parameters[at] = unused_name(parameters);
                }
            }
        }
        Ok(file)
    }
}

/// The first of `A`, …, `Z`, `A1`, … that is not taken.
pub(super) fn unused_name(taken: &[String]) -> String {
    let rounds =
        (0..).map(|round: usize| if round == 0 { String::new() } else { round.to_string() });
    let mut names =
        rounds.flat_map(|round| ('A'..='Z').map(move |letter| format!("{letter}{round}")));
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

fn compound(term: &Term) -> Option<(&str, &[Term])> {
    if let Kind::Compound(name, arguments) = &term.kind { Some((name, arguments)) } else { None }
}

fn parameters(first: usize, count: usize) -> impl Iterator<Item = Linear> {
    (first..first + count).map(|at| Var(at as u32).into())
}
