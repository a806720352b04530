//! Follows a thread down every way that its forks leave open, depth first.
//!
//! The input is cut off at a horizon. A `Peek` that would look past it, and a guard whose outcome
//! is unknown, go every way. A `#[backtrack]` rule goes on to its next alternative only when one
//! fails, and its result is remembered, which keeps nested use polynomial.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem;

use super::step::Pause;
use super::{FrameId, GuardOutcome, Halt, Input, Machine, Observer, Thread};
use crate::tables::{Address, Alternative, Choice, Fork, Level, Nonterminal, Terminal, peek_arm};

/// How many tokens a guess at a guard's outcome looks at.
const GUESS_LENGTH: usize = 6;

/// The result of a `#[backtrack]` rule at one position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    /// The alternative, and the position after it.
    pub(super) winner: Option<(Alternative, usize)>,
    pub(super) furthest: usize,
}

/// Where to go on from when the current thread fails.
struct Branch {
    /// Stands at the fork.
    thread: Thread,
    nonterminal: Nonterminal,
    way: Way,
}

enum Way {
    Also(Alternative),
    /// The first of `alternatives` is being tried; it has matched when `marker` returns.
    Ordered {
        alternatives: &'static [Alternative],
        marker: FrameId,
        outer_furthest: usize,
    },
}

struct Truncated<'a> {
    input: &'a mut dyn Input,
    horizon: usize,
}

impl Input for Truncated<'_> {
    fn kind(&mut self, position: usize) -> Terminal {
        if position < self.horizon { self.input.kind(position) } else { Terminal::ERROR }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// Every thread that arrives at the horizon, with the guard log believed before a position.
    Frontier { trust_guards_before: usize },
    /// The result of the `#[backtrack]` rule that the thread stands at.
    Winner,
}

struct Explorer<'a, O> {
    machine: &'a mut Machine,
    input: Truncated<'a>,
    observer: &'a mut O,
    goal: Goal,
    branches: Vec<Branch>,
    /// The furthest position since the innermost open attempt began.
    furthest: usize,
    frontier: Vec<Thread>,
    /// The threads that have gone every way, by position. One that meets such a thread has nothing to add.
    forked: BTreeMap<usize, Vec<Thread>>,
}

impl Machine {
    /// The threads that `start` leads to, each just after it has taken the token before `horizon`.
    /// They stay valid until the frames are released.
    pub(crate) fn frontier<O: Observer>(
        &mut self,
        start: &Thread,
        input: &mut dyn Input,
        horizon: usize,
        trust_guards_before: usize,
        observer: &mut O,
    ) -> Vec<Thread> {
        self.survey(start, input, horizon, trust_guards_before, observer).0
    }

    /// The frontier, and the furthest position that any thread got to.
    fn survey<O: Observer>(
        &mut self,
        start: &Thread,
        input: &mut dyn Input,
        horizon: usize,
        trust_guards_before: usize,
        observer: &mut O,
    ) -> (Vec<Thread>, usize) {
        let start = self.keep(start);
        if start.position == horizon {
            return (alloc::vec![start], horizon);
        }
        let memo = mem::take(&mut self.memo);
        let goal = Goal::Frontier { trust_guards_before };
        let mut explorer = Explorer::new(self, input, horizon, goal, observer);
        explorer.explore(start);
        let found = (explorer.frontier, explorer.furthest);
        self.memo = memo;
        found
    }

    /// The result of the `#[backtrack]` rule that the thread stands at.
    pub(super) fn attempt(
        &mut self,
        thread: &Thread,
        input: &mut dyn Input,
        nonterminal: Nonterminal,
    ) -> Result<Attempt, Halt> {
        let key = (thread.position, nonterminal);
        if !self.memo.contains_key(&key) {
            let mark = self.frames.mark();
            Explorer::new(self, input, usize::MAX, Goal::Winner, &mut ()).explore(*thread);
            self.frames.release(mark);
        }
        self.memo.get(&key).copied().ok_or(Halt::TooDeep)
    }

    /// The outcome of the guards that the thread stands at with which it gets furthest. On a tie
    /// that is the unguarded alternative.
    pub(crate) fn guess(&mut self, thread: &Thread, input: &mut dyn Input) -> GuardOutcome {
        let nonterminal = thread.pending.expect("a thread at a guard has a nonterminal pending");
        let position = thread.position;
        let tables = self.tables;
        let mark = self.frames.mark();
        let mut best = (0, None);
        tables.candidates(tables.choice(nonterminal, input.kind(position)), |alternative| {
            let mut trial = *thread;
            self.enter(&mut trial, nonterminal, alternative);
            let (_, furthest) = self.survey(&trial, input, position + GUESS_LENGTH, 0, &mut ());
            if furthest >= best.0 {
                best = (furthest, Some(alternative));
            }
        });
        self.frames.release(mark);
        GuardOutcome { position, nonterminal, alternative: best.1 }
    }
}

impl<'a, O: Observer> Explorer<'a, O> {
    fn new(
        machine: &'a mut Machine,
        input: &'a mut dyn Input,
        horizon: usize,
        goal: Goal,
        observer: &'a mut O,
    ) -> Self {
        Self {
            machine,
            input: Truncated { input, horizon },
            observer,
            goal,
            branches: Vec::new(),
            furthest: 0,
            frontier: Vec::new(),
            forked: BTreeMap::new(),
        }
    }

    fn explore(&mut self, start: Thread) {
        let mut current = Some(start);
        while let Some(mut thread) = current.or_else(|| self.next_branch()) {
            let (from, horizon) = (thread.position, self.input.horizon);
            let pause = self.machine.run(&mut thread, &mut self.input, horizon, self.observer);
            self.machine.explored += thread.position - from;
            self.furthest = self.furthest.max(thread.position);
            current = match pause {
                // It goes on, since an attempt that ends here rules out its later alternatives.
                Pause::Halt(Halt::Reached) => Some(self.arrive(thread)),
                Pause::Halt(Halt::TooDeep) if self.goal == Goal::Winner => return,
                Pause::Halt(_) => None,
                Pause::Fork(nonterminal, choice) => self.fork(thread, nonterminal, choice),
                Pause::Yield => self.win(thread),
            };
        }
    }

    fn arrive(&mut self, thread: Thread) -> Thread {
        if !self.frontier.iter().any(|other| self.machine.agree(other, &thread)) {
            self.frontier.push(self.machine.keep(&thread));
        }
        thread
    }

    fn fork(&mut self, mut thread: Thread, nonterminal: Nonterminal, mut choice: Choice) -> Option<Thread> {
        loop {
            let fork = match choice {
                Choice::Fail => return None,
                Choice::Take(alternative) => return Some(self.take(thread, nonterminal, alternative)),
                Choice::Fork(fork) => self.machine.tables.fork(fork),
            };
            let known = match *fork {
                Fork::Try(alternatives) => return self.begin_attempt(thread, nonterminal, alternatives),
                Fork::Peek { distance, arms, otherwise, .. } => {
                    let position = thread.position + usize::from(distance);
                    (position < self.input.horizon)
                        .then(|| peek_arm(arms, otherwise, self.input.kind(position)))
                }
                Fork::Guard(..) => match self.goal {
                    Goal::Frontier { trust_guards_before } if thread.position >= trust_guards_before => None,
                    _ => self.machine.logged(&mut thread, nonterminal),
                },
            };
            let Some(known) = known else {
                let earlier = self.forked.entry(thread.position).or_default();
                if earlier.iter().any(|other| self.machine.agree(other, &thread)) {
                    return None;
                }
                let thread = self.machine.keep(&thread);
                earlier.push(thread);
                let first = self.branches.len();
                self.machine.tables.candidates(choice, |alternative| {
                    self.branches.push(Branch { thread, nonterminal, way: Way::Also(alternative) });
                });
                self.branches[first..].reverse();
                return None;
            };
            choice = known;
        }
    }

    fn take(&mut self, mut thread: Thread, nonterminal: Nonterminal, alternative: Alternative) -> Thread {
        self.observer.enter(nonterminal, alternative, thread.position);
        self.machine.enter(&mut thread, nonterminal, alternative);
        thread
    }

    fn begin_attempt(
        &mut self,
        mut thread: Thread,
        nonterminal: Nonterminal,
        alternatives: &'static [Alternative],
    ) -> Option<Thread> {
        if let Some(&attempt) = self.machine.memo.get(&(thread.position, nonterminal)) {
            self.furthest = self.furthest.max(attempt.furthest);
            let start = mem::replace(&mut thread.position, attempt.winner?.1);
            self.machine.leave(&mut thread);
            let arrives = start < thread.position && thread.position == self.input.horizon;
            return Some(if arrives { self.arrive(thread) } else { thread });
        }
        let depth = self.machine.frames.get(thread.frame).depth;
        thread.frame = self.machine.frames.push(thread.frame, Address::YIELD, Level::LOOSEST, depth);
        let thread = self.machine.keep(&thread);
        let outer_furthest = mem::replace(&mut self.furthest, thread.position);
        let way = Way::Ordered { alternatives, marker: thread.frame, outer_furthest };
        self.branches.push(Branch { thread, nonterminal, way });
        Some(self.take(thread, nonterminal, alternatives[0]))
    }

    /// An alternative has matched whole, so the later ones are dropped.
    fn win(&mut self, mut thread: Thread) -> Option<Thread> {
        let frames = &self.machine.frames;
        let is_its = |branch: &Branch| match branch.way {
            Way::Ordered { marker, .. } => frames.get(marker).caller == thread.frame,
            Way::Also(_) => false,
        };
        // An attempt that began before this exploration has no branch.
        if let Some(index) = self.branches.iter().rposition(is_its) {
            let branch = self.branches.remove(index);
            let is_certain = index == self.branches.len();
            self.end_attempt(&branch, is_certain, Some(thread.position));
            if self.goal == Goal::Winner && self.branches.is_empty() {
                return None;
            }
        }
        self.machine.leave(&mut thread);
        Some(thread)
    }

    fn end_attempt(&mut self, branch: &Branch, remember: bool, end: Option<usize>) {
        let Way::Ordered { alternatives, outer_furthest, .. } = branch.way else {
            return;
        };
        if remember {
            let attempt = Attempt { winner: end.map(|end| (alternatives[0], end)), furthest: self.furthest };
            self.machine.memo.insert((branch.thread.position, branch.nonterminal), attempt);
        }
        self.furthest = self.furthest.max(outer_furthest);
    }

    fn next_branch(&mut self) -> Option<Thread> {
        loop {
            let mut branch = self.branches.pop()?;
            let Branch { thread, nonterminal, .. } = branch;
            match &mut branch.way {
                Way::Also(alternative) => return Some(self.take(thread, nonterminal, *alternative)),
                Way::Ordered { alternatives, .. } if alternatives.len() > 1 => {
                    *alternatives = &alternatives[1..];
                    let next = alternatives[0];
                    self.branches.push(branch);
                    return Some(self.take(thread, nonterminal, next));
                }
                Way::Ordered { .. } => self.end_attempt(&branch, true, None),
            }
        }
    }
}
