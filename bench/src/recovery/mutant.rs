//! Broken Lua files, each with what `luac5.4` says of it.

use std::cmp::Reverse;
use std::iter::zip;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::corpus::File;

pub struct Mutant {
    pub file: File,
    /// For each fault, the line on which `luac5.4` reports it when it is the only one.
    pub fault_lines: Vec<usize>,
}

/// At least one mutant. Each row of `expected.tsv` is a file's name and its `fault_lines`.
pub fn read(folder: &Path) -> Result<Vec<Mutant>> {
    let index = File::read(&folder.join("expected.tsv"))?;
    let mutant = |row: &str| {
        let mut fields = row.split('\t');
        let file = File::read(&folder.join(fields.next().unwrap_or_default()))?;
        let fault_lines = fields
            .map(str::parse)
            .collect::<Result<_, _>>()
            .with_context(|| format!("bad row in expected.tsv: {row}"))?;
        Ok(Mutant { file, fault_lines })
    };
    let mutants = index.text()?.lines().map(mutant).collect::<Result<Vec<_>>>()?;
    ensure!(!mutants.is_empty(), "expected.tsv lists no files");
    Ok(mutants)
}

impl Mutant {
    /// Nothing records the original, but it is the file that shares the most at the two ends.
    pub fn original<'a>(&self, corpus: &'a [File]) -> &'a File {
        let broken = &self.file.bytes;
        let likeness = |file: &&File| {
            let size_gap = file.bytes.len().abs_diff(broken.len());
            (shared_ends(&file.bytes, broken), Reverse(size_gap))
        };
        corpus.iter().max_by_key(likeness).expect("a corpus has a file")
    }
}

fn shared_ends(a: &[u8], b: &[u8]) -> usize {
    let prefix = zip(a, b).take_while(|(a, b)| a == b).count();
    let (a, b) = (a[prefix..].iter().rev(), b[prefix..].iter().rev());
    prefix + zip(a, b).take_while(|(a, b)| a == b).count()
}
