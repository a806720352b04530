//! The tokens of a grammar as written, with their modes and layout.

use std::rc::Rc;

use proc_macro2::TokenStream;
use regex_syntax::hir::Hir;

use super::automaton::Automaton;
use super::byte_set::ByteSet;
use super::ids::{ModeId, TerminalId};
use crate::ids::IdVec;
use crate::report::Place;
use crate::sorted::sort_by;
use crate::syntax::TokenAttributes;
use crate::syntax::ast::Name;
pub use crate::syntax::ast::{LayoutRole, Lexed};

pub struct Lexicon {
    pub tokens: IdVec<TerminalId, Token>,
    /// How many tokens are not trivia. The next one is the byte-order mark.
    pub width: usize,
    pub modes: IdVec<ModeId, Mode>,
    pub is_bytes: bool,
    /// The name and the text of each `pattern`.
    pub parts: Vec<(Rc<str>, String)>,
    pub layout: Option<Layout>,
    pub has_own_lexer: bool,
}

/// The tokens that lines and indentation make.
pub struct Layout {
    pub newline: TerminalId,
    /// `indent` and `dedent`.
    pub blocks: Option<(TerminalId, TerminalId)>,
    /// The openers and closers of `#[joined]`.
    pub joined: Vec<(TerminalId, TerminalId)>,
}

impl Layout {
    /// Whether the lexer can find the token, and that changes the state of its line.
    pub fn watches(&self, id: TerminalId) -> bool {
        id == self.newline || self.joined.iter().any(|&(opener, closer)| id == opener || id == closer)
    }
}

pub struct Mode {
    pub name: Rc<str>,
    pub place: Place,
    /// Of its tokens that can match anywhere. `None` if it is too large, which is an error.
    pub automaton: Option<Automaton>,
    /// Of all its tokens, if some begin with `\A`.
    pub at_start: Option<Automaton>,
}

pub struct Token {
    pub name: Option<Name>,
    pub attributes: TokenAttributes,
    pub form: Form,
    pub role: Option<LayoutRole>,
    pub lexed: Option<Rc<Lexed>>,
    pub mode: ModeId,
    pub ignore_case: bool,
    /// Whether a rule spells out its text.
    pub is_written_as_text: bool,
    pub soft: Option<TerminalId>,
    pub push: Option<ModeId>,
    pub text_place: Place,
    pub is_contextual: bool,
    /// If it is contextual, the tokens that it can take text from.
    pub overlaps: Vec<Overlap>,
    /// Whether it ends in a word that a token which is not always looked for can run on over.
    pub needs_word_end: bool,
    /// If better tokens match all that it does, those tokens, for each kind of text.
    pub beaten_by: Vec<Vec<TerminalId>>,
}

/// How a token beats another.
#[derive(Clone, Copy)]
pub struct Overlap {
    pub loser: TerminalId,
    /// Whether it does so on the very same text.
    pub ties: bool,
    /// The bytes with which it can go on where the other ends.
    pub rests: ByteSet,
}

/// Some alternatives of a pattern. Only the first can be without look-ahead.
pub struct Branch {
    pub hir: Hir,
    pub ahead: Option<LookAhead>,
}

pub struct LookAhead {
    pub hir: Hir,
    /// Whether `$` is an alternative of it too.
    pub matches_end: bool,
    pub is_negated: bool,
}

pub enum Form {
    /// The end of input, unmatched text, the byte-order mark, or a stand-in for something in error.
    Special,
    Literal(String),
    Pattern {
        source: String,
        branches: Vec<Branch>,
        is_anchored: bool,
    },
    Delimited {
        opener: String,
        closer: String,
    },
    /// The generated lexer never matches it: an `indent`, a `dedent`, or a token of a user's lexer. As it is written.
    Opaque(String),
}

impl Form {
    pub fn literal(&self) -> Option<&str> {
        match self {
            Self::Literal(text) => Some(text),
            _ => None,
        }
    }
}

impl Token {
    /// What `expected()` calls it. Trivia may have no name.
    pub fn runtime_name(&self) -> &str {
        match (&self.form, &self.name) {
            (Form::Literal(text), _) if self.attributes.scan.is_none() => text,
            (_, Some(name)) => &name.text,
            _ => "",
        }
    }

    /// Whether the lexer has to be told where it can come.
    pub fn is_conditional(&self) -> bool {
        !self.overlaps.is_empty()
    }

    /// Whether `~()` matches it, given that it is not trivia. A contextual token is not looked for there.
    pub fn counts_as_any(&self) -> bool {
        !self.is_contextual && !matches!(self.form, Form::Special)
    }

    pub fn branches(&self) -> &[Branch] {
        match &self.form {
            Form::Pattern { branches, .. } => branches,
            _ => &[],
        }
    }

    /// The type of its value, if that is not its text.
    pub fn value_type(&self) -> Option<&TokenStream> {
        self.lexed.as_ref()?.value.as_ref().map(|(ty, _)| ty)
    }

    pub fn is_anchored(&self) -> bool {
        matches!(self.form, Form::Pattern { is_anchored: true, .. })
    }
}

impl Lexicon {
    pub fn is_trivia(&self, terminal: TerminalId) -> bool {
        terminal.0 >= self.width
    }

    pub fn has_modes(&self) -> bool {
        self.tokens.iter().any(|token| token.push.is_some() || token.attributes.pop.is_some())
    }

    /// Each soft keyword, with what it stands in for.
    pub fn soft_keywords(&self) -> Vec<(TerminalId, TerminalId)> {
        self.tokens.entries().filter_map(|(id, token)| Some((id, token.soft?))).collect()
    }

    /// The tokens that `~` matches before the given ones.
    pub fn all_but(&self, excluded: &[TerminalId]) -> Vec<TerminalId> {
        let matches = |id: &TerminalId| self.tokens[*id].counts_as_any() && !excluded.contains(id);
        self.tokens.ids().take(self.width).filter(matches).collect()
    }

    /// The tokens of a mode that the lexer knows, best first: `newline`, literals, then the rest, each in order.
    pub fn by_priority(&self, mode: ModeId) -> Vec<TerminalId> {
        let is_known =
            |token: &Token| token.lexed.is_some() || !matches!(token.form, Form::Special | Form::Opaque(_));
        let in_mode = |&id: &TerminalId| self.tokens[id].mode == mode && is_known(&self.tokens[id]);
        let mut tokens: Vec<TerminalId> = self.tokens.ids().filter(in_mode).collect();
        let rank = |id: TerminalId| {
            let Token { role, form, text_place, .. } = &self.tokens[id];
            (role.is_none(), matches!(form, Form::Pattern { .. } | Form::Opaque(_)), text_place.order)
        };
        sort_by(&mut tokens, |&a, &b| rank(a) < rank(b));
        tokens
    }
}
