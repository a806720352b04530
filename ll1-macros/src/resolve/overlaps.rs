//! Finds where it matters whether a contextual token is looked for.
//!
//! Most contextual tokens take no text that another token could have. To find one of those where it cannot come
//! is an error either way, so the lexer need not be told about it.

use fnv::FnvHashSet;

use super::automaton::{Automaton, StateId};
use super::byte_set::ByteSet;
use super::ids::TerminalId;
use super::model::{Form, Lexicon, Overlap};
use super::words::{ends_in_word, may_be_word_byte};

/// Past so many states, each contextual token is taken to overlap every other, which is right and slower.
const MAX_STATES: usize = 20_000;

/// `tokens` are those of one mode, and `automaton` matches them all.
pub(super) fn find(lexicon: &mut Lexicon, automaton: &Automaton, tokens: &[TerminalId]) {
    let mut search = Search { lexicon, automaton, overruns: Vec::new() };
    if !search.explore() {
        search.assume_the_worst(tokens);
    }
    for (word, after) in search.overruns {
        let is_conditional = |id: TerminalId| lexicon.tokens[id].is_conditional();
        let is_beaten_anyway =
            automaton.accepted(after).iter().any(|longer| longer.is_sure() && !is_conditional(longer.token));
        if !is_beaten_anyway && automaton.alive(after).iter().copied().any(is_conditional) {
            lexicon.tokens[word].needs_word_end = true;
        }
    }
}

struct Search<'a> {
    lexicon: &'a mut Lexicon,
    automaton: &'a Automaton,
    /// Each literal that ends in a word, with a state in which that word goes on.
    overruns: Vec<(TerminalId, StateId)>,
}

impl Search<'_> {
    /// False if it gave up.
    fn explore(&mut self) -> bool {
        let (mut pending, mut seen) = (vec![Automaton::START], FnvHashSet::from_iter([Automaton::START]));
        while let Some(state) = pending.pop() {
            self.note_ties(state);
            for &step in self.automaton.moves(state).iter() {
                self.note_longer(state, self.automaton.first_bytes(step), step.to);
                if self.automaton.alive(step.to).len() > 1 && seen.insert(step.to) {
                    pending.push(step.to);
                }
            }
            if seen.len() > MAX_STATES {
                return false;
            }
        }
        true
    }

    fn note_ties(&mut self, state: StateId) {
        let accepted = self.automaton.accepted(state);
        for (rank, winner) in accepted.iter().enumerate() {
            for (other_rank, loser) in accepted.iter().enumerate() {
                if rank < other_rank || self.lexicon.is_trivia(loser.token) {
                    let is_alike = !self.goes_on(winner.token) && !self.goes_on(loser.token);
                    let rests = if is_alike { ByteSet::default() } else { ByteSet::ALL };
                    self.note(winner.token, Overlap { loser: loser.token, ties: is_alike, rests });
                }
            }
            // A delimited token competes by its whole length.
            if matches!(self.lexicon.tokens[winner.token].form, Form::Delimited { .. }) {
                for &loser in self.automaton.alive(state).iter() {
                    self.note(winner.token, Overlap { loser, ties: false, rests: ByteSet::ALL });
                }
            }
        }
    }

    /// Notes the matches at `state` that longer ones leave behind on `bytes`.
    fn note_longer(&mut self, state: StateId, bytes: ByteSet, next: StateId) {
        let (accepted, later) = (self.automaton.accepted(state), self.automaton.accepted(next));
        for loser in accepted.iter().filter(|loser| !(loser.is_sure() && later.contains(loser))) {
            let is_word = ends_in_word(&self.lexicon.tokens[loser.token]);
            if is_word && bytes.iter().any(may_be_word_byte) {
                self.overruns.push((loser.token, next));
            }
            for &winner in self.automaton.alive(next).iter() {
                // What a name goes on with outside ASCII counts as a letter.
                let is_name = accepted.iter().any(|other| other.token == winner);
                let ends_word = |&byte: &u8| !may_be_word_byte(byte) || !byte.is_ascii() && !is_name;
                let rests = if is_word { bytes.iter().filter(ends_word).collect() } else { bytes };
                if !rests.is_empty() {
                    let rests = if self.goes_on(loser.token) { ByteSet::ALL } else { rests };
                    self.note(winner, Overlap { loser: loser.token, ties: false, rests });
                }
            }
        }
    }

    /// Whether a token takes more than the automaton matches of it.
    fn goes_on(&self, id: TerminalId) -> bool {
        let token = &self.lexicon.tokens[id];
        token.attributes.scan.is_some() || matches!(token.form, Form::Delimited { .. })
    }

    fn note(&mut self, winner: TerminalId, overlap: Overlap) {
        let token = &mut self.lexicon.tokens[winner];
        if !token.is_contextual || winner == overlap.loser {
            return;
        }
        match token.overlaps.iter_mut().find(|known| known.loser == overlap.loser) {
            Some(known) => {
                (known.ties, known.rests) = (known.ties || overlap.ties, known.rests.or(overlap.rests))
            }
            None => token.overlaps.push(overlap),
        }
    }

    fn assume_the_worst(&mut self, tokens: &[TerminalId]) {
        for &winner in tokens {
            tokens
                .iter()
                .for_each(|&loser| self.note(winner, Overlap { loser, ties: false, rests: ByteSet::ALL }));
            self.lexicon.tokens[winner].needs_word_end = ends_in_word(&self.lexicon.tokens[winner]);
        }
    }
}
