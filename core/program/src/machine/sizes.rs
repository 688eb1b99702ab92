//! The size properties of objects on the heap (Chin et al. 2008, §7).

use super::Value;
use super::heap::Heap;
use crate::SizeTerm;

impl Heap<'_> {
    /// The size properties of an argument that has just been built at `root`. One that is too
    /// large to count is `u64::MAX`.
    ///
    /// Its objects are the last on the heap, and each points only at later ones. So one backward
    /// pass meets every object after those that its sizes depend on.
    pub(super) fn sizes(&self, root: usize) -> Vec<u64> {
        let mut sizes: Vec<Vec<u64>> = vec![Vec::new(); self.objects.len() - root];
        for (index, object) in self.objects[root..].iter().enumerate().rev() {
            let ty = &self.program[object.ty.expect("what is built has a type")];
            let of_field = |field: usize, size: usize| match object.cells[field] {
                Value::Ref(Some(address)) => sizes[address - root][size],
                _ => 0,
            };
            sizes[index] = match ty.element {
                Some(_) => vec![object.cells.len() as u64],
                None => ty.sizes.iter().map(|size| evaluate(&size.definition, &of_field)).collect(),
            };
        }
        sizes.swap_remove(0)
    }
}

fn evaluate(term: &SizeTerm, of_field: &impl Fn(usize, usize) -> u64) -> u64 {
    let value = |term| evaluate(term, of_field);
    match term {
        &SizeTerm::Constant(number) => number.into(),
        &SizeTerm::Of { field, size } => of_field(field, size),
        &SizeTerm::Scaled(factor, ref term) => value(term).saturating_mul(factor.into()),
        SizeTerm::Sum(terms) => terms.iter().map(value).fold(0, u64::saturating_add),
        SizeTerm::Min(terms) => terms.iter().map(value).min().unwrap_or(0),
        SizeTerm::Max(terms) => terms.iter().map(value).max().unwrap_or(0),
    }
}
