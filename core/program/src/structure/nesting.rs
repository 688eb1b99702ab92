//! Turns jumps into nesting, for any graph in which each loop has one way in.
//!
//! The code starts as one jump to the entry, and the blocks are attached in order. A block goes at
//! the end of the smallest arm that holds all the jumps to it. If that arm has jumps to other
//! blocks too, each jump pushes whether it is meant, and the block goes into a new `if`:
//!
//! ```text
//! a; if { b; if { →X } { →Y } } { →Y }    becomes    a; if { b; not } { true }; if { Y } { →X }
//! ```
//!
//! Only where two or more other targets remain does a local have to remember which. A loop is the
//! same step, with `while` for `if` and the loop's start for the block.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::blocks::Block;
use super::code::{Jump, Token, Variable, depths, number};
use super::loops::Loops;
use crate::{Relation, Type};

/// A loop's test is written twice, as in the papers, if it has no more tokens than this.
const LONGEST_TEST: usize = 48;

pub(super) fn nest(blocks: &[Block], loops: &Loops) -> Vec<Token> {
    let mut nesting = Nesting { blocks, loops, finished: BTreeMap::new() };
    for &head in loops.order.iter().rev().filter(|block| loops.heads.contains(block)) {
        let code = nesting.repetition(head);
        nesting.finished.insert(head, code);
    }
    nesting.region(vec![nesting.jump(0)], None)
}

struct Nesting<'a> {
    blocks: &'a [Block],
    loops: &'a Loops,
    /// The code of inner loops, by their heads.
    finished: BTreeMap<usize, Vec<Token>>,
}

/// Some jumps, parted into those to one block and the rest.
struct Choice {
    wanted: usize,
    rest: Jump,
}

impl Nesting<'_> {
    fn jump(&self, target: usize) -> Token {
        Token::Jump(Jump { targets: [target].into(), held: self.blocks[target].stack.len() })
    }

    fn block(&self, index: usize) -> Vec<Token> {
        let Block { code, next, meaning, .. } = &self.blocks[index];
        let end = match next[..] {
            [yes, no] => {
                let test = Token::If(meaning.clone());
                vec![test, self.jump(yes), Token::Else, self.jump(no), Token::End]
            }
            _ => next.iter().map(|&only| self.jump(only)).collect(),
        };
        [code.clone(), end].concat()
    }

    /// Attaches the blocks of a loop's body, or those that are in no loop.
    fn region(&mut self, mut code: Vec<Token>, head: Option<usize>) -> Vec<Token> {
        for &block in self.loops.order.iter().filter(|&&block| self.loops.home[block] == head) {
            let piece = self.finished.remove(&block).unwrap_or_else(|| self.block(block));
            self.attach(&mut code, block, piece);
        }
        code
    }

    fn repetition(&mut self, head: usize) -> Vec<Token> {
        let Block { code, next, meaning, .. } = &self.blocks[head];
        let is_inside = |block: usize| self.loops.home[block] == Some(head);
        let side = match next[..] {
            [yes, no] if code.len() <= LONGEST_TEST && !next.contains(&head) => {
                (is_inside(yes) != is_inside(no)).then_some(usize::from(is_inside(no)))
            }
            _ => None,
        };
        let (start, entry, body) = match side {
            Some(side) => {
                let mut body = self.region(vec![self.jump(next[side])], Some(head));
                self.attach(&mut body, head, self.block(head));
                (next[side], self.block(head), body)
            }
            None => (head, vec![self.jump(head)], self.region(self.block(head), Some(head))),
        };
        let meaning = side.and_then(|side| {
            let mut meaning = meaning.clone()?;
            meaning.rotate_left(side);
            Some(meaning)
        });
        let choice = self.choice(entry.iter().chain(&body), start);
        let mut code = self.decided(entry, &choice);
        code.push(Token::While(meaning));
        code.extend(self.restored(start, choice.rest.held));
        code.extend(self.decided(body, &choice));
        code.push(Token::End);
        match choice.rest.targets.is_empty() {
            // Nothing follows a loop that has no way out, but the method must be seen to end.
            true => code.push(Token::Jump(Jump { targets: BTreeSet::new(), held: 0 })),
            false => code.push(Token::Jump(choice.rest)),
        }
        code
    }

    fn attach(&self, code: &mut Vec<Token>, block: usize, piece: Vec<Token>) {
        let arm = smallest_arm(code, block);
        let (at, old): (_, Vec<_>) = (arm.start, code.drain(arm).collect());
        let choice = self.choice(old.iter(), block);
        let new = if choice.rest.targets.is_empty() {
            [replaced(old, |jump| self.restored(block, jump.held)), piece].concat()
        } else {
            let (test, restored) =
                (self.decided(old, &choice), self.restored(block, choice.rest.held));
            let otherwise = vec![Token::Else, Token::Jump(choice.rest), Token::End];
            let place = &self.blocks[block].place;
            let meaning = ["leads", "does not lead"].map(|it| format!("the way {it} to {place}"));
            [test, vec![Token::If(Some(meaning))], restored, piece, otherwise].concat()
        };
        code.splice(at..at, new);
    }

    /// Only the operands that all the jumps have in common can stay on the stack.
    fn choice<'t>(&self, code: impl Iterator<Item = &'t Token>, wanted: usize) -> Choice {
        let own = &self.blocks[wanted].stack;
        let mut rest = Jump { targets: BTreeSet::new(), held: own.len() };
        for jump in code.filter_map(leading_on) {
            for &target in &jump.targets {
                let pairs = own.iter().zip(&self.blocks[target].stack);
                rest.held = rest.held.min(jump.held).min(pairs.take_while(|(a, b)| a == b).count());
                rest.targets.extend((target != wanted).then_some(target));
            }
        }
        Choice { wanted, rest }
    }

    /// Makes the code end by pushing whether it goes on with the wanted block.
    fn decided(&self, code: Vec<Token>, Choice { wanted, rest }: &Choice) -> Vec<Token> {
        replaced(code, |Jump { targets, held }| {
            let first = *targets.first().expect("the jump leads on");
            let stack = &self.blocks[first].stack;
            let spilled = (rest.held..held).rev().map(|at| Variable::Spilled(at, stack[at]));
            let mut code: Vec<_> = spilled.map(Token::Store).collect();
            if targets.len() == 1 && first != *wanted && rest.targets.len() > 1 {
                let note = Token::Note(format!("go on at {}", self.blocks[first].place));
                code.extend([number(Type::Int, first), Token::Store(Variable::Next), note]);
            }
            match targets.len() > 1 && targets.contains(wanted) {
                true => code.extend([
                    Token::Load(Variable::Next),
                    number(Type::Int, wanted),
                    Token::Compare(Relation::Eq, Type::Int),
                ]),
                false => code.push(Token::Bool(first == *wanted)),
            }
            code
        })
    }

    fn restored(&self, block: usize, held: usize) -> Vec<Token> {
        let spilled = self.blocks[block].stack.iter().enumerate().skip(held);
        spilled.map(|(at, &ty)| Token::Load(Variable::Spilled(at, ty))).collect()
    }
}

fn leading_on(token: &Token) -> Option<&Jump> {
    match token {
        Token::Jump(jump) if !jump.targets.is_empty() => Some(jump),
        _ => None,
    }
}

fn replaced(code: Vec<Token>, by: impl Fn(Jump) -> Vec<Token>) -> Vec<Token> {
    let mut new = Vec::with_capacity(code.len());
    for token in code {
        match token {
            Token::Jump(jump) if !jump.targets.is_empty() => new.extend(by(jump)),
            token => new.push(token),
        }
    }
    new
}

/// The innermost block of an `if` that holds every jump to a target, or else all the code.
fn smallest_arm(code: &[Token], target: usize) -> Range<usize> {
    let leads_there = |token| leading_on(token).is_some_and(|jump| jump.targets.contains(&target));
    let first = code.iter().position(leads_there).unwrap_or(0);
    let last = code.iter().rposition(leads_there).unwrap_or(0);
    // An `if`, an `else` and an end all have the depth of what is around them.
    let closes = |at: usize| matches!(code[at], Token::Else | Token::End);
    let levels: Vec<_> =
        depths(code).enumerate().map(|(at, depth)| depth - usize::from(closes(at))).collect();
    let level = levels[first..=last].iter().copied().min().unwrap_or(0);
    let start = levels[..first].iter().rposition(|&it| it < level).map_or(0, |at| at + 1);
    let end = levels[last..].iter().position(|&it| it < level).map_or(code.len(), |at| last + at);
    start..end
}
