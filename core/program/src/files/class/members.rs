//! Fields and methods, with headers in Java's syntax.

use std::collections::BTreeMap;

use super::code::Code;
use super::spelling::{Descriptor, Name, modifiers};
use super::{Bytes, Printer, Read};
use crate::listing::descriptor::{self, PRIMITIVES};

const STATIC: u16 = 0x8;
const SYNCHRONIZED: u16 = 0x20;
const VOLATILE: u16 = 0x40;

struct Member<'a, 'b> {
    flags: u16,
    name: &'a str,
    descriptor: &'a str,
    attributes: Vec<(&'a str, Bytes<'b>)>,
}

impl<'b> Member<'_, 'b> {
    fn attribute(&self, name: &str) -> Option<Bytes<'b>> {
        self.attributes.iter().find(|it| it.0 == name).map(|it| it.1)
    }
}

impl<'a> Printer<'a> {
    pub(super) fn members(&mut self, bytes: &mut Bytes) -> Read<()> {
        let start = self.text.len();
        for _ in 0..bytes.u16()? {
            let field = self.member(bytes, descriptor::is_type)?;
            self.field(&field)?;
        }
        for _ in 0..bytes.u16()? {
            let method = self.member(bytes, descriptor::is_method)?;
            self.text.extend((self.text.len() > start).then_some('\n'));
            self.method(&method)?;
        }
        Ok(())
    }

    fn member<'b>(
        &self,
        bytes: &mut Bytes<'b>,
        is_valid: fn(&str) -> bool,
    ) -> Read<Member<'a, 'b>> {
        let pool = self.pool;
        let (flags, name, descriptor) = (bytes.u16()?, pool.utf8(bytes)?, pool.utf8(bytes)?);
        if name.is_empty() || !is_valid(descriptor) {
            return Err(bytes.corrupt("a member has a name or a type that none can have"));
        }
        Ok(Member { flags, name, descriptor, attributes: pool.attributes(bytes)? })
    }

    fn field(&mut self, field: &Member) -> Read<()> {
        let (mut shown, ty) = (modifiers(field.flags & 0x1F), java_type(field.descriptor));
        shown.extend((field.flags & VOLATILE != 0).then_some("volatile "));
        self.write(format_args!("  {shown}{ty} {}", Name::simple(field.name)))?;
        // The JVM heeds the value of a static field only.
        if let Some(mut bytes) = field.attribute("ConstantValue").filter(|_| is_static(field)) {
            let (kind, value) = self.pool.constant(bytes.u16()?, &bytes)?;
            let value = match (field.descriptor, kind, &*value) {
                ("Z", "int", "0") => "false",
                ("Z", "int", "1") => "true",
                ("Z" | "B" | "C" | "S" | "I", "int", value)
                | ("J", "long", value)
                | ("F", "float", value)
                | ("D", "double", value)
                | ("Ljava/lang/String;", "String", value) => value,
                _ => return Err(bytes.corrupt("a field's value is not of its type")),
            };
            self.write(format_args!(" = {value}"))?;
        }
        self.end_header(field)
    }

    fn method(&mut self, method: &Member) -> Read<()> {
        let code =
            method.attribute("Code").map(|bytes| Code::read(self.pool, bytes)).transpose()?;
        let (parameters, result) = descriptor::parts(method.descriptor);
        let mut shown = modifiers(method.flags);
        shown.extend((method.flags & SYNCHRONIZED != 0).then_some("synchronized "));
        if (method.name, method.descriptor) == ("<clinit>", "()V") {
            self.line(format_args!("  static {{}};"))?;
        } else {
            let start = match (method.name, result) {
                ("<init>", "V") => Name::dotted(self.own).to_string(),
                (name, _) => format!("{} {}", java_type(result), Name::simple(name)),
            };
            self.write(format_args!("  {shown}{start}("))?;
            let names = self.parameter_names(method, &parameters, code.as_ref())?;
            for (index, (ty, name)) in parameters.iter().zip(names).enumerate() {
                let comma = if index == 0 { "" } else { ", " };
                self.write(format_args!("{comma}{}", java_type(ty)))?;
                name.map_or(Ok(()), |name| self.write(format_args!(" {}", Name::simple(name))))?;
            }
            self.text.push(')');
            self.end_header(method)?;
        }
        code.map_or(Ok(()), |code| self.code(&code))
    }

    /// In a nested class or an enum, javap's headers leave things out, and so the listing's reader
    /// does not take a header at its word. There the descriptor follows.
    fn end_header(&mut self, member: &Member) -> Read<()> {
        self.line(format_args!(";"))?;
        let mut types = member.descriptor.split(';').filter(|part| part.contains('L'));
        let may_be_variable = types.any(|ty| !ty.contains('/'));
        if (self.own.contains('$') || self.is_enum) && (member.name == "<init>" || may_be_variable)
        {
            self.line(format_args!("    descriptor: {}", Descriptor(member.descriptor)))?;
        }
        Ok(())
    }

    /// From `javac -parameters`, or else from `javac -g`.
    fn parameter_names(
        &self,
        method: &Member,
        parameters: &[&str],
        code: Option<&Code<'a, '_>>,
    ) -> Read<Vec<Option<&'a str>>> {
        if let Some(mut bytes) = method.attribute("MethodParameters")
            && usize::from(bytes.u8()?) == parameters.len()
        {
            let mut names = Vec::new();
            for _ in parameters {
                names.push((!bytes.skip_zero()).then(|| self.pool.utf8(&mut bytes)).transpose()?);
                bytes.u16()?;
            }
            if names.iter().any(Option::is_some) {
                return Ok(names);
            }
        }
        let variables = code.iter().flat_map(|code| &code.variables).filter(|it| it.start == 0);
        let named: BTreeMap<usize, &str> = variables.map(|it| (it.slot.into(), it.name)).collect();
        let mut slot = usize::from(!is_static(method));
        let names = parameters.iter().map(|ty| {
            let name = named.get(&slot).copied();
            slot += descriptor::words(ty);
            name
        });
        Ok(names.collect())
    }
}

fn is_static(member: &Member) -> bool {
    member.flags & STATIC != 0
}

/// `java.lang.String[]`, for a valid descriptor.
fn java_type(descriptor: &str) -> String {
    let element = descriptor.trim_start_matches('[');
    let name = match PRIMITIVES.iter().find(|primitive| element.starts_with(primitive.1)) {
        Some(primitive) => primitive.0.to_owned(),
        None => Name::dotted(&element[1..element.len() - 1]).to_string(),
    };
    name + &"[]".repeat(descriptor.len() - element.len())
}
