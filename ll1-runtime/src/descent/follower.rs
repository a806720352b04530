//! A generated parser's place in a source that it shares with the machine.

use alloc::vec::Vec;

use crate::language::Language;
use crate::lex::{Bits, Kinds};
use crate::machine::{Answer, Answered, Call, Halt, Machine};
use crate::recover::Recovery;
use crate::source::{Context, Fetched, Leaves, Place, Position, Source, Spot, Token, fetch};
use crate::tables::{Alternative, Level, Nonterminal, Terminal};
use crate::text::Sealed;

/// How often the machine lets go of what it remembers about tokens that the parser has passed.
const FORGET_INTERVAL: usize = 1024;

/// The owner of the machine: the machine itself, or recovery, which runs it ahead of the parser.
#[allow(private_interfaces, reason = "generated code only names this trait, and calls none of it")]
pub trait Leader<'src>: Sized {
    const RECOVERS: bool;

    fn machine(&mut self) -> &mut Machine<'src>;

    fn hear(&mut self, answered: Answered);

    fn recovering<L: Language>(follower: &mut Follower<L, Self>) -> Option<&mut Follower<L, Recovery<'src>>>;
}

#[allow(private_interfaces)]
impl<'src> Leader<'src> for Machine<'src> {
    const RECOVERS: bool = false;

    #[inline(always)]
    fn machine(&mut self) -> &mut Self {
        self
    }

    fn hear(&mut self, answered: Answered) {
        self.log.push(answered);
    }

    fn recovering<L: Language>(_: &mut Follower<L, Self>) -> Option<&mut Follower<L, Recovery<'src>>> {
        None
    }
}

#[allow(private_interfaces)]
impl<'src> Leader<'src> for Recovery<'src> {
    const RECOVERS: bool = true;

    #[inline(always)]
    fn machine(&mut self) -> &mut Machine<'src> {
        &mut self.machine
    }

    fn hear(&mut self, answered: Answered) {
        Recovery::hear(self, answered);
    }

    fn recovering<L: Language>(follower: &mut Follower<L, Self>) -> Option<&mut Follower<L, Self>> {
        Some(follower)
    }
}

pub struct Follower<L: Language, D> {
    pub(crate) leader: D,
    /// Before the parser's next token.
    pub(crate) at: Position,
    pub(crate) wanted: L::Wanted,
    /// `None` before the first.
    pub(crate) next: Option<Fetched>,
    /// The tokens that a guard has been shown, from the next one on, and the position before the last.
    shown: (Vec<Fetched>, Position),
    /// The count of the token before which the machine remembers nothing.
    forgotten: usize,
}

impl<'src, L: Language, D: Leader<'src>> Follower<L, D> {
    pub(crate) fn new(mut leader: D) -> Self {
        let at = leader.machine().source.start();
        Self { leader, at, wanted: Bits::EMPTY, next: None, shown: (Vec::new(), at), forgotten: 0 }
    }

    pub(crate) fn source(&mut self) -> &mut Source<'src> {
        &mut self.leader.machine().source
    }

    #[inline]
    pub(crate) fn pass(&mut self) {
        if let Some(next) = &self.next {
            self.at.pass(next);
        }
    }

    /// The offset up to which the parser may go on from its next token by the lexer's shortcuts.
    pub(crate) fn unpatched(&mut self) -> usize {
        let last = self.next.as_ref().filter(|last| !last.token.is_supplied);
        last.map_or(0, |last| self.leader.machine().source.next_patch(last.end))
    }

    /// Whether the parser has gone on so, if its next token ends at the offset.
    #[inline]
    pub(crate) fn is_behind(&self, end: usize) -> bool {
        self.next.as_ref().is_some_and(|last| !last.token.is_supplied && last.end.offset < end)
    }

    /// All the tokens that the parser has read so count as one.
    #[inline]
    pub(crate) fn catch_up(&mut self, end: usize) {
        if self.is_behind(end)
            && let Some(last) = &mut self.next
        {
            last.end = last.end.moved_to(Spot::at(end));
        }
    }

    /// The alternative of a `#[backtrack]` rule that the parser is to run.
    pub(crate) fn winner(&mut self, call: Call) -> Result<Alternative, Halt> {
        if self.at.count >= self.forgotten + FORGET_INTERVAL {
            self.forgotten = self.at.count;
            self.leader.machine().forget_attempts_before(self.at.place);
        }
        self.leader.machine().winner(call)
    }

    /// The token after the one that was just passed, if the lexer's shortcuts find it and no repair is near.
    /// If not, some `leaves` may have been kept even so.
    #[inline(always)]
    pub(crate) fn fetch_quickly(
        &mut self,
        text: &L::Text,
        wanted: L::Wanted,
        leaves: &mut impl Leaves,
    ) -> Option<Token> {
        let last = self.next.as_mut().filter(|last| !last.token.is_supplied)?;
        let (offset, state) = (last.end.offset, last.state);
        let token = fetch::quickly::<L, _>(text.raw(), offset, state, wanted, Kinds::ALL, leaves).ok()?;
        (token.end <= self.leader.machine().source.next_patch(last.end)).then(|| {
            (self.wanted, last.token) = (wanted, token);
            last.move_to_its_token();
            token
        })
    }

    /// Fetches the next token. `before` is told where lexing goes on, unless the token is supplied.
    #[inline]
    pub(crate) fn fetch<K: Leaves>(
        &mut self,
        text: &L::Text,
        wanted: L::Wanted,
        leaves: &mut K,
        before: impl FnOnce(&mut K, &Source<'src>, Place),
    ) -> Token {
        let mut next = self.leader.machine().source.next_by(&self.at, |source, from, state| {
            before(leaves, source, from);
            let token = fetch::fully::<L>(text, from.offset, (&mut source.store, state), wanted, leaves);
            source.identified(token, state)
        });
        if next.token.is_supplied {
            next.token.kind = fetch::as_wanted_in(L::tables(), next.token.kind, wanted.words());
        }
        (self.wanted, self.next) = (wanted, Some(next));
        next.token
    }

    pub(crate) fn bits_of(&mut self, context: Context) -> L::Wanted {
        Bits::from_words(self.source().contexts.words(context))
    }

    /// What the next token was fetched from.
    pub(crate) fn stop(&mut self) -> (Position, Context) {
        (self.at, self.leader.machine().source.contexts.of(self.wanted.words()))
    }

    pub(crate) fn call(&mut self, rule: Nonterminal, floor: Level, depth: u32, follow: L::Wanted) -> Call {
        Call { rule, floor, depth, from: self.stop(), context: self.source().contexts.of(follow.words()) }
    }

    /// The answer that has already been given for the guards before the next token.
    pub(crate) fn logged(&mut self, nonterminal: Nonterminal) -> Option<Answer> {
        self.shown.0.clear();
        Answered::follow(&self.leader.machine().log, &mut self.at, self.next.as_ref()?, nonterminal)
    }

    /// Logs an answer, and gives what recovery has made of it.
    pub(crate) fn tell(&mut self, nonterminal: Nonterminal, answer: Answer) -> Answer {
        if let Some(next) = &self.next {
            self.leader.hear(Answered::new(nonterminal, next, answer));
        }
        self.logged(nonterminal).unwrap_or(answer)
    }

    /// The token so many places after the next one, as a guard sees it.
    pub(crate) fn show(&mut self, distance: usize) -> Option<Token> {
        let (tokens, at) = &mut self.shown;
        if tokens.is_empty() {
            tokens.extend(self.next);
            *at = self.at;
        }
        let source = &mut self.leader.machine().source;
        while tokens.len() <= distance
            && let Some(last) = tokens.last().filter(|last| last.token.kind != Terminal::END)
        {
            let next = source.provisional(at, last);
            tokens.push(next);
        }
        tokens.get(distance).or(tokens.last()).map(|next| next.token)
    }
}
