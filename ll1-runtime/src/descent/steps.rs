//! How a rule's function moves from token to token.
//!
//! A step that fails *stops* the parser: its next token becomes one that nothing takes. A function that makes a value
//! then returns at once. A walk need not look, since each of its later steps fails too, and each loop ends.

use super::feed::Feed;
use super::nodes::Nodes;
use super::outcome::Outcome;
use super::parser::{Failure, Parser};
use crate::language::Language;
use crate::lex::{Bits, Kinds};
use crate::machine::Halt;
use crate::source::fetch;
use crate::tables::{Choice, Level, Nonterminal, Terminal};
use crate::text::Sealed;

/// `W` is the grammar's `Wanted`. A `bool` is false if the step has failed, unless a comment says otherwise.
pub trait Steps<W>: Nodes + Sized {
    fn peek(&mut self) -> Terminal;

    fn has_stopped(&mut self) -> bool;

    /// Passes over the next token, whose kind is known, where no contextual token can come after it.
    fn bump(&mut self);

    /// Passes over the next token, whose kind is known.
    fn bump_before(&mut self, wanted: W);

    /// The same, with the lexer's shortcuts for the `likely` tokens written out in place.
    fn bump_towards(&mut self, likely: Kinds, wanted: W);

    fn check(&mut self, kind: Terminal) -> bool;

    /// For a token that soft keywords stand in for.
    fn check_name(&mut self, kind: Terminal) -> bool;

    /// For the helper of a `~x`.
    fn check_any(&mut self, helper: Nonterminal) -> bool;

    fn expect(&mut self, kind: Terminal) -> bool;

    fn expect_before(&mut self, kind: Terminal, wanted: W) -> bool;

    /// For a token that soft keywords stand in for, which a tree then shows as that token.
    fn expect_name(&mut self, kind: Terminal);

    fn expect_name_before(&mut self, kind: Terminal, wanted: W);

    /// Stops, and gives what a function then returns.
    fn mismatch<T: Default>(&mut self) -> T;

    /// Comes before a call that counts towards the depth limit.
    fn nest(&mut self) -> bool;

    fn unnest(&mut self);

    /// A function that can recurse without bound asks this first, and if so calls itself on a fresh stack.
    fn is_low_on_stack(&mut self) -> bool;

    fn on_fresh_stack(&mut self, rule: &mut dyn FnMut(&mut Self));

    /// Bars the operators of a `nonassoc` level from coming next.
    fn bar(&mut self, level: Level);

    /// Whether the next token is such an operator. It fails too, unless that is a soft keyword and may yet be a name.
    fn is_barred(&mut self, level: Level) -> bool;
}

/// That of a walk which has just returned.
#[inline(always)]
pub fn outcome<W>(parser: &mut impl Steps<W>) -> Outcome<()> {
    if parser.has_stopped() { Outcome::Stopped } else { Outcome::Made(()) }
}

impl<'src, L: Language, F: Feed<'src, L>> Steps<L::Wanted> for Parser<'src, L, F>
where
    Self: Nodes,
{
    #[inline(always)]
    fn peek(&mut self) -> Terminal {
        self.token.kind
    }

    #[inline(always)]
    fn has_stopped(&mut self) -> bool {
        self.has_stopped
    }

    #[inline]
    fn bump(&mut self) {
        self.bump_before(L::Wanted::EMPTY);
    }

    #[inline]
    fn bump_before(&mut self, wanted: L::Wanted) {
        // Each place has this test to itself, where it is easy to predict.
        if const { F::IS_DIRECT && !L::IS_VAST }
            && (L::LAYOUT.is_none() || self.feed.state().line.has_begun())
            && let Some(token) = fetch::punctuation::<L>(self.text.raw(), self.token.end)
        {
            (self.previous_end, self.token) = (token.start, token);
        } else {
            self.advance(wanted);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bump_towards(&mut self, likely: Kinds, wanted: L::Wanted) {
        self.advance_towards(likely, wanted);
    }

    #[inline]
    fn check(&mut self, kind: Terminal) -> bool {
        self.require(kind).is_ok()
    }

    #[inline]
    fn check_name(&mut self, kind: Terminal) -> bool {
        self.token.kind == kind || L::tables().terminal(self.token.kind).soft == Some(kind) || self.mismatch()
    }

    #[inline]
    fn check_any(&mut self, helper: Nonterminal) -> bool {
        L::tables().choice(helper, self.token.kind) != Choice::Fail || self.mismatch()
    }

    #[inline]
    fn expect(&mut self, kind: Terminal) -> bool {
        self.expect_before(kind, L::Wanted::EMPTY)
    }

    #[inline]
    fn expect_before(&mut self, kind: Terminal, wanted: L::Wanted) -> bool {
        let fits = self.check(kind);
        if fits {
            self.bump_before(wanted);
        }
        fits
    }

    #[inline]
    fn expect_name(&mut self, kind: Terminal) {
        self.expect_name_before(kind, L::Wanted::EMPTY);
    }

    #[inline]
    fn expect_name_before(&mut self, kind: Terminal, wanted: L::Wanted) {
        if self.check_name(kind) {
            self.take_as(kind);
            self.bump_before(wanted);
        }
    }

    #[inline(always)]
    fn mismatch<T: Default>(&mut self) -> T {
        self.misfit();
        T::default()
    }

    #[inline]
    fn nest(&mut self) -> bool {
        self.depth += 1;
        let fits = self.depth <= L::MAX_DEPTH;
        if !fits {
            self.halt(Halt::TooDeep);
        }
        fits
    }

    #[inline]
    fn unnest(&mut self) {
        self.depth -= 1;
    }

    #[inline]
    fn is_low_on_stack(&mut self) -> bool {
        !self.stack.has_room()
    }

    #[cold]
    #[inline(never)]
    fn on_fresh_stack(&mut self, rule: &mut dyn FnMut(&mut Self)) {
        let Some(mut segment) = self.stack.take_segment() else {
            self.stop(Failure::OutOfStack);
            return;
        };
        let outer = segment.run(&mut |fresh| {
            let outer = self.stack.replace_limit(fresh);
            rule(self);
            outer
        });
        self.stack.replace_limit(outer);
        self.stack.keep_segment(segment);
    }

    #[inline]
    fn bar(&mut self, level: Level) {
        let bars = self.bars();
        *bars = bars.with(level);
    }

    #[inline]
    fn is_barred(&mut self, level: Level) -> bool {
        let is_barred = self.bars().include(level);
        if is_barred {
            match L::tables().terminal(self.token.kind).soft {
                Some(_) => self.bars().keep(level),
                None => _ = self.misfit(),
            }
        }
        is_barred
    }
}
