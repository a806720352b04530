//! The speed of lossless trees beside another parser, over a set of files.

use std::num::NonZeroUsize;

use crate::report::{Score, Target, Unit};
use crate::timing::{compare, megabytes_per_second, time};

pub struct Contest<'a> {
    pub texts: &'a [&'a str],
    pub rounds: NonZeroUsize,
}

impl<'a> Contest<'a> {
    pub fn score<A, B>(
        &self,
        measure: &str,
        target: Target,
        ours: impl Fn(&'a str) -> A,
        mut peer: impl FnMut(&'a str) -> B,
    ) -> Score {
        let Self { texts, rounds } = *self;
        let times = compare(
            rounds,
            || texts.iter().map(|&text| time(text, &ours)).sum(),
            || texts.iter().map(|&text| time(text, &mut peer)).sum(),
        );
        let bytes = texts.iter().map(|text| text.len()).sum();
        let [ours, theirs] = [times.base, times.other].map(|time| megabytes_per_second(bytes, time));
        Score {
            measure: format!("Trees of {} files, {measure}", texts.len()),
            figure: times.ratio,
            unit: Unit::Times,
            target,
            detail: format!("{ours:.1} MB/s against {theirs:.1} MB/s"),
        }
    }
}
