//! How a grammar spells its tokens, and when each one is looked for.

use super::{Token, Tokens};

#[derive(Clone, Debug)]
pub struct Vocabulary {
    /// In the order of their declarations.
    pub entries: Vec<Entry>,
    /// Whether the header has `#[contextual]`.
    pub is_contextual: bool,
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

    fn declaration(&self, has_soft_keyword: bool) -> String {
        let attributes = [
            (self.is_contextual, "#[contextual] "),
            (has_soft_keyword && self.token == Some(Token::Key), "#[soft(NAME)] "),
            (self.pops, "#[pop] "),
            (self.pushes == Some(Mode::Main), "#[push(main)] "),
            (self.pushes == Some(Mode::Inner), "#[push(inner)] "),
        ];
        let attributes: String = attributes.iter().filter(|each| each.0).map(|each| each.1).collect();
        let head = self.token.map_or("skip".into(), |token| format!("token {} =", token.name()));
        format!("{attributes}{head} {};\n", self.spelling.source())
    }
}

impl Mode {
    pub fn current(modes: &[Self]) -> Self {
        modes.last().copied().unwrap_or(Self::Main)
    }
}

/// The one in which each token has its `Token::text`, wherever it stands.
impl Default for Vocabulary {
    fn default() -> Self {
        let entry = |token: Token| match token {
            Token::Name => Entry::new(Some(token), Spelling::Pattern(&["[a-z]+"], &["ab"])),
            _ => Entry::new(Some(token), Spelling::Literal(token.text())),
        };
        let blanks = Entry::new(None, Spelling::Pattern(&[r"[ \n]+"], &[" "]));
        Self {
            entries: [blanks].into_iter().chain(Token::DECLARED.map(entry)).collect(),
            is_contextual: false,
        }
    }
}

impl Vocabulary {
    pub fn entry(&self, token: Token) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.token == Some(token))
    }

    pub fn literal(&self, token: Token) -> Option<&'static str> {
        match self.entry(token)?.spelling {
            Spelling::Literal(text) => Some(text),
            _ => None,
        }
    }

    /// The token whose first example the text is. Guards compare texts, and the oracle compares these.
    pub fn exemplified_by(&self, text: &str) -> Token {
        let mut entries = self.entries.iter().filter(|entry| entry.spelling.examples()[0] == text);
        entries.find_map(|entry| entry.token).unwrap_or(Token::Junk)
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
            entries.map(|entry| entry.declaration(has_soft_keyword)).collect()
        });
        if self.has_modes() { format!("{main}mode inner {{\n{inner}}}\n") } else { main }
    }
}
