//! JSON Lines from a reader, beside the same text in memory, and beside serde_json's `StreamDeserializer`.
//!
//! Every side makes each record's value and drops it. The reader copies from memory, so no disk is timed.

use std::ffi::OsString;
use std::hint::black_box;
use std::io::{self, BufReader, Read};
use std::num::NonZeroUsize;

use anyhow::Result;
use serde_json::{Deserializer, Value};

use crate::cargo;
use crate::report::{Score, Target, Unit, scorecard};
use crate::timing::{megabytes_per_second, time, try_compare};

#[derive(clap::Args)]
pub struct Options {
    /// How much to read, in megabytes
    #[arg(long, default_value = "1000")]
    megabytes: usize,
    /// How many pairs of runs make each comparison
    #[arg(long, default_value = "3")]
    rounds: NonZeroUsize,
}

/// About a megabyte of records like those of a log, of 250 bytes on average.
pub fn block() -> String {
    const WORDS: [&str; 8] = ["request", "café", "timeout", "ok", "retry\\n", "cache miss", "東京", "user"];
    let (mut rng, mut text) = (fastrand::Rng::with_seed(1), String::new());
    while text.len() < 1_000_000 {
        let mut words = |most: usize| -> Vec<&str> {
            (0..rng.usize(1..most)).map(|_| WORDS[rng.usize(..WORDS.len())]).collect()
        };
        let (message, tags) = (words(24).join(" "), words(5).join("\",\""));
        let (id, status, seconds, is_cached) = (rng.u64(..), rng.u16(200..600), rng.f32(), rng.bool());
        text += &format!(
            r#"{{"id":{id},"message":"{message}","tags":["{tags}"],"response":{{"status":{status},"seconds":{seconds},"cached":{is_cached}}},"parent":null}}"#
        );
        text.push('\n');
    }
    text
}

/// Gives a block so many times over.
pub struct Repeated<'a> {
    block: &'a [u8],
    rest: &'a [u8],
    left: usize,
}

impl<'a> Repeated<'a> {
    pub fn new(block: &'a str, times: usize) -> Self {
        Self { block: block.as_bytes(), rest: &[], left: times }
    }
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.left > 0 {
            (self.rest, self.left) = (self.block, self.left - 1);
        }
        self.rest.read(buffer)
    }
}

/// Gives the number of records.
pub fn with_ll1(reader: impl Read) -> Result<usize> {
    let (mut records, mut count) = (json::lines::stream_record(reader), 0);
    while let Some(record) = records.next() {
        black_box(record?);
        count += 1;
    }
    Ok(count)
}

pub fn with_serde_json(reader: impl Read) -> Result<usize> {
    let mut records =
        Deserializer::from_reader(BufReader::with_capacity(64 << 10, reader)).into_iter::<Value>();
    records.try_fold(0, |count, record| Ok(black_box(record).map(|_| count + 1)?))
}

pub fn run(options: &Options) -> Result<()> {
    let text = block().repeat(options.megabytes);
    let records = text.lines().count();
    let timed = |parse: &dyn Fn(&str) -> Result<usize>| {
        let mut outcome = Ok(0);
        let time = time(&*text, |text| outcome = parse(text));
        anyhow::ensure!(outcome? == records, "a side has lost records");
        Ok(time)
    };
    let streamed = || timed(&|text| with_ll1(text.as_bytes()));
    let score = |measure: &str, other: &dyn Fn(&str) -> Result<usize>, target| -> Result<Score> {
        let times = try_compare(options.rounds, streamed, || timed(other))?;
        let [ours, theirs] = [times.base, times.other].map(|time| megabytes_per_second(text.len(), time));
        let detail = format!("{ours:.0} MB/s against {theirs:.0} MB/s");
        Ok(Score { measure: measure.into(), figure: times.ratio, unit: Unit::Times, target, detail })
    };
    let in_memory = |text: &str| Ok(json::lines::parse_file(text).map(|()| records)?);
    let scores = [
        score("Speed, over parsing the text in memory", &in_memory, Target::AtLeast(0.5))?,
        score(
            "Speed, over serde_json's `StreamDeserializer`",
            &|text| with_serde_json(text.as_bytes()),
            Target::None,
        )?,
    ];
    println!(
        "{}",
        scorecard(&format!("A stream of {records} records in {} MB", text.len() / 1_000_000), scores)
    );
    drop(text);
    cargo::print_heap_table(&["stream".as_ref(), &OsString::from(options.megabytes.to_string())])
}
