//! What a rule's function gives back.

use core::convert::Infallible;
use core::marker::PhantomData;

/// The parse cannot go on. The reason stays in the parser, so that results stay small.
#[derive(Debug)]
pub struct Stop;

/// A value on its way to the caller. Generated code takes it apart by `let`, which rustc checks faster than `?`.
///
/// The `repr` keeps the tag out of a spare pattern of the value. To read a tag there, the compiler copies a large value
/// in odd pieces, which made JSON objects 10% slower.
#[derive(Default)]
#[repr(u8)]
pub enum Outcome<T, Rule = T> {
    Made(T),
    #[default]
    Stopped,
    /// If a function takes a sink, `T` is what that made. This names the rule's own type, whose lifetimes may need the
    /// bounds that it implies.
    Never(Infallible, PhantomData<Rule>),
}

impl<T> Outcome<T> {
    #[inline(always)]
    pub(crate) fn of(result: Result<T, Stop>) -> Self {
        match result {
            Ok(value) => Self::Made(value),
            Err(Stop) => Self::Stopped,
        }
    }

    #[inline(always)]
    pub(crate) fn into_result(self) -> Result<T, Stop> {
        match self {
            Self::Made(value) => Ok(value),
            Self::Stopped => Err(Stop),
        }
    }
}
