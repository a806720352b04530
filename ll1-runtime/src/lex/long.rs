//! The tokens that no pattern describes: those that run to a closer, or to where a scanner says.

use super::lexeme::{Flaw, Lexeme};
use super::runs::run_until;
use crate::tables::Terminal;
use crate::text::Text;

/// A token of the form `opener .. closer`.
#[derive(Debug)]
pub struct Delimited {
    pub opener: &'static str,
    pub closer: &'static str,
    pub nested: bool,
    pub ignore_case: bool,
}

impl Delimited {
    /// Extends an opener to its closer. An unclosed one takes the rest of the input, so that it is
    /// one error and no text is searched twice.
    pub fn close(&self, bytes: &[u8], opener: Lexeme, flaw: &mut Option<Flaw>) -> Lexeme {
        let Lexeme(terminal, body) = opener;
        if let Some(end) = find_closer(bytes, body, self) {
            return Lexeme(terminal, end);
        }
        *flaw =
            Some(Flaw::Unclosed { terminal, opener_length: self.opener.len(), closer: Some(self.closer) });
        Lexeme(Terminal::ERROR, bytes.len())
    }

    /// The end of the opener at `start`, if the whole token would reach `end`.
    pub fn outruns(&self, bytes: &[u8], start: usize, end: usize) -> Option<usize> {
        let body = start + self.opener.len();
        let opens = is_at(bytes, start, self.opener, self.ignore_case);
        (opens && find_closer(bytes, body, self).is_none_or(|whole| whole >= end)).then_some(body)
    }
}

/// Extends a match by what the user's scanner says.
#[inline]
pub fn scan<T: Text + ?Sized>(
    text: &T,
    start: usize,
    matched: Lexeme,
    scanner: impl FnOnce(&T, &T) -> Option<usize>,
    flaw: &mut Option<Flaw>,
) -> Lexeme {
    let Lexeme(terminal, end) = matched;
    let length = text.raw().len();
    *flaw = Some(
        match scanner(text.part(start..end), text.part(end..length)).map(|more| end.checked_add(more)) {
            Some(Some(end)) if text.is_boundary(end) => return Lexeme(terminal, end),
            Some(_) => Flaw::BadScan(terminal),
            None => Flaw::Unclosed { terminal, opener_length: end - start, closer: None },
        },
    );
    Lexeme(Terminal::ERROR, length)
}

#[inline]
pub(super) fn is_at(bytes: &[u8], at: usize, text: &str, ignore_case: bool) -> bool {
    bytes.get(at..at + text.len()).is_some_and(|found| {
        found == text.as_bytes() || ignore_case && found.eq_ignore_ascii_case(text.as_bytes())
    })
}

/// Where the token ends whose body begins at `at`.
fn find_closer(bytes: &[u8], mut at: usize, form: &Delimited) -> Option<usize> {
    let closer = form.closer.as_bytes()[0];
    let opener = if form.nested { form.opener.as_bytes()[0] } else { closer };
    let other_case =
        |byte: u8| if form.ignore_case && byte.is_ascii_alphabetic() { byte ^ b' ' } else { byte };
    let stops = [closer, opener, other_case(closer), other_case(opener)];
    let next_stop = |at: usize| match stops.is_ascii() {
        true => run_until(bytes, at, stops.map(|stop| (stop, stop))),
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
