//! The tokens of an input as it has been repaired, lexed from any position as they are asked for.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::contexts::{Context, Contexts};
use super::edit::Edit;
use super::lexer::{Lexer, LexerOf};
use super::modes::{ModeStack, Modes};
use super::patches::{Change, Patches};
use super::position::{Fetched, Place, Position, Token};
use super::unmatched;
use crate::language::Language;
use crate::lex::{Flaw, Lexeme, content_start};
use crate::tables::{Tables, Terminal};
use crate::text::Sealed;

/// Trials read the same few tokens over and over. The latest that were dear to lex are kept, each in the entry for
/// its offset.
const RECENT: usize = 64;
const CHEAP_LENGTH: usize = 128;

/// Reading so many bytes of one token counts as much as reading another token.
const BYTES_PER_STEP: usize = 256;

#[derive(Clone, Copy)]
struct Recent {
    asked: (usize, ModeStack, Context),
    token: Token,
    modes: ModeStack,
}

pub(crate) struct Source<'src> {
    pub(crate) tables: &'static Tables,
    pub(crate) bytes: &'src [u8],
    pub(crate) contexts: Contexts,
    pub(crate) modes: Modes,
    /// What lexing long tokens has cost, so that a search can bound its work.
    pub(crate) extra_steps: usize,
    /// The tokens and trivia that repairs have left out, in order.
    pub(crate) dropped: Vec<Token>,
    lexer: Box<dyn Lexer + 'src>,
    pub(super) patches: Patches,
    recent: Vec<Option<Recent>>,
    /// The low bits of the offset in each entry, which rule out a hit at a glance.
    recent_offsets: [u16; RECENT],
}

impl<'src> Source<'src> {
    pub(crate) fn new<L: Language>(text: &'src L::Text) -> Self {
        Self::with_lexer(L::tables(), text.raw(), Box::new(LexerOf::<L>(text)))
    }

    fn with_lexer(tables: &'static Tables, bytes: &'src [u8], lexer: Box<dyn Lexer + 'src>) -> Self {
        Self {
            tables,
            bytes,
            contexts: Contexts::new(&tables.sequels),
            modes: Modes::default(),
            extra_steps: 0,
            dropped: Vec::new(),
            lexer,
            patches: Patches::default(),
            recent: Vec::new(),
            recent_offsets: [u16::MAX; RECENT],
        }
    }

    pub(crate) fn start(&self) -> Position {
        Position::new(content_start(self.bytes), ModeStack::default())
    }

    /// The token after a position, where the `wanted` tokens can come. Past the end there is always the end.
    pub(crate) fn next(&mut self, at: &Position, wanted: Context) -> Fetched {
        let mut token = Fetched::before(at);
        self.step(at, wanted, &mut token);
        token
    }

    /// The same, for the position just after `token`, which it replaces. Far from repairs only a few fields change,
    /// where a copy of fields that were just written would stall the processor.
    #[inline(always)]
    pub(crate) fn step(&mut self, at: &Position, wanted: Context, token: &mut Fetched) {
        let (offset, next_patch) = (token.end.offset, self.next_patch(token.end));
        if self.recent_offsets[offset % RECENT] == offset as u16 || next_patch <= offset {
            return self.step_with_care(at, wanted, token);
        }
        self.lexer.token(
            offset,
            &mut self.modes,
            &mut token.modes,
            (&self.contexts, wanted),
            &mut token.token,
        );
        if token.token.kind <= Terminal::ERROR || next_patch < token.token.end {
            return self.step_with_care(at, wanted, token);
        }
        if token.token.end - offset > CHEAP_LENGTH {
            self.remember(Recent {
                asked: (offset, at.modes, wanted),
                token: token.token,
                modes: token.modes,
            });
        }
        token.move_to_its_token();
    }

    #[inline(never)]
    fn step_with_care(&mut self, at: &Position, wanted: Context, token: &mut Fetched) {
        *token = self.next_by(at, |source, offset, modes| source.lex(offset, modes, wanted));
    }

    /// The same, with a way of its own to get the first token from an offset in the text.
    #[inline(always)]
    pub(crate) fn next_by(
        &mut self,
        at: &Position,
        lex: impl FnOnce(&mut Self, usize, &mut ModeStack) -> Token,
    ) -> Fetched {
        let (mut at, mut limit) = (*at, usize::MAX);
        if self.patches.next(&at).is_some() {
            at = self.past_dropped(at);
            if let Some(&patch) = self.patches.next(&at) {
                if let (true, Change::Supply { kind, shown_at }) =
                    (patch.offset == at.place.offset, patch.change)
                {
                    return self.supply(&at, kind, shown_at);
                }
                limit = patch.offset;
            }
        }
        let mut token = lex(self, at.place.offset, &mut at.modes);
        let end = token.end + usize::from(token.kind == Terminal::END);
        // A reading that has no gap where an edit is made ends there.
        if end > limit {
            token.kind = Terminal::ERROR;
        }
        let place = |offset| Place { offset, ..at.place };
        Fetched { token, start: place(token.start), end: place(end), modes: at.modes }
    }

    #[inline]
    pub(super) fn past_dropped(&self, mut at: Position) -> Position {
        while let Some(patch) = self.patches.next(&at).filter(|patch| patch.offset == at.place.offset)
            && let Change::Drop { until, modes } = patch.change
        {
            (at.place, at.modes) = (Place { offset: until, patches: at.place.patches + 1 }, modes);
        }
        at
    }

    fn supply(&mut self, at: &Position, kind: Terminal, shown_at: usize) -> Fetched {
        Fetched {
            token: Token { kind, is_supplied: true, start: shown_at, end: shown_at },
            start: at.place,
            end: at.place.after(),
            modes: self.modes.after(at.modes, self.tables.terminal(kind)).unwrap_or(at.modes),
        }
    }

    #[inline]
    fn lex(&mut self, offset: usize, modes: &mut ModeStack, wanted: Context) -> Token {
        let asked = (offset, *modes, wanted);
        if let Some(Some(recent)) = self.recent.get(offset % RECENT)
            && recent.asked == asked
        {
            *modes = recent.modes;
            return recent.token;
        }
        let mut token = Token::new(Terminal::END, offset, offset);
        self.lexer.token(offset, &mut self.modes, modes, (&self.contexts, wanted), &mut token);
        if token.kind == Terminal::ERROR || token.end - offset > CHEAP_LENGTH {
            token = self.identified(token, modes);
            self.remember(Recent { asked, token, modes: *modes });
        }
        token
    }

    #[inline(never)]
    fn remember(&mut self, recent: Recent) {
        let (offset, ..) = recent.asked;
        self.extra_steps += (recent.token.end - offset) / BYTES_PER_STEP;
        self.recent.resize(RECENT, None);
        (self.recent[offset % RECENT], self.recent_offsets[offset % RECENT]) = (Some(recent), offset as u16);
    }

    /// Where nothing that can come next matches, the token is whatever else does.
    #[inline]
    pub(crate) fn identified(&mut self, token: Token, modes: &mut ModeStack) -> Token {
        if token.kind != Terminal::ERROR {
            return token;
        }
        let found = self.in_any_context(token.start, modes).0;
        if found.kind.0 < self.tables.width { found } else { token }
    }

    /// The token after `last`, where no parse has said what can come. It is lexed for whatever can come after
    /// such a token anywhere in the grammar.
    pub(crate) fn provisional(&mut self, at: &mut Position, last: &Fetched) -> Fetched {
        at.pass(last);
        let wanted = self.contexts.apply(self.tables.sequels.anywhere_after(last.token.kind), Context::NONE);
        self.next(at, wanted)
    }

    /// The one token or piece of trivia at `start`.
    pub(super) fn lexeme(
        &mut self,
        start: usize,
        modes: &mut ModeStack,
        wanted: Context,
    ) -> (Lexeme, Option<Flaw>) {
        self.lexer.lexeme(start, &mut self.modes, modes, (&self.contexts, wanted))
    }

    /// What the lexer would find at `start` without `#[contextual]`. Unmatched text is one token for each run.
    #[cold]
    pub(crate) fn in_any_context(&mut self, start: usize, modes: &mut ModeStack) -> (Token, Option<Flaw>) {
        let (Lexeme(kind, mut end), flaw) = self.widened(start, modes);
        while kind == Terminal::ERROR
            && unmatched::runs_on(self.bytes, end)
            && let (Lexeme(Terminal::ERROR, further), _) = self.widened(end, &mut { *modes })
        {
            end = further;
        }
        (Token::new(kind, start, end), flaw)
    }

    fn widened(&mut self, start: usize, modes: &mut ModeStack) -> (Lexeme, Option<Flaw>) {
        let (lexeme, flaw) = self.lexeme(start, modes, Context::ALL);
        let (Lexeme(Terminal::ERROR, failed), None) = (lexeme, flaw) else { return (lexeme, flaw) };
        match unmatched::broken_string(self.tables, modes.top, self.bytes, start, failed) {
            Some((end, flaw)) => (Lexeme(Terminal::ERROR, end), Some(flaw)),
            None => (Lexeme(Terminal::ERROR, unmatched::within_line(self.bytes, start, failed)), None),
        }
    }

    /// The offset of the first patch after a place, or one past all text.
    #[inline(always)]
    pub(crate) fn next_patch(&self, after: Place) -> usize {
        self.patches.first_after(after).map_or(usize::MAX, |patch| patch.offset)
    }

    pub(crate) fn patches_after(&self, place: Place) -> usize {
        self.patches.count().saturating_sub(place.patches)
    }

    /// Shows an edit to every parse, in place of the last one that was tried.
    #[inline]
    pub(crate) fn try_out(&mut self, edit: &Edit) {
        self.patches.try_out(edit, 0);
    }

    pub(crate) fn withdraw(&mut self) {
        self.patches.withdraw();
    }
}
