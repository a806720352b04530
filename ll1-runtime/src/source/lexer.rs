//! A text with its grammar's lexer, behind one type, so that the cold path is compiled once for all grammars.

use super::contexts::{Context, Contexts};
use super::fetch;
use super::position::Token;
use super::state::LexState;
use super::store::Store;
use crate::language::Language;
use crate::lex::{Bits, Flaw, Lexeme};
use crate::tables::Mode;
use crate::text::Sealed;

/// A context with its meaning, which a grammar with no contextual tokens never looks up.
type Wanted<'a> = (&'a Contexts, Context);

#[inline(always)]
fn bits<L: Language>((contexts, context): Wanted<'_>) -> L::Wanted {
    if size_of::<L::Wanted>() == 0 { Bits::EMPTY } else { Bits::from_words(contexts.words(context)) }
}

pub(super) trait Lexer {
    fn token(
        &self,
        start: usize,
        store: &mut Store,
        state: &mut LexState,
        wanted: Wanted<'_>,
        token: &mut Token,
    );

    fn lexeme(
        &self,
        start: usize,
        store: &mut Store,
        state: &mut LexState,
        wanted: Wanted<'_>,
    ) -> (Lexeme, Option<Flaw>);

    fn first_lexeme(&self, text: &[u8], mode: Mode, wanted: Wanted<'_>) -> Lexeme;
}

pub(super) struct LexerOf<'src, L: Language>(pub(super) &'src L::Text);

impl<L: Language> Lexer for LexerOf<'_, L> {
    fn token(
        &self,
        start: usize,
        store: &mut Store,
        state: &mut LexState,
        wanted: Wanted<'_>,
        token: &mut Token,
    ) {
        *token = fetch::either_way::<L>(self.0, start, (store, state), bits::<L>(wanted), &mut ());
    }

    fn lexeme(
        &self,
        start: usize,
        store: &mut Store,
        state: &mut LexState,
        wanted: Wanted<'_>,
    ) -> (Lexeme, Option<Flaw>) {
        let mut flaw = None;
        (fetch::lexeme::<L>(self.0, start, (store, state), bits::<L>(wanted), &mut flaw), flaw)
    }

    fn first_lexeme(&self, text: &[u8], mode: Mode, wanted: Wanted<'_>) -> Lexeme {
        L::lex(L::Text::valid_part(text), 0, mode, bits::<L>(wanted), &mut None)
    }
}
