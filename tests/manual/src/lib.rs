//! The pages of the manual, included so that their Rust blocks run as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tutorial.md")]
mod tutorial {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/grammar.md")]
mod grammar {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tokens.md")]
mod tokens {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/conflicts.md")]
mod conflicts {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/errors.md")]
mod errors {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/inspecting.md")]
mod inspecting {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/other-tools.md")]
mod other_tools {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/recipes.md")]
mod recipes {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/parts.md")]
mod parts {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/streams.md")]
mod streams {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/trees.md")]
mod trees {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tree-tools.md")]
mod tree_tools {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/server.md")]
mod server {}
