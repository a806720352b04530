//! Draws an error under its source, in the manner of rustc.
//!
//! There are at most three spans, so this is small. annotate-snippets would add a tenth to a user's clean build.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::details::{Error, Location, Note};
use super::escape::escape;
use super::excerpt::Excerpt;
use super::locate::count_line_ends;
use crate::lex::{content_start, is_line_break, line_start};

/// An underline within one line.
struct Mark {
    line: usize,
    span: Range<usize>,
    symbol: &'static str,
    label: Option<String>,
}

const PRIMARY: &str = "^";
const SECONDARY: &str = "-";

impl Error {
    /// The source line, underlined as rustc does it, with the unclosed opener where that is known. If
    /// there is a [`fix`](Self::fix), the heading and the position are those of the fix.
    /// `src` should be the text that was parsed. There is no final newline.
    pub fn render(&self, path: impl fmt::Display, src: impl AsRef<[u8]>) -> String {
        render(self, &path.to_string(), src.as_ref())
    }
}

fn render(error: &Error, path: &str, bytes: &[u8]) -> String {
    let marks = marks(error, bytes);
    let width = marks.last().map_or(1, |last| last.line.ilog10() as usize + 1);
    let (path, gutter) = (escape(path.as_bytes()), " ".repeat(width));
    let (heading, Location { line, column }) = match &error.0.advice {
        Some(advice) => (&*advice.heading, advice.location),
        None => (brief(error), error.0.location),
    };
    let mut rows = alloc::vec![
        format!("error: {heading}"),
        format!("{gutter}--> {path}:{line}:{column}"),
        format!("{gutter} |"),
    ];
    let mut previous_line = None;
    for marks in marks.chunk_by(|a, b| a.line == b.line) {
        let line = marks[0].line;
        if previous_line.replace(line).is_some_and(|previous| previous + 1 < line) {
            rows.push("...".into());
        }
        let mut points = Vec::new();
        for mark in marks {
            points.extend([mark.span.start, mark.span.end]);
        }
        let excerpt = Excerpt::new(bytes, &points);
        rows.push(format!("{line:>width$} | {}", excerpt.text).trim_end().into());
        for row in underlines(&excerpt, marks) {
            rows.push(format!("{gutter} | {row}"));
        }
    }
    rows.join("\n")
}

fn brief(error: &Error) -> &str {
    error.0.brief.as_ref().unwrap_or(&error.0.message)
}

/// In the order of the source. A span over several lines is marked in its first and its last.
fn marks(error: &Error, bytes: &[u8]) -> Vec<Mark> {
    let fit = |span: Range<usize>| {
        let start = span.start.clamp(content_start(bytes), bytes.len());
        start..span.end.clamp(start, bytes.len())
    };
    let own = fit(error.span());
    let fix = error.fix().map(|fix| fit(fix.span()));
    let lead = fix.clone().filter(|fix| *fix != (own.start..own.start)).unwrap_or(own.clone());
    let mut spans = alloc::vec![(lead.clone(), PRIMARY, None)];
    // Where the two are in one place, the heading says it all.
    let message = fix
        .filter(|fix| fix.start != own.start)
        .map(|_| Note { span: own.clone(), text: brief(error).into() });
    for Note { span, text } in error.notes().chain(message) {
        match fit(span) {
            span if span == lead && spans[0].2.is_none() => spans[0].2 = Some(text),
            span => spans.push((span, SECONDARY, Some(text))),
        }
    }
    let mut marks: Vec<Mark> = Vec::new();
    let mut add = |span: Range<usize>, symbol, label| {
        let later = count_line_ends(bytes, own.start..span.start);
        let earlier = count_line_ends(bytes, span.start..own.start);
        let line = error.line().saturating_add(later).saturating_sub(earlier).max(1);
        let index = marks.partition_point(|mark| mark.span.start <= span.start);
        marks.insert(index, Mark { line, span, symbol, label });
    };
    for (span, symbol, label) in spans {
        let is_break = |&at: &usize| is_line_break(&bytes[at]);
        let end = span.clone().rfind(|at| !is_break(at)).map_or(span.start, |last| last + 1);
        match (span.start..end).find(is_break) {
            Some(first_break) => {
                add(span.start..first_break, symbol, None);
                add(line_start(bytes, first_break..end).unwrap_or(end)..end, symbol, label);
            }
            None => add(span.start..end, symbol, label),
        }
    }
    marks
}

/// The row of underlines, and then one for each label that does not fit in it.
fn underlines(excerpt: &Excerpt, marks: &[Mark]) -> Vec<String> {
    let columns = |mark: &Mark| {
        let start = excerpt.column(mark.span.start);
        start..excerpt.column(mark.span.end).max(start + 1)
    };
    let mut cells = Vec::new();
    for mark in marks {
        let columns = columns(mark);
        cells.resize(cells.len().max(columns.end), " ");
        // A mark within the error's own shows through it.
        let is_within = |outer: &Mark| outer.span.start < mark.span.start && mark.span.end < outer.span.end;
        let shows = !mark.span.is_empty() && marks.iter().any(is_within);
        for cell in &mut cells[columns] {
            *cell = if *cell == PRIMARY && !shows { PRIMARY } else { mark.symbol };
        }
    }
    let mut rows = alloc::vec![cells.concat()];
    let mut hanging = marks;
    if let [others @ .., last @ Mark { label: Some(label), .. }] = marks
        && others.iter().all(|other| columns(other).end <= columns(last).start)
    {
        rows[0] += &format!(" {label}");
        hanging = others;
    }
    // Each label hangs from a stem, and the stems to its left go on past it.
    let stems = |marks: &[Mark], width: usize| -> String {
        let has_stem =
            |column| marks.iter().any(|mark| mark.label.is_some() && columns(mark).start == column);
        (0..width).map(|column| if has_stem(column) { '|' } else { ' ' }).collect()
    };
    for (index, mark) in hanging.iter().enumerate().rev() {
        let Some(label) = &mark.label else { continue };
        if rows.len() == 1 {
            rows.push(stems(hanging, columns(mark).start + 1));
        }
        rows.push(stems(&hanging[..index], columns(mark).start) + label);
    }
    rows
}
