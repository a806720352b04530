//! Makes a `nonassoc` operator bar the tighter ones too, in a block under `#[lookahead(*)]`.
//!
//! There a right operand may stop before an operator's token, for the sake of what follows the expression. A looser
//! call could then take the operator after all, and read `a < f(x) < b` as `((a < f)(x)) < b`. On any other level the
//! same input also fits the operand's going on, which wins the tie.
//!
//! An operator bars only one level, so the operators share a spare one, which lies above every floor.

use ll1_format::MAX_IDS;

use super::{Bnf, Firsts, Level, Production, Role, Step, StepKind, TokenSet};
use crate::resolve::Grammar;

pub fn widen_bars(grammar: &Grammar, bnf: &mut Bnf, firsts: &Firsts) {
    let mut spare = Level(grammar.rules.iter().map(|rule| rule.body.levels().len()).sum());
    for block in bnf.nonterminals.iter_mut().filter(|it| it.role == Role::Operators && it.looks_far()) {
        let operators = &mut block.productions;
        let steps = operators.iter().flat_map(|operator| &operator.steps);
        let mut nonassoc: Vec<Level> = steps.filter_map(Step::barred_level).collect();
        nonassoc.dedup();
        for level in nonassoc {
            let tighter = tighter_operators(grammar, firsts, operators, level);
            if tighter.is_empty() || spare.0 >= MAX_IDS {
                continue;
            }
            spare.0 += 1;
            for (index, operator) in operators.iter_mut().enumerate() {
                if operator.level() == Some(level) || tighter.contains(&index) {
                    operator.steps.insert(1, Step::new(StepKind::Operator(spare)));
                }
                for step in operator.steps.iter_mut().filter(|step| step.barred_level() == Some(level)) {
                    step.kind = StepKind::Bar(spare);
                }
            }
        }
    }
}

/// Those that the right operands of a level hold, and that can be barred after it.
///
/// Generated code checks no bar for them, so a search must never choose one that is barred. A guard could, and so could
/// a soft keyword, for which a barred operator only ends the call.
fn tighter_operators(
    grammar: &Grammar,
    firsts: &Firsts,
    operators: &[Production],
    level: Level,
) -> Vec<usize> {
    let first = |operator: &Production| firsts.of_production(operator).0;
    let own = || operators.iter().filter(|operator| operator.level() == Some(level));
    let soft: TokenSet = grammar.lexicon.soft_keywords().into_iter().flat_map(<[_; 2]>::from).collect();
    // A search ranks an operator that ends the call by its first step alone.
    let is_shared = |tokens: TokenSet| {
        operators.iter().any(|other| other.level() != Some(level) && first(other).overlaps(&tokens))
    };
    if own().any(|operator| is_shared(first(operator).and(&soft))) {
        return Vec::new();
    }
    let mut exempt = soft;
    for guarded in operators.iter().filter(|operator| operator.guard.is_some()) {
        exempt.add_all(&first(guarded));
    }
    let right_floor = |operator: &Production| {
        operator.steps.iter().rev().find_map(|step| match step.kind {
            StepKind::Operand { floor, .. } => Some(floor),
            _ => None,
        })
    };
    let floor = own().filter_map(right_floor).fold(Level(level.0 + 1), Level::max);
    let is_barred =
        |operator: &Production| operator.level() >= Some(floor) && !first(operator).overlaps(&exempt);
    (0..operators.len()).filter(|&index| is_barred(&operators[index])).collect()
}
