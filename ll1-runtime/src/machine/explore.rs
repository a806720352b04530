//! Follows a thread down every way that its forks leave open, depth first.
//!
//! The input is cut off at a horizon. A `Peek` that would look past it, and a guard whose answer
//! is unknown, go every way. Unbounded lookahead takes its own readings there. A `#[backtrack]` rule goes on to its next alternative only when one
//! fails, and its result is remembered, which keeps nested use polynomial.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem;

use super::engine::{Attempt, Digest, Machine, Occasion, Progress};
use super::far::{Outcome, Question, View};
use super::frames::{Frame, FrameId};
use super::guards::{Answer, Answered};
use super::step::Pause;
use super::thread::{Halt, Limit, Observer, Stop, Thread, further};
use crate::source::{Fetched, Place, Position};
use crate::tables::{Address, Alternative, Choice, Fork, Level, Nonterminal, Terminal};

/// How many threads an exploration may keep, and how many more for each byte of the text. Nested guards whose
/// alternatives begin alike double them at each level.
const MAX_KEPT: usize = 1 << 18;
const MAX_KEPT_PER_BYTE: usize = 8;

/// A trial guesses at each guard that it passes, so a guess has to be cheap.
const MAX_KEPT_IN_GUESS: usize = 64;

/// Where to go on from when the current thread fails.
struct Branch {
    /// Stands at the fork.
    thread: Thread,
    nonterminal: Nonterminal,
    way: Way,
}

enum Way {
    Also(Answer),
    /// The thread is past its fork.
    Onward,
    /// The first of `alternatives` is being tried; it has matched when `marker` returns.
    Ordered {
        alternatives: &'static [Alternative],
        marker: FrameId,
        occasion: Occasion,
        outer: Progress,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Every thread that arrives at the horizon, with the answers of guards as they are logged.
    Frontier,
    /// Only the first of those.
    First,
    /// Every thread that arrives, whatever guards say.
    AnyFrontier,
    /// Only the first of those, if it is found soon.
    Guess,
    /// The same as `AnyFrontier`, but a thread that nests too deeply counts as getting past the end.
    Furthest,
    /// The same as `AnyFrontier`, with this in place of the next token.
    Offer(Terminal),
    /// The result of the `#[backtrack]` rule that the thread stands at.
    Winner,
}

impl Goal {
    fn follows_log(self) -> bool {
        matches!(self, Self::Frontier | Self::First)
    }
}

struct Explorer<'a, 'src, O> {
    machine: &'a mut Machine<'src>,
    horizon: Limit,
    observer: &'a mut O,
    goal: Goal,
    branches: Vec<Branch>,
    /// Since the innermost open attempt began.
    progress: Progress,
    frontier: Vec<Thread>,
    /// A thread that agrees with one that was kept at the same meeting has nothing to add.
    kept: BTreeMap<(Meeting, Digest), Vec<Thread>>,
    room: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meeting {
    /// Before the token that has this start and count.
    Fork(Place, usize),
    Horizon,
}

impl Machine<'_> {
    /// The frontier, and how far any thread got.
    pub(super) fn survey<O: Observer>(
        &mut self,
        start: &Thread,
        horizon: Limit,
        goal: Goal,
        observer: &mut O,
    ) -> (Vec<Thread>, Progress) {
        let start = self.keep(start);
        let memo = mem::take(&mut self.memo);
        let mut explorer = Explorer::new(self, &start, horizon, goal, observer);
        if !explorer.arrives(&start) {
            explorer.explore(start);
        }
        let found = (explorer.frontier, explorer.progress);
        self.memo = memo;
        found
    }

    /// The result of the `#[backtrack]` rule that the thread stands at.
    pub(super) fn attempt(
        &mut self,
        thread: &Thread,
        next: &Fetched,
        rule: Nonterminal,
    ) -> Result<Attempt, Halt> {
        let occasion = self.occasion(thread, next, rule);
        if !self.memo.contains_key(&occasion) {
            let mark = self.frames.mark();
            Explorer::new(self, thread, Limit::NONE, Goal::Winner, &mut ()).explore(*thread);
            self.frames.release(mark);
        }
        let limit = if self.far.allowance == 0 { Halt::TooFar } else { Halt::TooDeep };
        self.memo.get(&occasion).map(|attempt| attempt.made_at(&thread.at)).ok_or(limit)
    }
}

impl Attempt {
    /// As it is for a reading that has counted its way to `start` in its own way.
    fn made_at(mut self, start: &Position) -> Self {
        for (at, _) in self.winner.iter_mut().map(|(_, end)| end).chain([&mut self.progress.furthest]) {
            (at.count, at.answers) = (at.count - self.count + start.count, start.answers);
        }
        Self { count: start.count, ..self }
    }
}

impl Progress {
    fn from(thread: &Thread) -> Self {
        Self { furthest: (thread.at, thread.wanted), seen: thread.at.place }
    }

    fn add(&mut self, other: Self) {
        *self = Self { furthest: further(self.furthest, other.furthest), seen: self.seen.max(other.seen) };
    }
}

impl<'a, 'src, O: Observer> Explorer<'a, 'src, O> {
    fn new(
        machine: &'a mut Machine<'src>,
        start: &Thread,
        horizon: Limit,
        goal: Goal,
        observer: &'a mut O,
    ) -> Self {
        let (branches, frontier, kept) = Default::default();
        let room = match goal {
            Goal::Guess => MAX_KEPT_IN_GUESS,
            _ => MAX_KEPT.saturating_add(machine.source.bytes.len().saturating_mul(MAX_KEPT_PER_BYTE)),
        };
        Self {
            machine,
            horizon,
            observer,
            goal,
            branches,
            progress: Progress::from(start),
            frontier,
            kept,
            room,
        }
    }

    /// The thread's next token. Past the horizon it is one that nothing takes.
    fn next(&mut self, thread: &Thread) -> Fetched {
        let next = match self.goal {
            Goal::Offer(kind) => Fetched::offered(kind, &thread.at),
            _ => self.machine.next(thread),
        };
        if self.horizon.excludes(&thread.at, &next) {
            Fetched::offered(Terminal::ERROR, &thread.at)
        } else {
            next
        }
    }

    fn explore(&mut self, start: Thread) {
        let mut current = Some(start);
        while let Some(mut thread) = current.or_else(|| self.next_branch()) {
            let (from, mut next) = (thread.at.count, self.next(&thread));
            let pause = self.machine.run(&mut thread, &mut next, self.horizon, self.observer);
            self.machine.explored += thread.at.count - from;
            self.progress.add(Progress { seen: next.end, ..Progress::from(&thread) });
            current = match pause {
                // It goes on, since an attempt that ends here rules out its later alternatives.
                Pause::Halt(Halt::Reached) => self.arrives(&thread).then_some(thread),
                Pause::Halt(Halt::TooDeep) if self.goal == Goal::Winner => return,
                Pause::Halt(Halt::TooDeep) if self.goal == Goal::Furthest => {
                    return self.progress.furthest.0.place = Place::NEVER;
                }
                Pause::Halt(_) => None,
                Pause::Fork(nonterminal, choice) => self.fork(thread, &next, nonterminal, choice),
                Pause::Yield => self.win(thread),
            };
            if self.is_over() {
                return;
            }
        }
    }

    fn is_over(&self) -> bool {
        self.machine.far.allowance == 0
            || self.goal == Goal::Guess && self.room == 0
            || matches!(self.goal, Goal::First | Goal::Guess) && !self.frontier.is_empty()
    }

    /// Adds a thread to the frontier if it stands at the horizon. One whose last token lies across that does not.
    fn arrives(&mut self, thread: &Thread) -> bool {
        let has_arrived = thread.at.count == self.horizon.count
            || self.horizon.place != Place::NEVER && self.machine.next(thread).start == self.horizon.place;
        if has_arrived && self.is_first(Meeting::Horizon, thread) {
            self.frontier.push(*thread);
        }
        has_arrived
    }

    /// Keeps the thread unless its like is there. Without room, the machine's allowance is spent, unless this is a guess.
    fn is_first(&mut self, meeting: Meeting, thread: &Thread) -> bool {
        let earlier = self.kept.entry((meeting, self.machine.digest(thread))).or_default();
        if earlier.iter().any(|other| self.machine.agree(other, thread)) {
            return false;
        }
        earlier.push(self.machine.keep(thread));
        match self.room.checked_sub(earlier.len()) {
            Some(room) => self.room = room,
            None if self.goal == Goal::Guess => self.room = 0,
            None => self.machine.far.allowance = 0,
        }
        true
    }

    fn fork(
        &mut self,
        mut thread: Thread,
        next: &Fetched,
        nonterminal: Nonterminal,
        mut choice: Choice,
    ) -> Option<Thread> {
        let (mut at, mut last) = (thread.at, *next);
        loop {
            let fork = match choice {
                Choice::Fail => return None,
                Choice::Take(alternative) => {
                    return self.obey(thread, nonterminal, Answer::Take(alternative));
                }
                Choice::Fork(fork) => self.machine.tables.fork(fork),
            };
            match *fork {
                Fork::Try(alternatives) => {
                    return self.begin_attempt(thread, next, nonterminal, alternatives);
                }
                Fork::Peek { sequel, arms, otherwise, .. } => {
                    self.machine.peek(&thread, (&mut at, &mut last), sequel);
                    if self.horizon.excludes(&at, &last) {
                        break;
                    }
                    self.progress.seen = self.progress.seen.max(last.end);
                    choice = self.machine.tables.peek_arm(arms, otherwise, last.token.kind);
                }
                Fork::Far { .. } if matches!(self.goal, Goal::Offer(_)) => break,
                Fork::Far { candidates, follow } => {
                    return self.look_far(thread, Question { nonterminal, candidates, follow, next: *next });
                }
                Fork::Guard { .. } | Fork::Relex { .. } => {
                    let log = if self.goal.follows_log() { &self.machine.log[..] } else { &[] };
                    let Some(answer) = Answered::follow(log, &mut thread.at, next, nonterminal) else {
                        break;
                    };
                    return self.obey(thread, nonterminal, answer);
                }
            }
        }
        self.go_every_way(&thread, next, nonterminal, choice);
        None
    }

    fn look_far(&mut self, thread: Thread, question: Question) -> Option<Thread> {
        let is_in_attempt = self.branches.iter().any(|branch| matches!(branch.way, Way::Ordered { .. }));
        let view = View { horizon: self.horizon, follows_log: self.goal.follows_log(), is_in_attempt };
        let (mark, thread) = (self.machine.frames.mark(), self.machine.keep(&thread));
        // The attempts of a prediction know of no horizon.
        let memo = mem::take(&mut self.machine.memo);
        let mut witness = |(at, wanted): &Stop, next: &Fetched| self.observer.foresee(at, *wanted, next);
        let prediction = self.machine.predict(&thread, question, view, &mut witness);
        self.machine.memo = memo;
        self.progress.add(Progress { furthest: prediction.furthest, seen: prediction.seen });
        let nonterminal = question.nonterminal;
        let alternative = match prediction.outcome {
            Outcome::Take(alternative) => {
                self.machine.frames.release(mark);
                Some(alternative)
            }
            Outcome::Undecided(threads, finished) => {
                for thread in threads {
                    if self.arrives(&thread) && is_in_attempt {
                        self.branches.push(Branch { thread, nonterminal, way: Way::Onward });
                    }
                }
                finished
            }
            Outcome::NeedsCallers | Outcome::TooFar => None,
        };
        self.obey(thread, nonterminal, Answer::Take(alternative?))
    }

    fn go_every_way(&mut self, thread: &Thread, next: &Fetched, nonterminal: Nonterminal, choice: Choice) {
        if self.is_first(Meeting::Fork(next.start, thread.at.count), thread) {
            let thread = *thread;
            let answers = self.machine.answers(&thread, nonterminal, choice, next).into_iter();
            self.branches.extend(answers.rev().map(|answer| Branch {
                thread,
                nonterminal,
                way: Way::Also(answer),
            }));
        }
    }

    fn obey(&mut self, mut thread: Thread, nonterminal: Nonterminal, answer: Answer) -> Option<Thread> {
        self.machine.obey(&mut thread, nonterminal, answer);
        match answer {
            Answer::Refuse => return None,
            Answer::Take(alternative) => self.observer.enter(nonterminal, alternative),
            Answer::Again(_) => _ = self.arrives(&thread),
        }
        Some(thread)
    }

    fn begin_attempt(
        &mut self,
        mut thread: Thread,
        next: &Fetched,
        nonterminal: Nonterminal,
        alternatives: &'static [Alternative],
    ) -> Option<Thread> {
        let occasion = self.machine.occasion(&thread, next, nonterminal);
        if let Some(attempt) = self.machine.memo.get(&occasion).map(|attempt| attempt.made_at(&thread.at)) {
            self.progress.add(attempt.progress);
            let (_, (end, wanted)) = attempt.winner?;
            self.machine.leave(&mut thread);
            if end.count > thread.at.count {
                (thread.at, thread.wanted) = (end, wanted);
                self.arrives(&thread);
            }
            return Some(thread);
        }
        let Frame { depth, context, .. } = self.machine.frames.get(thread.frame);
        thread.frame = self.machine.frames.push(thread.frame, Address::YIELD, Level::LOOSEST, depth, context);
        let thread = self.machine.keep(&thread);
        let outer = mem::replace(&mut self.progress, Progress::from(&thread));
        let way = Way::Ordered { alternatives, marker: thread.frame, occasion, outer };
        self.branches.push(Branch { thread, nonterminal, way });
        self.obey(thread, nonterminal, Answer::Take(alternatives[0]))
    }

    /// An alternative has matched whole, so the later ones are dropped.
    fn win(&mut self, mut thread: Thread) -> Option<Thread> {
        let frames = &self.machine.frames;
        let is_its = |branch: &Branch| match branch.way {
            Way::Ordered { marker, .. } => frames.get(marker).caller == thread.frame,
            Way::Also(_) | Way::Onward => false,
        };
        // An attempt that began before this exploration has no branch.
        if let Some(index) = self.branches.iter().rposition(is_its) {
            let branch = self.branches.remove(index);
            let is_certain = index == self.branches.len();
            self.end_attempt(&branch, is_certain, Some((thread.at, thread.wanted)));
            if self.goal == Goal::Winner && self.branches.is_empty() {
                return None;
            }
        }
        self.machine.leave(&mut thread);
        Some(thread)
    }

    fn end_attempt(&mut self, branch: &Branch, remember: bool, end: Option<Stop>) {
        let Way::Ordered { alternatives, occasion, outer, .. } = branch.way else {
            return;
        };
        if remember {
            let winner = end.map(|end| (alternatives[0], end));
            self.machine
                .memo
                .insert(occasion, Attempt { count: branch.thread.at.count, winner, progress: self.progress });
        }
        self.progress.add(outer);
    }

    fn next_branch(&mut self) -> Option<Thread> {
        loop {
            let mut branch = self.branches.pop()?;
            let Branch { thread, nonterminal, .. } = branch;
            match &mut branch.way {
                Way::Also(answer) => return self.obey(thread, nonterminal, *answer),
                Way::Onward => return Some(thread),
                Way::Ordered { alternatives, .. } if alternatives.len() > 1 => {
                    *alternatives = &alternatives[1..];
                    let next = alternatives[0];
                    self.branches.push(branch);
                    return self.obey(thread, nonterminal, Answer::Take(next));
                }
                Way::Ordered { .. } => self.end_attempt(&branch, true, None),
            }
        }
    }
}
