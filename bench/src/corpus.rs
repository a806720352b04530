//! Reading the inputs.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

pub struct File {
    /// Without the folder or the extension.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl File {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            name: path.file_stem().unwrap_or_default().display().to_string(),
            bytes: fs::read(path).with_context(|| cannot_read(path))?,
        })
    }

    pub fn text(&self) -> Result<&str> {
        str::from_utf8(&self.bytes).with_context(|| format!("{} is not UTF-8", self.name))
    }
}

/// At least one file, in the order of their names.
pub fn read(folder: &Path, extension: &str) -> Result<Vec<File>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| cannot_read(folder))? {
        let path = entry?.path();
        if path.extension().is_some_and(|found| found == extension) {
            files.push(File::read(&path)?);
        }
    }
    ensure!(!files.is_empty(), "{} has no .{extension} files", folder.display());
    files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(files)
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}
