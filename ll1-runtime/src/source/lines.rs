//! Makes `newline`, `indent` and `dedent` out of what the lexer finds between two tokens.

use super::leaves::Leaves;
use super::nesting::Indentation;
use super::offside::Shift;
use super::position::Token;
use super::state::{LexState, Line};
use super::store::{Ending, Store};
use crate::lex::{Lexeme, content_start, is_line_break};
use crate::tables::{Layout, Mode, Terminal};

/// A text in a grammar with `newline`.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) layout: &'a Layout,
    /// The first kind of trivia, which has no name. Line ends that are no tokens are of it.
    pub(super) trivia: Terminal,
}

/// What lies between a place and the first token of the text after it.
pub(super) struct Gap {
    pub(super) first: Token,
    /// That in which the token is lexed.
    before: LexState,
    /// The start of the line whose indentation counts, if one starts in the gap. A line end inside other trivia
    /// starts none, so a line that is continued keeps its depth.
    line_start: Option<usize>,
}

impl Lines<'_> {
    /// Indentation is trivia even where no `skip` matches it.
    #[inline(always)]
    pub(super) fn margin(self, start: usize, Lexeme(kind, _): Lexeme, state: LexState) -> Option<Lexeme> {
        let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t' | b'\x0C');
        if state.line.has_begun()
            || kind >= self.trivia
            || self.layout.blocks.is_none()
            || state.mode != Mode::MAIN
        {
            return None;
        }
        let length = self.bytes.get(start..)?.iter().take_while(is_blank).count();
        (length > 0).then_some(Lexeme(self.trivia, start + length))
    }

    /// Takes a lexeme's kind into the state, and gives the kind that it has there.
    #[inline(always)]
    pub(super) fn take(self, kind: Terminal, store: &mut Store, state: &mut LexState) -> Terminal {
        if kind == self.layout.newline {
            if state.line != Line::Begun {
                return self.trivia;
            }
            state.line = Line::Fresh;
        } else if kind != Terminal::END && kind < self.trivia {
            *state = store.nesting.after(self.layout, *state, kind);
        }
        kind
    }

    /// The first token from `start`. A `dedent` stands before the trivia, so that a block ends with its last line,
    /// and an `indent` stands after it.
    #[inline(always)]
    pub(super) fn token<K: Leaves>(
        self,
        start: usize,
        (store, state): (&mut Store, &mut LexState),
        leaves: &mut K,
        mut lex: impl FnMut(usize, &mut Store, &mut LexState) -> Lexeme,
    ) -> Token {
        let (at_start, mark) = (*state, leaves.count());
        let blocks = self.layout.blocks.filter(|_| at_start.line <= Line::Dedented);
        if let (Some((_, dedent)), Some((gap, depth))) = (blocks, store.dedenting)
            && gap == start
            && let (Shift::Dedent, after) = store.nesting.shift(at_start, depth)
        {
            return empty(dedent, start, (state, after), leaves);
        }
        loop {
            let gap = self.gap(start, (store, state), leaves, &mut lex);
            let Gap { first, before, .. } = gap;
            if first.kind == Terminal::END && store.ending == Ending::Closing && before.mode == Mode::MAIN {
                let open = self.layout.blocks.zip(store.nesting.outside_block(before.nest()));
                match (before.line, open) {
                    (Line::Begun | Line::Opened, _) => {
                        let after = before.with_nest(before.nest(), Line::Fresh);
                        return empty(self.layout.newline, first.start, (state, after), leaves);
                    }
                    (Line::Fresh | Line::Dedented | Line::Settled, Some(((_, dedent), under))) => {
                        leaves.truncate(mark);
                        store.dedenting = Some((start, Indentation::default()));
                        return empty(
                            dedent,
                            start,
                            (state, at_start.with_nest(under, Line::Dedented)),
                            leaves,
                        );
                    }
                    _ => {}
                }
            } else if let Some((indent, dedent)) = blocks
                && let Some(depth) = self.depth(&gap, store.ending)
            {
                match store.nesting.shift(before, depth) {
                    (Shift::None, after) if after == before => {}
                    // A block that a repair made has changed, under any bracket that the token opens.
                    (Shift::None, after) => {
                        leaves.truncate(mark);
                        *state = at_start.with_nest(after.nest(), at_start.line);
                        continue;
                    }
                    // It stands before the blanks that lead to a cursor, where completions stop.
                    (Shift::Indent, after) if first.kind == Terminal::END => {
                        return empty(
                            indent,
                            start,
                            (state, at_start.with_nest(after.nest(), after.line)),
                            leaves,
                        );
                    }
                    (Shift::Wrong(_), _) if first.kind == Terminal::END => {}
                    (Shift::Indent, after) => return empty(indent, first.start, (state, after), leaves),
                    (Shift::Wrong(_), after) => {
                        return empty(Terminal::ERROR, first.start, (state, after), leaves);
                    }
                    (Shift::Dedent, after) => {
                        leaves.truncate(mark);
                        store.dedenting = Some((start, depth));
                        return empty(
                            dedent,
                            start,
                            (state, at_start.with_nest(after.nest(), after.line)),
                            leaves,
                        );
                    }
                }
            }
            leaves.keep(first.kind, first.start);
            return first;
        }
    }

    /// Passes the trivia from `start`, and the token after it, which is not kept.
    #[inline(always)]
    pub(super) fn gap(
        self,
        mut start: usize,
        (store, state): (&mut Store, &mut LexState),
        leaves: &mut impl Leaves,
        lex: &mut impl FnMut(usize, &mut Store, &mut LexState) -> Lexeme,
    ) -> Gap {
        let ends_line = |end: usize| self.bytes.get(end.wrapping_sub(1)).is_some_and(is_line_break);
        let mut line_start = (ends_line(start) || start == content_start(self.bytes)).then_some(start);
        loop {
            let before = *state;
            let Lexeme(mut kind, end) = lex(start, store, state);
            if kind == self.layout.newline
                && store.ending == Ending::Bare
                && self.is_last(end, store, *state, lex)
            {
                kind = self.trivia;
            }
            if kind < self.trivia {
                return Gap { first: Token::new(kind, start, end), before, line_start };
            }
            leaves.keep(kind, start);
            if (kind == self.trivia || line_start == Some(start)) && ends_line(end) {
                line_start = Some(end);
            }
            start = end;
        }
    }

    /// The indentation of the line that a gap leads to, if it counts.
    #[inline(always)]
    pub(super) fn depth(self, gap: &Gap, ending: Ending) -> Option<Indentation> {
        let depth = Indentation::of(self.bytes.get(gap.line_start?..)?);
        // Blanks before a cursor say where the next token will be. With none, more may be typed.
        (gap.first.kind != Terminal::END || ending == Ending::Cursor && depth.columns > 0).then_some(depth)
    }

    /// Whether only trivia is left.
    #[cold]
    fn is_last(
        self,
        mut start: usize,
        store: &mut Store,
        mut state: LexState,
        lex: &mut dyn FnMut(usize, &mut Store, &mut LexState) -> Lexeme,
    ) -> bool {
        loop {
            match lex(start, store, &mut state) {
                Lexeme(kind, end) if kind >= self.trivia => start = end,
                Lexeme(kind, _) => return kind == Terminal::END,
            }
        }
    }
}

#[inline(always)]
fn empty(
    kind: Terminal,
    at: usize,
    (state, after): (&mut LexState, LexState),
    leaves: &mut impl Leaves,
) -> Token {
    *state = after;
    leaves.keep(kind, at);
    Token::new(kind, at, at)
}
