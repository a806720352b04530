//! Runs many cases, and says which ones fail.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const MAX_FAILURES: usize = 20;

/// Runs a check, and says which case it was about if it panics, in the library or in an assertion.
pub fn explained<T>(describe: impl FnOnce() -> String, check: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|panic| {
        eprintln!("{}\n", describe());
        resume_unwind(panic)
    })
}

/// Checks every case before it fails, so that one bug does not hide the others.
pub fn check_all<T>(cases: impl IntoIterator<Item = T>, mut check: impl FnMut(T)) {
    let outcomes = cases.into_iter().map(|case| catch_unwind(AssertUnwindSafe(|| check(case))));
    let failures = outcomes.filter(Result::is_err).take(MAX_FAILURES).count();
    assert!(failures == 0, "{failures} cases failed, as shown above");
}
