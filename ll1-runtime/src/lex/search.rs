//! Searches for the end of a token that no pattern describes.

use super::{Delimited, is_line_break};

pub(super) fn is_at(bytes: &[u8], at: usize, text: &str, ignore_case: bool) -> bool {
    bytes.get(at..at + text.len()).is_some_and(|found| {
        found == text.as_bytes() || ignore_case && found.eq_ignore_ascii_case(text.as_bytes())
    })
}

/// Where the token ends whose body begins at `at`.
pub(super) fn find_closer(bytes: &[u8], mut at: usize, form: &Delimited) -> Option<usize> {
    let closer = form.closer.as_bytes()[0];
    let opener = if form.nested { form.opener.as_bytes()[0] } else { closer };
    let other_case =
        |byte: u8| if form.ignore_case && byte.is_ascii_alphabetic() { byte ^ b' ' } else { byte };
    let stops = [closer, opener, other_case(closer), other_case(opener)];
    let next_stop = |at: usize| match stops.is_ascii() {
        true => super::run_until(bytes, at, stops.map(|stop| (stop, stop))),
        false => (at..bytes.len()).find(|&at| stops.contains(&bytes[at])).unwrap_or(bytes.len()),
    };
    let mut depth = 1_usize;
    while depth > 0 {
        at = next_stop(at);
        if is_at(bytes, at, form.closer, form.ignore_case) {
            depth -= 1;
            at += form.closer.len();
        } else if form.nested && is_at(bytes, at, form.opener, form.ignore_case) {
            depth += 1;
            at += form.opener.len();
        } else if at < bytes.len() {
            at += 1;
        } else {
            return None;
        }
    }
    Some(at)
}

/// Where the broken string that opens at `start` ends, and whether that is at a quote. The lexer
/// has read up to `read`, so the string does not end before that.
pub(super) fn find_closing_quote(bytes: &[u8], start: usize, read: usize) -> (usize, bool) {
    let mut escaped = false;
    for (at, &byte) in bytes.iter().enumerate().skip(start + 1) {
        if at >= read && is_line_break(&byte) {
            return (at, false);
        }
        if at >= read && byte == bytes[start] && !escaped {
            return (at + 1, true);
        }
        escaped = byte == b'\\' && !escaped;
    }
    (bytes.len(), false)
}
