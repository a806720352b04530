//! The words of syntax errors and repairs. Text from the input is always escaped and cut short.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::details::{Advice, Error, ErrorKind, Location, Note};
use super::escape::{escape, excerpt};
use super::fix::Fix;
use crate::lex::Flaw;
use crate::machine::{Expectation, Fault};
use crate::source::{Slot, Source, Token};
use crate::tables::{LayoutRole, Spelling, Tables, Terminal};

/// Past so many, the operators are summed up, and so are the tokens of a `~x`.
const MAX_ALIKE_SHOWN: usize = 10;

/// Past so many, `render` names only the first few of the tokens that are expected.
const MAX_RENDERED: usize = 10;
const FIRST_FEW: usize = 6;

const END_OF_LINE: &str = "end of line";

impl Error {
    pub(crate) fn syntax(source: &mut Source<'_>, fault: &Fault) -> Self {
        let tables = source.tables;
        let mut names = names(tables, &fault.expected);
        let (span, message) = syntax(source, fault, &list(&names));
        let mut error = Self::unlocated(ErrorKind::Syntax, span, message);
        if names.len() > MAX_RENDERED {
            let others = format!("one of {} others", names.drain(FIRST_FEW..).count());
            names.push(others.into());
            error.0.brief = Some(syntax(source, fault, &list(&names)).1);
        }
        error.0.remark = bad_part(source.bytes, &fault.slot);
        error.0.expected =
            fault.expected.iter().map(|expected| tables.terminal(expected.terminal).name).collect();
        error
    }

    pub(crate) fn add_opener(&mut self, opener: Token) {
        self.0.opener = (!opener.is_supplied).then_some(opener.span());
    }

    pub(crate) fn add_repair(&mut self, bytes: &[u8], fix: Option<Fix>, prose: Option<Range<usize>>) {
        if let Some(fix) = fix {
            let (heading, text) = fix.words(bytes);
            self.0.remark = Some(Note { span: fix.span(), text });
            self.0.advice = Some(Advice { fix, heading, location: Location::START });
        } else if let Some(span) = prose {
            self.0.remark = Some(Note { span, text: "all of this is skipped".into() });
        }
    }
}

fn quoted(bytes: &[u8]) -> String {
    ["`", &excerpt(bytes), "`"].concat()
}

/// A token's label, or else how it is written or named.
fn describe(tables: &Tables, terminal: Terminal) -> Cow<'static, str> {
    tables.terminal(terminal).label.map_or_else(|| spell(tables, terminal).into(), Cow::from)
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

fn names(tables: &Tables, expected: &[Expectation]) -> Vec<Cow<'static, str>> {
    let mut names = Vec::new();
    let sums_up_operators = expected.iter().filter(|next| next.is_operator).count() > MAX_ALIKE_SHOWN;
    let is_other = |next: &&Expectation| next.is_any && next.label.is_none();
    let sums_up_others = expected.iter().filter(is_other).count() > MAX_ALIKE_SHOWN;
    for &Expectation { terminal, label, is_operator, .. } in
        expected.iter().filter(|next| !sums_up_others || !is_other(next))
    {
        let label = label.or((is_operator && sums_up_operators).then_some("an operator"));
        let name = label.map_or_else(|| describe(tables, terminal), Cow::from);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names.extend(sums_up_others.then(|| "another token".into()));
    names
}

fn list(names: &[Cow<'_, str>]) -> String {
    match names.split_last() {
        None => "nothing".into(),
        Some((only, [])) => only.as_ref().into(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

/// The span and the message of an error, with the `list` of what is expected.
fn syntax(
    source: &mut Source<'_>,
    Fault { slot, expected, .. }: &Fault,
    list: &str,
) -> (Range<usize>, String) {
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
        None => describe(tables, token.kind).into(),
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
            format!("expected {list}, found {found}, which is not allowed here")
        }
        None if role == Some(LayoutRole::Indent) => "this line is indented too far: no block begins here".into(),
        None => {
            let info = tables.terminal(token.kind);
            let mistake =
                info.label.filter(|_| !info.is_used && role.is_none() && !span.is_empty()).map_or_else(String::new, |label| format!("{label} "));
            format!("expected {list}, found {mistake}{found}")
        }
    };
    (span, message)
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
