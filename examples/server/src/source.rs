//! A text, and the protocol's positions in it: lines from 0, and columns in UTF-16 code units.

use std::ops::Range;

use lsp_types::{Position, TextDocumentContentChangeEvent};

/// The end of a character that is not ASCII, in both measures. Up to the next one they grow alike.
#[derive(Clone, Copy, Default)]
struct Landmark {
    bytes: usize,
    units: usize,
}

#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) text: String,
    /// `\n`, `\r\n` and `\r` each end a line.
    line_starts: Vec<usize>,
    landmarks: Vec<Landmark>,
}

impl Source {
    pub(crate) fn new(text: String) -> Self {
        let (mut line_starts, mut landmarks, mut units) = (vec![0], vec![Landmark::default()], 0);
        for (offset, character) in text.char_indices() {
            let bytes = offset + character.len_utf8();
            units += character.len_utf16();
            if !character.is_ascii() {
                landmarks.push(Landmark { bytes, units });
            } else if character == '\n' || character == '\r' && !text[bytes..].starts_with('\n') {
                line_starts.push(bytes);
            }
        }
        Self { text, line_starts, landmarks }
    }

    /// A grammar of bytes can have a span that ends inside a character, which is then left out.
    pub(crate) fn slice(&self, span: Range<usize>) -> &str {
        &self.text[self.text.floor_char_boundary(span.start)..self.text.floor_char_boundary(span.end)]
    }

    fn units_before(&self, offset: usize) -> usize {
        let offset = self.text.floor_char_boundary(offset);
        let last = self.landmarks[self.landmarks.partition_point(|it| it.bytes <= offset) - 1];
        last.units + (offset - last.bytes)
    }

    /// Without its line end.
    pub(crate) fn line(&self, line: u32) -> Option<Range<usize>> {
        let start = *self.line_starts.get(line as usize)?;
        let end = self.line_starts.get(line as usize + 1).copied().unwrap_or(self.text.len());
        Some(start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) as u32 - 1;
        let Range { start, end } = self.line(line).expect("each offset is in some line");
        Position::new(line, (self.units_before(offset.min(end)) - self.units_before(start)) as u32)
    }

    pub(crate) fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }

    /// As the protocol says, a column past the end of its line stands for that end.
    pub(crate) fn offset(&self, Position { line, character }: Position) -> Result<usize, String> {
        let Some(Range { start, end }) = self.line(line) else {
            // Some editors count a line end that the last line does not have.
            let is_end = (line as usize, character) == (self.line_starts.len(), 0);
            return is_end.then_some(self.text.len()).ok_or_else(|| format!("the text has no line {line}"));
        };
        let units = self.units_before(start) + character as usize;
        let last = self.landmarks[self.landmarks.partition_point(|it| it.units <= units) - 1];
        Ok(self.text.floor_char_boundary(end.min(last.bytes + (units - last.units))))
    }

    pub(crate) fn span(&self, range: lsp_types::Range) -> Result<Range<usize>, String> {
        let (start, end) = (self.offset(range.start)?, self.offset(range.end)?);
        (range.start <= range.end).then_some(start..end).ok_or_else(|| "a range ends before it begins".into())
    }

    pub(crate) fn edited(mut self, change: TextDocumentContentChangeEvent) -> Result<Self, String> {
        let span = change.range.map_or(Ok(0..self.text.len()), |range| self.span(range))?;
        self.text.replace_range(span, &change.text);
        Ok(Self::new(self.text))
    }
}
