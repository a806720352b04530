//! Error recovery: edits the tokens until they are a sentence of the grammar.
//!
//! The machine runs ahead of the generated parser, which only ever sees tokens that are known to be
//! good. It stops at each guard to hear the outcome, and edits nothing before that token afterwards.
//! All work is bounded in steps, so the result is the same on every machine.

mod cost;
mod edit;
mod layout;
mod panic;
mod race;
mod repair;

use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use edit::{Edit, Supplied};
use repair::{Repair, Search};

use crate::error::Error;
use crate::lex::{Source, Stream};
use crate::machine::{Call, Checkpoints, Fault, GuardOutcome, Halt, Machine, Pair, PairFinder, Thread};
use crate::tables::{Alternative, Nonterminal, Tables, Terminal};

const CHECKPOINT_INTERVAL: usize = 32;

/// Searches spend credit, a unit for each token that a trial reads, and good tokens earn it back.
/// So a rare error gets a wide search, while noise costs a bounded amount per token.
const MAX_CREDIT: usize = 400_000;
const CREDIT_PER_TOKEN: usize = 40;

/// What even a tiny input starts with. It gets more for each byte, up to the most.
const FIRST_CREDIT: usize = 30_000;

/// What `recover_R` gives: every error in the input, and a value if one could be made.
///
/// It will never have more fields, so it can be taken apart with a pattern.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar bytes;
///     skip " ";
///     token NUMBER = r"[0-9]+";
///     pub rule list -> Vec<u8> = byte ** ",";
///     #[recover(0)]
///     rule byte -> u8 = n:NUMBER { n.parse()? };
/// }
///
/// let recovered = bytes::recover_list("1 2, 300");
/// assert_eq!(recovered.value, Some(vec![1, 2, 0]));
/// assert_eq!(recovered.errors.len(), 2);
/// ```
#[derive(Debug)]
#[must_use]
pub struct Recovered<T> {
    /// `None` if an action failed or lacked a token's text, outside every `#[recover]` rule; or if
    /// the input nests too deeply, or recovery finds no way to finish it.
    pub value: Option<T>,
    /// In the order of the input. Empty exactly when `parse_R` succeeds.
    pub errors: Vec<Error>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    AtGuard,
    Finished,
}

pub struct Recovery<'src> {
    pub(crate) machine: Machine,
    pub(crate) stream: Stream<'src>,
    rule: Nonterminal,
    thread: Thread,
    status: Status,
    checkpoints: Checkpoints,
    /// The state at the last guard. The generated parser has been there, so it cannot be undone.
    anchor: Option<Thread>,
    /// The first entry of the guard log that has been taken back since the last answer.
    first_withdrawn: usize,
    /// No edit goes before this position.
    floor: usize,
    credit: usize,
    /// The position of the last error's token, if it is still there.
    last_fault: Option<usize>,
    /// Whether guards are no longer asked, because nobody is left to ask or no input is left.
    guessing: bool,
    /// Each with the positions of the tokens that its repair supplied.
    errors: Vec<(Error, Range<usize>)>,
}

impl<'src> Recovery<'src> {
    /// Runs up to the first guard, or to the end.
    pub(crate) fn new(tables: &'static Tables, source: Source<'src>, rule: Nonterminal) -> Self {
        let mut machine = Machine::new(tables);
        let thread = machine.start(rule);
        let mut recovery = Self {
            machine,
            stream: Stream::new(tables, source),
            rule,
            thread,
            status: Status::AtGuard,
            checkpoints: Checkpoints::new(thread),
            anchor: None,
            first_withdrawn: usize::MAX,
            floor: 0,
            credit: MAX_CREDIT
                .min(FIRST_CREDIT.saturating_add(source.bytes().len().saturating_mul(CREDIT_PER_TOKEN))),
            last_fault: None,
            guessing: false,
            errors: Vec::new(),
        };
        recovery.run();
        recovery
    }

    pub(crate) fn is_at_guard(&self) -> bool {
        self.status == Status::AtGuard
    }

    /// Goes on from a guard, to the next or to the end. False if the guard's token has been repaired,
    /// so that the parser must choose again.
    pub(crate) fn answer(&mut self, outcome: GuardOutcome) -> bool {
        let index = self.machine.guards.len();
        self.first_withdrawn = usize::MAX;
        self.log(outcome);
        self.run();
        index < self.first_withdrawn
    }

    /// The position after a call that the generated parser has abandoned, and the guards up to there.
    pub(crate) fn end_of(&mut self, call: Call) -> Option<Thread> {
        let mut thread = self.machine.start_within(call);
        loop {
            match self.machine.advance(&mut thread, &mut self.stream, usize::MAX, &mut ()) {
                Halt::Accepted => return Some(thread),
                Halt::Guard if self.is_at_guard() => {
                    self.machine.keep(&thread);
                    self.guess();
                    self.run();
                }
                _ => return None,
            }
        }
    }

    /// Runs to the end, and gives the errors, which have yet to be located.
    pub(crate) fn finish(&mut self) -> Vec<Error> {
        self.guessing = true;
        if self.is_at_guard() {
            self.run();
        }
        self.align_guard_log();
        self.point_to_openers();
        self.errors.drain(..).map(|(error, _)| error).collect()
    }

    fn run(&mut self) {
        self.status = loop {
            let from = self.thread.position;
            let halt = self.machine.advance_with_checkpoint(
                &mut self.thread,
                &mut self.stream,
                &mut self.checkpoints,
                CHECKPOINT_INTERVAL,
            );
            let earned = self.thread.position.saturating_sub(from.max(self.floor)) * CREDIT_PER_TOKEN;
            self.credit = MAX_CREDIT.min(self.credit + earned);
            match halt {
                Halt::Reached => {}
                Halt::Accepted => break Status::Finished,
                // A guard must not see invented text.
                Halt::Guard if self.guessing || self.stream.token(self.thread.position).is_supplied() => {
                    self.guess()
                }
                Halt::Guard => break Status::AtGuard,
                Halt::Mismatch if self.mend().is_continue() => {}
                Halt::Mismatch => break Status::Finished,
                Halt::TooDeep => {
                    let token = self.stream.token(self.thread.position);
                    let error = Error::too_deep(token.start..token.end, self.machine.tables.max_depth);
                    self.errors.push((error, 0..0));
                    break Status::Finished;
                }
            }
        };
        self.machine.keep(&self.thread);
    }

    fn guess(&mut self) {
        let guess = self.machine.guess(&self.thread, &mut self.stream);
        self.log(guess);
    }

    fn log(&mut self, outcome: GuardOutcome) {
        self.machine.guards.push(outcome);
        self.floor = self.floor.max(outcome.position);
        self.anchor = Some(self.machine.keep(&self.thread));
    }

    /// Reports the error that the thread has stopped at and edits it away. Breaks if nothing can, or if the
    /// rest of the input is known to be good.
    fn mend(&mut self) -> ControlFlow<()> {
        let mark = self.machine.frames.mark();
        let fault = self.machine.fault(&self.thread, &mut self.stream, &self.checkpoints);
        self.settle_last_guard(fault.position);
        let is_new = self.last_fault.is_none_or(|last| last < fault.position) && self.floor <= fault.position;
        let repair = if is_new { self.search(&fault).best_repair() } else { self.insist(&fault) };
        self.machine.frames.release(mark);

        if is_new {
            let mut error = Error::syntax(self.machine.tables, &mut self.stream, &fault);
            let mut supplied = 0..0;
            if let Some(Repair { edit, .. }) = &repair {
                error.add_repair(self.machine.tables, &mut self.stream, edit.at..edit.end(), edit.supplied());
                supplied = edit.at..edit.at + edit.supplied().len();
            }
            self.errors.push((error, supplied));
        }
        let Some(Repair { edit, finishes }) = repair else { return ControlFlow::Break(()) };
        self.apply(&edit, fault.position);
        // A trial only guesses at guards.
        if finishes && !self.machine.tables.has_guards() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// An outcome holds for one token. If that token is the error, the outcome is taken back; if the error
    /// comes later, the token counts as consumed.
    fn settle_last_guard(&mut self, error: usize) {
        let guards = &mut self.machine.guards;
        let is_pending = self.anchor.is_some_and(|anchor| anchor.guards_passed < guards.len());
        if guards.pop_if(|last| is_pending && last.position == error).is_some() {
            self.first_withdrawn = self.first_withdrawn.min(guards.len());
        } else if let Some(last) = guards.last().filter(|last| last.position < error) {
            self.floor = self.floor.max(last.position + 1);
        }
    }

    /// A guard has gone against the last repair. Dropping the token, or at the end of input no longer
    /// asking, makes sure that this does not go on for ever.
    fn insist(&mut self, fault: &Fault) -> Option<Repair> {
        let token = self.stream.token(fault.position);
        if self.anchor.is_none() || token.is_supplied() || fault.position < self.floor {
            return None;
        }
        if token.kind != Terminal::END {
            return Some(Edit { at: fault.position, removed: 1, supplied: Supplied::few(&[]) }.into());
        }
        let was_guessing = core::mem::replace(&mut self.guessing, true);
        if was_guessing { None } else { self.search(fault).best_repair() }
    }

    fn search<'a>(&'a mut self, fault: &'a Fault) -> Search<'a, 'src> {
        Search {
            machine: &mut self.machine,
            stream: &mut self.stream,
            rule: self.rule,
            checkpoints: &self.checkpoints,
            anchor: self.anchor,
            floor: self.floor,
            credit: &mut self.credit,
            fault,
        }
    }

    fn apply(&mut self, edit: &Edit, fault: usize) {
        self.stream.replace(edit.at..edit.end(), edit.supplied());
        self.machine.forget_attempts();
        self.thread = restart_point(&self.checkpoints, self.anchor, edit.at);
        self.checkpoints.truncate(edit.at);
        self.floor = edit.at + edit.supplied().len();
        // The tokens up to `floor` are settled either way; a token that was only moved may fail again.
        self.last_fault = if fault >= edit.end() { Some(edit.moved(fault)) } else { None };
    }

    /// Makes the log that of one parse of the repaired tokens from their start. It may not be yet, since a
    /// token that was repaired at a guard had already led the parser through the choices before that guard.
    fn align_guard_log(&mut self) {
        if self.errors.is_empty() || self.machine.guards.is_empty() {
            return;
        }
        let mut heard = core::mem::take(&mut self.machine.guards).into_iter().peekable();
        let mut thread = self.machine.start(self.rule);
        while self.machine.advance(&mut thread, &mut self.stream, usize::MAX, &mut ()) == Halt::Guard {
            let guess = self.machine.guess(&thread, &mut self.stream);
            while heard.next_if(|outcome| outcome.position < guess.position).is_some() {}
            let same = heard.next_if(|outcome| {
                (outcome.position, outcome.nonterminal) == (guess.position, guess.nonterminal)
            });
            self.machine.guards.push(same.unwrap_or(guess));
        }
    }

    fn point_to_openers(&mut self) {
        let tables = self.machine.tables;
        let stream = &mut self.stream;
        let mut closers = self.errors.iter().flat_map(|(_, supplied)| supplied.clone());
        let Some(last) = closers.rfind(|&position| tables.terminal(stream.token(position).kind).closes)
        else {
            return;
        };
        let mut openers = alloc::vec![None; self.errors.len()];
        let mut next = 0;
        let mut finder = PairFinder::new(tables, |pair: Pair| {
            while self.errors.get(next).is_some_and(|(_, supplied)| supplied.end <= pair.closer) {
                next += 1;
            }
            if self.errors.get(next).is_some_and(|(_, supplied)| supplied.contains(&pair.closer)) {
                openers[next].get_or_insert(pair.opener);
            }
        });
        let mut thread = self.machine.start(self.rule);
        self.machine.advance_guessing(&mut thread, stream, last + 1, &mut finder);
        for ((error, _), opener) in self.errors.iter_mut().zip(openers) {
            if let Some(opener) = opener {
                error.add_opener(stream.token(opener));
            }
        }
    }

    /// The outcome that the machine has already chosen for a guard, if it has.
    pub(crate) fn dictated(&self, guards_passed: usize) -> Option<Alternative> {
        self.machine.guards.get(guards_passed)?.alternative
    }
}

/// The latest state from which the parse can go on after an edit at `position`.
fn restart_point(checkpoints: &Checkpoints, anchor: Option<Thread>, position: usize) -> Thread {
    let checkpoint = checkpoints.before(position);
    anchor.filter(|anchor| anchor.position >= checkpoint.position).unwrap_or(checkpoint)
}
