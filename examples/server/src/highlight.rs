//! Semantic tokens. A grammar does not say what its tokens mean, so this goes by their names and their looks.

use std::collections::HashMap;

use ll1_runtime::{Language, OwnedTree, Token};
use lsp_types::{Position, SemanticToken, SemanticTokenType};

use crate::source::Source;
use crate::syntax::{Syntax, is_word_part};

#[derive(Clone, Copy)]
enum Class {
    Keyword,
    Operator,
    Comment,
    String,
    Number,
    Variable,
}

/// In the order of `Class`.
pub(crate) const LEGEND: [SemanticTokenType; 6] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::COMMENT,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
    SemanticTokenType::VARIABLE,
];

/// Trivia that is more than blanks, a byte-order mark or an escaped line end.
pub(crate) fn is_comment<L: Language>(token: Token<'_, '_, L>, text: &str) -> bool {
    token.is_trivia() && text.contains(|it: char| !it.is_whitespace() && !"\u{FEFF}\\".contains(it))
}

fn classify<L: Language>(token: Token<'_, '_, L>, text: &str, is_literal: bool) -> Option<Class> {
    let is_named = |word: &str| token.name().to_ascii_uppercase().contains(word);
    Some(match text {
        _ if is_comment(token, text) => Class::Comment,
        _ if token.is_trivia() || token.name().is_empty() || text.trim().is_empty() => return None,
        _ if is_literal && text.starts_with(is_word_part) => Class::Keyword,
        _ if is_literal => Class::Operator,
        _ if is_named("COMMENT") => Class::Comment,
        _ if is_named("STRING") || text.ends_with(['"', '\'']) => Class::String,
        _ if text.trim_start_matches(['+', '-', '.']).starts_with(|it: char| it.is_ascii_digit()) => {
            Class::Number
        }
        _ if text.contains(is_word_part) => Class::Variable,
        _ => Class::Operator,
    })
}

/// A token of several lines gives one for each, since not every editor takes it whole.
pub(crate) fn tokens<L: Language>(
    syntax: &Syntax<L>,
    tree: &OwnedTree<L>,
    source: &Source,
) -> Vec<SemanticToken> {
    let (mut tokens, mut previous, mut literals) = (Vec::new(), Position::default(), HashMap::new());
    for token in tree.tokens() {
        let (span, name) = (token.span(), token.name());
        let is_literal = *literals.entry(name).or_insert_with(|| syntax.is_literal(name));
        let Some(class) = classify(token, source.slice(span.clone()), is_literal) else { continue };
        let lines = source.position(span.start).line..=source.position(span.end).line;
        for line in lines.filter_map(|line| source.line(line)) {
            let lsp_types::Range { start, end } =
                source.range(line.start.max(span.start)..line.end.min(span.end));
            if start < end {
                tokens.push(SemanticToken {
                    delta_line: start.line - previous.line,
                    delta_start: start.character
                        - if start.line == previous.line { previous.character } else { 0 },
                    length: end.character - start.character,
                    token_type: class as u32,
                    token_modifiers_bitset: 0,
                });
                previous = start;
            }
        }
    }
    tokens
}
