//! Cuts the input into declarations, so that a syntax error spoils only its own.

use proc_macro2::Delimiter;

use super::attributes;
use super::cursor::{Cursor, Quotes};
use crate::report::Reports;

/// The tokens of one declaration.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub tokens: Cursor<'a>,
    lacks_semicolon: bool,
}

impl<'a> Piece<'a> {
    /// At what follows the attributes and the visibility.
    pub fn keyword(self) -> Cursor<'a> {
        let mut cursor = attributes::skip(self.tokens);
        cursor.eat_visibility();
        cursor
    }

    pub fn checked(self, reports: &mut Reports) -> Cursor<'a> {
        if self.lacks_semicolon {
            reports.error(self.tokens.last().place(), "expected `;` after this");
        }
        self.tokens
    }
}

/// Whether a declaration must begin here. No rule's body holds `=`, `->` or a raw string, nor `,` outside `<…>`.
fn begins_declaration(cursor: Cursor<'_>) -> bool {
    let mut keyword = attributes::skip(cursor);
    let is_public = !keyword.eat_visibility().is_empty();
    let Some(word) = keyword.ident() else { return false };
    let (name, after) = (keyword.skipping(1), keyword.skipping(2));
    let is_named = || name.ident().is_some() && (after.at("=") || after.at("->"));
    let is_pattern = || matches!({ name }.eat_string(), Ok(Some((_, Quotes::Raw))));
    let is_list = || matches!({ name }.eat_string(), Ok(Some(_))) && (after.at(",") || after.at_word("as"));
    let is_path = || name.ident().is_some() && after.at("::");
    let has_parameters = || {
        let mut rest = after;
        name.ident().is_some()
            && !rest.outside_angles_until(|cursor| !cursor.at("<")).is_empty()
            && (rest.at("=") || rest.at("->"))
    };
    match &*word.to_string() {
        "rule" => is_public || is_named() || has_parameters(),
        "token" => is_named() || is_list(),
        "pattern" => is_named(),
        "skip" => is_named() || is_pattern(),
        "lexer" => name.ident().is_some() && (after.at("=") || after.at("<")),
        "use" => is_path(),
        _ => false,
    }
}

/// Passes one declaration and its `;`.
pub fn next<'a>(cursor: &mut Cursor<'a>) -> Piece<'a> {
    let start = *cursor;
    *cursor = attributes::skip(*cursor);
    cursor.eat_visibility();
    let is_known = ["grammar", "fragment", "rule", "token", "skip", "pattern", "lexer", "include", "use"]
        .iter()
        .any(|keyword| cursor.at_word(keyword));
    let is_mode = cursor.at_word("mode") && cursor.skipping(2).group(Delimiter::Brace).is_some();
    if is_mode {
        *cursor = cursor.skipping(3);
    } else if !cursor.at(";") {
        cursor.bump();
        while !cursor.is_empty() && !cursor.at(";") && !begins_declaration(*cursor) {
            cursor.bump();
        }
    }
    let tokens = start.until(*cursor);
    Piece { tokens, lacks_semicolon: cursor.eat(";").is_none() && is_known }
}

pub fn all(mut cursor: Cursor<'_>) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || (!cursor.is_empty()).then(|| next(&mut cursor)))
}
