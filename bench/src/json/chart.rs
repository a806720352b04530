//! The speeds as an SVG bar chart: a panel for each file, all on one scale.
//!
//! An image cannot know the colour of the page behind it, so it has no background and uses only
//! middle tones, which stand out from white and from black.

use std::fmt::{self, Display};
use std::iter::once;

use super::Race;
use super::parsers::Peer;

const TEXT_COLOUR: &str = "#768390";
const LL1_COLOUR: &str = "#d9620f";

const NAMES_WIDTH: usize = 190;
const PANEL_WIDTH: usize = 190;
/// Leaves room in the panel for the number after the bar.
const LONGEST_BAR: f64 = 140.0;
const ROW_HEIGHT: usize = 22;
const BAR_HEIGHT: usize = 14;

pub struct Chart<'a> {
    pub races: &'a [Race],
    pub peers: &'a [Peer],
}

#[derive(Clone, Copy)]
enum Style {
    Ll1,
    Peer,
    /// An outline, for what does other work than ll1.
    ForScale,
}

impl Style {
    fn text(self) -> String {
        match self {
            Self::Ll1 => format!(r#" fill="{LL1_COLOUR}" font-weight="bold""#),
            Self::Peer | Self::ForScale => String::new(),
        }
    }

    fn bar(self) -> String {
        match self {
            Self::Ll1 => format!(r#" fill="{LL1_COLOUR}""#),
            Self::Peer => String::new(),
            Self::ForScale => format!(r#" fill="none" stroke="{TEXT_COLOUR}""#),
        }
    }
}

impl Chart<'_> {
    fn rows(&self) -> impl Iterator<Item = (&'static str, Style)> {
        let peers = self.peers.iter().map(|peer| match peer.parser() {
            Some(_) => (peer.name(), Style::Peer),
            None => (peer.name(), Style::ForScale),
        });
        once(("ll1", Style::Ll1)).chain(peers)
    }

    fn names(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let x = NAMES_WIDTH - 10;
        writeln!(f, r#"<g text-anchor="end">"#)?;
        writeln!(f, r#"<text x="{x}" y="{}" font-weight="bold">JSON, MB/s</text>"#, baseline(0))?;
        for (row, (name, style)) in (1..).zip(self.rows()) {
            writeln!(f, r#"<text x="{x}" y="{}"{}>{name}</text>"#, baseline(row), style.text())?;
        }
        writeln!(f, "</g>")
    }

    fn panel(&self, f: &mut fmt::Formatter, race: &Race, scale: f64) -> fmt::Result {
        let title = race.file.replace('&', "&amp;").replace('<', "&lt;");
        writeln!(f, r#"<text y="{}" font-weight="bold">{title}</text>"#, baseline(0))?;
        for (row, (speed, (_, style))) in (1..).zip(speeds(race).zip(self.rows())) {
            let (width, y) = (speed * scale, baseline(row));
            let (top, x) = (y + 2 - BAR_HEIGHT, width + 5.0);
            let (bar, text) = (style.bar(), style.text());
            writeln!(f, r#"<rect y="{top}" width="{width:.1}" height="{BAR_HEIGHT}" rx="2"{bar}/>"#)?;
            writeln!(f, r#"<text x="{x:.1}" y="{y}"{text}>{speed:.0}</text>"#)?;
        }
        Ok(())
    }
}

impl Display for Chart<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = NAMES_WIDTH + PANEL_WIDTH * self.races.len();
        let height = baseline(self.rows().count()) + ROW_HEIGHT / 2;
        let fastest = self.races.iter().flat_map(speeds).fold(0.0, f64::max);

        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" "#)?;
        write!(f, r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}" "#)?;
        writeln!(f, r#"font-family="sans-serif" font-size="13" fill="{TEXT_COLOUR}">"#)?;
        writeln!(f, "<title>JSON parsing in MB/s: longer bars are faster</title>")?;
        self.names(f)?;
        for (column, race) in self.races.iter().enumerate() {
            let x = NAMES_WIDTH + PANEL_WIDTH * column;
            writeln!(f, r#"<g transform="translate({x})">"#)?;
            self.panel(f, race, LONGEST_BAR / fastest)?;
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}

fn speeds(race: &Race) -> impl Iterator<Item = f64> {
    once(race.ll1_speed()).chain(race.peer_speeds())
}

/// Row 0 holds the titles.
fn baseline(row: usize) -> usize {
    ROW_HEIGHT * (row + 1) - 4
}
