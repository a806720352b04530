//! The tokens of an input as it has been repaired, lexed from any position as they are asked for.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::contexts::{Context, Contexts};
use super::edit::Edit;
use super::fetch::{as_wanted_in, first_offset};
use super::lexer::{Lexer, LexerOf};
use super::patches::{Change, Dropped, Patches};
use super::position::{Fetched, Place, Position, Spot, Token};
use super::state::LexState;
use super::store::Store;
use super::unmatched;
use super::window::Window;
use crate::language::Language;
use crate::lex::{Doubt, Flaw, Lexeme};
use crate::tables::{Mode, Tables, Terminal};
use crate::text::Sealed;

/// Trials read the same few tokens over and over. The latest that were dear to lex are kept, each in the entry for
/// its offset.
const RECENT: usize = 64;
const CHEAP_LENGTH: usize = 128;

/// Reading so many bytes of one token counts as much as reading another token.
const BYTES_PER_STEP: usize = 256;

#[derive(Clone, Copy)]
struct Recent {
    asked: (usize, LexState, Context),
    token: Token,
    state: LexState,
}

pub(crate) struct Source<'src> {
    pub(crate) tables: &'static Tables,
    pub(crate) bytes: &'src [u8],
    pub(crate) contexts: Contexts,
    pub(crate) store: Store,
    start: Position,
    /// What can come first, if the input is the rest of a longer one.
    pub(crate) first_wanted: Option<Context>,
    /// What lexing long tokens has cost, so that a search can bound its work.
    pub(crate) extra_steps: usize,
    /// The tokens and trivia that repairs have left out, in order.
    pub(super) dropped: Vec<Dropped>,
    pub(super) lexer: Box<dyn Lexer + 'src>,
    pub(super) patches: Patches,
    window: Window,
    recent: Vec<Option<Recent>>,
    /// The low bits of the offset in each entry, which rule out a hit at a glance.
    recent_offsets: [u16; RECENT],
    /// What `end_of_run` was last asked, and its answer.
    last_run: Option<((usize, LexState), usize)>,
}

impl<'src> Source<'src> {
    pub(crate) fn new<L: Language>(text: &'src L::Text, store: Store) -> Self {
        let (bytes, lexer) = (text.raw(), Box::new(LexerOf::<L>(text)));
        Self::with_lexer(L::tables(), (bytes, first_offset::<L>(bytes)), lexer, store)
    }

    fn with_lexer(
        tables: &'static Tables,
        (bytes, first_offset): (&'src [u8], usize),
        lexer: Box<dyn Lexer + 'src>,
        store: Store,
    ) -> Self {
        Self {
            tables,
            bytes,
            contexts: Contexts::new(&tables.sequels),
            store,
            start: Position::new(first_offset, LexState::default()),
            first_wanted: None,
            extra_steps: 0,
            dropped: Vec::new(),
            lexer,
            patches: Patches::default(),
            window: Window::default(),
            recent: Vec::new(),
            recent_offsets: [u16::MAX; RECENT],
            last_run: None,
        }
    }

    pub(crate) fn start(&self) -> Position {
        self.start
    }

    /// Makes the input begin further on.
    #[cfg(feature = "std")]
    pub(crate) fn starting_at(mut self, start: Position, wanted: &[u64]) -> Self {
        (self.start, self.first_wanted) = (start, Some(self.contexts.of(wanted)));
        self
    }

    /// Whether a token that has been fetched could be another, were the text to go on. If so, none is remembered.
    #[cfg(feature = "std")]
    pub(crate) fn take_doubt(&mut self) -> Option<Box<Doubt>> {
        self.store.take_doubt().inspect(|_| (self.recent, self.last_run) = Default::default())
    }

    /// Comes before the text around an offset is read many times.
    pub(crate) fn dwell_on(&mut self, offset: usize) {
        if self.tables.has_plain_lexer() && !self.has_tape() {
            self.window.open_around(offset, self.bytes.len());
        }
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
        if self.window.read(offset, next_patch, &mut token.token) {
            return token.move_to_its_token();
        }
        if self.recent_offsets[offset % RECENT] == offset as u16 || next_patch <= offset {
            return self.step_with_care(at, wanted, token);
        }
        self.lexer.token(
            offset,
            &mut self.store,
            &mut token.state,
            (&self.contexts, wanted),
            &mut token.token,
        );
        let Token { kind, start, end, .. } = token.token;
        if kind <= Terminal::ERROR || next_patch < end + usize::from(start == end) {
            return self.step_with_care(at, wanted, token);
        }
        if end - offset > CHEAP_LENGTH {
            self.remember(Recent {
                asked: (offset, at.state, wanted),
                token: token.token,
                state: token.state,
            });
        } else {
            self.window.keep(offset, token.token);
        }
        if start == end {
            return *token = Fetched::in_text(token.end, token.token, token.state);
        }
        token.move_to_its_token();
    }

    #[inline(never)]
    fn step_with_care(&mut self, at: &Position, wanted: Context, token: &mut Fetched) {
        *token = self.next_by(at, |source, from, state| source.lex(from.offset, state, wanted));
        if token.token.is_supplied {
            token.token.kind = as_wanted_in(self.tables, token.token.kind, self.contexts.words(wanted));
        }
    }

    /// The same, with a way of its own to get the first token from a place in the text.
    #[inline(always)]
    pub(crate) fn next_by(
        &mut self,
        at: &Position,
        lex: impl FnOnce(&mut Self, Place, &mut LexState) -> Token,
    ) -> Fetched {
        let (mut at, mut limit) = (*at, Place::NEVER.spot());
        if self.patches.next(&at).is_some() {
            at = self.past_dropped(at);
            if let Some(&patch) = self.patches.next(&at) {
                if let (true, Change::Supply { kind, shown_at }) =
                    (patch.spot == at.place.spot(), patch.change)
                {
                    return self.supply(&at, kind, shown_at);
                }
                limit = patch.spot;
            }
        }
        let token = lex(self, at.place, &mut at.state);
        let mut next = Fetched::in_text(at.place, token, at.state);
        // A reading that has no gap where an edit is made ends there.
        if next.end.spot() > limit {
            next.token.kind = Terminal::ERROR;
        }
        next
    }

    #[inline]
    pub(super) fn past_dropped(&self, mut at: Position) -> Position {
        while let Some(patch) = self.patches.next(&at).filter(|patch| patch.spot == at.place.spot())
            && let Change::Drop { until, state } = patch.change
        {
            (at.place, at.state) = (at.place.after().moved_to(until), state);
        }
        at
    }

    fn supply(&mut self, at: &Position, kind: Terminal, shown_at: usize) -> Fetched {
        let mut state = self.store.modes.after(at.state, self.tables.terminal(kind)).unwrap_or(at.state);
        if let Some(layout) = self.tables.layout {
            state = self.store.nesting.after_supplied(layout, state, kind);
        }
        let token = Token { kind, is_supplied: true, start: shown_at, end: shown_at };
        Fetched { token, start: at.place, end: at.place.after(), state }
    }

    /// Whether the tokens come from a user's lexer, and so are the same whatever repairs are made.
    pub(crate) fn has_tape(&self) -> bool {
        self.store.tape.is_some()
    }

    /// A place, as far as it shows headway. Repairs can make the layout give more tokens at an offset without end.
    pub(crate) fn headway(&self, place: Place) -> Spot {
        if self.has_tape() { place.spot() } else { Spot::at(place.offset) }
    }

    #[inline]
    fn lex(&mut self, offset: usize, state: &mut LexState, wanted: Context) -> Token {
        let asked = (offset, *state, wanted);
        if let Some(Some(recent)) = self.recent.get(offset % RECENT)
            && recent.asked == asked
        {
            *state = recent.state;
            return recent.token;
        }
        let mut token = Token::new(Terminal::END, offset, offset);
        self.lexer.token(offset, &mut self.store, state, (&self.contexts, wanted), &mut token);
        if token.kind == Terminal::ERROR || token.end - offset > CHEAP_LENGTH {
            token = self.identified(token, state);
            self.remember(Recent { asked, token, state: *state });
        }
        token
    }

    #[inline(never)]
    fn remember(&mut self, recent: Recent) {
        let (offset, ..) = recent.asked;
        self.count_reading(recent.token.end - offset);
        self.recent.resize(RECENT, None);
        (self.recent[offset % RECENT], self.recent_offsets[offset % RECENT]) = (Some(recent), offset as u16);
    }

    /// What it adds to `extra_steps` to read the tokens of the input once. Unmatched text adds more.
    pub(crate) fn most_extra_steps(&self) -> usize {
        self.bytes.len() / BYTES_PER_STEP
    }

    pub(super) fn count_reading(&mut self, bytes: usize) {
        self.extra_steps += bytes / BYTES_PER_STEP;
    }

    /// Where nothing that can come next matches, the token is whatever else does.
    #[inline]
    pub(crate) fn identified(&mut self, token: Token, state: &mut LexState) -> Token {
        if token.kind != Terminal::ERROR || token.start == token.end || self.has_tape() {
            return token;
        }
        let found = self.in_any_context(token.start, state).0;
        if found.kind.0 < self.tables.width { found } else { token }
    }

    /// The token after `last`, where no parse has said what can come. It is lexed for whatever can come after
    /// such a token anywhere in the grammar.
    pub(crate) fn provisional(&mut self, at: &mut Position, last: &Fetched) -> Fetched {
        at.pass(last);
        let wanted = self.anywhere_after(last.token.kind);
        self.next(at, wanted)
    }

    /// The same, in place of `last`.
    #[inline(always)]
    pub(crate) fn step_provisionally(&mut self, at: &mut Position, last: &mut Fetched) {
        at.pass(last);
        let wanted = self.anywhere_after(last.token.kind);
        self.step(at, wanted, last);
    }

    #[inline]
    fn anywhere_after(&mut self, kind: Terminal) -> Context {
        self.contexts.apply(self.tables.sequels.anywhere_after(kind), Context::NONE)
    }

    /// What some other text would begin with. A user's lexer cannot be asked.
    pub(crate) fn first_lexeme(&self, text: &[u8], mode: Mode) -> Option<Lexeme> {
        (!self.has_tape()).then(|| self.lexer.first_lexeme(text, mode, (&self.contexts, Context::ALL)))
    }

    /// Whether a literal's text is that token even where no parse looks for it.
    pub(crate) fn is_always_found(&self, kind: Terminal) -> bool {
        let (info, unwanted) = (self.tables.terminal(kind), (&self.contexts, Context::NONE));
        let found = || self.lexer.first_lexeme(info.name.as_bytes(), info.mode, unwanted).0;
        self.tables.sequels.words == 0 || self.has_tape() || found() == kind
    }

    /// The one token or piece of trivia at `start`.
    pub(super) fn lexeme(
        &mut self,
        start: usize,
        state: &mut LexState,
        wanted: Context,
    ) -> (Lexeme, Option<Flaw>) {
        self.lexer.lexeme(start, &mut self.store, state, (&self.contexts, wanted))
    }

    /// What the lexer would find at `start` without `#[contextual]`. Unmatched text is one token for each run.
    #[cold]
    pub(crate) fn in_any_context(&mut self, start: usize, state: &mut LexState) -> (Token, Option<Flaw>) {
        if self.has_tape() {
            let (Lexeme(kind, end), flaw) = self.lexeme(start, state, Context::ALL);
            return (Token::new(kind, start, end), flaw);
        }
        let (Lexeme(kind, mut end), flaw) = self.widened(start, state);
        if kind == Terminal::ERROR {
            end = self.end_of_run(end, *state);
        }
        self.store.note(|| (kind == Terminal::ERROR && end == self.bytes.len()).then_some(Doubt::AnyText));
        (Token::new(kind, start, end), flaw)
    }

    /// That of unmatched text which has got to `from`. Each piece of it is lexed by itself, so it is paid for as a token.
    fn end_of_run(&mut self, from: usize, state: LexState) -> usize {
        let (asked, mut end) = ((from, state.within_line()), from);
        if let Some((_, known)) = self.last_run.filter(|last| last.0 == asked) {
            return known;
        }
        while unmatched::runs_on(self.bytes, end)
            && let (Lexeme(Terminal::ERROR, further), _) = self.widened(end, &mut { state })
        {
            (end, self.extra_steps) = (further, self.extra_steps + 1);
            self.last_run = Some((asked, end));
        }
        end
    }

    fn widened(&mut self, start: usize, state: &mut LexState) -> (Lexeme, Option<Flaw>) {
        let (lexeme, flaw) = self.lexeme(start, state, Context::ALL);
        let (Lexeme(Terminal::ERROR, failed), None) = (lexeme, flaw) else { return (lexeme, flaw) };
        match unmatched::broken_string(self.tables, state.mode, self.bytes, start, failed) {
            Some((end, flaw)) => (Lexeme(Terminal::ERROR, end), Some(flaw)),
            None => (Lexeme(Terminal::ERROR, unmatched::within_line(self.bytes, start, failed)), None),
        }
    }

    /// The offset of the first patch after a place, or one past all text.
    #[inline(always)]
    pub(crate) fn next_patch(&self, after: Place) -> usize {
        self.patches.first_after(after).map_or(usize::MAX, |patch| patch.spot.offset)
    }

    pub(crate) fn patches_after(&self, place: Place) -> usize {
        self.patches.count().saturating_sub(place.patches as usize)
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
