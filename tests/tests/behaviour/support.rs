//! What the topics share.

use std::fmt::Debug;

use ll1_runtime::{Error, Language, Tree};

/// The error's one line.
#[track_caller]
pub fn message<T: Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}

/// The expected tokens, sorted, since only `Display` promises an order.
#[track_caller]
pub fn expected<T: Debug>(result: Result<T, Error>) -> Vec<String> {
    sorted(result.unwrap_err().expected().map(String::from))
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

pub fn messages(errors: &[Error]) -> Vec<String> {
    errors.iter().map(Error::to_string).collect()
}

/// The texts of all the leaves, joined.
pub fn leaves<L: Language<Text = str>>(tree: &Tree<'_, L>) -> String {
    tree.tokens().map(|token| token.text()).collect()
}

/// Every sequence of up to `length` of the `words`, with spaces between them.
pub fn sentences(words: &[&str], length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut longest = all.clone();
    for _ in 0..length {
        longest = longest
            .iter()
            .flat_map(|start| words.iter().map(move |word| format!("{start}{word} ")))
            .collect();
        all.extend_from_slice(&longest);
    }
    all
}

/// Runs a test on a thread with the 2 MiB of stack for which the limits are promised.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap();
    if let Err(panic) = thread.join() {
        std::panic::resume_unwind(panic);
    }
}

/// Asserts that the three entry points of a rule agree on every input, and that the tree is lossless.
macro_rules! assert_entry_points_agree {
    ($inputs:expr, $parse:expr, $recover:expr, $tree:expr) => {
        for src in $inputs {
            let src: &str = src.as_ref();
            let (parsed, recovered, tree) = ($parse(src), $recover(src), $tree(src));
            let first = parsed.as_ref().err().map(ToString::to_string);
            assert_eq!(recovered.errors.first().map(ToString::to_string), first, "recovering {src:?}");
            assert_eq!(tree.errors().first().map(ToString::to_string), first, "the tree of {src:?}");
            assert_eq!($crate::support::leaves(&tree), src);
            if let Ok(value) = parsed {
                assert_eq!(recovered.value, Some(value), "recovering {src:?}");
            }
        }
    };
}
pub(crate) use assert_entry_points_agree;
