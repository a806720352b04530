//! How near repairs come to what was meant, on files that are broken as people break them.

mod case;
mod reading;
pub mod typing;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use self::case::{Case, Outcome};
use self::reading::Reading;
use crate::report::Table;

#[derive(clap::Args)]
pub struct Options {
    /// Folders that `tools/slips` has written, one for each language
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// Where the files that they were made from are, if not in `originals` under each
    #[arg(long)]
    originals: Option<PathBuf>,
    /// List the files that miss a measure
    #[arg(long)]
    misses: bool,
    /// Leave out tree-sitter
    #[arg(long)]
    alone: bool,
}

/// Each kind of slip, with Lua's floors for one error, restored and intact. No repair can restore text that is lost.
const KINDS: [(&str, u8, Option<u8>, u8); 7] = [
    ("typo", 99, Some(95), 98),
    ("dropped", 99, Some(82), 99),
    ("foreign", 99, Some(85), 97),
    ("quote", 92, None, 95),
    ("unfinished", 95, None, 90),
    ("prose", 85, None, 95),
    ("cut", 99, None, 97),
];

type Read = Box<dyn FnMut(&[u8]) -> Reading>;

pub fn run(options: &Options) -> Result<()> {
    let mut measures =
        Table::new(["Language", "Slip", "Files", "One", "Restored", "Intact", "tree-sitter's three"]);
    let mut fixes =
        Table::new(["Language", "Files of typo, dropped and foreign with a fix", "Fixes that are right"]);
    for folder in &options.folders {
        let cases = case::read(folder, options.originals.as_ref().unwrap_or(&folder.join("originals")))?;
        let extension =
            cases.first().and_then(|case| case.name.rsplit('.').next()).context("no slip is listed")?;
        let (language, mut ours, peer) = parsers(extension)?;
        let (is_lua, mut peer, mut verdicts) =
            (extension == "lua", peer.filter(|_| !options.alone), Vec::new());
        for (kind, one, restored, intact) in KINDS {
            let cases: Vec<&Case> = cases.iter().filter(|case| case.kind() == kind).collect();
            let outcomes = outcomes(&cases, &mut ours, options.misses.then_some(restored.is_some()));
            if outcomes.is_empty() {
                continue;
            }
            let floors = match is_lua {
                true => [Some(one), restored, Some(intact)],
                false => [None, (kind == "typo").then_some(90), None],
            };
            let theirs = peer
                .as_mut()
                .map(|peer| shares(&self::outcomes(&cases, peer, None), restored.is_some(), [None; 3]));
            let names = [language.into(), kind.into(), outcomes.len().to_string()];
            let theirs = theirs.map(|cells| cells.join(" / ").replace("/  /", "/"));
            measures.push(
                names
                    .into_iter()
                    .chain(shares(&outcomes, restored.is_some(), floors))
                    .chain([theirs.unwrap_or_default()]),
            );
            verdicts
                .extend(outcomes.iter().filter(|_| restored.is_some()).map(|outcome| outcome.fix_is_right));
        }
        ensure!(!verdicts.is_empty(), "ll1 refuses every original in {}", folder.display());
        fixes.push([
            language.into(),
            share(verdicts.iter().map(Option::is_some), is_lua.then_some(75)),
            share(verdicts.iter().flatten().copied(), Some(if is_lua { 95 } else { 90 })),
        ]);
    }
    println!("{measures}\n{fixes}");
    Ok(())
}

fn parsers(extension: &str) -> Result<(&'static str, Read, Option<Read>)> {
    fn of_text(read: fn(&str) -> Reading) -> Read {
        Box::new(move |bytes| read(&String::from_utf8_lossy(bytes)))
    }
    let peer = |language: tree_sitter::Language| -> Result<Option<Read>> {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&language)?;
        Ok(Some(Box::new(move |bytes| {
            parser.parse(bytes, None).as_ref().map(Reading::of_tree_sitter).unwrap_or_default()
        })))
    };
    Ok(match extension {
        "lua" => (
            "Lua",
            Box::new(|bytes| Reading::of_ll1(&lua::syntax_tree(bytes))),
            peer(tree_sitter_lua::LANGUAGE.into())?,
        ),
        "py" => (
            "Python",
            of_text(|text| Reading::of_ll1(&python::syntax_tree(text))),
            peer(tree_sitter_python::LANGUAGE.into())?,
        ),
        "sql" => ("SQL", Box::new(|bytes| Reading::of_ll1(&sql::syntax_tree(bytes))), None),
        "toml" => ("TOML", of_text(|text| Reading::of_ll1(&toml::syntax_tree(text))), None),
        "json" => ("JSON", of_text(|text| Reading::of_ll1(&json::grammar::tree_value(text))), None),
        _ => bail!("no example reads .{extension} files"),
    })
}

/// `misses` says to print them, and whether a file that is not restored is one.
fn outcomes(cases: &[&Case], read: &mut Read, misses: Option<bool>) -> Vec<Outcome> {
    let outcome = |case: &&Case| {
        let outcome = case.outcome(read)?;
        let Some(can_restore) = misses else { return Some(outcome) };
        let measures = [
            ("one", outcome.has_one_error),
            ("restored", outcome.is_restored || !can_restore),
            ("intact", outcome.is_intact),
            ("right fix", outcome.fix_is_right != Some(false)),
            ("any fix", outcome.fix_is_right.is_some() || !can_restore),
        ];
        let missed: Vec<&str> =
            measures.iter().filter(|(_, is_met)| !is_met).map(|(name, _)| *name).collect();
        if !missed.is_empty() {
            println!("- {} misses {}: {}", case.name, missed.join(", "), case.excerpt());
        }
        Some(outcome)
    };
    cases.iter().filter_map(outcome).collect()
}

fn shares(outcomes: &[Outcome], can_restore: bool, [one, restored, intact]: [Option<u8>; 3]) -> [String; 3] {
    let of = |holds: fn(&Outcome) -> bool, floor| share(outcomes.iter().map(holds), floor);
    let restored = if can_restore { of(|it| it.is_restored, restored) } else { String::new() };
    [of(|it| it.has_one_error, one), restored, of(|it| it.is_intact, intact)]
}

/// A percentage, with its floor if it misses that.
fn share(verdicts: impl Iterator<Item = bool>, floor: Option<u8>) -> String {
    let (part, whole) =
        verdicts.fold((0_u32, 0_u32), |(part, whole), holds| (part + u32::from(holds), whole + 1));
    let percent = 100.0 * f64::from(part) / f64::from(whole);
    match floor.filter(|&floor| whole == 0 || percent < floor.into()) {
        Some(floor) => format!("{percent:.1} (**under {floor}**)"),
        None => format!("{percent:.1}"),
    }
}
