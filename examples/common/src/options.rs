//! The command-line options that several examples take.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process;

use crate::terminal::printable;

/// Parses the command line, or exits with the help or a usage error.
pub fn arguments<A: clap::Parser>() -> A {
    A::try_parse().unwrap_or_else(|error| {
        if !error.use_stderr() {
            error.exit();
        }
        // clap quotes a bad argument as it is, and a shell's `*` can make one of any file name.
        for line in error.to_string().lines() {
            let _ = writeln!(io::stderr(), "{}", printable(line));
        }
        process::exit(error.exit_code())
    })
}

/// The arguments of a program that reads one file.
#[derive(Debug, clap::Args)]
pub struct OneFile {
    /// The file to read, or `-` for standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,

    #[command(flatten)]
    pub tree: TreeOptions,

    #[command(flatten)]
    pub style: ErrorStyle,
}

/// The arguments of a program that checks any number of files.
#[derive(Debug, clap::Args)]
pub struct ManyFiles {
    /// The files to check, or `-` for standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,

    #[command(flatten)]
    pub tree: TreeOptions,

    #[command(flatten)]
    pub style: ErrorStyle,
}

/// How errors in the input are shown.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct ErrorStyle {
    /// Print each error as one `path:line:column: message` line
    #[arg(long)]
    pub(crate) short: bool,
}

/// The options that ask for a syntax tree.
#[derive(Clone, Copy, Debug, clap::Args)]
#[group(multiple = false)]
pub struct TreeOptions {
    /// Print the syntax tree as an S-expression, even that of broken input
    #[arg(long)]
    tree: bool,

    /// Print the syntax tree for Graphviz, even that of broken input
    #[arg(long)]
    dot: bool,
}

impl TreeOptions {
    /// The form in which a tree was asked for, if one was.
    pub fn format(self) -> Option<TreeFormat> {
        if self.tree {
            Some(TreeFormat::Sexpr)
        } else if self.dot {
            Some(TreeFormat::Dot)
        } else {
            None
        }
    }
}

/// A way to print a syntax tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeFormat {
    /// An S-expression.
    Sexpr,
    /// Graphviz's language.
    Dot,
}
