//! The seed and the size of a run. Both are read at build time, since some samples are compiled.

fn number(name: &str, value: Option<&str>, default: u64) -> u64 {
    value.map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

/// The seeds for `count` samples, or for `LL1_SCALE` times as many. `LL1_SEED` picks other ones.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let first = number("LL1_SEED", option_env!("LL1_SEED"), 0) * 1_000_000;
    first..first + count * number("LL1_SCALE", option_env!("LL1_SCALE"), 1)
}
