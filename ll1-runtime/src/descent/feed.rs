//! Where a generated parser gets its tokens from.

use alloc::vec::Vec;

use crate::error::Error;
use crate::language::{Language, Sealed};
use crate::lex::{Kinds, LexState, Lexeme, Source, Stream, Token};
use crate::machine::{Call, GuardOutcome, Halt, Machine};
use crate::recover::Recovery;
use crate::tables::{Alternative, Nonterminal};

/// How often a buffer lets go of the tokens that the parser has passed.
const FORGET_INTERVAL: usize = 1024;

/// The position that wraps round to the first.
const BEFORE_FIRST: usize = usize::MAX;

/// What becomes of the outcome of a decision's guards.
pub enum Verdict {
    /// It stands, and this is now the next token.
    Stands(Token),
    /// The token has been repaired; choose again with this one.
    Again(Token),
}

#[allow(private_interfaces, reason = "generated code only names this trait, and calls none of it")]
pub trait Feed<'src, L: Language>: Sized {
    const RECOVERS: bool = false;
    /// Whether the parser may read a token from the text by itself, without telling the feed.
    const IS_DIRECT: bool = false;

    /// Moves on from a token that ends at `offset` if that is quick, or else gives the offset for `next`.
    /// Only tokens of the given kinds need be looked for.
    #[inline(always)]
    fn try_next(&mut self, _: &'src L::Text, offset: usize, _: Kinds) -> Result<Token, usize> {
        Err(offset)
    }

    /// Moves on to the first token from `offset`.
    fn next(&mut self, text: &'src L::Text, offset: usize) -> Token;

    /// The token `distance` places after the current one.
    fn ahead(&mut self, text: &'src L::Text, current: Token, distance: usize) -> Token;

    /// Tells the current token from every other.
    fn position(&self, current: Token) -> usize;

    fn winner(&mut self, _: Call) -> Result<Alternative, Halt> {
        unreachable!("a grammar that backtracks is buffered")
    }

    /// The outcome of the next guards, if recovery has settled it and they are not to be asked.
    fn dictated(&mut self) -> Option<Alternative> {
        None
    }

    fn report(&mut self, _: GuardOutcome) -> Verdict {
        unreachable!("a grammar with guards is buffered")
    }

    fn guards_passed(&self) -> usize {
        0
    }

    fn into_guard_log(self) -> Vec<GuardOutcome> {
        Vec::new()
    }

    /// Keeps the error of an action, or hands it back if it is to end the parse.
    fn record(&mut self, error: Error) -> Option<Error> {
        Some(error)
    }

    /// Moves to the end of a call, and gives the end of its last token and the token after it.
    fn pass_over(&mut self, _: Call) -> Option<(usize, Token)> {
        None
    }
}

/// Straight from the lexer.
#[derive(Default)]
pub struct Direct(LexState);

#[inline]
fn next_significant<L: Language>(text: &L::Text, mut start: usize, state: &mut LexState) -> Token {
    loop {
        let Lexeme(kind, end) = L::lex(text, start, state);
        if kind.0 < L::FIRST_TRIVIA.0 {
            return Token { kind, start, end };
        }
        start = end;
    }
}

/// Lexes afresh, which is sound since a grammar with both modes and lookahead is buffered.
#[inline(never)]
pub(crate) fn look_ahead<L: Language>(text: &L::Text, current: Token, distance: usize) -> Token {
    let mut state = LexState::default();
    (0..distance).fold(current, |token, _| next_significant::<L>(text, token.end, &mut state))
}

#[allow(private_interfaces)]
impl<'src, L: Language> Feed<'src, L> for Direct {
    const IS_DIRECT: bool = true;

    #[inline(always)]
    fn try_next(&mut self, text: &'src L::Text, mut start: usize, likely: Kinds) -> Result<Token, usize> {
        let bytes = text.raw();
        loop {
            if bytes.get(start).is_some_and(|&byte| byte <= b' ') {
                start = match bytes[start..] {
                    // One space is so common that a branch for it beats a search.
                    [b' ', b'!'..=b'~', ..] if L::HAS_BLANKS => start + 1,
                    _ => L::blanks(bytes, start).1,
                };
            }
            let Lexeme(kind, end) = L::lex_quickly(bytes, start, &self.0, likely).ok_or(start)?;
            if kind.0 < L::FIRST_TRIVIA.0 {
                return Ok(Token { kind, start, end });
            }
            start = end;
        }
    }

    #[inline(always)]
    fn next(&mut self, text: &'src L::Text, offset: usize) -> Token {
        next_significant::<L>(text, offset, &mut self.0)
    }

    fn ahead(&mut self, text: &'src L::Text, current: Token, distance: usize) -> Token {
        look_ahead::<L>(text, current, distance)
    }

    #[inline(always)]
    fn position(&self, current: Token) -> usize {
        current.start
    }
}

/// Through a window of tokens, which guards and the machine can look into.
pub struct Buffered<'src> {
    stream: Stream<'src>,
    machine: Machine,
    position: usize,
}

impl<'src> Buffered<'src> {
    pub fn new<L: Language>(text: &'src L::Text) -> Self {
        let stream = Stream::new(L::tables(), Source::new::<L>(text));
        Self { stream, machine: Machine::new(L::tables()), position: BEFORE_FIRST }
    }
}

#[allow(private_interfaces)]
impl<'src, L: Language> Feed<'src, L> for Buffered<'src> {
    #[inline]
    fn next(&mut self, _: &'src L::Text, _: usize) -> Token {
        self.position = self.position.wrapping_add(1);
        if self.position.is_multiple_of(FORGET_INTERVAL) {
            self.stream.forget_before(self.position);
            self.machine.memo = self.machine.memo.split_off(&(self.position, Nonterminal(0)));
        }
        self.stream.token(self.position)
    }

    fn ahead(&mut self, _: &'src L::Text, _: Token, distance: usize) -> Token {
        self.stream.token(self.position.saturating_add(distance))
    }

    fn position(&self, _: Token) -> usize {
        self.position
    }

    fn winner(&mut self, call: Call) -> Result<Alternative, Halt> {
        self.machine.winner(call, &mut self.stream)
    }

    fn report(&mut self, outcome: GuardOutcome) -> Verdict {
        self.machine.guards.push(outcome);
        Verdict::Stands(self.stream.token(self.position))
    }

    fn into_guard_log(self) -> Vec<GuardOutcome> {
        self.machine.guards
    }
}

/// From recovery, which has repaired each token before the parser sees it.
pub struct Repaired<'src> {
    pub(super) recovery: Recovery<'src>,
    pub(super) action_errors: Vec<Error>,
    position: usize,
    guards_passed: usize,
}

impl<'src> Repaired<'src> {
    pub(crate) fn new(recovery: Recovery<'src>) -> Self {
        Self { recovery, action_errors: Vec::new(), position: BEFORE_FIRST, guards_passed: 0 }
    }
}

#[allow(private_interfaces)]
impl<'src, L: Language> Feed<'src, L> for Repaired<'src> {
    const RECOVERS: bool = true;

    #[inline]
    fn next(&mut self, _: &'src L::Text, _: usize) -> Token {
        self.position = self.position.wrapping_add(1);
        self.recovery.stream.token(self.position)
    }

    fn ahead(&mut self, _: &'src L::Text, _: Token, distance: usize) -> Token {
        self.recovery.stream.token(self.position.saturating_add(distance))
    }

    fn position(&self, _: Token) -> usize {
        self.position
    }

    fn winner(&mut self, call: Call) -> Result<Alternative, Halt> {
        self.recovery.machine.winner(call, &mut self.recovery.stream)
    }

    fn dictated(&mut self) -> Option<Alternative> {
        let alternative = self.recovery.dictated(self.guards_passed)?;
        self.guards_passed += 1;
        Some(alternative)
    }

    fn report(&mut self, outcome: GuardOutcome) -> Verdict {
        // Once recovery has given up, nobody is listening.
        let stands = !self.recovery.is_at_guard() || self.recovery.answer(outcome);
        self.guards_passed += usize::from(stands);
        let token = self.recovery.stream.token(self.position);
        if stands { Verdict::Stands(token) } else { Verdict::Again(token) }
    }

    fn guards_passed(&self) -> usize {
        self.guards_passed
    }

    fn record(&mut self, error: Error) -> Option<Error> {
        self.action_errors.push(error);
        None
    }

    fn pass_over(&mut self, call: Call) -> Option<(usize, Token)> {
        let end = self.recovery.end_of(call)?;
        (self.position, self.guards_passed) = (end.position, end.guards_passed);
        let stream = &mut self.recovery.stream;
        Some((stream.gap_before(self.position), stream.token(self.position)))
    }
}
