//! A user's crate at its strictest: it has to build, under Clippy too, with every feature of the language.
//!
//! It is a library because `missing_docs` says nothing in a test.

#![no_std]
#![deny(warnings)]
#![forbid(unsafe_code, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]
#![forbid(unused_results, rust_2018_idioms, unused, nonstandard_style, private_interfaces)]
#![forbid(single_use_lifetimes, unused_lifetimes)]
// An `allow` in the expansion is an error only if its lint is forbidden by name.
#![forbid(dead_code, unreachable_code, unused_imports, unused_mut, unused_variables, non_snake_case)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]

extern crate alloc;

use alloc::vec::Vec;

use ll1_runtime::ll1_grammar;

fn rest_of_line(_matched: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

ll1_grammar! {
    /// A little of everything.
    #[max_depth(100)]
    pub grammar everything<'a, T: Copy>(types: &mut Vec<&'src str>, unit: &'a T, scale: u32);

    use core::ops::Range;

    skip r"\s+";
    skip r"\A#!.*";
    /// A comment.
    #[nested]
    skip COMMENT = "/*" .. "*/";
    #[label("a name")]
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    #[scan(rest_of_line)]
    token NOTE = "--";
    #[soft(ID)]
    #[ignore_case]
    token TYPE = "type";
    #[push(string)]
    token OPEN = "<";
    mode string {
        token TEXT = r"[^>]+";
        #[pop]
        token CLOSE = ">";
    }

    /// The number of statements, and where they are.
    pub rule file -> (usize, Range<usize>) = all:statement* span:@ { (all.len(), span) };

    #[left_factor]
    #[recover(())]
    rule statement
        = "type" name:ID ";" { types.push(name) }
        | "if" expr statement #[greedy] ("else" statement)?
        | #[node(assignment)] "let" path "=" expr ";"
        | "let" path ";"
        | #[when(|ahead| types.contains(&ahead.text(0)))] ID ID ";"
        | NOTE;

    #[left_recursive]
    rule path -> usize = length:path "." ID { length + 1 } | ID { 1 };

    // A `pub` rule needs no comment of its own to satisfy `missing_docs`.
    #[recover(0)]
    pub rule expr -> u32 = precedence {
        nonassoc = a:expr "==" b:expr { u32::from(a == b) };
        left = a:expr "+" b:expr { a + b };
        prefix = "!" a:expr { !a };
        right = a:expr "^" b:expr { a.pow(b) };
        postfix = a:expr "%" { a * scale };
        atom = n:NUM { n.parse()? } | "(" inner:expr ")" { inner } | text { 0 };
    };

    #[inline]
    rule text = "<" TEXT? ">";

    #[lookahead(2)]
    pub rule borrowed -> &'a T = ID "=" { unit } | ID ":" { unit };

    #[backtrack]
    pub rule tuple -> Vec<u32> = "[" ID* "]" "!" { Vec::new() } | "[" #[trailing] all:expr ** "," "]" { all };
}

ll1_grammar! {
    #[bytes]
    pub grammar undocumented;

    pub rule bits -> Vec<bool> = ("0" { false } | "1" { true })*;
}

ll1_grammar! {
    grammar private;

    pub rule used = "x"+;
    pub rule never_called = ();
}

/// Uses one entry point of a private grammar. The others must not be reported as dead code.
#[must_use]
pub fn is_crosses(src: &str) -> bool {
    private::parse_used(src).is_ok()
}

ll1_grammar! {
    /// The header silences the macro's own warnings.
    #[allow(deprecated)]
    pub grammar forgiven;

    skip r"/\*([^*]|\*+[^*/])*\*+/";
    pub rule operators = ("/" | "*")*;
}

ll1_grammar! {
    /// Lines and indentation.
    pub grammar outline;

    #[joined("(" .. ")")]
    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;
    skip " ";

    pub rule depth -> usize = ("x" | "(" ")") NEWLINE inner:(INDENT inner:depth DEDENT { inner })? {
        inner.map_or(0, |inner| inner + 1)
    };
}

/// What a user's lexer gives.
#[derive(Debug)]
pub enum Piece<'src> {
    /// A run of letters.
    Word(&'src str),
    /// Any other byte.
    Byte(u8),
}

fn pieces(src: &str) -> impl Iterator<Item = (Result<Piece<'_>, ()>, core::ops::Range<usize>)> {
    src.split(' ').scan(0, |start, word| {
        let span = *start..*start + word.len();
        *start = span.end + 1;
        let piece = match word.as_bytes() {
            [byte] if !byte.is_ascii_alphabetic() => Piece::Byte(*byte),
            _ => Piece::Word(word),
        };
        Some((Ok(piece), span))
    })
}

ll1_grammar! {
    /// A lexer of the user's own.
    pub grammar lexed(base: u8);

    lexer Piece<'src> = pieces;

    token "+" as Piece::Byte(b'+');
    token WORD = Piece::Word(_);
    token DIGIT -> u8 = Piece::Byte(digit @ b'0'..=b'9') { digit - b'0' + base };
    skip Piece::Byte(b'_');

    pub rule digits -> Vec<u8> = WORD all:DIGIT ++ "+" { all };
}

/// The number that some digits spell, up to the largest that fits.
#[must_use]
pub fn saturating(digits: &str) -> u8 {
    digits.parse().unwrap_or(u8::MAX)
}

/// Parts of grammars, for other crates.
pub mod parts {
    ll1_runtime::ll1_grammar! {
        /// Rules for lists.
        pub fragment lists;

        use alloc::vec::Vec;

        rule list<X> -> Vec<X> = "[" #[trailing] items:X ** "," "]" { items };
    }

    ll1_runtime::ll1_grammar! {
        /// Numbers, which are multiplied by the grammar's `scale`.
        pub fragment numbers;

        use crate::saturating;
        use core::cmp::Ordering;

        include crate::parts::lists;

        token NUMBER = r"[0-9]+";
        #[cfg(test)]
        token TEST = "test";

        rule number -> u8 = n:NUMBER { saturating(n).saturating_mul(scale) } | #[cfg(test)] TEST { 7 };
        #[greedy]
        rule exact -> u8 = n:NUMBER { crate::saturating(n) };
    }
}

ll1_grammar! {
    /// Parts of a grammar, and of an input.
    pub grammar scaled(scale: u8);

    include parts::numbers;

    #[prefix]
    pub rule numbers -> Vec<u8> = list<number>;
    #[cfg(any())]
    #[stream]
    pub rule absent = "absent";
}
