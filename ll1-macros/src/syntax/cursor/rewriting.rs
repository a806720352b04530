//! Changes some tokens of a user's Rust, however deep they lie.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::grouping;

/// `leaf` is given the trees of a group and the index of one that is no group, and may give what is to stand there.
/// `span` gives that of a group.
pub fn rewrite(
    stream: TokenStream,
    leaf: &mut dyn FnMut(&[TokenTree], usize) -> Option<TokenStream>,
    span: &dyn Fn(Span) -> Span,
) -> TokenStream {
    struct Open {
        trees: Vec<TokenTree>,
        done: Vec<TokenTree>,
        next: usize,
    }
    let open = |stream: TokenStream| Open { trees: stream.into_iter().collect(), done: Vec::new(), next: 0 };
    let (mut current, mut outer) = (open(stream), Vec::new());
    loop {
        match current.trees.get(current.next) {
            Some(TokenTree::Group(group)) => {
                let inner = open(group.stream());
                outer.push(std::mem::replace(&mut current, inner));
                continue;
            }
            Some(tree) => match leaf(&current.trees, current.next) {
                Some(other) => current.done.extend(other),
                None => current.done.push(tree.clone()),
            },
            None => {
                let inner: TokenStream = current.done.into_iter().collect();
                let Some(parent) = outer.pop() else { return inner };
                current = parent;
                if let TokenTree::Group(old) = &current.trees[current.next] {
                    current.done.extend(regrouped(inner, old.delimiter(), span(old.span())));
                }
            }
        }
        current.next += 1;
    }
}

fn regrouped(inner: TokenStream, delimiter: Delimiter, span: Span) -> TokenStream {
    if delimiter == Delimiter::None && inner.clone().into_iter().nth(1).is_some() {
        return grouping::enclose(inner, span, false);
    }
    let mut group = Group::new(delimiter, inner);
    group.set_span(span);
    TokenTree::Group(group).into()
}
