//! Writes random grammars, token sets and patterns as `ll1_grammar!` calls.
//! The tests rebuild each one's model from its seed.

use std::path::PathBuf;
use std::{env, fs};

use crate::grammar::Grammar;
use crate::grammar::family::{
    FAMILIES, FAR_FAMILIES, FAR_GUARDS, Family, LAYOUT_FAMILIES, OWN_LEXER_FAMILIES, OWN_LEXER_FAR,
};
use crate::grammar::far::{sample_far, sample_far_guarded};
use crate::grammar::overlapping::sample_overlapping;
use crate::grammar::pipeline::compiles;
use crate::grammar::print::LONG_RULE;
use crate::grammar::sample::{is_quiet, sample};
use crate::grammar::sources::{sample_blocks, sample_lines, sample_own_lexer, sample_own_lexer_far};
use crate::lexicon::Lexicon;
use crate::pattern::Pattern;
use crate::settings;

const TOKEN_SETS: u64 = 21;
const PATTERNS: u64 = 12;

pub fn write() {
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let (near, far) = (("FAMILIES", &FAMILIES[..]), ("FAR_FAMILIES", &FAR_FAMILIES[..]));
    let (own, own_far) =
        (("OWN_LEXER_FAMILIES", &OWN_LEXER_FAMILIES[..]), ("OWN_LEXER_FAR", &OWN_LEXER_FAR[..]));
    let layout = ("LAYOUT_FAMILIES", &LAYOUT_FAMILIES[..]);
    let (distinct, overlapping) = (|family: &Family| family.distinct, |family: &Family| family.overlapping);
    let parsers = parsers("DISTINCT", near, distinct, ("sample", sample))
        + &parsers("OVERLAPPING", near, overlapping, ("sample_overlapping", sample_overlapping))
        + &parsers("FAR", far, distinct, ("sample_far", sample_far))
        + &parsers(
            "FAR_GUARDED",
            ("FAR_GUARDS", &FAR_GUARDS),
            distinct,
            ("sample_far_guarded", sample_far_guarded),
        )
        + &parsers("FAR_OVERLAPPING", far, overlapping, ("sample_overlapping", sample_overlapping))
        + &parsers("OWN_LEXER", own, distinct, ("sample_own_lexer", sample_own_lexer))
        + &parsers(
            "OWN_LEXER_LOOKING_FAR",
            own_far,
            distinct,
            ("sample_own_lexer_far", sample_own_lexer_far),
        )
        + &parsers("LINES", layout, distinct, ("sample_lines", sample_lines))
        + &parsers("BLOCKS", layout, distinct, ("sample_blocks", sample_blocks));
    let streams = streams("STREAMS", near, 3, ("sample", sample))
        + &streams("OVERLAPPING_STREAMS", near, 3, ("sample_overlapping", sample_overlapping))
        + &streams("FAR_STREAMS", far, 3, ("sample_far", sample_far))
        + &streams("LINE_STREAMS", layout, 2, ("sample_lines", sample_lines))
        + &streams("BLOCK_STREAMS", layout, 2, ("sample_blocks", sample_blocks));
    fs::write(folder.join("streams.rs"), streams).expect("OUT_DIR is writable");
    fs::write(folder.join("parsers.rs"), parsers).expect("OUT_DIR is writable");
    fs::write(folder.join("lexers.rs"), lexers()).expect("OUT_DIR is writable");
    fs::write(folder.join("patterns.rs"), patterns()).expect("OUT_DIR is writable");
}

/// A thing, with the name that the tests have for it.
type Named<T> = (&'static str, T);

/// `name` is that of the static that lists them.
fn parsers(
    name: &str,
    (list, families): Named<&[Family]>,
    count: fn(&Family) -> u64,
    (sampler, sample): Named<fn(&Family, u64) -> Grammar>,
) -> String {
    let (mut modules, mut entries) = (String::new(), String::new());
    for (index, family) in families.iter().enumerate() {
        for seed in settings::seeds(count(family)) {
            let (module, mut grammar) = (format!("{sampler}_{}_{seed}", family.name), sample(family, seed));
            grammar.is_large |= is_quiet(family, seed) || (seed + index as u64) % 4 == 1;
            let is_in_parts = (seed + index as u64).is_multiple_of(3);
            // Labels inside groups can keep factoring from sharing them.
            let viewed =
                Some(grammar.with_views()).filter(|_| matches!((seed + index as u64) % 6, 0 | 1 | 4));
            let viewed = viewed.filter(|viewed| compiles(&viewed.to_string()));
            let (view_calls, views) = match &viewed {
                Some(viewed) => (viewed.view_calls(), format!("Some({module}::viewed)")),
                None => (String::new(), "None".into()),
            };
            let grammar = viewed.unwrap_or(grammar);
            let (calls, prefix) = match is_in_parts {
                true => (grammar.in_parts(), format!("Some({module}::sample::prefix_r0)")),
                false => (format!("ll1_runtime::ll1_grammar! {{\n{grammar}\n}}"), "None".into()),
            };
            modules += &format!("mod {module} {{\nuse super::Log;\n{calls}\n{view_calls}\n}}\n\n");
            entries += &format!("    parser!({module}, {index}, {seed}, {prefix}, {views}),\n");
        }
    }
    format!("{modules}pub static {name}: Samples = Samples::new(&{list}, {sampler}, &[\n{entries}]);\n")
}

/// Of one family in so many, for each seed.
fn streams(
    name: &str,
    (list, families): Named<&[Family]>,
    share: u64,
    (sampler, sample): Named<fn(&Family, u64) -> Grammar>,
) -> String {
    let (mut modules, mut entries) = (String::new(), String::new());
    for (index, family) in families.iter().enumerate() {
        let is_sampled = sampler != "sample_overlapping" || family.overlapping > 0;
        for seed in
            settings::seeds(1).filter(|seed| is_sampled && (seed + index as u64).is_multiple_of(share))
        {
            let Some((text, end)) = sample(family, seed).as_stream() else { continue };
            let module = format!("{sampler}_{}_{seed}", family.name);
            let end = end.map_or("None".into(), |end| format!("Some(Token::{end:?})"));
            modules += &format!(
                "mod {module} {{\nuse super::Log;\nll1_runtime::ll1_grammar! {{\n{text}\n}}\n}}\n\n"
            );
            entries += &format!("    streamed!({module}, {sampler}(&{list}[{index}], {seed}), {end}),\n");
        }
    }
    format!("{modules}static {name}: &[Streamed] = &[\n{entries}];\n")
}

fn lexers() -> String {
    let (mut modules, mut entries) = (String::new(), String::new());
    for seed in settings::seeds(TOKEN_SETS) {
        let lexicon = Lexicon::sample(seed);
        let (mut grammar, plain) = (lexicon.grammar(), lexicon.logos_enum());
        // A large grammar calls its lexer in another way than a small one.
        if seed % 2 == 1 {
            grammar += &format!("\npub rule long = {};", lexicon.first_token().repeat(LONG_RULE));
        }
        let convert = if lexicon.is_bytes { "std::convert::identity" } else { "as_str" };
        modules +=
            &format!("mod set_{seed} {{\nll1_runtime::ll1_grammar! {{\n{grammar}\n}}\n{plain}\n}}\n\n");
        entries += &format!("    lexer!(set_{seed}, {seed}, {convert}),\n");
    }
    format!("{modules}static LEXERS: &[Lexer] = &[\n{entries}];\n")
}

fn patterns() -> String {
    let (mut modules, mut entries) = (String::new(), String::new());
    for seed in settings::seeds(PATTERNS) {
        let pattern = Pattern::sample(seed);
        let (grammar, convert) = (pattern.grammar(), if pattern.is_bytes { ".as_bytes()" } else { "" });
        modules += &format!("mod pattern_{seed} {{\nll1_runtime::ll1_grammar! {{\n{grammar}\n}}\n}}\n\n");
        let matches = format!("|text| pattern_{seed}::sample::parse_one(text{convert}).is_ok()");
        entries += &format!("    Compiled {{ seed: {seed}, matches: {matches} }},\n");
    }
    format!("{modules}static COMPILED: &[Compiled] = &[\n{entries}];\n")
}
