//! The body of `tree_R`.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::entries::{LeafId, Links};
use super::leaps::Finished;
use super::parts::Parts;
use super::record::{GuidedRecorder, MayReplay, Recorder, Recording};
use super::replay::{Replay, put_trivia_first};
use super::whole::Tree;
use crate::descent::{Input, Outcome, Parser, note_limit};
use crate::error::{Error, locate_all};
use crate::language::Language;
use crate::recover::Recovery;
use crate::source::{Place, Source, Store};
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
    let mut parser = Parser::new(text, Recording::new::<L>(text, store, None));
    if parser.read_all(rule, &nodes).is_ok() {
        return Tree::new(text, rule, parser.feed.parts, true, Vec::new());
    }
    repaired(text, rule, (parser.feed.parts, parser.feed.direct.store), nodes)
}

/// `parts` are what the walk has made before it failed.
#[inline(never)]
fn repaired<'src, L: Language>(
    text: &'src L::Text,
    rule: Nonterminal,
    (parts, mut store): (Parts, Store),
    nodes: impl Fn(&mut Parser<'src, L, Recorder<'src, L>>) -> Outcome<()>,
) -> Tree<'src, L> {
    // A trial leaves alone the choices that look at its edit from far back, so it can fail where the walk does not.
    let mut is_hopeful = !L::LOOKS_FAR;
    let parts = Some(parts).filter(|_| is_hopeful && !L::HAS_OWN_LEXER && L::tables().has_plain_lexer());
    let mut finished = parts.map_or_else(Finished::default, |parts| Finished::new(parts, L::tables()));
    loop {
        let (source, finished) = (Source::new::<L>(text, store), core::mem::take(&mut finished));
        let recovery = match is_hopeful {
            true => Recovery::hopeful(source, rule, &finished.leaps()),
            false => Ok(Recovery::new(source, rule)),
        };
        let walk = |it| Walked::new(text, rule, (it, finished), |replay| Some(Box::new(replay)), &nodes);
        store = match recovery.map(walk) {
            Ok(walked) if walked.is_complete || !is_hopeful => return walked.into_tree(text, rule),
            Ok(walked) => walked.into_store(),
            Err(store) => store,
        };
        is_hopeful = false;
    }
}

/// For a grammar that has guards or backtracks.
#[inline(never)]
pub fn guided_tree<'src, L: Language>(
    text: &'src L::Text,
    rule: Nonterminal,
    recovery: impl FnOnce() -> Recovery<'src>,
    nodes: impl Fn(&mut Parser<'src, L, GuidedRecorder<'src, L>>) -> Outcome<()>,
) -> Tree<'src, L> {
    if text.raw().len() > MAX_SIZE {
        return Tree::too_large(text);
    }
    Walked::new(text, rule, (recovery(), Finished::default()), |replay| replay, nodes).into_tree(text, rule)
}

/// A walk over repaired input that has come to its end, or has given up.
struct Walked<'src, L: Language, R> {
    parser: Parser<'src, L, Recording<R>>,
    errors: Vec<Error>,
    /// The first leaf after the byte-order mark.
    start: LeafId,
    has_root: bool,
    is_complete: bool,
}

impl<'src, L: Language, R: MayReplay<'src, L>> Walked<'src, L, R> {
    fn new(
        text: &'src L::Text,
        rule: Nonterminal,
        (mut recovery, finished): (Recovery<'src>, Finished),
        wrap: impl FnOnce(Replay<'src, L>) -> R,
        nodes: impl Fn(&mut Parser<'src, L, Recording<R>>) -> Outcome<()>,
    ) -> Self {
        let errors = recovery.finish();
        let finished = finished.before(recovery.machine.source.next_patch(Place::default()));
        let replay = wrap(Replay::new(recovery.machine));
        let mut parser = Parser::new(text, Recording::new::<L>(text, Store::default(), replay));
        parser.feed.finished = finished;
        let (start, mut has_root) = (parser.feed.previous_end, false);
        let outcome = parser.read_all(rule, |parser| {
            let outcome = nodes(parser);
            has_root = !parser.has_stopped;
            outcome
        });
        Self { parser, errors, start, has_root, is_complete: outcome.is_ok() }
    }

    fn into_store(mut self) -> Store {
        let replay = self.parser.feed.replay.get_mut();
        replay.map(|replay| core::mem::take(&mut replay.follower.source().store)).unwrap_or_default()
    }

    fn into_tree(self, text: &'src L::Text, rule: Nonterminal) -> Tree<'src, L> {
        let Self { parser, mut errors, start, has_root, is_complete } = self;
        note_limit(&mut errors, parser.limit_reached());
        locate_all(&mut errors, text.raw());
        let Recording { mut parts, mut replay, previous_end, .. } = parser.feed;
        if let Some(replay) = replay.get_mut() {
            // The root is a node too, even if it is yet to be made.
            replay.begin_node(&mut parts, start, 0, previous_end);
            if !is_complete {
                replay.skip_the_rest(&mut parts, previous_end, parser.token);
            }
            put_trivia_first(&mut parts, start, L::FIRST_TRIVIA);
        }
        Tree::new(text, rule, parts, has_root, errors)
    }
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
