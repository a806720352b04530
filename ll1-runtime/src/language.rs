//! The trait that ties the runtime to one grammar.

use alloc::boxed::Box;
use core::fmt::Debug;
use core::hash::Hash;

use crate::lex::{Bits, Flaw, Kinds, Lexeme, Reaches, Tape};
use crate::tables::{Layout, Mode, NodeId, Tables, Terminal, Texts};
use crate::text::Text;

/// One grammar, as a type. Each grammar module has its own, called `Language`.
///
/// Name this trait to write code for the trees of any grammar. Only the macro implements it.
///
/// ```
/// use ll1_runtime::{Language, Tree};
///
/// fn count_nodes<L: Language>(tree: &Tree<'_, L>) -> usize {
///     tree.root().descendants().count()
/// }
///
/// ll1_runtime::ll1_grammar! {
///     grammar nest;
///     pub rule pair = "(" pair? ")";
/// }
/// assert_eq!(count_nodes(&nest::tree_pair("(())")), 2);
/// ```
pub trait Language: 'static {
    /// The input's type: `str` or `[u8]`.
    type Text: Text + ?Sized;
    /// The module's `NodeKind`.
    type NodeKind: Copy + Debug + Eq + Hash;
    /// The module's `TokenKind`.
    type TokenKind: Copy + Debug + Eq + Hash;

    #[doc(hidden)]
    type Wanted: Bits;

    #[doc(hidden)]
    const FIRST_TRIVIA: Terminal;

    #[doc(hidden)]
    const MAX_DEPTH: u32;

    /// The kind that `blanks` finds, if any, and the highest byte of ASCII that is one of them.
    #[doc(hidden)]
    const BLANKS: Option<(Terminal, u8)> = None;

    #[doc(hidden)]
    const HAS_MODES: bool;

    /// Whether any soft keyword has a bit, without which it is a name.
    #[doc(hidden)]
    const HAS_SOFT_BITS: bool;

    /// Whether the rules have so many steps that each is to be a call, for the sake of the build.
    #[doc(hidden)]
    const IS_VAST: bool;

    /// Whether any choice has no bound on the tokens that it looks at.
    #[doc(hidden)]
    const LOOKS_FAR: bool;

    #[doc(hidden)]
    const HAS_VIEWS: bool = false;

    #[doc(hidden)]
    const LAYOUT: Option<&'static Layout> = None;

    /// In a grammar that has a stream.
    #[doc(hidden)]
    const REACHES: Option<&'static Reaches> = None;

    /// Whether the grammar has a `lexer`. It then leaves out those of the generated one, below.
    #[doc(hidden)]
    const HAS_OWN_LEXER: bool = false;

    /// What that lexer gives, unless it needs the grammar's parameters.
    #[doc(hidden)]
    fn tape(_: &Self::Text) -> Option<Box<Tape>> {
        None
    }

    #[doc(hidden)]
    fn tables() -> &'static Tables;

    /// The token or piece of trivia that begins at `start`.
    #[doc(hidden)]
    fn lex(_: &Self::Text, start: usize, _: Mode, _: Self::Wanted, _: &mut Option<Flaw>) -> Lexeme {
        Lexeme(Terminal::END, start)
    }

    /// What `lex` gives, if that takes no call and changes no state. It is never asked for the first lexeme,
    /// and need not find one that is not likely.
    #[doc(hidden)]
    fn lex_quickly(_: &[u8], _start: usize, _: Mode, _: Self::Wanted, _likely: Kinds) -> Option<Lexeme> {
        None
    }

    /// The trivia that is one run of blanks, if it begins at `start`, or else an empty lexeme.
    #[doc(hidden)]
    fn blanks(_: &[u8], start: usize) -> Lexeme {
        Lexeme(Terminal::END, start)
    }

    /// The token that a byte is by itself, whatever follows, or else `END`.
    #[doc(hidden)]
    fn punctuation(_: u8) -> Terminal {
        Terminal::END
    }

    #[doc(hidden)]
    const NODE_NAMES: Texts;

    #[doc(hidden)]
    fn node_kind(node: NodeId) -> Self::NodeKind;

    #[doc(hidden)]
    fn token_kind(terminal: Terminal) -> Self::TokenKind;
}
