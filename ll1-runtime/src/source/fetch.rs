//! Where every token is fetched: trivia is passed over, the state moves on, and soft keywords become names.

use core::hint::select_unpredictable;

use super::leaves::Leaves;
use super::lines::Lines;
use super::position::Token;
use super::state::LexState;
use super::store::Store;
use crate::language::Language;
use crate::lex::{Bits, Doubt, Flaw, Kinds, Lexeme, content_start};
use crate::tables::{Tables, Terminal};
use crate::text::Sealed;

/// Where lexing begins. A user's lexer is shown the byte-order mark too.
#[inline(always)]
pub(crate) fn first_offset<L: Language>(bytes: &[u8]) -> usize {
    if L::HAS_OWN_LEXER { 0 } else { content_start(bytes) }
}

/// The token that is the one byte at `start`, if there is such a token.
#[inline(always)]
pub(crate) fn punctuation<L: Language>(bytes: &[u8], start: usize) -> Option<Token> {
    let kind = L::punctuation(*bytes.get(start)?);
    (kind != Terminal::END).then(|| Token::new(kind, start, start + 1))
}

/// As `L::blanks`. Most tokens come after one space or none, which two bytes show sooner than a search does.
#[inline(always)]
fn blanks<L: Language>(bytes: &[u8], start: usize) -> Lexeme {
    if let Some((kind, last)) = L::BLANKS
        && let Some(&[first, second]) = bytes.get(start..).and_then(<[u8]>::first_chunk)
        && select_unpredictable(first == b' ', second, first).cast_signed() > last.cast_signed()
    {
        return Lexeme(kind, start + usize::from(first == b' '));
    }
    L::blanks(bytes, start)
}

/// The first token from `start`, if the lexer's shortcuts find it, or else the offset from which [`fully`] is to
/// go on. Only the `likely` tokens need be looked for. This is not for the start of the input.
#[inline(always)]
pub(crate) fn quickly<L: Language, K: Leaves>(
    bytes: &[u8],
    mut start: usize,
    state: LexState,
    wanted: L::Wanted,
    likely: Kinds,
    leaves: &mut K,
) -> Result<Token, usize> {
    if L::HAS_OWN_LEXER || L::LAYOUT.is_some() && !state.line.has_begun() {
        return Err(start);
    }
    loop {
        if K::ARE_KEPT {
            // Whether there are blanks is hard to predict, so their leaf is made either way.
            let Lexeme(kind, end) = blanks::<L>(bytes, start);
            if !leaves.try_keep(kind, start, end > start) {
                return Err(start);
            }
            start = end;
        } else if bytes.get(start).is_some_and(|&byte| byte <= b' ') {
            start = match bytes[start..] {
                // One space is so common that a branch for it beats a search.
                [b' ', b'!'..=b'~', ..] if L::BLANKS.is_some() => start + 1,
                _ => L::blanks(bytes, start).1,
            };
        }
        let Lexeme(kind, end) = match K::ARE_KEPT.then(|| punctuation::<L>(bytes, start)).flatten() {
            Some(token) => Lexeme(token.kind, token.end),
            None => L::lex_quickly(bytes, start, state.mode, wanted, likely).ok_or(start)?,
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

/// The first token from `start`. `state` becomes that after it.
#[inline]
pub(crate) fn fully<L: Language>(
    text: &L::Text,
    mut start: usize,
    (store, state): (&mut Store, &mut LexState),
    wanted: L::Wanted,
    leaves: &mut impl Leaves,
) -> Token {
    if let Some(lines) = lines::<L>(text) {
        return lines.token(start, (store, state), leaves, |start, store, state| {
            lexeme::<L>(text, start, (store, state), wanted, &mut None)
        });
    }
    loop {
        let Lexeme(kind, end) = lexeme::<L>(text, start, (store, state), wanted, &mut None);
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
    (store, state): (&mut Store, &mut LexState),
    wanted: L::Wanted,
    leaves: &mut impl Leaves,
) -> Token {
    let quick = match start > 3 || start > content_start(text.raw()) {
        true => quickly::<L, _>(text.raw(), start, *state, wanted, Kinds::ALL, leaves),
        false => Err(start),
    };
    // The shortcuts read one byte past a token, and no more.
    let is_partial = L::REACHES.is_some() && store.is_partial;
    let quick =
        if is_partial { quick.ok().filter(|token| token.end < text.raw().len()).ok_or(start) } else { quick };
    quick.unwrap_or_else(|start| fully::<L>(text, start, (store, state), wanted, leaves))
}

/// The one token or piece of trivia that the lexer finds at `start`.
#[inline]
pub(crate) fn lexeme<L: Language>(
    text: &L::Text,
    start: usize,
    (store, state): (&mut Store, &mut LexState),
    wanted: L::Wanted,
    flaw: &mut Option<Flaw>,
) -> Lexeme {
    let mut lexeme = match store.tape.as_ref().filter(|_| L::HAS_OWN_LEXER) {
        Some(tape) => {
            let mut entry = state.entry();
            let lexeme = tape.lexeme(start, &mut entry, flaw);
            *state = state.with_entry(entry);
            lexeme
        }
        None => L::lex(text, start, state.mode, wanted, flaw),
    };
    if let Some(reaches) = L::REACHES {
        let (bytes, Lexeme(kind, end)) = (text.raw(), lexeme);
        store.note(|| {
            let rest = bytes.get(start..).unwrap_or_default();
            reaches.doubt(rest, (state.mode, start == content_start(bytes)), wanted.words()).or(match *flaw {
                Some(Flaw::Unclosed { closer: Some(closer), .. }) => Some(Doubt::Closer(closer)),
                _ => (kind <= Terminal::ERROR && end >= bytes.len()).then_some(Doubt::AnyText),
            })
        });
    }
    if let Some(margin) = lines::<L>(text).and_then(|lines| lines.margin(start, lexeme, *state)) {
        return margin;
    }
    if L::HAS_MODES {
        match store.modes.after(*state, L::tables().terminal(lexeme.0)) {
            Some(after) => *state = after,
            None => (lexeme.0, *flaw) = (Terminal::ERROR, Some(Flaw::UnbalancedPop)),
        }
    }
    let kind = as_wanted::<L>(lexeme.0, wanted);
    Lexeme(lines::<L>(text).map_or(kind, |lines| lines.take(kind, store, state)), lexeme.1)
}

#[inline(always)]
fn lines<L: Language>(text: &L::Text) -> Option<Lines<'_>> {
    Some(Lines { bytes: text.raw(), layout: L::LAYOUT?, trivia: L::FIRST_TRIVIA })
}

/// A soft keyword that cannot come next is a name.
#[inline(always)]
pub(crate) fn as_wanted<L: Language>(kind: Terminal, wanted: L::Wanted) -> Terminal {
    if L::HAS_SOFT_BITS { as_wanted_in(L::tables(), kind, wanted.words()) } else { kind }
}

/// The same in any grammar. A keyword that a repair supplies becomes a name too, as it would if it were typed.
#[inline(always)]
pub(crate) fn as_wanted_in(tables: &Tables, kind: Terminal, wanted: &[u64]) -> Terminal {
    let info = tables.terminal(kind);
    info.soft.filter(|_| info.bit.is_some_and(|bit| !bit.is_in(wanted))).unwrap_or(kind)
}
