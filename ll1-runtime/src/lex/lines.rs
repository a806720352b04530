//! Where the text begins, and where its lines break.

use core::ops::Range;

pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Where the first token begins: after the byte-order mark, if there is one.
#[inline]
pub fn content_start(bytes: &[u8]) -> usize {
    if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

pub(crate) fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The offset after the last line break in the range.
pub(crate) fn line_start(bytes: &[u8], range: Range<usize>) -> Option<usize> {
    Some(range.start + bytes[range].iter().rposition(is_line_break)? + 1)
}

/// The offset of the first line break from `start`, which is looked for in at most so many bytes.
pub(crate) fn line_end(bytes: &[u8], start: usize, most: usize) -> usize {
    start + bytes[start..].iter().take(most).take_while(|byte| !is_line_break(byte)).count()
}
