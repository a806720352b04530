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
    pub(super) fn run<O: Observer>(
        &mut self,
        thread: &mut Thread,
        next: &mut Fetched,
        limit: Limit,
        observer: &mut O,
    ) -> Pause {
        let (tables, has_contexts) = (self.tables, self.tables.sequels.words > 0);
        let Thread { mut address, mut frame, .. } = *thread;
        let mut token = next.token.kind;

        // Expands a nonterminal. This is a macro so that each op gets a branch of its own to predict.
        macro_rules! expand {
            ($nonterminal:expr, $pause:lifetime) => {
                match tables.choice($nonterminal, token) {
                    Choice::Take(alternative) => {
                        observer.enter($nonterminal, alternative);
                        address = tables.production($nonterminal, alternative);
                    }
                    choice => {
                        thread.pending = Some($nonterminal);
                        break $pause match choice {
                            Choice::Fail => Pause::Halt(Halt::Mismatch),
                            _ => Pause::Fork($nonterminal, choice),
                        };
                    }
                }
            };
        }

        let pause = 'run: {
            if let Some(nonterminal) = thread.pending.take() {
                expand!(nonterminal, 'run);
            }
            loop {
                if !O::GATHERS {
                    address = tables.past_merges(address);
                }
                match tables.op(address) {
                    Op::Token(terminal) => {
                        if terminal != token {
                            if tables.terminal(token).soft != Some(terminal) {
                                break 'run Pause::Halt(Halt::Mismatch);
                            }
                            observer.soften();
                        }
                        observer.shift(address, &thread.at, thread.wanted, next);
                        thread.at.pass(next);
                        if has_contexts {
                            let context = self.frames.get(frame).context;
                            thread.wanted = self.source.contexts.apply(tables.sequels.at(address), context);
                        }
                        address = address.next();
                        if thread.at.count >= limit.count {
                            break 'run Pause::Halt(Halt::Reached);
                        }
                        self.source.step(&thread.at, thread.wanted, next);
                        if next.start >= limit.place {
                            break 'run Pause::Halt(Halt::Reached);
                        }
                        token = next.token.kind;
                    }
                    Op::Call(callee, floor, nests) => {
                        let Frame { depth, mut context, .. } = self.frames.get(frame);
                        let depth = depth + u32::from(nests);
                        if depth > tables.max_depth {
                            break 'run Pause::Halt(Halt::TooDeep);
                        }
                        if has_contexts {
                            context = self.source.contexts.apply(tables.sequels.at(address), context);
                        }
                        frame = self.frames.push(frame, address.next(), floor, depth, context);
                        expand!(callee, 'run);
                    }
                    Op::Last(callee) => {
                        if O::GATHERS {
                            let Frame { depth, context, .. } = self.frames.get(frame);
                            frame = self.frames.push(frame, address.next(), Level::LOOSEST, depth, context);
                        }
                        expand!(callee, 'run);
                    }
                    Op::Jump(callee) => expand!(callee, 'run),
                    Op::Return => Frame { resume: address, caller: frame, .. } = self.frames.get(frame),
                    Op::Operator(level) => {
                        let current = self.frames.get(frame);
                        let is_barred = thread.barred == Some((level, thread.at.count));
                        if level < current.floor || is_barred && tables.terminal(token).soft.is_some() {
                            observer.decline();
                            Frame { resume: address, caller: frame, .. } = current;
                        } else if is_barred {
                            break 'run Pause::Halt(Halt::Mismatch);
                        } else {
                            address = address.next();
                        }
                    }
                    Op::Bar(level) => {
                        thread.barred = Some((level, thread.at.count));
                        address = address.next();
                    }
                    Op::Merge(slots, under) => {
                        observer.gather(slots, under, &thread.at, next);
                        address = address.next();
                    }
                    Op::Yield => break 'run Pause::Yield,
                    Op::Stop => break 'run Pause::Halt(Halt::Accepted),
                }
            }
        };
        (thread.address, thread.frame) = (address, frame);
        pause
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
            match self.tables.op(thread.address) {
                Op::Merge(..) => thread.address = thread.address.next(),
                Op::Return => self.leave(thread),
                Op::Jump(callee) | Op::Last(callee) => {
                    (thread.pending, thread.address) = (Some(callee), Address::STOP);
                }
                _ => return,
            }
        }
    }

    /// False only if the thread is sure to refuse `token` after so many others. This is a quick first test.
    #[inline]
    pub(crate) fn may_take(&self, thread: &Thread, count: usize, token: Terminal) -> bool {
        let tables = self.tables;
        match (thread.pending, tables.op(thread.address)) {
            _ if thread.at.count != count => true,
            (Some(callee), _) | (None, Op::Call(callee, ..)) => tables.choice(callee, token) != Choice::Fail,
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
        let mut returns = Vec::new();
        let mut tokens = Vec::new();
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
