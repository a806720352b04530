//! Attributes: which there are, where each may stand, and what it takes.

use std::ops::RangeInclusive;
use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream};

use super::ast::{Name, Rust};
use super::cursor::Cursor;
use crate::report::{Place, Report, Reports, join};

pub const MAX_LOOKAHEAD: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Grammar,
    Token,
    Rule,
    Alternative,
    Item,
    Use,
    Mode,
}

impl Site {
    fn noun(self) -> &'static str {
        match self {
            Self::Grammar => "the grammar",
            Self::Token => "a token",
            Self::Rule => "a rule",
            Self::Alternative => "an alternative",
            Self::Item => "an item",
            Self::Use => "a `use`",
            Self::Mode => "a mode",
        }
    }
}

const LINT_SITES: &[Site] = &[Site::Grammar, Site::Token, Site::Rule, Site::Use];

const KNOWN: &[(&str, &[Site])] = &[
    ("allow", LINT_SITES),
    ("backtrack", &[Site::Rule]),
    ("bytes", &[Site::Grammar]),
    ("cfg", &[Site::Grammar, Site::Use]),
    ("doc", &[Site::Grammar, Site::Token, Site::Rule, Site::Alternative, Site::Item, Site::Use, Site::Mode]),
    ("greedy", &[Site::Rule, Site::Item]),
    ("ignore_case", &[Site::Grammar, Site::Token]),
    ("inline", &[Site::Rule]),
    ("label", &[Site::Token, Site::Rule]),
    ("left_factor", &[Site::Rule, Site::Grammar]),
    ("left_recursive", &[Site::Rule, Site::Grammar]),
    ("lookahead", &[Site::Rule]),
    ("max_depth", &[Site::Grammar]),
    ("nested", &[Site::Token]),
    ("node", &[Site::Alternative]),
    ("pop", &[Site::Token]),
    ("push", &[Site::Token]),
    ("recover", &[Site::Rule]),
    ("scan", &[Site::Token]),
    ("soft", &[Site::Token]),
    ("trailing", &[Site::Item]),
    ("when", &[Site::Alternative]),
];

/// What stands between `#[` and `]`, for Rust to read.
pub type Meta = Rc<TokenStream>;

#[derive(Clone, Default)]
pub struct Attributes {
    /// Doc comments, and `doc = …`.
    pub docs: Vec<Meta>,
    /// `doc(…)`.
    pub doc_options: Vec<Meta>,
    pub allows: Vec<Meta>,
    pub cfgs: Vec<Meta>,
    pub allows_unused: bool,
    pub backtrack: Option<Place>,
    pub bytes: Option<Place>,
    pub greedy: Option<Place>,
    pub ignore_case: Option<Place>,
    pub inline: Option<Place>,
    pub label: Option<Rc<str>>,
    pub left_factor: Option<Place>,
    pub left_recursive: Option<Place>,
    pub lookahead: Option<(usize, Place)>,
    pub max_depth: Option<u32>,
    pub nested: Option<Place>,
    pub node: Option<Name>,
    pub pop: Option<Place>,
    pub push: Option<Name>,
    pub recover: Option<Rust>,
    pub scan: Option<Rust>,
    pub soft: Option<Name>,
    pub trailing: Option<Place>,
    pub when: Option<Rust>,
}

/// The cursor after any attributes.
pub fn skip(mut cursor: Cursor<'_>) -> Cursor<'_> {
    while cursor.at("#") && cursor.skipping(1).group(Delimiter::Bracket).is_some() {
        cursor = cursor.skipping(2);
    }
    cursor
}

/// Passes the attributes of something that is at one of `sites`. A bad one is reported and left out.
pub fn parse(cursor: &mut Cursor<'_>, sites: &[Site], reports: &mut Reports) -> Attributes {
    let end = skip(*cursor);
    let mut list = cursor.until(end);
    *cursor = end;
    let mut attributes = Attributes::default();
    let mut seen = Vec::new();
    while let Some(hash) = list.eat("#") {
        let place = hash.to(list.place());
        if let Some(Some(meta)) = reports.take(list.enter(Delimiter::Bracket)) {
            reports.take(attributes.add(meta, place, sites, &mut seen));
        }
    }
    attributes
}

impl Attributes {
    fn add(
        &mut self,
        mut meta: Cursor<'_>,
        place: Place,
        sites: &[Site],
        seen: &mut Vec<Rc<str>>,
    ) -> Result<(), Report> {
        let whole = meta;
        let name = meta.eat_name().ok_or_else(|| meta.expected("an attribute's name"))?;
        check_site(&name, place, sites)?;
        let list = match &*name.text {
            "doc" if meta.at("=") => &mut self.docs,
            "doc" => &mut self.doc_options,
            "cfg" => &mut self.cfgs,
            "allow" => {
                self.allows_unused |= meta.enter(Delimiter::Parenthesis)?.is_some_and(names_unused);
                &mut self.allows
            }
            _ if seen.contains(&name.text) => {
                return Err(Report::error(place, format!("`#[{}]` is given twice", name.text)));
            }
            _ => {
                seen.push(name.text.clone());
                return self.set(&name.text, meta, place);
            }
        };
        list.push(Rc::new(whole.to_stream()));
        Ok(())
    }

    fn set(&mut self, name: &str, mut meta: Cursor<'_>, place: Place) -> Result<(), Report> {
        let has_more = !meta.is_empty();
        let argument =
            meta.enter(Delimiter::Parenthesis)?.filter(|inner| !inner.is_empty() && meta.is_empty());
        let misuse = |example: &str| {
            Report::error(place, format!("this attribute is written like `#[{name}{example}]`"))
        };
        let flag = || if has_more { Err(misuse("")) } else { Ok(Some(place)) };
        let argument = |example: &str| argument.ok_or_else(|| misuse(&format!("({example})")));
        let word = |example: &str| {
            let mut inner = argument(example)?;
            inner
                .eat_name()
                .filter(|_| inner.is_empty())
                .ok_or_else(|| misuse(&format!("({example})")))
                .map(Some)
        };
        let rust = |example: &str| {
            let inner = argument(example)?;
            inner.rust::<syn::Expr>("an expression")?;
            Ok::<_, Report>(Some(Rust { code: Rc::new(inner.to_stream()), place }))
        };
        match name {
            "backtrack" => self.backtrack = flag()?,
            "bytes" => self.bytes = flag()?,
            "greedy" => self.greedy = flag()?,
            "ignore_case" => self.ignore_case = flag()?,
            "inline" => self.inline = flag()?,
            "left_factor" => self.left_factor = flag()?,
            "left_recursive" => self.left_recursive = flag()?,
            "nested" => self.nested = flag()?,
            "pop" => self.pop = flag()?,
            "trailing" => self.trailing = flag()?,
            "node" => self.node = word("name")?,
            "push" => self.push = word("mode")?,
            "soft" => self.soft = word("NAME")?,
            "recover" => self.recover = rust("Expr::Error")?,
            "scan" => self.scan = rust("function")?,
            "when" => self.when = rust("|ahead| condition")?,
            "lookahead" => self.lookahead = Some((number(argument("2")?, 2..=MAX_LOOKAHEAD)?, place)),
            "max_depth" => self.max_depth = Some(number(argument("1000")?, 1..=u32::MAX - 1)?),
            _ => {
                let label = argument("\"a number\"")?.rust::<syn::LitStr>("a string")?.value();
                if label.is_empty() || label.contains(char::is_control) {
                    return Err(Report::error(place, "a label is some words on one line"));
                }
                self.label = Some(label.into());
            }
        }
        Ok(())
    }
}

fn check_site(name: &Name, place: Place, sites: &[Site]) -> Result<(), Report> {
    let Some((_, allowed)) = KNOWN.iter().find(|(known, _)| **known == *name.text) else {
        let report = Report::error(name.place, format!("there is no attribute `{}`", name.text));
        return Err(report.suggest(&name.text, KNOWN.iter().map(|(known, _)| *known)));
    };
    if sites.iter().any(|site| allowed.contains(site)) {
        return Ok(());
    }
    let nouns: Vec<String> = allowed.iter().map(|site| site.noun().into()).collect();
    Err(Report::error(
        place,
        format!("`#[{}]` goes on {}, not on {}", name.text, join(&nouns, "or"), sites[0].noun()),
    ))
}

fn names_unused(mut lints: Cursor<'_>) -> bool {
    while !lints.is_empty() && !lints.at_word("unused") && !lints.at_word("dead_code") {
        lints.bump();
    }
    !lints.is_empty()
}

fn number<T>(argument: Cursor<'_>, range: RangeInclusive<T>) -> Result<T, Report>
where
    T: std::str::FromStr<Err: std::fmt::Display> + PartialOrd + std::fmt::Display,
{
    let number =
        argument.rust::<syn::LitInt>("a number").ok().and_then(|literal| literal.base10_parse().ok());
    let message = format!("expected a number from {} to {}", range.start(), range.end());
    number.filter(|number| range.contains(number)).ok_or_else(|| Report::error(argument.extent(), message))
}
