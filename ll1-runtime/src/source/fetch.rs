//! Where every token is fetched: trivia is passed over, modes are switched, and soft keywords become names.

use super::modes::{ModeStack, Modes};
use super::position::Token;
use crate::language::Language;
use crate::lex::{Bits, Flaw, Kinds, Lexeme, content_start};
use crate::tables::{Mode, Terminal};
use crate::text::Sealed;

/// Is told of each lexeme, trivia too. A tree keeps them, and `()` does not.
pub(crate) trait Leaves {
    const ARE_KEPT: bool = true;

    fn keep(&mut self, kind: Terminal, start: usize);

    /// False if it would take a call to make room. An absent leaf is not kept, which takes no branch to decide.
    fn try_keep(&mut self, kind: Terminal, start: usize, is_present: bool) -> bool;
}

impl Leaves for () {
    const ARE_KEPT: bool = false;

    #[inline(always)]
    fn keep(&mut self, _: Terminal, _: usize) {}

    #[inline(always)]
    fn try_keep(&mut self, _: Terminal, _: usize, _: bool) -> bool {
        true
    }
}

/// The token that is the one byte at `start`, if there is such a token.
#[inline(always)]
pub(crate) fn punctuation<L: Language>(bytes: &[u8], start: usize) -> Option<Token> {
    let kind = L::punctuation(*bytes.get(start)?);
    (kind != Terminal::END).then(|| Token::new(kind, start, start + 1))
}

/// The first token from `start`, if the lexer's shortcuts find it, or else the offset from which [`fully`] is to
/// go on. Only the `likely` tokens need be looked for. This is not for the start of the input.
#[inline(always)]
pub(crate) fn quickly<L: Language, K: Leaves>(
    bytes: &[u8],
    mut start: usize,
    mode: Mode,
    wanted: L::Wanted,
    likely: Kinds,
    leaves: &mut K,
) -> Result<Token, usize> {
    loop {
        if K::ARE_KEPT {
            // Whether there are blanks is hard to predict, so their leaf is made either way.
            let Lexeme(kind, end) = L::blanks(bytes, start);
            if !leaves.try_keep(kind, start, end > start) {
                return Err(start);
            }
            start = end;
        } else if bytes.get(start).is_some_and(|&byte| byte <= b' ') {
            start = match bytes[start..] {
                // One space is so common that a branch for it beats a search.
                [b' ', b'!'..=b'~', ..] if L::HAS_BLANKS => start + 1,
                _ => L::blanks(bytes, start).1,
            };
        }
        let Lexeme(kind, end) = match K::ARE_KEPT.then(|| punctuation::<L>(bytes, start)).flatten() {
            Some(token) => Lexeme(token.kind, token.end),
            None => L::lex_quickly(bytes, start, mode, wanted, likely).ok_or(start)?,
        };
        let kind = as_wanted::<L>(kind, wanted);
        if !leaves.try_keep(kind, start, true) {
            return Err(start);
        }
        if kind.0 < L::FIRST_TRIVIA.0 {
            return Ok(Token::new(kind, start, end));
        }
        start = end;
    }
}

/// The first token from `start`. `stack` becomes the modes after it.
#[inline]
pub(crate) fn fully<L: Language>(
    text: &L::Text,
    mut start: usize,
    (modes, stack): (&mut Modes, &mut ModeStack),
    wanted: L::Wanted,
    leaves: &mut impl Leaves,
) -> Token {
    loop {
        let Lexeme(kind, end) = lexeme::<L>(text, start, (modes, stack), wanted, &mut None);
        leaves.keep(kind, start);
        if kind.0 < L::FIRST_TRIVIA.0 {
            return Token::new(kind, start, end);
        }
        start = end;
    }
}

/// The same, by the shortcuts if they will do.
#[inline]
pub(crate) fn either_way<L: Language>(
    text: &L::Text,
    start: usize,
    (modes, stack): (&mut Modes, &mut ModeStack),
    wanted: L::Wanted,
    leaves: &mut impl Leaves,
) -> Token {
    let quick = match start > 3 || start > content_start(text.raw()) {
        true => quickly::<L, _>(text.raw(), start, stack.top, wanted, Kinds::ALL, leaves),
        false => Err(start),
    };
    quick.unwrap_or_else(|start| fully::<L>(text, start, (modes, stack), wanted, leaves))
}

/// The one token or piece of trivia at `start`.
#[inline]
pub(crate) fn lexeme<L: Language>(
    text: &L::Text,
    start: usize,
    (modes, stack): (&mut Modes, &mut ModeStack),
    wanted: L::Wanted,
    flaw: &mut Option<Flaw>,
) -> Lexeme {
    let Lexeme(kind, end) = L::lex(text, start, stack.top, wanted, flaw);
    if L::HAS_MODES {
        let Some(after) = modes.after(*stack, L::tables().terminal(kind)) else {
            *flaw = Some(Flaw::UnbalancedPop);
            return Lexeme(Terminal::ERROR, end);
        };
        *stack = after;
    }
    Lexeme(as_wanted::<L>(kind, wanted), end)
}

/// A soft keyword that cannot come next is a name.
#[inline(always)]
fn as_wanted<L: Language>(kind: Terminal, wanted: L::Wanted) -> Terminal {
    if !L::HAS_SOFT_BITS {
        return kind;
    }
    let info = L::tables().terminal(kind);
    info.soft.filter(|_| info.bit.is_some_and(|bit| !bit.is_in(wanted.words()))).unwrap_or(kind)
}
