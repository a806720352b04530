//! The types of values, as far as they are written, and the places in Rust where a parameter stands for one.

use std::rc::Rc;

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use super::ids::{AlternativeId, ItemId};
use super::model::{Atom, Grammar, RuleType, Suffix, Types, ValueType};
use crate::syntax::rewrite;

impl Grammar {
    /// That of an item without its suffix.
    pub fn atom_type(&self, item: ItemId) -> ValueType {
        match &self.items[item].atom {
            &Atom::Token(id) if let Some(ty) = self.lexicon.tokens[id].value_type() => {
                ValueType::Written(RuleType::Given(Rc::new(ty.clone())), Types::default())
            }
            Atom::Token(_) | Atom::AnyBut(_) => ValueType::Text,
            &Atom::Rule(rule) | &Atom::Level(rule, _) => {
                ValueType::Written(self.rules[rule].ty.clone(), self.rules[rule].types.clone())
            }
            Atom::Group(group) => {
                let mut types = group.iter().filter_map(|&alternative| self.type_without_action(alternative));
                let has_actions =
                    group.iter().any(|&alternative| self.alternatives[alternative].action.is_some());
                let otherwise = if has_actions { ValueType::Inferred } else { ValueType::Never };
                types.find(|ty| !matches!(ty, ValueType::Never)).unwrap_or(otherwise)
            }
            Atom::Never(ty) => ty.clone(),
            Atom::Open(_) => ValueType::Inferred,
        }
    }

    fn type_without_action(&self, id: AlternativeId) -> Option<ValueType> {
        let alternative = &self.alternatives[id];
        alternative.action.is_none().then(|| match alternative.items[..] {
            [only] => match (self.atom_type(only), self.items[only].suffix) {
                (ty, None) => ty,
                (ty, Some(Suffix::Optional)) => ValueType::Optional(Rc::new(ty)),
                (ty, Some(_)) => ValueType::List(Rc::new(ty)),
            },
            _ => ValueType::Written(RuleType::Absent, Types::default()),
        })
    }
}

impl ValueType {
    pub fn is_known(&self) -> bool {
        match self {
            Self::Inferred => false,
            Self::Optional(inner) | Self::List(inner) => inner.is_known(),
            Self::Text | Self::Never | Self::Written(..) => true,
        }
    }

    /// About how many names it takes to write it out.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Optional(inner) | Self::List(inner) => 1 + inner.size(),
            Self::Written(RuleType::Given(ty), types) => {
                let size = |(name, inner): &(Rc<str>, Self)| match count_uses(ty, Setting::Type, name) {
                    0 => 0,
                    count => count * inner.size(),
                };
                1 + types.iter().map(size).sum::<usize>()
            }
            _ => 1,
        }
    }
}

/// What some Rust is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Type,
    /// There a name in lower case is taken for a variable.
    Expression,
}

/// `spell` is given each name that stands where a type can, and whether a `::` follows. It may give a replacement.
pub fn with_types(
    code: &TokenStream,
    setting: Setting,
    spell: &mut dyn FnMut(&str, bool) -> Option<TokenStream>,
) -> Option<TokenStream> {
    let mut is_changed = false;
    let mut leaf = |trees: &[TokenTree], index: usize| {
        let TokenTree::Ident(ident) = &trees[index] else { return None };
        let (before, after) = (&trees[..index], &trees[index + 1..]);
        let other = can_be_type(before, ident, after, setting)
            .then(|| spell(ident.to_string().trim_start_matches("r#"), is_path_separator(after)))??;
        is_changed = true;
        Some(other)
    };
    Some(rewrite(code.clone(), &mut leaf, &|span| span)).filter(|_| is_changed)
}

pub(super) fn count_uses(code: &TokenStream, setting: Setting, parameter: &str) -> usize {
    let mut count = 0;
    with_types(code, setting, &mut |name, _| {
        count += usize::from(name == parameter);
        None
    });
    count
}

fn can_be_type(before: &[TokenTree], ident: &Ident, after: &[TokenTree], setting: Setting) -> bool {
    let is_one_of = |tree: Option<&TokenTree>, signs: &str| matches!(tree, Some(TokenTree::Punct(punct)) if signs.contains(punct.as_char()));
    let is_member =
        is_one_of(before.last(), ".'") || is_path_separator(&before[before.len().saturating_sub(2)..]);
    let is_called = is_one_of(after.first(), "!")
        || matches!(after.first(), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
    // As in `Iterator<Item = X>` and `Point { X: 1 }`.
    let is_label = is_one_of(after.first(), "=") && is_one_of(before.last(), "<,")
        || is_one_of(after.first(), ":") && !is_path_separator(after);
    let is_variable = setting == Setting::Expression && !ident.to_string().starts_with(char::is_uppercase);
    !(is_member || is_called || is_label || is_variable)
}

fn is_path_separator(trees: &[TokenTree]) -> bool {
    matches!(trees, [TokenTree::Punct(a), TokenTree::Punct(b), ..]
        if a.as_char() == ':' && a.spacing() == Spacing::Joint && b.as_char() == ':')
}
