//! Changes to a draft that bring in named levels, and that move its guards and its lookahead elsewhere.

use super::random::Generator;
use super::{Alternative, Atom, Fixity, Grammar, Guard, Item, Rule, Sight};

/// Turns some calls of `precedence` rules into calls of those of their levels that `allows`, and adds some more.
pub fn name_levels(generator: &mut Generator, grammar: &mut Grammar, allows: fn(&Rule, usize) -> bool) {
    let levels = |rule: &Rule| -> Vec<usize> {
        rule.alternatives
            .iter()
            .filter_map(|each| Some(each.level?.0))
            .filter(|&level| allows(rule, level))
            .collect()
    };
    let levels: Vec<_> = grammar.rules.iter().map(levels).collect();
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        let operators: Vec<_> = rule
            .alternatives
            .iter()
            .filter(|it| it.follows_operand())
            .map(|it| it.items[1].clone())
            .collect();
        for alternative in &mut rule.alternatives {
            let level = generator.rng.choice(&levels[index]).filter(|_| generator.percent(40));
            if let (Some(&level), Some((_, Fixity::Postfix | Fixity::Atom))) = (level, alternative.level) {
                alternative.items.push(Item::plain(Atom::Level(index, level)));
                alternative
                    .items
                    .extend(generator.rng.choice(&operators).cloned().filter(|_| generator.percent(60)));
            }
        }
    }
    grammar.renumber();
    for rule in &mut grammar.rules {
        let left_operands: Vec<usize> =
            rule.alternatives.iter().filter(|it| it.follows_operand()).map(|it| it.items[0].id).collect();
        rule.for_each_item(&mut |item| {
            if let Atom::Rule(callee) = item.atom
                && !left_operands.contains(&item.id)
                && let Some(&level) = generator.rng.choice(&levels[callee]).filter(|_| generator.percent(50))
            {
                item.atom = Atom::Level(callee, level);
            }
        });
    }
}

/// Makes each guarded alternative a call of a new rule, which has its items and its guard.
///
/// A choice asks its own guards first, so they are moved together. They must come right before a token, since the
/// guards behind one that holds count only where it is seen from a caller.
pub fn move_guards_to_callees(grammar: &mut Grammar) {
    let begins_with_token = |alternative: &&Alternative| {
        matches!(alternative.items.first(), Some(Item { atom: Atom::Token(_), suffix: None, .. }))
            && alternative.level.is_none()
    };
    if !grammar
        .rules
        .iter()
        .flat_map(Rule::all_alternatives)
        .filter(|it| it.guard.is_some())
        .all(|it| begins_with_token(&it))
    {
        return;
    }
    let (first, mut callees) = (grammar.rules.len(), Vec::new());
    for rule in &mut grammar.rules {
        rule.for_each_alternative(&mut |alternative| {
            callees.extend(callee_with_guard(alternative, first + callees.len()));
        });
    }
    grammar.rules.extend(callees);
    grammar.renumber();
}

pub fn move_first_guard_to_callee(grammar: &mut Grammar) {
    let index = grammar.rules.len();
    let callee = callee_with_guard(&mut grammar.rules[0].alternatives[0], index);
    grammar.rules.extend(callee);
    grammar.renumber();
}

/// Makes a guarded alternative a call of a new rule, which is to have this index.
fn callee_with_guard(alternative: &mut Alternative, index: usize) -> Option<Rule> {
    let guard = alternative.guard?;
    let items = std::mem::replace(&mut alternative.items, vec![Item::plain(Atom::Rule(index))]);
    (alternative.guard, alternative.inner_span) = (Some(Guard { is_in_callee: true, ..guard }), None);
    let moved = Alternative { items, guard: Some(guard), ..Alternative::default() };
    Some(Rule { alternatives: vec![moved], ..Rule::default() })
}

pub fn move_lookahead_to_header(grammar: &mut Grammar) {
    let most = grammar.rules.iter_mut().filter_map(|rule| rule.lookahead.take()).max();
    grammar.header.lookahead = most.map(Sight::Tokens);
}
