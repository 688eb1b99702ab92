//! A listing as it is written. Class names are in the JVM's own form: `java/lang/String`, `[I`.

use std::borrow::Cow;

use super::opcodes::Opcode;
use crate::{Constant, Source, Span};

/// The program's text, followed by the built-in library.
#[derive(Default)]
pub(crate) struct Listing<'a> {
    pub(crate) classes: Vec<Class<'a>>,
    /// What the instructions name, once for each class.
    pub(crate) pool: Vec<Entry>,
    /// Each `contract` line, after that word.
    pub(crate) contracts: Vec<(Source, super::Cursor<'a>)>,
}

pub(crate) struct Class<'a> {
    pub(crate) name: String,
    pub(crate) source: Source,
    pub(crate) flags: Flags,
    pub(crate) variables: Vec<Variable>,
    pub(crate) parent: Option<String>,
    pub(crate) interfaces: Vec<String>,
    pub(crate) members: Vec<Member<'a>>,
    /// Whether one of its members could not be read.
    pub(crate) is_partial: bool,
    /// Whether its code has javap's numbers for the pool. Only javap leaves members out.
    pub(crate) is_by_javap: bool,
    /// The fields that `javap -v` says it has.
    pub(crate) field_count: Option<usize>,
    pub(crate) file: Option<String>,
    /// Its part of [`Listing::pool`].
    pub(crate) pool: std::ops::Range<usize>,
    pub(crate) span: Span,
    pub(crate) name_span: Span,
}

/// A type variable and its first bound.
pub(crate) type Variable = (String, String);

#[derive(Clone, Copy, Default)]
pub(crate) struct Flags {
    /// `public` or `protected`.
    pub(crate) is_exported: bool,
    pub(crate) is_protected: bool,
    pub(crate) is_private: bool,
    pub(crate) is_static: bool,
    pub(crate) is_final: bool,
    pub(crate) is_abstract: bool,
    pub(crate) is_native: bool,
    pub(crate) is_synchronized: bool,
    pub(crate) is_volatile: bool,
    pub(crate) is_interface: bool,
}

/// A field or a method.
#[derive(Default)]
pub(crate) struct Member<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) flags: Flags,
    pub(crate) is_method: bool,
    pub(crate) variables: Vec<Variable>,
    /// The types in its header: the parameters, then the result or the field's type.
    pub(crate) types: Vec<JavaType>,
    /// Empty until it is read, or worked out from the header.
    pub(crate) descriptor: String,
    pub(crate) parameter_names: Vec<Option<Cow<'a, str>>>,
    pub(crate) value: Option<Constant>,
    pub(crate) code: Option<Box<Code<'a>>>,
    /// The first error in its lines.
    pub(crate) failure: Option<String>,
    pub(crate) span: Span,
    pub(crate) name_span: Span,
}

/// A type in Java's syntax, without its type arguments.
pub(crate) struct JavaType {
    pub(crate) element: Element,
    pub(crate) dimensions: usize,
}

pub(crate) enum Element {
    /// By its letter in a descriptor.
    Primitive(char),
    /// A class or a type variable.
    Named(String),
}

#[derive(Default)]
pub(crate) struct Code<'a> {
    pub(crate) stack: usize,
    pub(crate) locals: usize,
    pub(crate) instructions: Vec<Instruction>,
    pub(crate) handlers: Vec<Handler>,
    /// Each line of the source, and the label where it starts.
    pub(crate) lines: Vec<(u32, u32)>,
    pub(crate) variables: Vec<Local<'a>>,
}

pub(crate) struct Instruction {
    pub(crate) label: Option<u32>,
    pub(crate) opcode: &'static Opcode,
    pub(crate) operand: Operand,
    pub(crate) span: Span,
}

pub(crate) enum Operand {
    None,
    Number(i32),
    Slot(u16),
    Increment(u16, i32),
    Label(u32),
    Pool(u32),
    /// An array type in the pool, and how many lengths are given.
    Lengths(u32, u8),
    Cases(Vec<Case>),
}

pub(crate) struct Case {
    /// `None` for `default`.
    pub(crate) key: Option<i32>,
    pub(crate) label: u32,
    pub(crate) span: Span,
}

pub(crate) struct Handler {
    /// From, to and target.
    pub(crate) labels: [u32; 3],
    /// In the pool. `None` for `any`.
    pub(crate) class: Option<u32>,
    pub(crate) span: Span,
}

/// A row of a `LocalVariableTable`.
pub(crate) struct Local<'a> {
    pub(crate) start: u32,
    pub(crate) length: u32,
    pub(crate) slot: u16,
    pub(crate) name: Cow<'a, str>,
    pub(crate) declared: crate::scope::Declared,
}

pub(crate) enum Entry {
    Class(String),
    Field(Reference),
    Method(Reference),
    /// A call site or a constant that a bootstrap method makes, as a method of the class it is in.
    Dynamic(Reference),
    /// With the descriptor of its type.
    Constant(&'static str, Constant),
}

pub(crate) struct Reference {
    pub(crate) class: String,
    pub(crate) name: String,
    pub(crate) descriptor: String,
}
