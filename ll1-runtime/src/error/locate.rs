//! Turns offsets into lines and columns.

use core::iter::successors;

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

/// Whether a line ends with the byte at `offset`. Of `\r\n` it is the second.
pub(super) fn ends_line(bytes: &[u8], offset: usize) -> bool {
    bytes[offset] == b'\n' || bytes[offset] == b'\r' && bytes.get(offset + 1) != Some(&b'\n')
}

/// Sorts the errors and gives each its line and column, in one pass over the input.
pub(crate) fn locate_all(errors: &mut [Error], bytes: &[u8]) {
    errors.sort_by_key(|error| error.0.span.start);
    let mut location = Location::START;
    let mut counted = content_start(bytes);
    for error in errors {
        let target = error.0.span.start.clamp(counted, bytes.len());
        let next_break = |from: usize| {
            Some(run_until(&bytes[..target], from, [(b'\n', b'\n'), (b'\r', b'\r')]))
                .filter(|&at| at < target)
        };
        let breaks = successors(next_break(counted), |&at| next_break(at + 1));
        for line_end in breaks.filter(|&offset| ends_line(bytes, offset)) {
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
