//! The productions of one choice, followed side by side.

use std::rc::Rc;

use super::paths::{Exits, Paths, StackId};
use crate::bnf::{Level, NonterminalId, Site, TokenSet};
use crate::resolve::TerminalId;
use crate::sorted::SortedSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    stack: StackId,
    /// Whether it is in a caller, which may not be the real one.
    has_left: bool,
}

/// One production, after some tokens.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) production: usize,
    /// A bit for each token, set if it was a soft keyword and is taken as a name. The least is preferred.
    pub(super) softened: u8,
    paths: SortedSet<Path>,
}

/// The tokens that a reading can take next, by how it comes to them.
#[derive(Default)]
pub(super) struct Outlook {
    /// Within the deciding nonterminal.
    pub(super) inside: TokenSet,
    /// By leaving it now. The context of a call tells whether this can happen there.
    pub(super) on_leaving: TokenSet,
    /// Further on in a caller.
    pub(super) guessed: TokenSet,
    pub(super) all: TokenSet,
    /// Whether the production can have ended.
    pub(super) is_whole: bool,
}

/// What is special about the first token of a choice.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// The level of the tightest operator among the productions.
    pub(super) tightest: Option<Level>,
    /// The deciding nonterminal, if a later call of it is not to take the token.
    pub(super) avoided: Option<NonterminalId>,
}

impl Opening {
    pub(super) const PAST: Self = Self { tightest: None, avoided: None };
}

impl Outlook {
    pub(super) fn add(&mut self, other: &Self) {
        self.inside.add_all(&other.inside);
        self.on_leaving.add_all(&other.on_leaving);
        self.guessed.add_all(&other.guessed);
        self.all.add_all(&other.all);
    }

    /// Whether a token is looked for whatever the context.
    pub(super) fn adds(&self, token: TerminalId) -> bool {
        self.inside.contains(token) || self.guessed.contains(token)
    }
}

impl Reading {
    pub(super) fn start(paths: &mut Paths<'_>, id: NonterminalId, production: usize) -> Self {
        let mut reading = Self { production, softened: 0, paths: SortedSet::default() };
        reading.paths.insert(Path { stack: paths.begin(Site::start(id, production)), has_left: false });
        reading
    }

    /// How many ways it goes.
    pub(super) fn width(&self) -> usize {
        self.paths.len()
    }

    pub(super) fn outlook(&self, paths: &mut Paths<'_>) -> Outlook {
        let mut outlook = Outlook::default();
        for path in self.paths.iter() {
            let exits = path.exits(paths, None);
            let first = &paths.stacks[path.stack].first;
            if path.has_left { &mut outlook.guessed } else { &mut outlook.inside }.add_all(first);
            if let Some(exits) = &exits {
                if path.has_left { &mut outlook.guessed } else { &mut outlook.on_leaving }
                    .add_all(&exits.tokens);
            }
            outlook.is_whole |= path.has_left || exits.is_some();
        }
        outlook.all = outlook.inside.clone();
        outlook.all.add_all(&outlook.on_leaving);
        outlook.all.add_all(&outlook.guessed);
        outlook
    }

    /// The same production after one more token, with no paths yet.
    pub(super) fn next(&self, is_softened: bool) -> Self {
        let softened = self.softened << 1 | u8::from(is_softened);
        Self { production: self.production, softened, paths: SortedSet::default() }
    }

    /// Adds the paths of an `earlier` reading after a token, and tells whether it avoided any. `None` at left
    /// recursion.
    pub(super) fn take(
        &mut self,
        paths: &mut Paths<'_>,
        earlier: &Self,
        token: TerminalId,
        opening: Opening,
    ) -> Option<bool> {
        let mut has_avoided = false;
        for path in earlier.paths.iter() {
            let exits = path.exits(paths, opening.tightest).filter(|exits| exits.tokens.contains(token));
            let callers =
                exits.iter().flat_map(|exits| &exits.stacks).filter(|(_, first)| first.contains(token));
            for from in callers.map(|&(stack, _)| Path { stack, has_left: true }).chain([*path]) {
                if paths.stacks[from.stack].first.contains(token) {
                    let taken = paths.take(from.stack, token, opening.avoided)?;
                    has_avoided |= taken.has_avoided;
                    self.paths.extend(taken.stacks.iter().map(|&stack| Path { stack, ..from }));
                }
            }
            if token == TerminalId::END && exits.is_some() {
                self.paths.insert(Path { has_left: true, ..*path });
            }
        }
        Some(has_avoided)
    }

    /// Whether it is sure to have nothing to read that `other` has not.
    pub(super) fn lies_within(&self, other: &Self) -> bool {
        self.paths.iter().all(|path| !path.has_left && other.paths.binary_search(path).is_ok())
    }
}

impl Path {
    fn exits(self, paths: &mut Paths<'_>, tightest: Option<Level>) -> Option<Rc<Exits>> {
        let stack = &paths.stacks[self.stack];
        stack.can_end.then_some(stack.root).map(|root| paths.exits(root, tightest))
    }
}
