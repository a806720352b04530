//! The binary, as an editor sees it.

mod client;
mod features;
mod misuse;
