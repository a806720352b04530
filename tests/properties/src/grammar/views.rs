//! A grammar with `#[views]`, and Rust that calls every method of its views.

use super::{Alternative, Atom, Grammar, Item, Rule, Suffix};

impl Alternative {
    /// The bindings that belong to its node: those in its groups too, but none under another `#[node]`.
    pub fn bindings(&self) -> Vec<usize> {
        let own = self.items.iter().filter(|item| item.is_bound).map(|item| item.id);
        own.chain(self.items.iter().flat_map(bindings_inside)).collect()
    }
}

fn bindings_inside(item: &Item) -> Vec<usize> {
    let mut ids: Vec<usize> =
        item.group().iter().filter(|it| !it.is_renamed).flat_map(Alternative::bindings).collect();
    if let Some(Suffix::List { separator: Some(separator), .. }) = &item.suffix {
        ids.extend(bindings_inside(separator));
    }
    ids
}

impl Grammar {
    /// Alternatives without actions have bindings too.
    pub fn with_views(&self) -> Self {
        let mut grammar = self.clone();
        for rule in &mut grammar.rules {
            rule.for_each_alternative(&mut |alternative| alternative.is_viewed = true);
        }
        grammar
    }

    /// The bindings that the view of a rule's own node has methods for.
    pub fn methods(&self, rule: &Rule) -> Vec<usize> {
        let is_call = |alternative: &Alternative| match alternative.items[..] {
            [Item { atom: Atom::Rule(callee) | Atom::Level(callee, _), suffix: None, .. }] => {
                !alternative.is_renamed && !self.rules[callee].is_inline
            }
            _ => false,
        };
        let has_methods = !rule.is_inline && !rule.alternatives.iter().all(is_call);
        rule.alternatives
            .iter()
            .filter(|it| has_methods && !it.is_renamed)
            .flat_map(Alternative::bindings)
            .collect()
    }

    /// A call of the tests' `views!`, with each kind of node, its view, and that one's methods.
    pub fn view_calls(&self) -> String {
        let entry = |kind: String, ids: Vec<usize>| {
            let methods: String = ids.iter().map(|id| format!("v{id} {id} ")).collect();
            format!("{kind} {} [{methods}] ", kind.to_uppercase())
        };
        let rules =
            self.rules.iter().enumerate().map(|(index, rule)| entry(format!("r{index}"), self.methods(rule)));
        let renamed = self.rules.iter().flat_map(Rule::all_alternatives).filter(|it| it.is_renamed);
        let entries: String =
            rules.chain(renamed.map(|it| entry(format!("n{}", it.id), it.bindings()))).collect();
        format!("crate::views::views!({entries});")
    }
}
