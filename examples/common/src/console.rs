//! Standard output, standard error and the exit code.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use ll1_runtime::{Error, ErrorKind, Language, Tree};

use crate::source::Origin;
use crate::{ErrorStyle, Failure, Source, TreeFormat};

/// Showing an error in its source may read all of that source, so doing it for every error would
/// take quadratic time. The short form needs no source, and has no limit.
const MAX_RENDERED: usize = 100;

/// The exit codes. The worst that happens decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    WrongInput = 1,
    IoError = 2,
}

/// Where a program prints its results and its errors.
pub struct Console {
    style: ErrorStyle,
    status: Status,
}

impl Console {
    /// Runs a program's work, and gives the exit code that it earned.
    pub fn run(style: ErrorStyle, work: impl FnOnce(&mut Self) -> Result<(), Failure>) -> ExitCode {
        let status = Status::Success;
        let mut console = Self { style, status };
        if let Err(failure) = work(&mut console) {
            console.fail(failure);
        }
        ExitCode::from(console.status as u8)
    }

    /// Prints a result, and ends its last line unless it does so itself.
    pub fn print(&mut self, result: impl Display) -> Result<(), Failure> {
        let mut text = result.to_string();
        if !text.ends_with('\n') {
            text.push('\n');
        }
        io::stdout().write_all(text.as_bytes()).map_err(Failure::Write)
    }

    /// Reports the errors in a syntax tree of `source`, and prints the tree.
    pub fn print_tree<L: Language>(
        &mut self,
        source: &Source<impl AsRef<[u8]>>,
        tree: &Tree<'_, L>,
        format: TreeFormat,
    ) -> Result<(), Failure> {
        self.report_all(source, tree.errors());
        self.print(match format {
            TreeFormat::Sexpr => tree.to_sexpr(),
            TreeFormat::Dot => tree.to_dot(),
        })
    }

    /// Reports one error in `source`, which may be a line of a longer input.
    pub fn report(&mut self, source: &Source<impl AsRef<[u8]>>, error: Error) {
        self.report_all(source, &[error.starting_at_line(source.origin.first_line)]);
    }

    /// Reports the errors of a whole input, if it has any.
    pub fn report_all(&mut self, source: &Source<impl AsRef<[u8]>>, errors: &[Error]) {
        let Origin { name, .. } = &source.origin;
        if self.style.short {
            for error in errors {
                self.complain(Status::WrongInput, format!("{name}:{error}"));
            }
            return;
        }
        for error in errors.iter().take(MAX_RENDERED) {
            self.complain(Status::WrongInput, error.render(name, &source.text) + "\n");
        }
        if let more @ 1.. = errors.len().saturating_sub(MAX_RENDERED) {
            let note = format!("note: {more} more in {name}; `--short` lists every error");
            self.complain(Status::WrongInput, note);
        }
    }

    /// Reports the error of a stream. Its text is gone, so that is always one line.
    pub fn report_streamed(&mut self, Origin { name, .. }: &Origin, error: &Error) {
        let status = if error.kind() == ErrorKind::Io { Status::IoError } else { Status::WrongInput };
        self.complain(status, format!("{name}:{error}"));
    }

    /// Reports a failure, after which the program may go on to its next input.
    pub fn fail(&mut self, failure: Failure) {
        match failure {
            Failure::Read { name, cause } => {
                self.complain(Status::IoError, format!("error: cannot read {name}: {cause}"));
            }
            Failure::Encoding { source, error } => self.report(&source, *error),
            // The reader has all that it wants, as in `json big.json | head`.
            Failure::Write(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {}
            Failure::Write(cause) => {
                self.complain(Status::IoError, format!("error: cannot write the output: {cause}"));
            }
        }
    }

    fn complain(&mut self, status: Status, message: String) {
        self.status = self.status.max(status);
        // If standard error is closed there is nobody to tell, and the exit code still stands.
        let _ = io::stderr().write_all((message + "\n").as_bytes());
    }
}
