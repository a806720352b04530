//! A change to the tokens, and the input as it would be with that change.

use alloc::vec::Vec;

use crate::lex::Stream;
use crate::machine::Input;
use crate::tables::Terminal;

/// The most tokens that a search supplies at one place. Panic mode may supply more.
pub(super) const MAX_RUN: usize = 3;

#[derive(Clone, Debug)]
pub(super) enum Supplied {
    /// Searches make thousands of these, so they do not allocate.
    Few([Terminal; MAX_RUN], usize),
    Many(Vec<Terminal>),
}

impl Supplied {
    pub(super) fn few(terminals: &[Terminal]) -> Self {
        let mut array = [Terminal::END; MAX_RUN];
        array[..terminals.len()].copy_from_slice(terminals);
        Self::Few(array, terminals.len())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) removed: usize,
    pub(super) supplied: Supplied,
}

impl Edit {
    #[inline]
    pub(super) fn supplied(&self) -> &[Terminal] {
        match &self.supplied {
            Supplied::Few(array, length) => &array[..*length],
            Supplied::Many(terminals) => terminals,
        }
    }

    /// The first position after the edit, as counted before it is made.
    pub(super) fn end(&self) -> usize {
        self.at + self.removed
    }

    /// Where a token at or after [`end`](Self::end) is once the edit is made.
    pub(super) fn moved(&self, position: usize) -> usize {
        position - self.removed + self.supplied().len()
    }

    /// The reverse of [`moved`](Self::moved), if the position is past the supplied tokens.
    pub(super) fn original(&self, position: usize) -> Option<usize> {
        let past = position.checked_sub(self.at + self.supplied().len())?;
        Some(self.end() + past)
    }

    #[inline]
    pub(super) fn apply_to<'a, 'src>(&'a self, stream: &'a mut Stream<'src>) -> Edited<'a, 'src> {
        Edited { stream, at: self.at, removed: self.removed, supplied: self.supplied() }
    }
}

pub(super) struct Edited<'a, 'src> {
    stream: &'a mut Stream<'src>,
    at: usize,
    removed: usize,
    supplied: &'a [Terminal],
}

impl Input for Edited<'_, '_> {
    #[inline]
    fn kind(&mut self, position: usize) -> Terminal {
        match position.checked_sub(self.at) {
            None => self.stream.kind(position),
            Some(index) if index < self.supplied.len() => self.supplied[index],
            Some(_) => self.stream.kind(position - self.supplied.len() + self.removed),
        }
    }
}
