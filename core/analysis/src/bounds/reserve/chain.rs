//! The deepest chain of calls: what is on the stack at the peak of a run on the worst arguments.

use highwater_presburger::Int;
use highwater_program::{MethodId, Program};
use num_bigint::BigInt;

use super::greatest::Greatest;
use super::worst::Peak;
use crate::Analysis;
use crate::bounds::Bound;
use crate::report::{Chain, ChainKind, Link};

/// The most methods that are taken as one round of a recursion.
const LONGEST_ROUND: usize = 6;

/// The most links that are given.
const MOST_LINKS: usize = 40;

/// Some frames that follow one another, from `start` on, and are repeated.
#[derive(Clone, Copy)]
struct Round {
    start: usize,
    length: usize,
    times: usize,
}

impl Analysis<'_> {
    pub(super) fn chain(
        &self,
        bound: &Bound,
        most: &Greatest,
        frames: Option<&Int>,
    ) -> Option<Chain> {
        let (program, peak) = (self.program, self.worst_run(bound, most)?);
        let rounds = rounds(&peak.frames);
        let mut links = Vec::from_iter(rounds.iter().map(|round| link(program, &peak, round)));
        let (mut kind, mut stack) = (ChainKind::Reached, Int::from(peak.stack as u64));
        if !peak.is_reached {
            kind = ChainKind::Partial;
            if let Some((place, times)) =
                frames.and_then(|it| continued(&peak, &rounds, &most.value, it))
            {
                (kind, stack) = (ChainKind::Continued, most.value.clone());
                links[place].times = times.to_string();
            }
        }
        let is_shortened = links.len() > MOST_LINKS;
        links.truncate(MOST_LINKS);
        let mut text = Vec::from_iter(links.iter().map(show));
        text.extend(is_shortened.then(|| "…".to_owned()));
        Some(Chain {
            text: text.join(" → "),
            links,
            kind,
            bytes: (stack * self.scale(bound)).to_string(),
            arguments: peak.arguments.iter().map(BigInt::to_string).collect(),
        })
    }
}

/// From the bottom up, each time the repetition that covers the most frames.
fn rounds(frames: &[(MethodId, usize)]) -> Vec<Round> {
    let (mut rounds, mut start) = (Vec::new(), 0);
    while start < frames.len() {
        let mut best = Round { start, length: 1, times: 1 };
        for length in 1..=LONGEST_ROUND {
            let again = (start + length..frames.len())
                .take_while(|&at| frames[at].0 == frames[at - length].0);
            let times = 1 + again.count() / length;
            if times > 1 && times * length > best.times * best.length {
                best = Round { start, length, times };
            }
        }
        start += best.length * best.times;
        rounds.push(best);
    }
    rounds
}

/// Of a run that was cut, the longest repetition and how often it must go round for the chain to
/// meet both the bound on the stack and that on the depth, if it can.
fn continued(peak: &Peak, rounds: &[Round], stack: &Int, depth: &Int) -> Option<(usize, Int)> {
    let place = (0..rounds.len()).max_by_key(|&at| rounds[at].times)?;
    let Round { start, length, times } =
        Some(rounds[place]).filter(|it| peak.is_cut && it.times > 1)?;
    let number = |count: usize| Int::from(count as u64);
    let rise = number(peak.frames[start + length].1 - peak.frames[start].1);
    let frames = depth - &number(peak.frames.len());
    let more = frames.div_floor(&number(length));
    let meets = &more * &number(length) == frames && &more * &rise == stack - &number(peak.stack);
    meets.then(|| (place, more + number(times)))
}

fn link(program: &Program, peak: &Peak, round: &Round) -> Link {
    let methods = peak.frames[round.start..][..round.length].iter();
    let methods = methods.map(|frame| program[frame.0].name.clone()).collect();
    Link { methods, times: round.times.to_string() }
}

fn show(Link { methods, times }: &Link) -> String {
    match (&methods[..], &**times) {
        ([only], "1") => only.clone(),
        ([only], _) => format!("{only} × {times}"),
        _ => format!("({}) × {times}", methods.join(" → ")),
    }
}
