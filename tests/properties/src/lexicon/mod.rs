//! Random token sets, each written both for ll1 and for plain logos, and random text for them.

mod pool;

use fastrand::Rng;

use crate::grammar::pipeline::compiles;

pub const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The tokens are called `T0`, `T1` and so on.
pub struct Lexicon {
    pub definitions: Vec<Definition>,
    pub is_bytes: bool,
    literals_ignore_case: bool,
}

pub struct Definition {
    pub is_trivia: bool,
    form: Form,
    ignores_case: bool,
    /// What has to come after it, or with `false` must not. Plain logos does not get such a token.
    pub ahead: Option<(&'static str, bool)>,
    examples: Vec<&'static str>,
}

enum Form {
    Literal(&'static str),
    Pattern { source: String, either_case: Option<&'static str> },
}

impl Definition {
    fn new(form: Form, examples: &[&'static str]) -> Self {
        Self { form, examples: examples.to_vec(), is_trivia: false, ignores_case: false, ahead: None }
    }

    fn from_pool(pattern: &pool::Pattern) -> Self {
        Self::new(
            Form::Pattern { source: pattern.source.into(), either_case: pattern.either_case },
            pattern.examples,
        )
    }

    fn random_pattern(rng: &mut Rng) -> Self {
        let mut source = String::from(pool::CLASSES[rng.usize(..6)]);
        for _ in 0..rng.usize(1..=3) {
            source += pool::CLASSES[rng.usize(..pool::CLASSES.len())];
            source += ["", "", "?", "*", "+", "{2}"][rng.usize(..6)];
        }
        Self::new(Form::Pattern { source, either_case: None }, &pool::NOISE[..10])
    }

    fn text(&self) -> &str {
        match &self.form {
            Form::Literal(text) => text,
            Form::Pattern { source, .. } => source,
        }
    }
}

impl Lexicon {
    /// One that the macro accepts: it refuses a token that can never win.
    pub fn sample(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut drafts =
            (0..1_000).map(|_| Self::random(seed % 3 == 1, seed % 4 == 2, seed % 7 >= 5, &mut rng));
        drafts.find(|draft| compiles(&draft.grammar())).expect("the macro accepts some token set")
    }

    fn random(is_bytes: bool, literals_ignore_case: bool, looks_ahead: bool, rng: &mut Rng) -> Self {
        let literal = |text| Definition::new(Form::Literal(text), &[text]);
        let mut definitions: Vec<_> =
            rng.choose_multiple(pool::LITERALS, 7).into_iter().map(literal).collect();
        let words = rng.usize(1..=2);
        definitions.extend(rng.choose_multiple(&pool::WORDS, words).into_iter().map(Definition::from_pool));
        definitions.extend(rng.choose_multiple(&pool::OTHERS, 4).into_iter().map(Definition::from_pool));
        definitions.extend((0..rng.usize(1..4)).map(|_| Definition::random_pattern(rng)));
        definitions.retain(|definition| match definition.form {
            Form::Literal(text) => text.is_ascii() || !literals_ignore_case,
            Form::Pattern { .. } => !is_bytes || definition.text().replace('·', "").is_ascii(),
        });
        rng.shuffle(&mut definitions);
        for (index, definition) in definitions.iter_mut().enumerate() {
            definition.is_trivia = index > 0 && rng.u8(..6) == 0;
            definition.ignores_case = match definition.form {
                Form::Literal(text) => {
                    text.starts_with(|first: char| first.is_ascii_alphabetic()) && rng.u8(..4) == 0
                }
                Form::Pattern { either_case, .. } => either_case.is_some() && rng.bool(),
            };
            if looks_ahead && matches!(definition.form, Form::Pattern { .. }) && rng.bool() {
                definition.ahead = rng.choice(pool::AHEAD).map(|ahead| (ahead, rng.u8(..3) == 0));
            }
        }
        Self { definitions, is_bytes, literals_ignore_case }
    }

    /// A known gap: a string is not known as one if it is trivia, or shares its quote with another.
    pub fn has_string_opened_by(&self, byte: u8) -> bool {
        let opened: Vec<_> =
            self.definitions.iter().filter(|each| each.text().as_bytes()[0] == byte).collect();
        matches!(byte, b'"' | b'\'') && matches!(opened[..], [only] if !only.is_trivia)
    }

    /// The text of an `ll1_grammar!` call, whose rules give all the tokens, and one after another.
    pub fn grammar(&self) -> String {
        let attribute = |is_on: bool, name: &str| if is_on { format!("#[{name}] ") } else { String::new() };
        let mut text =
            attribute(self.is_bytes, "bytes") + &attribute(self.literals_ignore_case, "ignore_case");
        text += "#[allow(unused)] pub grammar sample;\n";
        let mut names = Vec::new();
        for (index, definition) in self.definitions.iter().enumerate() {
            let form = match &definition.form {
                Form::Literal(text) => format!("{text:?}"),
                Form::Pattern { source, .. } => {
                    let write =
                        |(ahead, is_wanted)| format!("(?{}{ahead})", if is_wanted { '=' } else { '!' });
                    let ahead = definition.ahead.map(write).unwrap_or_default();
                    format!("r#\"{}{ahead}\"#", source.replace('·', "."))
                }
            };
            let keyword = if definition.is_trivia { "skip" } else { "token" };
            text += &format!(
                "{}{keyword} T{index} = {form};\n",
                attribute(definition.ignores_case, "ignore_case")
            );
            names.extend((!definition.is_trivia).then(|| format!("T{index} at:@ {{ ({index}, at) }}")));
        }
        let (ty, choice) = ("(usize, std::ops::Range<usize>)", names.join(" | "));
        text + &format!("pub rule all -> Vec<{ty}> = one*;\n#[stream] pub rule one -> {ty} = {choice};")
    }

    /// The name of a token that rules can see, and a space.
    pub fn first_token(&self) -> String {
        let index = self.definitions.iter().position(|definition| !definition.is_trivia);
        format!("T{} ", index.expect("a sample has a token"))
    }

    /// On a tie a literal beats a pattern, and then the earlier declaration wins.
    pub fn priority(&self, index: usize) -> usize {
        (if matches!(self.definitions[index].form, Form::Literal(_)) { 200 } else { 100 }) - index
    }

    /// What a definition matches, leaving its look-ahead aside.
    pub fn regex(&self, index: usize) -> String {
        let definition = &self.definitions[index];
        let regex = match &definition.form {
            Form::Literal(text) => literal_regex(text, definition.ignores_case || self.literals_ignore_case),
            Form::Pattern { either_case: Some(source), .. } if definition.ignores_case => source.to_string(),
            Form::Pattern { source, .. } => source.replace('·', r"[^\n\r]"),
        };
        if self.is_bytes { format!("(?-u){regex}") } else { regex }
    }

    /// The enum `Plain`.
    pub fn logos_enum(&self) -> String {
        let mut text = format!(
            "#[allow(dead_code)]\n#[derive(logos::Logos)]\n#[logos(utf8 = {})]\npub enum Plain {{\n",
            !self.is_bytes
        );
        for (index, definition) in self.definitions.iter().enumerate() {
            let (regex, priority) = (self.regex(index), self.priority(index));
            if definition.ahead.is_none() {
                text += &format!("    #[regex({regex:?}, priority = {priority}, allow_greedy = true)]\n");
            }
            text += &format!("    T{index},\n");
        }
        text + "}"
    }

    /// Mostly pieces of its own tokens. Under `#[bytes]` it need not be UTF-8.
    pub fn random_text(&self, rng: &mut Rng) -> Vec<u8> {
        let mut text = Vec::from(if rng.u8(..20) == 0 { BYTE_ORDER_MARK } else { "" });
        for _ in 0..rng.usize(1..=6) {
            let own = &self.definitions[rng.usize(..self.definitions.len())].examples[..];
            let examples = if rng.u8(..5) == 0 { &pool::NOISE } else { own };
            let mut piece = with_runs(examples[rng.usize(..examples.len())], rng);
            match rng.u8(..12) {
                0 => _ = piece.pop(),
                1 => piece.make_ascii_uppercase(),
                2 => {
                    piece =
                        piece.chars().map(|c| if rng.bool() { c.to_ascii_uppercase() } else { c }).collect()
                }
                _ => {}
            }
            text.extend(piece.bytes());
        }
        if self.is_bytes && rng.bool() {
            text.insert(rng.usize(..=text.len()), rng.u8(..));
        }
        text
    }
}

fn literal_regex(text: &str, ignores_case: bool) -> String {
    let character = |c: char| match c {
        'a'..='z' if ignores_case => format!("[{c}{}]", c.to_ascii_uppercase()),
        _ => format!(r"(?u:\x{{{:X}}})", u32::from(c)),
    };
    text.chars().map(character).collect()
}

/// Runs are long enough to end at every offset in a machine word, and in a later word too.
fn with_runs(example: &str, rng: &mut Rng) -> String {
    let part = |(index, part): (usize, &str)| {
        let most = if rng.bool() { 3 } else { 40 };
        part.repeat(if index % 2 == 1 { rng.usize(..most) } else { 1 })
    };
    example.split('~').enumerate().map(part).collect()
}
