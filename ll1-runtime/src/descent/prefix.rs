//! What `prefix_R` does around its rule.

use super::feed::{Feed, Guided};
use super::follower::Leader;
use super::outcome::Outcome;
use super::parser::Parser;
use crate::language::Language;
use crate::lex::content_start;
use crate::tables::{Nonterminal, Terminal};
use crate::text::Sealed;

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    /// Ends the input where the rule has stopped. That is enough where one token decides, since a rule then stops by
    /// itself at any token that it has no use for.
    #[inline(always)]
    pub fn with_rest<T>(
        &mut self,
        function: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(T, &'src L::Text)> {
        self.is_prefix = true;
        let (Outcome::Made(value), bytes) = (function(self), self.text.raw()) else {
            return Outcome::Stopped;
        };
        self.token.kind = Terminal::END;
        let start = if self.previous_end == content_start(bytes) { 0 } else { self.previous_end };
        Outcome::Made((value, self.text.part(start..bytes.len())))
    }
}

impl<'src, L: Language, F: Guided<'src, L>> Parser<'src, L, F> {
    /// For choices that the text after the prefix would mislead. The machine finds the end first, and they are shown
    /// the end of input there.
    pub fn up_to_misfit<T>(
        &mut self,
        rule: Nonterminal,
        function: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(T, &'src L::Text)> {
        let follower = self.feed.follower();
        follower.leader.machine().end_at_first_misfit(rule);
        let wanted = follower.wanted;
        self.token = self.feed.again(self.text, wanted);
        // Only a guard may stop the rule sooner. Backtracking that does has backed up.
        let outcome = self.with_rest(|parser| match function(parser) {
            Outcome::Made(_) if !L::tables().has_guards && parser.require(Terminal::END).is_err() => {
                Outcome::Stopped
            }
            outcome => outcome,
        });
        self.feed.follower().source().withdraw();
        outcome
    }
}
