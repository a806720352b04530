//! What the example programs share, so that each of them can be about its language.
//!
//! A program parses its [`arguments`], and does its work inside [`Console::run`]. There it reads a
//! [`Source`], prints results to standard output and reports errors to standard error. It exits
//! with 0 on success, 1 when the input is wrong, and 2 for a usage or I/O error.

mod console;
mod encoding;
mod failure;
mod lines;
mod options;
mod source;
mod terminal;
pub mod testing;

pub use console::Console;
pub use failure::Failure;
pub use lines::Lines;
pub use options::{ErrorStyle, ManyFiles, OneFile, TreeFormat, TreeOptions, arguments};
pub use source::{Origin, Source};
