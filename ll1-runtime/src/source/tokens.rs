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

/// Trials read the same few tokens over and over, so the latest are kept, each in the entry for its offset.
const RECENT: usize = 256;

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
            recent: alloc::vec![None; RECENT.min(bytes.len().saturating_add(1)).next_power_of_two()],
        }
    }

    pub(crate) fn start(&self) -> Position {
        Position::new(content_start(self.bytes), ModeStack::default())
    }

    /// The token after a position, where the `wanted` tokens can come. Past the end there is always the end.
    #[inline]
    pub(crate) fn next(&mut self, at: &Position, wanted: Context) -> Fetched {
        self.next_by(at, |source, offset, modes| source.lex(offset, modes, wanted))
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
        let (asked, index) = ((offset, *modes, wanted), offset & (self.recent.len() - 1));
        if let Some(recent) = self.recent[index].as_ref().filter(|recent| recent.asked == asked) {
            *modes = recent.modes;
            return recent.token;
        }
        let token = self.lexer.token(offset, &mut self.modes, modes, self.contexts.words(wanted));
        let token = self.identified(token, modes);
        self.extra_steps += (token.end - offset) / BYTES_PER_STEP;
        self.recent[index] = Some(Recent { asked, token, modes: *modes });
        token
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
        self.lexer.lexeme(start, &mut self.modes, modes, self.contexts.words(wanted))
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

    /// Shows an edit to every parse, in place of the last one that was tried.
    #[inline]
    pub(crate) fn try_out(&mut self, edit: &Edit) {
        self.patches.try_out(edit, 0);
    }

    pub(crate) fn withdraw(&mut self) {
        self.patches.withdraw();
    }
}
