//! Rewrites of one rule that a user could make by hand. Each is only a candidate, to be checked.
//!
//! Most apply only where the rule has no values yet. One that changes a value or drops an action says so.

use crate::bnf::Origin;
use crate::resolve::notation::Notation;
use crate::resolve::{
    Alternative, AlternativeId, Atom, Body, Fixity, Grammar, Item, ItemId, NodeId, RuleId, RuleType, Suffix,
    WrittenLevel,
};

pub(super) struct Rewrite {
    pub(super) grammar: Grammar,
    rule: RuleId,
    advice: &'static str,
}

impl Rewrite {
    /// The advice, and under it the rule as it would be.
    pub(super) fn words(&self) -> String {
        let text = Notation::source(&self.grammar).rule(self.rule);
        format!("{}:\n    {}", self.advice, text.replace('\n', "\n    "))
    }
}

/// `e = e "+" e | "-" e | N` as a `precedence` block, with the operators in the order in which they are written.
pub(super) fn precedence(original: &Grammar, rule: RuleId) -> Option<Rewrite> {
    let Body::Choice(alternatives) = &original.rules[rule].body else { return None };
    let fixity = |alternative: AlternativeId| {
        let items = &original.alternatives[alternative].items;
        let is_operand = |item: Option<&ItemId>| {
            items.len() > 1 && item.is_some_and(|&item| original.items[item].is_plain_call_of(rule))
        };
        match (is_operand(items.first()), is_operand(items.last())) {
            (true, true) => Fixity::Left,
            (false, true) => Fixity::Prefix,
            (true, false) => Fixity::Postfix,
            (false, false) => Fixity::Atom,
        }
    };
    let (mut levels, mut atoms): (Vec<(Fixity, Vec<AlternativeId>)>, _) = (Vec::new(), Vec::new());
    for &alternative in alternatives {
        match (fixity(alternative), levels.last_mut()) {
            (Fixity::Atom, _) => atoms.push(alternative),
            (fixity, Some((last, operators))) if fixity == *last && fixity != Fixity::Left => {
                operators.push(alternative)
            }
            (fixity, _) => levels.push((fixity, vec![alternative])),
        }
    }
    let has_infix = levels.iter().any(|(fixity, _)| *fixity == Fixity::Left);
    if !has_infix || atoms.is_empty() || original.rules[rule].attributes.backtrack.is_some() {
        return None;
    }
    levels.push((Fixity::Atom, atoms));
    let mut grammar = original.clone();
    let unnamed = |(fixity, alternatives)| WrittenLevel { fixity, name: None, alternatives };
    grammar.rules[rule].body = Body::Precedence(levels.into_iter().map(unnamed).collect());
    Some(Rewrite {
        grammar,
        rule,
        advice: "its operators are ambiguous, so give them levels, the loosest first; check that this is the order you mean",
    })
}

/// `e = e "+" t | t` as `e = t ("+" t)*`.
pub(super) fn as_loop(original: &Grammar, rule: RuleId) -> Option<Rewrite> {
    let alternatives = valueless_alternatives(original, rule)?;
    let items = |&alternative: &AlternativeId| original.alternatives[alternative].items.clone();
    let is_recursive =
        |items: &Vec<ItemId>| items.first().is_some_and(|&item| original.items[item].is_plain_call_of(rule));
    let (recursive, bases): (Vec<_>, Vec<_>) = alternatives.iter().map(items).partition(is_recursive);
    if recursive.is_empty() || bases.is_empty() {
        return None;
    }
    let mut builder = Builder::new(original, alternatives[0]);
    let tails = recursive.into_iter().map(|items| items[1..].to_vec()).collect();
    let items =
        [builder.choice(bases, None), builder.choice(tails, Some(Suffix::Repeated { at_least_one: false }))]
            .concat();
    let only = builder.alternative(items, true);
    builder.grammar.rules[rule].body = Body::Choice(vec![only]);
    Some(Rewrite { grammar: builder.grammar, rule, advice: "write it as a loop" })
}

/// `s = A B | A C` as `s = A (B | C)`.
pub(super) fn factored(original: &Grammar, origins: [Origin; 2]) -> Option<Rewrite> {
    let [Origin::Alternative(first), Origin::Alternative(second)] = origins else { return None };
    let rule = original.alternatives[first].rule;
    let mut alternatives = valueless_alternatives(original, rule)?;
    let group: Vec<AlternativeId> =
        alternatives.iter().copied().filter(|&other| original.common_prefix(first, other) > 0).collect();
    if !group.contains(&first) || !group.contains(&second) {
        return None;
    }
    let length = group.iter().map(|&other| original.common_prefix(first, other)).min()?;
    let mut tails: Vec<Vec<ItemId>> =
        group.iter().map(|&other| original.alternatives[other].items[length..].to_vec()).collect();
    let suffix =
        tails.iter().position(Vec::is_empty).map(|empty| tails.remove(empty)).map(|_| Suffix::Optional);
    let mut builder = Builder::new(original, first);
    let items = [&original.alternatives[first].items[..length], &builder.choice(tails, suffix)].concat();
    builder.grammar.alternatives[first].items = items;
    alternatives.retain(|other| *other == first || !group.contains(other));
    builder.grammar.rules[rule].body = Body::Choice(alternatives);
    Some(Rewrite { grammar: builder.grammar, rule, advice: "factor it by hand" })
}

/// `x ("," x)* ","?` and `x ** "," ","?` with `#[trailing]`.
pub(super) fn trailing(original: &Grammar, list: ItemId) -> Option<Rewrite> {
    let (id, alternative) =
        original.alternatives.entries().find(|(_, alternative)| alternative.items.contains(&list))?;
    let index = alternative.items.iter().position(|&item| item == list)?;
    let last = &original.items[*alternative.items.get(index + 1)?];
    let mut grammar = original.clone();
    let (start, separator, at_least_one) = match (&original.items[list].atom, original.items[list].suffix?) {
        (_, Suffix::Separated { at_least_one, separator, .. }) => (index, separator, at_least_one),
        (Atom::Group(group), Suffix::Repeated { at_least_one: false }) if group.len() == 1 => {
            let [separator, element] = original.alternatives[group[0]].items[..] else { return None };
            let first = alternative.items[index.checked_sub(1)?];
            let is_plain = |item: ItemId| original.items[item].suffix.is_none();
            if !original.items_alike(first, element) || !is_plain(first) || !is_plain(separator) {
                return None;
            }
            grammar.items[list].atom = original.items[first].atom.clone();
            (index - 1, separator, true)
        }
        _ => return None,
    };
    if last.suffix != Some(Suffix::Optional)
        || !original.atoms_alike(&last.atom, &original.items[separator].atom)
    {
        return None;
    }
    grammar.items[list].suffix = Some(Suffix::Separated { at_least_one, separator, trailing: true });
    grammar.alternatives[id].items.splice(start..=index + 1, [list]);
    for (_, before) in grammar.alternatives[id].spans.iter_mut().filter(|(_, before)| *before > start) {
        *before = before.checked_sub(index + 1 - start).filter(|&moved| moved > start)?;
    }
    let is_bound = |index: usize| original.items[alternative.items[index]].binding.is_some();
    let changes_values = is_bound(index + 1)
        || start < index && (is_bound(start) || is_bound(index) || original.holds_code(list));
    let advice = match (at_least_one, changes_values) {
        (_, true) => "use `#[trailing]`, which gives all the items in one list, and adjust the action",
        (false, false) => "use `#[trailing]`, which allows the last separator only after an item",
        (true, false) => "use `#[trailing]` to allow a last separator",
    };
    Some(Rewrite { grammar, rule: alternative.rule, advice })
}

/// `(x?)*` as `x*`, and `(x*)?` as `x*`.
pub(super) fn loop_without_option(original: &Grammar, outer: ItemId) -> Option<Rewrite> {
    let Item { atom: Atom::Group(group), suffix: Some(suffix), rule, .. } = &original.items[outer] else {
        return None;
    };
    let [only] = group[..] else { return None };
    let [inner] = original.alternatives[only].items[..] else { return None };
    let any_number = Suffix::Repeated { at_least_one: false };
    let suffix = match (*suffix, original.items[inner].suffix?) {
        _ if has_value(original, outer) => return None,
        (Suffix::Optional, inner) => inner,
        (Suffix::Repeated { .. }, Suffix::Optional | Suffix::Repeated { .. }) => any_number,
        _ => return None,
    };
    let mut grammar = original.clone();
    grammar.items[outer].atom = original.items[inner].atom.clone();
    grammar.items[outer].suffix = Some(suffix);
    Some(Rewrite { grammar, rule: *rule, advice: "one suffix is enough" })
}

/// `("else" s | ())` as `#[greedy] ("else" s)?`.
pub(super) fn greedy_option(original: &Grammar, id: ItemId) -> Option<Rewrite> {
    let Item { atom: Atom::Group(group), suffix: None, rule, place, .. } = &original.items[id] else {
        return None;
    };
    let mut solid = group.clone();
    solid.retain(|&alternative| !original.is_nothing(alternative));
    if solid.len() == group.len() || solid.is_empty() || has_value(original, id) {
        return None;
    }
    let mut grammar = original.clone();
    let item = &mut grammar.items[id];
    (item.atom, item.suffix, item.greedy) = (Atom::Group(solid), Some(Suffix::Optional), Some(*place));
    Some(Rewrite {
        grammar,
        rule: *rule,
        advice: "make it a greedy option, which takes the token whenever possible",
    })
}

/// Whether code could see the item's value, or runs inside it.
fn has_value(grammar: &Grammar, id: ItemId) -> bool {
    let item = &grammar.items[id];
    let passes_it_on = |alternative: &Alternative| {
        let is_dropped = alternative.is_outermost && matches!(grammar.rules[item.rule].ty, RuleType::Absent);
        alternative.items == [id] && alternative.action.is_none() && !is_dropped
    };
    grammar.holds_code(id) || item.binding.is_some() || grammar.alternatives.iter().any(passes_it_on)
}

fn valueless_alternatives(grammar: &Grammar, rule: RuleId) -> Option<Vec<AlternativeId>> {
    let Body::Choice(alternatives) = &grammar.rules[rule].body else { return None };
    let is_bare = |&id: &AlternativeId| {
        !grammar.alternative_holds_code(id)
            && grammar.alternatives[id].node.is_none_or(|node| node == NodeId::of_rule(rule))
    };
    (matches!(grammar.rules[rule].ty, RuleType::Absent) && alternatives.iter().all(is_bare))
        .then(|| alternatives.clone())
}

/// Adds items and alternatives to a copy of a grammar, all at the place of one alternative.
struct Builder {
    grammar: Grammar,
    model: Alternative,
}

impl Builder {
    fn new(grammar: &Grammar, model: AlternativeId) -> Self {
        Self { grammar: grammar.clone(), model: grammar.alternatives[model].clone() }
    }

    fn alternative(&mut self, items: Vec<ItemId>, is_outermost: bool) -> AlternativeId {
        let node = self.model.node.filter(|_| is_outermost);
        self.grammar.alternatives.add(Alternative {
            items,
            is_outermost,
            node,
            spans: Vec::new(),
            ..self.model.clone()
        })
    }

    /// Items that match one of `sequences`, with no group where none is needed.
    fn choice(&mut self, sequences: Vec<Vec<ItemId>>, suffix: Option<Suffix<ItemId>>) -> Vec<ItemId> {
        let atom = match &sequences[..] {
            [only] if suffix.is_none() => return only.clone(),
            [only] if only.len() == 1 && self.grammar.items[only[0]].suffix.is_none() => {
                self.grammar.items[only[0]].atom.clone()
            }
            _ => Atom::Group(sequences.into_iter().map(|items| self.alternative(items, false)).collect()),
        };
        let Alternative { rule, place, .. } = self.model;
        vec![self.grammar.items.add(Item {
            rule,
            binding: None,
            atom,
            suffix,
            greedy: None,
            place,
            atom_place: place,
        })]
    }
}
