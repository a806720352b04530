//! A user's lexer for the default vocabulary.

use std::ops::Range;

/// Not `Clone`, and a name owns its text, so that a parser cannot take one twice unnoticed.
pub enum Lexeme {
    Word(String),
    A,
    B,
    Key,
    Open,
    Close,
    Blank,
}

/// With `has_gaps` it gives no blanks.
pub fn lexemes(src: &str, has_gaps: bool) -> impl Iterator<Item = (Result<Lexeme, ()>, Range<usize>)> {
    let mut start = 0;
    let all = std::iter::from_fn(move || {
        let rest = &src[start..];
        let first = rest.chars().next()?;
        let letters = rest.len() - rest.trim_start_matches(|it: char| it.is_ascii_lowercase()).len();
        let span = start..start + letters.max(first.len_utf8());
        start = span.end;
        let lexeme = match &src[span.clone()] {
            "a" => Ok(Lexeme::A),
            "b" => Ok(Lexeme::B),
            "k" => Ok(Lexeme::Key),
            "(" => Ok(Lexeme::Open),
            ")" => Ok(Lexeme::Close),
            " " | "\n" => Ok(Lexeme::Blank),
            word if letters > 0 => Ok(Lexeme::Word(word.into())),
            _ => Err(()),
        };
        Some((lexeme, span))
    });
    all.filter(move |(lexeme, _)| !(has_gaps && matches!(lexeme, Ok(Lexeme::Blank))))
}

/// The value of a name, as `Show` writes a token's text.
pub fn quoted(word: &str) -> String {
    format!("'{word}'")
}
