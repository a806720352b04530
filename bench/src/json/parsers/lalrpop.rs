//! LALRPOP, with the grammar in `json.lalrpop`.
//!
//! Its tokens come from logos, in place of the built-in lexer. It uses recursive ascent, which is
//! faster on these files than the default tables.

use logos::Logos;

use super::lexer::Token;
use crate::json::value::Value;

lalrpop_util::lalrpop_mod!(grammar, "/json/parsers/json.rs");

pub fn parse(text: &str) -> Option<Value<'_>> {
    let tokens =
        Token::lexer(text).spanned().map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    grammar::ValueParser::new().parse(tokens).ok()
}
