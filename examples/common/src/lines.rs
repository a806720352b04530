//! Standard input a line at a time, for programs that answer as they are asked.

use std::collections::VecDeque;
use std::io::{self, BufRead, StdinLock};

use crate::encoding::{self, Encoding};
use crate::source::{Origin, STDIN_NAME};
use crate::{Failure, Source};

/// The lines of an input, without their ends. `\n`, `\r\n` and `\r` each end one.
///
/// It takes the same encodings as [`Source::read_text`], and goes on after a line that is not UTF-8.
pub struct Lines<R> {
    /// `None` once there is no more to read.
    reader: Option<R>,
    pending: VecDeque<Vec<u8>>,
    next_line: usize,
}

impl Lines<StdinLock<'static>> {
    /// The lines of standard input. Nothing is read until one is asked for.
    pub fn stdin() -> Self {
        Self::new(io::stdin().lock())
    }
}

impl<R: BufRead> Lines<R> {
    fn new(reader: R) -> Self {
        Self { reader: Some(reader), pending: VecDeque::new(), next_line: 1 }
    }

    fn origin(&self) -> Origin {
        Origin::new(STDIN_NAME, self.next_line)
    }

    /// Queues the lines up to the next `\n`.
    fn refill(&mut self) -> Result<(), Failure> {
        let Some(mut reader) = self.reader.take() else {
            return Ok(());
        };
        let unreadable = |cause| self.origin().unreadable(cause);
        let mut bytes = Vec::new();
        reader.read_until(b'\n', &mut bytes).map_err(unreadable)?;

        if self.next_line == 1 && Encoding::detect(&bytes) != Encoding::Narrow {
            // Here the byte `\n` may be half of any character. Nobody types this, so read it all.
            reader.read_to_end(&mut bytes).map_err(unreadable)?;
            bytes = self.origin().of(encoding::narrow(bytes))?.text;
        } else if bytes.ends_with(b"\n") {
            self.reader = Some(reader);
        }
        self.pending.extend(split_lines(&bytes).map(<[u8]>::to_vec));
        Ok(())
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Result<Source<String>, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.pending.is_empty()
            && let Err(failure) = self.refill()
        {
            return Some(Err(failure));
        }
        let bytes = self.pending.pop_front()?;
        let line = self.origin().of(encoding::from_utf8(bytes));
        self.next_line += 1;
        Some(line)
    }
}

fn split_lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes
        .split_inclusive(|&byte| byte == b'\n')
        .map(|line| line.strip_suffix(b"\n").unwrap_or(line))
        .map(|line| line.strip_suffix(b"\r").unwrap_or(line))
        .flat_map(|line| line.split(|&byte| byte == b'\r'))
}

#[cfg(test)]
mod tests {
    use super::Lines;
    use crate::testing::utf16;

    fn lines(bytes: &[u8]) -> Vec<String> {
        Lines::new(bytes).map(|line| line.unwrap().text).collect()
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        assert_eq!(lines(b"a\nb\r\nc\r\rd\n\ne"), ["a", "b", "c", "", "d", "", "e"]);
        assert_eq!(lines(b"a\r"), ["a"]);
        assert!(lines(b"").is_empty());
    }

    #[test]
    fn utf16_is_split_after_it_is_decoded() {
        // One of the two bytes of U+010A is `\n`.
        assert_eq!(lines(&utf16("\u{10A}\r\nb")), ["\u{FEFF}\u{10A}", "b"]);
    }

    #[test]
    fn a_line_that_is_not_utf8_spoils_no_other() {
        let numbers: Vec<_> = Lines::new(&b"a\n\xE9\nc\n"[..])
            .map(|line| line.ok().map(|line| line.origin.first_line))
            .collect();
        assert_eq!(numbers, [Some(1), None, Some(3)]);
    }
}
