//! Chooses each method's cells, and works out what its instructions do with them.

use highwater_program::{MethodId, Op, Program, Selector, Type};

use super::limits::Limits;
use super::names::name;
use super::origins::{LONGEST, Origins, Site, Summaries};
use super::route::{Root, Route};
use super::{Cell, Table, Update};
use crate::calls::callees;
use crate::facts::Facts;

/// Each input makes every formula about the method wider. With the fuel they fit a mask of 8 bits.
const MOST_INPUTS: usize = 6;
const MOST_OTHERS: usize = 8;

/// How often the methods of a recursive group take over one another's cells.
const ROUNDS: usize = 3;

/// Fills in the tables of a recursive group, or of one method. Those of its callees are done.
pub(super) fn fill(
    facts: &Facts,
    tables: &mut [Table],
    group: &[(MethodId, Origins)],
    (limits, summaries): (&Limits, &Summaries),
    is_fuelled: bool,
) {
    for _ in 0..if facts.calls.is_recursive(group[0].0) { ROUNDS } else { 1 } {
        for (id, origins) in group {
            let routes = wanted(facts, tables, *id, origins, limits);
            let table = &mut tables[id.index()];
            for route in routes {
                table.add(route, |route| name(facts.program, *id, origins, route));
            }
        }
    }
    let is_used = group.iter().any(|(id, origins)| {
        !tables[id.index()].all.is_empty()
            || callees(origins.method).any(|it| tables[it.index()].is_used)
    });
    group.iter().for_each(|(id, _)| tables[id.index()].is_used = is_used);
    for (id, _) in group.iter().filter(|_| is_fuelled) {
        let table = &mut tables[id.index()];
        let route = Route::at(Root::Fuel, Type::Int);
        let mut names = (1..).map(|primes| format!("fuel{}", "′".repeat(primes - 1)));
        let name = names.find(|name| facts.program[*id].parameter_named(name).is_none());
        table.all.insert(table.inputs, Cell { route, name: name.unwrap_or_default() });
        table.inputs += 1;
    }
    for (id, origins) in group {
        for site in
            origins.sites().filter(|_| !tables[id.index()].all.is_empty()).collect::<Vec<_>>()
        {
            let (table, callee) = (&tables[id.index()], site.op().callee());
            let theirs = callee.map(|callee| &tables[callee.index()]);
            let read = site.read().and_then(|route| table.slot(&route));
            let updates = table.updated(facts.program, site, theirs, summaries);
            let is_own = callee.is_some_and(|callee| facts.calls.are_grouped(*id, callee));
            let inputs = theirs.into_iter().flat_map(Table::inputs);
            let arguments = Vec::from_iter(inputs.map(|(_, cell)| match cell.route.root {
                Root::Fuel => table.fuel().filter(|_| is_own),
                _ => {
                    let (ours, _) = site.passed(&cell.route)?;
                    table
                        .slot(&ours)
                        .filter(|_| !is_changed_first(facts.program, site, summaries, &ours))
                }
            }));
            let table = &mut tables[id.index()];
            table.reads.extend(read.map(|slot| (site.pc, slot)));
            table.updates.extend((!updates.is_empty()).then_some((site.pc, updates)));
            table.arguments.extend((!arguments.is_empty()).then_some((site.pc, arguments)));
        }
    }
}

/// The limits that a method reads, then those of its callees, and then those that it only writes.
fn wanted(
    facts: &Facts,
    tables: &[Table],
    id: MethodId,
    origins: &Origins,
    limits: &Limits,
) -> Vec<Route> {
    let program = facts.program;
    let mut routes: Vec<Route> = origins.sites().filter_map(Site::read).collect();
    for site in origins.sites() {
        let Some(callee) = site.op().callee() else { continue };
        let passed =
            tables[callee.index()].inputs().filter_map(|(_, cell)| site.passed(&cell.route));
        // A recursion down a list would make ever longer routes.
        let is_own = facts.calls.are_grouped(id, callee);
        routes.extend(passed.filter(|(_, taken)| !is_own || *taken == 0).map(|it| it.0));
    }
    for site in origins.sites() {
        let Some((route, value)) = site.written() else { continue };
        for step in limits.steps() {
            let (Selector::Field(owner, at), Type::Object(class)) = (step, route.ty) else {
                continue;
            };
            if class == owner || program.is_jvm() && program.is_instance(class, owner) == Some(true)
            {
                let holders = [Some(&route), site.route(value)].into_iter().flatten();
                routes.extend(holders.map(|it| it.then(&[step], program[owner].fields[at].ty)));
            }
        }
        routes.push(route);
    }
    // A declared size already follows the field.
    let is_measured = |route: &Route| matches!(route.steps.last(), Some(&Selector::Field(id, at)) if facts.sizes.is_measured(id, at));
    routes.retain(|it| {
        limits.has(it) && it.has_number(program) && it.steps.len() <= LONGEST && !is_measured(it)
    });
    routes
}

/// Whether an initialiser may change what a route leads to, just before the instruction runs.
fn is_changed_first(program: &Program, site: Site, summaries: &Summaries, route: &Route) -> bool {
    site.writes_first(summaries).iter().any(|write| route.touched(program, write).count() > 0)
}

impl Table {
    fn slot(&self, route: &Route) -> Option<usize> {
        // Narrow types are read by one instruction, but one cell has one range and one meaning.
        let is_same = |cell: &Cell| cell.route.is(route) && cell.route.ty == route.ty;
        self.all().find(|(_, cell)| is_same(cell)).map(|(slot, _)| slot)
    }

    fn add(&mut self, route: Route, name: impl FnOnce(&Route) -> String) {
        let is_input = route.place().is_some();
        let has_room = match is_input {
            true => self.inputs < MOST_INPUTS,
            false => self.all.len() - self.inputs < MOST_OTHERS,
        };
        if has_room && !self.all.iter().any(|cell| cell.route.is(&route)) {
            let at = if is_input { self.inputs } else { self.all.len() };
            self.all.insert(at, Cell { name: name(&route), route });
            self.inputs += usize::from(is_input);
        }
    }

    /// The cells that an instruction may change.
    fn updated(
        &self,
        program: &Program,
        site: Site,
        callee: Option<&Self>,
        summaries: &Summaries,
    ) -> Vec<(usize, Update)> {
        let writes = site.writes(summaries);
        let each = self.all().filter_map(|(slot, Cell { route, .. })| {
            if route.root == Root::New(site.pc) {
                // A string gets its length from its constructor.
                let is_filled = matches!(site.op(), Op::NewArrays(..)) || route.steps.is_empty();
                return Some((slot, if is_filled { Update::Unknown } else { Update::Zero }));
            }
            let touched = Vec::from_iter(writes.iter().flat_map(|it| route.touched(program, it)));
            let nearest = *touched.iter().min()?;
            let exact = match callee {
                _ if is_changed_first(program, site, summaries, route) => None,
                Some(callee) => {
                    // The callee's route starts from the argument, to which ours must still lead.
                    let is_ours = |cell: &Cell| {
                        site.passed(&cell.route)
                            .is_some_and(|(ours, taken)| ours == *route && taken <= nearest)
                    };
                    callee.inputs().position(|(_, cell)| is_ours(cell)).map(Update::Returned)
                }
                None => self.assigned(program, site, route, &touched),
            };
            Some((slot, exact.unwrap_or(Update::Unknown)))
        });
        each.collect()
    }

    /// What a write gives a cell, if it surely goes to one step of its route and can go to no other.
    fn assigned(
        &self,
        program: &Program,
        site: Site,
        route: &Route,
        touched: &[usize],
    ) -> Option<Update> {
        let (written, value) = site.written()?;
        let rest = route.steps.strip_prefix(&written.steps[..])?;
        if route.root != written.root || touched != [written.steps.len() - 1] {
            return None;
        }
        let source = match route.ty {
            // The JVM cuts what it stores there.
            Type::Small(_) if rest.is_empty() => site.is_bit(value).then_some(value),
            ty if rest.is_empty() && (!ty.is_reference() || program.element_type(ty).is_some()) => {
                Some(value)
            }
            ty => self.slot(&site.route(value)?.then(rest, ty)),
        };
        source.map(Update::From)
    }
}
