//! An input, with the name that errors give it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ll1_runtime::Error;

use crate::Failure;
use crate::encoding::{self, Undecodable};
use crate::terminal::printable;

pub(crate) const STDIN_NAME: &str = "<stdin>";

/// Text to parse, as a `String`, as bytes or as a reader.
#[derive(Debug)]
pub struct Source<T> {
    /// What the parser is to read.
    pub text: T,
    /// Where it came from.
    pub origin: Origin,
}

/// Where a text came from.
#[derive(Debug)]
pub struct Origin {
    /// Safe to print.
    pub(crate) name: String,
    /// Above 1 only for a line of a longer input.
    pub(crate) first_line: usize,
}

impl Origin {
    pub(crate) fn new(name: &str, first_line: usize) -> Self {
        let name = printable(name);
        Self { name, first_line }
    }

    pub(crate) fn unreadable(self, cause: io::Error) -> Failure {
        let name = self.name;
        Failure::Read { name, cause }
    }

    /// Attaches this origin to a text, or to the reason why there is none.
    pub(crate) fn of<T>(self, decoded: Result<T, Undecodable>) -> Result<Source<T>, Failure> {
        match decoded {
            Ok(text) => Ok(Source { text, origin: self }),
            Err(Undecodable { text, span, cause }) => Err(Failure::Encoding {
                error: Box::new(Error::new(&text, span, cause)),
                source: Source { text, origin: self },
            }),
        }
    }
}

impl Source<Box<dyn Read>> {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self { text: Box::new(io::stdin()), origin: Origin::new(STDIN_NAME, 1) });
        }
        let origin = Origin::new(&path.to_string_lossy(), 1);
        // Windows would only say that access is denied.
        match if path.is_dir() { Err(io::Error::other("it is a folder")) } else { File::open(path) } {
            Ok(file) => Ok(Self { text: Box::new(file), origin }),
            Err(cause) => Err(origin.unreadable(cause)),
        }
    }
}

impl Source<Vec<u8>> {
    /// Reads a file, or standard input for `-`. UTF-16 with its mark becomes UTF-8, and a code page
    /// stays as it is.
    pub fn read_bytes(path: &Path) -> Result<Self, Failure> {
        let Self { text, origin } = Self::read_undecoded(path)?;
        origin.of(encoding::narrow(text))
    }

    fn read_undecoded(path: &Path) -> Result<Self, Failure> {
        let (Source { text: mut reader, origin }, mut text) = (Source::open(path)?, Vec::new());
        match reader.read_to_end(&mut text) {
            Ok(_) => Ok(Self { text, origin }),
            Err(cause) => Err(origin.unreadable(cause)),
        }
    }
}

impl Source<String> {
    /// Reads a file, or standard input for `-`, in UTF-8 or in UTF-16 with its mark.
    pub fn read_text(path: &Path) -> Result<Self, Failure> {
        let Source { text, origin } = Source::read_bytes(path)?;
        origin.of(encoding::from_utf8(text))
    }

    /// The same, for a format whose files can name their own encoding. `transcode` gives UTF-8, or says why it cannot.
    pub fn read_transcoded(
        path: &Path,
        transcode: fn(Vec<u8>) -> Result<Vec<u8>, String>,
    ) -> Result<Self, Failure> {
        let Source { text, origin } = Source::read_bytes(path)?;
        origin.of(transcode(text).map_err(Undecodable::as_a_whole).and_then(encoding::from_utf8))
    }

    /// Reads a file, or standard input for `-`, of a format that allows only UTF-8.
    pub fn read_utf8(path: &Path) -> Result<Self, Failure> {
        let Source { text, origin } = Source::read_undecoded(path)?;
        origin.of(encoding::refuse_wide(text).and_then(encoding::from_utf8))
    }

    /// Text that was given on the command line.
    pub fn argument(text: String) -> Self {
        let origin = Origin::new("<argument>", 1);
        Self { text, origin }
    }
}
