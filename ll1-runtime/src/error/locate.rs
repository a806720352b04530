//! Turns offsets into lines and columns.

use core::iter::successors;
use core::ops::Range;

use super::Error;
use crate::lex::{content_start, run_until};

#[derive(Clone, Copy, Debug)]
pub(super) struct Location {
    pub(super) line: usize,
    pub(super) column: usize,
}

impl Location {
    pub(super) const START: Self = Self { line: 1, column: 1 };
}

/// The offsets in the range at which a line ends. Of `\r\n` that is the second.
pub(super) fn line_ends(bytes: &[u8], range: Range<usize>) -> impl Iterator<Item = usize> {
    let next_break = move |from: usize| {
        let at = run_until(&bytes[..range.end], from, [(b'\n', b'\n'), (b'\r', b'\r')]);
        (at < range.end).then_some(at)
    };
    successors(next_break(range.start), move |&at| next_break(at + 1))
        .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
}

/// Sorts the errors and gives each its line and column, in one pass over the input.
pub(crate) fn locate_all(errors: &mut [Error], bytes: &[u8]) {
    errors.sort_by_key(|error| error.0.span.start);
    let mut location = Location::START;
    let mut counted = content_start(bytes);
    for error in errors {
        let target = error.0.span.start.clamp(counted, bytes.len());
        for line_end in line_ends(bytes, counted..target) {
            location = Location { line: location.line + 1, column: 1 };
            counted = line_end + 1;
        }
        // A byte that is not UTF-8 counts as one character, as it is in most other encodings.
        let chunks = bytes[counted..target].utf8_chunks();
        location.column +=
            chunks.map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum::<usize>();
        counted = target;
        error.0.location = location;
    }
}
