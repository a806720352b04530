//! Gives the items that views ask about their labels, which a tree keeps on each child.
//!
//! A child's label is 0 at first. A group numbers some of its items from 1 on, and whatever holds the group adds
//! its own offset to all of those. So an item has a range of labels, with those of its parts inside it.
//!
//! Factoring lets one group or separator do the work of others that are written alike, whatever is bound in them.
//! So what is numbered inside an item depends only on its text: it is all that any item with that text needs.

use std::ops::Range;
use std::rc::Rc;

use fnv::{FnvHashMap, FnvHashSet};
use ll1_format::MAX_LABELS;

use super::shapes::{Method, Shape, Shapes, Yield, bound_name, callee, shapes};
use crate::resolve::ids::{AlternativeId, ItemId, NodeId, RuleId};
use crate::resolve::model::{Atom, Grammar};
use crate::resolve::notation::Notation;

/// What becomes of the labels of an item's children when its alternative ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Relabel {
    /// Those of its separators come `width` later.
    Add {
        offset: usize,
        width: usize,
    },
    /// The item is one call that makes a node, so there is only that child, whose label is 0.
    Node(usize),
    /// The same for a token.
    Token(usize),
    Clear,
    /// For a separator, as soon as it is matched.
    Mark,
}

impl Relabel {
    fn offset(self) -> Option<usize> {
        match self {
            Self::Add { offset, .. } | Self::Node(offset) | Self::Token(offset) => Some(offset),
            Self::Clear | Self::Mark => None,
        }
    }

    pub fn needs_start(self) -> bool {
        !matches!(self, Self::Node(_) | Self::Token(_))
    }
}

/// Names, each with a range of labels.
type Ranges = Vec<(Rc<str>, Range<usize>)>;

/// It is empty without `#[views]`.
#[derive(Default)]
pub struct Labels {
    changes: FnvHashMap<ItemId, Relabel>,
    /// The separators that have to be told from their lists' elements.
    marked: FnvHashSet<ItemId>,
    bindings: FnvHashMap<NodeId, Ranges>,
    /// For each kind of node that has too many, the first item that does not fit.
    pub(super) overflows: Vec<ItemId>,
}

impl Labels {
    pub fn new(grammar: &Grammar) -> Self {
        if grammar.attributes.views.is_none() {
            return Self::default();
        }
        let (wanted, separators, widths, labels) = Default::default();
        let mut labeller = Labeller { grammar, shapes: shapes(grammar), wanted, separators, widths, labels };
        for alternative in grammar.alternatives.iter() {
            for (&item, kind) in alternative.items.iter().zip(alternative.node.into_iter().cycle()) {
                labeller.note_needs(item, kind);
            }
        }
        labeller.finish()
    }

    /// In an enum of calls, where two rules may make one kind of node. Past the last label, only kinds tell.
    pub fn of_variant(index: usize) -> usize {
        (index + 1).min(MAX_LABELS - 1)
    }

    pub fn change(&self, item: ItemId) -> Option<Relabel> {
        self.changes.get(&item).copied()
    }

    pub fn is_marked(&self, separator: ItemId) -> bool {
        self.marked.contains(&separator)
    }

    pub fn ranges(&self, kind: NodeId, name: &str) -> impl Iterator<Item = Range<usize>> {
        let all = self.bindings.get(&kind).into_iter().flatten();
        all.filter(move |(bound, _)| **bound == *name).map(|(_, range)| range.clone())
    }
}

/// How many labels an item has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Width {
    atom: usize,
    with_separator: usize,
}

struct Labeller<'a> {
    grammar: &'a Grammar,
    shapes: Shapes,
    /// The texts of groups, each with the places of the items in it that are bound or hold bindings.
    wanted: FnvHashMap<String, FnvHashSet<usize>>,
    /// The texts of the separators that are marked.
    separators: FnvHashSet<String>,
    widths: FnvHashMap<ItemId, Width>,
    labels: Labels,
}

impl Labeller<'_> {
    fn text(&self, item: ItemId) -> String {
        Notation::filled_in(self.grammar).atom(item)
    }

    fn method(&self, item: ItemId, kind: NodeId) -> Option<&Method> {
        let name = bound_name(&self.grammar.items[item])?;
        self.shapes[kind].methods().iter().find(|method| method.name == name)
    }

    /// The place of a call among those of an enum.
    fn variant(&self, item: ItemId, kind: NodeId) -> Option<usize> {
        let Shape::Calls { callees, .. } = &self.shapes[kind] else { return None };
        let called = self.grammar.rules[callee(&self.grammar.items[item])?].node;
        callees.iter().position(|&callee| callee == called)
    }

    /// The items of a group, with their places in it. Those under a `#[node]` are that node's business.
    fn members(&self, item: ItemId) -> Vec<(usize, ItemId)> {
        let Grammar { items, alternatives, .. } = self.grammar;
        let Atom::Group(group) = &items[item].atom else { return Vec::new() };
        let with_items = |&id: &AlternativeId| alternatives[id].items.iter().map(move |&item| (id, item));
        let all = group.iter().flat_map(with_items).enumerate();
        all.filter(|(_, (id, _))| alternatives[*id].node.is_none())
            .map(|(place, (_, item))| (place, item))
            .collect()
    }

    /// The same, but none of an argument, whose bindings are not those of the rule that it is given to.
    fn visible_members(&self, item: ItemId) -> Vec<(usize, ItemId)> {
        if self.grammar.items[item].spelling.is_some() { Vec::new() } else { self.members(item) }
    }

    /// Gives whether a view asks about the item, or about any part of it.
    fn note_needs(&mut self, item: ItemId, kind: NodeId) -> bool {
        let mut members = self.visible_members(item);
        members.retain(|&(_, member)| self.note_needs(member, kind));
        let mut has_parts = !members.is_empty();
        if has_parts {
            self.wanted.entry(self.text(item)).or_default().extend(members.iter().map(|&(place, _)| place));
        }
        let own = self.method(item, kind).map(|method| method.yields);
        if let Some(separator) = self.grammar.items[item].separator() {
            let (is_asked, atom) = (self.note_needs(separator, kind), &self.grammar.items[separator].atom);
            let is_told_by_type = matches!((own, atom), (None, _) | (Some(Yield::View(_)), Atom::Token(_)));
            if is_asked || !is_told_by_type || has_parts && matches!(atom, Atom::Group(_)) {
                self.separators.insert(self.text(separator));
            }
            has_parts |= is_asked;
        }
        has_parts || own.is_some()
    }

    /// Numbers the item's parts.
    fn measure(&mut self, item: ItemId) -> Width {
        let (members, mut atom) = (self.members(item), 1);
        let wanted = (!members.is_empty()).then(|| self.wanted.get(&self.text(item)).cloned()).flatten();
        for (place, member) in members {
            let width = self.measure(member);
            if width.with_separator > 1 || wanted.as_ref().is_some_and(|wanted| wanted.contains(&place)) {
                self.place(member, atom, width);
                atom += width.with_separator;
            }
        }
        let with_separator = match self.grammar.items[item].separator() {
            Some(separator) if self.separators.contains(&self.text(separator)) => {
                self.labels.marked.insert(separator);
                atom + self.measure(separator).atom
            }
            Some(separator) => atom.max(self.measure(separator).atom),
            None => atom,
        };
        let width = Width { atom, with_separator };
        self.widths.insert(item, width);
        width
    }

    fn place(&mut self, id: ItemId, offset: usize, width: Width) {
        let item = &self.grammar.items[id];
        let makes_node = |rule: RuleId| self.grammar.rules[rule].attributes.inline.is_none();
        let change = match (&item.atom, item.suffix) {
            (Atom::Token(_) | Atom::AnyBut(_), None) => Relabel::Token(offset),
            (&Atom::Rule(rule) | &Atom::Level(rule, _), None) if makes_node(rule) => Relabel::Node(offset),
            _ => Relabel::Add { offset, width: width.atom },
        };
        self.labels.changes.insert(id, change);
    }

    fn add_ranges(&self, item: ItemId, kind: NodeId, start: usize, ranges: &mut Ranges) {
        let end = start + self.widths[&item].atom;
        ranges.extend(self.method(item, kind).map(|method| (method.name.clone(), start..end)));
        for (_, member) in self.visible_members(item) {
            if let Some(offset) = self.labels.change(member).and_then(Relabel::offset) {
                self.add_ranges(member, kind, start + offset, ranges);
            }
        }
        if let Some(separator) = self.grammar.items[item].separator().filter(|&it| self.labels.is_marked(it))
        {
            self.add_ranges(separator, kind, end, ranges);
        }
    }

    /// Items of one kind of node share their labels if the same names have the same places in them.
    fn finish(mut self) -> Labels {
        let grammar = self.grammar;
        let mut offsets: FnvHashMap<(NodeId, Width, Ranges), usize> = FnvHashMap::default();
        let mut used = grammar.nodes.parallel(1);
        for alternative in grammar.alternatives.iter().filter(|it| it.is_outermost || it.node.is_some()) {
            for &item in &alternative.items {
                let (width, mut ranges) = (self.measure(item), Ranges::new());
                if let Some(variant) = alternative.node.and_then(|kind| self.variant(item, kind)) {
                    self.place(item, Labels::of_variant(variant), width);
                    continue;
                }
                alternative.node.inspect(|&kind| self.add_ranges(item, kind, 0, &mut ranges));
                let Some(kind) = alternative.node.filter(|_| !ranges.is_empty()) else {
                    self.labels.changes.extend((width.with_separator > 1).then_some((item, Relabel::Clear)));
                    self.labels.overflows.extend((width.with_separator > MAX_LABELS).then_some(item));
                    continue;
                };
                let offset = *offsets.entry((kind, width, ranges.clone())).or_insert_with(|| {
                    let start = used[kind];
                    used[kind] += width.with_separator;
                    self.labels.overflows.extend((start..used[kind]).contains(&MAX_LABELS).then_some(item));
                    let moved = ranges.into_iter().map(|(name, it)| (name, start + it.start..start + it.end));
                    self.labels.bindings.entry(kind).or_default().extend(moved);
                    start
                });
                self.place(item, offset, width);
            }
        }
        self.labels
    }
}
