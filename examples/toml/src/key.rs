//! A key, with or without dots.

use std::borrow::Cow;
use std::mem;

/// How many characters of a key a message shows.
const MAX_SHOWN: usize = 60;

/// `a.b.c` has the parents `a` and `b`, and the name `c`. Most keys have no parents, and so allocate nothing.
pub(crate) struct Key<'src> {
    pub parents: Vec<Cow<'src, str>>,
    pub name: Cow<'src, str>,
}

impl<'src> Key<'src> {
    pub fn new(mut first: Cow<'src, str>, mut rest: Vec<Cow<'src, str>>) -> Self {
        // Each name moves one place on, and the last drops out.
        for next in &mut rest {
            mem::swap(&mut first, next);
        }
        Self { parents: rest, name: first }
    }

    /// The first `count` names, for a message: quoted where they must be, and cut short.
    pub fn show(&self, count: usize) -> String {
        let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
        let spell = |name: &Cow<'_, str>| {
            if !name.is_empty() && name.bytes().all(is_bare) { name.to_string() } else { format!("{name:?}") }
        };
        let names: Vec<_> = self.parents.iter().chain([&self.name]).take(count).map(spell).collect();
        let mut shown = names.join(".");
        if let Some((cut, _)) = shown.char_indices().nth(MAX_SHOWN) {
            shown.replace_range(cut.., "…");
        }
        shown
    }

    pub fn show_whole(&self) -> String {
        self.show(self.parents.len() + 1)
    }
}
