//! The state of a generated parser.

use alloc::boxed::Box;
use core::marker::PhantomData;

use super::feed::Feed;
use super::lists::Lengths;
use super::outcome::{Outcome, Stop};
use super::stack::Stack;
use crate::bars::Bars;
use crate::error::Error;
use crate::language::Language;
use crate::lex::{Bits, Kinds};
use crate::machine::{FarChoices, Halt, Machine};
use crate::source::{LexState, Token, fetch};
use crate::tables::{Nonterminal, Terminal};
use crate::text::Sealed;

pub(crate) enum Failure {
    Syntax,
    PastLimit(Halt),
    OutOfStack,
    Action(Error),
    /// While recovering: a value cannot be made, and the error behind that is already recorded.
    Hole,
}

/// What can come first in an input that is one `rule`.
#[inline(always)]
pub(crate) fn first_wanted<L: Language>(rule: Nonterminal) -> L::Wanted {
    let mut wanted = L::Wanted::EMPTY;
    if size_of::<L::Wanted>() > 0 {
        let sequels = &L::tables().sequels;
        sequels.apply(sequels.entry(rule), wanted.words_mut());
        sequels.apply(sequels.opening(rule), wanted.words_mut());
    }
    wanted
}

pub struct Parser<'src, L: Language, F> {
    pub(super) text: &'src L::Text,
    /// The next token.
    pub(crate) token: Token,
    pub(crate) previous_end: usize,
    /// In a stream, how much of the input lies before the text.
    pub(crate) base: usize,
    pub(super) depth: u32,
    /// With the token that they apply to.
    barred: (Bars, (usize, LexState)),
    /// Whether a token that guards refuse ends the input.
    pub(super) is_prefix: bool,
    /// How many values have been lost that no `#[recover]` rule has stood in for yet.
    pub(super) holes: usize,
    pub(crate) lengths: Lengths,
    pub(crate) failure: Failure,
    pub(crate) has_stopped: bool,
    pub(super) stack: Stack,
    pub(crate) far_choices: FarChoices,
    /// For choices that look far, if the feed has no machine.
    pub(super) machine: Option<Box<Machine<'src>>>,
    pub(crate) feed: F,
    language: PhantomData<L>,
}

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    #[inline(always)]
    pub(crate) fn new(text: &'src L::Text, feed: F) -> Self {
        let start = fetch::first_offset::<L>(text.raw());
        Self {
            text,
            // An empty token before the first, which `read_all` passes over.
            token: Token::new(Terminal::ERROR, start, start),
            previous_end: start,
            base: 0,
            depth: 0,
            barred: Default::default(),
            is_prefix: false,
            holes: 0,
            lengths: Lengths::new(),
            failure: Failure::Syntax,
            has_stopped: false,
            stack: Stack::new(),
            far_choices: FarChoices { entry: Nonterminal(0), made: 0, work: 0 },
            machine: None,
            feed,
            language: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn read_all<T>(
        &mut self,
        rule: Nonterminal,
        function: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Result<T, Stop> {
        self.far_choices.entry = rule;
        self.advance_from(self.token.end, first_wanted::<L>(rule));
        let value = function(self).into_result()?;
        self.require(Terminal::END)?;
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance_towards(&mut self, likely: Kinds, wanted: L::Wanted) {
        self.previous_end = self.token.end;
        match self.feed.try_next(self.text, self.token.end, wanted, likely) {
            Ok(token) => self.token = token,
            Err(offset) => self.advance_from(offset, wanted),
        }
    }

    /// Inlining this makes a large grammar take minutes to build. Its only call comes last, so it has few
    /// registers to save.
    #[inline(never)]
    pub(crate) fn advance(&mut self, wanted: L::Wanted) {
        self.advance_towards(Kinds::ALL, wanted);
    }

    #[inline(never)]
    pub(crate) fn advance_from(&mut self, offset: usize, wanted: L::Wanted) {
        self.token = self.feed.next(self.text, offset, wanted);
        if let Some(text) = self.feed.longer_text() {
            self.text = text;
        }
    }

    #[inline(always)]
    pub(super) fn require(&mut self, kind: Terminal) -> Result<(), Stop> {
        if self.token.kind == kind { Ok(()) } else { Err(self.misfit()) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn misfit(&mut self) -> Stop {
        self.stop(Failure::Syntax)
    }

    /// Where the machine could not make a choice.
    #[cold]
    #[inline(never)]
    pub(super) fn halt(&mut self, halt: Halt) -> Stop {
        let is_limit = matches!(halt, Halt::TooDeep | Halt::TooFar);
        self.stop(if is_limit { Failure::PastLimit(halt) } else { Failure::Syntax })
    }

    /// For good. Only the first failure counts, since walks go on to fail again.
    #[cold]
    pub(super) fn stop(&mut self, failure: Failure) -> Stop {
        if !self.has_stopped {
            (self.has_stopped, self.failure, self.token.kind) = (true, failure, Terminal::ERROR);
            self.feed.give_up();
        }
        Stop
    }

    /// For a value that cannot be made, which `#[recover]` may yet make up for.
    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, failure: Failure) -> Stop {
        self.failure = failure;
        Stop
    }

    /// Those at the next token.
    #[inline(always)]
    pub(super) fn bars(&mut self) -> &mut Bars {
        let can_be_empty = L::LAYOUT.is_some() || L::HAS_OWN_LEXER;
        let here = (
            self.feed.identity(self.token),
            if can_be_empty { self.feed.state() } else { LexState::default() },
        );
        if self.barred.1 != here {
            self.barred = (Bars::default(), here);
        }
        &mut self.barred.0
    }
}
