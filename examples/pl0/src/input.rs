//! The words that `?` reads.

use std::collections::VecDeque;

/// Splits lines into words, and asks for a line only when it needs one, since a person may be typing.
pub(crate) struct Words<I> {
    lines: I,
    pending: VecDeque<String>,
}

impl<I> Words<I> {
    pub fn new(lines: I) -> Self {
        let pending = VecDeque::new();
        Self { lines, pending }
    }
}

impl<E, I: Iterator<Item = Result<String, E>>> Iterator for Words<I> {
    type Item = Result<String, E>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.pending.is_empty() {
            let line = match self.lines.next()? {
                Ok(line) => line,
                Err(error) => return Some(Err(error)),
            };
            let words = line.trim_start_matches('\u{FEFF}').split_whitespace();
            self.pending.extend(words.map(str::to_owned));
        }
        self.pending.pop_front().map(Ok)
    }
}
