//! The rules of syntax that the reference gives in prose, checked on a tree.

use ll1_runtime::Error;

use crate::complaint::Complaint;
use crate::grammar::{NodeKind, TokenKind, Tree};
use crate::{Node, strings, targets};

/// Finding an error's line takes a pass over the text before it.
const MAX_ERRORS: usize = 100;

/// What is wrong with a tree that has no errors of its own. A repair could make a wrong target out of a right one,
/// so a tree that has some gets no more.
pub fn further_errors(tree: &Tree<'_>, source: &str) -> Vec<Error> {
    if !tree.errors().is_empty() {
        return Vec::new();
    }
    let of_nodes =
        tree.root().descendants().filter_map(|node| targets::fault(node).or_else(|| late_parameter(node)));
    let of_strings = tree.tokens().filter_map(|token| match token.kind() {
        TokenKind::STRING | TokenKind::LONG_STRING | TokenKind::BYTES | TokenKind::LONG_BYTES => {
            strings::fault(token.text(), token.span().start)
        }
        _ => None,
    });
    let mut complaints: Vec<Complaint> = of_nodes.chain(of_strings).collect();
    complaints.sort_by_key(|complaint| complaint.span.start);
    complaints.truncate(MAX_ERRORS);
    complaints.into_iter().map(|Complaint { span, words }| Error::new(source, span, words)).collect()
}

/// A parameter that has no default, after one that has and before any `*`.
fn late_parameter(list: Node<'_, '_>) -> Option<Complaint> {
    if !matches!(list.kind(), NodeKind::parameter_list | NodeKind::lambda_parameters) {
        return None;
    }
    let is = |element: ll1_runtime::Element<'_, '_, _>, texts: &[&str]| {
        element.into_token().is_some_and(|token: crate::Token<'_, '_>| texts.contains(&token.text()))
    };
    let has_default =
        |parameter: &Node<'_, '_>| parameter.children_with_tokens().any(|part| is(part, &["="]));
    let positional = list.children_with_tokens().take_while(|&part| !is(part, &["*", "**"]));
    let mut rest =
        positional.filter_map(|part| part.into_node()).skip_while(|parameter| !has_default(parameter));
    let late = rest.find(|parameter| !has_default(parameter))?;
    Some(Complaint::new(late.span(), "this parameter needs a default, since one before it has one"))
}
