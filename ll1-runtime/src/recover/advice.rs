//! Turns a repair into a change of the text, where it is safe to advise one.

use alloc::string::String;
use core::ops::Range;

use super::habits::Gap;
use super::odds::{Candidate, Class, Slip, class};
use super::search::Search;
use super::spelling::is_in_word;
use crate::error::Fix;
use crate::lex::{is_line_break, line_start};
use crate::source::{Edit, Token};
use crate::tables::{Spelling, Terminal};

/// So many bytes on each side of a change show whether its tokens stay apart.
const MARGIN: usize = 48;

impl Search<'_, '_> {
    /// `opener` is that of a closer which is to have a line of its own.
    pub(super) fn fix(&mut self, Candidate { edit, slip }: &Candidate, opener: Option<Token>) -> Option<Fix> {
        let (tables, bytes, count) = (self.machine.tables, self.machine.source.bytes, edit.slot.gap.count);
        let is_literal = |kind: &Terminal| {
            tables.terminal(*kind).spelling == Spelling::Literal && tables.layout_role(*kind).is_none()
        };
        let dropped = edit.slot.token.start..edit.resume.0.offset;
        if !edit.supplied().iter().all(is_literal) || edit.slot.token.is_supplied {
            return None;
        }
        match (slip, edit.removed, edit.supplied()) {
            (Slip::Misspelt(_), _, &[meant]) => {
                let text = self.cased(meant, &bytes[dropped.clone()]);
                self.spaced(edit, dropped, &text, [false; 2])
            }
            (Slip::Tokens, 0, &[lost]) => {
                let (text, after) = (self.cased(lost, b""), edit.slot.shown_at);
                let ([before, then], _) =
                    self.judge().spacings(count, lost).max_by(|a, b| a.1.total_cmp(&b.1))?;
                let has_gap = after < dropped.start;
                if let Some(indentation) =
                    opener.and_then(|opener| own_line(bytes, opener, after..dropped.start))
                {
                    Some(Fix::new(after..after, indentation + &text))
                } else if has_gap
                    && (before > then || before == Gap::Line)
                    && edit.slot.token.kind != Terminal::END
                {
                    self.spaced(edit, dropped.start..dropped.start, &text, [false, then != Gap::Nothing])
                } else {
                    let is_bare = class(tables, lost) == Class::Separator || tables.terminal(lost).closes;
                    self.spaced(
                        edit,
                        after..after,
                        &text,
                        [before != Gap::Nothing && !is_bare, then != Gap::Nothing && !has_gap],
                    )
                }
            }
            // Any other token means something, and a text that is valid without it is likely to mean something else.
            (Slip::Tokens, 1, [])
                if matches!(class(tables, edit.slot.token.kind), Class::Separator | Class::Closer) =>
            {
                self.spaced(edit, dropped, "", [false; 2])
            }
            (Slip::Tokens, 1, &[meant]) => {
                let classes = [edit.slot.token.kind, meant].map(|kind| class(tables, kind));
                matches!(classes, [Class::Closer, Class::Closer] | [Class::Separator, Class::Separator])
                    .then(|| self.spaced(edit, dropped, tables.terminal(meant).name, [false; 2]))?
            }
            _ => None,
        }
    }

    /// A literal in the case of the text that it replaces, or else of the keywords near it, if the lexer takes that.
    fn cased(&mut self, kind: Terminal, typed: &[u8]) -> String {
        let (info, source) = (self.machine.tables.terminal(kind), &self.machine.source);
        let is_keyword =
            |token: &&Token| class(source.tables, token.kind) == Class::Keyword && token.start < token.end;
        let near = self
            .scene
            .tokens
            .iter()
            .map(|(token, _)| token)
            .find(is_keyword)
            .map(|token| &source.bytes[token.span()]);
        let model = Some(typed).filter(|typed| typed.iter().any(u8::is_ascii_alphabetic)).or(near);
        let text = model.map(|model| match model.iter().any(u8::is_ascii_lowercase) {
            true => info.name.to_ascii_lowercase(),
            false => info.name.to_ascii_uppercase(),
        });
        let is_same =
            |text: &String| source.first_lexeme(text.as_bytes(), info.mode).is_some_and(|it| it.0 == kind);
        text.filter(is_same).unwrap_or_else(|| info.name.into())
    }

    /// Puts a token's text in place of a span, with the spaces that are `wanted` on its sides and any that it needs.
    fn spaced(&self, edit: &Edit, span: Range<usize>, text: &str, wanted: [bool; 2]) -> Option<Fix> {
        let (source, mode) = (&self.machine.source, edit.slot.gap.state.mode);
        let previous = self.scene.get(edit.slot.gap.count.wrapping_sub(1)).map(|(token, _)| token.span());
        let previous = previous.filter(|previous| previous.end == span.start && previous.len() <= MARGIN);
        let left =
            previous.map_or(&source.bytes[span.start.saturating_sub(1)..span.start], |it| &source.bytes[it]);
        let right = &source.bytes[span.end..source.bytes.len().min(span.end + MARGIN)];
        let runs_on = |first: &[u8], second: &[u8]| {
            let are_alike =
                |test: fn(&u8) -> bool| first.last().is_some_and(test) && second.first().is_some_and(test);
            let is_blank = first.last().is_none_or(u8::is_ascii_whitespace)
                || second.first().is_none_or(u8::is_ascii_whitespace);
            let merges = || match source.first_lexeme(&[first, second].concat(), mode) {
                Some(lexeme) => lexeme.1 > first.len(),
                None => are_alike(|byte| !is_in_word(byte) && !b",;(){}".contains(byte)),
            };
            !is_blank && (are_alike(is_in_word) || merges())
        };
        let needed = match text.as_bytes() {
            [] => [runs_on(left, right), false],
            text => [runs_on(left, text), runs_on(text, right)],
        };
        let skips_space =
            source.first_lexeme(b" ", mode).is_none_or(|lexeme| lexeme.0.0 >= source.tables.width);
        let [before, after] =
            [0, 1].map(|side| if needed[side] || wanted[side] && skips_space { " " } else { "" });
        (skips_space || needed == [false; 2]).then(|| Fix::new(span, [before, text, after].concat()))
    }
}

/// A line end and the indentation of the opener's line, if the closer belongs between two lines and not on that one.
fn own_line(bytes: &[u8], opener: Token, gap: Range<usize>) -> Option<String> {
    let (inside, between) = (bytes.get(opener.end..gap.start)?, &bytes[gap.clone()]);
    let has_own = inside.iter().any(is_line_break) && between.first().is_none_or(is_line_break);
    let line = &bytes[line_start(bytes, 0..opener.start).unwrap_or(0)..];
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).map(|&byte| char::from(byte));
    let line_end = if between.starts_with(b"\r\n") { "\r\n" } else { "\n" };
    has_own.then(|| line_end.chars().chain(blanks).collect())
}
