//! Paired timing.
//!
//! A machine's speed drifts, so two sides run in turn and each pair of neighbours gives a ratio.
//! The median then drops the pairs that something disturbed, the cold first one among them.

use std::convert::Infallible;
use std::hint::black_box;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

/// Medians over the rounds. `ratio` is therefore not exactly `other / base`.
pub struct Comparison {
    pub base: Duration,
    pub other: Duration,
    /// How many times as long `other` took as `base`.
    pub ratio: f64,
}

/// Times `work` on `input`. Dropping its result is not timed.
pub fn time<I, T>(input: I, work: impl FnOnce(I) -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(work(black_box(input)));
    start.elapsed()
}

/// Each side reports its own time, so that it can leave out its preparation.
pub fn compare(
    rounds: NonZeroUsize,
    mut base: impl FnMut() -> Duration,
    mut other: impl FnMut() -> Duration,
) -> Comparison {
    let Ok(comparison) = try_compare::<Infallible>(rounds, || Ok(base()), || Ok(other()));
    comparison
}

pub fn try_compare<E>(
    rounds: NonZeroUsize,
    mut base: impl FnMut() -> Result<Duration, E>,
    mut other: impl FnMut() -> Result<Duration, E>,
) -> Result<Comparison, E> {
    // Strict turns, so that each always finds the caches and the heap as the other left them.
    let pairs = (0..rounds.get()).map(|_| Ok((base()?, other()?))).collect::<Result<Vec<_>, E>>()?;
    Ok(Comparison::of(&pairs))
}

impl Comparison {
    /// Takes `(base, other)` for each round.
    pub fn of(pairs: &[(Duration, Duration)]) -> Self {
        Self {
            base: median_time(pairs.iter().map(|pair| pair.0)),
            other: median_time(pairs.iter().map(|pair| pair.1)),
            ratio: median(pairs.iter().map(|(base, other)| other.div_duration_f64(*base))),
        }
    }
}

/// Panics if there are no samples.
pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples: Vec<_> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    f64::midpoint(samples[(samples.len() - 1) / 2], samples[samples.len() / 2])
}

pub fn median_time(samples: impl IntoIterator<Item = Duration>) -> Duration {
    Duration::from_secs_f64(median(samples.into_iter().map(|time| time.as_secs_f64())))
}

pub fn megabytes_per_second(bytes: usize, time: Duration) -> f64 {
    bytes as f64 / 1e6 / time.as_secs_f64()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drift_and_one_disturbed_round_leave_the_ratio_alone() {
        let pairs = [(1, 2), (4, 8), (2, 90)]
            .map(|(base, other)| (Duration::from_secs(base), Duration::from_secs(other)));
        assert_eq!(Comparison::of(&pairs).ratio, 2.0);
    }
}
