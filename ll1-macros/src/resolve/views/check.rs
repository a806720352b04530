//! The names of views and of their methods, and the errors about them.

use fnv::FnvHashMap;
use ll1_format::MAX_LABELS;

use super::labels::Labels;
use super::shapes::shapes;
use crate::ids::IdVec;
use crate::report::{Place, Report, Reports};
use crate::resolve::ids::NodeId;
use crate::resolve::model::{Grammar, Name};
use crate::resolve::names::{RESERVED_NODE_KINDS, is_variant_name};

/// Every view has these.
pub const RESERVED_METHODS: [&str; 2] = ["cast", "node"];

fn upper_camel_case(name: &str) -> String {
    let word = |word: &str| {
        let word = if word.chars().any(char::is_lowercase) { word.into() } else { word.to_lowercase() };
        let mut characters = word.chars();
        characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect::<String>()
    };
    name.split('_').map(word).collect()
}

/// `None` for `Error`. A name in error is replaced, so that the stubs compile.
pub fn type_names(grammar: &Grammar, reports: &mut Reports) -> IdVec<NodeId, Option<Name>> {
    let mut taken: FnvHashMap<String, &Name> = FnvHashMap::default();
    let mut names = IdVec::default();
    for (id, name) in grammar.nodes.entries() {
        names.add(name.as_ref().map(|name| {
            let text = upper_camel_case(&name.text);
            let is_valid = text.starts_with(char::is_alphabetic) && text != "Self";
            let first = *taken.entry(text.clone()).or_insert(name);
            let is_first = std::ptr::eq(first, name);
            // The rest have been reported as names of rules.
            if is_variant_name(&name.text, RESERVED_NODE_KINDS) && !is_valid {
                let message =
                    format!("the view of `{}` would be called `{text}`, which no type can be", name.text);
                reports.add(Report::error(name.place, message).help("rename it"));
            } else if is_valid && first.text != name.text {
                let message = format!(
                    "the views of `{}` and `{}` would both be called `{text}`",
                    first.text, name.text
                );
                let report = Report::error(name.place, message).help("rename one of them");
                reports.add(report.also(first.place, format!("the other `{text}`")));
            }
            let text = if is_valid && is_first { text } else { format!("__View{}", id.0) };
            Name { text: text.into(), ..name.clone() }
        }));
    }
    names
}

pub(in crate::resolve) fn check(grammar: &Grammar, reports: &mut Reports) {
    if grammar.attributes.views.is_none() {
        return;
    }
    type_names(grammar, reports);
    for method in shapes(grammar).iter().flat_map(|shape| shape.methods()) {
        let items = method.items.iter().filter(|_| RESERVED_METHODS.contains(&&*method.name));
        for item in items.map(|&item| &grammar.as_declared().items[item]) {
            let at = item.binding.as_ref().map_or(item.place.first, |binding| binding.span());
            let message = format!(
                "a binding cannot be called `{}`, since every view has a method of that name",
                method.name
            );
            reports
                .add(Report::error(Place { first: at, last: at, ..item.place }, message).help("rename it"));
        }
    }
    for item in Labels::new(grammar).overflows {
        let message =
            format!("a view can tell at most {} items apart, and this is one too many", MAX_LABELS - 1);
        let help = "move some alternatives to a rule of their own, or give them a `#[node]`";
        reports.add(Report::error(grammar.items[item].place, message).help(help));
    }
}
