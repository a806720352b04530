//! JSON to one borrowed value type, with ll1 and with its peers.

mod chart;
mod parsers;
mod value;

use std::fs;
use std::iter::once;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;

use self::parsers::{Peer, own_lexer};
use crate::corpus::{self, File};
use crate::report::{Score, Table, Target, Unit, scorecard};
use crate::timing::{Comparison, compare, median_time, megabytes_per_second, time};
use crate::{cargo, expression};

#[derive(clap::Args)]
pub struct Options {
    /// A folder of JSON files
    folder: PathBuf,
    /// Also draw the speeds, as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Time only these peers, separated by commas
    #[arg(long, value_delimiter = ',')]
    peers: Option<Vec<Peer>>,
    /// How many pairs of runs make each comparison
    #[arg(long, default_value = "31")]
    rounds: NonZeroUsize,
}

pub fn run(options: &Options) -> Result<()> {
    let peers = options.peers.as_deref().unwrap_or(Peer::value_variants());
    let races = corpus::read(&options.folder, "json")?
        .iter()
        .map(|file| Race::run(file, peers, options.rounds))
        .collect::<Result<Vec<_>>>()?;
    println!("{}", speed_table(&races, peers));

    let mut scores = lead_scores(&races);
    scores.push(expression::speed(options.rounds)?);
    println!("{}", scorecard("Speed of ll1", scores));

    if let Some(path) = &options.chart {
        let svg = chart::Chart { races: &races, peers }.to_string();
        fs::write(path, svg).with_context(|| format!("cannot write {}", path.display()))?;
    }
    cargo::print_heap_table(&["expression".as_ref()])
}

/// ll1 against each peer in turn, on one file.
struct Race {
    file: String,
    bytes: usize,
    /// ll1 is the base of each comparison.
    heats: Vec<(Peer, Comparison)>,
    /// With a `lexer`, against a hand-written parser over the same one.
    own_lexer: Comparison,
}

impl Race {
    fn run(file: &File, peers: &[Peer], rounds: NonZeroUsize) -> Result<Self> {
        let text = file.text()?;
        parsers::check(text, peers).with_context(|| format!("in {}", file.name))?;
        let heat = |peer: Peer| compare(rounds, || time(text, parsers::ll1::parse), peer.timer(text));
        Ok(Self {
            file: file.name.clone(),
            bytes: text.len(),
            heats: peers.iter().map(|&peer| (peer, heat(peer))).collect(),
            own_lexer: compare(rounds, || time(text, own_lexer::with_ll1), || time(text, own_lexer::by_hand)),
        })
    }

    fn against(&self, peer: Peer) -> Option<&Comparison> {
        let heat = self.heats.iter().find(|(rival, _)| *rival == peer);
        heat.map(|(_, times)| times)
    }

    /// ll1's speed over that of the fastest of `peers`, if they all ran.
    fn lead(&self, peers: &[Peer]) -> Option<f64> {
        let least = |lead: f64, &peer| Some(lead.min(self.against(peer)?.ratio));
        peers.iter().try_fold(f64::INFINITY, least)
    }

    fn ll1_speed(&self) -> f64 {
        let time = median_time(self.heats.iter().map(|(_, times)| times.base));
        megabytes_per_second(self.bytes, time)
    }

    /// In the order of the heats. They come from the ratios, since the machine's speed drifts between heats.
    fn peer_speeds(&self) -> impl Iterator<Item = f64> {
        self.heats.iter().map(|(_, times)| self.ll1_speed() / times.ratio)
    }
}

fn speed_table(races: &[Race], peers: &[Peer]) -> Table {
    let files = races.iter().map(|race| race.file.as_str());
    let mut table = Table::new(once("MB/s (and ll1 over it)").chain(files));
    let speeds = races.iter().map(|race| format!("{:.0}", race.ll1_speed()));
    table.push(once("ll1".into()).chain(speeds));
    for &peer in peers {
        let cells = races.iter().filter_map(|race| {
            let times = race.against(peer)?;
            let speed = race.ll1_speed() / times.ratio;
            Some(format!("{speed:.0} ({:.2}×)", times.ratio))
        });
        table.push(once(peer.name().into()).chain(cells));
    }
    table
}

fn lead_scores(races: &[Race]) -> Vec<Score> {
    struct Goal {
        name: &'static str,
        lead: fn(&Race) -> Option<f64>,
        each_file: f64,
        mean: f64,
    }
    const GOALS: [Goal; 3] = [
        Goal {
            name: "Over the faster of winnow and rust-peg",
            lead: |race| race.lead(&[Peer::Winnow, Peer::Peg]),
            each_file: 1.3,
            mean: 1.7,
        },
        Goal {
            name: "Over hand-written descent",
            lead: |race| race.lead(&[Peer::HandWritten]),
            each_file: 0.95,
            mean: 0.95,
        },
        Goal {
            name: "With a user's lexer, over descent on the same",
            lead: |race| Some(race.own_lexer.ratio),
            each_file: 1.0,
            mean: 1.0,
        },
    ];

    let mut scores = Vec::new();
    for goal in GOALS {
        let leads: Option<Vec<_>> = races.iter().map(goal.lead).collect();
        let Some(leads) = leads else { continue };
        let detail: Vec<_> = leads.iter().map(|lead| format!("{lead:.2}×")).collect();
        let score = |over_files, figure, floor| Score {
            measure: format!("{}, {over_files}", goal.name),
            figure,
            unit: Unit::Times,
            target: Target::AtLeast(floor),
            detail: detail.join(", "),
        };
        let worst = leads.iter().copied().fold(f64::INFINITY, f64::min);
        scores.push(score("worst file", worst, goal.each_file));
        scores.push(score("geometric mean", geometric_mean(&leads), goal.mean));
    }
    scores
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    let logarithms = ratios.iter().map(|ratio| ratio.ln());
    (logarithms.sum::<f64>() / ratios.len() as f64).exp()
}
