//! Attributes: which there are, where each may stand, and what it takes.

mod attribute;
mod sites;

use proc_macro2::Delimiter;

use attribute::Attribute;
pub use attribute::{Meta, Sight};
use sites::Site;
pub use sites::{
    AlternativeAttributes, Docs, FragmentAttributes, GrammarAttributes, IncludeAttributes, ItemAttributes,
    LexerAttributes, ModeAttributes, PatternAttributes, RuleAttributes, TokenAttributes, UseAttributes,
};

use super::cursor::Cursor;
use crate::report::{Report, Reports, join};

/// Those of Rust's own, which may be given more than once.
const REPEATABLE: [&str; 3] = ["allow", "cfg", "doc"];

/// The cursor after any attributes.
pub fn skip(mut cursor: Cursor<'_>) -> Cursor<'_> {
    while cursor.at("#") && cursor.skipping(1).group(Delimiter::Bracket).is_some() {
        cursor = cursor.skipping(2);
    }
    cursor
}

/// Passes the attributes of a site. A bad one is reported and left out.
pub fn parse<S: Site>(cursor: &mut Cursor<'_>, reports: &mut Reports) -> S {
    let mut site = S::default();
    for_each(cursor, reports, |attribute| set(&mut site, attribute));
    site
}

/// The attributes of an alternative stand together with those of its first item.
pub fn parse_before_alternative(
    cursor: &mut Cursor<'_>,
    reports: &mut Reports,
) -> (AlternativeAttributes, ItemAttributes) {
    let (mut alternative, mut item) = Default::default();
    for_each(cursor, reports, |attribute| match ItemAttributes::setter(&attribute.name.text) {
        Some(_) => set(&mut item, attribute),
        None => set(&mut alternative, attribute),
    });
    (alternative, item)
}

fn for_each(
    cursor: &mut Cursor<'_>,
    reports: &mut Reports,
    mut each: impl FnMut(&Attribute<'_>) -> Result<(), Report>,
) {
    let end = skip(*cursor);
    let mut list = cursor.until(end);
    *cursor = end;
    let mut seen = Vec::new();
    while let Some(hash) = list.eat("#") {
        let place = hash.to(list.place());
        let Some(Some(whole)) = reports.take(list.enter(Delimiter::Bracket)) else { continue };
        let mut rest = whole;
        let Some(name) = rest.eat_name() else {
            reports.add(rest.expected("an attribute's name"));
            continue;
        };
        let is_repeated = seen.contains(&name.text);
        seen.push(name.text.clone());
        reports.take(each(&Attribute { name, place, whole, rest, is_repeated }));
    }
}

fn set<S: Site>(site: &mut S, attribute: &Attribute<'_>) -> Result<(), Report> {
    let name = &*attribute.name.text;
    let setter = S::setter(name).ok_or_else(|| misplaced(attribute, S::NOUN))?;
    if attribute.is_repeated && !REPEATABLE.contains(&name) {
        return Err(Report::error(attribute.place, format!("`#[{name}]` is given twice")));
    }
    setter(site, attribute)
}

fn misplaced(attribute: &Attribute<'_>, noun: &str) -> Report {
    let (name, all) = (&*attribute.name.text, sites::all());
    let homes = all.iter().filter(|(_, names)| names.contains(&name));
    let homes: Vec<String> = homes.map(|&(noun, _)| noun.into()).collect();
    if homes.is_empty() {
        let report = Report::error(attribute.name.place, format!("there is no attribute `{name}`"));
        return report.suggest(name, all.into_iter().flat_map(|(_, names)| names));
    }
    Report::error(attribute.place, format!("`#[{name}]` goes on {}, not on {noun}", join(&homes, "or")))
}
