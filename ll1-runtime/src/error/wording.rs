//! The words of syntax errors and repairs. Text from the input is always escaped and cut short.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::details::{Error, ErrorKind, Note};
use super::escape::excerpt;
use crate::lex::Flaw;
use crate::machine::{Expectation, Fault};
use crate::source::{Edit, Slot, Source, Token};
use crate::tables::{Spelling, Tables, Terminal};

/// Past so many, the operators are summed up, and so are the tokens of a `~x`.
const MAX_ALIKE_SHOWN: usize = 10;
const MAX_SUPPLIED_SHOWN: usize = 5;

impl Error {
    pub(crate) fn syntax(source: &Source<'_>, fault: &Fault) -> Self {
        let tables = source.tables;
        let (span, message) = syntax(tables, source.bytes, &fault.slot, &fault.expected);
        let mut error = Self::unlocated(ErrorKind::Syntax, span, message);
        error.0.repair = bad_part(source.bytes, &fault.slot);
        error.0.expected =
            fault.expected.iter().map(|expected| tables.terminal(expected.terminal).name).collect();
        error
    }

    pub(crate) fn add_opener(&mut self, opener: Token) {
        self.0.opener = (!opener.is_supplied).then_some(opener.span());
    }

    pub(crate) fn add_repair(&mut self, tables: &Tables, edit: &Edit) {
        self.0.repair = self.0.repair.take().or_else(|| repair(tables, edit));
    }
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
    let sums_up_operators = expected.iter().filter(|next| next.is_operator).count() > MAX_ALIKE_SHOWN;
    let is_other = |next: &&Expectation| next.is_any && next.label.is_none();
    let sums_up_others = expected.iter().filter(is_other).count() > MAX_ALIKE_SHOWN;
    for &Expectation { terminal, label, is_operator, .. } in
        expected.iter().filter(|next| !sums_up_others || !is_other(next))
    {
        let label = label.or((is_operator && sums_up_operators).then_some("an operator"));
        let name = label.map_or_else(|| describe(tables, terminal), String::from);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names.extend(sums_up_others.then(|| "another token".into()));
    match names.split_last() {
        None => "nothing".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

/// The span and the message of an error at a slot.
fn syntax(
    tables: &Tables,
    bytes: &[u8],
    &Slot { token, flaw, .. }: &Slot,
    expected: &[Expectation],
) -> (Range<usize>, String) {
    let mut span = token.start..token.end;
    if let Some(Flaw::Unclosed { opener_length, .. }) = flaw {
        span.end = span.start + opener_length;
    }
    let found = match token.kind {
        Terminal::END => "end of input".into(),
        _ => quoted(&bytes[span.clone()]),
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
        Some(Flaw::Malformed(terminal, _)) => format!("malformed {}: {found}", what(terminal)),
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
fn repair(tables: &Tables, edit: &Edit) -> Option<Note> {
    let (first, supplied) = (edit.slot, edit.supplied());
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
    if edit.removed == 0 {
        return Some(Note { span: first.shown_at..first.shown_at, text: format!("insert {names} here") });
    }
    let text = if supplied.is_empty() { "remove this".into() } else { format!("replace this with {names}") };
    first.flaw.is_none().then_some(Note { span: first.token.start..edit.resume.0, text })
}

/// Marks where a malformed string goes wrong: at a character, or at the escape that it is in.
fn bad_part(bytes: &[u8], slot: &Slot) -> Option<Note> {
    let Some(Flaw::Malformed(_, failed)) = slot.flaw else { return None };
    let end =
        failed + 1 + bytes[failed + 1..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
    let read = &bytes[slot.token.start..failed];
    let stem = read.iter().rev().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'{').count();
    let slashes = read[..read.len() - stem].iter().rev().take_while(|&&byte| byte == b'\\').count();
    // Only escapes that have digits go on past their first letter.
    let is_open = match &read[read.len() - stem..] {
        [] => true,
        [first, digits @ ..] => {
            b"xuU0123456789".contains(first)
                && digits.iter().all(|&digit| digit.is_ascii_hexdigit() || digit == b'{')
        }
    };
    Some(match slashes % 2 == 1 && is_open {
        true => Note {
            span: failed - stem - 1..end.min(slot.token.end - 1).max(failed),
            text: "this escape is not valid".into(),
        },
        false => Note { span: failed..end, text: "this is not allowed in it".into() },
    })
}
