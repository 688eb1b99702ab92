//! The variables that stand for values that are no term in the inputs, and why each was needed.

use std::collections::BTreeMap;
use std::rc::Rc;

use highwater_presburger::{Linear, Var};
use highwater_program::vm::ArraySize;
use highwater_program::{MethodId, Pc};

/// Why a value has a variable of its own. Of two origins, the later is more to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// A quotient by a constant or the size of a field, which constraints pin down, or a value that
    /// does not matter.
    Exact,
    /// It differed between paths that were merged.
    Merged,
    /// Following values was too much work.
    Abandoned,
    /// It comes round a cycle that is no loop.
    Tangled,
    /// What a loop leaves.
    Loop,
    /// The heap that a call or a loop keeps.
    Usage,
    /// What a call returns.
    Result,
    /// A test on references that have no sizes.
    Reference,
    /// What a field or an array holds.
    Content,
    /// A field or an element that was followed until something may have written to it.
    Overwritten,
    /// A size, after a write to an object that may be shared.
    Mutation,
    /// What missing code returns.
    Missing,
    /// A size that would be followed round a cycle which the code makes.
    Cycle,
    Float,
    /// An operation on bits that is no product, floor or small remainder.
    Bits,
    /// A remainder by a constant that is too large to follow exactly.
    Remainder,
    /// A quotient or remainder by a variable.
    Division,
    Product,
    /// The size of an object whose private fields are not listed.
    Unlisted,
}

/// A place where the analysis may have lost a fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Loss {
    pub(crate) origin: Origin,
    pub(crate) method: MethodId,
    pub(crate) pc: Pc,
}

#[derive(Clone, Debug)]
pub(crate) struct Local {
    /// Where it was made.
    pub(crate) made: Loss,
    /// The worst loss on the way to it.
    cause: Loss,
    /// For the size of a field: a size of its object, and the rest of its name, as in `left.h`.
    pub(crate) field: Option<(Var, Rc<str>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Locals {
    pub(crate) first: Var,
    pub(super) next: Var,
    pub(crate) all: BTreeMap<Var, Local>,
    /// The factors of each product, if they are the same terms in the inputs on every path.
    pub(super) products: BTreeMap<Var, Option<[Linear; 2]>>,
    /// For the bytes of a tree of blocks, its kind and its length, if all paths agree on them.
    pub(super) trees: BTreeMap<Var, Option<(ArraySize, Linear)>>,
}

impl Locals {
    pub(crate) fn from(first: usize) -> Self {
        Self {
            first: Var(first as u32),
            next: Var(first as u32),
            all: BTreeMap::new(),
            products: BTreeMap::new(),
            trees: BTreeMap::new(),
        }
    }

    /// A number that nothing else on the path has.
    pub(super) fn take(&mut self) -> Var {
        self.next.0 += 1;
        Var(self.next.0 - 1)
    }

    pub(super) fn fresh(&mut self, made: Loss, cause: Option<Loss>) -> Linear {
        let variable = self.take();
        let cause = cause.map_or(made, |cause| cause.max(made));
        self.all.insert(variable, Local { made, cause, field: None });
        variable.into()
    }

    /// The worst loss behind any of the terms.
    pub(crate) fn blame<'a>(&self, terms: impl IntoIterator<Item = &'a Linear>) -> Option<Loss> {
        let locals = terms.into_iter().flat_map(Linear::vars).filter_map(|v| self.all.get(&v));
        locals.map(|local| local.cause).filter(|loss| loss.origin != Origin::Exact).max()
    }
}
