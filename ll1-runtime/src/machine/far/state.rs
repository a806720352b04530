//! What is asked of a prediction, what it works with, and what it finds.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::interner::Interner;
use super::stacks::{ListId, Stack, Stacks};
use crate::bars::Bars;
use crate::machine::thread::{Limit, Stop, Thread};
use crate::source::{Context, Fetched, LexState, Place};
use crate::tables::{Address, Alternative, Nonterminal, TerminalSet};

/// The steps that all the predictions of one parse may take: so many, and more for each byte of the input.
const BASE_ALLOWANCE: usize = 50_000_000;
const ALLOWANCE_PER_BYTE: usize = 200;

/// A machine's part in unbounded lookahead.
pub(crate) struct Far {
    /// The steps that are left.
    pub(crate) allowance: usize,
    pub(crate) role: Role,
    pub(super) guide: Option<Box<Guide>>,
    /// Taken out while it is in use.
    pub(super) room: Option<Box<Room>>,
}

impl Far {
    pub(crate) fn new(bytes: usize) -> Self {
        Self { allowance: Self::full_allowance(bytes), role: Role::Own, guide: None, room: None }
    }

    pub(crate) fn full_allowance(bytes: usize) -> usize {
        BASE_ALLOWANCE.saturating_add(bytes.saturating_mul(ALLOWANCE_PER_BYTE))
    }
}

/// That of the thread which is being run.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Own,
    /// It notes each choice, for a generated parser.
    Guide,
    /// It stands in for a generated parser, and lacks the callers as that does.
    Guided(FarChoices),
}

/// A thread that runs behind a generated parser, and catches up when that needs to know its callers.
pub(super) struct Guide {
    pub(super) thread: Thread,
    pub(super) choices: Vec<Alternative>,
}

/// Where a generated parser is among the choices that look far.
#[derive(Clone, Copy)]
pub(crate) struct FarChoices {
    pub(crate) entry: Nonterminal,
    pub(crate) made: usize,
    /// The steps that it has taken for them.
    pub(crate) work: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Question {
    pub(crate) nonterminal: Nonterminal,
    pub(crate) candidates: &'static [Alternative],
    /// The tokens that can come after the nonterminal anywhere.
    pub(crate) follow: TerminalSet,
    pub(crate) next: Fetched,
}

/// How a prediction sees the input.
#[derive(Clone, Copy)]
pub(crate) struct View {
    pub(crate) horizon: Limit,
    /// Whether guards go by the log, where it has an answer. Otherwise each counts as both answers.
    pub(crate) follows_log: bool,
    /// Within one, a `#[backtrack]` rule goes every way, since to try it would be to recurse.
    pub(crate) is_in_attempt: bool,
}

impl View {
    pub(crate) const WHOLE: Self = Self { horizon: Limit::NONE, follows_log: false, is_in_attempt: false };
}

pub(crate) struct Prediction {
    pub(crate) outcome: Outcome,
    /// The end of the furthest token that it looked at.
    pub(crate) seen: Place,
    /// The furthest that any reading got, and that any attempt of one did.
    pub(crate) furthest: Stop,
    pub(crate) abandoned: Stop,
}

pub(crate) enum Outcome {
    /// If the input is wrong, this is a way that gets furthest.
    Take(Alternative),
    /// Threads at the horizon, which between them can take all that any reading can there. With them an
    /// alternative that has already ended the open attempt.
    Undecided(Vec<Thread>, Option<Alternative>),
    NeedsCallers,
    /// The allowance is spent.
    TooFar,
}

/// The least is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rank {
    /// Of two readings, the first to take a soft keyword as a name, where the other did not, has the greater.
    pub(super) softness: u32,
    /// An operator that is too loose for its call only stops there.
    pub(super) is_declined: bool,
    /// Its place among the candidates.
    pub(super) candidate: u16,
}

/// Where some readings stand, between two tokens.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) rank: Rank,
    pub(super) address: Address,
    pub(super) stack: Stack,
    /// At [`Place::NEVER`] once it has ended the open attempt.
    pub(super) stop: Stop,
    /// Whether its last token was a soft keyword that it took as a name, and its rank has yet to show that.
    pub(super) has_softened: bool,
}

/// One way to lex the next token.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) stop: Stop,
    pub(super) next: Fetched,
    pub(super) is_past_horizon: bool,
    pub(super) is_taken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CutId(pub(super) u32);

/// A move that is still to be made before the next token is taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Move {
    pub(super) goal: Goal,
    pub(super) stack: Stack,
    pub(super) barred: Bars,
    pub(super) cut: CutId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Run(Address),
    Expand(Nonterminal),
}

/// Kept from one prediction to the next.
#[derive(Default)]
pub(super) struct Room {
    pub(super) stacks: Stacks,
    /// The best first.
    pub(super) readings: Vec<Reading>,
    pub(super) later: Vec<Reading>,
    pub(super) cuts: Vec<Cut>,
    pub(super) moves: Vec<Move>,
    pub(super) made: Interner<Move>,
    /// The lists of callers that have been returned to.
    pub(super) returns: Interner<(Goal, ListId, Bars, CutId)>,
    /// Numbers the open calls. Those of different ranks are kept apart.
    pub(super) calls: Interner<(Address, Context, Bars, CutId, Rank)>,
    pub(super) rests: Interner<(Address, Stack, Place, LexState, Context)>,
    pub(super) arrivals: Vec<(Rank, Move, Stop)>,
}
