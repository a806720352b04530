//! Searches through bytes, a word at a time where that can be done.

use super::Delimited;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES << 7;

/// The high bit of each byte that is less than `limit`, which is at most 128. A borrow can also
/// set bits above a true one, so only the lowest bit that is set has a meaning.
#[inline(always)]
fn bytes_below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & HIGH_BITS
}

/// The first offset from `at` whose byte is one of `stops` or less than `below`, or else the end.
#[inline(always)]
pub fn run_until_any<const N: usize>(bytes: &[u8], mut at: usize, stops: [u8; N], below: u8) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        let mut found = bytes_below(word, below);
        for stop in stops {
            found |= bytes_below(word ^ (ONES * u64::from(stop)), 1);
        }
        if found != 0 {
            return at + (found.trailing_zeros() / 8) as usize;
        }
        at += 8;
    }
    while at < bytes.len() && bytes[at] >= below && !stops.contains(&bytes[at]) {
        at += 1;
    }
    at
}

/// The first offset from `at` whose byte is zero in `class`, or else the end.
#[inline(always)]
pub fn run_while(bytes: &[u8], mut at: usize, class: &[u8; 256]) -> usize {
    while at < bytes.len() && class[usize::from(bytes[at])] != 0 {
        at += 1;
    }
    at
}

pub(super) fn is_at(bytes: &[u8], at: usize, text: &str, ignore_case: bool) -> bool {
    bytes.get(at..at + text.len()).is_some_and(|found| {
        found == text.as_bytes() || ignore_case && found.eq_ignore_ascii_case(text.as_bytes())
    })
}

/// Where the token ends whose body begins at `at`.
pub(super) fn find_closer(bytes: &[u8], mut at: usize, form: &Delimited) -> Option<usize> {
    let closer = form.closer.as_bytes()[0];
    let opener = if form.nested { form.opener.as_bytes()[0] } else { closer };
    let other_case = |byte: u8| match form.ignore_case && byte.is_ascii_alphabetic() {
        true => byte ^ b' ',
        false => byte,
    };
    let stops = [closer, opener, other_case(closer), other_case(opener)];
    let mut depth = 1_usize;
    while depth > 0 {
        at = run_until_any(bytes, at, stops, 0);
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
        if at >= read && matches!(byte, b'\n' | b'\r') {
            return (at, false);
        }
        if at >= read && byte == bytes[start] && !escaped {
            return (at + 1, true);
        }
        escaped = byte == b'\\' && !escaped;
    }
    (bytes.len(), false)
}
