//! Runs an example's binary from its tests. Everything here panics if the system lets it down.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::thread;

/// A built program, by its path.
#[derive(Clone, Copy, Debug)]
pub struct Binary(pub &'static str);

/// What a run left behind.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The exit code.
    pub code: i32,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Outcome {
    /// A run that printed `stdout` and had nothing to complain of.
    pub fn success(stdout: &str) -> Self {
        Self { code: 0, stdout: stdout.to_owned(), stderr: String::new() }
    }

    /// The `path:line:column` of each error that `--short` printed.
    pub fn places(&self) -> Vec<&str> {
        let places = self.stderr.lines().map(|line| line.split_once(": "));
        places.map(|parts| parts.expect("a short error").0).collect()
    }
}

impl Binary {
    /// Runs the program to its end.
    pub fn run(self, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Outcome {
        finish(self.spawn(arguments), stdin.as_ref())
    }

    /// Runs the program with nobody reading its standard output.
    pub fn run_into_closed_pipe(self, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.spawn(arguments);
        drop(child.stdout.take());
        finish(child, stdin.as_ref())
    }

    /// Starts the program, with a pipe on each of its three streams.
    pub fn spawn(self, arguments: &[&str]) -> Child {
        Command::new(self.0)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .expect("the program starts")
    }
}

fn finish(mut child: Child, stdin: &[u8]) -> Outcome {
    let mut pipe = child.stdin.take().expect("standard input is a pipe");
    let output = thread::scope(|scope| {
        // The write may fail: a program need not read all of its input.
        scope.spawn(move || pipe.write_all(stdin));
        child.wait_with_output().expect("the program ends")
    });
    Outcome {
        code: output.status.code().expect("no signal ends the program"),
        stdout: String::from_utf8(output.stdout).expect("the output is UTF-8"),
        stderr: String::from_utf8(output.stderr).expect("the errors are UTF-8"),
    }
}

/// `text` as Windows tools write UTF-16: little-endian, after a byte-order mark.
pub fn utf16(text: &str) -> Vec<u8> {
    let marked = format!("\u{FEFF}{text}");
    marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// `text`, whose lines end in `\n`, in each of the ways that people save it.
pub fn as_people_save(text: &str) -> [Vec<u8>; 6] {
    let windows = text.replace('\n', "\r\n");
    [
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        format!("\u{FEFF}{text}").into(),
        utf16(&windows),
        windows.into(),
    ]
}

/// Calls `test` on a stack of 2 MiB, whatever the test runner gives its own threads.
pub fn on_small_stack<T: Send + 'static>(test: impl FnOnce() -> T + Send + 'static) -> T {
    let thread = thread::Builder::new().stack_size(2 << 20).spawn(test);
    thread.expect("the thread starts").join().expect("the test passes")
}
