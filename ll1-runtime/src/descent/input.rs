//! What an entry point reads: a text, or a text with the tokens that a user's lexer has made of it.

use alloc::boxed::Box;

use super::feed::Feed;
use crate::language::Language;
use crate::lex::Tape;

pub trait Input<'src, L: Language> {
    /// A feed, with whatever else the rules' functions need of the input.
    type Feed<F: Feed<'src, L>>: Feed<'src, L>;

    fn text(&self) -> &'src L::Text;

    fn into_tape(self) -> Option<Box<Tape>>;

    fn feed<F: Feed<'src, L>>(self, make: impl FnOnce(Option<Box<Tape>>) -> F) -> Self::Feed<F>;

    fn bare<F: Feed<'src, L>>(feed: Self::Feed<F>) -> F;
}

impl<'src, T: ?Sized, L: Language<Text = T>> Input<'src, L> for &'src T {
    type Feed<F: Feed<'src, L>> = F;

    #[inline(always)]
    fn text(&self) -> &'src T {
        self
    }

    #[inline(always)]
    fn into_tape(self) -> Option<Box<Tape>> {
        None
    }

    #[inline(always)]
    fn feed<F: Feed<'src, L>>(self, make: impl FnOnce(Option<Box<Tape>>) -> F) -> F {
        make(None)
    }

    #[inline(always)]
    fn bare<F: Feed<'src, L>>(feed: F) -> F {
        feed
    }
}
