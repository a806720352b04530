//! The words of syntax errors and repairs. Text from the input is always escaped and cut short.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

use super::Note;
use unicode_width::UnicodeWidthStr;

use crate::lex::{Flaw, Stream, Token};
use crate::machine::Expectation;
use crate::tables::{Spelling, Tables, Terminal};

const MAX_EXCERPT: usize = 32;
const MAX_OPERATORS_SHOWN: usize = 10;
const MAX_SUPPLIED_SHOWN: usize = 5;

/// Whether a character could move the cursor, break the line, reorder the text around it or hide in it.
pub(super) fn is_unsafe_to_print(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}')
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}

/// Text that is safe to print on one line.
pub(crate) fn escape(bytes: &[u8]) -> String {
    escape_at_most(bytes, usize::MAX)
}

/// As [`escape`], and short. Text that would show as a blank or as nothing is spelled out too.
pub(crate) fn excerpt(bytes: &[u8]) -> String {
    let text = escape_at_most(&bytes[..bytes.len().min(4 * (MAX_EXCERPT + 1))], MAX_EXCERPT);
    if text.trim().width() == 0 { text.escape_default().collect() } else { text }
}

fn escape_at_most(bytes: &[u8], limit: usize) -> String {
    let chunks = bytes.utf8_chunks();
    let units = chunks.flat_map(|chunk| chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().map(Err)));
    let mut text = String::new();
    for (count, unit) in units.enumerate() {
        match unit {
            _ if count == limit => return text + "…",
            Ok(character) if is_unsafe_to_print(character) => text.extend(character.escape_default()),
            Ok(character) => text.push(character),
            Err(byte) => _ = write!(text, "\\x{byte:02X}"),
        }
    }
    text
}

fn quoted(bytes: &[u8]) -> String {
    format!("`{}`", excerpt(bytes))
}

/// A token's label, or else how it is written or named.
fn describe(tables: &Tables, terminal: Terminal) -> String {
    tables.terminal(terminal).label.map_or_else(|| spell(tables, terminal), String::from)
}

fn spell(tables: &Tables, terminal: Terminal) -> String {
    let info = tables.terminal(terminal);
    match info.spelling {
        Spelling::Literal => quoted(info.name.as_bytes()),
        Spelling::Pattern | Spelling::Quoted(_) => info.name.into(),
    }
}

/// "string" for a token labelled "a string". Trivia may have neither label nor name.
fn noun(tables: &Tables, terminal: Terminal) -> Option<&'static str> {
    let info = tables.terminal(terminal);
    let bare =
        |label: &'static str| ["a ", "an ", "the "].iter().find_map(|article| label.strip_prefix(article));
    let noun = info.label.map_or(info.name, |label| bare(label).unwrap_or(label));
    (!noun.is_empty()).then_some(noun)
}

fn list(tables: &Tables, expected: &[Expectation]) -> String {
    let mut names: Vec<String> = Vec::new();
    let sums_up_operators = expected.iter().filter(|next| next.is_operator).count() > MAX_OPERATORS_SHOWN;
    for &Expectation { terminal, label, is_operator } in expected {
        let label = label.or((is_operator && sums_up_operators).then_some("an operator"));
        let name = label.map_or_else(|| describe(tables, terminal), String::from);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    match names.split_last() {
        None => "nothing".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

/// The span and the message of an error at `token`.
pub(super) fn syntax(
    tables: &Tables,
    stream: &Stream<'_>,
    token: Token,
    expected: &[Expectation],
) -> (Range<usize>, String) {
    let mut span = token.start..token.end;
    let flaw = stream.flaw(token);
    if let Some(Flaw::Unclosed { opener_length, .. }) = flaw {
        span.end = span.start + opener_length;
    }
    let found = match token.kind {
        Terminal::END => "end of input".into(),
        _ => quoted(&stream.bytes()[span.clone()]),
    };
    let what = |terminal| noun(tables, terminal).unwrap_or("text");
    let message = match flaw {
        Some(Flaw::Unclosed { terminal, closer, .. }) => {
            let subject =
                noun(tables, terminal).map_or_else(String::new, |noun| format!("unclosed {noun}: "));
            match closer {
                Some(closer) => format!("{subject}{found} is never closed by {}", quoted(closer.as_bytes())),
                None => format!("{subject}{found} is never closed"),
            }
        }
        Some(Flaw::Malformed(terminal)) => format!("malformed {}: {found}", what(terminal)),
        Some(Flaw::BadScan(terminal)) => {
            format!("the scanner of this {} gave a length past the end or inside a character", what(terminal))
        }
        Some(Flaw::UnbalancedPop) => format!("{found} closes nothing"),
        // Only a guard refuses a token that the grammar can take.
        None if expected.iter().any(|next| next.terminal == token.kind) => {
            format!("expected {}, found {found}, which is not allowed here", list(tables, expected))
        }
        None => {
            let info = tables.terminal(token.kind);
            let mistake =
                info.label.filter(|_| !info.is_used).map_or_else(String::new, |label| format!("{label} "));
            format!("expected {}, found {mistake}{found}", list(tables, expected))
        }
    };
    (span, message)
}

/// Says what a repair did, unless it dealt with text whose error says all that there is to say.
pub(super) fn repair(
    tables: &Tables,
    stream: &mut Stream<'_>,
    removed: Range<usize>,
    supplied: &[Terminal],
) -> Option<Note> {
    let name = |&terminal: &Terminal| match tables.terminal(terminal).spelling {
        Spelling::Literal => spell(tables, terminal),
        Spelling::Pattern | Spelling::Quoted(_) => describe(tables, terminal),
    };
    let mut names: Vec<String> = supplied.iter().take(MAX_SUPPLIED_SHOWN).map(name).collect();
    if supplied.len() > MAX_SUPPLIED_SHOWN {
        names.push("…".into());
    }
    let are_all_literal =
        supplied.iter().all(|&terminal| tables.terminal(terminal).spelling == Spelling::Literal);
    let names = names.join(if are_all_literal { " " } else { ", then " });
    if removed.is_empty() {
        let gap = stream.gap_before(removed.start);
        return Some(Note { span: gap..gap, text: format!("insert {names} here") });
    }
    let first = stream.token(removed.start);
    let span = first.start..stream.token(removed.end - 1).end;
    let text = if supplied.is_empty() { "remove this".into() } else { format!("replace this with {names}") };
    stream.flaw(first).is_none().then_some(Note { span, text })
}
