//! What the shape of lines says of the blocks and brackets in them.

use crate::lex::{is_line_break, line_start};
use crate::source::{Edit, Source, Token};

/// How far the ends of a line are looked for, so that one long line is not read many times.
pub(super) const MAX_LINE_BYTES: usize = 400;

pub(super) fn begins_line(bytes: &[u8], gap: usize, token: Token) -> bool {
    bytes.get(gap..token.start).is_some_and(|trivia| trivia.iter().any(is_line_break))
}

/// How many blanks begin the token's line.
pub(super) fn indentation(bytes: &[u8], Token { start, .. }: Token) -> Option<usize> {
    let first = line_start(bytes, start.saturating_sub(MAX_LINE_BYTES)..start)
        .or((start <= MAX_LINE_BYTES).then_some(0))?;
    Some(bytes[first..start].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count())
}

/// Whether an edit ends a line with a bracket of its own open, although the next is indented no more, or with a comma,
/// although the next is not indented at all. This goes by bytes, so a string can mislead it.
pub(super) fn leaves_dangling(source: &Source<'_>, edit: &Edit) -> bool {
    let (bytes, next) = (source.bytes, edit.slot.token);
    let end = edit.slot.shown_at.min(bytes.len());
    let start = end.saturating_sub(MAX_LINE_BYTES);
    let line = &bytes[line_start(bytes, start..end).unwrap_or(start)..end];
    let supplied = edit.supplied().iter().flat_map(|&kind| source.tables.terminal(kind).name.as_bytes());
    let open = line.iter().chain(supplied.clone()).fold(0_usize, |open, byte| match byte {
        b'(' | b'[' | b'{' => open + 1,
        b')' | b']' | b'}' => open.saturating_sub(1),
        _ => open,
    });
    let (own, later) = (indentation(bytes, Token { start: end, ..next }), indentation(bytes, next));
    open > 0 && later <= own || later == Some(0) && supplied.last() == Some(&b',')
}
