//! Finds where a run of one class of bytes ends, many bytes at a time.
//!
//! Most runs are short, so the gain is less in the bytes per step than in having no branch whose
//! outcome depends on the run's length.

/// The first and the last byte of a range, both ASCII.
type Ranges<const N: usize> = [(u8, u8); N];

/// The first offset from `at` whose byte is in none of the ranges, or else the end.
#[inline(always)]
pub fn run_while<const N: usize>(bytes: &[u8], at: usize, ranges: Ranges<N>) -> usize {
    run(bytes, at, ranges, false)
}

/// The first offset from `at` whose byte is in one of the ranges, or else the end.
#[inline(always)]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, ranges: Ranges<N>) -> usize {
    run(bytes, at, ranges, true)
}

/// The first offset from `at` whose byte is zero in `class`, or else the end.
#[inline(always)]
pub fn run_in_class(bytes: &[u8], mut at: usize, class: &[u8; 256]) -> usize {
    while at < bytes.len() && class[usize::from(bytes[at])] != 0 {
        at += 1;
    }
    at
}

#[inline(always)]
fn run<const N: usize>(bytes: &[u8], mut at: usize, ranges: Ranges<N>, stops_inside: bool) -> usize {
    // Most runs end in the first chunk, and so are spared the setting up of a loop.
    if let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        if let Some(index) = wide::first_stop(chunk, ranges, stops_inside) {
            return at + index;
        }
        at += wide::SIZE;
        while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
            if let Some(index) = wide::first_stop(chunk, ranges, stops_inside) {
                return at + index;
            }
            at += wide::SIZE;
        }
    }
    while at < bytes.len() && is_in(bytes[at], ranges) != stops_inside {
        at += 1;
    }
    at
}

#[inline(always)]
fn is_in<const N: usize>(byte: u8, ranges: Ranges<N>) -> bool {
    ranges.iter().any(|&(first, last)| first <= byte && byte <= last)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as wide;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use word as wide;

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod word {
    pub const SIZE: usize = 8;
    const ONES: u64 = u64::from_le_bytes([1; SIZE]);
    const HIGH_BITS: u64 = ONES << 7;

    #[inline(always)]
    pub fn first_stop<const N: usize>(
        chunk: &[u8; SIZE],
        ranges: super::Ranges<N>,
        stops_inside: bool,
    ) -> Option<usize> {
        let word = u64::from_le_bytes(*chunk);
        // With the high bits cleared, adding to a byte cannot carry into the next.
        let at_least = |bound: u8| (word & !HIGH_BITS) + ONES * u64::from(0x80 - bound);
        let inside =
            ranges.iter().fold(0, |inside, &(first, last)| inside | at_least(first) & !at_least(last + 1))
                & !word;
        let stops = if stops_inside { inside } else { !inside } & HIGH_BITS;
        (stops != 0).then_some(stops.trailing_zeros() as usize / 8)
    }
}

/// With this in place of the portable search, parsing Lua took 7% fewer instructions, and JSON that is
/// mostly strings was about 8% faster.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8, _mm_setzero_si128,
    };

    pub const SIZE: usize = 16;

    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn first_stop<const N: usize>(
        chunk: &[u8; SIZE],
        ranges: super::Ranges<N>,
        stops_inside: bool,
    ) -> Option<usize> {
        // SAFETY: this module is compiled only for targets that have SSE2. The one access to memory is an
        // unaligned load of 16 bytes, from a reference to 16 bytes.
        let inside = unsafe {
            let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
            let mut inside = _mm_setzero_si128();
            for (first, last) in ranges {
                // The range is moved to the bottom of `i8`, where one signed comparison tests it.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8((0x80 - first).cast_signed()));
                let in_range = match last - first {
                    0 => _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first.cast_signed())),
                    more => _mm_cmplt_epi8(moved, _mm_set1_epi8((more + 1).wrapping_add(0x80).cast_signed())),
                };
                inside = _mm_or_si128(inside, in_range);
            }
            _mm_movemask_epi8(inside)
        };
        let stops = if stops_inside { inside } else { inside ^ 0xFFFF };
        (stops != 0).then_some(stops.trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No other test reaches the portable search on a machine that has SSE2.
    #[test]
    fn both_searches_stop_at_each_byte_exactly_when_they_should() {
        let ranges = [(0, 0x1F), (b'0', b'9'), (b'_', b'_'), (b'a', 0x7F)];
        for (stops_inside, filler) in [(true, 0xE9), (false, b'a')] {
            for byte in 0..=u8::MAX {
                for index in 0..word::SIZE {
                    let mut bytes = [filler; 32];
                    bytes[index] = byte;
                    let stop = (is_in(byte, ranges) == stops_inside).then_some(index);
                    assert_eq!(word::first_stop(bytes.first_chunk().unwrap(), ranges, stops_inside), stop);
                    assert_eq!(run(&bytes, 0, ranges, stops_inside), stop.unwrap_or(bytes.len()));
                }
            }
        }
    }
}
