//! The lines of a method's code: its instructions, and the rows of its tables.

use super::cursor::{Cursor, Parsed};
use super::opcodes::{Call, Form, Opcode, mnemonics, opcode};
use super::parser::Parser;
use super::pool::Kind;
use super::syntax::{Case, Handler, Instruction, Local, Operand};
use crate::{Name, suggest};

const LABEL: &str = "Name the number before an instruction's colon, as in `goto 12`.";

/// Splits off the number before a colon.
pub(super) fn label(line: &mut Cursor) -> Option<u32> {
    let mut after = *line;
    let label = after.number().filter(|_| after.eat(":"))?;
    *line = after;
    Some(label)
}

fn mnemonic<'a>(line: &mut Cursor<'a>) -> Cursor<'a> {
    line.eat_word("wide");
    line.take_until(|c| c.is_whitespace() || matches!(c, '/' | '{' | '#'))
}

pub(super) fn is_instruction(mut line: Cursor) -> bool {
    label(&mut line);
    opcode(mnemonic(&mut line).rest).is_some()
}

impl<'a> Parser<'a> {
    pub(super) fn instruction(&mut self, mut line: Cursor<'a>) -> Parsed<Instruction> {
        let label = label(&mut line);
        let (span, start, word) = (line.span(), line, mnemonic(&mut line));
        let Some(opcode) = opcode(word.rest) else {
            let hint = "A line of code is like `4: iload_1`.";
            if word.rest.is_empty() {
                return Err(start.expected("an instruction", hint));
            }
            let name = Name { text: word.excerpt().into(), span: word.span() };
            let known = suggest::if_shown(self.diagnostics.len(), mnemonics());
            return Err(Box::new(suggest::unknown("instruction", &name, known, hint)));
        };
        Ok(Instruction { label, opcode, operand: self.operand(opcode, line)?, span })
    }

    fn operand(&mut self, opcode: &Opcode, mut line: Cursor<'a>) -> Parsed<Operand> {
        let kind = match opcode.form {
            Form::Constant { .. } => Kind::Constant,
            Form::Field { .. } => Kind::Field,
            Form::Invoke(Call::Dynamic) => Kind::Dynamic,
            Form::Invoke(_) => Kind::Method,
            Form::Class(_) | Form::New | Form::ReferenceArray | Form::Arrays => Kind::Class,
            Form::PrimitiveArray => Kind::Primitive,
            _ => return immediate(&opcode.form, line),
        };
        // Positions in the pool and counts of arguments say nothing new.
        let mut after = line;
        if after.eat("#") && after.number::<u32>().is_some() && !after.rest.starts_with(':') {
            after.eat(",");
            line = after;
            self.class.iter_mut().for_each(|class| class.is_by_javap = true);
        }
        let mut at_count = line;
        let is_counted = matches!(opcode.form, Form::Arrays | Form::Invoke(_));
        let count = is_counted.then(|| line.number::<u8>()).flatten();
        line.eat("//");
        let entry = self.entry(kind, line)?;
        match (&opcode.form, count) {
            (Form::Arrays, Some(count @ 1..)) => Ok(Operand::Lengths(entry, count)),
            (Form::Arrays, _) => {
                let hint = "Write it as in `multianewarray 2 // class \"[[I\"`.";
                at_count.comment();
                Err(at_count.expected("the number of lengths", hint))
            }
            _ => Ok(Operand::Pool(entry)),
        }
    }

    /// `0 4 7 Class java/lang/Exception`
    pub(super) fn handler(&mut self, mut line: Cursor<'a>) -> Parsed<Handler> {
        let hint = "A row is like `0 4 7 Class java/lang/Exception`, or `0 4 7 any`.";
        line.comment();
        let (span, mut labels) = (line.span(), [0; 3]);
        for label in &mut labels {
            *label = line.number().ok_or_else(|| line.expected("an offset", hint))?;
        }
        let class = (line.rest != "any").then(|| self.entry(Kind::Class, line)).transpose()?;
        Ok(Handler { labels, class, span })
    }
}

fn immediate(form: &Form, mut line: Cursor) -> Parsed<Operand> {
    line.comment();
    let slot = |line: &mut Cursor| {
        let hint = "Slots count from 0, as in `iload 4`.";
        line.number().ok_or_else(|| line.expected("the number of a slot", hint))
    };
    let operand = match *form {
        Form::Push(small) => {
            let ([least, most], start) = (small.range(), line);
            let value = line.number().filter(|&value: &i32| (least..=most).contains(&value.into()));
            let hint =
                "`bipush` takes a byte, `sipush` a short, and `ldc // int 100000` any `int`.";
            let wanted = || start.expected(&format!("a number from {least} to {most}"), hint);
            Operand::Number(value.ok_or_else(wanted)?)
        }
        Form::Slot(..) | Form::Ret => Operand::Slot(slot(&mut line)?),
        Form::Increment => {
            let (slot, _, by) = (slot(&mut line)?, line.eat(","), line.number::<i16>());
            let hint = "`iinc 2, -1` takes 1 from slot 2.";
            let by = by.ok_or_else(|| line.expected("a number from -32768 to 32767", hint))?;
            Operand::Increment(slot, by.into())
        }
        Form::Jump(_) | Form::Test(..) => {
            Operand::Label(line.number().ok_or_else(|| line.expected("an offset", LABEL))?)
        }
        Form::Switch => {
            line.eat("{");
            Operand::Cases(Vec::new())
        }
        _ => Operand::None,
    };
    line.finish("Each instruction has a line of its own. A comment starts with `//`.")?;
    Ok(operand)
}

/// `1: 28`, `default: 40`
pub(super) fn case(mut line: Cursor) -> Parsed<Case> {
    let hint = "A switch has lines like `1: 28` and `default: 40`, and ends with `}`.";
    line.comment();
    let (start, key) = (line, line.number());
    if !((key.is_some() || line.eat("default")) && line.eat(":")) {
        return Err(start.expected("a case", hint));
    }
    let label = line.number().ok_or_else(|| line.expected("an offset", hint))?;
    line.finish(hint).map(|()| Case { key, label, span: start.span() })
}

/// `stack=2, locals=3, args_size=1`
pub(super) fn sizes(mut line: Cursor) -> Parsed<[usize; 2]> {
    let hint = "Write it as `stack=2, locals=3`, or leave it out.";
    let mut size = |name: &str| {
        let size = line.eat(name).then(|| line.number::<u16>()).flatten();
        line.eat(",");
        size.map(usize::from).ok_or_else(|| line.expected(&format!("`{name}` and a number"), hint))
    };
    Ok([size("stack=")?, size("locals=")?])
}

/// `line 7: 0`
pub(super) fn source_line(mut line: Cursor) -> Parsed<(u32, u32)> {
    let row = label(&mut line).zip(line.number());
    row.ok_or_else(|| line.expected("a line and an offset", "A row is like `line 7: 0`."))
}

/// `0 10 1 n I`
pub(super) fn local(mut line: Cursor) -> Parsed<Local> {
    let mut row = || {
        let (start, length, slot) = (line.number()?, line.number()?, line.number()?);
        let name = line.name("")?;
        Some(Local {
            start,
            length,
            slot,
            name,
            declared: crate::scope::Declared::of_descriptor(&line.name("").unwrap_or_default()),
        })
    };
    let hint = "A row has a start, a length, a slot, a name and a type, as in `0 10 1 n I`.";
    row().ok_or_else(|| line.expected("a local variable", hint))
}
