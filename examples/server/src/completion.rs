//! The keywords and punctuation that can come at the cursor.
//!
//! `GRAMMAR.completions` has none after an error. So this cuts the text off at the cursor and adds a character that no
//! token takes. Recovery gets past the errors before it, and the error at it says what was expected there.

use ll1_runtime::{Language, OwnedTree};
use lsp_types::{CompletionItem, CompletionItemKind};

use crate::source::Source;
use crate::syntax::{Syntax, is_word_part};

const PROBE: char = '\0';

/// How many errors right before the cursor are blanked out, where recovery takes them and the probe for one.
const MAX_RETRIES: usize = 4;

pub(crate) fn complete<L: Language>(
    syntax: &Syntax<L>,
    tree: &OwnedTree<L>,
    source: &Source,
    cursor: usize,
) -> Vec<CompletionItem> {
    // The word that is being typed is what the editor replaces.
    let before = source.text[..cursor].trim_end_matches(is_word_part);
    if is_in_prose(tree, source, before.len()) {
        return Vec::new();
    }
    let item = |label: String| {
        let is_word = label.starts_with(is_word_part);
        let kind = if is_word { CompletionItemKind::KEYWORD } else { CompletionItemKind::OPERATOR };
        CompletionItem { label, kind: Some(kind), ..CompletionItem::default() }
    };
    let names = expected_after(syntax, before).into_iter();
    names.filter(|name| !name.trim().is_empty() && syntax.is_literal(name)).map(item).collect()
}

/// Whether the offset is inside a string or another long token, or in a comment or at its end.
fn is_in_prose<L: Language>(tree: &OwnedTree<L>, source: &Source, offset: usize) -> bool {
    offset.checked_sub(1).and_then(|last| tree.token_at(last)).is_some_and(|token| {
        let text = source.slice(token.span());
        let is_inside = offset < token.span().end || token.is_trivia() && !text.ends_with(['\n', '\r']);
        is_inside && text.contains(|it: char| !it.is_whitespace() && it != '\u{FEFF}')
    })
}

/// The tree cannot tell, since recovery ends such a string wherever that fits.
fn is_open_string(text: &str) -> bool {
    ['"', '\'']
        .into_iter()
        .any(|quote| text.strip_prefix(quote).is_some_and(|it| !it.contains([quote, '\n', '\r'])))
}

fn expected_after<L: Language>(syntax: &Syntax<L>, before: &str) -> Vec<String> {
    let (mut text, cursor) = (format!("{before}{PROBE}"), before.len());
    for _ in 0..=MAX_RETRIES {
        let errors = (syntax.tree)(&text).errors().to_vec();
        if errors.iter().any(|error| text.get(error.span().start..cursor).is_some_and(is_open_string)) {
            break;
        }
        if let Some(error) = errors.iter().find(|error| error.span().start == cursor) {
            return error.expected().map(String::from).collect();
        }
        let Some(last) = errors.iter().rfind(|error| error.span().start < cursor) else { break };
        let span =
            text.floor_char_boundary(last.span().start)..text.ceil_char_boundary(last.span().end).min(cursor);
        text.replace_range(span.clone(), &" ".repeat(span.len()));
    }
    Vec::new()
}
