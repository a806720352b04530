//! A reader that cuts its bytes at random places, and what a stream has to agree with a parse on.

use std::io::{self, Read};

use fastrand::Rng;
use ll1_runtime::Error;

pub struct Cutter<'a> {
    bytes: &'a [u8],
    longest: usize,
    rng: Rng,
}

impl<'a> Cutter<'a> {
    pub fn new(bytes: &'a [u8], rng: &mut Rng) -> Self {
        Self { bytes, longest: [1, 2, 5, 30][rng.usize(..4)], rng: rng.fork() }
    }
}

impl Read for Cutter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rng.u8(..10) == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let length = self.rng.usize(1..=self.longest).min(buffer.len());
        self.bytes.read(&mut buffer[..length])
    }
}

/// Its kind, span, line, column and words, with what it expects and what is open.
pub fn all_of(error: &Error) -> String {
    format!("{error:?} {:?} {:?}", error.expected().collect::<Vec<_>>(), error.opener())
}
