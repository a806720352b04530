//! Whether the productions that a choice looks ahead for would all cut the next token in the same way.
//!
//! The token is lexed once, for all of them. A contextual token that only some can take may then hide the token
//! that another would have found, and rule that one out wrongly.

use super::choice::Choice;
use super::paths::Paths;
use super::readings::{Opening, Outlook, Reading};
use crate::bnf::TokenSet;
use crate::resolve::automaton::Automaton;
use crate::resolve::{ByteSet, Lexicon, Overlap, TerminalId};

pub(super) struct Cuts<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) field: &'a [Reading],
    /// That of each reading, and that of them all.
    pub(super) outlooks: &'a [Outlook],
    pub(super) all: &'a Outlook,
    /// Whether a keyword counts as hiding a name.
    pub(super) is_strict: bool,
}

impl Cuts<'_> {
    /// If the `arm` for a token could be wrong: two productions that differ, and the token that one would have found.
    pub(super) fn hidden_by(
        &self,
        paths: &mut Paths<'_>,
        winner: TerminalId,
        arm: &Choice,
    ) -> Option<([usize; 2], TerminalId)> {
        let token = Some(&self.lexicon.tokens[winner]).filter(|token| token.is_conditional())?;
        for (reading, outlook) in self.field.iter().zip(self.outlooks) {
            let other = reading.production;
            // With a bound, a name is only a second thought, and may be missed.
            let counts = self.is_strict || reading.softened == self.field[0].softened;
            // Each path lexes for itself, so one of a production may see what another does not.
            let sees_winner = (outlook.inside.contains(winner)
                || outlook.on_leaving.contains(winner) && !self.all.adds(winner))
                && (!self.is_strict || reading.width() == 1);
            if !counts || sees_winner || *arm == Choice::Take(other) {
                continue;
            }
            for overlap in &token.overlaps {
                if self.hides(paths, winner, overlap, (reading, outlook)) {
                    let taker = arm.candidates().into_iter().find(|&taker| taker != other).unwrap_or(other);
                    return Some(([taker.min(other), taker.max(other)], overlap.loser));
                }
            }
        }
        None
    }

    /// Whether `winner` can take text on which a reading would have gone on with the token that it overlaps.
    fn hides(
        &self,
        paths: &mut Paths<'_>,
        winner: TerminalId,
        overlap: &Overlap,
        (reading, outlook): (&Reading, &Outlook),
    ) -> bool {
        if self.lexicon.is_trivia(overlap.loser) {
            return true;
        }
        let name = self.lexicon.tokens[overlap.loser].soft.filter(|_| self.is_strict);
        let takes = |&token: &TerminalId| outlook.all.contains(token);
        [Some(overlap.loser), name].into_iter().flatten().filter(takes).any(|taken| {
            let mut after = reading.next(false);
            overlap.ties && !self.is_plain_tie(winner, overlap)
                || !overlap.rests.is_empty()
                    && (after.take(paths, reading, taken, Opening::PAST).is_none()
                        || self.can_begin(overlap.rests, &after.outlook(paths).all))
        })
    }

    /// Whether `winner` and the token that it overlaps may simply be left to the usual order: they are the same text,
    /// as a keyword and a name are, and `winner` is known to be able to come.
    fn is_plain_tie(&self, id: TerminalId, overlap: &Overlap) -> bool {
        let is_guessed = self.all.adds(id) && !self.all.inside.contains(id);
        let (winner, loser) = (&self.lexicon.tokens[id], &self.lexicon.tokens[overlap.loser]);
        winner.soft == Some(overlap.loser)
            || !self.is_strict
                && !is_guessed
                && winner.form.literal().is_some()
                && loser.form.literal().is_none()
    }

    /// Whether text that begins with one of `bytes` can be trivia, or one of `tokens`.
    fn can_begin(&self, bytes: ByteSet, tokens: &TokenSet) -> bool {
        let lexicon = self.lexicon;
        let counts = |&id: &TerminalId| {
            tokens.contains(id)
                || lexicon.is_trivia(id)
                || self.is_strict && lexicon.tokens[id].soft.is_some_and(|name| tokens.contains(name))
        };
        lexicon.modes.iter().filter_map(|mode| mode.automaton.as_ref()).any(|automaton| {
            automaton.moves(Automaton::START).iter().any(|&step| {
                !automaton.first_bytes(step).and(bytes).is_empty()
                    && automaton.alive(step.to).iter().any(counts)
            })
        })
    }
}
