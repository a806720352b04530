//! What the floors of `precedence` rules mean for a choice.

use crate::bnf::{Bnf, Firsts, Level, NonterminalId, Role, Site, StepKind};
use crate::resolve::TerminalId;

/// Whether a token begins one of these operators, which some `rule::level` does not hold.
pub(super) fn may_shut_out(bnf: &Bnf, firsts: &Firsts, id: NonterminalId, token: TerminalId) -> bool {
    let operators = &bnf.nonterminals[id];
    let begun =
        operators.productions.iter().filter(|operator| firsts.of_production(operator).0.contains(token));
    begun.filter_map(|operator| operator.level()).min().is_some_and(|level| {
        bnf.named_levels().into_iter().any(|(rule, floor)| rule == operators.rule.into() && level < floor)
    })
}

/// The floor of the innermost operators on a stack of the steps to return to. `None` if their call is not on it.
pub(super) fn floor(bnf: &Bnf, stack: &[Site]) -> Option<Level> {
    for &resume in stack.iter().rev() {
        let call = bnf.production(resume).steps[..resume.step].last()?;
        match call.kind {
            StepKind::Operand { floor, .. } => return Some(floor),
            StepKind::Call(callee) if bnf.nonterminals[callee].role == Role::Rule => return None,
            // Factoring has written out a call of the whole rule here.
            _ if !bnf.rest(resume).is_empty() => return None,
            _ => {}
        }
    }
    None
}
