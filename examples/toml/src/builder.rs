//! Puts each pair in its table.

use std::borrow::Cow;
use std::mem;

use crate::key::Key;
use crate::redefinition::Claim;
use crate::table::{EntryId, Origin};
use crate::{Table, Value};

/// How many tables deep a header or a dotted key may reach.
///
/// Dropping, comparing and printing a value all recurse, and the grammar's own limit does not see keys.
pub const MAX_KEY_DEPTH: usize = 256;

/// The tables of a document that is being read. Give each parse a new one.
///
/// A table is taken out of its parent while it is open, so that a pair finds it without a search.
#[derive(Default)]
pub struct Builder<'src> {
    /// The table that takes the next pair.
    current: Table<'src>,
    /// The tables around it, the root first.
    outer: Vec<Outer<'src>>,
}

struct Outer<'src> {
    table: Table<'src>,
    /// Where the next table inward belongs. An inline or a nameless one has no place.
    gap: Option<EntryId>,
}

/// How many tables are around the current one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Depth(usize);

impl Depth {
    const ROOT: Self = Self(0);
}

/// A key that is known to be free, and waits for its value.
pub(crate) struct Slot<'src> {
    name: Cow<'src, str>,
    /// Where its pair began.
    depth: Depth,
}

impl<'src> Builder<'src> {
    /// `[key]`
    pub(crate) fn open_table(&mut self, key: Key<'src>) -> Result<(), String> {
        self.open_header(&key, Claim::Table)
    }

    /// `[[key]]`
    pub(crate) fn open_array_item(&mut self, key: Key<'src>) -> Result<(), String> {
        self.open_header(&key, Claim::ArrayItem)
    }

    /// Stands in for a bad header, so that the pairs under it clash only with each other.
    pub(crate) fn open_nameless(&mut self) {
        self.close_to(Depth::ROOT);
        self.open(Table::new(Origin::Header), None);
    }

    /// `{`
    pub(crate) fn open_inline(&mut self) {
        self.open(Table::new(Origin::Inline), None);
    }

    /// `}`
    pub(crate) fn close_inline(&mut self) -> Table<'src> {
        let outer = self.outer.pop().expect("an inline table is open");
        mem::replace(&mut self.current, outer.table)
    }

    /// `key =`
    pub(crate) fn reserve(&mut self, key: Key<'src>) -> Result<Slot<'src>, String> {
        let depth = self.depth();
        if !key.parents.is_empty() {
            self.enter_parents(&key, Claim::DottedParent).inspect_err(|_| self.close_to(depth))?;
        }
        if self.current.find(&key.name).is_some() {
            self.close_to(depth);
            return Err(format!("`{}` is already defined", key.show_whole()));
        }
        Ok(Slot { name: key.name, depth })
    }

    /// Ends a pair. The value of a bad key is dropped.
    pub(crate) fn fill(&mut self, slot: Option<Slot<'src>>, value: Value<'src>) {
        if let Some(Slot { name, depth }) = slot {
            self.current.push(name, value);
            self.close_to(depth);
        }
    }

    /// Ends the document, and gives its root.
    pub(crate) fn finish(&mut self) -> Table<'src> {
        self.close_to(Depth::ROOT);
        mem::take(&mut self.current)
    }

    fn depth(&self) -> Depth {
        Depth(self.outer.len())
    }

    fn open_header(&mut self, key: &Key<'src>, claim: Claim) -> Result<(), String> {
        self.close_to(Depth::ROOT);
        self.enter_parents(key, Claim::HeaderParent)?;
        self.enter(key.name.clone(), claim).map_err(|refusal| format!("`{}` {refusal}", key.show_whole()))
    }

    fn enter_parents(&mut self, key: &Key<'src>, claim: Claim) -> Result<(), String> {
        if self.outer.len() + key.parents.len() >= MAX_KEY_DEPTH {
            return Err(format!("this key is nested more than {MAX_KEY_DEPTH} deep"));
        }
        for (name, count) in key.parents.iter().zip(1..) {
            self.enter(name.clone(), claim).map_err(|refusal| format!("`{}` {refusal}", key.show(count)))?;
        }
        Ok(())
    }

    /// Opens the table that `name` stands for in the current one, making it if need be.
    fn enter(&mut self, name: Cow<'src, str>, claim: Claim) -> Result<(), &'static str> {
        let id = match self.current.find(&name) {
            Some(id) => claim.check(self.current.value_mut(id)).map(|()| id)?,
            None if claim == Claim::ArrayItem => self.current.push(name, Value::Array(Vec::new())),
            None => self.current.push(name, Value::Table(Table::default())),
        };
        let value = self.current.value_mut(id);
        if let (Claim::ArrayItem, Value::Array(items)) = (claim, &mut *value) {
            items.push(Value::Table(Table::default()));
        }
        let mut table = mem::take(latest_table(value));
        if table.origin == Origin::Implied {
            table.origin = claim.origin();
        }
        self.open(table, Some(id));
        Ok(())
    }

    fn open(&mut self, table: Table<'src>, gap: Option<EntryId>) {
        self.outer.push(Outer { table: mem::replace(&mut self.current, table), gap });
    }

    fn close_to(&mut self, depth: Depth) {
        while self.depth() > depth
            && let Some(Outer { table, gap }) = self.outer.pop()
        {
            let inner = mem::replace(&mut self.current, table);
            if let Some(id) = gap {
                *latest_table(self.current.value_mut(id)) = inner;
            }
        }
    }
}

/// The name of an array of tables stands for its last item.
fn latest_table<'a, 'src>(value: &'a mut Value<'src>) -> &'a mut Table<'src> {
    let latest = match value {
        Value::Array(items) => items.last_mut(),
        other => Some(other),
    };
    match latest {
        Some(Value::Table(table)) => table,
        _ => unreachable!("a claim holds only on a table, or on an array of them"),
    }
}
