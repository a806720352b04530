//! From a reader's bytes to text.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;
use core::borrow::Borrow;
use std::io::{ErrorKind, Read};

use crate::error::Error;
use crate::text::Text;

/// A read asks for as much as the text has already, so that a long item is gone through only a few times.
const LEAST_READ: usize = 64 << 10;
const MOST_READ: usize = 8 << 20;

/// A text that can grow at its end and shrink at its start.
pub trait Buffered: Text + ToOwned<Owned: Default> {
    /// Adds the bytes that are text, and tells how many those are, and how many after them never can be.
    fn append(buffer: &mut Self::Owned, bytes: &[u8]) -> (usize, Option<usize>);

    fn remove_first(buffer: &mut Self::Owned, count: usize);
}

impl Buffered for str {
    fn append(buffer: &mut String, bytes: &[u8]) -> (usize, Option<usize>) {
        // A read often ends inside a character. To set that aside first spares the rest a second check.
        let last = bytes.iter().rposition(|&byte| byte & 0xC0 != 0x80).unwrap_or(0);
        let mut length = 0;
        for part in [&bytes[..last], &bytes[last..]] {
            match str::from_utf8(part) {
                Ok(text) => buffer.push_str(text),
                Err(error) => {
                    let (valid, rest) = bytes[length..].split_at(error.valid_up_to());
                    buffer.push_str(str::from_utf8(valid).unwrap_or_default());
                    return (
                        length + valid.len(),
                        str::from_utf8(rest).err().and_then(|error| error.error_len()),
                    );
                }
            }
            length += part.len();
        }
        (length, None)
    }

    fn remove_first(buffer: &mut String, count: usize) {
        buffer.drain(..count);
        buffer.shrink_to(2 * (buffer.len() + LEAST_READ));
    }
}

impl Buffered for [u8] {
    fn append(buffer: &mut Vec<u8>, bytes: &[u8]) -> (usize, Option<usize>) {
        buffer.extend_from_slice(bytes);
        (bytes.len(), None)
    }

    fn remove_first(buffer: &mut Vec<u8>, count: usize) {
        buffer.drain(..count);
        buffer.shrink_to(2 * (buffer.len() + LEAST_READ));
    }
}

#[derive(Default)]
pub(super) struct Intake {
    chunk: Vec<u8>,
    /// How many bytes at its start are not in the text: a part of a character, or what is none.
    held: usize,
    is_invalid: bool,
}

#[derive(PartialEq, Eq)]
pub(super) enum Arrival {
    Text,
    End,
}

impl Intake {
    /// Makes the text longer, by at most about `most` bytes. An error stands at its end.
    pub(super) fn read<T: Buffered + ?Sized>(
        &mut self,
        reader: &mut dyn Read,
        buffer: &mut T::Owned,
        most: usize,
    ) -> Result<Arrival, Error> {
        let length = (*buffer).borrow().raw().len();
        while !self.is_invalid {
            let size = self.held + length.clamp(LEAST_READ, MOST_READ).min(most);
            if !(size..=4 * size.max(LEAST_READ)).contains(&self.chunk.len()) {
                self.chunk.resize(size, 0);
                self.chunk.shrink_to_fit();
            }
            let filled = match reader.read(&mut self.chunk[self.held..size]) {
                Ok(0) if self.held == 0 => return Ok(Arrival::End),
                Ok(0) => break,
                Ok(count) => size.min(self.held.saturating_add(count)),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(Error::of_reader(length, error)),
            };
            let (taken, invalid) = T::append(buffer, &self.chunk[..filled]);
            (self.held, self.is_invalid) = (invalid.unwrap_or(filled - taken), invalid.is_some());
            self.chunk.copy_within(taken..taken + self.held, 0);
            if taken > 0 {
                return Ok(Arrival::Text);
            }
        }
        Err(Error::not_utf8(length, &self.chunk[..self.held]))
    }
}
