//! Copies the rules with their arguments put in.
//!
//! An argument is an item of the copy. Every place where its parameter stands shares its groups, which is sound only
//! because `prune` copies the whole once more.

use std::rc::Rc;

use fnv::FnvHashMap;

use crate::ids::IdVec;
use crate::report::{Place, Report, Reports};
use crate::resolve::ids::{AlternativeId, ItemId, RuleId, TerminalId};
use crate::resolve::model::{Alternative, Atom, Grammar, Item, Making, Open, Rule, Types, ValueType};
use crate::resolve::notation::Notation;

/// Expansion that ends can still double at each rule. Past these it is refused.
const MAX_INSTANCES: usize = 4096;
const MAX_ITEMS: usize = 200_000;
const MAX_ARGUMENT_TEXT: usize = 1 << 15;
const MAX_ARGUMENT_DEPTH: usize = 64;
const MAX_TYPE_SIZE: usize = 1024;

#[derive(Clone)]
struct Argument {
    item: ItemId,
    /// Equal for arguments that match and make the same.
    key: Rc<str>,
    /// How many items it has.
    size: usize,
}

/// Where a rule's items are copied to, and what its parameters mean there.
struct Scope {
    generic: RuleId,
    copy: RuleId,
    arguments: Vec<Argument>,
}

struct Expander<'a> {
    generic: &'a Grammar,
    copy: Grammar,
    copies: FnvHashMap<(RuleId, Vec<Rc<str>>), RuleId>,
    /// One for each rule of the copy.
    scopes: IdVec<RuleId, Rc<Scope>>,
    /// How many items there will be, once none is shared.
    size: usize,
    is_too_large: bool,
    reports: &'a mut Reports,
}

pub(super) fn expand(generic: &Grammar, reports: &mut Reports) -> Grammar {
    let (copies, scopes) = Default::default();
    let mut expander = Expander {
        generic,
        copy: generic.without_rules(),
        copies,
        scopes,
        size: 0,
        is_too_large: false,
        reports,
    };
    for (id, rule) in generic.rules.entries().filter(|(_, rule)| rule.parameters.is_empty()) {
        expander.add(id, Vec::new(), rule.clone());
    }
    let mut next = RuleId(0);
    while next < expander.scopes.next_id() {
        let scope = expander.scopes[next].clone();
        expander.copy.rules[next].body =
            generic.rules[scope.generic].body.map(|ids| expander.alternatives(ids, &scope));
        next.0 += 1;
    }
    expander.copy
}

impl Expander<'_> {
    fn add(&mut self, generic: RuleId, arguments: Vec<Argument>, rule: Rule) -> RuleId {
        let copy = self.copy.rules.add(rule);
        self.copies.insert((generic, keys(&arguments)), copy);
        self.scopes.add(Rc::new(Scope { generic, copy, arguments }))
    }

    fn alternatives(&mut self, ids: &[AlternativeId], scope: &Scope) -> Vec<AlternativeId> {
        let copy = |&id: &AlternativeId| {
            let written = &self.generic.alternatives[id];
            let items = written.items.iter().map(|&item| self.item(item, scope)).collect();
            let types = self.copy.rules[scope.copy].types.clone();
            self.copy.alternatives.add(Alternative { rule: scope.copy, items, types, ..written.clone() })
        };
        ids.iter().map(copy).collect()
    }

    fn item(&mut self, id: ItemId, scope: &Scope) -> ItemId {
        let written = &self.generic.items[id];
        self.size += 1;
        let call =
            |rule, level: Option<usize>| level.map_or(Atom::Rule(rule), |level| Atom::Level(rule, level));
        let atom = match &written.atom {
            &Atom::Rule(rule) => call(self.copies[&(rule, Vec::new())], None),
            &Atom::Level(rule, level) => call(self.copies[&(rule, Vec::new())], Some(level)),
            Atom::Group(group) => Atom::Group(self.alternatives(group, scope)),
            &Atom::Open(Open::Parameter(index)) => {
                let Argument { item, size, .. } = scope.arguments[index];
                self.size += size - 1;
                let is_sound = self.fits(self.size <= MAX_ITEMS, self.copy.items[item].place);
                if is_sound { self.copy.items[item].atom.clone() } else { NEVER }
            }
            Atom::Open(Open::Use { rule, arguments, level }) => self
                .instance(*rule, arguments, written.atom_place, scope)
                .map_or(NEVER, |rule| call(rule, *level)),
            Atom::Open(Open::AnyBut(tokens, parameters)) => {
                let outcome = self.any_but(tokens, parameters, written.atom_place, scope);
                self.reports.take(outcome).unwrap_or(NEVER)
            }
            Atom::Token(_) | Atom::AnyBut(_) | Atom::Never(_) => written.atom.clone(),
        };
        let suffix = written.suffix.map(|suffix| suffix.map(|&separator| self.item(separator, scope)));
        let is_spelled = !scope.arguments.is_empty() && matches!(written.atom, Atom::Open(_));
        let spelling = is_spelled.then(|| Notation::bare(self.generic).atom(id).into());
        self.copy.items.add(Item { rule: scope.copy, atom, spelling, suffix, ..written.clone() })
    }

    /// `None` after an error.
    fn instance(&mut self, id: RuleId, written: &[ItemId], place: Place, scope: &Scope) -> Option<RuleId> {
        let arguments: Vec<Argument> =
            written.iter().map(|&item| self.argument(item, scope)).collect::<Option<_>>()?;
        if let Some(&known) = self.copies.get(&(id, keys(&arguments))) {
            return Some(known);
        }
        let (rule, types) = (&self.generic.rules[id], self.types(id, &arguments));
        let fits = self.copy.rules.len() < self.generic.rules.len() + MAX_INSTANCES
            && self.size <= MAX_ITEMS
            && ValueType::Written(rule.ty.clone(), types.clone()).size() <= MAX_TYPE_SIZE;
        if !self.fits(fits, place) {
            return None;
        }
        let title = |notation: Notation<'_>| -> Rc<str> {
            let words: Vec<String> = arguments.iter().map(|argument| notation.atom(argument.item)).collect();
            format!("{}<{}>", rule.name.text, words.join(", ")).into()
        };
        // The use that matters is the one with the arguments, which may have been passed on since.
        let first_use = match self.copy.rules[scope.copy].making {
            Making::Instance { first_use, .. } => first_use,
            _ => place,
        };
        let making = Making::Instance { source: title(Notation::source(&self.copy)), first_use };
        let title = title(Notation::filled_in(&self.copy));
        Some(self.add(id, arguments, Rule { title, making, parameters: Vec::new(), types, ..rule.clone() }))
    }

    fn argument(&mut self, written: ItemId, scope: &Scope) -> Option<Argument> {
        if let Atom::Open(Open::Parameter(index)) = self.generic.items[written].atom {
            return Some(scope.arguments[index].clone());
        }
        let before = self.size;
        let item = self.item(written, scope);
        let mut key = Notation::source(&self.copy).atom(item);
        for (index, outer) in scope.arguments.iter().enumerate() {
            key.extend(self.generic.has_type_within(written, index).then_some(&*outer.key));
        }
        let fits = key.len() <= MAX_ARGUMENT_TEXT && self.depth(item) <= MAX_ARGUMENT_DEPTH;
        let argument = Argument { item, key: key.into(), size: self.size - before };
        self.fits(fits, self.generic.items[written].place).then_some(argument)
    }

    fn depth(&self, id: ItemId) -> usize {
        let item = &self.copy.items[id];
        let group = if let Atom::Group(group) = &item.atom { &group[..] } else { &[] };
        let inner = group
            .iter()
            .flat_map(|&id| &self.copy.alternatives[id].items)
            .map(|&inner| 1 + self.depth(inner));
        inner.chain(item.separator().map(|separator| self.depth(separator))).max().unwrap_or(0)
    }

    fn types(&mut self, id: RuleId, arguments: &[Argument]) -> Types {
        let rule = &self.generic.rules[id];
        let meaning = |(index, argument): (usize, &Argument)| {
            let (name, ty) = (&rule.parameters[index], self.copy.atom_type(argument.item));
            if !ty.is_known() && self.generic.needs_type(id, index) {
                let message = format!(
                    "`{}` needs the type of `{}`, and only an action tells that of this group",
                    rule.title, name.text
                );
                let report = Report::error(self.copy.items[argument.item].place, message);
                self.reports.add(report.help(
                    "make the group a rule with a type, as in `rule item -> Type = …;`, and pass that",
                ));
            }
            (name.text.clone(), if ty.is_known() { ty } else { ValueType::Never })
        };
        arguments.iter().enumerate().map(meaning).collect()
    }

    fn any_but(
        &self,
        tokens: &[TerminalId],
        parameters: &[usize],
        place: Place,
        scope: &Scope,
    ) -> Result<Atom, Report> {
        let mut excluded = tokens.to_vec();
        for &index in parameters {
            let item = scope.arguments[index].item;
            if !self.add_tokens(item, &mut excluded) {
                let name = &self.generic.rules[scope.generic].parameters[index].text;
                let message = format!(
                    "this has to be a token, or a group of tokens, since `{name}` stands after a `~`"
                );
                return Err(Report::error(self.copy.items[item].place, message).also(place, "the `~`"));
            }
        }
        Ok(if self.copy.lexicon.all_but(&excluded).is_empty() { NEVER } else { Atom::AnyBut(excluded) })
    }

    /// False if the item is anything but a choice of tokens.
    fn add_tokens(&self, item: ItemId, tokens: &mut Vec<TerminalId>) -> bool {
        match &self.copy.items[item] {
            Item { suffix: Some(_), .. } => false,
            &Item { atom: Atom::Token(token), .. } => {
                tokens.push(token);
                true
            }
            Item { atom: Atom::Group(group), .. } => {
                group.iter().all(|&id| match self.copy.alternatives[id].items[..] {
                    _ if self.copy.alternative_holds_code(id) => false,
                    [] => true,
                    [only] => self.add_tokens(only, tokens),
                    _ => false,
                })
            }
            Item { atom, .. } => matches!(atom, Atom::Never(_)),
        }
    }

    /// Once one thing has not, nothing does.
    fn fits(&mut self, is_small: bool, place: Place) -> bool {
        if !is_small && !std::mem::replace(&mut self.is_too_large, true) {
            let message = "the rules with parameters expand to too much here: arguments grow, or multiply, from rule to rule";
            self.reports.add(
                Report::error(place, message).help("make a large argument a rule of its own, and pass that"),
            );
        }
        !self.is_too_large
    }
}

const NEVER: Atom = Atom::Never(ValueType::Never);

fn keys(arguments: &[Argument]) -> Vec<Rc<str>> {
    arguments.iter().map(|argument| argument.key.clone()).collect()
}
