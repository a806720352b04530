//! What guards say. The machine cannot run one, so the generated parser logs each answer, and both follow the log.

use crate::source::{Context, Fetched, Place, Position, Source};
use crate::tables::{Alternative, Choice, Fork, Nonterminal, Recut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Take(Alternative),
    /// All refused, and no alternative is unguarded.
    Refuse,
    /// The next token is to be fetched again in this context, and the choice made anew. Either the guards have
    /// refused a contextual token, or recovery has repaired the token that they were asked about.
    Again(Context),
}

/// The answer of the guards of one decision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Answered {
    pub(crate) nonterminal: Nonterminal,
    /// The token that they were asked about.
    pub(crate) start: Place,
    pub(crate) end: Place,
    pub(crate) answer: Answer,
}

impl Answered {
    pub(crate) fn new(nonterminal: Nonterminal, next: &Fetched, answer: Answer) -> Self {
        Self { nonterminal, start: next.start, end: next.end, answer }
    }

    /// The answer in the log for the guards before `next`. The position moves past it.
    pub(crate) fn follow(
        log: &[Self],
        at: &mut Position,
        next: &Fetched,
        nonterminal: Nonterminal,
    ) -> Option<Answer> {
        let mut later =
            log.get(at.answers..)?.iter().take_while(|entry| entry.start <= next.start).enumerate();
        let (index, entry) =
            later.find(|(_, entry)| (entry.start, entry.nonterminal) == (next.start, nonterminal))?;
        at.answers += index + 1;
        Some(entry.answer)
    }
}

impl Source<'_> {
    /// The context in which to lex again once every guard of a `choice` has refused the token, if that gives
    /// another token. `context` is what can come after the nonterminal.
    pub(crate) fn without_refused(
        &mut self,
        (at, wanted): (&Position, Context),
        nonterminal: Nonterminal,
        context: Context,
    ) -> Option<Context> {
        let (tables, token) = (self.tables, self.next(at, wanted).token);
        let bit = tables.terminal(token.kind).bit.filter(|_| !token.is_supplied)?;
        let mut choice = tables.choice(nonterminal, token.kind);
        let (cause, otherwise) = loop {
            let Choice::Fork(fork) = choice else { return None };
            match *tables.fork(fork) {
                Fork::Guard { refuses, .. } => choice = refuses,
                Fork::Relex { cause, otherwise } => break (cause, otherwise),
                Fork::Peek { .. } | Fork::Far { .. } | Fork::Try(_) => return None,
            }
        };
        if cause == Recut::RefusedUnlessItFollows && bit.is_in(self.contexts.words(context)) {
            return None;
        }
        let opening = self.contexts.apply(tables.sequels.opening(nonterminal), context);
        let narrower = self.contexts.common_without(wanted, opening, bit);
        let other = self.next(at, narrower).token;
        let goes_on = || ![otherwise, Choice::Fail].contains(&tables.choice(nonterminal, other.kind));
        (narrower != wanted && other != token && (cause != Recut::Greed || goes_on())).then_some(narrower)
    }
}
