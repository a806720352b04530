//! Turns a repair into a change of the text, where it is safe to advise one.

use alloc::string::String;
use core::ops::Range;

use super::habits::Gap;
use super::odds::{Candidate, Class, Slip, class};
use super::search::Search;
use super::spelling::is_in_word;
use crate::error::Fix;
use crate::lex::{Lexeme, is_line_break, line_start};
use crate::source::{Edit, Token};
use crate::tables::{Fork, Mode, Spelling, Tables, Terminal};

/// So many bytes on each side of a change show whether its tokens stay apart.
const MARGIN: usize = 100;

impl Search<'_, '_> {
    /// `opener` is that of a closer which is to have a line of its own.
    pub(super) fn fix(&mut self, Candidate { edit, slip }: &Candidate, opener: Option<Token>) -> Option<Fix> {
        let (tables, bytes) = (self.machine.tables, self.machine.source.bytes);
        let can_be_typed = |kind: &Terminal| {
            let info = tables.terminal(*kind);
            info.spelling == Spelling::Literal
                && info.mode == edit.resume.1.mode
                && tables.layout_role(*kind).is_none()
                // An earlier alternative could find another token in its text, and win with that.
                && (!tables.backtracks() || self.machine.source.is_always_found(*kind))
        };
        let dropped = edit.slot.token.start..edit.resume.0.offset;
        if !edit.supplied().iter().all(can_be_typed)
            || edit.slot.token.is_supplied
            || can_change_modes(tables)
        {
            return None;
        }
        // The tokens of a line's indentation would not stay as they are.
        if is_first_in_line(tables, edit) && edit.slot.token.span().is_empty() {
            return None;
        }
        match (slip, edit.removed, edit.supplied()) {
            (Slip::Misspelt(_), _, &[meant]) => {
                let text = self.cased(meant, &bytes[dropped.clone()]);
                self.spaced(edit, dropped, &text, [false; 2])
            }
            (Slip::Tokens, 0, &[lost]) => self.insertion(edit, lost, opener),
            // Any other token means something, and a text that is valid without it is likely to mean something else.
            (Slip::Tokens, 1, [])
                if matches!(class(tables, edit.slot.token.kind), Class::Separator | Class::Closer) =>
            {
                // The blanks after a line's first token would become indentation.
                let is_blank = |byte: &&u8| is_first_in_line(tables, edit) && matches!(byte, b' ' | b'\t');
                let blanks = bytes[dropped.end..].iter().take_while(is_blank).count();
                self.spaced(edit, dropped.start..dropped.end + blanks, "", [false; 2])
            }
            (Slip::Tokens, 1, &[meant]) => {
                let classes = [edit.slot.token.kind, meant].map(|kind| class(tables, kind));
                matches!(classes, [Class::Closer, Class::Closer] | [Class::Separator, Class::Separator])
                    .then(|| self.spaced(edit, dropped, tables.terminal(meant).name, [false; 2]))?
            }
            _ => None,
        }
    }

    fn insertion(&mut self, edit: &Edit, lost: Terminal, opener: Option<Token>) -> Option<Fix> {
        let (tables, bytes, count) = (self.machine.tables, self.machine.source.bytes, edit.slot.gap.count);
        let (next, is_first) = (edit.slot.token.start, is_first_in_line(tables, edit));
        let text = self.cased(lost, b"");
        // What was trivia may be a token once another comes before it.
        let is_fixed = tables.sequels.words > 0 && count == 0 || tables.terminal(lost).pushes.is_some();
        let after = if is_fixed { edit.slot.gap.place.offset } else { edit.slot.shown_at };
        let chance = |&([before, then], chance): &([Gap; 2], f64)| {
            if before > then { chance / 4.0 } else { chance }
        };
        let ([before, then], _) =
            self.judge().spacings(count, lost).max_by(|a, b| chance(a).total_cmp(&chance(b)))?;
        let goes_with_next = is_first || before > then && !is_fixed && edit.slot.token.kind != Terminal::END;
        if let Some(indentation) = opener.and_then(|opener| own_line(bytes, opener, after..next)) {
            Some(Fix::new(after..after, indentation + &text))
        } else {
            let at = if goes_with_next { next } else { after };
            let is_bare = class(tables, lost) == Class::Separator || tables.terminal(lost).closes;
            self.spaced(edit, at..at, &text, [before != Gap::Nothing && !is_bare, then != Gap::Nothing])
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
        let switches = edit
            .supplied()
            .iter()
            .map(|&kind| source.tables.terminal(kind))
            .any(|info| info.pops || info.pushes.is_some());
        let skips_space =
            source.first_lexeme(b" ", mode).is_none_or(|lexeme| lexeme.0.0 >= source.tables.width);
        let is_open = |offset: Option<usize>| {
            skips_space
                && offset.and_then(|at| source.bytes.get(at)).is_some_and(|byte| !byte.is_ascii_whitespace())
        };
        let room = [is_open(span.start.checked_sub(1)), is_open(Some(span.end)) && !switches];
        let tries = [wanted, [true, wanted[1]], [wanted[0], true], [true, true]].into_iter();
        let texts = tries.map(|spaces| [0, 1].map(|side| if spaces[side] && room[side] { " " } else { "" }));
        let [before, after] = texts
            .into_iter()
            .find(|&[before, after]| self.keeps_apart(edit, &span, [before, text, after]))?;
        Some(Fix::new(span, [before, text, after].concat()))
    }

    /// Whether the tokens before a span end where they did, and a new one where it should, once it has those parts.
    fn keeps_apart(&self, edit: &Edit, span: &Range<usize>, parts @ [before, text, _]: [&str; 3]) -> bool {
        let (source, mode) = (&self.machine.source, edit.slot.gap.state.mode);
        let window = span.start.saturating_sub(MARGIN)..source.bytes.len().min(span.end + MARGIN);
        let old = &source.bytes[window.clone()];
        let new = [
            &source.bytes[window.start..span.start],
            parts.concat().as_bytes(),
            &source.bytes[span.end..window.end],
        ]
        .concat();
        let start = span.start - window.start + before.len();
        // A user's lexer cannot be asked, and where readings differ only the tokens of one are known.
        let previous =
            edit.slot.gap.count.checked_sub(1).map(|count| self.scene.get(count).map(|(token, _)| token.end));
        let is_blind = source.has_tape()
            || cuts_in_several_ways(source.tables)
            || previous.is_some_and(|end| end != Some(edit.slot.shown_at));
        let runs_on = |at: usize| {
            let are_both =
                |test: fn(&u8) -> bool| new[..at].last().is_some_and(test) && new.get(at).is_some_and(test);
            let is_sign = |byte: &u8| byte.is_ascii_punctuation() && !b",;(){}".contains(byte);
            are_both(is_in_word) || is_blind && are_both(is_sign)
        };
        let mut earlier = self
            .scene
            .tokens
            .iter()
            .map(|(token, _)| token)
            .filter(|token| (window.start..span.start).contains(&token.start));
        !runs_on(start)
            && !runs_on(start + text.len())
            && (text.is_empty()
                || source.first_lexeme(&new[start..], mode).is_none_or(|it| it.1 == text.len()))
            && earlier.all(|token| {
                let (at, mode) = (token.start - window.start, source.tables.terminal(token.kind).mode);
                let now = source.first_lexeme(&new[at..], mode);
                now == source.first_lexeme(&old[at..], mode)
                    || now == Some(Lexeme(token.kind, token.span().len()))
            })
    }
}

/// Whether the grammar has layout, and the edit comes before any token of its line.
fn is_first_in_line(tables: &Tables, edit: &Edit) -> bool {
    tables.layout.is_some() && !edit.slot.gap.state.line.has_begun()
}

/// Whether an edit can have the text before it cut anew.
fn cuts_in_several_ways(tables: &Tables) -> bool {
    tables.sequels.words > 0
        && tables.forks.iter().any(|fork| matches!(fork, Fork::Try(_) | Fork::Far { .. }))
}

/// Whether an edit can thus find the lexer in another mode than it was made for.
fn can_change_modes(tables: &Tables) -> bool {
    let mut kinds = (0..).map(Terminal).take(tables.terminals.len());
    cuts_in_several_ways(tables) && kinds.any(|kind| tables.terminal(kind).mode != Mode::MAIN)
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
