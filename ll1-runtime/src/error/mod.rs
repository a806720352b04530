//! The error that every entry point reports.

mod excerpt;
mod first;
mod locate;
#[cfg(feature = "miette")]
mod miette;
mod render;
mod wording;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub(crate) use first::first_error;
use locate::Location;
pub(crate) use wording::{escape, excerpt};

use crate::lex::{Stream, Token};
use crate::machine::Fault;
use crate::tables::{Tables, Terminal};

/// What an action can fail with.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the grammar's language.
    Syntax,
    /// An action failed, or the error was made with [`Error::new`].
    Action,
    /// The input nests deeper than the grammar's `#[max_depth]`.
    TooDeep,
    /// The input is too large for a tree.
    TooLarge,
}

/// An error at a place in the input. `Display` gives one line, and [`render`](Self::render) a picture.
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
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    location: Location,
    message: String,
    expected: Vec<&'static str>,
    cause: Option<Cause>,
    opener: Option<Range<usize>>,
    repair: Option<Note>,
    /// The input's last character, which carries the notes about its end. Empty if the input is.
    #[cfg(feature = "miette")]
    last_character: Range<usize>,
}

/// Words about a place other than the error's own, or about the same one.
#[derive(Clone, Debug)]
struct Note {
    span: Range<usize>,
    text: String,
}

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

    /// The same error, for input that began on line `first_line` of a longer text, as when a prompt or a
    /// log is parsed a line at a time. The span stays as it is.
    ///
    /// ```
    /// let error = ll1_runtime::Error::new("1 / 0", 4..5, "division by zero");
    /// assert_eq!(error.starting_at_line(7).to_string(), "7:5: division by zero");
    /// ```
    #[must_use]
    pub fn starting_at_line(mut self, first_line: usize) -> Self {
        self.0.location.line = self.line().saturating_add(first_line.saturating_sub(1));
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
    /// `end of input`. Empty unless this is a syntax error.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.expected.iter().copied()
    }

    /// For a failed action, the action's own error.
    pub fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }

    /// The source line, underlined as rustc does it, with the repair and the unclosed opener where
    /// they are known. `src` should be the text that was parsed. There is no final newline.
    pub fn render(&self, path: impl fmt::Display, src: impl AsRef<[u8]>) -> String {
        render::render(self, &path.to_string(), src.as_ref())
    }

    fn unlocated(kind: ErrorKind, span: Range<usize>, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            location: Location::START,
            message,
            expected: Vec::new(),
            cause: None,
            opener: None,
            repair: None,
            #[cfg(feature = "miette")]
            last_character: 0..0,
        }))
    }

    pub(crate) fn located(mut self, bytes: &[u8]) -> Self {
        locate_all(core::slice::from_mut(&mut self), bytes);
        self
    }

    pub(crate) fn syntax(tables: &Tables, stream: &mut Stream<'_>, fault: &Fault) -> Self {
        let token = stream.token(fault.position);
        let (span, message) = wording::syntax(tables, stream, token, &fault.expected);
        let mut error = Self::unlocated(ErrorKind::Syntax, span, message);
        error.0.expected =
            fault.expected.iter().map(|expected| tables.terminal(expected.terminal).name).collect();
        error
    }

    pub(crate) fn action(span: Range<usize>, cause: Cause) -> Self {
        let mut error = Self::unlocated(ErrorKind::Action, span, escape(cause.to_string().as_bytes()));
        error.0.cause = Some(cause);
        error
    }

    pub(crate) fn too_deep(span: Range<usize>, limit: u32) -> Self {
        Self::unlocated(ErrorKind::TooDeep, span, format!("nested too deeply: the limit is {limit} levels"))
    }

    pub(crate) fn out_of_stack(span: Range<usize>) -> Self {
        Self::unlocated(ErrorKind::TooDeep, span, "nested too deeply for the stack".into())
    }

    pub(crate) fn too_large() -> Self {
        Self::unlocated(ErrorKind::TooLarge, 0..0, "too large for a tree, which holds up to 4 GiB".into())
    }

    pub(crate) fn add_opener(&mut self, opener: Token) {
        self.0.opener = (!opener.is_supplied()).then_some(opener.start..opener.end);
    }

    pub(crate) fn add_repair(
        &mut self,
        tables: &Tables,
        stream: &mut Stream<'_>,
        removed: Range<usize>,
        supplied: &[Terminal],
    ) {
        self.0.repair = wording::repair(tables, stream, removed, supplied);
    }

    /// The remarks that go under the source, beside the error's own underline.
    fn notes(&self) -> impl Iterator<Item = Note> {
        let opener = self.0.opener.clone().map(|span| Note { span, text: "this is still open".into() });
        opener.into_iter().chain(self.0.repair.clone())
    }
}

/// Sorts the errors, and gives each what it needs to know of the input.
pub(crate) fn locate_all(errors: &mut [Error], bytes: &[u8]) {
    locate::locate_all(errors, bytes);
    #[cfg(feature = "miette")]
    for error in errors {
        error.0.last_character = miette::last_character(bytes);
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.0.message)
    }
}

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
