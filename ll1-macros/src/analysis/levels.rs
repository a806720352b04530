//! What the floors of `precedence` rules mean for a choice.

use crate::bnf::{Bnf, Firsts, Level, NonterminalId, Role, Site, Step, StepKind, TokenSet};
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

/// The floor in a callee, given that in its caller. A helper that is called last goes on with the same operators.
pub(super) fn floor_in_call(bnf: &Bnf, call: Site, floor: Level) -> Level {
    match bnf.step(call).kind {
        StepKind::Operand { floor, .. } => floor,
        StepKind::Call(callee)
            if bnf.nonterminals[callee].role != Role::Rule && bnf.rest(call.next()).is_empty() =>
        {
            floor
        }
        _ => Level(0),
    }
}

/// As [`Firsts::of_steps`], without the operators that are too loose for the floor.
pub(super) fn first_above(bnf: &Bnf, firsts: &Firsts, steps: &[Step], floor: Level) -> (TokenSet, bool) {
    let last = steps.last().and_then(Step::callee).map(|callee| &bnf.nonterminals[callee]);
    let Some(operators) = last.filter(|last| last.role == Role::Operators && floor > Level(0)) else {
        return firsts.of_steps(steps);
    };
    let (mut first, is_nullable) = firsts.of_steps(&steps[..steps.len() - 1]);
    for operator in operators.productions.iter().filter(|it| is_nullable && it.level() >= Some(floor)) {
        first.add_all(&firsts.of_production(operator).0);
    }
    (first, is_nullable)
}
