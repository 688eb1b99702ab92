//! Each allocation of a method, and why it escapes.

use std::collections::BTreeMap;

use highwater_program::{Method, MethodId, Pc};

use super::summary::{Fact, Node, Summary};
use super::{Site, allocations};
use crate::Analysis;
use crate::report::Allocation;

/// The way by which an object leaves its method.
#[derive(Clone, Copy)]
enum Route {
    Result,
    InResult,
    Exception,
    /// In what the parameter at this position reaches.
    Argument(usize),
}

impl Analysis<'_> {
    /// Whether what an instruction allocates during a call of `method` may outlive that call. The
    /// instruction may be in any method that the call reaches.
    pub fn may_escape(&self, method: MethodId, instruction: (MethodId, Pc)) -> bool {
        self.goals.facts.escapes.of(method).contains(&instruction)
    }

    /// The allocations in a method's own text, in order, and whether each may outlive a call.
    pub fn allocations(&self, id: MethodId) -> Vec<Allocation> {
        let (method, escapes) = (&self.program[id], &self.goals.facts.escapes);
        let sites: Vec<Site> = allocations(method).map(|pc| (id, pc)).collect();
        if sites.is_empty() || !method.is_written() {
            return Vec::new();
        }
        let (escaping, summaries) = (escapes.of(id), &escapes.summaries);
        let summary = &summaries.borrow()[&id];
        let routes = routes(summary);
        let mut marks = BTreeMap::new();
        for site in sites {
            let (span, escapes) = (method.code[site.1].span, escaping.contains(&site));
            let reason = match routes.get(&Node::Made(site)) {
                _ if !escapes => format!("Nothing can reach it once `{}` has ended.", method.name),
                Some(&route) => describe(method, route),
                None if summary.is_given_up => {
                    format!("`{}` is too large to follow, so it may escape.", method.name)
                }
                None if self.program.is_jvm() => {
                    "It may escape to a static field, or to code that \
                                                  is missing or too large to follow."
                        .to_owned()
                }
                None => "It may escape through code that is too large to follow.".to_owned(),
            };
            // The copies of a subroutine share one text.
            if escapes || !marks.contains_key(&span.start) {
                marks.insert(span.start, Allocation { span: span.into(), escapes, reason });
            }
        }
        marks.into_values().collect()
    }
}

fn routes(summary: &Summary) -> BTreeMap<Node, Route> {
    let mut routes = BTreeMap::new();
    let mut holds: BTreeMap<Node, Vec<Node>> = BTreeMap::new();
    for &fact in &summary.facts {
        let (node, route) = match fact {
            Fact::Returns(node @ Node::Made(_)) => (node, Route::Result),
            Fact::Throws(node @ Node::Made(_)) => (node, Route::Exception),
            Fact::Writes(holder, ..) | Fact::Reads(holder, _) => {
                let [_, held] = fact.nodes();
                let Some(position) = holder.parameter() else {
                    holds.entry(holder).or_default().push(held);
                    continue;
                };
                (held, Route::Argument(position))
            }
            _ => continue,
        };
        routes.entry(node).or_insert(route);
    }
    let mut pending: Vec<_> = routes.clone().into_iter().collect();
    while let Some((holder, route)) = pending.pop() {
        let route = if let Route::Result = route { Route::InResult } else { route };
        for held in holds.remove(&holder).unwrap_or_default() {
            pending.push((held, *routes.entry(held).or_insert(route)));
        }
    }
    routes
}

fn describe(method: &Method, route: Route) -> String {
    let how = match route {
        Route::Result => "as the result".to_owned(),
        Route::InResult => "as a part of the result".to_owned(),
        Route::Exception => "with an exception".to_owned(),
        Route::Argument(at) => format!("through `{}`", method.parameters[at].name),
    };
    format!("It may escape {how}.")
}
