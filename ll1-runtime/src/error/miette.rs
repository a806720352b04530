//! Makes `Error` a `miette::Diagnostic`. The caller attaches the source, with `with_source_code`.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::iter::successors;
use core::ops::Range;

use miette::{Diagnostic, LabeledSpan};

use super::details::{Details, Error, Note};
use super::escape::escape;

impl Error {
    /// [`Error::new`] takes any span, and miette draws nothing if one reaches past the input.
    fn within_input(&self, span: Range<usize>) -> Range<usize> {
        let end = self.0.last_character.end;
        span.start.min(end)..span.end.max(span.start).min(end)
    }

    fn is_at_end(&self, span: &Range<usize>) -> bool {
        span.start >= self.0.last_character.end
    }

    /// miette draws no label at the end of the input, so what belongs there is said elsewhere, after `lead`.
    fn remark_on_end(&self, lead: &str) -> Option<String> {
        match self.notes().find(|note| self.is_at_end(&note.span)) {
            Some(note) => Some(format!("{lead}: {}", note.text)),
            None => self.is_at_end(&self.0.span).then(|| lead.into()),
        }
    }
}

impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let own = self.within_input(self.span());
        let mut notes: Vec<Note> = self.notes().filter(|note| !self.is_at_end(&note.span)).collect();
        // Of two labels on one span, miette draws the second beside it.
        let text = notes.extract_if(.., |note| note.span == own).next().map(|note| note.text);
        let span = self.0.last_character.clone();
        if !span.is_empty() {
            notes.extend(self.remark_on_end("the input ends after this").map(|text| Note { span, text }));
        }
        let others = notes.into_iter().map(|note| LabeledSpan::at(note.span, note.text));
        Some(Box::new([LabeledSpan::new_primary_with_span(text, own)].into_iter().chain(others)))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        if !self.0.last_character.is_empty() {
            return None;
        }
        Some(Box::new(self.remark_on_end("the input is empty")?))
    }

    /// Where this is `None`, miette prints `source()`, whose text is the message already.
    fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
        self.0.cause.is_some().then_some(&*self.0)
    }
}

impl Details {
    /// The first in the chain of causes that the message does not quote.
    fn unquoted_cause(&self) -> Option<&(dyn core::error::Error + 'static)> {
        let first: &(dyn core::error::Error + 'static) = self.cause.as_deref()?;
        successors(first.source(), |cause| cause.source())
            .find(|cause| !self.message.contains(&escape(cause.to_string().as_bytes())))
    }
}

/// The line under the message of a failed action. miette cannot be told to leave it out.
impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unquoted_cause() {
            Some(cause) => f.write_str(&escape(cause.to_string().as_bytes())),
            None => write!(f, "the input at line {}, column {}", self.location.line, self.location.column),
        }
    }
}

impl fmt::Debug for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Details {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.unquoted_cause()?.source()
    }
}

impl Diagnostic for Details {}
