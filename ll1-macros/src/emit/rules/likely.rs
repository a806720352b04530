//! Which tokens the lexer's shortcuts are written out for, at each place.

use crate::analysis::Analysis;
use crate::bnf::{Site, TokenSet};
use crate::emit::lexer::host_of;
use crate::resolve::Lexicon;
use crate::resolve::automaton::Automaton;

#[derive(Clone, Copy)]
pub struct Likely<'a> {
    pub lexicon: &'a Lexicon,
    pub analysis: &'a Analysis,
    /// Whether the parser passes over a run of blanks by itself.
    pub has_blanks: bool,
}

impl Likely<'_> {
    /// What the lexer's shortcuts can meet after the token at `site`. If one is missed, it is only slower to read.
    pub fn after(&self, site: Site) -> TokenSet {
        let Self { lexicon, analysis, has_blanks } = *self;
        let (mut next, is_last) = analysis.firsts.of_steps(analysis.bnf.rest(site.next()));
        if is_last {
            next.add_all(&analysis.follows.follow[site.nonterminal]);
        }
        let automaton = |mode| lexicon.modes[mode].automaton.as_ref();
        let mut likely = TokenSet::default();
        for id in next.iter() {
            let host =
                automaton(lexicon.tokens[id].mode).and_then(|automaton| host_of(lexicon, automaton, id));
            likely.insert(host.unwrap_or(id));
        }
        // Spaces are likely anywhere, and unless they are a run of blanks they are lexed like a token.
        for mode in lexicon.modes.ids().filter(|_| !has_blanks) {
            let space = automaton(mode)
                .and_then(|automaton| automaton.winner(automaton.walk(Automaton::START, b" ")?));
            if let Some(space) = space.filter(|&id| lexicon.is_trivia(id)) {
                likely.insert(space);
            }
        }
        likely
    }
}
