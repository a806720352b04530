//! What all the threads of a parse share.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::far::Far;
use super::frames::Frames;
use super::guards::Answered;
use super::thread::{Stop, Thread};
use crate::program::Program;
use crate::source::{Context, Fetched, LexState, Place, Source};
use crate::tables::{Address, Alternative, Level, Nonterminal, Tables, Terminal};

/// All that the result of a `#[backtrack]` rule depends on. What can follow it does, since that decides how the
/// text at its end is cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Occasion {
    start: Place,
    first: Terminal,
    state: LexState,
    rule: Nonterminal,
    context: Context,
}

/// The result of a `#[backtrack]` rule on one occasion.
#[derive(Clone, Copy, Debug)]
pub(super) struct Attempt {
    /// The count of its first token, in the reading that made it.
    pub(super) count: usize,
    pub(super) winner: Option<(Alternative, Stop)>,
    pub(super) progress: Progress,
}

/// How far some readings got.
#[derive(Clone, Copy, Debug)]
pub(super) struct Progress {
    pub(super) furthest: Stop,
    /// The end of the furthest token that they looked at.
    pub(super) seen: Place,
}

/// A call that a generated parser makes, for the machine to make again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub(crate) rule: Nonterminal,
    pub(crate) floor: Level,
    pub(crate) depth: u32,
    pub(crate) from: Stop,
    pub(crate) context: Context,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Digest(u32);

pub struct Machine<'src> {
    pub(crate) tables: &'static Tables,
    pub(super) program: Program,
    pub(crate) source: Source<'src>,
    pub(crate) frames: Frames,
    /// It holds for one set of edits only.
    pub(super) memo: BTreeMap<Occasion, Attempt>,
    /// What the guards have said, in order.
    pub(crate) log: Vec<Answered>,
    /// How many tokens have been read while exploring, so that a search can bound its work.
    pub(crate) explored: usize,
    pub(crate) far: Far,
}

impl<'src> Machine<'src> {
    pub(crate) fn new(source: Source<'src>) -> Self {
        let (frames, memo, log) = Default::default();
        let far = Far::new(source.bytes.len());
        let (tables, program) = (source.tables, source.tables.program());
        Self { tables, program, source, frames, memo, log, explored: 0, far }
    }

    /// A thread that accepts if the whole input is one `rule`.
    pub(crate) fn start(&mut self, rule: Nonterminal) -> Thread {
        let context = self.source.contexts.apply(self.tables.sequels.entry(rule), Context::NONE);
        let from =
            (self.source.start(), self.source.first_wanted.unwrap_or_else(|| self.opening(rule, context)));
        self.thread(Call { rule, floor: Level::LOOSEST, depth: 0, from, context }, Address::FINISH)
    }

    /// The same, for another pass over the input, with an allowance of its own.
    pub(crate) fn start_afresh(&mut self, rule: Nonterminal) -> Thread {
        self.renew_allowance();
        self.start(rule)
    }

    pub(crate) fn renew_allowance(&mut self) {
        self.far.allowance = Far::full_allowance(self.source.bytes.len());
    }

    /// A thread that accepts as soon as the call ends.
    pub(crate) fn start_within(&mut self, call: Call) -> Thread {
        self.thread(call, Address::STOP)
    }

    fn thread(&mut self, call: Call, resume: Address) -> Thread {
        Thread {
            address: resume,
            frame: self.frames.root(resume, call.floor, call.depth, call.context),
            pending: Some(call.rule),
            barred: Default::default(),
            at: call.from.0,
            wanted: call.from.1,
            settled: Place::default(),
            abandoned: call.from,
        }
    }

    /// What can come next before a nonterminal, given what can come after it.
    pub(super) fn opening(&mut self, nonterminal: Nonterminal, context: Context) -> Context {
        self.source.contexts.apply(self.tables.sequels.opening(nonterminal), context)
    }

    #[inline]
    pub(crate) fn next(&mut self, thread: &Thread) -> Fetched {
        self.source.next(&thread.at, thread.wanted)
    }

    /// What can come after the productions that the thread is in.
    pub(super) fn context(&self, thread: &Thread) -> Context {
        self.frames.get(thread.frame).context
    }

    pub(super) fn occasion(&self, thread: &Thread, next: &Fetched, rule: Nonterminal) -> Occasion {
        let context = self.context(thread);
        Occasion { start: next.start, first: next.token.kind, state: next.state, rule, context }
    }

    /// Comes before a run with other edits.
    #[inline]
    pub(crate) fn forget_attempts(&mut self) {
        // Clearing is slow even when there is nothing to clear.
        if !self.memo.is_empty() {
            self.memo.clear();
        }
    }

    pub(crate) fn forget_attempts_before(&mut self, start: Place) {
        let (first, state, rule) = (Terminal::END, LexState::default(), Nonterminal(0));
        self.memo = self.memo.split_off(&Occasion { start, first, state, rule, context: Context::NONE });
    }

    /// Keeps the thread's stack as it is, whatever other threads do.
    pub(crate) fn keep(&mut self, thread: &Thread) -> Thread {
        self.frames.protect(thread.frame);
        *thread
    }

    /// Whether two threads treat the same further text alike.
    #[inline]
    pub(crate) fn agree(&self, a: &Thread, b: &Thread) -> bool {
        (a.address, a.pending, a.wanted, a.at.state) == (b.address, b.pending, b.wanted, b.at.state)
            && a.bars() == b.bars()
            && self.frames.equal(a.frame, b.frame)
    }

    /// Equal for threads that agree, and seldom for others.
    pub(crate) fn digest(&self, thread: &Thread) -> Digest {
        let pending = thread.pending.map_or(0, |nonterminal| u32::from(nonterminal.0));
        Digest(u32::from(self.frames.get(thread.frame).digest) << 16 ^ thread.address.0 ^ pending)
    }
}
