//! The one small alphabet of all random grammars.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Token {
    A,
    B,
    /// Brackets are here because error messages and recovery treat pairs specially.
    Open,
    Close,
    /// By default the only pattern, so the only token whose text recovery cannot supply.
    Name,
    /// A keyword, which some grammars declare soft.
    Key,
    /// Text that no token matches.
    Junk,
    End,
}

impl Token {
    pub const DECLARED: [Self; 6] = [Self::A, Self::B, Self::Open, Self::Close, Self::Name, Self::Key];
    const ALL: [Self; 8] =
        [Self::A, Self::B, Self::Open, Self::Close, Self::Name, Self::Key, Self::Junk, Self::End];

    /// What rules, conflict reports and `TokenKind` call it.
    pub fn name(self) -> &'static str {
        ["A", "B", "OPEN", "CLOSE", "NAME", "KEY", "Error", "the end of input"][self as usize]
    }

    pub fn named(name: &str) -> Self {
        let token = Self::ALL.into_iter().find(|token| token.name() == name);
        token.unwrap_or_else(|| panic!("no token is called `{name}`"))
    }

    /// In the default vocabulary.
    pub fn text(self) -> &'static str {
        ["a", "b", "(", ")", "ab", "k", "é", ""][self as usize]
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Tokens(u8);

impl Tokens {
    pub fn of(token: Token) -> Self {
        Self(1 << token as u8)
    }

    pub fn contains(self, token: Token) -> bool {
        self.0 & Self::of(token).0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Token> {
        Token::ALL.into_iter().filter(move |&token| self.contains(token))
    }
}

impl FromIterator<Token> for Tokens {
    fn from_iter<I: IntoIterator<Item = Token>>(tokens: I) -> Self {
        tokens.into_iter().map(Self::of).fold(Self::default(), Self::or)
    }
}

impl fmt::Debug for Tokens {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}
