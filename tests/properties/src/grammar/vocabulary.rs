//! How a grammar spells its tokens, and when each one is looked for.

use super::sources::{DEDENT, INDENT, NEWLINE};
use super::{Token, Tokens};

#[derive(Clone, Debug)]
pub struct Vocabulary {
    /// In the order of their declarations.
    pub entries: Vec<Entry>,
    /// Whether the header has `#[contextual]`.
    pub is_contextual: bool,
    pub source: Source,
}

/// Where the tokens come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Generated,
    /// With a payload, the value of a name is made from what the lexer gave.
    Own {
        has_payload: bool,
        has_gaps: bool,
    },
    /// `newline` alone.
    Lines,
    Blocks,
}

impl Source {
    /// Whether the token comes of the layout.
    pub fn supplies(self, token: Token) -> bool {
        match self {
            Self::Lines => token == NEWLINE,
            Self::Blocks => [NEWLINE, INDENT, DEDENT].contains(&token),
            Self::Generated | Self::Own { .. } => false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// `None` for trivia.
    pub token: Option<Token>,
    pub spelling: Spelling,
    pub is_contextual: bool,
    pub mode: Mode,
    pub pops: bool,
    pub pushes: Option<Mode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Main,
    Inner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Literal(&'static str),
    /// Its outermost alternatives, and some matches.
    Pattern(&'static [&'static str], &'static [&'static str]),
    /// The opener, the closer, and some matches.
    Delimited(&'static str, &'static str, &'static [&'static str]),
}

impl Spelling {
    pub fn examples(&self) -> &[&'static str] {
        match self {
            Self::Literal(text) => std::slice::from_ref(text),
            Self::Pattern(_, examples) | Self::Delimited(.., examples) => examples,
        }
    }

    fn source(self) -> String {
        match self {
            Self::Literal(text) => format!("{text:?}"),
            Self::Pattern(branches, _) => format!("r\"{}\"", branches.join("|")),
            Self::Delimited(opener, closer, _) => format!("{opener:?} .. {closer:?}"),
        }
    }
}

impl Entry {
    pub fn new(token: Option<Token>, spelling: Spelling) -> Self {
        Self { token, spelling, is_contextual: false, mode: Mode::Main, pops: false, pushes: None }
    }

    /// `modes` are those above `main`. False if it pops, and there are none.
    pub fn switch(&self, modes: &mut Vec<Mode>) -> bool {
        let can_switch = !self.pops || modes.pop().is_some();
        modes.extend(self.pushes.filter(|_| can_switch));
        can_switch
    }

    fn declaration(&self, source: Source, has_soft_keyword: bool) -> String {
        let attributes = [
            (source == Source::Lines && self.token == Some(NEWLINE), r#"#[joined("(" .. ")")] "#),
            (self.is_contextual, "#[contextual] "),
            (has_soft_keyword && self.token == Some(Token::Key), "#[soft(NAME)] "),
            (self.pops, "#[pop] "),
            (self.pushes == Some(Mode::Main), "#[push(main)] "),
            (self.pushes == Some(Mode::Inner), "#[push(inner)] "),
        ];
        let attributes: String = attributes.iter().filter(|each| each.0).map(|each| each.1).collect();
        let Some(token) = self.token else {
            let blanks =
                if let Source::Own { .. } = source { "Lexeme::Blank".into() } else { self.spelling.source() };
            return format!("{attributes}skip {blanks};\n");
        };
        let rest = match (source, token) {
            (Source::Own { has_payload: true, .. }, Token::Name) => {
                // A soft keyword has to fit the pattern of its name.
                r#"-> String = name @ (Lexeme::Word(_) | Lexeme::Key) {
                    quoted(if let Lexeme::Word(word) = &name { word } else { "k" })
                }"#
                .into()
            }
            (Source::Own { .. }, Token::Name) => "= Lexeme::Word(_)".into(),
            (Source::Own { .. }, _) => format!("= {} as Lexeme::{token:?}", self.spelling.source()),
            (_, NEWLINE) if source.supplies(token) => "= newline".into(),
            (Source::Blocks, INDENT) => "= indent".into(),
            (Source::Blocks, DEDENT) => "= dedent".into(),
            _ => format!("= {}", self.spelling.source()),
        };
        format!("{attributes}token {} {rest};\n", token.name())
    }
}

impl Mode {
    pub fn current(modes: &[Self]) -> Self {
        modes.last().copied().unwrap_or(Self::Main)
    }
}

impl Default for Vocabulary {
    fn default() -> Self {
        Self::of(Source::Generated)
    }
}

impl Vocabulary {
    /// The one in which each token that is written has its `Token::text`, wherever it stands.
    pub fn of(source: Source) -> Self {
        let entry = |token: Token| match token {
            Token::Name => Entry::new(Some(token), Spelling::Pattern(&["[a-z]+"], &["ab"])),
            _ => Entry::new(Some(token), Spelling::Literal(token.text())),
        };
        let blanks: &[&str] = if source.supplies(NEWLINE) { &[" +", r"#[^\r\n]*"] } else { &[r"[ \n]+"] };
        let blanks = Entry::new(None, Spelling::Pattern(blanks, &[" "]));
        Self {
            entries: [blanks].into_iter().chain(Token::DECLARED.map(entry)).collect(),
            is_contextual: false,
            source,
        }
    }

    pub fn entry(&self, token: Token) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.token == Some(token))
    }

    pub fn literal(&self, token: Token) -> Option<&'static str> {
        match self.entry(token)?.spelling {
            Spelling::Literal(text) if !self.source.supplies(token) => Some(text),
            _ => None,
        }
    }

    /// The token whose first example the text is. Guards compare texts, and the oracle compares these.
    pub fn exemplified_by(&self, text: &str) -> Token {
        let mut entries = self.entries.iter().filter(|entry| entry.spelling.examples()[0] == text);
        entries.find_map(|entry| entry.token).unwrap_or(Token::Junk)
    }

    pub fn has_contextual(&self) -> bool {
        self.is_contextual || self.entries.iter().any(|entry| entry.is_contextual)
    }

    pub fn has_modes(&self) -> bool {
        self.entries.iter().any(|entry| entry.mode == Mode::Inner)
    }

    /// What `expected()` calls them, in alphabetical order.
    pub fn spellings(&self, tokens: Tokens) -> Vec<&'static str> {
        let name = |token: Token| if token == Token::End { "end of input" } else { token.name() };
        let mut spellings: Vec<_> =
            tokens.iter().map(|token| self.literal(token).unwrap_or(name(token))).collect();
        spellings.sort_unstable();
        spellings
    }

    pub fn declarations(&self, has_soft_keyword: bool) -> String {
        let [main, inner] = [Mode::Main, Mode::Inner].map(|mode| -> String {
            let entries = self.entries.iter().filter(|entry| entry.mode == mode);
            entries.map(|entry| entry.declaration(self.source, has_soft_keyword)).collect()
        });
        match self.source {
            Source::Own { has_gaps, .. } => format!(
                "use ll1_properties::lexemes::*;\nlexer Lexeme = |src| lexemes(src, {has_gaps});\n{main}"
            ),
            _ if self.has_modes() => format!("{main}mode inner {{\n{inner}}}\n"),
            _ => main,
        }
    }
}
