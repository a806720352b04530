//! The body of `tree_R`.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::entries::Links;
use super::parts::Parts;
use super::record::{GuidedRecorder, MayReplay, Recorder, Recording};
use super::replay::{Replay, put_trivia_first};
use super::whole::Tree;
use crate::descent::{Input, Outcome, Parser, note_limit};
use crate::error::{Error, locate_all};
use crate::language::Language;
use crate::recover::Recovery;
use crate::source::{Source, Store};
use crate::tables::{NodeId, Nonterminal, Terminal};
use crate::text::Sealed;

/// Offsets and counts have 32 bits.
const MAX_SIZE: usize = u32::MAX as usize;

/// Tries the input as it is, and only if that fails asks for it to be repaired.
pub fn tree<'src, L: Language>(
    input: impl Input<'src, L>,
    rule: Nonterminal,
    nodes: impl Fn(&mut Parser<'src, L, Recorder<'src, L>>) -> Outcome<()>,
) -> Tree<'src, L> {
    let text = input.text();
    if text.raw().len() > MAX_SIZE {
        return Tree::too_large(text);
    }
    let store = Store::new::<L>(rule, input.into_tape());
    let store = {
        let mut parser = Parser::new(text, Recording::new::<L>(text, store, None));
        if parser.read_all(rule, &nodes).is_ok() {
            return Tree::new(text, rule, parser.feed.parts, true, Vec::new());
        }
        parser.feed.direct.store
    };
    let recovery = || Recovery::new(Source::new::<L>(text, store), rule);
    replayed(text, rule, recovery, |replay| Some(Box::new(replay)), nodes)
}

/// For a grammar that has guards or backtracks.
pub fn guided_tree<'src, L: Language>(
    text: &'src L::Text,
    rule: Nonterminal,
    recovery: impl FnOnce() -> Recovery<'src>,
    nodes: impl Fn(&mut Parser<'src, L, GuidedRecorder<'src, L>>) -> Outcome<()>,
) -> Tree<'src, L> {
    replayed(text, rule, recovery, |replay| replay, nodes)
}

#[inline(never)]
fn replayed<'src, L: Language, R: MayReplay<'src, L>>(
    text: &'src L::Text,
    rule: Nonterminal,
    recovery: impl FnOnce() -> Recovery<'src>,
    wrap: impl FnOnce(Replay<'src, L>) -> R,
    nodes: impl Fn(&mut Parser<'src, L, Recording<R>>) -> Outcome<()>,
) -> Tree<'src, L> {
    if text.raw().len() > MAX_SIZE {
        return Tree::too_large(text);
    }
    let mut recovery = recovery();
    let mut errors = recovery.finish();
    let replay = wrap(Replay::new(recovery.machine));
    let mut parser = Parser::new(text, Recording::new::<L>(text, Store::default(), replay));
    let (start, mut has_root) = (parser.feed.previous_end, false);
    let is_complete = parser
        .read_all(rule, |parser| {
            let outcome = nodes(parser);
            has_root = !parser.has_stopped;
            outcome
        })
        .is_ok();
    note_limit(&mut errors, parser.limit_reached());
    locate_all(&mut errors, text.raw());
    let Recording { mut parts, mut replay, previous_end, .. } = parser.feed;
    if let Some(replay) = replay.get_mut() {
        // The root is a node too, even if it is yet to be made.
        replay.begin_node(&mut parts, start, 0, previous_end);
        if !is_complete {
            replay.skip_the_rest(&mut parts, previous_end);
        }
        put_trivia_first(&mut parts, start, L::FIRST_TRIVIA);
    }
    Tree::new(text, rule, parts, has_root, errors)
}

impl<'src, L: Language> Tree<'src, L> {
    fn new(
        text: &'src L::Text,
        rule: Nonterminal,
        mut parts: Parts,
        has_root: bool,
        errors: Vec<Error>,
    ) -> Self {
        if parts.leaves.len().max(parts.branches.len() + 1) > MAX_SIZE {
            return Self::too_large(text);
        }
        if L::HAS_VIEWS && !has_root {
            parts.clear_open_labels();
        }
        parts.finish(
            (!has_root || L::tables().rule(rule).inline).then_some(L::tables().rule(rule).node),
            L::FIRST_TRIVIA,
            Links::of::<L>(),
        );
        Self { text, parts, errors }
    }

    /// All the input in one token.
    fn too_large(text: &'src L::Text) -> Self {
        let mut parts = Parts::default();
        parts.push_leaf(Terminal::ERROR, 0);
        parts.push_leaf(Terminal::END, 0);
        parts.finish(Some(NodeId::ERROR), L::FIRST_TRIVIA, Links::of::<L>());
        Self { text, parts, errors: alloc::vec![Error::too_large()] }
    }
}
