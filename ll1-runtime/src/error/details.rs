//! An error, and what it says of itself.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::escape::escape;
use super::fix::Fix;
use crate::machine::Halt;
use crate::tables::Tables;

/// What an action can fail with.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

#[cfg(target_has_atomic = "ptr")]
type KeptCause = alloc::sync::Arc<dyn core::error::Error + Send + Sync>;
#[cfg(not(target_has_atomic = "ptr"))]
type KeptCause = Cause;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the grammar's language.
    Syntax,
    /// An action failed, or the error was made with [`Error::new`].
    Action,
    /// The input nests deeper than `#[max_depth]` allows, 1,000 by default, or than a stack that cannot be switched.
    TooDeep,
    /// The input is too large for a tree or for the searches of `#[lookahead(*)]`, or a stream's item is over its limit.
    TooLarge,
    /// A stream's reader has failed. [`Error::source`] is its `std::io::Error`.
    Io,
}

/// An error at a place in the input. `Display` gives one line, and [`render`](Self::render) a picture.
///
/// Two errors are equal if their kinds, spans and messages are. It is `Clone` on targets that have `Arc`.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar list;
///     token WORD = r"[a-z]+";
///     pub rule words = "[" WORD ** "," "]";
/// }
///
/// let error = list::parse_words("[a,b[").unwrap_err();
/// assert_eq!(error.to_string(), "1:5: expected `,` or `]`, found `[`");
/// assert_eq!(error.span(), 4..5);
/// assert!(error.expected().eq([",", "]"]));
/// ```
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct Error(pub(super) Box<Details>);

#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub(super) struct Details {
    pub(super) kind: ErrorKind,
    pub(super) span: Range<usize>,
    pub(super) location: Location,
    pub(super) message: String,
    /// The message with fewer of the expected tokens, if it has many.
    pub(super) brief: Option<String>,
    pub(super) expected: Vec<&'static str>,
    pub(super) cause: Option<KeptCause>,
    pub(super) opener: Option<Range<usize>>,
    pub(super) remark: Option<Note>,
    pub(super) advice: Option<Advice>,
    /// The input's last character, which carries the notes about its end. Empty if the input is.
    #[cfg(feature = "miette")]
    pub(super) last_character: Range<usize>,
}

/// A fix, with what `render` needs to lead with it.
#[derive(Clone)]
pub(super) struct Advice {
    pub(super) fix: Fix,
    pub(super) heading: String,
    pub(super) location: Location,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Location {
    pub(super) line: usize,
    pub(super) column: usize,
}

impl Location {
    pub(super) const START: Self = Self { line: 1, column: 1 };
}

/// Words about a place other than the error's own, or about the same one.
#[derive(Clone, Debug)]
pub(super) struct Note {
    pub(super) span: Range<usize>,
    pub(super) text: String,
}

impl Error {
    /// The same error, for input that began on line `first_line` of a longer text, as when a prompt or a
    /// log is parsed a line at a time. The span stays as it is.
    ///
    /// ```
    /// let error = ll1_runtime::Error::new("1 / 0", 4..5, "division by zero");
    /// assert_eq!(error.starting_at_line(7).to_string(), "7:5: division by zero");
    /// ```
    #[must_use]
    pub fn starting_at_line(mut self, first_line: usize) -> Self {
        let Details { location, advice, .. } = &mut *self.0;
        for location in advice.iter_mut().map(|advice| &mut advice.location).chain([location]) {
            location.line = location.line.saturating_add(first_line.saturating_sub(1));
        }
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Bytes of the input as given: the first token that cannot be right, the input's end, or the
    /// alternative whose action failed.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span begins, from 1. `\n`, `\r\n` and `\r` each end a line.
    pub fn line(&self) -> usize {
        self.0.location.line
    }

    /// The column at which the span begins, in characters, from 1.
    pub fn column(&self) -> usize {
        self.0.location.column
    }

    /// Exactly the tokens that could have come next: a literal's text, a pattern's name, or
    /// `end of input`. Guards count as able to give either answer. Empty unless this is a syntax error.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.expected.iter().copied()
    }

    /// The words of `Display`, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The bracket, or other opener, that is still open and may be the cause.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.0.opener.clone()
    }

    /// A change to the input that mends this error, if recovery is sure of one. `parse_R` does not recover, so its
    /// errors have none.
    pub fn fix(&self) -> Option<&Fix> {
        self.0.advice.as_ref().map(|advice| &advice.fix)
    }

    /// For a failed action or read, its own error.
    pub fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }

    pub(super) fn unlocated(kind: ErrorKind, span: Range<usize>, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            location: Location::START,
            message,
            brief: None,
            expected: Vec::new(),
            cause: None,
            opener: None,
            remark: None,
            advice: None,
            #[cfg(feature = "miette")]
            last_character: 0..0,
        }))
    }

    pub(crate) fn action(span: Range<usize>, cause: Cause) -> Self {
        let mut error = Self::unlocated(ErrorKind::Action, span, escape(cause.to_string().as_bytes()));
        error.0.cause = Some(cause.into());
        error
    }

    /// For [`Halt::TooDeep`] or [`Halt::TooFar`].
    pub(crate) fn past_limit(halt: Halt, span: Range<usize>, tables: &Tables) -> Self {
        if halt == Halt::TooFar {
            let message =
                "too much looking ahead: the choices up to here each depend on too much of the input";
            return Self::unlocated(ErrorKind::TooLarge, span, message.into());
        }
        let message = format!("nested too deeply: the limit is {} levels", tables.max_depth);
        Self::unlocated(ErrorKind::TooDeep, span, message)
    }

    pub(crate) fn out_of_stack(span: Range<usize>) -> Self {
        Self::unlocated(ErrorKind::TooDeep, span, "nested too deeply for the stack".into())
    }

    pub(crate) fn too_large() -> Self {
        Self::unlocated(ErrorKind::TooLarge, 0..0, "too large for a tree, which holds up to 4 GiB".into())
    }

    /// The remarks that go under the source, beside the error's own underline.
    pub(super) fn notes(&self) -> impl Iterator<Item = Note> {
        let opener = self.0.opener.clone().map(|span| Note { span, text: "this is still open".into() });
        opener.into_iter().chain(self.0.remark.clone())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.0.message)
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind(), self.span(), self.message()) == (other.kind(), other.span(), other.message())
    }
}

impl Eq for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("span", &self.0.span)
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Self::source(self)
    }
}
