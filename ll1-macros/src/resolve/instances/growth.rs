//! Finds the uses whose expansion would not end.
//!
//! In `nest<X> = X | nest<(X X)>`, `X` is passed to itself inside something larger. Expansion ends unless some such
//! step lies on a cycle of parameters.

use fnv::FnvHashSet;

use crate::report::{Report, Reports};
use crate::resolve::ids::{ItemId, RuleId};
use crate::resolve::model::{Atom, Grammar, Open, ValueType};
use crate::resolve::notation::Notation;

type Parameter = (RuleId, usize);

/// A parameter occurs in the argument for another.
struct Passing {
    from: Parameter,
    to: Parameter,
    argument: ItemId,
    grows: bool,
}

/// Each such argument becomes a `!`.
pub(super) fn refuse(grammar: &mut Grammar, reports: &mut Reports) {
    let passings = passings(grammar);
    let mut endless: Vec<&Passing> =
        passings.iter().filter(|it| it.grows && leads(&passings, it.to, it.from)).collect();
    endless.dedup_by_key(|passing| passing.argument);
    for &&Passing { from: (rule, index), argument, .. } in &endless {
        let (rule, text) = (&grammar.rules[rule], Notation::bare(grammar).atom(argument));
        let name = &rule.parameters[index].text;
        let message = format!(
            "`{}` would be expanded without end: each round makes its `{name}` into `{text}`, and comes back with that",
            rule.title
        );
        let help = format!(
            "where the rule leads back to itself, pass `{name}` on as it is, or pass something without it"
        );
        reports.add(Report::error(grammar.items[argument].place, message).help(help));
    }
    for passing in endless {
        grammar.items[passing.argument].atom = Atom::Never(ValueType::Never);
    }
}

fn passings(grammar: &Grammar) -> Vec<Passing> {
    let mut passings = Vec::new();
    for item in grammar.items.iter() {
        let Atom::Open(Open::Use { rule, arguments, .. }) = &item.atom else { continue };
        for (index, &argument) in arguments.iter().enumerate() {
            let occurs = |&own: &usize| {
                grammar.items_within(argument).into_iter().any(|inner| grammar.items[inner].atom.names(own))
                    || grammar.has_type_within(argument, own)
            };
            let grows = !matches!(grammar.items[argument].atom, Atom::Open(Open::Parameter(_)));
            let passing = |own| Passing { from: (item.rule, own), to: (*rule, index), argument, grows };
            passings.extend((0..grammar.rules[item.rule].parameters.len()).filter(occurs).map(passing));
        }
    }
    passings
}

fn leads(passings: &[Passing], start: Parameter, goal: Parameter) -> bool {
    let (mut seen, mut pending) = (FnvHashSet::from_iter([start]), vec![start]);
    while let Some(from) = pending.pop() {
        pending.extend(passings.iter().filter(|it| it.from == from && seen.insert(it.to)).map(|it| it.to));
    }
    seen.contains(&goal)
}
