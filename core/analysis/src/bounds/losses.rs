//! For each way in which a fact can be lost: what was lost, and what would bring a bound back.
//!
//! `tests/tests/analysis/remedies.rs` follows the remedies, and expects a bound.

use highwater_program::{Arithmetic, Bits, MethodId, Op, Source, Type, Word};
use highwater_recurrence::Why;

use crate::sharing::{is_constructor, is_pure_constructor};
use crate::states::{EASY_MODULUS, Loss, Origin};
use crate::{Analysis, cycles};

/// Stops any recursion or loop, whatever else it depends on.
const COUNT_DOWN: &str = "count down an integer parameter too, and stop at 0";
/// Limits any number, wherever it comes from.
const TEST_IT: &str = "test the value against a limit before it is used";

impl Analysis<'_> {
    /// What was lost, to follow "depends on", and a hint.
    pub(super) fn explain_loss(&self, loss: Loss, why: Why) -> (String, String) {
        let (program, callee) = (self.program, self.callee_name(loss.method, Some(loss.pc)));
        let op = &program[loss.method].code[loss.pc].op;
        let called = op.callee().map(|callee| &program[callee]);
        let last_resort = if why == Why::Recursion { COUNT_DOWN } else { TEST_IT };
        let or_else =
            |what: &str, remedy: &str| (what.into(), format!("{remedy}. Or {last_resort}."));
        let only = |what: &str, hint: &str| (what.to_owned(), hint.to_owned());
        let requires = self.requires_on(loss.method);
        let subtract =
            "If the value passes the divisor only once, test for that and subtract instead";
        let is_remainder = matches!(op, Op::Arithmetic(Arithmetic::Rem, _));
        let is_volatile = match *op {
            Op::GetField(class, at) => program.is_volatile(class, &program[class].fields[at]),
            Op::GetStatic(class, at) => program.is_volatile(class, &program[class].statics()[at]),
            _ => false,
        };
        let initialised = program.initialised_for(op).filter(|&class| {
            Some(class) != program[loss.method].class
                && !program.changed_by_initialising(class).is_empty()
        });
        match loss.origin {
            Origin::Content if is_volatile => only(
                "this `volatile` field, which another thread may change at any time",
                &format!("Drop `volatile` if none does. Or {last_resort}."),
            ),
            Origin::Overwritten if initialised.is_some() => only(
                "a field or an element that may change here, where a class’s initialiser may run",
                "Copy it to a local first.",
            ),
            Origin::Product => only(
                "this product of two variables, which is not linear",
                &format!(
                    "Make one factor a constant, or give both a least and a greatest value with {requires}."
                ),
            ),
            Origin::Division if is_remainder => {
                or_else("this remainder by a variable, of which only the range is followed", subtract)
            }
            Origin::Division => or_else(
                "this division by a variable, which is not linear",
                &format!("Divide by a constant, or keep the divisor above 1 with {requires}"),
            ),
            Origin::Remainder => or_else(
                &format!(
                    "this remainder, of which only the range is followed, as its divisor is above {EASY_MODULUS}"
                ),
                subtract,
            ),
            Origin::Float => or_else(
                "a floating-point number, and only integers are followed",
                "Compute with integers",
            ),
            Origin::Bits => match op {
                Op::Bits(Bits::And | Bits::Or | Bits::Xor, _) => or_else(
                    "this operation on bits, of which only a range is followed",
                    "Write it with tests and arithmetic",
                ),
                Op::Bits(..) => {
                    or_else("this shift by a variable, which is not linear", "Shift by a constant")
                }
                _ => or_else(
                    "this cast, which may wrap round, and of which only the range is followed",
                    "Test first that the value fits the narrower type",
                ),
            },
            Origin::Cycle => self.explain_cycle(loss),
            Origin::Mutation if called.is_some_and(is_pure_constructor) => only(
                &format!("what `{callee}` puts in its own object, which `pure` allows"),
                "Open its class too.",
            ),
            Origin::Mutation if called.is_some_and(|it| it.source == Source::Missing) => only(
                &format!("a size that `{callee}` may change, whose code is missing"),
                "If it changes no field, give it a `pure` contract. Or open its class too.",
            ),
            Origin::Mutation => self.explain_write(loss, why),
            Origin::Missing => (
                format!("what `{}` returns, whose code is missing", program[loss.method].name),
                "Open its class too, or give it a contract: `ensures` limits its result, and `pure` \
                 says that it changes no field."
                    .to_owned(),
            ),
            Origin::Unlisted => only(
                "the size of this object, whose private fields are not listed",
                "Give javap `-p`, or open the class files.",
            ),
            Origin::Tangled => only(
                "a value that comes round a cycle with two ways in, which is not followed",
                "Let every cycle start at one instruction, as a compiler's loops do.",
            ),
            Origin::Overwritten if !callee.is_empty() => only(
                &format!("a field or an element that this call of `{callee}` may change"),
                "Copy it to a local first. If the code is missing and changes no field, give it a `pure` contract.",
            ),
            Origin::Overwritten => {
                only("a field or an element that this write may change", "Copy it to a local first.")
            }
            Origin::Content | Origin::Reference => self.explain_read(loss, why, last_resort),
            Origin::Result if called.is_some_and(is_constructor) => only(
                &format!("what `{callee}` puts in its object, which is not followed"),
                "Let it pass `this` to no other method, and open the classes that it extends.",
            ),
            Origin::Result if !callee.is_empty() => (
                format!("what `{callee}` returns, for which no linear limit was found"),
                format!("It may grow faster than any linear formula. To get a bound, {last_resort}."),
            ),
            Origin::Usage if !callee.is_empty() => (
                format!("what `{callee}` keeps on the heap, for which no linear limit was found"),
                format!("Let `{callee}` dispose of what it allocates, or limit how often it allocates."),
            ),
            Origin::Usage => only(
                "what this loop keeps on the heap, for which no linear limit was found",
                "Let each round dispose of what it allocates, or limit how often it allocates.",
            ),
            Origin::Loop | Origin::Result => (
                "what this loop leaves, for which no linear limit was found".to_owned(),
                format!("It may grow faster than any linear formula. To get a bound, {last_resort}."),
            ),
            Origin::Abandoned => only(
                "values that were too much work to follow",
                "Use fewer tests, products and divisions, or split the method.",
            ),
            // A test in the same method would be merged with the others.
            Origin::Merged | Origin::Exact => {
                let inside = "use the value in a method of its own, which first tests it against a limit";
                let last_resort = if why == Why::Recursion { COUNT_DOWN } else { inside };
                only(
                    "which of many paths led here, and they had to be merged",
                    &format!("Use fewer tests on the way. Or {last_resort}."),
                )
            }
        }
    }

    /// How a `requires` is given to a method.
    pub(super) fn requires_on(&self, method: MethodId) -> String {
        let name = &self.program[method].name;
        match self.program.is_jvm() {
            true => format!("the line `contract {name} requires …`"),
            false => format!("a `requires` on `{name}`"),
        }
    }

    fn explain_cycle(&self, loss: Loss) -> (String, String) {
        let cycle = self.goals.facts.walks.cut(loss.method, loss.pc).into_iter().flatten();
        let (fields, count) = (cycles::names(self.program, cycle.clone().copied()), cycle.count());
        let hint = match (count, self.program.is_jvm()) {
            (1, _) => "Count the rounds with an integer, and test that against a limit.",
            (_, true) => {
                "Count the rounds of one direction with an integer, and test that against a limit."
            }
            (_, false) => "Declare a size that goes along only one of those fields.",
        };
        (format!("a walk along {fields}, which the program links into a cycle"), hint.to_owned())
    }

    /// A size was forgotten at a write, or at a call or a loop that has one.
    fn explain_write(&self, loss: Loss, why: Why) -> (String, String) {
        let (method, callee) =
            (&self.program[loss.method], self.callee_name(loss.method, Some(loss.pc)));
        let is_old =
            self.goals.facts.calls.sharing(loss.method).writes_old(method, loss.pc).is_some();
        let copy = "Make new objects in place of changing those that exist";
        let (what, remedy) = match method.code[loss.pc].op {
            Op::PutField(..) if is_old => (
                "a size that this write may change, as other references may lead to its object"
                    .into(),
                copy,
            ),
            Op::PutField(..) => (
                "a size that this write may change, as its new object may be shared already".into(),
                "Set a new object's fields before it is stored or passed on",
            ),
            _ if !callee.is_empty() => (
                format!("a size that this call of `{callee}` may change, by writing to a field"),
                copy,
            ),
            _ => ("a size that this loop may change, by writing to a field".into(), copy),
        };
        (what, with_counter(remedy, why))
    }

    /// A value came from the heap, or a reference was tested, and too little is known of it.
    fn explain_read(&self, loss: Loss, why: Why, last_resort: &str) -> (String, String) {
        let (program, method) = (self.program, &self.program[loss.method]);
        let top = |pc| method.frame(pc).and_then(|frame| frame.top()).map(|(_, ty)| ty);
        let is_number = top(loss.pc + 1).is_some_and(|ty| !ty.is_reference());
        let (what, remedy) = match (loss.origin, &method.code[loss.pc].op, top(loss.pc)) {
            (Origin::Content, &Op::GetField(ty, field), _) if !is_number && !program.is_jvm() => {
                let (owner, field) = (&program[ty].name, &program[ty].fields[field].name);
                (
                    format!("what the field `{field}` holds, which no size of `{owner}` counts"),
                    format!("Give `{owner}` a size that does, as in `where n = 1 + {field}.n`"),
                )
            }
            (Origin::Content, ..) => {
                let place = if program.is_jvm() { "a field or an array" } else { "the heap" };
                let what =
                    format!("this value from {place}, which cannot be named from the parameters");
                if is_number {
                    return (what, format!("Pass it as a parameter. Or {last_resort}."));
                }
                (what, "Pass it as a parameter".into())
            }
            (_, Op::Compare { .. } | Op::Test { operands: 2, .. }, ty)
                if ty != Some(Type::Null) && !self.compares_with_null(loss) =>
            {
                let what = "whether two references are the same, which is not followed";
                (what.into(), "Let a number decide instead".into())
            }
            _ if program.is_jvm() => (
                "a reference of which too little is known".into(),
                "Pass the array or the object as a parameter of its own type".into(),
            ),
            _ => (
                "a reference whose type has no size".into(),
                "Give it a type that has one, as in `object List<n> where n = 1 + next.n`".into(),
            ),
        };
        (what, with_counter(&remedy, why))
    }

    /// Whether the lower operand of a comparison is `null`.
    fn compares_with_null(&self, Loss { method, pc, .. }: Loss) -> bool {
        let frame = self.program[method].frame(pc);
        frame.is_some_and(|frame| frame.word(frame.height() - 1) == Word::Value(Type::Null))
    }
}

/// A size cannot be tested against a limit, so only a recursion or a loop has a last resort.
fn with_counter(remedy: &str, why: Why) -> String {
    if why == Why::Recursion { format!("{remedy}. Or {COUNT_DOWN}.") } else { format!("{remedy}.") }
}
