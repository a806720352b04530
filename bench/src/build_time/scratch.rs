//! Cargo projects in temporary folders.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use tempfile::TempDir;

use crate::cargo;

pub enum Dependency<'a> {
    /// That of the repository in this folder.
    Ll1(&'a Path),
    /// With its default features.
    Logos,
}

pub struct Scratch {
    folder: TempDir,
}

pub struct Build {
    /// That of the processor, in all the programs that it has run.
    pub time: Duration,
    output: Output,
}

impl Scratch {
    /// A binary crate that is yet to be written, with its dependencies downloaded.
    pub fn new(dependency: Dependency<'_>) -> Result<Self> {
        let dependency = match dependency {
            Dependency::Ll1(repository) => {
                let path = repository.join("ll1-runtime");
                format!("ll1-runtime = {{ path = {path:?} }}")
            }
            // The lock file picks the version, which is therefore ll1's.
            Dependency::Logos => r#"logos = "*""#.into(),
        };
        let manifest = format!(
            "[package]\nname = \"scratch\"\nedition = \"2024\"\n\
             [workspace]\n[dependencies]\n{dependency}\n"
        );

        let scratch = Self { folder: TempDir::new()? };
        fs::write(scratch.path("Cargo.toml"), manifest)?;
        fs::copy(cargo::bench_folder().join("Cargo.lock"), scratch.path("Cargo.lock"))?;
        fs::create_dir(scratch.path("src"))?;
        fs::write(scratch.path("src/main.rs"), "fn main() {}")?;
        Build::of(scratch.cargo().arg("fetch"))?.succeeded()?;
        Ok(scratch)
    }

    pub fn copy_of(repository: &Path) -> Result<Self> {
        let folder = TempDir::new()?;
        copy_sources(repository, folder.path())?;
        Ok(Self { folder })
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.path().join(relative)
    }

    /// Builds `source` and all its dependencies from nothing. Cargo would build ll1 incrementally, which is slower,
    /// only because it is given by a path here.
    pub fn clean_build(&self, source: &str) -> Result<Duration> {
        fs::write(self.path("src/main.rs"), source)?;
        Build::of(self.cargo().arg("clean"))?.succeeded()?;
        Build::of(self.cargo().arg("build").env("CARGO_INCREMENTAL", "0"))?.succeeded()
    }

    /// Builds `source` with nothing kept from earlier builds but its dependencies.
    pub fn build_alone(&self, source: &str) -> Result<Build> {
        fs::write(self.path("src/main.rs"), source)?;
        let mut cargo = self.cargo();
        cargo.args(["build", "--message-format=short"]);
        Build::of(cargo.env("CARGO_INCREMENTAL", "0"))
    }

    /// Builds what has changed, incrementally.
    pub fn rebuild(&self, package: &str) -> Result<Build> {
        self.run(&["build", "--package", package])
    }

    /// Runs Cargo as a user would, with the profile's own choice of whether to be incremental.
    pub fn run(&self, arguments: &[&str]) -> Result<Build> {
        Build::of(self.cargo().args(arguments).env_remove("CARGO_INCREMENTAL"))
    }

    /// A shared target folder or a compiler cache would hide the work that is to be timed. An empty wrapper will not
    /// do: with one, Cargo keeps none of rustc's answers, and starts it four more times in each build.
    fn cargo(&self) -> Command {
        let mut cargo = cargo::command();
        cargo
            .current_dir(self.folder.path())
            .env("CARGO_TARGET_DIR", self.path("target"))
            .env("CARGO_BUILD_BUILD_DIR", self.path("target"))
            .env("CARGO_TERM_COLOR", "never")
            .env_remove("RUSTC_WRAPPER");
        cargo
    }
}

impl Build {
    fn of(cargo: &mut Command) -> Result<Self> {
        let start = time_of_children()?;
        let output = cargo.output().context("cannot run cargo")?;
        let time = time_of_children()? - start;
        Ok(Self { time, output })
    }

    pub fn succeeded(self) -> Result<Duration> {
        ensure!(self.output.status.success(), "cargo failed:\n{}", self.messages());
        Ok(self.time)
    }

    /// How many conflicts the macro has counted, in a grammar that has many.
    pub fn conflicts(&self) -> Result<usize> {
        let messages = self.messages();
        let count = messages.split_once(" conflicts, and ").and_then(|(before, _)| before.rsplit(' ').next());
        count
            .and_then(|count| count.parse().ok())
            .with_context(|| format!("no count of conflicts in:\n{messages}"))
    }

    pub fn messages(&self) -> String {
        String::from_utf8_lossy(&self.output.stderr).into_owned()
    }
}

fn time_of_children() -> Result<Duration> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok(Duration::from_micros((usage.user_time() + usage.system_time()).num_microseconds().try_into()?))
}

fn copy_sources(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (name, kind) = (entry.file_name(), entry.file_type()?);
        if kind.is_file() {
            fs::copy(entry.path(), to.join(name))?;
        } else if kind.is_dir() && name != "target" && name != ".git" {
            copy_sources(&entry.path(), &to.join(name))?;
        }
    }
    Ok(())
}
