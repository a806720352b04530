//! The table-driven engine. It runs no actions and never recurses.
//!
//! A [`Thread`] is one state of a parse, and is cheap to copy, because threads share their
//! [`Frames`]. That is what errors, repair and backtracking stand on.

mod expect;
mod explore;
mod fault;
mod frames;
mod pairs;
mod step;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

pub(crate) use expect::Expectation;
use explore::Attempt;
pub(crate) use fault::{Checkpoints, Fault};
pub(crate) use frames::{FrameId, Frames};
pub(crate) use pairs::{Pair, PairFinder};

use crate::tables::{
    Address, Alternative, Choice, Fork, Level, MAX_LOOKAHEAD, Nonterminal, Tables, Terminal, peek_arm,
};

/// Tokens by position. Every position past the last holds `END`.
pub(crate) trait Input {
    fn kind(&mut self, position: usize) -> Terminal;
}

/// Watches the moves of a thread.
pub(crate) trait Observer {
    /// Whether slots matter. If not, a right-recursive list takes no frames.
    const GATHERS: bool = false;

    fn enter(&mut self, _: Nonterminal, _: Alternative, _position: usize) {}
    /// The production just entered was an operator too loose to take, so it counts as empty.
    fn decline(&mut self) {}
    fn shift(&mut self, _: Address, _position: usize) {}
    /// The soft keyword that is about to be shifted stands in for a name.
    fn soften(&mut self) {}
    fn gather(&mut self, _slots: u16, _under: u16, _position: usize) {}
}

impl Observer for () {}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Thread {
    address: Address,
    frame: FrameId,
    /// A nonterminal that has been called and has yet to choose a production.
    pending: Option<Nonterminal>,
    barred: Option<(Level, usize)>,
    /// How many entries of the guard log lie behind it.
    pub(crate) guards_passed: usize,
    /// The next token.
    pub(crate) position: usize,
    /// No token from here on has had a say in a fork, so the thread outlives an edit there.
    pub(crate) settled: usize,
    /// The furthest token that an abandoned attempt stopped at.
    abandoned_at: usize,
}

impl Thread {
    /// The first token that neither it nor any attempt of its own could take.
    pub(crate) fn furthest(&self) -> usize {
        self.position.max(self.abandoned_at)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digest(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// It has just taken the token before the position that it was to stop at.
    Reached,
    Accepted,
    Mismatch,
    TooDeep,
    /// It stands at a guard whose outcome is not in the log.
    Guard,
}

/// What the guards of one decision said; no alternative if all refused and none is unguarded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GuardOutcome {
    pub(crate) position: usize,
    pub(crate) nonterminal: Nonterminal,
    pub(crate) alternative: Option<Alternative>,
}

/// What is remembered of `#[backtrack]` rules. It holds for one sequence of tokens only.
pub(crate) type Memo = BTreeMap<(usize, Nonterminal), Attempt>;

pub(crate) struct Machine {
    pub(crate) tables: &'static Tables,
    pub(crate) frames: Frames,
    pub(crate) memo: Memo,
    pub(crate) guards: Vec<GuardOutcome>,
    /// How many tokens have been read while exploring, so that a search can bound its work.
    pub(crate) explored: usize,
}

impl Machine {
    pub(crate) fn new(tables: &'static Tables) -> Self {
        Self { tables, frames: Frames::default(), memo: Memo::new(), guards: Vec::new(), explored: 0 }
    }

    /// A thread that accepts if the whole input is one `rule`.
    pub(crate) fn start(&mut self, rule: Nonterminal) -> Thread {
        self.thread(rule, Address::FINISH, Level::LOOSEST, 0)
    }

    /// A thread that accepts as soon as one call of `rule` ends.
    pub(crate) fn start_within(&mut self, call: Call) -> Thread {
        let mut thread = self.thread(call.rule, Address::STOP, call.floor, call.depth);
        thread.position = call.position;
        thread.guards_passed = call.guards_passed;
        thread
    }

    fn thread(&mut self, rule: Nonterminal, resume: Address, floor: Level, depth: u32) -> Thread {
        Thread {
            address: resume,
            frame: self.frames.root(resume, floor, depth),
            pending: Some(rule),
            barred: None,
            guards_passed: 0,
            position: 0,
            settled: 0,
            abandoned_at: 0,
        }
    }

    /// Comes before a run over other tokens.
    #[inline]
    pub(crate) fn forget_attempts(&mut self) {
        // Clearing is slow even when there is nothing to clear.
        if !self.memo.is_empty() {
            self.memo.clear();
        }
    }

    /// Keeps the thread's stack as it is, whatever other threads do.
    pub(crate) fn keep(&mut self, thread: &Thread) -> Thread {
        self.frames.protect(thread.frame);
        *thread
    }

    /// Whether two threads treat all further input alike.
    #[inline]
    pub(crate) fn agree(&self, a: &Thread, b: &Thread) -> bool {
        let bar = |thread: &Thread| thread.barred.filter(|bar| bar.1 == thread.position).map(|bar| bar.0);
        a.address == b.address
            && a.pending == b.pending
            && bar(a) == bar(b)
            && self.frames.equal(a.frame, b.frame)
    }

    /// Equal for threads that agree, and seldom for others.
    pub(crate) fn digest(&self, thread: &Thread) -> Digest {
        let pending = thread.pending.map_or(0, |nonterminal| u32::from(nonterminal.0));
        Digest(u32::from(self.frames.get(thread.frame).digest) << 16 ^ thread.address.0 ^ pending)
    }

    /// Makes the moves of the generated parser, up to the position `until`.
    #[inline]
    pub(crate) fn advance<I: Input, O: Observer>(
        &mut self,
        thread: &mut Thread,
        input: &mut I,
        until: usize,
        observer: &mut O,
    ) -> Halt {
        loop {
            match self.run(thread, input, until, observer) {
                step::Pause::Halt(halt) => return halt,
                step::Pause::Yield => self.leave(thread),
                step::Pause::Fork(nonterminal, choice) => {
                    match self.decide(thread, input, nonterminal, choice) {
                        Ok(alternative) => {
                            observer.enter(nonterminal, alternative, thread.position);
                            self.enter(thread, nonterminal, alternative);
                        }
                        Err(halt) => return halt,
                    }
                }
            }
        }
    }

    /// As [`advance`](Self::advance), and a guard with no known outcome goes the most promising way.
    #[inline]
    pub(crate) fn advance_guessing<I: Input, O: Observer>(
        &mut self,
        thread: &mut Thread,
        input: &mut I,
        until: usize,
        observer: &mut O,
    ) -> Halt {
        loop {
            let halt = self.advance(thread, input, until, observer);
            if halt != Halt::Guard {
                return halt;
            }
            let guess = self.guess(thread, input);
            let Some(alternative) = guess.alternative else {
                return Halt::Mismatch;
            };
            observer.enter(guess.nonterminal, alternative, thread.position);
            self.enter(thread, guess.nonterminal, alternative);
        }
    }

    fn decide(
        &mut self,
        thread: &mut Thread,
        input: &mut dyn Input,
        nonterminal: Nonterminal,
        mut choice: Choice,
    ) -> Result<Alternative, Halt> {
        loop {
            let fork = match choice {
                Choice::Fail => return Err(Halt::Mismatch),
                Choice::Take(alternative) => return Ok(alternative),
                Choice::Fork(fork) => self.tables.fork(fork),
            };
            choice = match *fork {
                Fork::Peek { distance, arms, otherwise, .. } => {
                    let position = thread.position + usize::from(distance);
                    thread.settled = thread.settled.max(position + 1);
                    peek_arm(arms, otherwise, input.kind(position))
                }
                Fork::Guard(..) => self.logged(thread, nonterminal).ok_or(Halt::Guard)?,
                Fork::Try(_) => {
                    let attempt = self.attempt(thread, input, nonterminal)?;
                    thread.abandoned_at = thread.abandoned_at.max(attempt.furthest);
                    thread.settled = thread.settled.max(attempt.furthest + MAX_LOOKAHEAD);
                    attempt.winner.map_or(Choice::Fail, |(alternative, _)| Choice::Take(alternative))
                }
            };
        }
    }

    /// The logged outcome of the guards that the thread stands at.
    fn logged(&self, thread: &mut Thread, nonterminal: Nonterminal) -> Option<Choice> {
        let later = self.guards.get(thread.guards_passed..)?.iter();
        let (index, outcome) = later
            .take_while(|outcome| outcome.position <= thread.position)
            .enumerate()
            .find(|(_, outcome)| (outcome.position, outcome.nonterminal) == (thread.position, nonterminal))?;
        thread.guards_passed += index + 1;
        Some(outcome.alternative.map_or(Choice::Fail, Choice::Take))
    }

    /// The alternative of a `#[backtrack]` rule that a generated parser is to run.
    pub(crate) fn winner(&mut self, call: Call, input: &mut dyn Input) -> Result<Alternative, Halt> {
        let mark = self.frames.mark();
        let thread = self.start_within(call);
        let attempt = self.attempt(&thread, input, call.rule);
        self.frames.release(mark);
        attempt?.winner.map(|(alternative, _)| alternative).ok_or(Halt::Mismatch)
    }
}

/// A call that a generated parser makes, for the machine to make again.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub(crate) rule: Nonterminal,
    pub(crate) floor: Level,
    pub(crate) depth: u32,
    pub(crate) position: usize,
    pub(crate) guards_passed: usize,
}
