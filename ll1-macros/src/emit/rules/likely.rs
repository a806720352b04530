//! Which tokens the lexer's shortcuts are written out for, at each place.

use crate::analysis::Analysis;
use crate::bnf::{Site, TokenSet};
use crate::emit::lexer::host_of;
use crate::ids::IdVec;
use crate::resolve::automaton::Automaton;
use crate::resolve::{Lexicon, TerminalId, Token};

pub struct Likely<'a> {
    pub lexicon: &'a Lexicon,
    analysis: &'a Analysis,
    /// For each token, the one whose shortcut finds it. For a keyword that is the pattern which matches it too.
    finders: IdVec<TerminalId, TerminalId>,
    /// Spaces are likely anywhere, and unless they are a run of blanks they are lexed like a token.
    spaces: TokenSet,
}

impl<'a> Likely<'a> {
    /// `has_blanks` says whether the parser passes over a run of blanks by itself.
    pub fn new(lexicon: &'a Lexicon, analysis: &'a Analysis, has_blanks: bool) -> Self {
        let automaton = |mode| lexicon.modes[mode].automaton.as_ref();
        let finder = |(id, token): (TerminalId, &Token)| {
            automaton(token.mode).and_then(|automaton| host_of(lexicon, automaton, id)).unwrap_or(id)
        };
        let space = |mode| {
            automaton(mode).and_then(|automaton| automaton.winner(automaton.walk(Automaton::START, b" ")?))
        };
        let spaces = lexicon.modes.ids().filter_map(space).filter(|&id| !has_blanks && lexicon.is_trivia(id));
        Self {
            lexicon,
            analysis,
            finders: lexicon.tokens.entries().map(finder).collect(),
            spaces: spaces.collect(),
        }
    }

    /// What the lexer's shortcuts can meet after the token at `site`. If one is missed, it is only slower to read.
    pub fn after(&self, site: Site) -> TokenSet {
        let mut likely = self.spaces.clone();
        self.analysis.tokens_after(site).iter().for_each(|id| _ = likely.insert(self.finders[id]));
        likely
    }
}
