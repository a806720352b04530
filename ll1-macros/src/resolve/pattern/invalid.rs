//! The words for a pattern that regex-syntax refuses.

use regex_syntax::ast::{self, ErrorKind as Syntax, Span};
use regex_syntax::hir::{self, ErrorKind as Meaning};

use super::tree::PART;
use crate::report::Report;
use crate::syntax::ast::Text;

pub(super) fn syntax(text: &Text, error: &ast::Error) -> Report {
    let reason = match error.kind() {
        Syntax::ClassUnclosed => "this `[` is never closed; write `\\[` for the character",
        Syntax::GroupUnclosed => "this `(` is never closed; write `\\(` for the character",
        Syntax::GroupUnopened => "this `)` closes nothing; write `\\)` for the character",
        Syntax::RepetitionMissing => "there is nothing here to repeat; put `\\` before it for the character",
        Syntax::RepetitionCountUnclosed | Syntax::RepetitionCountDecimalEmpty => {
            "`{` begins a count, as in `a{2,4}`; write `\\{` for the character"
        }
        Syntax::UnsupportedLookAround => {
            "a pattern cannot look behind; put `#[contextual]` on the token, and it is looked for only where the rules have it"
        }
        Syntax::UnsupportedBackreference if is_octal(&text.value[error.span().start.offset..]) => {
            "there are no octal escapes; write the code in hexadecimal, such as `\\x00` for `\\0`"
        }
        Syntax::UnsupportedBackreference => "a pattern cannot refer back to what it matched; `#[scan]` can",
        Syntax::FlagUnrecognized if text.value[error.span().start.offset..].starts_with(PART) => {
            "write the name of a part here, as in `(?&DIGITS)`"
        }
        other => &other.to_string(),
    };
    marked(text, reason, *error.span())
}

pub(super) fn meaning(text: &Text, error: &hir::Error, is_bytes: bool) -> Report {
    let reason = match error.kind() {
        Meaning::InvalidUtf8 => {
            "this can match bytes that are not UTF-8, which needs `#[bytes]` on the grammar"
        }
        Meaning::UnicodeNotAllowed if is_bytes => {
            "under `#[bytes]` a pattern matches bytes, unless it begins with `(?u)`"
        }
        other => &other.to_string(),
    };
    // The span may lie in the text of a part, which these flags do not suit.
    if text.value.contains("(?&") {
        return Report::error(text.place, format!("this pattern is not valid: {reason}"));
    }
    marked(text, reason, *error.span())
}

/// As `\0` and `\177` are, where `\1` is more likely a reference.
fn is_octal(escape: &str) -> bool {
    matches!(escape.as_bytes(), [_, b'0', ..] | [_, b'1'..=b'3', b'0'..=b'7', b'0'..=b'7', ..])
}

fn marked(text: &Text, reason: &str, span: Span) -> Report {
    let line = text.value.lines().nth(span.start.line - 1).unwrap_or_default();
    let width = if span.is_one_line() { span.end.column.saturating_sub(span.start.column).max(1) } else { 1 };
    let underline = " ".repeat(span.start.column - 1) + &"^".repeat(width);
    Report::error(text.place, format!("this pattern is not valid: {reason}\n\n  {line}\n  {underline}\n"))
}
