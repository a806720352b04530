//! Parses while a user's lexer runs, where one token decides every choice. No token waits in memory.

use super::feed::Feed;
use super::lexed::Carries;
use super::nodes::Treeless;
use super::outcome::{Outcome, Stop};
use super::parser::Parser;
use crate::error::Error;
use crate::language::Language;
use crate::lex::Kinds;
use crate::machine::Machine;
use crate::source::{LexState, Reader, Sorted, Source, Store, Token, fetch};
use crate::tables::Nonterminal;

pub struct Live<'src, L: Language, I, P> {
    reader: Reader<'src, L, I>,
    /// That of the current token.
    payload: Option<P>,
}

#[inline(always)]
pub fn parse_live<'src, L: Language, P, I: Sorted<Payload = P>, T>(
    reader: Reader<'src, L, I>,
    rule: Nonterminal,
    function: impl FnOnce(&mut Parser<'src, L, Live<'src, L, I, P>>) -> Outcome<T>,
) -> Result<T, Error> {
    let text = reader.text;
    let mut parser = Parser::new(text, Live { reader, payload: None });
    match parser.read_all(rule, function) {
        Ok(value) => Ok(value),
        Err(Stop) => Err(parser.into_error(rule, |live| {
            Machine::new(Source::new::<L>(text, Store::new::<L>(rule, Some(live.reader.finish()))))
        })),
    }
}

impl<'src, L: Language, P, I: Sorted<Payload = P>> Feed<'src, L> for Live<'src, L, I, P> {
    #[inline(always)]
    fn try_next(
        &mut self,
        text: &'src L::Text,
        offset: usize,
        wanted: L::Wanted,
        _: Kinds,
    ) -> Result<Token, usize> {
        Ok(self.next(text, offset, wanted))
    }

    #[inline(always)]
    fn next(&mut self, _: &'src L::Text, _: usize, wanted: L::Wanted) -> Token {
        let token = self.reader.next(&mut self.payload);
        Token { kind: fetch::as_wanted::<L>(token.kind, wanted), ..token }
    }

    #[inline(always)]
    fn identity(&self, current: Token) -> usize {
        current.start
    }

    #[inline(always)]
    fn state(&self) -> LexState {
        LexState::default().with_entry(self.reader.tape.next_id())
    }
}

impl<'src, L: Language, P, I> Carries<'src, L, P> for Live<'src, L, I, P> {
    #[inline(always)]
    fn take_payload(&mut self) -> Option<P> {
        self.payload.take()
    }
}

impl<L: Language, I, P> Treeless for Live<'_, L, I, P> {}
