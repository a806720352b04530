//! The input as guards see it.

use core::cell::RefCell;
use core::fmt;
use core::ops::Range;

use crate::lex::is_line_break;
use crate::source::Token;
use crate::text::Text;

/// What a `#[when]` guard can see of the input.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar case;
///     token WORD = r"\w+";
///     pub rule is_name -> bool
///         = #[when(|ahead| ahead.text(0).starts_with(char::is_uppercase))] WORD { true }
///         | WORD { false };
/// }
/// assert!(case::parse_is_name("Ada").unwrap());
/// ```
pub struct Ahead<'a, 'src, T: ?Sized = str> {
    text: &'src T,
    /// `None` before the first token.
    previous_end: Option<usize>,
    tokens: RefCell<&'a mut dyn FnMut(usize) -> Token>,
}

impl<'a, 'src, T: ?Sized> Ahead<'a, 'src, T> {
    pub(super) fn new(
        text: &'src T,
        previous_end: Option<usize>,
        tokens: &'a mut dyn FnMut(usize) -> Token,
    ) -> Self {
        Self { text, previous_end, tokens: RefCell::new(tokens) }
    }
}

impl<'src, T: Text + ?Sized> Ahead<'_, 'src, T> {
    /// The text of the next token for 0, of the one after for 1, and so on. Empty past the end.
    ///
    /// Past the next token this is provisional: a contextual token is looked for wherever it can come after the
    /// token before it, in any rule.
    pub fn text(&self, distance: usize) -> &'src T {
        self.text.part(self.span(distance))
    }

    /// The bytes of the token that [`text`](Self::text) gives. Past the end, an empty range at the end of the input.
    ///
    /// A token that recovery has supplied is empty too, and stands right after the token before it.
    pub fn span(&self, distance: usize) -> Range<usize> {
        (**self.tokens.borrow_mut())(distance).span()
    }

    /// Whether a `\n` or a `\r` lies between that token and the one before it, in a comment or not.
    ///
    /// The first token of the input starts a line. The end of input counts as one more token.
    pub fn starts_line(&self, distance: usize) -> bool {
        let previous_end = distance.checked_sub(1).map(|before| self.span(before).end).or(self.previous_end);
        previous_end.is_none_or(|end| {
            self.text
                .raw()
                .get(end..self.span(distance).start)
                .is_some_and(|gap| gap.iter().any(is_line_break))
        })
    }

    /// Gives the user's closure its argument's type.
    #[doc(hidden)]
    pub fn satisfies(&self, guard: impl FnOnce(&Self) -> bool) -> bool {
        guard(self)
    }
}

impl<T: ?Sized> fmt::Debug for Ahead<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ahead").finish_non_exhaustive()
    }
}
