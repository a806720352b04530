//! The moves that one token decides.

use alloc::vec::Vec;

use super::engine::Machine;
use super::frames::Frame;
use super::thread::{Halt, Limit, Observer, Thread};
use crate::source::Fetched;
use crate::tables::{Address, Alternative, Choice, Level, Nonterminal, Op, Terminal};

pub(super) enum Pause {
    Halt(Halt),
    Fork(Nonterminal, Choice),
    Yield,
}

impl Machine<'_> {
    /// `next` is the thread's next token, and stays so unless the limit is reached.
    #[inline]
    pub(super) fn run<O: Observer>(
        &mut self,
        thread: &mut Thread,
        next: &mut Fetched,
        limit: Limit,
        observer: &mut O,
    ) -> Pause {
        // Nearly all the time goes to runs that nobody watches, so those get a loop without contexts.
        if const { size_of::<O>() == 0 } && self.tables.sequels.words == 0 {
            self.run_loop::<(), false>(thread, next, limit, &mut ())
        } else {
            self.run_loop::<O, true>(thread, next, limit, observer)
        }
    }

    pub(super) fn run_loop<O: Observer, const HAS_CONTEXTS: bool>(
        &mut self,
        thread: &mut Thread,
        next: &mut Fetched,
        limit: Limit,
        observer: &mut O,
    ) -> Pause {
        let tables = self.tables;
        let Thread { mut address, mut frame, .. } = *thread;
        let mut token = next.token.kind;

        macro_rules! leave {
            () => {{
                observer.leave(frame);
                Frame { resume: address, caller: frame, .. } = self.frames.get(frame);
            }};
        }

        // Expands a nonterminal. This is a macro so that it can end the run.
        macro_rules! expand {
            ($nonterminal:expr, $row:expr, $pause:lifetime) => {
                match self.program.cell($row, token).choice() {
                    _ if observer.stops_before($nonterminal, next) => {
                        thread.pending = Some($nonterminal);
                        break $pause Pause::Halt(Halt::Reached);
                    }
                    Choice::Take(alternative) => {
                        observer.enter($nonterminal, alternative);
                        address = self.program.start($row, alternative, O::GATHERS);
                        // Most optional parts are absent, and this saves them a turn of the loop.
                        if address == Address::RETURN {
                            leave!();
                        }
                    }
                    _ => {
                        thread.pending = Some($nonterminal);
                        break $pause self.undecided($nonterminal, token);
                    }
                }
            };
        }

        let pause = 'run: {
            if let Some(nonterminal) = thread.pending.take() {
                expand!(nonterminal, tables.row(nonterminal), 'run);
            }
            loop {
                // Most ops are calls. In a loop of their own, all that they need stays in registers.
                let instruction = loop {
                    let instruction = self.program.instruction(address);
                    let onward = || if O::GATHERS { address.next() } else { instruction.onward() };
                    let callee = match instruction.op() {
                        Op::Call(callee, floor, nests) => {
                            let Frame { depth, mut context, .. } = self.frames.get(frame);
                            let depth = depth + u32::from(nests);
                            if depth > tables.max_depth {
                                break 'run Pause::Halt(Halt::TooDeep);
                            }
                            if HAS_CONTEXTS {
                                context = self.source.contexts.apply(tables.sequels.at(address), context);
                            }
                            frame = self.frames.push(frame, onward(), floor, depth, context);
                            callee
                        }
                        Op::Last(callee) if O::GATHERS => {
                            let Frame { depth, context, .. } = self.frames.get(frame);
                            frame = self.frames.push(frame, onward(), Level::LOOSEST, depth, context);
                            callee
                        }
                        Op::Last(callee) | Op::Jump(callee) => callee,
                        _ => break instruction,
                    };
                    expand!(callee, instruction.row(), 'run);
                };
                let onward = || if O::GATHERS { address.next() } else { instruction.onward() };
                match instruction.op() {
                    Op::Token(terminal) => {
                        if terminal != token {
                            if tables.terminal(token).soft != Some(terminal) {
                                break 'run Pause::Halt(Halt::Mismatch);
                            }
                            observer.soften();
                        }
                        observer.shift(address, &thread.at, thread.wanted, next);
                        thread.at.pass(next);
                        if HAS_CONTEXTS {
                            let context = self.frames.get(frame).context;
                            thread.wanted = self.source.contexts.apply(tables.sequels.at(address), context);
                        }
                        address = onward();
                        if thread.at.count >= limit.count {
                            break 'run Pause::Halt(Halt::Reached);
                        }
                        if let Some(kind) = observer.dictate(thread.at.count) {
                            next.token.kind = kind;
                        } else {
                            self.source.step(&thread.at, thread.wanted, next);
                            if next.start.offset >= limit.place.offset && next.start >= limit.place {
                                break 'run Pause::Halt(Halt::Reached);
                            }
                        }
                        token = next.token.kind;
                        if address == Address::RETURN {
                            leave!();
                        }
                    }
                    Op::Return => leave!(),
                    Op::Operator(level) => {
                        if level < self.frames.get(frame).floor {
                            observer.decline();
                            leave!();
                        } else if !thread.bars().include(level) {
                            address = onward();
                        } else if tables.terminal(token).soft.is_some() {
                            thread.barred.0.keep(level);
                            observer.decline();
                            leave!();
                        } else {
                            break 'run Pause::Halt(Halt::Mismatch);
                        }
                    }
                    Op::Bar(level) => {
                        thread.barred = (thread.bars().with(level), thread.at.count);
                        address = onward();
                    }
                    Op::Merge(slots, under) => {
                        observer.gather(slots, under, &thread.at, next);
                        address = onward();
                    }
                    Op::Yield => break 'run Pause::Yield,
                    Op::Stop => break 'run Pause::Halt(Halt::Accepted),
                    Op::Call(..) | Op::Last(_) | Op::Jump(_) => {
                        unreachable!("the inner loop makes every call")
                    }
                }
            }
        };
        (thread.address, thread.frame) = (address, frame);
        pause
    }

    fn undecided(&self, nonterminal: Nonterminal, token: Terminal) -> Pause {
        match self.tables.choice(nonterminal, token) {
            Choice::Fail => Pause::Halt(Halt::Mismatch),
            choice => Pause::Fork(nonterminal, choice),
        }
    }

    pub(super) fn enter(&self, thread: &mut Thread, nonterminal: Nonterminal, alternative: Alternative) {
        thread.pending = None;
        thread.address = self.tables.production(nonterminal, alternative);
    }

    /// Returns from the nonterminal that the thread is in.
    pub(super) fn leave(&self, thread: &mut Thread) {
        let frame = self.frames.get(thread.frame);
        (thread.pending, thread.address, thread.frame) = (None, frame.resume, frame.caller);
    }

    /// Makes the moves that need no token, after which threads that will behave alike look alike.
    pub(crate) fn unwind(&self, thread: &mut Thread) {
        while thread.pending.is_none() {
            match self.program.instruction(thread.address).op() {
                Op::Merge(..) => thread.address = thread.address.next(),
                Op::Return => self.leave(thread),
                Op::Jump(callee) | Op::Last(callee) => {
                    (thread.pending, thread.address) = (Some(callee), Address::STOP);
                }
                _ => return,
            }
        }
    }

    /// False only if the thread is sure to refuse `token` after so many others. This is a quick first test, by
    /// FOLLOW sets, which hold only in a parse of a `pub` rule.
    #[inline]
    pub(crate) fn may_take(&self, thread: &Thread, count: usize, token: Terminal) -> bool {
        let (tables, op) = (self.tables, self.program.instruction(thread.address).op());
        match (thread.pending.or(op.callee()), op) {
            _ if thread.at.count != count => true,
            (Some(callee), _) => tables.predicts(callee, token),
            (None, Op::Token(terminal)) => terminal == token || tables.terminal(token).soft == Some(terminal),
            (None, _) => true,
        }
    }

    /// The fewest tokens that would finish the thread's input, or the first `limit` of them.
    pub(crate) fn completion(&self, thread: &Thread, limit: usize) -> Vec<Terminal> {
        let tables = self.tables;
        let shortest = |callee| tables.production(callee, tables.shortest(callee));
        let mut address = thread.pending.map_or(thread.address, shortest);
        let mut frame = thread.frame;
        let (mut returns, mut tokens) = (Vec::new(), Vec::with_capacity(limit.min(32)));
        while tokens.len() < limit {
            address = match tables.op(address) {
                Op::Token(Terminal::END) | Op::Stop => break,
                Op::Token(terminal) => {
                    tokens.push(terminal);
                    address.next()
                }
                Op::Call(callee, ..) => {
                    returns.push(address.next());
                    shortest(callee)
                }
                Op::Last(callee) | Op::Jump(callee) => shortest(callee),
                Op::Return | Op::Yield => returns.pop().unwrap_or_else(|| {
                    let Frame { resume, caller, .. } = self.frames.get(frame);
                    frame = caller;
                    resume
                }),
                Op::Operator(_) | Op::Bar(_) | Op::Merge(..) => address.next(),
            };
        }
        tokens
    }
}
