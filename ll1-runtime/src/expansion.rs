//! What an expansion calls, to learn what only rustc knows.

/// A step in a grammar's chain of questions, which answers whether a predicate of `cfg` holds.
#[doc(hidden)]
#[macro_export]
macro_rules! __ll1_condition {
    (($($predicate:tt)*) { $($items:tt)* } $key:tt [$($next:tt)*] $($rest:tt)*) => {
        $($items)*
        #[cfg($($predicate)*)]
        $($next)*! { $($rest)* $key { true } }
        #[cfg(not($($predicate)*))]
        $($next)*! { $($rest)* $key { false } }
    };
}

/// Puts several items under one attribute.
#[doc(hidden)]
#[macro_export]
macro_rules! __ll1_items {
    ($($items:tt)*) => { $($items)* };
}

/// The first items if this crate has its feature `std`, and otherwise the second.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __ll1_if_std {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($with)* };
}

#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __ll1_if_std {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($without)* };
}

/// For the type that stands for an `include`. Its fragment hides this constant with one of the type's own.
pub trait Unanswered {
    /// Whether the path has led to a fragment.
    const IS_ANSWERED: bool = false;
}

impl<T> Unanswered for T {}
