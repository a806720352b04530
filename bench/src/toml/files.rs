//! Finds Cargo's files under a folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The two differ in make: a lockfile is long, and mostly strings.
#[derive(Clone, Copy)]
pub enum Kind {
    Manifest,
    Lockfile,
}

impl Kind {
    pub const ALL: [Self; 2] = [Self::Manifest, Self::Lockfile];

    pub fn plural(self) -> &'static str {
        match self {
            Self::Manifest => "manifests",
            Self::Lockfile => "lockfiles",
        }
    }

    fn file_name(self) -> &'static str {
        match self {
            Self::Manifest => "Cargo.toml",
            Self::Lockfile => "Cargo.lock",
        }
    }
}

pub struct Document {
    pub path: PathBuf,
    pub text: String,
}

/// In the order of their paths. Links to folders are not followed.
pub fn read(folder: &Path, kind: Kind) -> Result<Vec<Document>> {
    let cannot_read = |path: &Path| format!("cannot read {}", path.display());
    let mut documents = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).with_context(|| cannot_read(&folder))? {
            let entry = entry?;
            let path = entry.path();
            if entry.file_type()?.is_dir() {
                folders.push(path);
            } else if entry.file_name() == kind.file_name() {
                let text = fs::read_to_string(&path).with_context(|| cannot_read(&path))?;
                documents.push(Document { path, text });
            }
        }
    }
    documents.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(documents)
}
