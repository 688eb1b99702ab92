//! The order of the blocks, and the loop in whose body each is to be written.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::Block;
use super::{Refusal, refuse};

/// A loop is named by its head.
pub(super) struct Loops {
    /// The reachable blocks, each before those that it leads to, back edges aside.
    pub(super) order: Vec<usize>,
    pub(super) heads: BTreeSet<usize>,
    /// The innermost loop around each block. For a head, that is the one around its own.
    pub(super) home: Vec<Option<usize>>,
}

impl Loops {
    pub(super) fn new(blocks: &[Block]) -> Result<Self, Refusal> {
        let order = reverse_postorder(blocks);
        let mut rank = vec![0; blocks.len()];
        let mut sources = vec![Vec::new(); blocks.len()];
        for (place, &block) in order.iter().enumerate() {
            rank[block] = place;
            blocks[block].next.iter().for_each(|&next| sources[next].push(block));
        }

        let mut cycles = BTreeMap::new();
        for &head in &order {
            let mut pending = sources[head].clone();
            pending.retain(|&source| rank[source] >= rank[head]);
            let mut members = BTreeSet::from_iter(pending.first().map(|_| head));
            while let Some(block) = pending.pop() {
                if rank[block] < rank[head] {
                    let reason = "is one of several ways into a loop, and a `while` has only one";
                    return refuse(blocks[head].pc, reason);
                }
                if members.insert(block) {
                    pending.extend(&sources[block]);
                }
            }
            if let Some(last) = members.iter().map(|&block| blocks[block].pc).max() {
                cycles.insert(head, (members, last));
            }
        }

        // What leads out of a loop stays in its body if the compiler put it there, as with the
        // statements before a `break`.
        let mut home = vec![None; blocks.len()];
        for &block in &order {
            let around = |source: usize| {
                let innermost = cycles.contains_key(&source).then_some(source).or(home[source]);
                std::iter::successors(innermost, |&head| home[head])
            };
            let earlier = || sources[block].iter().filter(|&&source| rank[source] < rank[block]);
            let found = earlier().take(1).flat_map(|&first| around(first)).find(|head| {
                let (members, last) = &cycles[head];
                (members.contains(&block) || (blocks[*head].pc..*last).contains(&blocks[block].pc))
                    && earlier().all(|&source| around(source).any(|it| it == *head))
            });
            home[block] = found;
        }
        Ok(Self { order, heads: cycles.into_keys().collect(), home })
    }
}

/// Where there is a choice, it keeps to the order of the text.
fn reverse_postorder(blocks: &[Block]) -> Vec<usize> {
    let (mut finished, mut seen) = (Vec::new(), vec![false; blocks.len()]);
    let mut stack = vec![(0, false)];
    while let Some((block, is_finished)) = stack.pop() {
        if is_finished {
            finished.push(block);
        } else if !std::mem::replace(&mut seen[block], true) {
            stack.push((block, true));
            stack.extend(blocks[block].next.iter().map(|&next| (next, false)));
        }
    }
    finished.reverse();
    finished
}
