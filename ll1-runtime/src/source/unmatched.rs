//! How far an error reaches, where no token matches.

use crate::lex::{Flaw, is_line_break};
use crate::tables::{Mode, Spelling, Tables};

/// A pattern that fails after many lines may do so again from each of them. If its first byte comes this often in
/// those lines, they are one error, which keeps the time linear.
const MAX_RESCANS: usize = 64;

/// The end of a broken string at `start`, and its flaw, if the mode has strings in that quote. The lexer has
/// failed at `failed`.
///
/// It runs to its closing quote or the end of its line. If it stopped where the pattern does, its closing quote
/// would open another string.
pub(super) fn broken_string(
    tables: &Tables,
    mode: Mode,
    bytes: &[u8],
    start: usize,
    failed: usize,
) -> Option<(usize, Flaw)> {
    let quote = bytes[start];
    let terminal = tables.declared().find(|&kind| {
        let info = tables.terminal(kind);
        info.mode == mode && matches!(info.spelling, Spelling::Quoted(quotes) if quotes.contains(&quote))
    })?;
    let unclosed = Flaw::Unclosed { terminal, opener_length: 1, closer: None };
    let mut escaped = false;
    for (at, &byte) in bytes.iter().enumerate().skip(start + 1) {
        if at >= failed && is_line_break(&byte) {
            return Some((at, unclosed));
        }
        if at >= failed && byte == quote && !escaped {
            return Some((at + 1, Flaw::Malformed(terminal, failed)));
        }
        escaped = byte == b'\\' && !escaped;
    }
    Some((bytes.len(), unclosed))
}

/// The end of what the lexer has read from `start` before it failed, cut to one line or to one line end.
pub(super) fn within_line(bytes: &[u8], start: usize, failed: usize) -> usize {
    match bytes[start..failed].iter().position(is_line_break) {
        None => failed,
        Some(0) => start + if bytes[start..].starts_with(b"\r\n") { 2 } else { 1 },
        Some(length) => {
            let mut openers = bytes[start + length..failed].iter().filter(|&&byte| byte == bytes[start]);
            if openers.nth(MAX_RESCANS).is_some() { failed } else { start + length }
        }
    }
}

/// Whether unmatched text that ends at `end` may be joined with more.
pub(super) fn runs_on(bytes: &[u8], end: usize) -> bool {
    bytes.get(end - 1..=end).is_some_and(|pair| !pair.iter().any(is_line_break))
}
