//! What generated code puts around an action, or in its place, so that rustc says the right things of it.

/// A value for a branch that is never taken. Such a branch keeps lints off the code around an action.
pub fn never<T>() -> T {
    unreachable!("generated code calls this only in a branch that is never taken")
}

/// The type of an alternative that has no action, and no single item to take a value from.
#[diagnostic::on_unimplemented(
    message = "this alternative needs an action, since its rule has the type `{Self}`",
    label = "without an action, its value is `()`",
    note = "add an action after the items, as in `\"(\" inner:expr \")\" {{ inner }}`"
)]
pub trait WithoutAction {
    /// The value of such an alternative.
    fn value() -> Self;
}

#[diagnostic::do_not_recommend]
impl WithoutAction for () {
    #[inline(always)]
    fn value() {}
}
