//! A user who has a logos lexer of their own beside a grammar, and who denies every lint.

#![deny(warnings, missing_docs)]
#![forbid(unsafe_code)]

use logos::Logos;

#[derive(Logos, Debug, PartialEq)]
enum Token {
    #[regex("[a-z]+")]
    Word,
}

parsers::ll1_grammar! {
    grammar sums;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    pub rule sum -> i64 = terms:term ++ "+" { terms.iter().sum() };
    rule term -> i64 = n:NUMBER { n.parse()? } | "(" inner:sum ")" { inner };
}

fn main() {
    assert_eq!(Token::lexer("own").next(), Some(Ok(Token::Word)));
    assert_eq!(sums::parse_sum("1 + (2 + 3)").unwrap(), 6);
    assert_eq!(sums::recover_sum("1 + (2").value, Some(3));
    assert_eq!(sums::tree_sum("1").to_sexpr(), r#"(sum (term "1"))"#);

    // With or without a stack to switch to, deep input ends in an error.
    let error = sums::parse_sum(&"(".repeat(100_000)).unwrap_err();
    assert_eq!(error.kind(), parsers::ErrorKind::TooDeep);

    #[cfg(feature = "inspect")]
    assert!(sums::GRAMMAR.trace("sum", "1").unwrap().to_string().contains("match NUMBER"));
}
