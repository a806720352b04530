//! One attribute, and the kinds of argument that it can take.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::str::FromStr;

use ll1_format::MAX_LOOKAHEAD;
use proc_macro2::{Delimiter, TokenStream};

use crate::report::{Place, Report};
use crate::syntax::cursor::{Cursor, Quotes};
use crate::syntax::leaves::{Condition, Name, Rust, Text};

/// What stands between `#[` and `]`, for Rust to read.
pub type Meta = Rc<TokenStream>;

/// How far a choice may look.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sight {
    Tokens(usize),
    Unbounded,
}

/// As it is written in `#[lookahead(…)]`.
impl Display for Sight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tokens(count) => count.fmt(f),
            Self::Unbounded => f.write_str("*"),
        }
    }
}

pub struct Attribute<'a> {
    pub name: Name,
    pub place: Place,
    /// All that is in the brackets.
    pub whole: Cursor<'a>,
    /// What follows the name.
    pub rest: Cursor<'a>,
    /// Whether an earlier one of the same list has its name.
    pub is_repeated: bool,
}

/// Each `example` is an argument to show if the one that is given has the wrong shape.
impl<'a> Attribute<'a> {
    pub fn meta(&self) -> Meta {
        Rc::new(self.whole.to_stream())
    }

    pub fn flag(&self) -> Result<Place, Report> {
        if self.rest.is_empty() { Ok(self.place) } else { Err(self.misuse("")) }
    }

    pub fn word(&self, example: &str) -> Result<Name, Report> {
        let mut inner = self.argument(example)?;
        inner.eat_name().filter(|_| inner.is_empty()).ok_or_else(|| self.misuse(&format!("({example})")))
    }

    pub fn expression(&self, example: &str) -> Result<Rust, Report> {
        let inner = self.argument(example)?;
        inner.rust::<syn::Expr>("an expression")?;
        Ok(Rust { code: Rc::new(inner.to_stream()), place: self.place })
    }

    pub fn number<T>(&self, example: &str, range: RangeInclusive<T>) -> Result<T, Report>
    where
        T: FromStr<Err: Display> + PartialOrd + Display,
    {
        number(self.argument(example)?, range)
    }

    pub fn condition(&self) -> Result<Condition, Report> {
        Ok(Condition(Rc::new(self.argument("feature = \"name\"")?.to_stream())))
    }

    /// The most bytes in an item of a stream.
    pub fn item_limit(&self) -> Result<(u64, Place), Report> {
        const DEFAULT: u64 = 256 << 20;
        if self.rest.is_empty() {
            return Ok((DEFAULT, self.place));
        }
        let mut argument = self.argument("max = 65536")?;
        if !argument.eat_word("max") || argument.eat("=").is_none() {
            return Err(self.misuse("(max = 65536)"));
        }
        Ok((number(argument, 1..=u64::MAX)?, self.place))
    }

    pub fn sight(&self) -> Result<(Sight, Place), Report> {
        let argument = self.argument("2")?;
        if argument.at("*") && argument.skipping(1).is_empty() {
            return Ok((Sight::Unbounded, self.place));
        }
        let message =
            format!("expected a number from 2 to {MAX_LOOKAHEAD}, or `*` to look as far as it takes");
        let count =
            self.number("2", 2..=MAX_LOOKAHEAD).map_err(|_| Report::error(argument.extent(), message))?;
        Ok((Sight::Tokens(count), self.place))
    }

    pub fn label(&self) -> Result<Rc<str>, Report> {
        let label = self.argument("\"a number\"")?.rust::<syn::LitStr>("a string")?.value();
        if label.is_empty() || label.contains(char::is_control) {
            return Err(Report::error(self.place, "a label is some words on one line"));
        }
        Ok(label.into())
    }

    /// Openers with their closers.
    pub fn pairs(&self) -> Result<(Vec<(Text, Text)>, Place), Report> {
        const EXAMPLE: &str = r#""(" .. ")", "[" .. "]""#;
        let (mut list, mut pairs) = (self.argument(EXAMPLE)?, Vec::new());
        let misuse = || self.misuse(&format!("({EXAMPLE})"));
        let literal = |list: &mut Cursor<'_>| match list.eat_string()? {
            Some((text, Quotes::Plain)) => Ok(text),
            _ => Err(misuse()),
        };
        while !list.is_empty() {
            let opener = literal(&mut list)?;
            list.eat("..").ok_or_else(misuse)?;
            pairs.push((opener, literal(&mut list)?));
            if list.eat(",").is_none() && !list.is_empty() {
                return Err(misuse());
            }
        }
        Ok((pairs, self.place))
    }

    /// Whether one of the `words` is in the parentheses after the name.
    pub fn lists_any(&self, words: &[&str]) -> Result<bool, Report> {
        let Some(mut list) = { self.rest }.enter(Delimiter::Parenthesis)? else { return Ok(false) };
        while !list.is_empty() && !words.iter().any(|word| list.at_word(word)) {
            list.bump();
        }
        Ok(!list.is_empty())
    }

    fn argument(&self, example: &str) -> Result<Cursor<'a>, Report> {
        let mut rest = self.rest;
        let inner = rest.enter(Delimiter::Parenthesis)?.filter(|inner| !inner.is_empty() && rest.is_empty());
        inner.ok_or_else(|| self.misuse(&format!("({example})")))
    }

    fn misuse(&self, example: &str) -> Report {
        Report::error(self.place, format!("this attribute is written like `#[{}{example}]`", self.name.text))
    }
}

fn number<T>(written: Cursor<'_>, range: RangeInclusive<T>) -> Result<T, Report>
where
    T: FromStr<Err: Display> + PartialOrd + Display,
{
    let number = written.rust::<syn::LitInt>("a number").ok().and_then(|literal| literal.base10_parse().ok());
    let message = format!("expected a number from {} to {}", range.start(), range.end());
    number.filter(|number| range.contains(number)).ok_or_else(|| Report::error(written.extent(), message))
}
