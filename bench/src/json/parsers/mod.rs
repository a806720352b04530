//! The JSON parsers.
//!
//! All but the three that are there for scale do the same work: they accept RFC 8259 and nothing
//! else, check every escape, borrow strings, and convert numbers with `str::parse::<f64>`. Only ll1
//! limits nesting. Each file's header says where its parser differs otherwise.

mod chumsky;
mod hand_written;
mod lalrpop;
mod lexer;
pub mod ll1;
pub mod own_lexer;
mod peg;
mod pest;
mod value_alone;
mod winnow;

use std::time::Duration;

use anyhow::{Result, ensure};

use self::value_alone::Recipe;
use super::value::Value;
use crate::timing::time;

type Parse = fn(&str) -> Option<Value<'_>>;

const OVER_ONE_LEXER: [Parse; 2] = [own_lexer::with_ll1, own_lexer::by_hand];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Peer {
    HandWritten,
    Winnow,
    Peg,
    Chumsky,
    Lalrpop,
    Pest,
    Lexer,
    ValueAlone,
    SerdeJson,
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Self::HandWritten => "hand-written, on logos",
            Self::Winnow => "winnow",
            Self::Peg => "rust-peg",
            Self::Chumsky => "chumsky",
            Self::Lalrpop => "LALRPOP, on logos",
            Self::Pest => "pest",
            Self::Lexer => "logos, lexing alone",
            Self::ValueAlone => "the value, with no parsing",
            Self::SerdeJson => "serde_json, owned value",
        }
    }

    /// `None` for those that are there for scale.
    pub fn parser(self) -> Option<Parse> {
        match self {
            Self::HandWritten => Some(hand_written::parse),
            Self::Winnow => Some(winnow::parse),
            Self::Peg => Some(peg::parse),
            Self::Chumsky => Some(chumsky::parse),
            Self::Lalrpop => Some(lalrpop::parse),
            Self::Pest => Some(pest::parse),
            Self::Lexer | Self::ValueAlone | Self::SerdeJson => None,
        }
    }

    /// Each call of the result times one run.
    pub fn timer(self, text: &str) -> impl Fn() -> Duration {
        let recipe = if self == Self::ValueAlone { Recipe::new(text) } else { None };
        move || match self {
            Self::Lexer => time(text, lexer::count_tokens),
            Self::ValueAlone => time(recipe.as_ref(), |recipe| recipe?.follow()),
            Self::SerdeJson => time(text, serde_value),
            _ => time(text, self.parser().expect("the others are parsers")),
        }
    }

    fn agrees(self, text: &str, expected: &Value) -> bool {
        match self {
            Self::Lexer => lexer::count_tokens(text).is_some(),
            Self::ValueAlone => {
                Recipe::new(text).and_then(|recipe| recipe.follow()).as_ref() == Some(expected)
            }
            Self::SerdeJson => serde_value(text).is_some(),
            _ => self.parser().and_then(|parse| parse(text)).as_ref() == Some(expected),
        }
    }
}

/// More work than the rest do: it decodes and copies strings, and sorts members into maps. Its
/// `float_roundtrip` feature is on, which makes its numbers as exact as theirs.
fn serde_value(text: &str) -> Option<serde_json::Value> {
    serde_json::from_str(text).ok()
}

/// Fails unless all accept `text`, and the values are equal.
pub fn check(text: &str, peers: &[Peer]) -> Result<()> {
    let expected = ll1::parse(text)?;
    for parse in OVER_ONE_LEXER {
        ensure!(parse(text).as_ref() == Some(&expected), "a parser over the plain lexer disagrees with ll1");
    }
    for peer in peers {
        ensure!(peer.agrees(text, &expected), "{} disagrees with ll1", peer.name());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    #[test]
    fn all_build_the_same_value() -> Result<()> {
        let texts = [
            " [ ] ",
            "{ }",
            "\t[null , true,false ]\r\n",
            "[0, -0, 10, -1.25, 1e3, 2.5E-2, 0e+1]",
            r#"{"" : "é😀", "a\"\\\/\b\f\n\r\t\u00eF": {"b": [[]]} , "": 1}"#,
        ];
        texts.iter().try_for_each(|text| check(text, Peer::value_variants()))
    }

    #[test]
    fn all_are_strict() {
        let structure = ["", "[1,]", "[,1]", "[1 2]", "[1", "1 1", "{1:1}", "[\u{c}]", "nul", "truer"];
        let members = [r#"{"a"}"#, r#"{"a":1,}"#, r#"{"a":1]"#];
        let numbers = ["01", "-", "+1", "1.", ".5", "1e", "1e+", "NaN"];
        let strings = ["\"", "\"\t\"", r#""\x""#, r#""\u12g4""#, r#""\u123""#, r#""\"#];
        for text in [&structure[..], &members, &numbers, &strings].concat() {
            assert!(ll1::parse(text).is_err(), "ll1 accepts {text:?}");
            assert_eq!(OVER_ONE_LEXER.map(|parse| parse(text)), [None, None], "{text:?}");
            for peer in Peer::value_variants() {
                let value = peer.parser().and_then(|parse| parse(text));
                assert_eq!(value, None, "{} accepts {text:?}", peer.name());
            }
        }
    }
}
