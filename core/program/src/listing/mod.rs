//! Reads the text that `javap -c` prints. It is the one form in which JVM code comes in.
//!
//! The parser takes a line at a time and gives a [`Listing`], whose names the
//! [linker](crate::linker) then resolves.

mod code;
pub(crate) mod contract;
mod cursor;
pub(crate) mod descriptor;
mod erasure;
mod header;
mod language;
pub(crate) mod opcodes;
mod parser;
mod pool;
pub(crate) mod syntax;
pub(crate) mod utf16;

pub(crate) use cursor::{Cursor, Parsed};
pub(crate) use header::OBJECT;
use highwater_grammar::tidy;
pub(crate) use language::{Language, language};
use syntax::Listing;

use crate::{Diagnostic, Plain, Reading, Severity, Source, Span, limits, linker};

/// Models of a few parts of JDK 17, written from their documentation.
///
/// Each uses at least the stack, depth, heap and steps of the real method, which a test checks:
/// hence the odd `nop`, and the fields that nothing reads. A method without code is missing, and the
/// machine runs those that have a contract by name. A class that is not final lists every method
/// that can be inherited from it.
const LIBRARY: &str = concat!(
    include_str!("library/objects.javap"),
    include_str!("library/numbers.javap"),
    include_str!("library/exceptions.javap"),
);

/// Whether [`read`](crate::read) takes this text for a javap listing.
pub fn is_listing(text: &str) -> bool {
    matches!(language(text), Language::Listing)
}

/// Reads a listing that was made from class files, and so may be large and is nobody's mistake.
///
/// A method that cannot be read or verified becomes a missing one, with a warning and a
/// [`failure`](crate::Method::failure).
pub fn read_classes(text: &str) -> Reading {
    let mut reading = link(text, limits::CLASSES_BYTES);
    if reading.program.is_some() {
        for error in reading.diagnostics.iter_mut().filter(|it| it.is_error()) {
            error.severity = Severity::Warning;
        }
    }
    reading
}

pub(crate) fn read(text: &str) -> Reading {
    let Reading { program, diagnostics } = link(text, limits::LISTING_BYTES);
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    Reading { program: program.filter(|_| is_sound), diagnostics }
}

pub(crate) fn refuse_source(span: Span) -> Reading {
    let message = "This is Java source, and Highwater reads what it compiles to.";
    let hint = "Run `javac -g Main.java`. Then open `Main.class` here, or paste what \
                `javap -c -p Main.class` prints.";
    refuse(Diagnostic::error(span, message, hint))
}

fn refuse(error: Diagnostic) -> Reading {
    Reading { program: None, diagnostics: vec![error] }
}

/// Gives a program in spite of errors, in which what they touch is missing.
pub(crate) fn link(text: &str, most_bytes: usize) -> Reading {
    if text.len() > most_bytes {
        let hint = format!("It may have up to {} MiB. Leave out some classes.", most_bytes >> 20);
        return refuse(Diagnostic::error(Span::default(), "This listing is too long.", hint));
    }
    let (plain, library) = (&Plain::new(text), &Plain::new(LIBRARY));
    let (listing, mut diagnostics) = parser::parse(Listing::default(), plain, Source::Written);
    let Some(listing) = listing else {
        tidy(&mut diagnostics);
        return Reading { program: None, diagnostics };
    };
    if listing.classes.is_empty() && diagnostics.is_empty() {
        let hint = "Paste all that `javap -c -p` prints, from `class` to the last `}`.";
        return refuse(Diagnostic::error(Span::default(), "This listing has no class.", hint));
    }
    let (listing, mistakes) = parser::parse(listing, library, Source::BuiltIn);
    debug_assert_eq!(mistakes, []);
    let mut listing = listing.expect("the library is within the limits");
    erasure::erase(&mut listing, &mut diagnostics);
    let program = linker::link(&listing, text.len(), &mut diagnostics);
    tidy(&mut diagnostics);
    Reading { program, diagnostics }
}
