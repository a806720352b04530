//! The body of what `stream_R` returns.

use core::borrow::Borrow;
use std::io::Read;
use std::sync::OnceLock;

use super::feed::Piecemeal;
use super::intake::Buffered;
use super::progress::{Boundary, Buffer, Items, Progress};
use super::supply::Supply;
use crate::descent::{Failure, Follower, Outcome, Parser, Stop};
use crate::error::Error;
use crate::language::Language;
use crate::machine::Machine;
use crate::source::Token;
use crate::tables::{Alternative, Choice, Terminal};
use crate::text::Sealed;

pub struct Stream<L: Language<Text: Buffered>, R> {
    reader: R,
    text: Buffer<L>,
    /// What takes the place of the text, once the last item no longer borrows from both.
    longer: OnceLock<Buffer<L>>,
    progress: Progress<L>,
}

impl<L: Language<Text: Buffered>, R: Read> Stream<L, R> {
    pub fn new(reader: R, items: Items) -> Self {
        Self { reader, text: Default::default(), longer: OnceLock::new(), progress: Progress::new(items) }
    }

    /// For a grammar whose choices look at a few tokens at most.
    #[inline(always)]
    pub fn next<'src, T>(
        &'src mut self,
        function: impl FnOnce(&mut Parser<'src, L, Piecemeal<'src, L>>) -> Outcome<T>,
    ) -> Option<Result<T, Error>> {
        Some(self.begin()?.and_then(|(supply, first)| {
            let Progress { at, lengths, origin, .. } = *supply.progress;
            let (text, before) = (supply.text, (at.state, at.wanted));
            let mut parser = Parser::new(
                text,
                Piecemeal { supply, before, seen: 0, completion: None, has_guessed: false },
            );
            (parser.token, parser.previous_end, parser.base, parser.lengths) =
                (first, at.offset, origin.offset, lengths);
            let outcome = function(&mut parser).into_result();
            let Piecemeal { mut supply, before: (state, wanted), seen, completion, has_guessed } =
                parser.feed;
            match (outcome, completion) {
                (Err(Stop), _) if matches!(parser.failure, Failure::Action(_)) && !has_guessed => {
                    Err(supply.explain(parser.failure, parser.token.span()))
                }
                (_, Some(Err(error))) => Err(supply.placed(error)),
                (Err(Stop), _) => Err(supply.explain(parser.failure, parser.token.span())),
                (Ok(value), _) => {
                    (supply.progress.next, supply.progress.lengths) =
                        ((!has_guessed).then_some(parser.token), parser.lengths);
                    let end = Boundary { offset: parser.previous_end, state, wanted };
                    supply.pass(end, seen.max(parser.token.end)).map(|()| value)
                }
            }
        }))
    }

    /// For one that backtracks or looks far. The machine does that on the text as it is, so it needs the whole item first.
    pub fn next_guided<'src, T>(
        &'src mut self,
        function: impl FnOnce(&mut Parser<'src, L, Follower<L, Machine<'src>>>) -> Outcome<T>,
    ) -> Option<Result<T, Error>> {
        Some(self.begin()?.and_then(|(mut supply, _)| {
            let seen = supply.complete().map_err(|error| supply.placed(error))?;
            let Progress { at, lengths, origin, items, .. } = *supply.progress;
            let mut parser =
                Parser::new(supply.text, Follower::new(supply.progress.machine(supply.text, at)));
            (parser.previous_end, parser.base, parser.lengths) = (at.offset, origin.offset, lengths);
            parser.far_choices.entry = items.all;
            parser.advance_from(at.offset, at.wanted);
            let outcome = function(&mut parser).into_result();
            let Follower { leader, at, wanted, .. } = parser.feed;
            (supply.progress.lexer.store, supply.progress.lengths) = (leader.source.store, parser.lengths);
            // The token after the item may be in doubt, and is fetched again.
            supply.progress.lexer.store.take_doubt();
            let value = outcome.map_err(|Stop| supply.explain(parser.failure, parser.token.span()))?;
            let end = Boundary { offset: parser.previous_end, state: at.state, wanted };
            supply.pass(end, seen.max(parser.token.end)).map(|()| value)
        }))
    }

    /// Comes to the first token of an item. The stream is over unless the item is passed.
    #[inline]
    fn begin(&mut self) -> Option<Result<(Supply<'_, L>, Token), Error>> {
        let Self { reader, text, longer, progress } = self;
        if core::mem::replace(&mut progress.is_over, true) {
            return None;
        }
        if let Some(longer) = longer.take() {
            *text = longer;
        }
        let first = match progress.first_token(reader, text) {
            Ok(first) => first,
            Err(error) => return Some(Err(progress.origin.place(error, (*text).borrow().raw()))),
        };
        let begins_item =
            L::tables().choice(progress.items.repeat, first.kind) == Choice::Take(Alternative(0));
        let mut supply = Supply { reader, progress, text: (*text).borrow(), longer, start: first.start };
        match first.kind {
            Terminal::END => None,
            _ if begins_item => Some(Ok((supply, first))),
            _ => Some(Err(supply.explain(Failure::Syntax, first.span()))),
        }
    }
}
