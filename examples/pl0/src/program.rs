//! The stages in order: from source to code, and from code to output.

use std::convert::Infallible;

use ll1_runtime::Error;

use crate::ast::Arena;
use crate::code::Code;
use crate::compiler::compile;
use crate::fault::{Cause, Fault};
use crate::grammar;
use crate::input::Words;
use crate::machine::{Machine, Pause};

/// Finding an error's line reads the source up to it, so locating them all would take quadratic time.
const MAX_NAME_ERRORS: usize = 100;

/// A program that is ready to run.
#[derive(Debug)]
pub struct Program<'src> {
    source: &'src str,
    code: Code,
}

/// Why a run ended early.
#[derive(Debug)]
pub enum RunError<E> {
    /// The program went wrong, at a place in its source.
    Program(Error),
    /// The caller's input or output failed.
    Io(E),
}

impl<'src> Program<'src> {
    /// Gives the program, or else its syntax errors, or else its misuses of names.
    pub fn compile(source: &'src str) -> Result<Self, Vec<Error>> {
        let mut arena = Arena::default();
        let recovered = grammar::recover_program(source, &mut arena);
        // A repair may have dropped a declaration, so the names of broken input are not checked.
        let Some(main) = recovered.value.filter(|_| recovered.errors.is_empty()) else {
            return Err(recovered.errors);
        };
        match compile(&main, &arena) {
            Ok(code) => Ok(Self { source, code }),
            Err(faults) => Err(locate_all(faults, source)),
        }
    }

    /// Runs the program. `?` takes its numbers from `lines`, and `!` hands each of its own to `write`.
    pub fn run<E>(
        &self,
        lines: impl Iterator<Item = Result<String, E>>,
        mut write: impl FnMut(i64) -> Result<(), E>,
    ) -> Result<(), RunError<E>> {
        let located = |fault: Fault| RunError::Program(fault.locate(self.source));
        let mut words = Words::new(lines);
        let mut machine = Machine::new(&self.code);
        loop {
            match machine.resume().map_err(located)? {
                Pause::Read(span) => {
                    let word = words.next().transpose().map_err(RunError::Io)?;
                    machine.push(number(word).map_err(|cause| located(cause.at(span)))?);
                }
                Pause::Write(value) => write(value).map_err(RunError::Io)?,
                Pause::Done => return Ok(()),
            }
        }
    }

    /// Runs the program on the numbers in `input`, and gives those that it writes.
    pub fn output_for(&self, input: &str) -> Result<Vec<i64>, Error> {
        let mut output = Vec::new();
        let lines = input.lines().map(|line| Ok::<_, Infallible>(line.to_owned()));
        let ended = self.run(lines, |value| {
            output.push(value);
            Ok(())
        });
        match ended {
            Ok(()) => Ok(output),
            Err(RunError::Program(error)) => Err(error),
        }
    }
}

fn number(word: Option<String>) -> Result<i64, Cause> {
    let word = word.ok_or(Cause::EndOfInput)?;
    word.parse().map_err(|_| Cause::BadInput(word))
}

fn locate_all(mut faults: Vec<Fault>, source: &str) -> Vec<Error> {
    if faults.len() > MAX_NAME_ERRORS {
        let last = MAX_NAME_ERRORS - 1;
        faults[last].cause = Cause::Omitted(faults.len() - last);
        faults.truncate(MAX_NAME_ERRORS);
    }
    faults.into_iter().map(|fault| fault.locate(source)).collect()
}
