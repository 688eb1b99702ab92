//! The shapes. Each writes its functions into a draft and gives the one to call.

mod control;
mod growth;
mod heap;
mod mixture;
mod recursion;
mod structures;
mod values;

use super::draft::{Defined, Draft};

pub(super) type Shape = fn(&mut Draft) -> Defined;

pub(super) const ALL: &[(&str, Shape)] = &[
    ("chain", control::chain),
    ("branches", control::branches),
    ("loop", control::counting_loop),
    ("nested-loops", control::nested_loops),
    ("early-return", control::early_return),
    ("self-recursion", recursion::count_down),
    ("count-up", recursion::count_up),
    ("mutual-recursion", recursion::mutual),
    ("loop-calls-itself", recursion::loop_calls_itself),
    ("several-calls", recursion::several_calls),
    ("nested-calls", recursion::nested_calls),
    ("phases", recursion::phases),
    ("smaller-of-two", recursion::smaller_of_two),
    ("missed-base-case", recursion::missed_base_case),
    ("tail-calls", recursion::tail_calls),
    ("parity", values::parity),
    ("scaled", values::scaled),
    ("product", values::product),
    ("result-as-argument", values::result_as_argument),
    ("booleans", values::booleans),
    ("longs", values::longs),
    ("floats", values::floats),
    ("division", values::division),
    ("requires", values::requires),
    ("mixture", mixture::of_calls),
    ("heap-branches", heap::branches),
    ("heap-loop", heap::in_loop),
    ("heap-recursion", heap::in_recursion),
    ("heap-mutual", heap::in_mutual_recursion),
    ("heap-ownership", heap::ownership),
    ("array-new", heap::new_arrays),
    ("array-walk", heap::given_array),
    ("list-walk", structures::list_walk),
    ("list-build", structures::list_build),
    ("list-dispose", structures::list_dispose),
    ("tree-walk", structures::tree_walk),
    ("tree-build", structures::tree_build),
    ("tree-dispose", structures::tree_dispose),
    ("shared", structures::shared),
    ("mutated", structures::mutated),
    ("cyclic", structures::cyclic),
    ("heap-mixture", mixture::with_heap),
    ("triangle", growth::triangle),
    ("halving", growth::halving),
    ("divide-and-conquer", growth::divide_and_conquer),
    ("exponential", growth::exponential),
    ("amortised", growth::amortised),
    ("escaping", growth::escaping),
];

/// The shapes that others may call: they take integers, give one, and always return soon.
pub(super) const HELPERS: &[Shape] = &[
    PLAIN,
    PLAIN,
    PLAIN,
    control::leaf,
    control::counting_loop,
    recursion::count_up,
    recursion::mutual,
    recursion::phases,
    recursion::smaller_of_two,
    recursion::tail_calls,
];

/// The helper that needs no helper of its own.
pub(super) const PLAIN: Shape = recursion::count_down;
