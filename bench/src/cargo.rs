//! Running Cargo, and other programs.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub fn command() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

pub fn bench_folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn repository() -> PathBuf {
    bench_folder().join("..")
}

/// Has the `heap` binary print a table. Going through Cargo keeps it as fresh as this one.
pub fn print_heap_table(arguments: &[&OsStr]) -> Result<()> {
    let status = command()
        .args(["run", "--quiet", "--release", "--bin", "heap", "--manifest-path"])
        .arg(bench_folder().join("Cargo.toml"))
        .arg("--")
        .args(arguments)
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "counting allocations failed");
    Ok(())
}

pub fn output(command: &mut Command) -> Result<String> {
    let output =
        command.output().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
