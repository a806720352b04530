//! `#[prefix]`.

#![deny(warnings)]

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::message;

ll1_grammar! {
    #[max_depth(20)]
    grammar holes(actions: &mut u32);

    skip r" +";
    token N = r"[0-9]+";

    #[prefix]
    pub rule sum -> u32 = precedence {
        left = a:sum "+" b:sum { *actions += 1; a + b };
        atom = n:N { n.parse()? } | "(" inner:sum ")" { inner };
    };
    #[prefix]
    pub rule signs -> usize = all:"+"* { all.len() };
}

#[test]
fn the_rest_begins_after_the_last_token_and_need_not_be_tokens() {
    let mut actions = 0;
    assert_eq!(holes::prefix_sum("1 + (2) }} «text»", &mut actions).unwrap(), (3, " }} «text»"));
    assert_eq!(actions, 1);
    assert_eq!(holes::prefix_sum("1 2", &mut 0).unwrap(), (1, " 2"));
    assert_eq!(holes::prefix_sum("\u{FEFF}12", &mut 0).unwrap(), (12, ""));
    assert_eq!(holes::prefix_signs("\u{FEFF} x", &mut 0).unwrap(), (0, "\u{FEFF} x"));
}

#[test]
fn it_goes_on_while_tokens_fit_and_never_backs_up() {
    assert_eq!(message(holes::prefix_sum("1 + }}", &mut 0)), "1:5: expected N or `(`, found `}}`");
    assert_eq!(holes::prefix_sum("(1 }}", &mut 0).unwrap_err().opener(), Some(0..1));
    assert_eq!(holes::prefix_sum("99999999999 x", &mut 0).unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(holes::prefix_sum(&"(".repeat(30), &mut 0).unwrap_err().kind(), ErrorKind::TooDeep);
}

ll1_grammar! {
    #[max_depth(20)]
    grammar choices;

    skip " ";
    token W = r"[a-z]";

    #[prefix]
    #[lookahead(3)]
    pub rule peeks -> u8 = W "." W { 2 } | W "." "*" { 3 } | W { 1 };
    #[prefix]
    #[lookahead(*)]
    pub rule far -> u8 = W* "!" { 1 } | W* { 2 };
    #[prefix]
    #[backtrack]
    pub rule tries -> u8 = W "." W { 2 } | W { 1 };
    #[prefix]
    pub rule test -> u8 = precedence {
        nonassoc = test "<" test { 2 };
        atom = W { 1 };
    };
    #[prefix]
    pub rule nest = "(" (nest ")")?;
    // Here a `!` can follow `peeks`, which has no say in a prefix.
    pub rule other = peeks "!";
}

#[test]
fn lookahead_sees_the_end_of_input_where_nothing_fits() {
    assert_eq!(choices::prefix_peeks("a }}").unwrap(), (1, " }}"));
    assert_eq!(choices::prefix_peeks("a ! .").unwrap(), (1, " ! ."));
    assert_eq!(choices::prefix_peeks("a.*.b").unwrap(), (3, ".b"));
    assert_eq!(message(choices::prefix_peeks("a. }}")), "1:4: expected W or `*`, found `}}`");
    assert_eq!(choices::prefix_far("a b c }}").unwrap(), (2, " }}"));
    assert_eq!(choices::prefix_far("a b c!d").unwrap(), (1, "d"));
    assert_eq!(choices::prefix_tries("a b").unwrap(), (1, " b"));
    assert_eq!(message(choices::prefix_tries("a. }}")), "1:4: expected W, found `}}`");
    assert_eq!(choices::prefix_test("a < b < c").unwrap(), (2, " < c"));
}

#[test]
fn a_limit_does_not_end_a_prefix() {
    assert_eq!(choices::prefix_nest(&"(".repeat(30)).unwrap_err().kind(), ErrorKind::TooDeep);
}

ll1_grammar! {
    grammar guarded(known: &str);

    skip " ";
    token W = r"[a-z]";

    #[prefix]
    pub rule names -> usize = all:(#[when(|ahead| known.contains(ahead.text(0)))] W)* end:end { all.len() + end };
    #[lookahead(2)]
    rule end -> usize = "." "." { 20 } | "." { 10 } | { 0 };
}

#[test]
fn a_guard_that_refuses_ends_it() {
    assert_eq!(guarded::prefix_names("a b c", "ab").unwrap(), (2, " c"));
    assert_eq!(guarded::prefix_names("a . }}", "ab").unwrap(), (11, " }}"));
}

ll1_grammar! {
    grammar header;

    skip " ";
    token W = r"[a-z]+";
    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;

    #[prefix]
    pub rule field -> usize = W ":" NEWLINE INDENT lines:(W NEWLINE)+ DEDENT { lines.len() };
}

#[test]
fn a_block_ends_with_its_last_line() {
    assert_eq!(header::prefix_field("to:\n  a\n  b\n\n# Title\n").unwrap(), (2, "\n# Title\n"));
}

#[derive(logos::Logos, Debug)]
#[logos(skip " ")]
pub enum Tok {
    #[token("a")]
    A,
}

ll1_grammar! {
    grammar lexed(read: &std::cell::Cell<usize>);
    lexer Tok = |src| logos::Lexer::<Tok>::new(src).spanned().inspect(|_| read.set(read.get() + 1));
    token A = Tok::A;
    #[prefix]
    pub rule two = A A;
}

ll1_grammar! {
    #[bytes]
    grammar binary;
    token DIGITS = r"[0-9]+";
    #[prefix]
    pub rule size -> &'src [u8] = "P5 " size:DIGITS "\n" { size };
}

#[test]
fn it_works_on_bytes_and_over_a_lexer_which_it_reads_no_further_than_it_must() {
    assert_eq!(binary::prefix_size(b"P5 2\n\xFF\0").unwrap(), (&b"2"[..], &b"\xFF\0"[..]));
    let read = Default::default();
    assert_eq!((lexed::prefix_two("a a a a a", &read).unwrap(), read.get()), (((), " a a a"), 3));
}
