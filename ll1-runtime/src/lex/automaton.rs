//! An automaton of tokens, as tables.
//!
//! It reads *letters*. Each byte is one, unless there are ranges: a character outside ASCII is then one letter.

use super::lexeme::Lexeme;
use crate::tables::Terminal;
use crate::text::Text;

/// Its row. The first state has the first.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct State(u16);

/// Its tables are bytes, for the reason that `Records` are.
pub struct Automaton {
    /// By letter.
    pub columns: &'static [u8; 256],
    /// In order, in four bytes each: the first character of each range, shifted by a byte that is its letter.
    pub ranges: &'static [u8],
    /// The letters of the first characters, which then need no search: for each 64 of them, in two bytes, which of the
    /// `pages` it is.
    pub directory: &'static [u8],
    pub pages: &'static [u8],
    /// Each has a note on its state, and then for each column one more than the next state, or zero; in two bytes each.
    pub rows: &'static [u8],
    pub row_length: usize,
}

impl Automaton {
    /// The longest match at `start`, where the notes are kinds of token and `END` is none. An error reaches as far
    /// as the automaton has read.
    #[inline]
    pub fn longest_match<T: Text + ?Sized>(&self, text: &T, start: usize) -> Lexeme {
        let (bytes, mut at, mut state) = (text.raw(), start, State::default());
        let mut best = Lexeme(Terminal::ERROR, start);
        while let Some((next, end)) = self.step(state, bytes, at) {
            (state, at) = (next, if next == state { self.end_of_run(state, bytes, end) } else { end });
            if self.note(state) != Terminal::END.0 {
                best = Lexeme(Terminal(self.note(state)), at);
            }
        }
        if best.0 == Terminal::ERROR {
            let end = at + usize::from(at == start || self.could_begin(state, &bytes[at..]));
            best.1 = (end..bytes.len()).find(|&end| text.is_boundary(end)).unwrap_or(bytes.len());
        }
        best
    }

    #[inline(always)]
    pub(super) fn note(&self, state: State) -> u16 {
        self.cell(state, 0)
    }

    /// The state after the letter at an offset, and where that ends.
    #[inline(always)]
    pub(super) fn step(&self, state: State, bytes: &[u8], at: usize) -> Option<(State, usize)> {
        let (letter, length) = match *bytes.get(at)? {
            byte if byte.is_ascii() || self.ranges.is_empty() => (byte, 1),
            _ => self.letter_of_character(&bytes[at..])?,
        };
        Some((self.next(state, letter)?, at + length))
    }

    /// Here no step waits for the one before it.
    #[inline(always)]
    fn end_of_run(&self, state: State, bytes: &[u8], mut at: usize) -> usize {
        while let Some((_, end)) = self.step(state, bytes, at).filter(|&(next, _)| next == state) {
            at = end;
        }
        at
    }

    #[inline(always)]
    fn cell(&self, state: State, index: usize) -> u16 {
        u16::from_le_bytes(self.rows.as_chunks().0[usize::from(state.0) * self.row_length + index])
    }

    #[inline(always)]
    fn next(&self, state: State, letter: u8) -> Option<State> {
        self.cell(state, 1 + usize::from(self.columns[usize::from(letter)])).checked_sub(1).map(State)
    }

    /// For UTF-8 that begins outside ASCII. It also gives the character's length.
    #[inline(always)]
    fn letter_of_character(&self, bytes: &[u8]) -> Option<(u8, usize)> {
        let (character, length) = match *bytes {
            [first @ ..0xE0, second, ..] => (decode(first, &[second]), 2),
            [first @ ..0xF0, second, third, ..] => (decode(first, &[second, third]), 3),
            _ => (decode(bytes[0], bytes.get(1..4)?), 4),
        };
        let letter = match self.directory.as_chunks().0.get(character as usize / 64) {
            Some(&page) => self.pages[usize::from(u16::from_le_bytes(page)) * 64 + character as usize % 64],
            None => self.ranges()[self.range_of(character)][0],
        };
        Some((letter, length))
    }

    #[inline(always)]
    fn ranges(&self) -> &'static [[u8; 4]] {
        self.ranges.as_chunks().0
    }

    #[inline]
    fn range_of(&self, character: u32) -> usize {
        self.ranges().partition_point(|&range| u32::from_le_bytes(range) >> 8 <= character).saturating_sub(1)
    }

    /// Whether the state goes on with some character that has the first byte of `rest`. logos reads bytes, so its
    /// error takes in such a character, and a grammar's errors are not to depend on which of the two it has.
    #[cold]
    fn could_begin(&self, state: State, rest: &[u8]) -> bool {
        let Some(&byte) = rest.first().filter(|byte| !byte.is_ascii() && !self.ranges.is_empty()) else {
            return false;
        };
        let length = byte.leading_ones() as usize;
        let [first, last] = [0x80, 0xBF].map(|tail| decode(byte, &[tail; 3][..length - 1]));
        let first = first.max([0x80, 0x800, 0x1_0000][length - 2]);
        let last = if byte == 0xED { 0xD7FF } else { last };
        self.ranges()[self.range_of(first)..=self.range_of(last)]
            .iter()
            .any(|range| self.next(state, range[0]).is_some())
    }
}

#[inline(always)]
fn decode(first: u8, rest: &[u8]) -> u32 {
    rest.iter().fold(u32::from(first & 0x3F >> rest.len()), |bits, &byte| bits << 6 | u32::from(byte & 0x3F))
}
