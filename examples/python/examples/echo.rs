//! Prints Python files back from the leaves of their trees, which have every byte of them.

use std::io::{self, BufWriter, Write};
use std::{env, fs};

fn main() -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in env::args_os().skip(1) {
        let source = fs::read_to_string(path)?;
        python::syntax_tree(&source).tokens().try_for_each(|token| out.write_all(token.text().as_bytes()))?;
    }
    out.flush()
}
