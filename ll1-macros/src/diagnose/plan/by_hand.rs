//! Rewrites of one rule that a user could make by hand. Each changes the grammar only if it applies.
//!
//! Most apply only where the rule has no values yet. One that changes a value or drops an action says so.

use crate::bnf::Origin;
use crate::resolve::{
    Alternative, AlternativeId, Atom, Body, Fixity, Grammar, Item, ItemId, Making, RuleId, RuleType, Suffix,
    WrittenLevel,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rewrite {
    Precedence,
    Loop,
    Factored,
    Trailing(Upshot),
    OneSuffix,
    GreedyOption,
    NoOption(ItemId),
    NoDuplicate,
    /// The operand takes only the operators from a level on, which is given by its place in the block.
    TighterOperand(ItemId, usize),
}

/// What else `#[trailing]` changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Upshot {
    Nothing,
    Values,
    /// A separator with no item is refused.
    Language,
}

/// The text of a rule with parameters serves all its uses, and that of a stream's `R*` is not written.
pub(super) fn can_rewrite(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar.rules[rule].making, Making::Declared)
}

/// `e = e "+" e | "-" e | N` as a `precedence` block, with the operators in the order in which they are written.
pub(super) fn precedence(grammar: &mut Grammar, rule: RuleId) -> Option<Rewrite> {
    let original = &*grammar;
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
    let unnamed = |(fixity, alternatives)| WrittenLevel { fixity, name: None, alternatives };
    grammar.rules[rule].body = Body::Precedence(levels.into_iter().map(unnamed).collect());
    Some(Rewrite::Precedence)
}

/// `e = e "+" t | t` as `e = t ("+" t)*`.
pub(super) fn as_loop(grammar: &mut Grammar, rule: RuleId) -> Option<Rewrite> {
    let original = &*grammar;
    let alternatives = valueless_alternatives(original, rule)?;
    let items = |&alternative: &AlternativeId| original.alternatives[alternative].items.clone();
    let is_recursive =
        |items: &Vec<ItemId>| items.first().is_some_and(|&item| original.items[item].is_plain_call_of(rule));
    let (recursive, bases): (Vec<_>, Vec<_>) = alternatives.iter().map(items).partition(is_recursive);
    if recursive.is_empty() || bases.is_empty() {
        return None;
    }
    let mut builder = Builder::new(grammar, alternatives[0]);
    let tails = recursive.into_iter().map(|items| items[1..].to_vec()).collect();
    let items =
        [builder.choice(bases, None), builder.choice(tails, Some(Suffix::Repeated { at_least_one: false }))]
            .concat();
    let only = builder.alternative(items, true);
    builder.grammar.rules[rule].body = Body::Choice(vec![only]);
    Some(Rewrite::Loop)
}

/// `s = A B | A C` as `s = A (B | C)`.
pub(super) fn factored(grammar: &mut Grammar, origins: [Origin; 2]) -> Option<Rewrite> {
    let original = &*grammar;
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
    let mut items = original.alternatives[first].items[..length].to_vec();
    let mut builder = Builder::new(grammar, first);
    items.extend(builder.choice(tails, suffix));
    builder.grammar.alternatives[first].items = items;
    alternatives.retain(|other| *other == first || !group.contains(other));
    builder.grammar.rules[rule].body = Body::Choice(alternatives);
    Some(Rewrite::Factored)
}

/// `x ("," x)* ","?` and `x ** "," ","?` with `#[trailing]`, if what else that changes `is_welcome`.
pub(super) fn trailing(
    grammar: &mut Grammar,
    list: ItemId,
    is_welcome: fn(Upshot) -> bool,
) -> Option<Rewrite> {
    let (id, alternative) =
        grammar.alternatives.entries().find(|(_, alternative)| alternative.items.contains(&list))?;
    let index = alternative.items.iter().position(|&item| item == list)?;
    let last = &grammar.items[*alternative.items.get(index + 1)?];
    let (start, separator, at_least_one) = match (&grammar.items[list].atom, grammar.items[list].suffix?) {
        (_, Suffix::Separated { at_least_one, separator, trailing: false }) => {
            (index, separator, at_least_one)
        }
        (Atom::Group(group), Suffix::Repeated { at_least_one: false }) if group.len() == 1 => {
            let [separator, element] = grammar.alternatives[group[0]].items[..] else { return None };
            let first = alternative.items[index.checked_sub(1)?];
            let is_plain = |item: ItemId| grammar.items[item].suffix.is_none();
            if !grammar.items_alike(first, element) || !is_plain(first) || !is_plain(separator) {
                return None;
            }
            (index - 1, separator, true)
        }
        _ => return None,
    };
    if last.suffix != Some(Suffix::Optional)
        || !grammar.atoms_alike(&last.atom, &grammar.items[separator].atom)
    {
        return None;
    }
    let mut changed = alternative.clone();
    changed.items.splice(start..=index + 1, [list]);
    for (_, before) in changed.spans.iter_mut().filter(|(_, before)| *before > start) {
        *before = before.checked_sub(index + 1 - start).filter(|&moved| moved > start)?;
    }
    let is_bound = |index: usize| grammar.items[alternative.items[index]].binding.is_some();
    let changes_values = is_bound(index + 1)
        || start < index && (is_bound(start) || is_bound(index) || grammar.holds_code(list));
    let upshot = match (at_least_one, changes_values) {
        (_, true) => Upshot::Values,
        (false, false) => Upshot::Language,
        (true, false) => Upshot::Nothing,
    };
    if !is_welcome(upshot) {
        return None;
    }
    grammar.items[list].atom = grammar.items[alternative.items[start]].atom.clone();
    grammar.items[list].suffix = Some(Suffix::Separated { at_least_one, separator, trailing: true });
    grammar.alternatives[id] = changed;
    Some(Rewrite::Trailing(upshot))
}

/// `(x?)*` as `x*`, and `(x*)?` as `x*`.
pub(super) fn one_suffix(grammar: &mut Grammar, outer: ItemId) -> Option<Rewrite> {
    let Item { atom: Atom::Group(group), suffix: Some(suffix), .. } = &grammar.items[outer] else {
        return None;
    };
    let [only] = group[..] else { return None };
    let [inner] = grammar.alternatives[only].items[..] else { return None };
    let any_number = Suffix::Repeated { at_least_one: false };
    let suffix = match (*suffix, grammar.items[inner].suffix?) {
        _ if has_value(grammar, outer) => return None,
        (Suffix::Optional, inner @ Suffix::Separated { at_least_one: false, .. }) => inner,
        (Suffix::Optional, Suffix::Optional) => Suffix::Optional,
        (Suffix::Optional | Suffix::Repeated { .. }, Suffix::Optional | Suffix::Repeated { .. }) => {
            any_number
        }
        _ => return None,
    };
    grammar.items[outer].atom = grammar.items[inner].atom.clone();
    grammar.items[outer].suffix = Some(suffix);
    Some(Rewrite::OneSuffix)
}

/// `x?` as `x`, for an `x` that can be empty.
pub(super) fn no_option(grammar: &mut Grammar, id: ItemId) -> Option<Rewrite> {
    let item = &mut grammar.items[id];
    let applies = item.suffix == Some(Suffix::Optional) && item.greedy.is_none();
    applies.then(|| item.suffix = None).map(|()| Rewrite::NoOption(id))
}

/// `a | a` as `a`.
pub(super) fn no_duplicate(grammar: &mut Grammar, [kept, copy]: [AlternativeId; 2]) -> Option<Rewrite> {
    if kept == copy || !grammar.alternatives_alike(kept, copy) {
        return None;
    }
    let mut lists: Vec<&mut Vec<AlternativeId>> = Vec::new();
    match &mut grammar.rules[grammar.alternatives[copy].rule].body {
        Body::Choice(alternatives) => lists.push(alternatives),
        Body::Precedence(levels) => lists.extend(levels.iter_mut().map(|level| &mut level.alternatives)),
    }
    for item in grammar.items.iter_mut() {
        if let Atom::Group(alternatives) = &mut item.atom {
            lists.push(alternatives);
        }
    }
    let list = lists.into_iter().find(|list| list.contains(&kept) && list.contains(&copy))?;
    list.retain(|&alternative| alternative != copy);
    Some(Rewrite::NoDuplicate)
}

/// `("else" s | ())` as `("else" s)?`, which can be greedy.
pub(super) fn as_option(grammar: &mut Grammar, id: ItemId) -> Option<Rewrite> {
    let Item { atom: Atom::Group(group), suffix: None, .. } = &grammar.items[id] else { return None };
    let mut solid = group.clone();
    solid.retain(|&alternative| !grammar.is_nothing(alternative));
    if solid.len() == group.len() || solid.is_empty() || has_value(grammar, id) {
        return None;
    }
    let item = &mut grammar.items[id];
    (item.atom, item.suffix) = (Atom::Group(solid), Some(Suffix::Optional));
    Some(Rewrite::GreedyOption)
}

/// `e "between" e "and" e`, with the operand in the middle as `e::level`.
pub(super) fn tighter_operand(grammar: &mut Grammar, id: ItemId, level: usize) -> Option<Rewrite> {
    let item = &mut grammar.items[id];
    let applies = item.is_plain_call_of(item.rule) && level < grammar.rules[item.rule].body.levels().len();
    applies.then(|| item.atom = Atom::Level(item.rule, level)).map(|()| Rewrite::TighterOperand(id, level))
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
            && grammar.alternatives[id].node.is_none_or(|node| node == grammar.rules[rule].node)
    };
    (matches!(grammar.rules[rule].ty, RuleType::Absent) && alternatives.iter().all(is_bare))
        .then(|| alternatives.clone())
}

/// Adds items and alternatives to a grammar, all at the place of one alternative.
struct Builder<'a> {
    grammar: &'a mut Grammar,
    model: Alternative,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a mut Grammar, model: AlternativeId) -> Self {
        Self { model: grammar.alternatives[model].clone(), grammar }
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
        vec![self.grammar.items.add(Item { suffix, ..Item::plain(rule, atom, place) })]
    }
}
