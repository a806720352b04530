//! Markdown tables, and figures set against their targets.

use std::fmt::{self, Display};

use crate::timing::Comparison;

/// Columns are padded, so that the table reads well in a terminal too.
pub struct Table {
    /// The header comes first.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item: Into<String>>) -> Self {
        let mut table = Self { rows: Vec::new() };
        table.push(header);
        table
    }

    pub fn push(&mut self, row: impl IntoIterator<Item: Into<String>>) {
        self.rows.push(row.into_iter().map(Into::into).collect());
    }

    fn width(&self, column: usize) -> usize {
        let widths = self.rows.iter().map(|row| row[column].chars().count());
        widths.max().unwrap_or(0)
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (header, body) = (&self.rows[0], &self.rows[1..]);
        let widths: Vec<_> = (0..header.len()).map(|column| self.width(column)).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        for row in [header, &rule].into_iter().chain(body) {
            for (cell, width) in row.iter().zip(&widths) {
                write!(f, "| {cell:width$} ")?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub enum Unit {
    Times,
    Percent,
    Bytes,
    Count,
}

impl Unit {
    fn suffix(self) -> &'static str {
        match self {
            Self::Times => "×",
            Self::Percent => "%",
            Self::Bytes => " B",
            Self::Count => "",
        }
    }

    fn show(self, figure: f64) -> String {
        let decimals = match self {
            Self::Times | Self::Percent => 2,
            Self::Bytes => 1,
            Self::Count => 0,
        };
        format!("{figure:.decimals$}{}", self.suffix())
    }
}

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    /// Allows a tenth more than the bound.
    AtMostAbout(f64),
    Under(f64),
    /// The figure is there for scale.
    None,
}

impl Target {
    /// The cells that state the target, and whether `figure` meets it.
    fn judge(self, figure: f64, unit: Unit) -> (String, &'static str) {
        let (relation, bound, met) = match self {
            Self::AtLeast(bound) => ("at least", bound, figure >= bound),
            Self::AtMost(bound) => ("at most", bound, figure <= bound),
            Self::AtMostAbout(bound) => ("at most about", bound, figure <= bound * 1.1),
            Self::Under(bound) => ("under", bound, figure < bound),
            Self::None => return (String::new(), ""),
        };
        let verdict = if met { "yes" } else { "**no**" };
        (format!("{relation} {bound}{}", unit.suffix()), verdict)
    }
}

/// One row of a [`scorecard`].
pub struct Score {
    pub measure: String,
    pub figure: f64,
    pub unit: Unit,
    pub target: Target,
    /// The raw numbers behind the figure.
    pub detail: String,
}

impl Score {
    /// How many times as long the other side took.
    pub fn of_times(measure: String, times: &Comparison, target: Target) -> Self {
        let detail = format!("{:.2?} against {:.2?}", times.other, times.base);
        Self { measure, figure: times.ratio, unit: Unit::Times, target, detail }
    }
}

pub fn scorecard(title: &str, scores: impl IntoIterator<Item = Score>) -> Table {
    let mut table = Table::new([title, "Figure", "Target", "Met", "Detail"]);
    for score in scores {
        let figure = score.unit.show(score.figure);
        let (target, verdict) = score.target.judge(score.figure, score.unit);
        table.push([score.measure, figure, target, verdict.into(), score.detail]);
    }
    table
}
