//! A plain logos lexer, timed alone for scale and used by LALRPOP.
//!
//! Alone, it converts no numbers and builds nothing. Like every logos lexer in a build with
//! `ll1-runtime`, it gets the `state_machine_codegen` feature.

use logos::Logos;

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'src> {
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'src str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'src str),
}

pub fn count_tokens(text: &str) -> Option<usize> {
    Token::lexer(text).try_fold(0, |count, token| token.ok().map(|_| count + 1))
}
