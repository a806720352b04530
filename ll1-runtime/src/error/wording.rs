//! The words of syntax errors and repairs. Text from the input is always escaped and cut short.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::details::{Error, ErrorKind, Note};
use super::escape::{escape, excerpt};
use crate::lex::Flaw;
use crate::machine::{Expectation, Fault};
use crate::source::{Edit, Slot, Source, Token};
use crate::tables::{LayoutRole, Spelling, Tables, Terminal};

/// Past so many, the operators are summed up, and so are the tokens of a `~x`.
const MAX_ALIKE_SHOWN: usize = 10;
const MAX_SUPPLIED_SHOWN: usize = 5;

const END_OF_LINE: &str = "end of line";

impl Error {
    pub(crate) fn syntax(source: &mut Source<'_>, fault: &Fault) -> Self {
        let tables = source.tables;
        let (span, message) = syntax(source, &fault.slot, &fault.expected);
        let mut error = Self::unlocated(ErrorKind::Syntax, span, message);
        error.0.repair = bad_part(source.bytes, &fault.slot);
        error.0.expected =
            fault.expected.iter().map(|expected| tables.terminal(expected.terminal).name).collect();
        error
    }

    pub(crate) fn add_opener(&mut self, opener: Token) {
        self.0.opener = (!opener.is_supplied).then_some(opener.span());
    }

    pub(crate) fn add_repair(&mut self, source: &mut Source<'_>, edit: &Edit) {
        self.0.repair = self.0.repair.take().or_else(|| repair(source, edit));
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
    match (tables.layout_role(terminal), info.spelling) {
        (Some(LayoutRole::Newline), _) => END_OF_LINE.into(),
        (Some(LayoutRole::Indent), _) => "an indented block".into(),
        (Some(LayoutRole::Dedent), _) => "the end of the indented block".into(),
        (None, Spelling::Literal) => quoted(info.name.as_bytes()),
        (None, Spelling::Pattern | Spelling::Quoted(_)) => info.name.into(),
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
fn syntax(source: &mut Source<'_>, slot: &Slot, expected: &[Expectation]) -> (Range<usize>, String) {
    let (tables, &Slot { token, flaw, .. }) = (source.tables, slot);
    let (first, role) = (source.first_in_text(slot), tables.layout_role(token.kind));
    let mut span = first.span();
    if let Some(Flaw::Unclosed { opener_length, .. }) = flaw {
        span.end = span.start + opener_length;
    }
    let found = match role {
        Some(LayoutRole::Newline) => END_OF_LINE.into(),
        _ if first.kind == Terminal::END => "end of input".into(),
        Some(LayoutRole::Indent) => "a line that is indented more".into(),
        Some(LayoutRole::Dedent) => "a line that is indented less".into(),
        None if !span.is_empty() || token.is_supplied => quoted(&source.bytes[span.clone()]),
        None if token.kind == Terminal::ERROR => "a token that has no text".into(),
        None => describe(tables, token.kind),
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
        Some(Flaw::UnmatchedDedent) => "the indentation of this line matches that of no block around it".into(),
        Some(Flaw::MixedIndentation) => {
            "the indentation of this line cannot be compared with that of its block, since it mixes tabs and spaces in another way".into()
        }
        Some(Flaw::Reported) => escape(source.message_of(slot).unwrap_or_default().as_bytes()),
        // Only a guard refuses a token that the grammar can take.
        None if expected.iter().any(|next| next.terminal == token.kind) => {
            format!("expected {}, found {found}, which is not allowed here", list(tables, expected))
        }
        None if role == Some(LayoutRole::Indent) => "this line is indented too far: no block begins here".into(),
        None => {
            let info = tables.terminal(token.kind);
            let mistake =
                info.label.filter(|_| !info.is_used && role.is_none() && !span.is_empty()).map_or_else(String::new, |label| format!("{label} "));
            format!("expected {}, found {mistake}{found}", list(tables, expected))
        }
    };
    (span, message)
}

/// Says what a repair did, unless it dealt with text whose error says all that there is to say.
fn repair(source: &mut Source<'_>, edit: &Edit) -> Option<Note> {
    let (tables, first, supplied) = (source.tables, edit.slot, edit.supplied());
    let is_shift =
        |&kind: &Terminal| tables.layout_role(kind).is_some_and(|role| role != LayoutRole::Newline);
    let drops_shift = edit.removed > 0 && source.is_marginal(first.token);
    if (edit.removed == 0 || edit.removed == 1 && drops_shift) && supplied.iter().all(is_shift) {
        return reindentation(source, edit);
    }
    let supplied: Vec<Terminal> = supplied.iter().copied().filter(|kind| !is_shift(kind)).collect();
    let name = |&terminal: &Terminal| match tables.terminal(terminal).spelling {
        _ if tables.layout_role(terminal).is_some() => "a line end".into(),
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
    let line = source.first_in_text(&first).start;
    if edit.removed == usize::from(drops_shift) {
        let at =
            if tables.layout.is_some() && !first.gap.state.line.has_begun() { line } else { first.shown_at };
        return Some(Note { span: at..at, text: format!("insert {names} here") });
    }
    let text = if supplied.is_empty() { "remove this".into() } else { format!("replace this with {names}") };
    first.flaw.is_none().then_some(Note { span: line..edit.resume.0.offset.max(line), text })
}

/// For an edit that drops or supplies nothing but an `indent` or a `dedent`.
fn reindentation(source: &mut Source<'_>, edit: &Edit) -> Option<Note> {
    let role = |kind| source.tables.layout_role(kind);
    let is_deeper = match edit.supplied().first() {
        Some(&supplied) => role(supplied)? == LayoutRole::Indent,
        None => role(edit.slot.token.kind)? == LayoutRole::Dedent,
    };
    let line = Some(source.first_in_text(&edit.slot)).filter(|token| token.kind != Terminal::END)?;
    let text = if is_deeper { "indent this line more" } else { "indent this line less" };
    edit.slot.flaw.is_none().then(|| Note { span: line.span(), text: text.into() })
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
