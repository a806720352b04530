//! The traits that tie the runtime to one grammar and to its kind of input.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Range;

use crate::lex::{Kinds, Lex, LexState, Lexeme, Source};
use crate::tables::{NodeId, Tables, Terminal};

/// What a grammar reads: `str`, or `[u8]` under `#[bytes]`.
pub trait Text: Sealed + Debug + Sync + 'static {}

impl Text for str {}
impl Text for [u8] {}

pub trait Sealed {
    fn raw(&self) -> &[u8];
    fn part(&self, range: Range<usize>) -> &Self;
    fn is_boundary(&self, offset: usize) -> bool;
    fn from_literal(literal: &str) -> &Self;
    fn with_lexer(&self, lex: Lex<Self>) -> Source<'_>;
}

impl Sealed for str {
    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        // Said in this way, the usual case spares the compiler half of the tests that indexing makes.
        let begins_character = |offset: usize| self.as_bytes()[offset].cast_signed() >= -0x40;
        let Range { start, end } = range;
        if start < end && end < self.len() && begins_character(start) && begins_character(end) {
            &self[start..end]
        } else {
            part_at_the_edge(self, start..end)
        }
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    fn from_literal(literal: &str) -> &Self {
        literal
    }

    fn with_lexer(&self, lex: Lex<Self>) -> Source<'_> {
        Source::Str(self, lex)
    }
}

#[cold]
#[inline(never)]
fn part_at_the_edge(text: &str, range: Range<usize>) -> &str {
    &text[range]
}

impl Sealed for [u8] {
    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    fn from_literal(literal: &str) -> &Self {
        literal.as_bytes()
    }

    fn with_lexer(&self, lex: Lex<Self>) -> Source<'_> {
        Source::Bytes(self, lex)
    }
}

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
    const FIRST_TRIVIA: Terminal;

    #[doc(hidden)]
    const MAX_DEPTH: u32;

    /// Whether `blanks` ever finds any.
    #[doc(hidden)]
    const HAS_BLANKS: bool;

    #[doc(hidden)]
    fn tables() -> &'static Tables;

    /// The token or piece of trivia that begins at `start`.
    #[doc(hidden)]
    fn lex(text: &Self::Text, start: usize, state: &mut LexState) -> Lexeme;

    /// What `lex` gives, if that takes no call and changes no state. It is never asked for the first lexeme,
    /// and need not find one that is not `likely`.
    #[doc(hidden)]
    fn lex_quickly(bytes: &[u8], start: usize, state: &LexState, likely: Kinds) -> Option<Lexeme>;

    /// The trivia that is one run of blanks, if it begins at `start`, or else an empty lexeme.
    #[doc(hidden)]
    fn blanks(bytes: &[u8], start: usize) -> Lexeme;

    /// The token that a byte is by itself, whatever follows, or else `END`.
    #[doc(hidden)]
    fn punctuation(byte: u8) -> Terminal;

    #[doc(hidden)]
    fn node_kind(node: NodeId) -> (Self::NodeKind, &'static str);

    #[doc(hidden)]
    fn token_kind(terminal: Terminal) -> Self::TokenKind;
}
