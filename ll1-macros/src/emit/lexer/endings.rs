//! Which token the shortcuts give where the automaton stops, by what is wanted and by the next byte.

use crate::resolve::automaton::{Automaton, Match, StateId};
use crate::resolve::{Lexicon, LookAhead, TerminalId, may_be_word_byte};

/// A token that wins if it is looked for.
pub struct Ending {
    pub token: TerminalId,
    /// If it matches only before certain text. Before any other, the shortcuts cannot tell what wins.
    pub only_before: Option<NextByte>,
}

pub struct NextByte {
    pub bytes: Vec<u8>,
    pub or_end: bool,
}

/// In order. Only the last can be a token that is always looked for.
pub fn endings(lexicon: &Lexicon, automaton: &Automaton, state: StateId) -> Vec<Ending> {
    let accepted = automaton.accepted(state);
    let is_conditional = |found: &&Match| lexicon.tokens[found.token].is_conditional();
    let mut contenders: Vec<&Match> = accepted.iter().take_while(is_conditional).collect();
    if let [plain, worse @ ..] = &accepted[contenders.len()..] {
        let beat_trivia = worse.iter().filter(|_| lexicon.is_trivia(plain.token)).filter(is_conditional);
        // If the trivia fails, a token between it and those may win.
        if plain.is_sure() || beat_trivia.clone().next().is_none() {
            contenders.extend(beat_trivia.chain([plain]));
        }
    }
    let ending = |&Match { token, looking_branch }: &Match| {
        let only_before = match looking_branch {
            Some(branch) => lexicon.tokens[token].branches()[branch]
                .ahead
                .as_ref()
                .map(|it| sure_to_hold(it, lexicon.is_bytes)),
            None => lexicon.tokens[token].needs_word_end.then(|| NextByte {
                bytes: (0..=u8::MAX).filter(|&byte| !may_be_word_byte(byte)).collect(),
                or_end: true,
            }),
        };
        Ending { token, only_before }
    };
    contenders.into_iter().map(ending).collect()
}

/// The token that wins in a state whatever is wanted and whatever follows.
pub fn certain_winner(lexicon: &Lexicon, automaton: &Automaton, state: StateId) -> Option<TerminalId> {
    match endings(lexicon, automaton, state)[..] {
        [Ending { token, only_before: None }] if !lexicon.tokens[token].is_conditional() => Some(token),
        _ => None,
    }
}

fn sure_to_hold(ahead: &LookAhead, is_bytes: bool) -> NextByte {
    let settling = |automaton: Automaton| -> Vec<u8> {
        if ahead.is_negated {
            return automaton.onward_bytes(Automaton::START).complement().iter().collect();
        }
        let is_match =
            |&byte: &u8| automaton.next(Automaton::START, byte).and_then(|it| automaton.winner(it)).is_some();
        (0..=if is_bytes { u8::MAX } else { Automaton::ASCII }).filter(is_match).collect()
    };
    let bytes = Automaton::of_one(&ahead.hir, is_bytes).map(settling).unwrap_or_default();
    NextByte { bytes, or_end: ahead.matches_end != ahead.is_negated }
}
