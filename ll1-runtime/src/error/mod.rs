//! The error that every entry point reports.

mod details;
mod escape;
mod excerpt;
mod first;
mod fix;
mod locate;
#[cfg(feature = "miette")]
mod miette;
mod render;
#[cfg(feature = "std")]
mod streamed;
mod wording;

pub use details::{Cause, Error, ErrorKind};
pub(crate) use escape::{escape, excerpt};
pub(crate) use first::first_error;
pub use fix::Fix;
pub(crate) use locate::locate_all;
#[cfg(feature = "std")]
pub(crate) use streamed::Origin;
