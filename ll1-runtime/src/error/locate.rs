//! Turns offsets into lines and columns.

use alloc::boxed::Box;
use core::iter::successors;
use core::ops::Range;

use super::details::{Error, Location};
use crate::lex::{content_start, run_until};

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
    let (mut of_errors, mut of_fixes) = (Counter::new(bytes), Counter::new(bytes));
    for error in errors {
        error.0.location = of_errors.locate(error.0.span.start);
        // Repairs are made in the order of the input too.
        if let Some(advice) = &mut error.0.advice {
            advice.location = of_fixes.locate(advice.fix.span().start);
        }
        #[cfg(feature = "miette")]
        {
            error.0.last_character = last_character(bytes);
        }
    }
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
        for line_end in line_ends(self.bytes, self.counted..target) {
            self.location = Location { line: self.location.line + 1, column: 1 };
            self.counted = line_end + 1;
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
