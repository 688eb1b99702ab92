//! Prints a class file (The Java Virtual Machine Specification, chapter 4) as a listing.
//!
//! It is what `javap -c -p -l -constants` prints, with each operand in place of its number in the
//! constant pool. Only the format is checked here: the listing's reader verifies the code.

mod bytes;
mod code;
mod members;
mod pool;
mod spelling;

use std::fmt;
use std::ops::RangeInclusive;

use bytes::Bytes;
use pool::Pool;
use spelling::{Name, Quoted, modifiers};

const MAGIC: [u8; 4] = [0xCA, 0xFE, 0xBA, 0xBE];

/// From Java 1.1 to Java 25.
const VERSIONS: RangeInclusive<u16> = 45..=69;
pub(super) const LATEST_JAVA: u16 = *VERSIONS.end() - 44;

/// One long name can be used so often that a small file would print as gigabytes.
const MOST_BYTES: usize = crate::limits::LISTING_BYTES;

const INTERFACE: u16 = 0x200;
const ABSTRACT: u16 = 0x400;
const MODULE: u16 = 0x8000;

/// Why a class is not printed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    NoClass,
    Version(u16),
    Cut,
    /// What is wrong, and the position of the byte at which that showed.
    Corrupt(&'static str, usize),
    /// Its listing would have more than [`MOST_BYTES`].
    TooLong,
}

type Read<T> = Result<T, Refusal>;

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (again, latest) = ("Compile or copy it again.", LATEST_JAVA);
        match *self {
            Self::NoClass => f.write_str("This is no class file."),
            Self::Version(major) => write!(
                f,
                "This class is for Java {}, and Highwater reads up to Java {latest}. Compile it \
                 with `javac --release {latest}`.",
                major - 44
            ),
            Self::Cut => write!(f, "This class file is cut short. {again}"),
            Self::Corrupt(what, at) => {
                write!(f, "This class file is damaged near byte {at}: {what}. {again}")
            }
            Self::TooLong => write!(
                f,
                "This class would print as a listing of more than {} MiB, which is the limit.",
                MOST_BYTES >> 20
            ),
        }
    }
}

/// Whether it starts like a class file, however short it is.
pub(super) fn is_class(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic)
}

/// The class's name and its listing. A module's description has none. `printed` counts the
/// bytes that are printed, also if they come to nothing.
pub(super) fn print(file: &[u8], printed: &mut usize) -> Read<Option<(String, String)>> {
    let mut bytes = Bytes::new(file);
    if !is_class(file) {
        return Err(Refusal::NoClass);
    }
    bytes.take(MAGIC.len() + 2)?;
    match bytes.u16()? {
        major if major > *VERSIONS.end() => return Err(Refusal::Version(major)),
        major if major < *VERSIONS.start() => return Err(Refusal::NoClass),
        _ => {}
    }
    let pool = Pool::read(&mut bytes)?;
    let flags = bytes.u16()?;
    if flags & MODULE != 0 {
        return Ok(None);
    }
    let own = pool.plain_class(&mut bytes)?;
    let mut printer = Printer { pool: &pool, own, is_enum: false, text: String::new(), printed };
    printer.header(flags, &mut bytes)?;
    printer.members(&mut bytes)?;
    printer.line(format_args!("}}"))?;

    let source = pool.attributes(&mut bytes)?.into_iter().find(|it| it.0 == "SourceFile");
    if let Some((_, mut source)) = source {
        let line = format!("Compiled from {}\n", Quoted(pool.utf8(&mut source)?));
        printer.text.insert_str(0, &line);
    }
    bytes.finish()?;
    Ok(Some((own.replace('/', "."), printer.text)))
}

struct Printer<'a> {
    pool: &'a Pool<'a>,
    /// The class's name, with slashes.
    own: &'a str,
    is_enum: bool,
    text: String,
    printed: &'a mut usize,
}

impl Printer<'_> {
    fn write(&mut self, text: fmt::Arguments) -> Read<()> {
        let before = self.text.len();
        _ = fmt::Write::write_fmt(&mut self.text, text);
        *self.printed += self.text.len() - before;
        if self.text.len() > MOST_BYTES { Err(Refusal::TooLong) } else { Ok(()) }
    }

    fn line(&mut self, text: fmt::Arguments) -> Read<()> {
        self.write(format_args!("{text}\n"))
    }

    fn header(&mut self, flags: u16, bytes: &mut Bytes) -> Read<()> {
        let (pool, is_interface) = (self.pool, flags & INTERFACE != 0);
        let shown = modifiers(flags & if is_interface { 0x1 } else { 0x11 | ABSTRACT });
        let kind = if is_interface { "interface" } else { "class" };
        self.write(format_args!("{shown}{kind} {}", Name::dotted(self.own)))?;
        if !bytes.skip_zero() {
            let parent = pool.plain_class(bytes)?;
            self.is_enum = parent == "java/lang/Enum";
            if parent != "java/lang/Object" && !is_interface {
                self.write(format_args!(" extends {}", Name::dotted(parent)))?;
            }
        }
        let mut before = if is_interface { " extends" } else { " implements" };
        for _ in 0..bytes.u16()? {
            self.write(format_args!("{before} {}", Name::dotted(pool.plain_class(bytes)?)))?;
            before = ",";
        }
        self.line(format_args!(" {{"))
    }
}
