//! An LL(1) parser generator as a macro.
//!
//! Write a grammar in [`ll1_grammar!`]. `cargo build` checks it, reports each conflict on the
//! grammar's own tokens, and expands it to a recursive-descent parser.
//!
//! ```
//! ll1_runtime::ll1_grammar! {
//!     grammar sums;
//!
//!     skip r"\s+";
//!     token NUMBER = r"[0-9]+";
//!
//!     pub rule sum -> i64 = terms:term ++ "+" { terms.iter().sum() };
//!     rule term -> i64 = n:NUMBER { n.parse()? } | "(" inner:sum ")" { inner };
//! }
//!
//! assert_eq!(sums::parse_sum("1 + (2 + 3)").unwrap(), 6);
//! ```
//!
//! A grammar becomes a module with these items, where `R` stands for each `pub rule`:
//!
//! | Item | Gives |
//! | --- | --- |
//! | `parse_R` | the rule's value, or the first [`Error`] |
//! | `recover_R` | [`Recovered`]: every error, and a value if one could be made |
//! | `tree_R` | a lossless [`Tree`], whatever the input |
//! | `prefix_R`, under `#[prefix]` | the value of the input's beginning, and the rest of the text |
//! | `stream_R`, under `#[stream]` | one value after another from a reader, in little memory |
//! | `view`, under `#[views]` | a type for each kind of node, with a method for each binding |
//! | `GRAMMAR` | a [`Grammar`]: FIRST and FOLLOW sets, completions, the parse table and traces |
//!
//! The manual is in the repository's `docs` folder, and begins with `docs/tutorial.md`.
//!
//! # Features
//!
//! - `std`, on by default: streams, and moving to a fresh stack when deep input fills the thread's. Without it the
//!   crate needs only `alloc`.
//! - `miette`: [`Error`] is a `miette::Diagnostic`.
//! - `railroad`: the documentation of a grammar has a diagram of each rule.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod actions;
mod bars;
#[allow(missing_docs, reason = "only generated code uses it")]
mod descent;
mod error;
mod expansion;
mod inspect;
mod language;
#[allow(missing_docs, reason = "only generated code uses it")]
mod lex;
mod machine;
mod program;
#[allow(missing_docs, reason = "only generated code uses it")]
mod records;
mod recover;
mod source;
#[cfg(feature = "std")]
#[allow(missing_docs, reason = "only generated code uses it")]
mod stream;
#[allow(missing_docs, reason = "only generated code uses it")]
mod tables;
mod text;
mod tree;

pub use descent::Ahead;
pub use error::{Error, ErrorKind, Fix};
pub use inspect::{Bnf, Grammar, Table, Trace};
pub use language::Language;
pub use recover::Recovered;
pub use text::Text;
pub use tree::{Element, Node, OwnedTree, Token, Tree, WalkEvent};

/// Checks a grammar, and expands it to a module of that name with a parser for each `pub rule`.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     /// Lines of the form `key = value`.
///     pub grammar settings;
///
///     skip r"[ \t]+";
///     skip r"#.*";
///     token NEWLINE = r"\r\n|\r|\n";
///     #[label("a word")]
///     token WORD = r"\w+";
///
///     pub rule file -> Vec<(&'src str, &'src str)>
///         = lines:(setting?) ++ NEWLINE { lines.into_iter().flatten().collect() };
///     rule setting -> (&'src str, &'src str) = key:WORD "=" value:WORD { (key, value) };
/// }
///
/// assert_eq!(settings::parse_file("a = 1 # first\n\nb = 2").unwrap(), [("a", "1"), ("b", "2")]);
/// ```
///
/// | In a rule | Matches | Value |
/// | --- | --- | --- |
/// | `"text"`, `TOKEN` | a token | `&'src str` |
/// | `other_rule` | that rule | its type, or `()` |
/// | `list<x>` | a rule with parameters, declared as `rule list<X> -> Vec<X> = …;` | its type |
/// | `x?`, `x*`, `x+` | zero or one, any number, at least one | `Option<T>`, `Vec<T>` |
/// | `x ** sep`, `x ++ sep` | any number, or at least one, with `sep` between them | `Vec<T>` |
/// | `~x` | any one token but `x` | `&'src str` |
/// | `( a \| b )`, `()` | a choice; nothing | that of the alternative taken |
/// | `name:x`, `name:@` | binds a value; binds the span so far | `T`; `Range<usize>` |
/// | `{ Rust }` | ends an alternative | the block's; `?` reports an error |
///
/// For a grammar with many conflicts, put `#[left_recursive] #[left_factor] #[lookahead(*)]` before `grammar`.
/// `docs/grammar.md` in the repository has the whole language.
#[macro_export]
macro_rules! ll1_grammar {
    ($($grammar:tt)*) => {
        // `$crate` lets the expansion find this crate under whatever name the user gave it.
        $crate::__private::ll1_grammar! { @runtime($crate) $($grammar)* }
    };
}

/// What generated code needs. It is not public API, and may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use alloc::boxed::Box;
    pub use alloc::vec::Vec;
    pub use ll1_macros::ll1_grammar;
    pub use logos;

    pub use crate::actions::{WithoutAction, never};
    pub use crate::descent::{
        Chooses, Consults, ListId, NodeMark, Outcome, Outcome::Made, Outcome::Stopped, Payloads, Reading,
        Relabel, Said, Steps, Tolerates, Values, WithWords, WithoutWords, ask_guards, by_words, field,
        keyword_has_no_value, outcome, parse, parse_guided, parse_live, push_onto, recover,
        recover_by_machine, repair, run_lexer,
    };
    pub use crate::expansion::Unanswered;
    pub use crate::lex::{
        Automaton, Contest, Delimited, Flaw, KeywordEntry, KeywordList, Keywords, Kinds, Lexeme, Prospect,
        Rank, Reach, Reaches, Tape, Wanted, content_start, literal, raw, run_in_class, run_until, run_while,
        scan, unmatched, with_look_ahead,
    };
    pub use crate::source::read;
    pub use crate::tables::{
        Alternative, Bit, Choice, Fork, ForkId, GuardId, Layout, Level, Mode, NodeId, Nonterminal, Records,
        Recut, SequelId, Sequels, Tables, Terminal, TerminalSet, Texts,
    };
    pub use crate::tree::{Binding, callee, caller, guided_tree, is_of, tree};
    pub use crate::{__ll1_condition as condition, __ll1_if_std as if_std, __ll1_items as items};
    #[cfg(feature = "std")]
    pub use {
        crate::stream::{Items, Stream},
        std::io::Read,
    };
}
