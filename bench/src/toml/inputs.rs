//! Documents of any size, each of a make that could cost more than linear time.

use fastrand::Rng;

#[derive(Clone, Copy)]
pub enum Input {
    Tables,
    OneTable,
    LongLine,
    Slips,
    Duplicates,
    RandomTokens,
    UnclosedQuotes,
    TripleQuotes,
    EscapedTripleQuotes,
    LongLineWithoutCommas,
    LongLineOfQuotes,
}

impl Input {
    pub const ALL: [Self; 11] = [
        Self::Tables,
        Self::OneTable,
        Self::LongLine,
        Self::Slips,
        Self::Duplicates,
        Self::RandomTokens,
        Self::UnclosedQuotes,
        Self::TripleQuotes,
        Self::EscapedTripleQuotes,
        Self::LongLineWithoutCommas,
        Self::LongLineOfQuotes,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tables => "many tables",
            Self::OneTable => "many keys in one table",
            Self::LongLine => "one long line",
            Self::Slips => "a fault every five lines",
            Self::Duplicates => "one key again and again",
            Self::RandomTokens => "random tokens",
            Self::UnclosedQuotes => "an unclosed quote on each line",
            Self::TripleQuotes => r#"`"""` on each line"#,
            Self::EscapedTripleQuotes => r#"`\"""` on each line"#,
            Self::LongLineWithoutCommas => "one long line that lacks commas",
            Self::LongLineOfQuotes => r#"one long line of `\"`"#,
        }
    }

    pub fn is_valid(self) -> bool {
        matches!(self, Self::Tables | Self::OneTable | Self::LongLine)
    }

    /// About `bytes` long, and the same at every call.
    pub fn text(self, bytes: usize) -> String {
        let (start, end) = match self {
            Self::LongLine | Self::LongLineWithoutCommas | Self::LongLineOfQuotes => ("a = [", "]"),
            _ => ("", ""),
        };
        let mut random = Rng::with_seed(1);
        let mut text = String::from(start);
        while text.len() < bytes {
            // The offset makes each key new.
            text += &self.piece(&format!("k{:08}", text.len()), &mut random);
        }
        text + end
    }

    fn piece(self, key: &str, random: &mut Rng) -> String {
        match self {
            Self::Tables => table(key),
            Self::OneTable => format!("{key} = \"1.0\"\n"),
            Self::LongLine => format!("{{ {key} = 1.5 }}, \"text\", "),
            Self::Slips => without_one_sign(table(key), random),
            Self::Duplicates => "key = \"1.0\"\n".into(),
            Self::RandomTokens => format!("{} ", TOKENS[random.usize(..TOKENS.len())]),
            Self::UnclosedQuotes => format!("{key} = \"text\n"),
            Self::TripleQuotes => format!("{key} = \"\"\"text\n"),
            // Each of these can open a string, and none can close one.
            Self::EscapedTripleQuotes => format!("{key} = \\\"\"\"text\n"),
            Self::LongLineWithoutCommas => "1, 2, \"three\" 4, ".into(),
            Self::LongLineOfQuotes => "1, \\\"".into(),
        }
    }
}

const TOKENS: [&str; 20] = [
    "\n",
    "\n",
    "\n",
    "=",
    "=",
    ".",
    ",",
    "[",
    "]",
    "[[",
    "]]",
    "{",
    "}",
    "name",
    "true",
    "42",
    "1.5",
    "\"text\"",
    "'text'",
    "1979-05-27",
];

fn table(key: &str) -> String {
    format!(
        "[dependencies.{key}]\n\
         version = \"1.0\" # pinned\n\
         features = [\"std\", \"derive\"]\n\
         optional = true\n\
         limits = {{ depth = 80, since = 1979-05-27 }}\n"
    )
}

fn without_one_sign(mut text: String, random: &mut Rng) -> String {
    let signs: Vec<_> = text.match_indices(['[', ']', '{', '}', '=', ',', '"']).map(|(at, _)| at).collect();
    text.remove(signs[random.usize(..signs.len())]);
    text
}
