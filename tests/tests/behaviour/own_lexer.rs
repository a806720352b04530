//! `lexer`: a logos enum, an iterator written by hand, and tokens that were made beforehand.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use ll1_runtime::{ErrorKind, ll1_grammar};
use logos::Logos;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, leaves, message, messages, sentences};

/// Not `Clone`, and with payloads that are owned, borrowed and copied.
#[derive(Logos, Debug, PartialEq)]
#[logos(skip r"[ \n]+", error = Fault)]
pub enum Tok<'src> {
    #[token("+")]
    Plus,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("@")]
    Unnamed,
    #[regex("[a-z]+")]
    Name(&'src str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Fault::TooLarge))]
    Number(u8),
    #[regex("'[a-z]*'", |lexer| lexer.slice().trim_matches('\'').to_uppercase())]
    Text(String),
    #[regex("#[a-z]*")]
    Comment,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Fault {
    #[default]
    Unknown,
    TooLarge,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Unknown => "no token begins so",
            Self::TooLarge => "a number is at most 255",
        })
    }
}

type Lexeme<'src> = (Result<Tok<'src>, Fault>, Range<usize>);

/// The same tokens as logos gives.
struct ByHand<'src> {
    src: &'src str,
    offset: usize,
}

impl<'src> Iterator for ByHand<'src> {
    type Item = Lexeme<'src>;

    fn next(&mut self) -> Option<Lexeme<'src>> {
        let rest = self.src[self.offset..].trim_start_matches([' ', '\n']);
        let first = rest.chars().next()?;
        let run = |class: fn(char) -> bool| rest.len() - rest[1..].trim_start_matches(class).len();
        let letters = || run(|it| it.is_ascii_lowercase());
        let (token, length) = match first {
            '+' => (Ok(Tok::Plus), 1),
            '=' => (Ok(Tok::Equals), 1),
            ';' => (Ok(Tok::Semicolon), 1),
            '(' => (Ok(Tok::Open), 1),
            ')' => (Ok(Tok::Close), 1),
            '@' => (Ok(Tok::Unnamed), 1),
            '#' => (Ok(Tok::Comment), letters()),
            '\'' => (Ok(Tok::Text(rest[1..letters()].to_uppercase())), letters() + 1),
            'a'..='z' => (Ok(Tok::Name(&rest[..letters()])), letters()),
            '0'..='9' => {
                let digits = &rest[..run(|it| it.is_ascii_digit())];
                (digits.parse().map(Tok::Number).map_err(|_| Fault::TooLarge), digits.len())
            }
            _ => (Err(Fault::Unknown), first.len_utf8()),
        };
        let start = self.src.len() - rest.len();
        self.offset = start + length;
        Some((token, start..self.offset))
    }
}

/// One language with each kind of lexer, and with each kind of choice, since only LL(1) reads token by token.
macro_rules! statements {
    ($name:ident ($($parameters:tt)*), $lexer:expr, $(#[$choice:meta])* $($assignment:literal)?) => {
        ll1_grammar! {
            grammar $name($($parameters)*);

            lexer Tok<'src> = $lexer;

            token "+" as Tok::Plus, "=" as Tok::Equals, ";" as Tok::Semicolon, "(" as Tok::Open, ")" as Tok::Close;
            token LET = "let" as Tok::Name("let");
            token NAME = Tok::Name(_);
            #[label("a number")]
            token NUMBER -> u32 = Tok::Number(n) { n.into() };
            token TEXT -> String = Tok::Text(text) { text };
            skip COMMENT = Tok::Comment;

            pub rule file -> Vec<String> = all:statement* { all };

            $(#[$choice])*
            #[recover(String::from("?"))]
            rule statement -> String = $($assignment)? name:NAME "=" sum:sum ";" { format!("{name}={sum}") }
                | sum:sum ";" { sum }
                | "=" "let" ";" { String::new() };

            #[recover(String::from("?"))]
            rule sum -> String = precedence {
                left = a:sum "+" b:sum { format!("({a}+{b})") };
                atom = n:NUMBER { (n * 2).to_string() } | text:TEXT { text } | name:NAME { name.into() }
                    | "(" sum:sum ")" { sum };
            };
        }
    };
}

statements!(with_logos(), |src| Tok::lexer(src).spanned(), "let");
statements!(by_hand(), |src| ByHand { src, offset: 0 }, "let");
statements!(made_before(tokens: Vec<Lexeme<'src>>), |_| tokens, "let");
statements!(logos_ahead(), |src| Tok::lexer(src).spanned(), #[lookahead(2)]);
statements!(by_hand_far(), |src| ByHand { src, offset: 0 }, #[lookahead(*)]);
statements!(made_before_tried(tokens: Vec<Lexeme<'src>>), |_| tokens, #[backtrack]);

fn lexed(src: &str) -> Vec<Lexeme<'_>> {
    Tok::lexer(src).spanned().collect()
}

#[test]
fn payloads_become_values() {
    let values = with_logos::parse_file("let a = 1 + 'b' + (c + 200); #note\n 'd';");
    assert_eq!(values.unwrap(), ["a=((2+B)+(c+400))", "D"]);
}

#[test]
fn messages_have_the_texts_and_labels_of_the_grammar() {
    assert_eq!(message(with_logos::parse_file("let a 1")), "1:7: expected `=`, found `1`");
    assert_eq!(expected(with_logos::parse_file("1 +")), ["(", "NAME", "NUMBER", "TEXT"]);
    assert_eq!(message(with_logos::parse_file("let let")), "1:5: expected NAME, found `let`");
}

#[test]
fn an_error_of_the_lexer_is_a_syntax_error_in_its_words() {
    let error = with_logos::parse_file("a;\n1 + 256;").unwrap_err();
    assert_eq!((error.to_string(), error.span()), ("2:5: a number is at most 255".into(), 7..10));
    assert_eq!(message(with_logos::parse_file("a é")), "1:3: no token begins so");
}

#[test]
fn a_token_that_the_grammar_does_not_name_is_a_syntax_error() {
    assert_eq!(message(with_logos::parse_file("let a @")), "1:7: expected `=`, found `@`");
}

#[test]
fn recovery_goes_on_with_the_payloads_that_are_left() {
    let recovered = with_logos::recover_file("let a 'b'; (1 + ); 'c' @ + 1 + 300; x; 'd' 'e';");
    assert_eq!(recovered.errors.len(), 5, "{:?}", messages(&recovered.errors));
    assert_eq!(recovered.value.unwrap(), ["a=B", "2", "((C+2)+?)", "x", "(D+E)"]);
}

#[test]
fn gaps_and_skipped_tokens_are_trivia_in_the_tree() {
    let tree = with_logos::tree_file(" a #b\n; ");
    let tokens: Vec<_> = tree.tokens().map(|token| (token.text(), token.is_trivia())).collect();
    assert_eq!(
        tokens,
        [(" ", true), ("a", false), (" ", true), ("#b", true), ("\n", true), (";", false), (" ", true)]
    );
    assert!(tree.tokens().any(|token| token.kind() == with_logos::TokenKind::COMMENT));
}

#[test]
fn choices_look_ahead_and_take_each_payload_once() {
    let (src, values) = ("a = 'b' + c; d + 'e'; f;", ["a=(B+c)", "(d+E)", "f"]);
    assert_eq!(logos_ahead::parse_file(src).unwrap(), values);
    assert_eq!(by_hand_far::parse_file(src).unwrap(), values);
    assert_eq!(made_before_tried::parse_file(src, lexed(src)).unwrap(), values);
}

/// All that the three entry points of a grammar make of a text.
macro_rules! results {
    ($grammar:ident, $src:expr $(, $tokens:expr)?) => {{
        assert_entry_points_agree!(
            [$src],
            |src| $grammar::parse_file(src $(, $tokens)?),
            |src| $grammar::recover_file(src $(, $tokens)?),
            |src| $grammar::tree_file(src $(, $tokens)?)
        );
        let recovered = $grammar::recover_file($src $(, $tokens)?);
        (messages(&recovered.errors), recovered.value, $grammar::tree_file($src $(, $tokens)?).to_sexpr())
    }};
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_three_kinds_of_lexer_agree() {
    for src in &sentences(&["let", "a", "=", "'b'", ";", "+", "(", "@", "256 #c"], 3) {
        let results = results!(with_logos, src);
        assert_eq!(results!(by_hand, src), results, "{src:?}");
        assert_eq!(results!(made_before, src, lexed(src)), results, "{src:?}");
    }
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_three_kinds_of_choice_agree() {
    for src in &sentences(&["a", "=", "'b'", ";", "+", "é"], 4) {
        let verdict = |(errors, value, _): (Vec<String>, _, _)| errors.is_empty().then_some(value);
        let results = verdict(results!(logos_ahead, src));
        assert_eq!(verdict(results!(by_hand_far, src)), results, "{src:?}");
        assert_eq!(verdict(results!(made_before_tried, src, lexed(src))), results, "{src:?}");
    }
}

#[test]
fn completions_and_traces_need_a_lexer_without_parameters() {
    let offered = with_logos::GRAMMAR.completions("file", "let a ").unwrap();
    assert_eq!(offered, ["="]);
    assert!(by_hand::GRAMMAR.trace("file", "a;").is_some());
    assert!(made_before::GRAMMAR.completions("file", "let a ").is_none());
    assert!(made_before::GRAMMAR.trace("file", "a;").is_none());
}

#[test]
fn spans_that_cannot_be_are_errors() {
    let src = "a; é;";
    let faults = [
        (Range { start: 5, end: 3 }, "runs backwards"),
        (3..7, "leaves the input"),
        (usize::MAX..usize::MAX, "leaves the input"),
        (1..5, "overlaps the token before it"),
        (3..4, "cuts a character in two"),
        (4..5, "cuts a character in two"),
    ];
    for (span, fault) in faults {
        let tokens = || {
            let tokens = [
                (Tok::Name("a"), 0..1),
                (Tok::Semicolon, 1..2),
                (Tok::Name("é"), span.clone()),
                (Tok::Semicolon, 5..6),
            ];
            Vec::from(tokens.map(|(token, span)| (Ok(token), span)))
        };
        for (errors, value, _) in
            [results!(made_before, src, tokens()), results!(made_before_tried, src, tokens())]
        {
            assert!(
                errors[0].ends_with(&format!("the lexer gave the span {span:?}, which {fault}")),
                "{errors:?}"
            );
            assert_eq!(value.unwrap()[0], "a");
        }
    }
}

#[test]
fn any_spans_at_all_leave_the_tree_whole() {
    let src = "é;a";
    let spans = || (0..6).flat_map(|start| (0..6).map(move |end| start..end));
    for (first, second) in spans().flat_map(|first| spans().map(move |second| (first.clone(), second))) {
        let tokens = || vec![(Ok(Tok::Name("é")), first.clone()), (Ok(Tok::Semicolon), second.clone())];
        let is_sound =
            first.end <= second.start && src.get(first.clone()).and(src.get(second.clone())).is_some();
        assert_eq!(results!(made_before, src, tokens()).0.is_empty(), is_sound, "{first:?} {second:?}");
    }
}

#[test]
fn what_a_lexer_leaves_unread_is_trivia() {
    assert_eq!(results!(made_before, "a; b", lexed("a;")).1.unwrap(), ["a"]);
}

ll1_grammar! {
    grammar marks(marks: &mut dyn Iterator<Item = (Result<char, ()>, Range<usize>)>);

    lexer char = |_| marks;

    token WORD = 'a'..='z';
    token END = ';' | '.';
    skip '_';

    pub rule file -> Vec<Range<usize>> = all:(WORD* end:end { end })* { all };
    rule end -> Range<usize> = span:@ END { span };
}

#[test]
fn a_span_may_be_empty() {
    let tokens = [(Ok('a'), 0..1), (Ok(';'), 1..1), (Ok('.'), 1..1), (Ok('b'), 2..3), (Ok(';'), 3..3)];
    assert_eq!(marks::parse_file("a b", &mut tokens.clone().into_iter()).unwrap(), [1..1, 1..1, 3..3]);
    let tree = marks::tree_file("a b", &mut tokens.into_iter());
    assert_eq!(tree.to_sexpr(), r#"(file "a" (end END) (end END) "b" (end END))"#);
    assert!(!tree.tokens().any(|token| token.is_missing()));
}

#[test]
fn an_error_without_words_is_shown_by_its_text() {
    let error = message(marks::parse_file("a?", &mut [(Ok('a'), 0..1), (Err(()), 1..2)].into_iter()));
    assert_eq!(error, "1:2: expected WORD or END, found `?`");
}

#[test]
fn a_lexer_that_never_ends_is_stopped() {
    for token in [Ok('a'), Ok(';'), Ok('_'), Ok('?'), Err(())] {
        let endless = || std::iter::repeat((token, 1..1));
        let parsed = marks::parse_file("ab", &mut endless());
        assert!(matches!(token, Ok('?') | Err(())) || message(parsed).contains("the lexer is stuck here"));
        assert!(!marks::recover_file("ab", &mut endless()).errors.is_empty());
        assert_eq!(leaves(&marks::tree_file("ab", &mut endless())), "ab");
    }
    assert!(marks::parse_file("ab", &mut std::iter::repeat((Ok(';'), 0..1))).is_err());
    assert_eq!(leaves(&marks::tree_file("ab", &mut std::iter::repeat((Ok(';'), 0..1)))), "ab");
}

#[test]
fn a_lexer_is_not_asked_again_after_its_end() {
    let mut answers = [Some((Ok(';'), 0..1)), None].into_iter();
    let mut unfused = std::iter::from_fn(|| answers.next().expect("the lexer has ended"));
    assert_eq!(marks::parse_file(";", &mut unfused).unwrap().len(), 1);
}

ll1_grammar! {
    grammar shared(calls: &Cell<u32>, names: &mut Vec<String>);

    lexer Tok<'_> = |src| {
        calls.set(calls.get() + 1);
        names.push("lexer".into());
        Tok::lexer(src).spanned()
    };

    token NAME -> usize = Tok::Name(name) {
        names.push(name.into());
        names.len()
    };
    #[soft(NAME)]
    token "odd" as Tok::Name("odd");
    token SMALL -> i8 = Tok::Number(n) { i8::try_from(n)? };
    token "+" as Tok::Plus;

    pub rule file -> Vec<usize> = all:item* { all };
    #[lookahead(2)]
    #[recover(0)]
    rule item -> usize = "odd" "+" { 99 } | name:NAME { name } | n:SMALL { n.unsigned_abs().into() };
}

#[test]
fn the_closure_runs_once_for_each_parse() {
    let calls = Cell::new(0);
    for (src, done) in [("a b", 3), ("a + + b @ c", 6)] {
        let _ = shared::parse_file(src, &calls, &mut vec![]);
        let _ = shared::recover_file(src, &calls, &mut vec![]);
        let _ = shared::tree_file(src, &calls, &mut vec![]);
        assert_eq!(calls.get(), done);
    }
}

#[test]
fn a_value_sees_the_parameters_and_a_soft_keyword_has_one() {
    let mut names = vec![];
    assert_eq!(shared::parse_file("a odd odd + 7", &Cell::new(0), &mut names).unwrap(), [2, 3, 99, 7]);
    assert_eq!(names, ["lexer", "a", "odd"]);
}

#[test]
fn a_value_may_fail_like_an_action() {
    let error = shared::parse_file("a 200", &Cell::new(0), &mut vec![]).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..5));
}

ll1_grammar! {
    grammar generic<T>(tokens: Vec<Option<T>>);

    lexer Option<T> = |_| tokens.into_iter().enumerate().map(|(at, token)| (Ok::<_, ()>(token), at..at + 1));

    token ITEM -> T = Some(item) { item };
    token "," as None;

    pub rule file -> Vec<T> = all:ITEM ** "," { all };
}

#[test]
fn the_tokens_may_be_of_a_generic_type() {
    assert_eq!(generic::parse_file("1,2", vec![Some(1.5), None, Some(2.5)]).unwrap(), [1.5, 2.5]);
}
