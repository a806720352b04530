//! What the tokens of a user's Rust tell of it. Each answer errs on the side that is safe.

use std::cell::Cell;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;

use crate::resolve::Alternative;
use crate::syntax::ast::Header;

/// Whether an action might not run to its end. It then gets a closure of its own, and a span for its
/// error. A macro counts, since it can hide a `return`.
pub fn can_leave(action: &TokenStream) -> bool {
    any(action, |before, tree| {
        is_macro_input(before, tree) || is_sign(tree, "?") || is_word(tree, &["return", "break", "continue"])
    })
}

/// Whether rustc might find that an action never runs to its end.
pub fn can_diverge(action: &TokenStream) -> bool {
    any(action, |before, tree| {
        is_macro_input(before, tree)
            || callee(before, tree).is_some_and(|callee| !is_constructor(callee))
            || is_word(tree, &["return", "break", "continue", "loop", "match"])
    })
}

/// The variables that an action might need to be `mut`.
#[derive(Default)]
pub struct Changed {
    /// A macro can make up any name.
    is_all: bool,
    names: Vec<String>,
}

impl Changed {
    /// Only an assignment, a borrow, a call of the variable itself, or a way into it can change one: a method, a field,
    /// `*` or an index.
    pub fn by(action: &TokenStream) -> Self {
        let (mut changed, mut uncalled) = (Self::default(), Vec::new());
        let (mut assigns, mut has_way_in) = (false, false);
        let mut streams = vec![action.clone()];
        while let Some(stream) = streams.pop() {
            let trees: Vec<TokenTree> = stream.into_iter().collect();
            for (index, tree) in trees.iter().enumerate() {
                let (before, after) = (trees[..index].last(), trees.get(index + 1));
                changed.is_all |= is_macro_input(before, tree) || is_sign(tree, "#");
                assigns |= is_sign(tree, "=");
                has_way_in |= is_sign(tree, ".*")
                    || matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket)
                    || matches!(callee(before, tree), Some(TokenTree::Group(_)));
                match tree {
                    TokenTree::Group(group) => streams.push(group.stream()),
                    TokenTree::Ident(name) => {
                        let name = name.unraw().to_string();
                        assigns |= name == "mut";
                        if after.is_some_and(|after| callee(Some(tree), after).is_some()) {
                            changed.names.push(name);
                        } else {
                            let is_item = after.or(before).is_some_and(|it| is_sign(it, ",:"));
                            uncalled.push((name, is_item && !before.is_some_and(|it| is_sign(it, "*"))));
                        }
                    }
                    _ => {}
                }
            }
        }
        // An item of a list is not a receiver.
        for (name, is_item) in uncalled {
            if assigns || has_way_in && !is_item {
                changed.names.push(name);
            }
        }
        changed
    }

    pub fn includes(&self, binding: &Ident) -> bool {
        self.is_all || self.names.contains(&binding.unraw().to_string())
    }
}

/// Whether an alternative's value can be made from those of its items alone, while a callee has the parser and
/// the grammar's parameters.
pub fn stands_alone(alternative: &Alternative, header: &Header) -> bool {
    alternative.action.as_ref().is_none_or(|action| {
        alternative.spans.is_empty() && header.parameters.is_empty() && !can_leave(&action.stream())
    })
}

/// Whether a type might hold an `impl Trait`.
pub fn can_be_opaque(ty: &TokenStream) -> bool {
    any(ty, |before, tree| is_macro_input(before, tree) || is_word(tree, &["impl"]))
}

/// Whether code might use a variable or a type of this name. A field or a method of that name is no use of it.
pub fn mentions(code: &TokenStream, name: &Ident) -> bool {
    let raw = format!("r#{}", name.unraw());
    let spellings = [&*raw, &raw["r#".len()..]];
    let formats =
        [format!("{{{}}}", spellings[1]), format!("{{{}:", spellings[1]), format!("{}$", spellings[1])];
    let follows_range = Cell::new(false);
    any(code, |before, tree| {
        let follows_dot = before.is_some_and(|before| is_sign(before, "."));
        let is_member = !follows_range.replace(follows_dot && is_sign(tree, ".")) && follows_dot;
        is_word(tree, &spellings) && !is_member
            || matches!(tree, TokenTree::Literal(text) if formats.iter().any(|it| text.to_string().contains(it)))
    })
}

/// Tests each tree, however deep, together with the one before it.
fn any(code: &TokenStream, test: impl Fn(Option<&TokenTree>, &TokenTree) -> bool) -> bool {
    let mut streams = vec![code.clone()];
    while let Some(stream) = streams.pop() {
        let mut before = None;
        for tree in stream {
            if test(before.as_ref(), &tree) {
                return true;
            }
            if let TokenTree::Group(group) = &tree {
                streams.push(group.stream());
            }
            before = Some(tree);
        }
    }
    false
}

fn is_macro_input(before: Option<&TokenTree>, tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(_)) && before.is_some_and(|before| is_sign(before, "!"))
}

/// The end of what is called, if the tree can be the arguments of a call.
fn callee<'a>(before: Option<&'a TokenTree>, tree: &TokenTree) -> Option<&'a TokenTree> {
    let is_list = matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis);
    before.filter(|before| is_list && (!matches!(before, TokenTree::Punct(_)) || is_sign(before, ">?")))
}

fn is_constructor(callee: &TokenTree) -> bool {
    matches!(callee, TokenTree::Ident(name) if name.to_string().starts_with(char::is_uppercase))
}

fn is_sign(tree: &TokenTree, signs: &str) -> bool {
    matches!(tree, TokenTree::Punct(punct) if signs.contains(punct.as_char()))
}

fn is_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(ident) if words.contains(&&*ident.to_string()))
}
