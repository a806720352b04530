//! What the lexer matches for each token: its pattern, its text, or its opener.

use regex_syntax::hir::Hir;

use super::automaton::{Automaton, Match};
use super::ids::TerminalId;
use super::model::{Form, Lexicon, Token};
use super::pattern::any_case;

/// `tokens` are in order of priority. `None` if their patterns are too large.
pub fn automaton_of(lexicon: &Lexicon, tokens: &[TerminalId]) -> Option<Automaton> {
    Automaton::new(
        tokens.iter().flat_map(|&id| matchers(id, &lexicon.tokens[id])).collect(),
        lexicon.is_bytes,
    )
}

/// One for each branch.
pub fn matchers(id: TerminalId, token: &Token) -> Vec<(Match, Hir)> {
    let hir = match &token.form {
        Form::Special | Form::Opaque(_) => Hir::fail(),
        Form::Pattern { branches, .. } => {
            let matchers = branches.iter().enumerate().map(|(index, branch)| {
                (
                    Match { token: id, looking_branch: branch.ahead.as_ref().map(|_| index) },
                    branch.hir.clone(),
                )
            });
            return matchers.collect();
        }
        Form::Literal(text) | Form::Delimited { opener: text, .. } if !token.ignore_case => {
            Hir::literal(text.as_bytes())
        }
        Form::Literal(text) => Hir::concat(text.chars().map(any_case).collect()),
        // The search for a closer folds only ASCII, and an opener of one length keeps it simple.
        Form::Delimited { opener, .. } => {
            let fold = |character: char| {
                if character.is_ascii() {
                    any_case(character)
                } else {
                    Hir::literal(character.to_string().into_bytes())
                }
            };
            Hir::concat(opener.chars().map(fold).collect())
        }
    };
    vec![(Match::outright(id), hir)]
}
