//! Draws an error with annotate-snippets.
//!
//! That crate is given a clean copy of just the lines that matter: valid UTF-8, `\n` line ends, no
//! control characters, and long lines cut down to what is marked.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::locate::ends_line;
use super::wording::{escape, is_unsafe_to_print};
use super::{Error, Note};
use crate::lex::content_start;

/// How many bytes are kept on each side of a mark in a line that is longer than twice this.
const MARGIN: usize = 60;

/// Marks that are further apart than this many bytes are drawn apart, and a longer span is cut.
const MAX_STRETCH: usize = 50_000;

struct Mark {
    span: Range<usize>,
    kind: AnnotationKind,
    label: Option<String>,
}

pub(super) fn render(error: &Error, path: &str, bytes: &[u8]) -> String {
    let fit = |span: Range<usize>| {
        let start = span.start.clamp(content_start(bytes), bytes.len());
        start..span.end.clamp(start, bytes.len().min(start + MAX_STRETCH))
    };
    let own = fit(error.span());
    let mut marks = alloc::vec![Mark { span: own.clone(), kind: AnnotationKind::Primary, label: None }];
    for Note { span, text } in error.notes() {
        match fit(span) {
            span if span == own => marks[0].label = Some(text),
            span => marks.push(Mark { span, kind: AnnotationKind::Context, label: Some(text) }),
        }
    }
    marks.sort_by_key(|mark| mark.span.start);

    let path = escape(path.as_bytes());
    let mut group = Group::with_title(Level::ERROR.primary_title(&error.0.message));
    for near in marks.chunk_by(|a, b| b.span.start <= a.span.end + MAX_STRETCH) {
        let excerpt = Excerpt::new(bytes, near);
        let count_lines = |range: Range<usize>| range.filter(|&offset| ends_line(bytes, offset)).count();
        let line = (error.line() + count_lines(own.start..excerpt.start))
            .saturating_sub(count_lines(excerpt.start..own.start));
        let annotations: Vec<_> = near
            .iter()
            .map(|mark| {
                mark.kind
                    .span(excerpt.offset(mark.span.start)..excerpt.offset(mark.span.end))
                    .label(mark.label.clone())
            })
            .collect();
        group = group.element(
            Snippet::source(excerpt.text).path(&path).line_start(line.max(1)).annotations(annotations),
        );
    }
    let drawn = Renderer::plain().term_width(16 * MARGIN).render(&[group]);
    // The column in the heading was counted in the copy, and not in the source.
    let correct = |(index, line): (usize, &str)| match line.find("--> ").filter(|_| index == 1) {
        Some(indent) => format!("{}--> {path}:{}:{}", &line[..indent], error.line(), error.column()),
        None => line.trim_end().into(),
    };
    drawn.lines().enumerate().map(correct).collect::<Vec<_>>().join("\n")
}

/// The whole lines around some marks, made safe to print.
struct Excerpt {
    start: usize,
    text: String,
    /// For each character that was copied, its offset in the source and in `text`.
    offsets: Vec<(usize, usize)>,
}

impl Excerpt {
    fn new(bytes: &[u8], marks: &[Mark]) -> Self {
        let points: Vec<usize> = marks.iter().flat_map(|mark| [mark.span.start, mark.span.end]).collect();
        let last = points.iter().copied().max().unwrap_or(0);
        let previous_end = (0..points[0]).rfind(|&offset| ends_line(bytes, offset));
        let start = previous_end.map_or(content_start(bytes), |offset| offset + 1);
        let mut excerpt = Self { start, text: String::new(), offsets: Vec::new() };
        let mut line_start = start;
        loop {
            let length = bytes[line_start..].iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let line_end = length.map_or(bytes.len(), |length| line_start + length);
            excerpt.copy_line(bytes, line_start..line_end, &points);
            line_start = line_end + if bytes[line_end..].starts_with(b"\r\n") { 2 } else { 1 };
            if line_start > last {
                // A mark at the very end needs something to stand under.
                if line_end <= last {
                    excerpt.text.push(' ');
                }
                return excerpt;
            }
            excerpt.text.push('\n');
        }
    }

    fn copy_line(&mut self, bytes: &[u8], line: Range<usize>, points: &[usize]) {
        let mut centres: Vec<usize> =
            points.iter().copied().filter(|point| (line.start..=line.end).contains(point)).collect();
        centres.sort_unstable();
        if centres.is_empty() || line.len() <= 2 * MARGIN {
            centres = alloc::vec![line.start + MARGIN];
        }
        let boundary = |offset: usize| {
            let offset = offset.clamp(line.start, line.end);
            let is_start = |&at: &usize| at == line.end || bytes[at] & 0xC0 != 0x80;
            (offset..=line.end.min(offset + 3))
                .find(is_start)
                .filter(|_| offset > line.start)
                .unwrap_or(offset)
        };
        let mut copied = line.start;
        for centre in centres {
            let from = boundary(centre.saturating_sub(MARGIN)).max(copied);
            if from > copied {
                self.text.push('…');
            }
            copied = boundary(centre + MARGIN);
            self.copy(bytes, from..copied);
        }
        if copied < line.end {
            self.text.push('…');
        }
        self.offsets.push((line.end, self.text.len()));
    }

    fn copy(&mut self, bytes: &[u8], range: Range<usize>) {
        let mut offset = range.start;
        for chunk in bytes[range].utf8_chunks() {
            let valid = chunk.valid().chars().map(|character| (visible(character), character.len_utf8()));
            for (character, length) in
                valid.chain(chunk.invalid().iter().map(|_| (char::REPLACEMENT_CHARACTER, 1)))
            {
                self.offsets.push((offset, self.text.len()));
                self.text.push(character);
                offset += length;
            }
        }
    }

    fn offset(&self, source_offset: usize) -> usize {
        let after = self.offsets.partition_point(|&(offset, _)| offset <= source_offset);
        after.checked_sub(1).map_or(0, |index| self.offsets[index].1)
    }
}

fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..' ' => {
            char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ if is_unsafe_to_print(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
