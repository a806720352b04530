//! Random patterns with flags and parts, each written both for ll1 and for the regex crate.
//!
//! Under `#[ignore_case]`, long s and the Kelvin sign are not cases of ASCII letters. So the regex crate gets
//! letters that have no other case in their place, in the pattern and in the text.

use fastrand::Rng;

use crate::grammar::pipeline::compiles;

const STAND_INS: [(char, &str); 2] = [('\u{17F}', "\u{138}"), ('\u{212A}', "\u{2102}")];

pub const CHARACTERS: [char; 15] =
    ['k', 'K', '\u{212A}', 's', 'S', '\u{17F}', 'a', 'A', 'é', 'É', 'ς', 'Σ', '1', ' ', '\n'];

const LEAVES: [&str; 14] =
    ["k", "K", "s", "S", "a", "\u{212A}", "\u{17F}", "é", "σ", ".", r"\x4B", r"\ ", r"\n", r"\P{ASCII}"];

/// The ranges hold a stand-in exactly if they hold what it stands for.
const MEMBERS: [&str; 14] = [
    "k",
    "S",
    "a-z",
    "A-Z",
    "j-t",
    "\u{17F}",
    "\u{212A}",
    "é",
    "Ā-ž\u{17F}",
    "\u{2100}-\u{2129}\u{212A}",
    r"\x00-\x7F",
    "[:upper:]",
    "[:^lower:]",
    "0-9",
];

/// These are slow to compile, so they are rare.
const LARGE_CLASSES: [&str; 5] = [r"\w", r"\W", r"\p{Lu}", r"\P{Ll}", r"\p{Greek}"];

const FLAGS: [&str; 10] = ["i", "-i", "-i", "x", "-x", "s", "u", "u", "-u", "s-i"];

pub struct Pattern {
    pub is_bytes: bool,
    pub ignores_case: bool,
    source: String,
    /// Called `P0`, `P1` and so on. Each uses only earlier ones.
    parts: Vec<String>,
}

impl Pattern {
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (is_bytes, ignores_case) = (seed.is_multiple_of(3), !seed.is_multiple_of(5));
        let mut pattern = Self { is_bytes, ignores_case, source: String::new(), parts: Vec::new() };
        for _ in 0..rng.usize(..3) {
            pattern.parts.push(pattern.choice(1, rng));
        }
        let flags = if is_bytes && rng.bool() { "(?u)" } else { "" };
        pattern.source = format!("{flags}{}", pattern.choice(0, rng));
        // A part that is not used would still have to be valid.
        for index in (0..pattern.parts.len()).rev() {
            if !pattern.parts.iter().chain([&pattern.source]).any(|user| user.contains(&use_of(index))) {
                pattern.parts[index] = "a".into();
            }
        }
        pattern
    }

    /// One that the macro accepts.
    pub fn sample(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut drafts = (0..1_000).map(|_| Self::random(rng.u64(..)));
        drafts.find(|draft| compiles(&draft.grammar())).expect("the macro accepts some pattern")
    }

    fn choice(&self, depth: usize, rng: &mut Rng) -> String {
        let sequence = |rng: &mut Rng| (0..rng.usize(1..=2)).map(|_| self.item(depth, rng)).collect();
        let alternatives: Vec<String> = (0..1 + rng.usize(..5) / 3).map(|_| sequence(rng)).collect();
        alternatives.join("|")
    }

    fn item(&self, depth: usize, rng: &mut Rng) -> String {
        let flags = FLAGS[rng.usize(..FLAGS.len())];
        let atom = match rng.u8(..100) {
            0..15 if depth < 2 => format!("(?{flags}:{})", self.choice(depth + 1, rng)),
            15..20 if depth < 2 => format!("({})", self.choice(depth + 1, rng)),
            20..28 => return format!("(?{flags}){}", self.item(depth, rng)),
            28..31 => return format!("(?x) {} # (?&k [\n", self.item(depth, rng)),
            31..50 if !self.parts.is_empty() => use_of(rng.usize(..self.parts.len())),
            50..75 => class(0, rng),
            75..78 => return format!(" {}", self.item(depth, rng)),
            _ => LEAVES[rng.usize(..LEAVES.len())].into(),
        };
        atom + ["", "", "", "", "", "?", "+", "{1,2}"][rng.usize(..8)]
    }

    pub fn has_parts(&self) -> bool {
        (0..self.parts.len()).any(|index| self.source.contains(&use_of(index)))
    }

    /// The text of an `ll1_grammar!` call, whose one rule is the token `T`.
    pub fn grammar(&self) -> String {
        let bytes = if self.is_bytes { "#[bytes] " } else { "" };
        let case = if self.ignores_case { "#[ignore_case] " } else { "" };
        let parts =
            self.parts.iter().enumerate().map(|(index, part)| format!("pattern P{index} = r\"{part}\";\n"));
        let (parts, source) = (parts.rev().collect::<String>(), &self.source);
        format!(
            "{bytes}#[allow(unused)] pub grammar sample;\n{parts}{case}token T = r\"{source}\";\npub rule one = T;"
        )
    }

    /// For the regex crate, with each part written out as a group that `(?x)` does not reach into.
    pub fn written_out(&self) -> String {
        let mut source = self.source.clone();
        for (index, part) in self.parts.iter().enumerate().rev() {
            source = source.replace(&use_of(index), &format!("(?-x:{part})"));
        }
        source
    }

    pub fn with_stand_ins(&self, text: &str) -> String {
        let stand_ins = STAND_INS.iter().filter(|_| self.ignores_case);
        stand_ins.fold(text.into(), |text, &(character, stand_in)| text.replace(character, stand_in))
    }
}

fn use_of(part: usize) -> String {
    format!("(?&P{part})")
}

fn class(depth: usize, rng: &mut Rng) -> String {
    let member = |rng: &mut Rng| match rng.u8(..100) {
        0..15 if depth < 2 => class(depth + 1, rng),
        15..17 => LARGE_CLASSES[rng.usize(..LARGE_CLASSES.len())].into(),
        _ => MEMBERS[rng.usize(..MEMBERS.len())].into(),
    };
    let (negation, first) = (if rng.u8(..3) == 0 { "^" } else { "" }, member(rng));
    match ["", "", "&&", "--", "~~"].get(rng.usize(..8)) {
        Some(operator) => format!("[{negation}{first}{operator}{}]", member(rng)),
        None => format!("[{negation}{first}]"),
    }
}
