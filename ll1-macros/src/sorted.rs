//! Sorted vectors, for collections that are small.
//!
//! Every user compiles this crate, and the B-trees and sorts of `std` would be a sixth of its code.

use std::ops::Deref;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortedSet<T>(Vec<T>);

impl<T: Ord> SortedSet<T> {
    /// False if it was there already.
    pub fn insert(&mut self, value: T) -> bool {
        let Err(index) = self.0.binary_search(&value) else { return false };
        self.0.insert(index, value);
        true
    }

    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<T: Ord> Extend<T> for SortedSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.insert(value);
        }
    }
}

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for SortedSet<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

#[derive(Clone, Debug)]
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K: Ord + Copy, V> SortedMap<K, V> {
    pub fn get(&self, key: K) -> Option<&V> {
        Some(&self.0[self.search(key).ok()?].1)
    }

    /// The key's value, which is `vacant` if it had none.
    pub fn entry(&mut self, key: K, vacant: V) -> &mut V {
        let (Ok(index) | Err(index)) =
            self.search(key).inspect_err(|&index| self.0.insert(index, (key, vacant)));
        &mut self.0[index].1
    }

    pub fn into_vec(self) -> Vec<(K, V)> {
        self.0
    }

    fn search(&self, key: K) -> Result<usize, usize> {
        self.0.binary_search_by(|entry| entry.0.cmp(&key))
    }
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K, V> Deref for SortedMap<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}

/// Equal items keep their order.
pub fn sort_by<T>(items: &mut Vec<T>, comes_before: impl Fn(&T, &T) -> bool) {
    for item in std::mem::take(items) {
        items.insert(items.partition_point(|earlier| !comes_before(&item, earlier)), item);
    }
}

pub fn sort<T: Ord>(items: &mut Vec<T>) {
    sort_by(items, T::lt);
}
