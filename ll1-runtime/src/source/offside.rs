//! What tokens and indentation do to the state of lines, by Python's rules; and what repairs do to it.

use super::nesting::{Indentation, Nest, Nesting};
use super::state::{LexState, Line, NestId};
use crate::lex::Flaw;
use crate::tables::{Layout, LayoutRole, Terminal};

/// What a line's indentation calls for, before its first token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shift {
    None,
    Indent,
    Dedent,
    Wrong(Flaw),
}

impl Nesting {
    /// The first shift that a line calls for, and the state after that.
    #[inline]
    pub(super) fn shift(&mut self, state: LexState, depth: Indentation) -> (Shift, LexState) {
        let mut nest = state.nest();
        let (block, under) = loop {
            match self.pop(nest) {
                (Nest::Excused(own), under) if depth != own && !depth.is_deeper_than(own) => nest = under,
                (Nest::Doubtful(own), under)
                    if depth.columns > self.depth(under).columns && !depth.is_deeper_than(own) =>
                {
                    return (Shift::None, state.with_nest(self.push(under, Nest::Block(depth)), state.line));
                }
                (Nest::Block(own) | Nest::Doubtful(own) | Nest::Excused(own), under) => break (own, under),
                (Nest::Bracket(_), _) => return (Shift::None, state),
            }
        };
        let wrong = |flaw| (Shift::Wrong(flaw), state.with_nest(nest, Line::Settled));
        if depth == block {
            (Shift::None, state.with_nest(nest, state.line))
        } else if depth.columns < block.columns {
            (Shift::Dedent, state.with_nest(under, Line::Dedented))
        } else if depth.columns > block.columns && state.line == Line::Dedented {
            wrong(Flaw::UnmatchedDedent)
        } else if depth.is_deeper_than(block) {
            (Shift::Indent, state.with_nest(self.push(nest, Nest::Block(depth)), Line::Settled))
        } else {
            wrong(Flaw::MixedIndentation)
        }
    }

    /// The state after a token that has text and is no line end.
    #[inline(always)]
    pub(super) fn after(&mut self, layout: &Layout, mut state: LexState, kind: Terminal) -> LexState {
        if state.line != Line::Joined {
            state.line = Line::Begun;
        } else if let (Nest::Bracket(opener), under) = self.pop(state.nest())
            && layout.joined.contains(&(opener, kind))
        {
            let is_joined = matches!(self.pop(under).0, Nest::Bracket(_));
            state = state.with_nest(under, if is_joined { Line::Joined } else { Line::Begun });
        }
        if layout.joined.iter().any(|&(opener, _)| opener == kind) {
            state = state.with_nest(self.push(state.nest(), Nest::Bracket(kind)), Line::Joined);
        }
        state
    }

    /// The state after a token that a repair supplies. It stands before the trivia, so blank lines may follow it.
    pub(super) fn after_supplied(&mut self, layout: &Layout, state: LexState, kind: Terminal) -> LexState {
        let nest = state.nest();
        match (state.line, layout.role(kind)) {
            (Line::Ended, _) | (Line::Joined, Some(_)) => state,
            (_, Some(LayoutRole::Newline)) => state.with_nest(nest, Line::Fresh),
            (_, Some(LayoutRole::Indent)) => {
                state.with_nest(self.push(nest, Nest::Doubtful(self.usual_step_from(nest))), Line::Settled)
            }
            (_, Some(LayoutRole::Dedent)) => {
                state.with_nest(self.outside_block(nest).unwrap_or(nest), Line::Settled)
            }
            (line, None) => {
                let doubted = self.doubted(state);
                let mut after = self.after(layout, doubted, kind);
                if after.line == Line::Begun && !line.has_begun() {
                    after.line = Line::Opened;
                }
                after
            }
        }
    }

    /// The state after a token of the text that a repair leaves out.
    pub(super) fn after_dropped(&mut self, state: LexState) -> LexState {
        match state.line {
            Line::Dedented | Line::Settled => state.with_nest(self.doubted(state).nest(), Line::Fresh),
            Line::Opened => state.with_nest(state.nest(), Line::Begun),
            _ => state,
        }
    }

    /// The state after a shift that a repair leaves out, if the lines that follow at the same depth are to pass too.
    pub(super) fn excusing(&mut self, state: LexState, depth: Indentation) -> Option<LexState> {
        let (shift, after) = self.shift(state, depth);
        let nest = match shift {
            Shift::None => return None,
            Shift::Indent => self.push(self.pop(after.nest()).1, Nest::Excused(depth)),
            Shift::Wrong(_) => self.push(after.nest(), Nest::Excused(depth)),
            Shift::Dedent if depth.columns <= self.depth(after.nest()).columns => return None,
            Shift::Dedent => self.push(after.nest(), Nest::Block(depth)),
        };
        Some(state.with_nest(nest, Line::Settled))
    }

    /// To lose or gain a first token moves a line, so one that has just begun a block may not show its true depth.
    fn doubted(&mut self, state: LexState) -> LexState {
        match self.pop(state.nest()) {
            (Nest::Block(depth), under) if state.line == Line::Settled && state.nest() != NestId::EMPTY => {
                state.with_nest(self.push(under, Nest::Doubtful(depth)), state.line)
            }
            _ => state,
        }
    }

    /// As much deeper as the innermost block is than the one around it. With none open, deeper than any line.
    fn usual_step_from(&self, nest: NestId) -> Indentation {
        let (inner, outer) = (self.depth(nest), self.depth(self.pop(nest).1));
        let step = |inner: usize, outer: usize| match inner.saturating_sub(outer) {
            0 => usize::MAX,
            step => inner.saturating_add(step),
        };
        Indentation {
            columns: step(inner.columns, outer.columns),
            characters: step(inner.characters, outer.characters),
        }
    }
}
