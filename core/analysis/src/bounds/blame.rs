//! Says why there is no number: the place, the fact that was lost, and what would help.

use highwater_program::{MethodId, Pc, Source};
use highwater_recurrence::{Unknown, Why};

use super::Bound;
use crate::Analysis;
use crate::cycles;
use crate::group::{Site, SiteKind};
use crate::meter::Meter;
use crate::report::{Span, Verdict};
use crate::sharing::{is_constructor, is_pure_constructor};
use crate::states::{Loss, Origin};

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
                    "Use fewer tests and parameters, or split the method.",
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
                return verdict(
                    reason,
                    "Test the arguments first, or give the caller a `requires` too.",
                    here,
                );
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
                let (what, hint) = self.explain_loss(loss);
                let reason = format!("{subject} depends on {what}.");
                verdict(reason, hint, self.span(root, loss.method, Some(loss.pc)))
            }
            None => {
                let reason = format!("{subject} has no limit that could be found.");
                let hint = "It may never end, or end for a reason that is not linear. If some inputs \
                            cannot occur, say so with `requires`.";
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

    /// What was lost, and what would help.
    fn explain_loss(&self, loss: Loss) -> (String, &'static str) {
        let callee = self.callee_name(loss.method, Some(loss.pc));
        let called = self.program[loss.method].code[loss.pc].op.callee();
        let (what, hint) = match loss.origin {
            Origin::Cycle => return self.explain_cycle(loss),
            Origin::Mutation if called.is_some_and(|it| is_pure_constructor(&self.program[it])) => {
                let what = format!("what `{callee}` puts in its own object, which `pure` allows");
                return (what, "Open its class too.");
            }
            Origin::Mutation
                if called.is_some_and(|it| self.program[it].source == Source::Missing) =>
            {
                let what = format!("a size that `{callee}` may change, whose code is missing");
                return (
                    what,
                    "If it changes no field, give it a `pure` contract. Or open its class too.",
                );
            }
            Origin::Product => (
                "this product of two variables, which is not linear",
                "Make one factor a constant, or give the factors ranges with `requires`.",
            ),
            Origin::Division => (
                "this division by a variable, which is not linear",
                "Divide by a constant, or give the divisor a range with `requires`.",
            ),
            Origin::Float => (
                "a floating-point number, and only integers are followed",
                "Count with an integer as well, or test the integer against a limit.",
            ),
            Origin::Mutation => (
                "a size that may change here, by a write to an object that may be shared",
                "Set a new object's fields before it is stored or passed on.",
            ),
            Origin::Missing => {
                let what = format!(
                    "what `{}` returns, whose code is missing",
                    self.program[loss.method].name
                );
                return (
                    what,
                    "Open its class too, or give it a contract: `ensures` limits its result, and `pure` \
                     says that it changes no field.",
                );
            }
            Origin::Unlisted => (
                "the size of this object, whose private fields are not listed",
                "Give javap `-p`, or open the class files.",
            ),
            Origin::Bits => (
                "this operation on bits, which is not linear",
                "Shift and mask by constants, or test the result against a limit.",
            ),
            Origin::Tangled => (
                "a value that comes round a cycle with two ways in, which is not followed",
                "Let every cycle start at one instruction, as a compiler's loops do.",
            ),
            Origin::Overwritten if !callee.is_empty() => {
                let what = format!("a field or an element that this call of `{callee}` may change");
                return (
                    what,
                    "Copy it to a local first. If the code is missing and changes no field, give it a `pure` contract.",
                );
            }
            Origin::Overwritten => {
                ("a field or an element that this write may change", "Copy it to a local first.")
            }
            Origin::Content if self.program.is_jvm() => (
                "this value from a field or an array, which cannot be named from the parameters",
                "Pass it as a parameter, or test it against a limit.",
            ),
            Origin::Reference if self.program.is_jvm() => (
                "a reference of which too little is known",
                "Pass the array or the object as a parameter of its own type.",
            ),
            Origin::Content => (
                "this value from the heap, which cannot be named from the parameters",
                "Pass it as a parameter, test it against a limit, or declare a size that depends on the field.",
            ),
            Origin::Reference => (
                "a reference whose type has no size",
                "Declare one, as in `object List<n> where n = 1 + next.n`.",
            ),
            Origin::Result if called.is_some_and(|it| is_constructor(&self.program[it])) => {
                let what = format!("what `{callee}` puts in its object, which is not followed");
                return (
                    what,
                    "Let it pass `this` to no other method, and open the classes that it extends.",
                );
            }
            Origin::Result | Origin::Usage if !callee.is_empty() => {
                let what =
                    if loss.origin == Origin::Result { "returns" } else { "keeps on the heap" };
                let what = format!("what `{callee}` {what}, for which no linear limit was found");
                return (
                    what,
                    "It may grow faster than any linear formula. A `requires` that limits the arguments can help.",
                );
            }
            Origin::Loop | Origin::Result | Origin::Usage => (
                "what this loop leaves, for which no linear limit was found",
                "It may grow faster than any linear formula. A `requires` that limits the arguments can help.",
            ),
            Origin::Abandoned => (
                "values that were too much work to follow",
                "Use fewer tests, products and divisions, or split the method.",
            ),
            Origin::Merged | Origin::Exact => (
                "which of many paths led here, and they had to be merged",
                "Move some of the tests into a method of their own.",
            ),
        };
        (what.to_owned(), hint)
    }

    fn explain_cycle(&self, loss: Loss) -> (String, &'static str) {
        let cycle = self.goals.facts.walks.cut(loss.method, loss.pc).into_iter().flatten();
        let (fields, count) = (cycles::names(self.program, cycle.clone().copied()), cycle.count());
        let hint = match (count, self.program.is_jvm()) {
            (1, _) => "Count the rounds with an integer, and test that against a limit.",
            (_, true) => {
                "Count the rounds of one direction with an integer, and test that against a limit."
            }
            (_, false) => "Declare a size that goes along only one of those fields.",
        };
        (format!("a walk along {fields}, which the program links into a cycle"), hint)
    }

    fn callee_name(&self, method: MethodId, pc: Option<Pc>) -> &str {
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
