//! The files of a release, from git.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::cargo::{self, output};

/// For the files, and for what is built from them.
pub fn folder(commit: &str) -> PathBuf {
    cargo::bench_folder().join("target/against").join(commit)
}

pub fn of(commit: &str) -> Result<PathBuf> {
    let folder = folder(commit);
    let (release, archive) = (folder.join("release"), folder.join("release.tar"));
    if !release.exists() {
        fs::create_dir_all(&folder)?;
        let mut git = Command::new("git");
        output(
            git.current_dir(cargo::repository())
                .args(["archive", "--prefix=release/", "-o"])
                .arg(&archive)
                .arg(commit),
        )?;
        output(Command::new("tar").current_dir(&folder).arg("-xf").arg(&archive))?;
        give_own_version(&release.join("Cargo.toml"))?;
    }
    Ok(release)
}

/// One lock file cannot hold two packages with the same name and version.
fn give_own_version(manifest: &Path) -> Result<()> {
    let text = fs::read_to_string(manifest)?;
    let version = text.split_once("\nversion = \"").and_then(|(_, rest)| rest.split_once('"'));
    let (version, _) = version.context("the release has no version")?;
    Ok(fs::write(manifest, text.replace(&format!("{version}\""), &format!("{version}-released\"")))?)
}
