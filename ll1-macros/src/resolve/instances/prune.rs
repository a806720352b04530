//! Copies what can match, with each instance at the place of its declaration.

use crate::ids::IdVec;
use crate::report::{Report, Reports};
use crate::resolve::ids::{AlternativeId, ItemId, RuleId, TerminalId};
use crate::resolve::model::{
    Alternative, Atom, Body, Fixity, Grammar, Item, Making, Name, Rule, RuleType, Suffix, ValueType,
};
use crate::sorted::sort_by;

/// Which rules match some input.
struct Matching<'a> {
    grammar: &'a Grammar,
    /// Whether `!` counts as matching, and so does a choice with no alternatives.
    is_lenient: bool,
    rules: IdVec<RuleId, bool>,
}

impl<'a> Matching<'a> {
    /// A rule that fails even if `!` matches has an endless recursion. It counts as matching, so that it is kept for
    /// the analysis to report.
    fn new(grammar: &'a Grammar) -> Self {
        let lenient = Self { grammar, is_lenient: true, rules: grammar.rules.parallel(false) }.solved();
        Self { grammar, is_lenient: false, rules: lenient.rules.iter().map(|matches| !matches).collect() }
            .solved()
    }

    fn solved(mut self) -> Self {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, rule) in self.grammar.rules.entries().rev() {
                if !self.rules[id] && self.body(&rule.body) {
                    (self.rules[id], changed) = (true, true);
                }
            }
        }
        self
    }

    fn body(&self, body: &Body) -> bool {
        match body {
            Body::Choice(alternatives) => self.choice(alternatives),
            Body::Precedence(levels) => {
                levels.iter().any(|level| level.fixity == Fixity::Atom && self.choice(&level.alternatives))
            }
        }
    }

    fn choice(&self, alternatives: &[AlternativeId]) -> bool {
        alternatives.is_empty() && self.is_lenient || alternatives.iter().any(|&id| self.alternative(id))
    }

    fn alternative(&self, id: AlternativeId) -> bool {
        let is_optional =
            |item: ItemId| self.grammar.items[item].suffix.is_some_and(|suffix| suffix.allows_none());
        self.grammar.alternatives[id].items.iter().all(|&item| is_optional(item) || self.atom(item))
    }

    fn atom(&self, item: ItemId) -> bool {
        match &self.grammar.items[item].atom {
            &Atom::Rule(rule) | &Atom::Level(rule, _) => self.rules[rule],
            Atom::Group(group) => self.choice(group),
            Atom::Never(_) | Atom::Open(_) => self.is_lenient,
            Atom::Token(_) | Atom::AnyBut(_) => true,
        }
    }
}

struct Pruner<'a> {
    from: &'a Grammar,
    to: Grammar,
    matching: Matching<'a>,
    ids: IdVec<RuleId, Option<RuleId>>,
}

pub(super) fn prune(from: &Grammar, reports: &mut Reports) -> Grammar {
    let mut pruner = Pruner {
        from,
        to: from.without_rules(),
        matching: Matching::new(from),
        ids: from.rules.parallel(None),
    };
    let kept = pruner.kept();
    for &id in &kept {
        pruner.ids[id] = Some(pruner.to.rules.add(from.rules[id].clone()));
    }
    // An argument in error is a `!` too.
    let is_sound = !reports.has_errors();
    for (id, new) in kept.into_iter().zip(pruner.to.rules.ids()) {
        let rule = &from.rules[id];
        pruner.to.rules[new].body = if pruner.matching.body(&rule.body) {
            rule.body.map(|ids| pruner.alternatives(ids, new))
        } else {
            if is_sound {
                let message = format!(
                    "`{}` matches no input: a `!` or a `#[cfg]` has left no way through it",
                    rule.title
                );
                let help = "give it an alternative that is always there, or a `#[cfg]` of its own";
                reports.add(Report::error(rule.name.place, message).help(help));
            }
            pruner.one_item(Item::plain(new, Atom::Token(TerminalId::ERROR), rule.name.place))
        };
    }
    pruner.to.rules.ids().for_each(|id| pruner.add_stream(id));
    pruner.to
}

impl Pruner<'_> {
    fn living(&self, ids: &[AlternativeId]) -> Vec<AlternativeId> {
        ids.iter().copied().filter(|&id| self.matching.alternative(id)).collect()
    }

    /// The declared rules that are `pub` or can match, and the instances that those still use.
    fn kept(&self) -> Vec<RuleId> {
        let rules = &self.from.rules;
        let is_root =
            |&id: &RuleId| rules[id].is_public || !rules[id].is_instance() && self.matching.rules[id];
        let (mut is_kept, mut pending) =
            (rules.parallel(false), rules.ids().filter(is_root).collect::<Vec<_>>());
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_kept[id], true) {
                self.add_callees(&rules[id].body.alternatives(), &mut pending);
            }
        }
        let mut kept: Vec<RuleId> = rules.ids().filter(|&id| is_kept[id]).collect();
        sort_by(&mut kept, |&a, &b| rules[a].name.place.order < rules[b].name.place.order);
        kept
    }

    fn add_callees(&self, alternatives: &[AlternativeId], callees: &mut Vec<RuleId>) {
        let items = self.living(alternatives).into_iter().flat_map(|id| &self.from.alternatives[id].items);
        for item in items.flat_map(|&item| [Some(item), self.from.items[item].separator()]).flatten() {
            match &self.from.items[item].atom {
                _ if !self.matching.atom(item) => {}
                &Atom::Rule(rule) | &Atom::Level(rule, _) => callees.push(rule),
                Atom::Group(group) => self.add_callees(group, callees),
                _ => {}
            }
        }
    }

    fn alternatives(&mut self, ids: &[AlternativeId], rule: RuleId) -> Vec<AlternativeId> {
        let living = self.living(ids);
        let copy = |id: AlternativeId| {
            let old = &self.from.alternatives[id];
            let items = old.items.iter().map(|&item| self.item(item, rule)).collect();
            self.to.alternatives.add(Alternative { rule, items, ..old.clone() })
        };
        living.into_iter().map(copy).collect()
    }

    fn item(&mut self, id: ItemId, rule: RuleId) -> ItemId {
        let old = &self.from.items[id];
        let new = |callee: RuleId| self.ids[callee].expect("what a living item calls is kept");
        let atom = match &old.atom {
            _ if !self.matching.atom(id) => Atom::Never(
                Some(self.from.atom_type(id)).filter(ValueType::is_known).unwrap_or(ValueType::Never),
            ),
            &Atom::Rule(callee) => Atom::Rule(new(callee)),
            &Atom::Level(callee, level) => Atom::Level(new(callee), level),
            Atom::Group(group) => Atom::Group(self.alternatives(group, rule)),
            other => other.clone(),
        };
        let suffix = old.suffix.map(|suffix| suffix.map(|&separator| self.item(separator, rule)));
        self.to.items.add(Item { rule, atom, suffix, ..old.clone() })
    }

    fn one_item(&mut self, item: Item) -> Body {
        let (rule, place) = (item.rule, item.place);
        let item = self.to.items.add(item);
        Body::Choice(vec![self.to.alternatives.add(Alternative::plain(rule, vec![item], place))])
    }

    /// `R*` is an entry like any other, so the analysis checks it, and the choices in `R` know what can follow.
    fn add_stream(&mut self, id: RuleId) {
        let item = self.to.rules[id].clone();
        let Some((_, place)) = item.attributes.stream.filter(|_| item.is_public) else { return };
        let suffix = Some(Suffix::Repeated { at_least_one: false });
        let body =
            self.one_item(Item { suffix, ..Item::plain(self.to.rules.next_id(), Atom::Rule(id), place) });
        self.to.rules.add(Rule {
            name: Name { place, ..item.name.clone() },
            title: format!("{}*", item.title).into(),
            making: Making::Stream(id),
            attributes: Default::default(),
            ty: RuleType::Absent,
            body,
            ..item
        });
    }
}
