//! Keys and their values, in the order of the document.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use crate::Value;

/// Up to this many keys, comparing them all is quicker than hashing one.
const MAX_UNINDEXED: usize = 32;

/// A table, whose keys are in the order in which the document first names them.
///
/// Two tables are equal if they have the same keys and values, in any order.
#[derive(Clone, Default)]
pub struct Table<'src> {
    entries: Vec<(Cow<'src, str>, Value<'src>)>,
    /// Boxed, since few tables have one and every value is as large as a table.
    index: Option<Box<Index<'src>>>,
    pub(crate) origin: Origin,
}

/// How a table came to be, which decides what may still add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// As `a` in `[a.b]`. It can still be defined, once.
    #[default]
    Implied,
    /// As `a` in `[a]` or `[[a]]`.
    Header,
    /// As `a` in `a.b = 1`.
    DottedKey,
    /// As `a` in `a = {}`.
    Inline,
}

/// The place of a key in its table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EntryId(usize);

#[derive(Clone, Default)]
struct Index<'src>(HashMap<Cow<'src, str>, EntryId>);

impl<'src> Table<'src> {
    /// The value of a key. A dot in `name` is part of that name.
    pub fn get(&self, name: &str) -> Option<&Value<'src>> {
        self.find(name).map(|EntryId(at)| &self.entries[at].1)
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value<'src>)> {
        self.entries.iter().map(|(name, value)| (&**name, value))
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn new(origin: Origin) -> Self {
        Self { origin, ..Self::default() }
    }

    pub(crate) fn find(&self, name: &str) -> Option<EntryId> {
        match &self.index {
            Some(index) => index.0.get(name).copied(),
            None => self.entries.iter().position(|(known, _)| known == name).map(EntryId),
        }
    }

    pub(crate) fn value_mut(&mut self, EntryId(at): EntryId) -> &mut Value<'src> {
        &mut self.entries[at].1
    }

    /// Adds a key that the table does not have.
    pub(crate) fn push(&mut self, name: Cow<'src, str>, value: Value<'src>) -> EntryId {
        let id = EntryId(self.entries.len());
        self.entries.push((name, value));
        if self.entries.len() > MAX_UNINDEXED {
            self.update_index();
        }
        id
    }

    fn update_index(&mut self) {
        let Index(ids) = &mut **self.index.get_or_insert_default();
        let unindexed = ids.len()..self.entries.len();
        ids.extend(unindexed.map(|at| (self.entries[at].0.clone(), EntryId(at))));
    }
}

impl PartialEq for Table<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(name, value)| other.get(name) == Some(value))
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
