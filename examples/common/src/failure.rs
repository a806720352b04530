//! What can go wrong on the way to a parser, or from it.

use std::io;

use ll1_runtime::Error;

use crate::Source;

/// Input that no parser got to see, or output that was lost.
#[derive(Debug)]
pub enum Failure {
    /// The input could not be read.
    Read {
        /// What to call the input.
        name: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The input is not in an encoding that the program takes.
    Encoding {
        /// As much of the text as could be made out.
        source: Source<String>,
        /// The cause, and its place in `source`.
        error: Box<Error>,
    },
    /// Standard output could not be written.
    Write(io::Error),
}
