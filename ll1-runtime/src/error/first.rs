//! Explains why a generated parser stopped, by parsing the input again on the machine.

use super::details::Error;
use crate::machine::{Checkpoints, Fault, Halt, Limit, Machine, Pair};
use crate::source::Token;
use crate::tables::{Nonterminal, Terminal};

/// How many tokens may have to be read again to explain an error.
const CHECKPOINT_INTERVAL: usize = 4096;

/// How far into the shortest completion an unclosed pair is looked for.
const MAX_CLOSING: usize = 16;

/// The first error in the input, if the machine finds one. Its log has what the guards said.
pub(crate) fn first_error(machine: &mut Machine<'_>, rule: Nonterminal) -> Option<Error> {
    machine.forget_attempts();
    let mut thread = machine.start(rule);
    let mut checkpoints = Checkpoints::new(thread);
    let error = loop {
        match machine.advance_with_checkpoint(&mut thread, &mut checkpoints, CHECKPOINT_INTERVAL) {
            Halt::Reached => checkpoints.forget_before(thread.at.place),
            Halt::Accepted => return None,
            halt @ (Halt::TooDeep | Halt::TooFar) => {
                break Error::past_limit(halt, machine.next(&thread).token.span(), machine.tables);
            }
            Halt::Mismatch | Halt::Guard => {
                machine.renew_allowance();
                let fault = machine.fault(&thread, &|place| checkpoints.before(place));
                let mut error = Error::syntax(&mut machine.source, &fault);
                if let Some(opener) = unclosed_opener(machine, rule, &fault) {
                    error.add_opener(opener);
                }
                break error;
            }
        }
    };
    Some(error.located(machine.source.bytes))
}

/// The opener of the innermost pair, if its closer could come next or the input has ended.
fn unclosed_opener(machine: &mut Machine<'_>, rule: Nonterminal, fault: &Fault) -> Option<Token> {
    let (tables, has_ended) = (machine.tables, fault.slot.token.kind == Terminal::END);
    let completion = machine.completion(&fault.thread, MAX_CLOSING);
    let is_due = |terminal| has_ended || fault.expected.iter().any(|next| next.terminal == terminal);
    let candidates = if has_ended { &completion[..] } else { completion.get(..1)? };
    let last =
        candidates.iter().rposition(|&terminal| tables.terminal(terminal).closes && is_due(terminal))?;

    machine.forget_attempts();
    machine.log.retain(|answered| answered.start < fault.slot.gap.place);
    machine.source.try_out(&fault.slot.keeping().supplying(&completion));
    let is_open = |pair: &Pair| pair.closer.token.is_supplied && !pair.opener.token.is_supplied;
    let start = Checkpoints::new(machine.start_afresh(rule));
    let pairs = machine.pairs(&start, &fault.slot.gap, &is_open, &|machine, thread, finder| {
        machine.advance_guessing(thread, Limit::count(fault.slot.gap.count + last + 1), finder);
    });
    pairs.first().map(|pair| pair.opener.token)
}
