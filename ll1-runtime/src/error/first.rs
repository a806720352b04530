//! Explains why a generated parser stopped, by parsing the input again on the machine.

use alloc::vec::Vec;

use super::Error;
use crate::lex::{Source, Stream, Token};
use crate::machine::{Checkpoints, Fault, GuardOutcome, Halt, Input, Machine, Pair, PairFinder};
use crate::tables::{Nonterminal, Tables, Terminal};

/// The input is read in pieces of so many tokens, and none is kept for long.
const PIECE: usize = 4096;

/// How far into the shortest completion an unclosed pair is looked for.
const MAX_CLOSING: usize = 16;

/// The first error in the input, if the machine finds one.
pub(crate) fn first_error(
    tables: &'static Tables,
    source: Source<'_>,
    rule: Nonterminal,
    guards: Vec<GuardOutcome>,
) -> Option<Error> {
    let mut machine = Machine::new(tables);
    machine.guards = guards;
    let mut stream = Stream::new(tables, source);
    let mut thread = machine.start(rule);
    let mut checkpoints = Checkpoints::new(thread);
    let error = loop {
        match machine.advance_with_checkpoint(&mut thread, &mut stream, &mut checkpoints, PIECE) {
            Halt::Reached => stream.forget_before(checkpoints.forget_before(thread.position)),
            Halt::Accepted => return None,
            Halt::TooDeep => {
                let token = stream.token(thread.position);
                break Error::too_deep(token.start..token.end, tables.max_depth);
            }
            Halt::Mismatch | Halt::Guard => {
                let fault = machine.fault(&thread, &mut stream, &checkpoints);
                let mut error = Error::syntax(tables, &mut stream, &fault);
                let found = stream.token(fault.position).kind;
                if let Some(opener) = unclosed_opener(&mut machine, source, rule, &fault, found) {
                    error.add_opener(opener);
                }
                break error;
            }
        }
    };
    Some(error.located(source.bytes()))
}

/// The input up to an error, and then the tokens that would finish it.
struct Completed<'src> {
    stream: Stream<'src>,
    error: usize,
    completion: Vec<Terminal>,
}

impl Input for Completed<'_> {
    fn kind(&mut self, position: usize) -> Terminal {
        match position.checked_sub(self.error) {
            None => self.stream.kind(position),
            Some(index) => self.completion.get(index).copied().unwrap_or(Terminal::END),
        }
    }
}

/// The opener of the innermost pair, if its closer could come next or the input has ended.
fn unclosed_opener(
    machine: &mut Machine,
    source: Source<'_>,
    rule: Nonterminal,
    fault: &Fault,
    found: Terminal,
) -> Option<Token> {
    let tables = machine.tables;
    let completion = machine.completion(&fault.thread, MAX_CLOSING);
    let is_due =
        |terminal| found == Terminal::END || fault.expected.iter().any(|next| next.terminal == terminal);
    let candidates = if found == Terminal::END { &completion[..] } else { completion.get(..1)? };
    let last =
        candidates.iter().rposition(|&terminal| tables.terminal(terminal).closes && is_due(terminal))?;
    let end = fault.position + last + 1;

    let mut opener = None;
    let mut finder = PairFinder::new(tables, |pair: Pair| {
        if pair.opener < fault.position && pair.closer >= fault.position {
            opener.get_or_insert(pair.opener);
        }
    });
    let mut input = Completed { stream: Stream::new(tables, source), error: fault.position, completion };
    let mut thread = machine.start(rule);
    machine.memo.clear();
    machine.guards.pop_if(|outcome| outcome.alternative.is_none());
    while thread.position < end {
        let until = end.min(thread.position + PIECE);
        if machine.advance_guessing(&mut thread, &mut input, until, &mut finder) != Halt::Reached {
            break;
        }
        input.stream.forget_before(thread.position.min(fault.position));
    }

    let opener = opener?;
    let mut stream = Stream::new(tables, source);
    for position in (0..opener).step_by(PIECE) {
        stream.token(position);
        stream.forget_before(position);
    }
    Some(stream.token(opener))
}
