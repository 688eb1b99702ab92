//! A method's blocks in abstract bytecode, each with at most two ways on.

use std::collections::BTreeMap;

use super::code::{Meaning, Token, Variable, flipped, number};
use super::instructions::Translator;
use super::names::Names;
use super::values::Values;
use super::{Refusal, refuse};
use crate::{Method, Op, Pc, Phrases, Program, Relation, Type};

/// A switch with more keys than this is halved, so that it does not nest as deep as it is long.
const MOST_KEYS: usize = 12;

const KEY: Variable = Variable::Scratch(0, Type::Int);

#[derive(Default)]
pub(super) struct Block {
    /// Its first instruction.
    pub(super) pc: Pc,
    /// The operands that it starts with.
    pub(super) stack: Vec<Type>,
    pub(super) code: Vec<Token>,
    /// None after a `return`. If there are two, the code ends with a `bool`: true for the first.
    pub(super) next: Vec<usize>,
    pub(super) meaning: Meaning,
    /// Where it starts, for a comment.
    pub(super) place: String,
    /// The opposite of a test that is made of others, by De Morgan's laws.
    opposite: Option<Vec<Token>>,
}

/// The first block is the entry. Some may be left unreachable.
pub(super) fn translate(
    program: &Program,
    method: &Method,
    values: &Values,
    names: &mut Names,
) -> Result<Vec<Block>, Refusal> {
    let reached = (0..method.unwind()).filter(|&pc| method.frame(pc).is_some());
    let jumps = reached.filter(|&pc| is_jump(&method.code[pc].op));
    let mut starts: BTreeMap<Pc, usize> =
        jumps.flat_map(|pc| method.successors(pc)).chain([0]).map(|pc| (pc, 0)).collect();
    starts.values_mut().enumerate().for_each(|(index, number)| *number = index);
    let begun = |&pc: &Pc| {
        let offset = method.code[pc].listed.and_then(|listed| listed.offset);
        let place = offset.map_or(format!("instruction {pc}"), |it| format!("offset {it}"));
        Block { pc, place, stack: values.stack(pc), ..Block::default() }
    };
    let mut blocks: Vec<_> = starts.keys().map(begun).collect();

    let phrases = &Phrases::new(program, method);
    for (&start, &index) in &starts {
        let mut translator = Translator { program, method, values, names, code: Vec::new() };
        let mut pc = start;
        let next = loop {
            if matches!(method.code[pc].op, Op::Order { .. }) {
                if method.order_before(pc + 1).is_none() || starts.contains_key(&(pc + 1)) {
                    return refuse(pc, "gives −1, 0 or 1, and is not followed by a test of that");
                }
            } else {
                translator.instruction(pc)?;
            }
            translator.code.extend(phrases.statement(pc).map(Token::Note));
            let next: Vec<_> = method.successors(pc).collect();
            match next[..] {
                [only] if !starts.contains_key(&only) => pc = only,
                _ => break next,
            }
        };
        let (mut code, mut meaning) = (translator.code, None);
        let next = match &method.code[pc].op {
            // Java's `if` is the way that does not jump.
            &Op::Test { target, .. } => {
                code.push(Token::Not);
                meaning = phrases.condition(pc, false).zip(phrases.condition(pc, true));
                vec![starts[&(pc + 1)], starts[&target]]
            }
            Op::Switch(switch) => {
                let key = match code.pop_if(|last| matches!(last, Token::Load(_))) {
                    Some(load) => load,
                    None => {
                        let note = Token::Note(format!("switch ({})", phrases.operand(pc, 0)));
                        code.extend([Token::Store(KEY), note]);
                        Token::Load(KEY)
                    }
                };
                let cases = switch.cases.iter().filter(|case| case.1 != switch.default);
                let cases: Vec<_> = cases.map(|&(key, target)| (key, starts[&target])).collect();
                let (name, default) = (phrases.operand(pc, 0), starts[&switch.default]);
                vec![Cases { blocks: &mut blocks, pc, key, name, default }.tests(&cases)]
            }
            _ => next.iter().map(|pc| starts[pc]).collect(),
        };
        let block = &mut blocks[index];
        (block.code, block.next, block.meaning) = (code, next, meaning.map(Into::into));
    }
    skip_empty(&mut blocks);
    join_conditions(&mut blocks);
    Ok(blocks)
}

fn is_jump(op: &Op) -> bool {
    matches!(op, Op::Test { .. } | Op::Goto(_) | Op::Subroutine(_) | Op::Switch(_))
}

/// A switch, as it becomes tests of its key.
struct Cases<'a> {
    blocks: &'a mut Vec<Block>,
    pc: Pc,
    key: Token,
    name: String,
    default: usize,
}

impl Cases<'_> {
    /// Gives the first of the tests.
    fn tests(&mut self, cases: &[(i32, usize)]) -> usize {
        if cases.len() > MOST_KEYS {
            let (low, high) = cases.split_at(cases.len() / 2);
            let next = vec![self.tests(low), self.tests(high)];
            return self.test(Relation::Lt, ["<", ">="], high[0].0, next);
        }
        cases.iter().rev().fold(self.default, |otherwise, &(key, target)| {
            self.test(Relation::Eq, ["==", "!="], key, vec![target, otherwise])
        })
    }

    fn test(&mut self, relation: Relation, signs: [&str; 2], key: i32, next: Vec<usize>) -> usize {
        self.blocks.push(Block {
            pc: self.pc,
            stack: self.blocks[self.default].stack.clone(),
            code: vec![
                self.key.clone(),
                number(Type::Int, key),
                Token::Compare(relation, Type::Int),
            ],
            next,
            meaning: Some(signs.map(|sign| format!("{} {sign} {key}", self.name))),
            place: "the next case".to_owned(),
            opposite: None,
        });
        self.blocks.len() - 1
    }
}

/// Leads each jump to a lone `goto` straight on.
fn skip_empty(blocks: &mut [Block]) {
    for index in 1..blocks.len() {
        if let ([], &[target]) = (&blocks[index].code[..], &blocks[index].next[..])
            && target != index
        {
            blocks[index].next.clear();
            let ways = blocks.iter_mut().flat_map(|block| &mut block.next);
            ways.filter(|next| **next == index).for_each(|next| *next = target);
        }
    }
}

/// Makes one test of `a && b` and of `a || b`, where two tests share a way out.
fn join_conditions(blocks: &mut [Block]) {
    let mut ways_in = vec![0; blocks.len()];
    ways_in[0] = 1;
    blocks.iter().flat_map(|block| &block.next).for_each(|&next| ways_in[next] += 1);
    let joinable = |blocks: &[Block], ways_in: &[usize], first: usize| {
        let ways = <[usize; 2]>::try_from(&blocks[first].next[..]).ok()?;
        (0..2).find(|&side| {
            let second = &blocks[ways[side]];
            ways_in[ways[side]] == 1
                && second.next.len() == 2
                && second.next.contains(&ways[1 - side])
                && !second.code.iter().any(|token| matches!(token, Token::Note(_)))
        })
    };
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for first in (0..blocks.len()).rev() {
            let Some(side) = joinable(blocks, &ways_in, first) else { continue };
            let (second, shared) = (blocks[first].next[side], blocks[first].next[1 - side]);
            let other = std::mem::take(&mut blocks[second]);
            let mut code = blocks[first].both_ways();
            let first = &mut blocks[first];
            // `a || b` shares its first way, and `a && b` its second.
            let is_or = other.next[0] == shared;
            if is_or != (side == 1) {
                code.reverse();
                first.meaning = flipped(first.meaning.take());
            }
            for (way, (code, second)) in code.iter_mut().zip(other.both_ways()).enumerate() {
                let [yes, no] = match is_or == (way == 0) {
                    true => [vec![Token::Bool(true)], second],
                    false => [second, vec![Token::Bool(false)]],
                };
                code.extend([vec![Token::If(None)], yes, vec![Token::Else], no].concat());
                code.push(Token::End);
            }
            first.meaning =
                first.meaning.take().zip(other.meaning).map(|(a, b)| {
                    [0, 1].map(|way| connected(&a[way], is_or == (way == 0), &b[way]))
                });
            let [holds, fails] = code;
            (first.code, first.opposite, first.next) = (holds, Some(fails), other.next);
            ways_in[shared] -= 1;
            has_changed = true;
        }
    }
}

impl Block {
    /// Its test, and the opposite of that.
    fn both_ways(&self) -> [Vec<Token>; 2] {
        let negated = || [&self.code[..], &[Token::Not]].concat();
        [self.code.clone(), self.opposite.clone().unwrap_or_else(negated)]
    }
}

fn connected(one: &str, is_or: bool, other: &str) -> String {
    if is_or {
        return format!("{one} || {other}");
    }
    let side = |text: &str| if text.contains("||") { format!("({text})") } else { text.to_owned() };
    format!("{} && {}", side(one), side(other))
}
