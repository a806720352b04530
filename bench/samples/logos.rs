//! The tokens of `ll1.rs`, with no parser.

use logos::Logos;

#[derive(Debug, Logos)]
#[logos(skip r"[ \t\n]+")]
enum Token {
    #[regex(r"[0-9]+")]
    Number,
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

fn main() {
    for text in std::env::args().skip(1) {
        for token in Token::lexer(&text) {
            println!("{token:?}");
        }
    }
}
