//! The values of `INTEGER` and `FLOAT` tokens, whose patterns have checked their form.

use std::borrow::Cow;

pub(crate) fn integer(text: &str) -> Result<i64, &'static str> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    i64::from_str_radix(&without_underscores(digits), radix)
        .map_err(|_| "this integer does not fit in 64 bits, with its sign")
}

pub(crate) fn float(text: &str) -> Result<f64, &'static str> {
    let value = without_underscores(text).parse::<f64>().ok();
    // Rust rounds what is too large to infinity.
    value
        .filter(|value| !value.is_infinite() || text.ends_with("inf"))
        .ok_or("this float is too large for 64 bits")
}

fn without_underscores(digits: &str) -> Cow<'_, str> {
    if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() }
}
