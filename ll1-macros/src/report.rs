//! Errors and warnings, each at a run of the user's tokens.

use proc_macro2::Span;

use crate::sorted::sort_by;

/// A token's rank in the macro's input. Line numbers will not do, since rust-analyzer has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Order(pub usize);

/// The macro call in which a token is written: the grammar's own, or that of one of its fragments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part(pub usize);

impl Part {
    pub const OWN: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub first: Span,
    pub last: Span,
    pub order: Order,
    pub part: Part,
}

impl Place {
    pub fn to(self, end: Self) -> Self {
        Self { last: end.last, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning(Lint),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    Unused,
    NoEffect,
    Ambiguous,
    SlowPattern,
    PatternAsText,
    NoName,
    SplitWord,
    Swallowed,
}

#[derive(Debug)]
pub struct Report {
    pub severity: Severity,
    pub place: Place,
    pub message: String,
    /// Other places. On stable Rust an error has one range, so each becomes an error of its own.
    pub companions: Vec<(Place, String)>,
}

impl Report {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, place, message: message.into(), companions: Vec::new() }
    }

    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.message = format!("{}\nhelp: {}", self.message, help.as_ref());
        self
    }

    /// Gives each as a help, and all after the first as other ways.
    pub fn helps(mut self, helps: &[String]) -> Self {
        for (index, help) in helps.iter().enumerate() {
            self = self.help(if index == 0 { help.clone() } else { format!("or {help}") });
        }
        self
    }

    pub fn also(mut self, place: Place, message: impl AsRef<str>) -> Self {
        self.companions.push((place, format!("… {}", message.as_ref())));
        self
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        [self.place].into_iter().chain(self.companions.iter().map(|&(place, _)| place))
    }

    /// Suggests the candidate that is nearest to a name that was not found, if any is near.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }
}

#[derive(Debug, Default)]
pub struct Reports(Vec<Report>);

impl Reports {
    pub fn add(&mut self, report: Report) {
        self.0.push(report);
    }

    pub fn error(&mut self, place: Place, message: impl Into<String>) {
        self.add(Report::error(place, message));
    }

    /// What one grammar has no use for in a fragment, another may need.
    pub fn warn(&mut self, lint: Lint, place: Place, message: impl Into<String>) {
        if place.part == Part::OWN || !matches!(lint, Lint::Unused | Lint::NoEffect) {
            self.add(Report { severity: Severity::Warning(lint), ..Report::error(place, message) });
        }
    }

    /// The value, or else nothing once the error has been added.
    pub fn take<T>(&mut self, result: Result<T, Report>) -> Option<T> {
        result.map_err(|report| self.add(report)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|report| report.severity == Severity::Error)
    }

    pub fn in_source_order(mut self) -> Vec<Report> {
        sort_by(&mut self.0, |a, b| a.place.order < b.place.order);
        // The literals of a list share their attributes, and so the faults of those.
        self.0.dedup_by(|a, b| {
            a.place.order == b.place.order && a.message == b.message && a.companions.is_empty()
        });
        self.0
    }
}

pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let name = folded(name);
    let limit = (name.len() + 1) / 3;
    let distances =
        candidates.into_iter().map(|candidate| (edit_distance(&name, &folded(candidate)), candidate));
    distances.filter(|&(distance, _)| distance <= limit).min().map(|(_, candidate)| candidate)
}

/// Inserting, deleting or changing a character, and swapping two, each count one.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// `a`, `a and b`, `a, b and c`, with the given last word.
pub fn join(words: &[String], conjunction: &str) -> String {
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => words.concat(),
    }
}
