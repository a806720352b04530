//! Sets of bytes.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    pub const ALL: Self = Self([u128::MAX; 2]);
    pub const ASCII: Self = Self([u128::MAX, 0]);
    pub const PAST_ASCII: Self = Self([0, u128::MAX]);

    pub fn range(first: u8, last: u8) -> Self {
        let below = |count: u32| u128::MAX.unbounded_shr(128_u32.saturating_sub(count));
        let half = |start: u32| {
            below((u32::from(last) + 1).saturating_sub(start))
                & !below(u32::from(first).saturating_sub(start))
        };
        Self([half(0), half(128)])
    }

    pub fn and(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    pub fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }

    pub fn is_empty(self) -> bool {
        self.0 == [0; 2]
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 128)] |= 1 << (byte % 128);
    }

    pub fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn iter(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let half = self.0.iter().position(|&bits| bits != 0)?;
            let bit = self.0[half].trailing_zeros() as u8;
            self.0[half] &= self.0[half] - 1;
            Some(128 * half as u8 + bit)
        })
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}
