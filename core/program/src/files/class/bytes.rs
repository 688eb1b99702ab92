//! Reads big-endian numbers, and never past the end.

use super::{Read, Refusal};

/// What is left of a class file, or of a part of it that has a stated length.
#[derive(Clone, Copy)]
pub(super) struct Bytes<'a> {
    pub(super) rest: &'a [u8],
    /// Where that starts in the file.
    pub(super) position: usize,
    is_part: bool,
}

impl<'a> Bytes<'a> {
    pub(super) fn new(file: &'a [u8]) -> Self {
        Self { rest: file, position: 0, is_part: false }
    }

    pub(super) fn take(&mut self, length: usize) -> Read<Self> {
        let Some((taken, rest)) = self.rest.split_at_checked(length) else {
            let overrun = self.corrupt("something runs past its stated length");
            return Err(if self.is_part { overrun } else { Refusal::Cut });
        };
        let part = Self { rest: taken, position: self.position, is_part: true };
        (self.rest, self.position) = (rest, self.position + length);
        Ok(part)
    }

    pub(super) fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let taken = self.take(N)?.rest;
        Ok(std::array::from_fn(|index| taken[index]))
    }

    pub(super) fn u8(&mut self) -> Read<u8> {
        self.array().map(u8::from_be_bytes)
    }

    pub(super) fn u16(&mut self) -> Read<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub(super) fn i32(&mut self) -> Read<i32> {
        self.array().map(i32::from_be_bytes)
    }

    /// Four bytes that give a length, and then so many.
    pub(super) fn sized(&mut self) -> Read<Self> {
        let length = self.array().map(u32::from_be_bytes)?;
        self.take(length as usize)
    }

    /// Passes over the index 0, which names no constant.
    pub(super) fn skip_zero(&mut self) -> bool {
        self.rest.starts_with(&[0, 0]) && self.take(2).is_ok()
    }

    pub(super) fn finish(self) -> Read<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.corrupt("some bytes are left over")) }
    }

    pub(super) fn corrupt(&self, what: &'static str) -> Refusal {
        Refusal::Corrupt(what, self.position)
    }
}
