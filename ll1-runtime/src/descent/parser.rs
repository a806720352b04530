//! The state of a generated parser, and its moves from token to token.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;
use core::marker::PhantomData;
use core::ops::Range;

use super::feed::Feed;
use super::lists::{Lengths, ListId};
use super::stack::Stack;
use crate::error::{Cause, Error};
use crate::language::Language;
use crate::lex::{Bits, Kinds};
use crate::machine::{FarChoices, Halt, Machine};
use crate::source::{LexState, Token, fetch};
use crate::tables::{Choice, Level, Nonterminal, Spelling, Terminal};
use crate::text::Sealed;

/// The parse cannot go on. The reason stays in the parser, so that results stay small.
#[derive(Debug)]
pub struct Stop;

/// A rule's value on its way to the caller.
///
/// The `Cell` keeps `Result` from putting its tag in a spare pattern of the value. To read a tag there, the
/// compiler copies a large value in odd pieces, which made JSON objects 10% slower.
pub struct Made<T, Rule = T>(Cell<T>, PhantomData<Rule>);

impl<T, Rule> Made<T, Rule> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Cell::new(value), PhantomData)
    }

    #[inline]
    pub fn get(self) -> T {
        self.0.into_inner()
    }
}

/// What a rule's function returns. If it takes a sink, `T` is what that made of the rule's value.
pub type Outcome<T, Rule = T> = Result<Made<T, Rule>, Stop>;

pub(crate) enum Failure {
    Syntax,
    PastLimit(Halt),
    OutOfStack,
    Action(Error),
    /// While recovering: a value cannot be made, and the error behind that is already recorded.
    Hole,
}

/// The place between two tokens.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    previous_end: usize,
    next_start: usize,
    pub(super) holes: usize,
}

impl Mark {
    /// From the first token after this mark to the last one before `end`; empty if there is none.
    #[inline(always)]
    pub fn to(self, end: Self) -> Range<usize> {
        self.next_start..end.previous_end.max(self.next_start)
    }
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

/// Each method that generated code calls takes `&mut self`. One that took `&self` would lose to a method of
/// the same name in a user's blanket trait.
pub struct Parser<'src, L: Language, F> {
    pub(super) text: &'src L::Text,
    /// The next token.
    pub(crate) token: Token,
    pub(crate) previous_end: usize,
    /// In a stream, how much of the input lies before the text.
    pub(crate) base: usize,
    pub(super) depth: u32,
    barred: Option<(Level, usize, LexState)>,
    /// Whether a token that guards refuse ends the input.
    pub(super) is_prefix: bool,
    /// How many values have been lost that no `#[recover]` rule has stood in for yet.
    pub(super) holes: usize,
    pub(crate) lengths: Lengths,
    pub(crate) failure: Failure,
    stack: Stack,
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
            barred: None,
            is_prefix: false,
            holes: 0,
            lengths: Lengths::new(),
            failure: Failure::Syntax,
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
        function: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.far_choices.entry = rule;
        self.advance_from(self.token.end, first_wanted::<L>(rule));
        let value = function(self)?;
        self.check(Terminal::END)?;
        Ok(value)
    }

    #[inline(always)]
    pub fn peek(&mut self) -> Terminal {
        self.token.kind
    }

    #[inline(always)]
    pub fn mark(&mut self) -> Mark {
        let base = if L::REACHES.is_some() { self.base } else { 0 };
        Mark {
            previous_end: self.previous_end.wrapping_add(base),
            next_start: self.token.start.wrapping_add(base),
            holes: if F::RECOVERS { self.holes } else { 0 },
        }
    }

    /// Passes over the next token, whose kind is known, where no contextual token can come after it.
    #[inline]
    pub fn bump(&mut self) {
        self.bump_before(L::Wanted::EMPTY);
    }

    /// Passes over the next token, whose kind is known.
    #[inline]
    pub fn bump_before(&mut self, wanted: L::Wanted) {
        // Each place has this test to itself, where it is easy to predict.
        if F::IS_DIRECT
            && (L::LAYOUT.is_none() || self.feed.state().line.has_begun())
            && let Some(token) = fetch::punctuation::<L>(self.text.raw(), self.token.end)
        {
            (self.previous_end, self.token) = (token.start, token);
        } else {
            self.advance(wanted);
        }
    }

    /// The same, with the lexer's shortcuts for the `likely` tokens written out in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bump_towards(&mut self, likely: Kinds, wanted: L::Wanted) {
        self.previous_end = self.token.end;
        match self.feed.try_next(self.text, self.token.end, wanted, likely) {
            Ok(token) => self.token = token,
            Err(offset) => self.advance_from(offset, wanted),
        }
    }

    /// Inlining this makes a large grammar take minutes to build. Its only call comes last, so it has few
    /// registers to save.
    #[inline(never)]
    fn advance(&mut self, wanted: L::Wanted) {
        self.bump_towards(Kinds::ALL, wanted);
    }

    #[inline(never)]
    pub(crate) fn advance_from(&mut self, offset: usize, wanted: L::Wanted) {
        self.token = self.feed.next(self.text, offset, wanted);
        if let Some(text) = self.feed.longer_text() {
            self.text = text;
        }
    }

    /// The text of the next token, whose kind is known.
    #[inline]
    pub fn text(&mut self) -> Result<&'src L::Text, Stop> {
        let token = self.token;
        if F::RECOVERS && token.is_supplied {
            return self.supplied_text(token.kind);
        }
        Ok(self.text.part(token.start..token.end))
    }

    #[inline]
    pub fn check(&mut self, kind: Terminal) -> Result<(), Stop> {
        if self.token.kind == kind { Ok(()) } else { Err(self.mismatch()) }
    }

    /// As [`check`](Self::check), for a token that soft keywords stand in for.
    #[inline]
    pub fn check_name(&mut self, kind: Terminal) -> Result<(), Stop> {
        if L::tables().terminal(self.token.kind).soft == Some(kind) { Ok(()) } else { self.check(kind) }
    }

    /// As [`check`](Self::check), for the helper of a `~x`.
    #[inline]
    pub fn check_any(&mut self, helper: Nonterminal) -> Result<(), Stop> {
        if L::tables().choice(helper, self.token.kind) == Choice::Fail {
            Err(self.mismatch())
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn expect(&mut self, kind: Terminal) -> Result<(), Stop> {
        self.check(kind)?;
        self.bump();
        Ok(())
    }

    /// Comes before each push.
    #[inline]
    pub fn make_room<T>(&mut self, id: ListId, list: &mut Vec<T>) {
        self.lengths.make_room(id, self.depth, list);
    }

    #[cold]
    pub fn mismatch(&mut self) -> Stop {
        self.fail(Failure::Syntax)
    }

    /// Where the machine could not make a choice.
    #[cold]
    pub(super) fn halt(&mut self, halt: Halt) -> Stop {
        let is_limit = matches!(halt, Halt::TooDeep | Halt::TooFar);
        self.fail(if is_limit { Failure::PastLimit(halt) } else { Failure::Syntax })
    }

    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, failure: Failure) -> Stop {
        self.failure = failure;
        Stop
    }

    /// Comes before a call that counts towards the depth limit.
    #[inline]
    pub fn nest(&mut self) -> Result<(), Stop> {
        self.depth += 1;
        if self.depth > L::MAX_DEPTH { Err(self.fail(Failure::PastLimit(Halt::TooDeep))) } else { Ok(()) }
    }

    #[inline]
    pub fn unnest(&mut self) {
        self.depth -= 1;
    }

    /// A function that can recurse without bound asks this first, and if so calls itself on a fresh stack.
    #[inline]
    pub fn is_low_on_stack(&mut self) -> bool {
        !self.stack.has_room()
    }

    #[cold]
    #[inline(never)]
    pub fn on_fresh_stack<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        let (mut rule, mut result) = (Some(rule), None);
        self.switch_stacks(&mut |parser| {
            if let Some(rule) = rule.take() {
                result = Some(rule(parser));
            }
        });
        match result {
            Some(result) => result,
            None => Err(self.fail(Failure::OutOfStack)),
        }
    }

    fn switch_stacks(&mut self, call: &mut dyn FnMut(&mut Self)) {
        let Some(mut segment) = self.stack.take_segment() else { return };
        let outer = segment.run(&mut |fresh| {
            let outer = self.stack.replace_limit(fresh);
            call(self);
            outer
        });
        self.stack.replace_limit(outer);
        self.stack.keep_segment(segment);
    }

    /// Bars the operators of a `nonassoc` level from coming next.
    #[inline]
    pub fn bar(&mut self, level: Level) {
        self.barred = Some(self.bar_here(level));
    }

    #[inline(always)]
    fn bar_here(&self, level: Level) -> (Level, usize, LexState) {
        let can_be_empty = L::LAYOUT.is_some() || L::HAS_OWN_LEXER;
        (
            level,
            self.feed.identity(self.token),
            if can_be_empty { self.feed.state() } else { LexState::default() },
        )
    }

    /// True only of a soft keyword, which may yet be a name. Any other operator that is barred is an error.
    #[inline]
    pub fn is_barred(&mut self, level: Level) -> Result<bool, Stop> {
        let is_barred = self.barred == Some(self.bar_here(level));
        if is_barred && L::tables().terminal(self.token.kind).soft.is_none() {
            Err(self.mismatch())
        } else {
            Ok(is_barred)
        }
    }

    /// Runs an action that may fail.
    #[inline(always)]
    pub fn action<T>(
        &mut self,
        span: Range<usize>,
        action: impl FnOnce() -> Result<T, Cause>,
    ) -> Result<T, Stop> {
        match action() {
            Ok(value) => Ok(value),
            Err(cause) => Err(self.action_failed(span, cause)),
        }
    }

    #[cold]
    #[inline(never)]
    fn action_failed(&mut self, span: Range<usize>, cause: Cause) -> Stop {
        let error = Error::action(span, cause);
        let Some(follower) = self.feed.recovering() else { return self.fail(Failure::Action(error)) };
        follower.leader.errors_of_actions.push(error);
        self.fail(Failure::Hole)
    }

    #[cold]
    fn supplied_text(&mut self, kind: Terminal) -> Result<&'src L::Text, Stop> {
        let info = L::tables().terminal(kind);
        match info.spelling {
            Spelling::Literal => Ok(L::Text::from_literal(info.name)),
            _ if L::tables().layout_role(kind).is_some() => Ok(L::Text::from_literal("")),
            _ => Err(self.fail(Failure::Hole)),
        }
    }
}
