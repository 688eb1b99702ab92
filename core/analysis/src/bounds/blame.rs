//! Says why there is no number: the place, the fact that was lost, and what would help.

use highwater_program::{MethodId, Pc};
use highwater_recurrence::{Unknown, Why};

use super::Bound;
use crate::Analysis;
use crate::group::{Site, SiteKind};
use crate::meter::Meter;
use crate::report::{Span, Verdict};
use crate::states::Loss;

impl Analysis<'_> {
    pub(super) fn blame(&self, root: MethodId, unknown: Unknown) -> Verdict {
        let site = self.goals.sites[unknown.site];
        let (method, callee) =
            (&self.program[site.method].name, self.callee_name(site.method, site.pc));
        let verdict = |reason: String, hint: &str, span| Verdict::Unknown {
            reason,
            hint: hint.to_owned(),
            span,
        };
        let here = self.span(root, site.method, site.pc);
        let subject = match (site.kind, unknown.why) {
            (_, Why::Budget) => {
                let reason = format!("The solver ran out of its budget of work on `{method}`.");
                return verdict(
                    reason,
                    "Use fewer tests and parameters, or split it into a few methods and call those in turn.",
                    here,
                );
            }
            (SiteKind::Breach, _) => {
                let callee_id =
                    site.pc.and_then(|pc| self.program[site.method].code[pc].op.callee());
                let Some(requires) = callee_id.and_then(|id| self.requires_text(id)) else {
                    let reason = format!("The `requires` of `{callee}` is too intricate to check.");
                    return verdict(reason, "Give it fewer cases and quantifiers.", here);
                };
                let reason =
                    format!("`{callee}` requires ${requires}$, and this call may break that.");
                let caller = self.requires_on(site.method);
                let hint = format!("Test the arguments first, or rule that out with {caller}.");
                return verdict(reason, &hint, here);
            }
            (SiteKind::NoReturn, _) => {
                let reason = format!("`{method}` does not return, so it has no net usage.");
                return verdict(reason, "`heap-peak` holds for runs that never end, too.", here);
            }
            (SiteKind::Call, Why::Recursion) => format!("How deep the calls of `{callee}` go"),
            (SiteKind::Call, _) => format!("What the call of `{callee}` needs"),
            (SiteKind::Loop | SiteKind::Again, _) => format!("What the loop in `{method}` needs"),
            (SiteKind::Allocation, _) => format!("What `{method}` has allocated"),
            (SiteKind::Return, _) => format!("What `{method}` keeps"),
            (SiteKind::Own | SiteKind::Fault | SiteKind::Missing, _) => {
                format!("What `{method}` needs")
            }
        };
        if !self.goals.settings.converges() {
            let reason = format!("{subject} is not known, as the iterates never settle.");
            return verdict(reason, "Turn the hull and widening back on.", here);
        }
        match cause(&site, unknown.why) {
            Some(loss) => {
                let (what, hint) = self.explain_loss(loss, unknown.why);
                let reason = format!("{subject} depends on {what}.");
                verdict(reason, &hint, self.span(root, loss.method, Some(loss.pc)))
            }
            None => {
                let reason = format!("{subject} has no limit that could be found.");
                let hint = format!(
                    "It may never end, or end for a reason that is not linear. If some inputs \
                     cannot occur, say so with {}.",
                    self.requires_on(site.method)
                );
                let is_recursion = (site.kind, unknown.why) == (SiteKind::Call, Why::Recursion);
                let more = if is_recursion {
                    " If you know the depth, say so with `measured_by`."
                } else {
                    ""
                };
                let hint = &format!("{hint}{more}");
                verdict(reason, hint, here)
            }
        }
    }

    /// The lost fact that [`Analysis::blame`] names, if it names one.
    pub(super) fn cause(&self, unknown: Unknown) -> Option<Loss> {
        let site = &self.goals.sites[unknown.site];
        let has_own_reason = unknown.why == Why::Budget
            || matches!(site.kind, SiteKind::Breach | SiteKind::NoReturn)
            || !self.goals.settings.converges();
        cause(site, unknown.why).filter(|_| !has_own_reason)
    }

    pub(super) fn unbounded(
        &self,
        bound: &Bound,
        unknown: Unknown,
        witness: Vec<String>,
    ) -> Verdict {
        let site = self.goals.sites[unknown.site];
        let growth = match bound.resource.meter() {
            Meter::Stack | Meter::Depth => "The recursion never ends, and its frames pile up.",
            Meter::Heap(_) => "The run never ends, and it keeps allocating.",
            _ => "The run never ends.",
        };
        Verdict::Unbounded {
            witness,
            reason: growth.to_owned(),
            span: self.span(bound.method, site.method, site.pc),
        }
    }

    pub(super) fn callee_name(&self, method: MethodId, pc: Option<Pc>) -> &str {
        let callee = pc.and_then(|pc| self.program[method].code[pc].op.callee());
        callee.map_or("", |callee| &self.program[callee].name)
    }

    /// A place in the text. For code that has none, that is the root's call of it, or its name.
    pub(super) fn span(&self, root: MethodId, method: MethodId, pc: Option<Pc>) -> Span {
        if !self.program[method].is_written() {
            let call = self.program[root].code.iter().find(|it| it.op.callee() == Some(method));
            return call.map_or(self.program[root].name_span, |call| call.span).into();
        }
        let method = &self.program[method];
        pc.map_or(method.name_span, |pc| method.code[pc].span).into()
    }
}

/// A test matters to how long a recursion goes on, but not to how large one amount is.
fn cause(site: &Site, why: Why) -> Option<Loss> {
    match why {
        Why::Recursion => site.loss.max(site.doubt),
        Why::Unlimited | Why::Budget => site.loss.or(site.doubt),
    }
}
