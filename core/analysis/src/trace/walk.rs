//! A method's code in the order in which the papers' rules read it: top to bottom, once.

use highwater_program::{Method, Op, Origin, Pc, Span};

/// The most stops that a stage shows one by one.
pub(super) const MOST_STOPS: usize = 2000;

/// A place at which a stage has something to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// An instruction that is not part of an `if` or a `while`.
    Instruction(Pc),
    /// In JVM code, an instruction that the one before it does not lead to.
    Arrive(Pc),
    /// The test of an `if`, which leads into its first block.
    Then(If),
    /// From the end of the first block to the start of the second.
    Else(If),
    /// Where the blocks meet.
    Join(If),
    /// The test before a loop, which leads into its body.
    Enter(Loop),
    /// The test at the end of the body.
    Again(Loop),
    /// What comes after the loop.
    Leave(Loop),
}

/// The positions of an `if`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct If {
    pub(super) test: Pc,
    /// The jumps that end its blocks.
    pub(super) ends: [Pc; 2],
}

/// The positions of a `while`. Its head follows the entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Loop {
    pub(super) entry: Pc,
    pub(super) again: Pc,
}

impl If {
    fn at(method: &Method, test: Pc) -> Option<Self> {
        let Op::Branch { on_false, .. } = method.code[test].op else { return None };
        let Op::Jump { target, .. } = method.code[on_false - 1].op else { return None };
        Some(Self { test, ends: [on_false - 1, target - 1] })
    }
}

impl Stop {
    /// The instruction whose text the stop is about.
    pub(super) fn pc(self) -> Pc {
        match self {
            Self::Instruction(pc) | Self::Arrive(pc) => pc,
            Self::Then(it) => it.test,
            Self::Else(it) => it.ends[0],
            Self::Join(it) => it.ends[1],
            Self::Enter(it) => it.entry,
            Self::Again(it) | Self::Leave(it) => it.again,
        }
    }

    pub(super) fn span(self, method: &Method) -> Span {
        method.code[self.pc()].span
    }
}

/// The stops of all the code that can be reached. The method's closing brace is not one.
pub(super) fn walk(method: &Method) -> Vec<Stop> {
    let reached = |pc: Pc| method.frame(pc).is_some();
    let mut stops = Vec::new();
    for (pc, instruction) in method.code.iter().enumerate() {
        match instruction.op {
            Op::Branch { origin: Origin::If, .. } if reached(pc) => {
                stops.extend(If::at(method, pc).map(Stop::Then));
            }
            Op::Jump { closes, .. } if reached(closes) => {
                let stop = |it: If| if it.ends[0] == pc { Stop::Else(it) } else { Stop::Join(it) };
                stops.extend(If::at(method, closes).map(stop));
            }
            Op::Branch { origin: Origin::WhileEntry, on_false, .. } if reached(pc) => {
                stops.push(Stop::Enter(Loop { entry: pc, again: on_false - 1 }));
            }
            Op::Branch { origin: Origin::WhileAgain, on_true, .. } if reached(on_true) => {
                let it = Loop { entry: on_true - 1, again: pc };
                stops.extend(reached(pc).then_some(Stop::Again(it)));
                stops.push(Stop::Leave(it));
            }
            ref op if reached(pc) && !op.is_free() => {
                let follows =
                    |before| reached(before) && method.successors(before).any(|it| it == pc);
                let is_apart = instruction.listed.is_some() && pc > 0 && !follows(pc - 1);
                stops.extend(is_apart.then_some(Stop::Arrive(pc)));
                stops.push(Stop::Instruction(pc));
            }
            _ => {}
        }
    }
    stops
}
