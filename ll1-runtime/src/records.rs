//! Reads the tables that the macro writes as strings.

/// The larger tables are strings of bytes, which rustc reads far faster than arrays of structs. Each
/// holds records of `N` numbers, which are little-endian and have 32 bits.
///
/// They are cut up when they are read, since rustc would validate a constant's chunks one by one.
#[derive(Clone, Copy, Debug)]
pub struct Records<const N: usize>(&'static [u8]);

impl<const N: usize> Records<N> {
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes)
    }

    #[inline(always)]
    pub(crate) fn all(&self) -> &'static [[[u8; 4]; N]] {
        self.0.as_chunks().0.as_chunks().0
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> [u32; N] {
        self.all()[index].map(u32::from_le_bytes)
    }

    pub(crate) fn len(&self) -> usize {
        self.all().len()
    }

    /// Those past the last that `is_before`, where they are sorted.
    pub(crate) fn after(&self, is_before: impl Fn([u32; N]) -> bool) -> impl Iterator<Item = [u32; N]> {
        let first = self.all().partition_point(|record| is_before(record.map(u32::from_le_bytes)));
        (first..self.len()).map(|index| self.get(index))
    }

    /// The second number of the record that begins with `key`, where they are sorted.
    #[inline]
    pub(crate) fn look_up(&self, key: u32) -> Option<u16> {
        let index = self.all().binary_search_by_key(&key, |record| u32::from_le_bytes(record[0])).ok()?;
        Some(self.get(index)[1] as u16)
    }
}

/// Many strings in one, for the same reason.
#[derive(Clone, Copy, Debug)]
pub struct Texts {
    all: &'static str,
    spans: Records<2>,
}

impl Texts {
    pub const fn new(all: &'static str, spans: &'static [u8]) -> Self {
        Self { all, spans: Records::new(spans) }
    }

    /// It cannot panic, so a text that nothing reads is not looked up.
    #[inline]
    pub fn get(&self, index: usize) -> &'static str {
        let Some(&[start, end]) = self.spans.all().get(index) else { return "" };
        self.all.get(u32::from_le_bytes(start) as usize..u32::from_le_bytes(end) as usize).unwrap_or("")
    }
}
