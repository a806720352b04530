//! A file with one slip, as `tools/slips` writes them, and how a parser fares on it.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::reading::Reading;
use crate::corpus::File;

pub struct Case {
    /// With its extension.
    pub name: String,
    pub broken: Vec<u8>,
    pub original: Vec<u8>,
    /// Of the original.
    pub replaced: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Outcome {
    pub has_one_error: bool,
    pub is_restored: bool,
    pub is_intact: bool,
    /// Whether its fix gives back the original's tokens, if it has one.
    pub fix_is_right: Option<bool>,
}

pub fn read(folder: &Path, originals: &Path) -> Result<Vec<Case>> {
    let case = |row: &str| -> Result<Case> {
        let [name, original, start, end, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            bail!("a row has five fields");
        };
        Ok(Case {
            name: name.into(),
            broken: File::read(&folder.join(name))?.bytes,
            original: File::read(&originals.join(original))?.bytes,
            replaced: start.parse()?..end.parse()?,
        })
    };
    let index = File::read(&folder.join("slips.tsv"))?;
    index.text()?.lines().map(|row| case(row).with_context(|| format!("in slips.tsv: {row}"))).collect()
}

impl Case {
    pub fn kind(&self) -> &str {
        self.name.split('-').next().unwrap_or_default()
    }

    /// `None` if the parser refuses the original.
    pub fn outcome(&self, read: &mut dyn FnMut(&[u8]) -> Reading) -> Option<Outcome> {
        let (original, broken) = (read(&self.original), read(&self.broken));
        let lines = self.lines();
        let moved = |offset: usize| offset + self.broken.len() - self.original.len();
        let is_intact = original.nodes.iter().all(|(kind, span)| {
            let span = match (span.end <= lines.start, span.start >= lines.end) {
                (true, _) => span.clone(),
                (_, true) => moved(span.start)..moved(span.end),
                _ => return true,
            };
            broken.nodes.contains(&(kind.clone(), span))
        });
        let fix_is_right = broken.fix.map(|(span, text)| {
            let fixed =
                read(&[&self.broken[..span.start], text.as_bytes(), &self.broken[span.end..]].concat());
            fixed.errors.is_empty() && fixed.tokens == original.tokens
        });
        original.errors.is_empty().then_some(Outcome {
            has_one_error: broken.errors.len() == 1,
            is_restored: broken.tokens == original.tokens,
            is_intact,
            fix_is_right,
        })
    }

    /// Those of the original that the slip touches.
    fn lines(&self) -> Range<usize> {
        let is_break = |&byte: &u8| byte == b'\n';
        let (before, after) = (&self.original[..self.replaced.start], &self.original[self.replaced.end..]);
        let end = self.replaced.end + after.iter().position(is_break).unwrap_or(after.len());
        before.iter().rposition(is_break).map_or(0, |at| at + 1)..end
    }

    /// The slip's line, with what it has replaced between `«` and `»`.
    pub fn excerpt(&self) -> String {
        let (lines, Range { start, end }) = (self.lines(), self.replaced.clone());
        let new = start..end + self.broken.len() - self.original.len();
        let parts = [
            &self.original[lines.start..start],
            &self.original[start..end.min(start + 80)],
            &self.broken[new],
            &self.original[end..lines.end],
        ];
        let [before, old, new, after] = parts.map(String::from_utf8_lossy);
        let line = 1 + self.original[..start].iter().filter(|&&byte| byte == b'\n').count();
        format!("{line}: {before}«{}»{new}{after}", old.replace('\n', " "))
    }
}
