//! The constant pool. Each look-up reads an index, and checks the kind of entry that it names.

use std::borrow::Cow;

use super::spelling::{Descriptor, Name, Quoted, float};
use super::{Bytes, Read};

const UTF8: u8 = 1;
const INTEGER: u8 = 3;
const FLOAT: u8 = 4;
const LONG: u8 = 5;
const DOUBLE: u8 = 6;
const CLASS: u8 = 7;
const STRING: u8 = 8;
const FIELD: u8 = 9;
const METHOD: u8 = 10;
const INTERFACE_METHOD: u8 = 11;
const NAME_AND_TYPE: u8 = 12;
const METHOD_HANDLE: u8 = 15;
const METHOD_TYPE: u8 = 16;
const DYNAMIC: u8 = 17;
const INVOKE_DYNAMIC: u8 = 18;
const MODULE: u8 = 19;
const PACKAGE: u8 = 20;

/// The kinds of method handle, from 1.
const HANDLES: &str = "getField getStatic putField putStatic invokeVirtual invokeStatic \
                       invokeSpecial newInvokeSpecial invokeInterface";

pub(super) struct Pool<'a> {
    /// Index 0, and the one after a `long` or `double`, have no entry.
    entries: Vec<Option<Entry<'a>>>,
}

struct Entry<'a> {
    tag: u8,
    content: Bytes<'a>,
    /// If it is a text. Half a surrogate pair is replaced.
    text: Cow<'a, str>,
}

impl<'a> Pool<'a> {
    pub(super) fn read(bytes: &mut Bytes<'a>) -> Read<Self> {
        let (count, mut entries) = (usize::from(bytes.u16()?), vec![None]);
        while entries.len() < count {
            let tag = bytes.u8()?;
            let length = match tag {
                UTF8 => bytes.u16()?.into(),
                CLASS | STRING | METHOD_TYPE | MODULE | PACKAGE => 2,
                METHOD_HANDLE => 3,
                INTEGER | FLOAT | FIELD..=NAME_AND_TYPE | DYNAMIC | INVOKE_DYNAMIC => 4,
                LONG | DOUBLE => 8,
                _ => return Err(bytes.corrupt("a constant is of no known kind")),
            };
            let content = bytes.take(length)?;
            let text = match str::from_utf8(content.rest) {
                _ if tag != UTF8 => Cow::default(),
                Ok(text) => text.into(),
                Err(_) => String::from_utf16_lossy(&code_units(content)?).into(),
            };
            entries.push(Some(Entry { tag, content, text }));
            entries.extend(matches!(tag, LONG | DOUBLE).then_some(None));
        }
        Ok(Self { entries })
    }

    fn entry(&self, index: u16, at: &Bytes, tags: &[u8]) -> Read<&Entry<'a>> {
        let entry = self.entries.get(usize::from(index)).and_then(Option::as_ref);
        let entry = entry.filter(|entry| tags.contains(&entry.tag));
        entry.ok_or(at.corrupt("an index names no constant of the kind that is needed"))
    }

    fn next(&self, bytes: &mut Bytes, tags: &[u8]) -> Read<&Entry<'a>> {
        self.entry(bytes.u16()?, bytes, tags)
    }

    pub(super) fn utf8(&self, bytes: &mut Bytes) -> Read<&str> {
        Ok(&self.next(bytes, &[UTF8])?.text)
    }

    /// A class's name with slashes, or an array's descriptor.
    pub(super) fn class(&self, bytes: &mut Bytes) -> Read<&str> {
        let name = self.utf8(&mut { self.next(bytes, &[CLASS])?.content })?;
        if name.is_empty() || name.contains('.') {
            return Err(bytes.corrupt("a class has a name that none can have"));
        }
        Ok(name)
    }

    /// A class that is no array.
    pub(super) fn plain_class(&self, bytes: &mut Bytes) -> Read<&str> {
        let name = Some(self.class(bytes)?).filter(|name| !name.contains(['[', ';']));
        name.ok_or(bytes.corrupt("a class has a name that none can have"))
    }

    /// The name and the content of each.
    pub(super) fn attributes<'b>(&self, bytes: &mut Bytes<'b>) -> Read<Vec<(&str, Bytes<'b>)>> {
        (0..bytes.u16()?).map(|_| Ok((self.utf8(bytes)?, bytes.sized()?))).collect()
    }

    /// `Node.next:LNode;`, without the class if that is `own`.
    pub(super) fn member(&self, bytes: &mut Bytes, own: &str) -> Read<String> {
        let mut content = self.next(bytes, &[FIELD, METHOD, INTERFACE_METHOD])?.content;
        let (class, member) = (self.class(&mut content)?, self.name_and_type(&mut content)?);
        Ok(if class == own { member } else { format!("{}.{member}", Name::slashed(class)) })
    }

    /// What `invokedynamic` names. The method that links it is left out.
    pub(super) fn call_site(&self, bytes: &mut Bytes) -> Read<String> {
        self.dynamic(self.next(bytes, &[INVOKE_DYNAMIC])?.content)
    }

    fn dynamic(&self, mut content: Bytes) -> Read<String> {
        content.u16()?;
        self.name_and_type(&mut content)
    }

    fn name_and_type(&self, bytes: &mut Bytes) -> Read<String> {
        let mut content = self.next(bytes, &[NAME_AND_TYPE])?.content;
        let (name, descriptor) = (self.utf8(&mut content)?, self.utf8(&mut content)?);
        Ok(format!("{}:{}", Name::simple(name), Descriptor(descriptor)))
    }

    /// What `ldc` can push, as its kind and its value: `long` and `7l`.
    pub(super) fn constant(&self, index: u16, at: &Bytes) -> Read<(&'static str, String)> {
        let tags =
            [INTEGER, FLOAT, LONG, DOUBLE, CLASS, STRING, METHOD_HANDLE, METHOD_TYPE, DYNAMIC];
        let &Entry { tag, mut content, .. } = self.entry(index, at, &tags)?;
        Ok(match tag {
            INTEGER => ("int", content.i32()?.to_string()),
            FLOAT => ("float", float(f32::from_be_bytes(content.array()?), 'f')),
            LONG => ("long", format!("{}l", i64::from_be_bytes(content.array()?))),
            DOUBLE => ("double", float(f64::from_be_bytes(content.array()?), 'd')),
            CLASS => ("class", Name::slashed(self.utf8(&mut content)?).to_string()),
            STRING => ("String", self.string(&mut content)?),
            METHOD_TYPE => ("MethodType", Descriptor(self.utf8(&mut content)?).to_string()),
            METHOD_HANDLE => {
                let kind = HANDLES.split(' ').nth(usize::from(content.u8()?.wrapping_sub(1)));
                let kind = kind.ok_or(content.corrupt("a method handle is of no known kind"))?;
                ("MethodHandle", format!("REF_{kind} {}", self.member(&mut content, "")?))
            }
            _ => ("Dynamic", self.dynamic(content)?),
        })
    }

    /// A string in quotes, to the last code unit.
    fn string(&self, bytes: &mut Bytes) -> Read<String> {
        let entry = self.next(bytes, &[UTF8])?;
        Ok(match &entry.text {
            Cow::Borrowed(text) => Quoted(*text).to_string(),
            Cow::Owned(_) => Quoted(&code_units(entry.content)?[..]).to_string(),
        })
    }
}

/// Decodes modified UTF-8, in which 0 takes two bytes and each half of a surrogate pair three.
fn code_units(mut bytes: Bytes) -> Read<Vec<u16>> {
    let (mut units, malformed) = (Vec::new(), bytes.corrupt("a text is not in modified UTF-8"));
    while let Ok(first) = bytes.u8() {
        let (mut unit, following) = match first {
            0x00..=0x7F => (u16::from(first), 0),
            0xC0..=0xDF => (u16::from(first & 0x1F), 1),
            0xE0..=0xEF => (u16::from(first & 0x0F), 2),
            _ => return Err(malformed),
        };
        for _ in 0..following {
            let byte = bytes.u8().ok().filter(|byte| byte & 0xC0 == 0x80).ok_or(malformed)?;
            unit = unit << 6 | u16::from(byte & 0x3F);
        }
        units.push(unit);
    }
    Ok(units)
}
