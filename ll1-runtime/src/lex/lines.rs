//! Where lines break.

use core::ops::Range;

pub(crate) fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The offset after the last line break in the range.
pub(crate) fn line_start(bytes: &[u8], range: Range<usize>) -> Option<usize> {
    Some(range.start + bytes[range].iter().rposition(is_line_break)? + 1)
}
