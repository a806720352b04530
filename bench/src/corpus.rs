//! Reading the inputs.

use std::fs;
use std::path::{Path, PathBuf};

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
    paths(folder, extension)?.iter().map(|path| File::read(path)).collect()
}

/// Those of the files that [`read`] gives.
pub fn paths(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| cannot_read(folder))? {
        paths.extend(
            Some(entry?.path()).filter(|path| path.extension().is_some_and(|found| found == extension)),
        );
    }
    ensure!(!paths.is_empty(), "{} has no .{extension} files", folder.display());
    paths.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
    Ok(paths)
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}
