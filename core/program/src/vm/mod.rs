//! VM profiles (Kersten et al. 2012, §3.2 and §3.3): how many bytes a frame, an object and an array
//! take on a given virtual machine. The analysis and the machine both ask here.

mod arrays;
mod objects;
mod text;

pub use arrays::ArraySize;
pub use objects::{Piece, PieceKind};

use crate::{LINK_WORDS, Method, ObjectId, Op, Program, Small, Type, WORD_BYTES};

/// The sizes of a virtual machine, in bytes. It is read from a text such as `hotspot` or
/// `hotspot, reference 8`, and the default is the papers'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Vm {
    /// The profile that it was made from.
    base: &'static str,
    /// One word of a frame.
    slot: usize,
    /// What a frame holds beside its locals and operands.
    frame: usize,
    /// What each lock that a method takes adds to its frame.
    lock: usize,
    header: usize,
    array_header: usize,
    reference: usize,
    /// No field or element takes less.
    field: usize,
    /// Objects take a multiple of this. A field lies at a multiple of it, or of its own size.
    align: usize,
    /// Unless it is 0, the heap consists of blocks of this size, which need not lie together.
    block: usize,
}

impl Default for Vm {
    fn default() -> Self {
        Self::PAPERS
    }
}

impl Vm {
    /// No headers and no padding. Only here is the stack counted in words.
    pub const PAPERS: Self = Self {
        base: "papers",
        slot: WORD_BYTES,
        frame: LINK_WORDS * WORD_BYTES,
        lock: 0,
        header: 0,
        array_header: 0,
        reference: WORD_BYTES,
        field: WORD_BYTES,
        align: WORD_BYTES,
        block: 0,
    };

    /// HotSpot 17 with compressed references, and the frames of its interpreter for x86-64.
    pub const HOTSPOT: Self = Self {
        base: "hotspot",
        slot: 8,
        frame: 88,
        lock: 16,
        header: 12,
        array_header: 16,
        reference: 4,
        field: 1,
        align: 8,
        block: 0,
    };

    /// JamaicaVM for 32 bits: an object is a list of blocks, and an array is a tree of them.
    pub const JAMAICA: Self = Self {
        base: "jamaica",
        slot: 4,
        frame: 16,
        lock: 4,
        header: 12,
        array_header: 16,
        reference: 4,
        field: 1,
        align: 4,
        block: 32,
    };

    /// Whether it is made from the profile of a real JVM. None of those has tail calls.
    pub fn is_jvm(self) -> bool {
        self.base != Self::PAPERS.base
    }

    /// For HotSpot, the bytes that a thread's stack must have for the program to get so many.
    pub fn thread_stack(self, bytes: u64) -> Option<u64> {
        // The guard and shadow pages take 96 KiB. The rest is for the launcher's frames below the
        // program, and for loading a class or making an exception on top of it.
        const KEPT: u64 = 128 << 10;
        // HotSpot refuses a stack that is much smaller than this, and any above the second.
        const ALLOWED: [u64; 2] = [256 << 10, 1 << 30];
        const PAGE: u64 = 4 << 10;
        let whole = bytes.checked_add(KEPT)?.checked_next_multiple_of(PAGE)?.max(ALLOWED[0]);
        (self.base == Self::HOTSPOT.base && whole <= ALLOWED[1]).then_some(whole)
    }

    /// What the stack is counted in: `word` or `byte`.
    pub fn stack_unit(self) -> &'static str {
        if self == Self::PAPERS { "word" } else { "byte" }
    }

    /// The bytes in that unit.
    pub fn stack_unit_bytes(self) -> usize {
        if self == Self::PAPERS { WORD_BYTES } else { 1 }
    }

    /// The stack that one word of a frame takes.
    pub fn slot_size(self) -> usize {
        self.slot / self.stack_unit_bytes()
    }

    /// The stack that a frame without locks takes beside its locals and operands.
    pub fn links_size(self) -> usize {
        self.frame / self.stack_unit_bytes()
    }

    fn bytes_of(self, ty: Type) -> usize {
        self.field.max(match ty {
            Type::Bool | Type::Small(Small::Boolean | Small::Byte) => 1,
            Type::Small(Small::Char | Small::Short) => 2,
            Type::Int | Type::Float => 4,
            Type::Long | Type::Double => 8,
            Type::Ref | Type::Object(_) | Type::Null => self.reference,
        })
    }

    /// The first place from `offset` on where a value of so many bytes may lie.
    fn aligned(self, offset: usize, bytes: usize) -> usize {
        offset.next_multiple_of(bytes.min(self.align))
    }
}

/// A profile, and what follows from it for one program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Profiled {
    vm: Vm,
    /// The bytes of an object of each type, unless they are the papers'.
    objects: Vec<usize>,
}

impl Program {
    /// This program on another virtual machine.
    #[must_use]
    pub fn with_vm(mut self, vm: Vm) -> Self {
        let objects = if vm == Vm::PAPERS { Vec::new() } else { objects::sizes(&self, vm) };
        for method in &mut self.methods {
            // Locking is balanced, so each instruction holds at most one lock at a time.
            let entries = method.code.iter().filter(|it| matches!(it.op, Op::MonitorEnter));
            method.locks = entries.count() + usize::from(method.is_synchronized);
        }
        self.profiled = Profiled { vm, objects };
        self
    }

    /// The virtual machine that it is measured on.
    pub fn vm(&self) -> Vm {
        self.profiled.vm
    }

    /// The bytes of an object of this type, or of an array of this length.
    pub fn bytes_of(&self, id: ObjectId, length: usize) -> usize {
        match self.array_size(id) {
            Some(size) => size.of(length as u64) as usize,
            None => self.profiled.objects.get(id.index()).map_or(self[id].bytes, |bytes| *bytes),
        }
    }

    /// How the bytes of an array type follow from its length.
    pub fn array_size(&self, id: ObjectId) -> Option<ArraySize> {
        Some(ArraySize::new(self.vm(), self[id].element?))
    }

    /// The stack that a frame of the method takes up to this height, with its links and its locks.
    /// A callee lies so much higher if that many words stay below its arguments.
    pub fn stack_below(&self, method: &Method, words: usize) -> usize {
        let vm = self.vm();
        words * vm.slot_size() + vm.links_size() + method.locks * vm.lock
    }

    /// The stack that a running call of the method reserves. For the papers that is F.
    pub fn frame_size(&self, method: &Method) -> usize {
        self.stack_below(method, method.frame_bound() - LINK_WORDS)
    }
}
