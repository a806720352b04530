//! What a reading does up to its next token. These are the moves of `machine/step.rs`, on sets of stacks.

use super::predictor::Predictor;
use super::stacks::{OpenId, Stack, Top};
use super::state::{Cut, Goal, Move, Reading};
use crate::machine::engine::Call;
use crate::machine::guards::{Answer, Answered};
use crate::machine::thread::further;
use crate::source::Place;
use crate::tables::{Address, Alternative, Choice, Fork, Level, Nonterminal, Op, Terminal};

impl Predictor<'_, '_> {
    /// Makes a move and all that it leads to. The readings that take the token go to `later`.
    pub(super) fn follow(&mut self, first: Move) {
        self.note_arrival(first);
        self.make(first);
        while let Some(next) = self.room.moves.pop() {
            self.make(next);
        }
    }

    fn note_arrival(&mut self, next: Move) {
        if self.cut(next.cut).is_past_horizon {
            let stop = self.cut(next.cut).stop;
            self.room.arrivals.push((self.rank, next, stop));
        }
    }

    /// A move that a better reading has made already is not made again.
    #[inline]
    fn plan(&mut self, next: Move) {
        self.steps += 1;
        if self.room.made.insert(next).1 {
            self.room.moves.push(next);
        }
    }

    fn make(&mut self, mut now: Move) {
        let (tables, token) = (self.machine.tables, self.cut(now.cut).next.token.kind);
        self.steps += 1;
        loop {
            let address = match now.goal {
                Goal::Run(address) => address,
                Goal::Expand(nonterminal) => match tables.choice(nonterminal, token) {
                    Choice::Fail => return,
                    Choice::Take(alternative) => tables.production(nonterminal, alternative),
                    choice => return self.fork(now, nonterminal, choice),
                },
            };
            let instruction = tables.program().instruction(address);
            now.goal = Goal::Run(instruction.onward());
            match instruction.op() {
                Op::Token(terminal) if terminal == token => return self.take(now, address, false),
                Op::Token(terminal) if tables.terminal(token).soft == Some(terminal) => {
                    return self.take(now, address, true);
                }
                Op::Token(_) => return,
                Op::Call(callee, floor, nests) => {
                    let Some(stack) = self.call(now, address, floor, nests) else { return };
                    (now.goal, now.stack) = (Goal::Expand(callee), stack);
                }
                Op::Last(callee) | Op::Jump(callee) => now.goal = Goal::Expand(callee),
                Op::Return => return self.leave(now, token),
                Op::Operator(_) if now.stack == Stack::Unknown => return self.needs_callers = true,
                Op::Operator(level) if level < self.top(now.stack).floor => return self.leave(now, token),
                Op::Operator(level) if self.declines(now, level) => {
                    now.barred.keep(level);
                    return self.leave(now, token);
                }
                Op::Operator(level) if now.barred.include(level) => return,
                Op::Bar(level) => now.barred = now.barred.with(level),
                Op::Operator(_) | Op::Merge(..) => {}
                Op::Yield | Op::Stop => return self.finish(now),
            }
        }
    }

    pub(super) fn declines(&mut self, now: Move, level: Level) -> bool {
        let token = self.cut(now.cut).next.token.kind;
        level < self.top(now.stack).floor
            || now.barred.include(level) && self.machine.tables.terminal(token).soft.is_some()
    }

    fn take(&mut self, Move { stack, cut, .. }: Move, address: Address, has_softened: bool) {
        let Cut { stop: (mut at, _), next, .. } = *self.cut(cut);
        at.pass(&next);
        self.cut(cut).is_taken = true;
        let (sequel, context) = (self.machine.tables.sequels.at(address), self.top(stack).context);
        let onward = self.machine.tables.program().instruction(address).onward();
        let stop = (at, self.machine.source.contexts.apply(sequel, context));
        self.room.later.push(Reading { rank: self.rank, address: onward, stack, stop, has_softened });
    }

    fn finish(&mut self, Move { stack, cut, .. }: Move) {
        let mut stop = self.cut(cut).stop;
        stop.0.place = Place::NEVER;
        self.room.later.push(Reading {
            rank: self.rank,
            address: Address::STOP,
            stack,
            stop,
            has_softened: false,
        });
    }

    /// The stack in the callee, unless that call is being followed already.
    fn call(&mut self, now: Move, address: Address, floor: Level, nests: bool) -> Option<Stack> {
        let (tables, Top { context, depth, .. }) = (self.machine.tables, self.top(now.stack));
        let (context, depth) = (
            self.machine.source.contexts.apply(tables.sequels.at(address), context),
            depth + u32::from(nests),
        );
        if depth > tables.max_depth {
            self.too_deep.get_or_insert(self.rank);
            return None;
        }
        let (id, is_new) = self.room.calls.insert((address, context, now.barred, now.cut, self.rank));
        self.steps += 1;
        if is_new {
            let resume = tables.program().instruction(address).onward();
            self.room.stacks.call(Top { resume, floor, context, depth }, now.stack);
            return Some(Stack::Open(OpenId(id)));
        }
        self.room.stacks.add_caller(OpenId(id), now.stack, depth);
        if self.room.stacks.open(OpenId(id)).has_returned {
            self.plan(now);
        }
        None
    }

    fn leave(&mut self, now: Move, token: Terminal) {
        let goal = Goal::Run(self.top(now.stack).resume);
        let into = |stack| Move { goal, stack, ..now };
        match now.stack {
            Stack::Unknown => self.depart(token),
            Stack::Frame(frame) => self.plan(into(Stack::Frame(self.machine.frames.get(frame).caller))),
            Stack::Shared(id) => {
                let mut shared = self.room.stacks.shared(id);
                self.plan(into(shared.caller));
                while let Some(list) = shared.others
                    && self.room.returns.insert((goal, list, now.barred, now.cut)).1
                {
                    (shared.caller, shared.others) = self.room.stacks.split(list);
                    // A thread has only the first caller, so each of the others needs one of its own.
                    self.note_arrival(into(shared.caller));
                    self.plan(into(shared.caller));
                }
            }
            Stack::Open(id) => {
                let room = &mut *self.room;
                room.stacks.open(id).has_returned = true;
                for next in room.stacks.callers_of(id).map(into) {
                    self.steps += 1;
                    room.moves.extend(room.made.insert(next).1.then_some(next));
                }
            }
        }
    }

    fn depart(&mut self, token: Terminal) {
        let (follow, name) = (self.question.follow, self.machine.tables.terminal(token).soft);
        if follow.contains(token) || name.is_some_and(|name| follow.contains(name)) {
            self.needs_callers |= self.departed.get_or_insert(self.rank).candidate != self.rank.candidate;
        }
    }

    fn fork(&mut self, now: Move, nonterminal: Nonterminal, choice: Choice) {
        let tables = self.machine.tables;
        let enter =
            |alternative| Move { goal: Goal::Run(tables.production(nonterminal, alternative)), ..now };
        if tables.is_guard(choice) && self.pass_guards(now, nonterminal, choice) {
            return;
        }
        let tries = matches!(choice, Choice::Fork(fork) if matches!(tables.fork(fork), Fork::Try(_)));
        match (tries && !self.view.is_in_attempt).then(|| self.winner(now, nonterminal)).flatten() {
            Some(winner) => winner.into_iter().for_each(|winner| self.plan(enter(winner))),
            None => tables.candidates(choice, &mut |alternative| self.plan(enter(alternative))),
        }
    }

    /// Follows the logged answer of some guards, if that counts. If not, it only follows a refusal that would have
    /// the token lexed again. Tells whether the choice has no other way.
    fn pass_guards(&mut self, now: Move, nonterminal: Nonterminal, choice: Choice) -> bool {
        let Cut { stop: (mut at, mut wanted), next, .. } = *self.cut(now.cut);
        let log = if self.view.follows_log { &self.machine.log[..] } else { &[] };
        let logged = Answered::follow(log, &mut at, &next, nonterminal);
        let context = self.top(now.stack).context;
        let again =
            || self.machine.source.without_refused((&at, wanted), nonterminal, context).map(Answer::Again);
        let goal = match logged.or_else(again) {
            Some(Answer::Take(alternative)) => {
                Goal::Run(self.machine.tables.production(nonterminal, alternative))
            }
            Some(Answer::Again(narrower)) => {
                wanted = narrower;
                Goal::Expand(nonterminal)
            }
            Some(Answer::Refuse) | None => return logged.is_some(),
        };
        let next = Move { goal, cut: self.cut_at(&(at, wanted)), ..now };
        if next.goal == Goal::Expand(nonterminal) {
            self.note_arrival(next);
        }
        self.plan(next);
        logged.is_some() || self.machine.tables.always_recuts(choice)
    }

    /// The result of a `#[backtrack]` rule, unless that depends on what lies past the horizon.
    fn winner(&mut self, now: Move, rule: Nonterminal) -> Option<Option<Alternative>> {
        let (Cut { stop: from, next, .. }, Top { depth, context, .. }) =
            (*self.cut(now.cut), self.top(now.stack));
        let mark = self.machine.frames.mark();
        let thread = self.machine.start_within(Call { rule, floor: Level::LOOSEST, depth, from, context });
        let attempt = self.machine.attempt(&thread, &next, rule);
        self.machine.frames.release(mark);
        let attempt = attempt.ok()?;
        let (progress, horizon) = (attempt.progress, self.view.horizon);
        if progress.seen > horizon.place || progress.furthest.0.count >= horizon.count {
            return None;
        }
        (self.seen, self.abandoned) =
            (self.seen.max(progress.seen), further(self.abandoned, progress.furthest));
        Some(attempt.winner.map(|(alternative, _)| alternative))
    }
}
