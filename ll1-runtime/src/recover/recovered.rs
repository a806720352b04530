//! The result of `recover_R`.

use alloc::vec::Vec;

use crate::error::Error;

/// What `recover_R` gives: every error in the input, and a value if one could be made.
///
/// It will never have more fields, so it can be taken apart with a pattern.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar bytes;
///     skip " ";
///     token NUMBER = r"[0-9]+";
///     pub rule list -> Vec<u8> = byte ** ",";
///     #[recover(0)]
///     rule byte -> u8 = n:NUMBER { n.parse()? };
/// }
///
/// let recovered = bytes::recover_list("1 2, 300");
/// assert_eq!(recovered.value, Some(vec![1, 2, 0]));
/// assert_eq!(recovered.errors.len(), 2);
/// ```
#[derive(Debug)]
#[must_use]
pub struct Recovered<T> {
    /// `None` if an action failed or lacked a token's text, outside every `#[recover]` rule; or if
    /// the input is past a limit, or recovery finds no way to finish it.
    pub value: Option<T>,
    /// In the order of the input. Empty exactly when `parse_R` succeeds.
    pub errors: Vec<Error>,
}
