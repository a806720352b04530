//! Turns offsets into lines and columns.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter::zip;
use core::ops::Range;

use super::details::{Error, Location};
use crate::lex::{content_start, is_line_break, line_start};

impl Error {
    /// An error of your own at `span` in `src`, for what later passes find, such as an undefined name.
    ///
    /// ```
    /// let error = ll1_runtime::Error::new("let a = b;", 8..9, "`b` is not defined");
    /// assert_eq!(error.to_string(), "1:9: `b` is not defined");
    /// ```
    pub fn new(
        src: impl AsRef<[u8]>,
        span: Range<usize>,
        cause: impl Into<Box<dyn core::error::Error + Send + Sync>>,
    ) -> Self {
        Self::action(span, cause.into()).located(src.as_ref())
    }

    pub(crate) fn located(mut self, bytes: &[u8]) -> Self {
        locate_all(core::slice::from_mut(&mut self), bytes);
        self
    }
}

/// How many lines end in the range. A `\r\n` ends its line at the second byte.
pub(super) fn count_line_ends(bytes: &[u8], range: Range<usize>) -> usize {
    let Some(text @ [.., last]) = bytes.get(range.clone()) else { return 0 };
    // A sum of bytes with no branch in it is vectorised.
    let count = |(own, next): (&[u8], &[u8])| {
        let ends = zip(own, next).map(|(&own, &next)| (own == b'\n') | (own == b'\r') & (next != b'\n'));
        usize::from(ends.map(u8::from).sum::<u8>())
    };
    let followed: usize = zip(text.chunks(128), bytes[range.start + 1..].chunks(128)).map(count).sum();
    followed + usize::from(range.end == bytes.len() && is_line_break(last))
}

/// Sorts the errors and gives each its line and column, in linear time.
pub(crate) fn locate_all(errors: &mut [Error], bytes: &[u8]) {
    errors.sort_by_key(|error| error.0.span.start);
    let (mut counter, mut advised) = (Counter::new(bytes), Vec::new());
    for error in errors {
        error.0.location = counter.locate(error.0.span.start);
        #[cfg(feature = "miette")]
        {
            error.0.last_character = last_character(bytes);
        }
        advised.extend(&mut error.0.advice);
    }
    // A token is supplied right after the last one that is kept, which may lie before the fix of an earlier error.
    advised.sort_by_key(|advice| advice.fix.span().start);
    let mut counter = Counter::new(bytes);
    advised.into_iter().for_each(|advice| advice.location = counter.locate(advice.fix.span().start));
}

/// Locates offsets that never decrease.
pub(super) struct Counter<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) counted: usize,
    pub(super) location: Location,
}

impl<'a> Counter<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, counted: content_start(bytes), location: Location::START }
    }

    pub(super) fn locate(&mut self, offset: usize) -> Location {
        let target = offset.clamp(self.counted, self.bytes.len());
        // A `\r` right before the target may be half of a line end.
        let whole =
            target - usize::from(target > self.counted && self.bytes[target - 1..].starts_with(b"\r\n"));
        if let Some(start) = line_start(self.bytes, self.counted..whole) {
            let line = self.location.line + count_line_ends(self.bytes, self.counted..start);
            (self.location, self.counted) = (Location { line, column: 1 }, start);
        }
        // A byte that is not UTF-8 counts as one character, as it is in most other encodings.
        let chunks = self.bytes[self.counted..target].utf8_chunks();
        self.location.column +=
            chunks.map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum::<usize>();
        self.counted = target;
        self.location
    }
}

/// Of text that is not UTF-8, the last byte. `\r\n` counts as one character.
#[cfg(feature = "miette")]
pub(super) fn last_character(bytes: &[u8]) -> Range<usize> {
    let tail = &bytes[bytes.len().saturating_sub(char::MAX_LEN_UTF8)..];
    let length = match tail.utf8_chunks().last() {
        _ if tail.ends_with(b"\r\n") => 2,
        Some(chunk) if !chunk.invalid().is_empty() => 1,
        Some(chunk) => chunk.valid().chars().next_back().map_or(0, char::len_utf8),
        None => 0,
    };
    bytes.len() - length..bytes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The count goes by chunks, so the text is several of those long, and has a line end at each place in one.
    #[test]
    fn every_range_has_the_line_ends_that_one_byte_at_a_time_finds() {
        let bytes: Vec<u8> = b"a\r\n\n\r\rb".iter().copied().cycle().take(405).collect();
        let ends_line = |&at: &usize| is_line_break(&bytes[at]) && !bytes[at..].starts_with(b"\r\n");
        for start in 0..8 {
            for end in 0..=bytes.len() {
                let count = (start..end).filter(ends_line).count();
                assert_eq!(count_line_ends(&bytes, start..end), count, "{start}..{end}");
            }
        }
    }
}
