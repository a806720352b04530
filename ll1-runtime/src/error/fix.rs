//! A change that mends the input.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::escape::excerpt;

/// What [`Error::fix`](crate::Error::fix) advises: put [`text`](Self::text) in place of [`span`](Self::span).
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar script;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule line = "print" NAME ++ ",";
/// }
///
/// let mut source = String::from("pritn a, b");
/// let errors = script::recover_line(&source).errors;
/// let fix = errors[0].fix().unwrap();
/// source.replace_range(fix.span(), fix.text());
/// assert_eq!(source, "print a, b");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    span: Range<usize>,
    text: String,
}

impl Fix {
    pub(crate) fn new(span: Range<usize>, text: String) -> Self {
        Self { span, text }
    }

    /// Bytes of the input as given. It is empty where something is missing, and may lie well before the error.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// With any space that it needs. It is empty or blank where something is to be removed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What is wrong, as a heading, and what to do, as a label.
    pub(super) fn words(&self, bytes: &[u8]) -> (String, String) {
        match (&*excerpt(&bytes[self.span()]), &*excerpt(self.text.trim().as_bytes())) {
            ("", new) => (format!("missing `{new}`"), format!("insert `{new}` here")),
            (old, "") => (format!("stray `{old}`"), "remove this".into()),
            (old, new) => (format!("`{old}` should be `{new}`"), format!("replace this with `{new}`")),
        }
    }
}
