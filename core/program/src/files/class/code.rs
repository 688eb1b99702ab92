//! A method's instructions, and the tables that follow them.

use super::spelling::{Descriptor, Name};
use super::{Bytes, Pool, Printer, Read};
use crate::listing::opcodes::{Call, Form, Opcode, WIDE, numbered};

/// The element types of `newarray`, from 4.
const ELEMENTS: [&str; 8] = ["boolean", "char", "float", "double", "byte", "short", "int", "long"];

/// The `Code` attribute.
pub(super) struct Code<'a, 'b> {
    stack: u16,
    locals: u16,
    instructions: Bytes<'b>,
    /// The rows of the exception table.
    handlers: Bytes<'b>,
    /// Each offset, and the line of the source that starts there.
    lines: Vec<(u16, u16)>,
    pub(super) variables: Vec<Variable<'a>>,
}

pub(super) struct Variable<'a> {
    pub(super) start: u16,
    length: u16,
    pub(super) name: &'a str,
    descriptor: &'a str,
    pub(super) slot: u16,
}

impl<'a, 'b> Code<'a, 'b> {
    pub(super) fn read(pool: &'a Pool, mut bytes: Bytes<'b>) -> Read<Self> {
        let (stack, locals, instructions) = (bytes.u16()?, bytes.u16()?, bytes.sized()?);
        if !(1..=usize::from(u16::MAX)).contains(&instructions.rest.len()) {
            return Err(instructions.corrupt("a method's code has a length that none can have"));
        }
        let handlers = bytes.u16().and_then(|rows| bytes.take(8 * usize::from(rows)))?;
        let (mut lines, mut variables) = (Vec::new(), Vec::new());
        for (name, mut table) in pool.attributes(&mut bytes)? {
            match name {
                "LineNumberTable" => {
                    for _ in 0..table.u16()? {
                        lines.push((table.u16()?, table.u16()?));
                    }
                }
                "LocalVariableTable" => {
                    for _ in 0..table.u16()? {
                        variables.push(Variable {
                            start: table.u16()?,
                            length: table.u16()?,
                            name: pool.utf8(&mut table)?,
                            descriptor: pool.utf8(&mut table)?,
                            slot: table.u16()?,
                        });
                    }
                }
                _ => {}
            }
        }
        bytes.finish()?;
        Ok(Self { stack, locals, instructions, handlers, lines, variables })
    }
}

impl Printer<'_> {
    pub(super) fn code(&mut self, code: &Code) -> Read<()> {
        self.line(format_args!("    Code:\n      stack={}, locals={}", code.stack, code.locals))?;
        let mut bytes = code.instructions;
        while !bytes.rest.is_empty() {
            self.instruction(bytes.position - code.instructions.position, &mut bytes)?;
        }
        self.handlers(code.handlers)?;

        self.heading(!code.lines.is_empty(), "LineNumberTable:")?;
        for (offset, line) in &code.lines {
            self.line(format_args!("      line {line}: {offset}"))?;
        }
        let heading = "LocalVariableTable:\n      Start  Length  Slot  Name   Signature";
        self.heading(!code.variables.is_empty(), heading)?;
        for Variable { start, length, name, descriptor, slot } in &code.variables {
            let (name, ty) = (Name::simple(name).to_string(), Descriptor(descriptor));
            self.line(format_args!("{start:11} {length:7} {slot:5} {name:>5}   {ty}"))?;
        }
        Ok(())
    }

    fn heading(&mut self, has_rows: bool, heading: &str) -> Read<()> {
        if has_rows { self.line(format_args!("    {heading}")) } else { Ok(()) }
    }

    fn handlers(&mut self, mut rows: Bytes) -> Read<()> {
        self.heading(!rows.rest.is_empty(), "Exception table:\n       from    to  target type")?;
        while !rows.rest.is_empty() {
            let (from, to, target) = (rows.u16()?, rows.u16()?, rows.u16()?);
            let class = match rows.skip_zero() {
                true => "any".to_owned(),
                false => format!("Class {}", Name::slashed(self.pool.class(&mut rows)?)),
            };
            self.line(format_args!("{from:12} {to:5} {target:5}   {class}"))?;
        }
        Ok(())
    }

    fn instruction(&mut self, offset: usize, bytes: &mut Bytes) -> Read<()> {
        let first = bytes.u8()?;
        let opcode =
            if first == WIDE { numbered(bytes.u8()?, true) } else { numbered(first, false) };
        let opcode = opcode.ok_or(bytes.corrupt("an instruction has no known opcode"))?;
        let mnemonic = opcode.mnemonic;
        match opcode.form {
            Form::Plain(_) | Form::Return(_) => self.line(format_args!("{offset:8}: {mnemonic}")),
            Form::Switch => self.switch(offset, mnemonic, bytes),
            _ => {
                let operand = self.operand(offset, opcode, bytes)?;
                self.line(format_args!("{offset:8}: {mnemonic:13} {operand}"))
            }
        }
    }

    fn operand(&self, offset: usize, opcode: &Opcode, bytes: &mut Bytes) -> Read<String> {
        let (pool, mnemonic) = (self.pool, opcode.mnemonic);
        let is_wide = mnemonic.ends_with("_w") || mnemonic == "sipush";
        let unsigned =
            |bytes: &mut Bytes| if is_wide { bytes.u16() } else { Ok(bytes.u8()?.into()) };
        let signed = |bytes: &mut Bytes| {
            unsigned(bytes).map(|bits| if is_wide { bits as i16 } else { (bits as i8).into() })
        };
        Ok(match opcode.form {
            Form::Push(_) => signed(bytes)?.to_string(),
            Form::Slot(..) | Form::Ret => unsigned(bytes)?.to_string(),
            Form::Increment => format!("{}, {}", unsigned(bytes)?, signed(bytes)?),
            Form::Jump(_) | Form::Test(..) => {
                let distance = if is_wide { bytes.i32()? } else { (bytes.u16()? as i16).into() };
                target(offset, distance, bytes)?.to_string()
            }
            Form::Constant { .. } => {
                let (kind, value) = pool.constant(unsigned(bytes)?, bytes)?;
                format!("{kind} {value}")
            }
            Form::Field { .. } | Form::Invoke(_) => {
                let named = match opcode.form {
                    Form::Invoke(Call::Dynamic) => pool.call_site(bytes)?,
                    _ => pool.member(bytes, self.own)?,
                };
                if matches!(mnemonic, "invokeinterface" | "invokedynamic") {
                    bytes.take(2)?;
                }
                named
            }
            Form::PrimitiveArray => {
                let element = ELEMENTS.get(usize::from(bytes.u8()?.wrapping_sub(4)));
                element.ok_or(bytes.corrupt("`newarray` names no type"))?.to_string()
            }
            Form::Arrays => {
                let class = Name::slashed(pool.class(bytes)?);
                format!("{} {class}", bytes.u8()?)
            }
            _ => Name::slashed(pool.class(bytes)?).to_string(),
        })
    }

    fn switch(&mut self, offset: usize, mnemonic: &str, bytes: &mut Bytes) -> Read<()> {
        self.line(format_args!("{offset:8}: {mnemonic:13} {{"))?;
        // The numbers start at a multiple of four bytes into the code.
        bytes.take(3 - offset % 4)?;
        let (default, first) = (target(offset, bytes.i32()?, bytes)?, bytes.i32()?);
        let is_table = mnemonic == "tableswitch";
        let keys = if is_table { first..=bytes.i32()? } else { 1..=first };
        for key in keys {
            let key = if is_table { key } else { bytes.i32()? };
            self.line(format_args!("{key:22}: {}", target(offset, bytes.i32()?, bytes)?))?;
        }
        self.line(format_args!("{:>22}: {default}\n          }}", "default"))
    }
}

fn target(offset: usize, distance: i32, at: &Bytes) -> Read<usize> {
    offset.checked_add_signed(distance as isize).ok_or(at.corrupt("a jump leaves its method"))
}
