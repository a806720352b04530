//! Where a rule's parameters occur, in the generic grammar.

use proc_macro2::TokenStream;

use crate::resolve::ids::{AlternativeId, ItemId, RuleId};
use crate::resolve::model::{Atom, Grammar, Open, RuleType};
use crate::resolve::types::{Setting, count_uses};

impl Grammar {
    /// The item and all that are inside it.
    pub(super) fn items_within(&self, item: ItemId) -> Vec<ItemId> {
        let (mut items, mut next) = (vec![item], 0);
        while let Some(item) = items.get(next).map(|&id| &self.items[id]) {
            next += 1;
            items.extend(item.separator());
            match &item.atom {
                Atom::Group(group) => items.extend(group.iter().flat_map(|&id| &self.alternatives[id].items)),
                Atom::Open(Open::Use { arguments, .. }) => items.extend(arguments),
                _ => {}
            }
        }
        items
    }

    /// Whether the code inside an item needs the type of a parameter of the item's rule.
    pub(super) fn has_type_within(&self, item: ItemId, parameter: usize) -> bool {
        self.items_within(item).into_iter().any(|inner| {
            matches!(&self.items[inner].atom, Atom::Group(group) if group.iter().any(|&id| self.has_type_in(id, parameter)))
        })
    }

    /// Whether a rule's type or any of its code does.
    pub(super) fn needs_type(&self, id: RuleId, parameter: usize) -> bool {
        let rule = &self.rules[id];
        let uses =
            |code: &TokenStream, setting| count_uses(code, setting, &rule.parameters[parameter].text) > 0;
        matches!(&rule.ty, RuleType::Given(ty) if uses(ty, Setting::Type))
            || rule.attributes.recover.as_ref().is_some_and(|it| uses(&it.code, Setting::Expression))
            || self
                .alternatives
                .entries()
                .any(|(inner, it)| it.rule == id && self.has_type_in(inner, parameter))
    }

    pub fn uses_parameter(&self, rule: RuleId, parameter: usize) -> bool {
        self.items.iter().any(|item| item.rule == rule && item.atom.names(parameter))
            || self.needs_type(rule, parameter)
    }

    fn has_type_in(&self, id: AlternativeId, parameter: usize) -> bool {
        let alternative = &self.alternatives[id];
        let name = &self.rules[alternative.rule].parameters[parameter].text;
        let (action, guard) = (alternative.action.as_ref(), alternative.guard.as_ref());
        let mut code = action.map(|it| it.stream()).into_iter().chain(guard.map(|it| (*it.code).clone()));
        code.any(|code| count_uses(&code, Setting::Expression, name) > 0)
    }
}

impl Atom {
    pub(super) fn names(&self, parameter: usize) -> bool {
        match self {
            Self::Open(Open::Parameter(own)) => *own == parameter,
            Self::Open(Open::AnyBut(_, parameters)) => parameters.contains(&parameter),
            _ => false,
        }
    }
}
