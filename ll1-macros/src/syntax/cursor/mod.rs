//! A cursor over token trees that knows each token's rank in the input.

mod grouping;
mod rewriting;
mod tree;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

pub use rewriting::rewrite;
pub use tree::{MAX_NESTING, Tree, read};

use super::leaves::{Name, Text};
use crate::report::{Order, Part, Place, Report};

pub enum Quotes {
    Plain,
    Raw,
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    rest: &'a [Tree],
    /// The last token that was passed, or what encloses these.
    pub previous: Place,
    /// How many lists of arguments it is in.
    pub arguments: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(trees: &'a [Tree]) -> Self {
        let call = Span::call_site();
        let previous = Place { first: call, last: call, order: Order(0), part: Part::OWN };
        Self { rest: trees, previous, arguments: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(&self) -> Option<&'a TokenTree> {
        self.rest.first().map(|tree| &tree.raw)
    }

    /// The next token's place, or at the end the last one's.
    pub fn place(&self) -> Place {
        self.rest.first().map_or(self.previous, |tree| tree.place.get())
    }

    pub fn bump(&mut self) -> Place {
        self.previous = self.place();
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.previous
    }

    pub fn skipping(mut self, count: usize) -> Self {
        for _ in 0..count {
            self.bump();
        }
        self
    }

    /// The tokens from here to where `end` stands.
    pub fn until(self, end: Self) -> Self {
        Self { rest: &self.rest[..self.rest.len() - end.rest.len()], ..self }
    }

    /// At the last token.
    pub fn last(self) -> Self {
        self.skipping(self.rest.len().saturating_sub(1))
    }

    pub fn without_last(self) -> Self {
        Self { rest: &self.rest[..self.rest.len().saturating_sub(1)], ..self }
    }

    /// The place of all the tokens that are left.
    pub fn extent(&self) -> Place {
        self.rest.last().map_or(self.previous, |last| self.place().to(last.place.get()))
    }

    pub fn renumber(self, part: Part, count: &mut usize) {
        tree::renumber(self.rest, part, count);
    }

    pub fn to_stream(self) -> TokenStream {
        tree::write(self.rest)
    }

    pub fn at(&self, punctuation: &str) -> bool {
        let mut trees = self.rest.iter();
        punctuation.chars().all(|wanted| matches!(trees.next(), Some(Tree { raw: TokenTree::Punct(punct), .. }) if punct.as_char() == wanted))
    }

    pub fn eat(&mut self, punctuation: &str) -> Option<Place> {
        let start = self.place();
        self.at(punctuation).then(|| {
            *self = self.skipping(punctuation.len());
            start.to(self.previous)
        })
    }

    pub fn ident(&self) -> Option<&'a Ident> {
        match self.peek()? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.ident().is_some_and(|ident| ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word).then(|| self.bump()).is_some()
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        let text = self.ident()?.to_string();
        Some(Name { text: text.trim_start_matches("r#").into(), place: self.bump() })
    }

    /// Passes `pub` or `pub(…)`, and gives it.
    pub fn eat_visibility(&mut self) -> Self {
        let start = *self;
        if self.eat_word("pub") && self.group(Delimiter::Parenthesis).is_some() {
            self.bump();
        }
        start.until(*self)
    }

    pub fn group(&self, delimiter: Delimiter) -> Option<&'a Group> {
        match self.peek()? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    /// Passes a group, and gives a cursor over what is in it.
    pub fn enter(&mut self, delimiter: Delimiter) -> Result<Option<Self>, Report> {
        if self.group(delimiter).is_none() {
            return Ok(None);
        }
        let children = self.rest[0].children.as_deref();
        let previous = self.bump();
        let too_deep = || Report::error(previous, format!("groups may be nested at most {MAX_NESTING} deep"));
        Ok(Some(Self { rest: children.ok_or_else(too_deep)?, previous, ..*self }))
    }

    /// Passes a string. Any other literal is an error that says what was probably meant.
    pub fn eat_string(&mut self) -> Result<Option<(Text, Quotes)>, Report> {
        let Some(TokenTree::Literal(literal)) = self.peek() else { return Ok(None) };
        let (source, place) = (literal.to_string(), self.bump());
        let glued = |word: &str, spaced: String| {
            Report::error(
                place,
                format!("Rust reads `{source}` as one literal, with `{word}` as a part of it"),
            )
            .help(format!("add a space: `{spaced}`"))
        };
        match syn::parse2(TokenTree::Literal(literal.clone()).into()) {
            Ok(syn::Lit::Str(string)) if !string.suffix().is_empty() => {
                let suffix = string.suffix();
                Err(glued(suffix, format!("{} {suffix}", &source[..source.len() - suffix.len()])))
            }
            Ok(syn::Lit::Str(string)) => {
                let quotes = if source.starts_with('r') { Quotes::Raw } else { Quotes::Plain };
                Ok(Some((Text { value: string.value(), place }, quotes)))
            }
            Ok(syn::Lit::ByteStr(_) | syn::Lit::CStr(_)) => {
                let (prefix, string) = source.split_at(1);
                let report = glued(prefix, format!("{prefix} {string}"));
                Err(if prefix == "b" {
                    report.help(format!(
                        "if you meant bytes, write `{string}` and put `#[bytes]` on the grammar"
                    ))
                } else {
                    report
                })
            }
            Ok(syn::Lit::Char(character)) => Err(Report::error(place, "literal text goes in double quotes")
                .help(format!("write `{:?}`", character.value().to_string()))),
            _ => Err(Report::error(place, "literal text goes in double quotes")
                .help(format!("write `{source:?}`"))),
        }
    }

    pub fn expected(&self, what: &str) -> Report {
        let found = match self.peek() {
            None => return Report::error(self.previous, format!("expected {what} after this")),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "(".into(),
                Delimiter::Bracket => "[".into(),
                Delimiter::Brace | Delimiter::None => "{".into(),
            },
            Some(token) => token.to_string(),
        };
        Report::error(self.place(), format!("expected {what}, found `{found}`"))
    }

    pub fn finish(&self, what: &str) -> Result<(), Report> {
        if self.is_empty() { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Parses all that is left as Rust.
    pub fn rust<T: syn::parse::Parse>(self, what: &str) -> Result<T, Report> {
        if self.is_empty() {
            return Err(self.expected(what));
        }
        syn::parse2(self.to_stream())
            .map_err(|error| Report::error(self.extent(), format!("this is not {what}: {error}")))
    }

    /// Passes the tokens up to the first one outside `<…>` at which `stop` holds, and gives them.
    pub fn outside_angles_until(&mut self, stop: impl Fn(&Self) -> bool) -> Self {
        let start = *self;
        let mut depth = 0_usize;
        while !self.is_empty() && (depth > 0 || !stop(self)) {
            // In a fragment such as `1 << 2`, these signs are no brackets.
            if let Some(&length) = self.rest[0].fragments.last().filter(|_| depth > 0) {
                *self = self.skipping(length);
            } else if self.eat("->").is_none() {
                depth = (depth + usize::from(self.at("<"))).saturating_sub(usize::from(self.at(">")));
                self.bump();
            }
        }
        start.until(*self)
    }
}
