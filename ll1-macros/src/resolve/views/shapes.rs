//! The type of each kind of node: an enum, or a struct with a method for each binding.

use std::rc::Rc;

use syn::ext::IdentExt;

use crate::ids::IdVec;
use crate::resolve::ids::{AlternativeId, ItemId, NodeId, RuleId};
use crate::resolve::model::{Atom, Grammar, Item, Open, Suffix};

pub type Shapes = IdVec<NodeId, Shape>;

#[derive(Clone)]
pub enum Shape {
    /// It also stands for the `others` that its rule makes by `#[node]`, so that every call of the rule has a view.
    Struct { others: Vec<NodeId>, methods: Vec<Method> },
    /// Each alternative has a `#[node]`.
    Nodes { kinds: Vec<NodeId>, is_inline: bool },
    /// Each alternative is one call.
    Calls { callees: Vec<NodeId>, is_inline: bool },
}

#[derive(Clone)]
pub struct Method {
    pub name: Rc<str>,
    pub yields: Yield,
    pub is_repeated: bool,
    /// Those of the declared grammar that are bound to the name.
    pub items: Vec<ItemId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Yield {
    Token,
    View(NodeId),
    Elements,
}

impl Yield {
    fn or(self, other: Self) -> Self {
        if self == other { self } else { Self::Elements }
    }
}

impl Shape {
    pub fn methods(&self) -> &[Method] {
        if let Self::Struct { methods, .. } = self { methods } else { &[] }
    }
}

pub(super) fn bound_name(item: &Item) -> Option<Rc<str>> {
    item.binding.as_ref().filter(|name| *name != "_").map(|name| name.unraw().to_string().into())
}

pub fn shapes(grammar: &Grammar) -> Shapes {
    let grammar = grammar.as_declared();
    let mut shapes = grammar.nodes.parallel(Shape::Struct { others: Vec::new(), methods: Vec::new() });
    let mut is_borrowed = grammar.nodes.parallel(false);
    for (id, alternative) in grammar.alternatives.entries() {
        let Some(kind) = alternative.node else { continue };
        is_borrowed[kind] |= !alternative.is_outermost || grammar.rules[alternative.rule].node != kind;
        if let Shape::Struct { methods, .. } = &mut shapes[kind] {
            methods_of(grammar, id).into_iter().for_each(|method| add(methods, method, false));
        }
    }
    for rule in grammar.rules.iter() {
        let (alternatives, own) = (rule.body.alternatives(), rule.node);
        let renamed = |&id: &AlternativeId| grammar.alternatives[id].node.filter(|&kind| kind != own);
        let called = |id: &AlternativeId| match grammar.alternatives[*id].items[..] {
            [only] if grammar.items[only].suffix.is_none() && renamed(id).is_none() => {
                callee(&grammar.items[only]).and_then(|callee| own_node(grammar, callee))
            }
            _ => None,
        };
        let all = |of: &dyn Fn(&AlternativeId) -> Option<NodeId>| {
            let kinds: Vec<NodeId> = alternatives.iter().map(of).collect::<Option<_>>()?;
            (!kinds.is_empty() && !is_borrowed[own]).then(|| distinct(kinds))
        };
        let is_inline = rule.attributes.inline.is_some();
        if let Some(kinds) = all(&renamed) {
            shapes[own] = Shape::Nodes { kinds, is_inline };
        } else if let Some(callees) = all(&called).filter(|callees| !holds(&shapes, callees, own)) {
            shapes[own] = Shape::Calls { callees, is_inline };
        } else if let Shape::Struct { others, .. } = &mut shapes[own] {
            *others = distinct(alternatives.iter().filter_map(renamed).collect());
        }
    }
    shapes
}

fn distinct(mut kinds: Vec<NodeId>) -> Vec<NodeId> {
    let mut seen = fnv::FnvHashSet::default();
    kinds.retain(|&kind| seen.insert(kind));
    kinds
}

/// Whether an enum of these would hold itself. Such a grammar is refused, but its stubs have to compile.
fn holds(shapes: &Shapes, variants: &[NodeId], own: NodeId) -> bool {
    let (mut waiting, mut is_seen) = (variants.to_vec(), shapes.parallel(false));
    while let Some(kind) = waiting.pop() {
        if let (false, Shape::Calls { callees, .. }) =
            (std::mem::replace(&mut is_seen[kind], true), &shapes[kind])
        {
            waiting.extend(callees);
        }
    }
    is_seen[own]
}

pub(super) fn callee(item: &Item) -> Option<RuleId> {
    match item.atom {
        Atom::Rule(rule) | Atom::Level(rule, _) | Atom::Open(Open::Use { rule, .. }) => Some(rule),
        _ => None,
    }
}

fn own_node(grammar: &Grammar, rule: RuleId) -> Option<NodeId> {
    grammar.rules[rule].attributes.inline.is_none().then_some(grammar.rules[rule].node)
}

/// `is_beside` says that it matches together with the others, and not in their place.
fn add(methods: &mut Vec<Method>, new: Method, is_beside: bool) {
    match methods.iter_mut().find(|method| method.name == new.name) {
        Some(method) => {
            method.yields = method.yields.or(new.yields);
            method.is_repeated |= new.is_repeated || is_beside;
            method.items.extend(new.items);
        }
        None => methods.push(new),
    }
}

fn methods_of(grammar: &Grammar, alternative: AlternativeId) -> Vec<Method> {
    let mut methods = Vec::new();
    for &item in &grammar.alternatives[alternative].items {
        methods_within(grammar, item).into_iter().for_each(|method| add(&mut methods, method, true));
    }
    methods
}

fn methods_within(grammar: &Grammar, id: ItemId) -> Vec<Method> {
    let (item, mut methods) = (&grammar.items[id], Vec::new());
    if let Atom::Group(group) = &item.atom {
        let plain = group.iter().filter(|&&inner| grammar.alternatives[inner].node.is_none());
        plain
            .flat_map(|&inner| methods_of(grammar, inner))
            .for_each(|method| add(&mut methods, method, false));
    }
    let own = bound_name(item).map(|name| Method {
        name,
        yields: yield_of(grammar, item),
        is_repeated: false,
        items: vec![id],
    });
    let in_separator = item.separator().into_iter().flat_map(|separator| methods_within(grammar, separator));
    own.into_iter().chain(in_separator).for_each(|method| add(&mut methods, method, true));
    methods.iter_mut().for_each(|method| method.is_repeated |= is_list(item));
    methods
}

fn is_list(item: &Item) -> bool {
    item.suffix.is_some_and(|suffix| suffix != Suffix::Optional)
}

/// Of an item without its suffix.
fn yield_of(grammar: &Grammar, item: &Item) -> Yield {
    match &item.atom {
        Atom::Token(_) | Atom::AnyBut(_) | Atom::Open(Open::AnyBut(..)) => Yield::Token,
        Atom::Group(group) => {
            let of_alternative = |&id: &AlternativeId| match (
                grammar.alternatives[id].node,
                &grammar.alternatives[id].items[..],
            ) {
                (Some(kind), _) => Some(Yield::View(kind)),
                _ if grammar.is_nothing(id) => None,
                (None, &[only]) if !is_list(&grammar.items[only]) => {
                    Some(yield_of(grammar, &grammar.items[only]))
                }
                _ => Some(Yield::Elements),
            };
            group.iter().filter_map(of_alternative).reduce(Yield::or).unwrap_or(Yield::Elements)
        }
        _ => callee(item).and_then(|rule| own_node(grammar, rule)).map_or(Yield::Elements, Yield::View),
    }
}
