//! A text with its grammar's lexer, behind one type, so that the cold path is compiled once for all grammars.

use super::fetch;
use super::modes::{ModeStack, Modes};
use super::position::Token;
use crate::language::Language;
use crate::lex::{Bits, Flaw, Lexeme};

pub(super) trait Lexer {
    fn token(&self, start: usize, modes: &mut Modes, stack: &mut ModeStack, wanted: &[u64]) -> Token;

    fn lexeme(
        &self,
        start: usize,
        modes: &mut Modes,
        stack: &mut ModeStack,
        wanted: &[u64],
    ) -> (Lexeme, Option<Flaw>);
}

pub(super) struct LexerOf<'src, L: Language>(pub(super) &'src L::Text);

impl<L: Language> Lexer for LexerOf<'_, L> {
    fn token(&self, start: usize, modes: &mut Modes, stack: &mut ModeStack, wanted: &[u64]) -> Token {
        fetch::either_way::<L>(self.0, start, (modes, stack), Bits::from_words(wanted), &mut ())
    }

    fn lexeme(
        &self,
        start: usize,
        modes: &mut Modes,
        stack: &mut ModeStack,
        wanted: &[u64],
    ) -> (Lexeme, Option<Flaw>) {
        let mut flaw = None;
        (fetch::lexeme::<L>(self.0, start, (modes, stack), Bits::from_words(wanted), &mut flaw), flaw)
    }
}
