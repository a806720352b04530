//! Rules, and the habits that people bring to them from other tools.

use std::rc::Rc;

use proc_macro2::{Delimiter, Ident};

use super::ast::{Alternative, Atom, Body, Fixity, Item, Level, Name, Reference, Rule, RuleType, Suffix};
use super::attributes::{self, AlternativeAttributes, ItemAttributes, RuleAttributes};
use super::cursor::{Cursor, MAX_NESTING, Quotes};
use crate::report::{Place, Report, Reports};

const NO_ANGLE_BRACKETS: &str = "a name needs no angle brackets, and a binding is written `name:item`";

/// Parses what follows the keyword `rule`.
pub fn parse(
    mut cursor: Cursor<'_>,
    attributes: RuleAttributes,
    is_public: bool,
    reports: &mut Reports,
) -> Result<Rule, Report> {
    let name = cursor.eat_name().ok_or_else(|| cursor.expected("the rule's name"))?;
    let mut rule =
        Rule { attributes, is_public, name, parameters: Vec::new(), ty: RuleType::Absent, body: None };
    if cursor.at("<") && !cursor.at("<-") {
        let list = cursor.outside_angles_until(|cursor| !cursor.at("<"));
        let Some(parameters) = reports.take(parameters(list.skipping(1))) else { return Ok(rule) };
        rule.parameters = parameters;
    }
    if cursor.group(Delimiter::Parenthesis).is_some() {
        let name = &rule.name.text;
        reports.add(Report::error(cursor.bump(), "a rule takes no parameters in parentheses").helps(&[
            "declare Rust values on the grammar, as in `grammar calc(env: &Env);`".into(),
            format!("to pass it tokens and rules, write `rule {name}<X> = …;`"),
        ]));
    }
    let has_colon_type = cursor.at(":") && !cursor.at("::=") && !cursor.at(":=") && has_equals_sign(cursor);
    if has_colon_type {
        reports.error(cursor.bump(), "a rule's type follows `->`, not `:`");
    }
    if has_colon_type || cursor.eat("->").is_some() {
        let ty = cursor.outside_angles_until(|cursor| cursor.at("=") || cursor.at("::="));
        if let Err(report) =
            ty.rust::<syn::Type>(if cursor.is_empty() { "a type, followed by `=`" } else { "a type" })
        {
            rule.ty = RuleType::Unknown(report.place, report.message.as_str().into());
            reports.add(report);
            return Ok(rule);
        }
        rule.ty = RuleType::Given(Rc::new(ty.to_stream()));
    }
    let body = equals_sign(&mut cursor, reports).and_then(|()| body(cursor, reports));
    rule.body = reports.take(body);
    Ok(rule)
}

/// Takes what follows the `<`.
fn parameters(mut list: Cursor<'_>) -> Result<Vec<Name>, Report> {
    let mut names: Vec<Name> = Vec::new();
    loop {
        let of_rust = |report: Report| {
            report.help("a rule's parameters stand for tokens and rules; Rust's lifetimes, types and bounds go on the grammar, as in `grammar calc<T: Copy>;`")
        };
        let name = list.eat_name().ok_or_else(|| list.expected("a parameter's name"));
        let name = name.map_err(|report| if list.at("'") { of_rust(report) } else { report })?;
        if names.iter().any(|earlier| earlier.text == name.text) {
            return Err(Report::error(
                name.place,
                format!("there is already a parameter called `{}`", name.text),
            ));
        }
        names.push(name);
        let has_comma = list.eat(",").is_some();
        if list.at(">") {
            return Ok(names);
        } else if !has_comma {
            let report = list.expected("`,` or `>`");
            return Err(if list.at(":") { of_rust(report) } else { report });
        }
    }
}

fn has_equals_sign(mut cursor: Cursor<'_>) -> bool {
    cursor.outside_angles_until(|cursor| cursor.at("="));
    !cursor.is_empty() && !cursor.at("=>")
}

pub fn equals_sign(cursor: &mut Cursor<'_>, reports: &mut Reports) -> Result<(), Report> {
    for foreign in ["::=", ":=", "<-", "=>", ":"] {
        if let Some(place) = cursor.eat(foreign) {
            reports.error(place, format!("write `=` here, not `{foreign}`"));
            return Ok(());
        }
    }
    cursor.eat("=").map(drop).ok_or_else(|| cursor.expected("`=`"))
}

fn body(mut cursor: Cursor<'_>, reports: &mut Reports) -> Result<Body, Report> {
    if !cursor.eat_word("precedence") {
        return alternatives(cursor, reports).map(Body::Choice);
    }
    let mut block =
        cursor.enter(Delimiter::Brace)?.ok_or_else(|| cursor.expected("`{` and the levels of operators"))?;
    cursor.finish("`;`")?;
    let mut levels = Vec::new();
    while !block.is_empty() {
        let keywords = Fixity::ALL.map(Fixity::keyword);
        let Some(fixity) = Fixity::ALL.into_iter().find(|fixity| block.at_word(fixity.keyword())) else {
            let word = block.ident().map(ToString::to_string).unwrap_or_default();
            return Err(block
                .expected("`left`, `right`, `nonassoc`, `prefix`, `postfix` or `atom`")
                .suggest(&word, keywords));
        };
        block.bump();
        let name = if has_level_name(block) { block.eat_name() } else { None };
        equals_sign(&mut block, reports)?;
        let start = block;
        let begins_level = |at: Cursor<'_>| {
            keywords.iter().any(|keyword| at.at_word(keyword))
                && (at.skipping(1).at("=") || has_level_name(at.skipping(1)))
        };
        while !block.is_empty() && !block.at(";") && !begins_level(block) {
            block.bump();
        }
        levels.push(Level { fixity, name, alternatives: alternatives(start.until(block), reports)? });
        if block.eat(";").is_none() && !block.is_empty() {
            reports.error(block.previous, "expected `;` after this");
        }
    }
    Ok(Body::Precedence(levels))
}

fn has_level_name(cursor: Cursor<'_>) -> bool {
    cursor.ident().is_some() && cursor.skipping(1).at("=")
}

fn alternatives(mut cursor: Cursor<'_>, reports: &mut Reports) -> Result<Vec<Alternative>, Report> {
    cursor.eat("|");
    let mut alternatives = Vec::new();
    loop {
        alternatives.push(alternative(&mut cursor, reports)?);
        if let Some(slash) = cursor.eat("/") {
            reports.add(
                Report::error(slash, "alternatives are separated by `|`, not `/`")
                    .help("their order means nothing, unless the rule has `#[backtrack]`"),
            );
        } else if cursor.is_empty() {
            return Ok(alternatives);
        } else if cursor.eat("|").is_none() {
            let report = cursor.expected("`|` or `;`");
            return Err(report.help(
                "braces are an action, which ends its alternative; write `( … )*` for repetition, or `a ({ … }) b` to run code in the middle",
            ));
        }
    }
}

fn alternative(cursor: &mut Cursor<'_>, reports: &mut Reports) -> Result<Alternative, Report> {
    let (AlternativeAttributes { cfgs, when: guard, node }, mut attributes) =
        attributes::parse_before_alternative(cursor, reports);
    let start = cursor.place();
    let mut alternative =
        Alternative { cfgs, guard, node, items: Vec::new(), spans: Vec::new(), action: None, place: start };
    let mut bound: Vec<Ident> = Vec::new();
    let is_over = |cursor: &Cursor<'_>| {
        cursor.is_empty()
            || cursor.at("|")
            || cursor.at("/")
            || cursor.at("=>")
            || cursor.group(Delimiter::Brace).is_some()
    };
    while !is_over(cursor) {
        let binding = binding(cursor, &mut bound, reports)?;
        if let Some(at) = cursor.eat("@") {
            let name = binding.ok_or_else(|| Report::error(at, "`@` needs a name, as in `span:@`"))?;
            refuse_itemless(&attributes, reports);
            alternative.spans.push((name, alternative.items.len()));
        } else {
            alternative.items.push(item(cursor, binding, &attributes, reports)?);
        }
        alternative.place = start.to(cursor.previous);
        attributes = attributes::parse(cursor, reports);
    }
    refuse_itemless(&attributes, reports);
    if let Some(arrow) = cursor.eat("=>") {
        let report = Report::error(arrow, "an action follows its items directly, without `=>`")
            .help("write it in braces, as in `n:NUMBER { n.len() }`");
        if cursor.group(Delimiter::Brace).is_none() {
            return Err(report);
        }
        reports.add(report);
    }
    if let Some(action) = cursor.group(Delimiter::Brace) {
        alternative.action = Some(Rc::new(action.clone()));
        cursor.bump();
    } else if alternative.items.is_empty() && alternative.spans.is_empty() {
        return Err(Report::error(start, "this alternative has nothing in it")
            .help("write `()` for an alternative that matches nothing"));
    }
    Ok(alternative)
}

fn refuse_itemless(attributes: &ItemAttributes, reports: &mut Reports) {
    if let Some(place) = attributes.greedy.or(attributes.trailing) {
        reports.error(place, "this attribute goes before its item");
    }
}

fn binding(
    cursor: &mut Cursor<'_>,
    bound: &mut Vec<Ident>,
    reports: &mut Reports,
) -> Result<Option<Ident>, Report> {
    let is_binding =
        |at: Cursor<'_>| at.ident().is_some() && at.skipping(1).at(":") && !at.skipping(1).at("::");
    if cursor.at_word("mut") && is_binding(cursor.skipping(1)) {
        reports.add(
            Report::error(cursor.bump(), "a binding needs no `mut`")
                .help("an action may change any of its bindings"),
        );
    }
    let Some(name) = cursor.ident().filter(|_| is_binding(*cursor)) else { return Ok(None) };
    let place = cursor.place();
    let is_valid = name == "_" || cursor.until(cursor.skipping(1)).rust::<syn::Ident>("a name").is_ok();
    *cursor = cursor.skipping(2);
    if !is_valid {
        reports.error(place, format!("`{name}` is a keyword of Rust, so an action could not use it"));
    } else if name != "_" && bound.contains(name) {
        reports.error(place, format!("`{name}` is bound twice in this alternative"));
    }
    bound.push(name.clone());
    Ok(Some(name.clone()))
}

fn item(
    cursor: &mut Cursor<'_>,
    binding: Option<Ident>,
    attributes: &ItemAttributes,
    reports: &mut Reports,
) -> Result<Item, Report> {
    let mut item = bare_item(cursor, reports)?;
    item.binding = binding;
    item.suffix = suffix(cursor, attributes.trailing, reports)?;
    item.place = item.place.to(cursor.previous);
    if let Some(first) = &item.suffix
        && let Some(second) = ["**", "++", "?", "*", "+"].into_iter().find(|sign| cursor.at(sign))
    {
        let first = match first {
            Suffix::Optional => "?",
            Suffix::Repeated { at_least_one } => ["*", "+"][usize::from(*at_least_one)],
            Suffix::Separated { at_least_one, .. } => [" ** s", " ++ s"][usize::from(*at_least_one)],
        };
        let second = if second.len() == 2 { format!(" {second} t") } else { second.into() };
        return Err(Report::error(cursor.place(), "an item takes one suffix")
            .help(format!("put it in a group first, as in `(x{first}){second}`")));
    }
    match (attributes.greedy, &item.suffix) {
        (Some(place), None) => {
            reports.error(place, "`#[greedy]` goes on a rule, or on an item with `?`, `*`, `+`, `**` or `++`")
        }
        (greedy, _) => item.greedy = greedy,
    }
    if let Some(place) =
        attributes.trailing.filter(|_| !matches!(item.suffix, Some(Suffix::Separated { .. })))
    {
        reports.error(place, "`#[trailing]` goes on an item with `**` or `++`");
    }
    Ok(item)
}

fn suffix(
    cursor: &mut Cursor<'_>,
    trailing: Option<Place>,
    reports: &mut Reports,
) -> Result<Option<Suffix<Box<Item>>>, Report> {
    for (separated, repeated, at_least_one) in [("**", "*", false), ("++", "+", true)] {
        if cursor.eat(separated).is_some() {
            let separator = Box::new(bare_item(cursor, reports)?);
            return Ok(Some(Suffix::Separated { at_least_one, separator, trailing: trailing.is_some() }));
        }
        if cursor.eat(repeated).is_some() {
            return Ok(Some(Suffix::Repeated { at_least_one }));
        }
    }
    Ok(cursor.eat("?").map(|_| Suffix::Optional))
}

fn bare_item(cursor: &mut Cursor<'_>, reports: &mut Reports) -> Result<Item, Report> {
    let place = cursor.place();
    let atom = if let Some((text, quotes)) = cursor.eat_string()? {
        if matches!(quotes, Quotes::Raw) {
            return Err(Report::error(place, "a pattern cannot stand in a rule")
                .help("give it a name, as in `token NUMBER = r\"[0-9]+\";`, and use that"));
        }
        Atom::Literal(text)
    } else if cursor.eat("~").is_some() {
        if cursor.at("~") {
            return Err(Report::error(cursor.place(), "`~` goes before a token, or a group of tokens"));
        }
        Atom::AnyBut(Box::new(bare_item(cursor, reports)?))
    } else if cursor.at_word("precedence") {
        return Err(Report::error(place, "a `precedence` block must be the whole of its rule"));
    } else if let Some(name) = cursor.eat_name() {
        let arguments = if cursor.eat("<").is_some() { arguments(cursor, reports)? } else { Vec::new() };
        let level =
            cursor.eat("::").map(|_| cursor.eat_name().ok_or_else(|| cursor.expected("a level's name")));
        Atom::Reference(Reference { name, arguments, level: level.transpose()? })
    } else if let Some(inner) = cursor.enter(Delimiter::Parenthesis)? {
        let nothing = || Alternative {
            cfgs: Vec::new(),
            guard: None,
            node: None,
            items: Vec::new(),
            spans: Vec::new(),
            action: None,
            place,
        };
        Atom::Group(if inner.is_empty() { vec![nothing()] } else { alternatives(inner, reports)? })
    } else {
        return Err(foreign_item(cursor));
    };
    Ok(plain(atom, place.to(cursor.previous)))
}

fn plain(atom: Atom, place: Place) -> Item {
    Item { binding: None, atom, suffix: None, greedy: None, place, atom_place: place }
}

/// Passes what follows the `<`.
fn arguments(cursor: &mut Cursor<'_>, reports: &mut Reports) -> Result<Vec<Item>, Report> {
    cursor.arguments += 1;
    if cursor.arguments > MAX_NESTING {
        return Err(Report::error(
            cursor.previous,
            format!("arguments may be nested at most {MAX_NESTING} deep"),
        ));
    }
    let mut arguments = Vec::new();
    loop {
        arguments.push(match cursor.eat("!") {
            Some(place) => plain(Atom::Never, place),
            None if cursor.at(">") || cursor.at(",") => return Err(cursor.expected("an argument")),
            None => bare_item(cursor, reports)?,
        });
        let has_comma = cursor.eat(",").is_some();
        if cursor.eat(">").is_some() {
            cursor.arguments -= 1;
            return Ok(arguments);
        } else if !has_comma {
            let report = cursor.expected("`,` or `>`");
            return Err(if cursor.is_empty() {
                report
            } else if cursor.at(":") {
                report.help(NO_ANGLE_BRACKETS)
            } else {
                report
                    .help("an argument is one item with no suffix; put more in a group, as in `list<(a b?)>`")
            });
        }
    }
}

fn foreign_item(cursor: &Cursor<'_>) -> Report {
    let report = cursor.expected("a name, a literal or a group");
    let help = if cursor.group(Delimiter::Bracket).is_some() {
        "an optional item is written `x?`, and a class of characters goes in a token's pattern"
    } else if cursor.at(",") {
        "items follow each other with only a space between them"
    } else if cursor.at("#") {
        "an attribute goes before the whole item, as in `#[trailing] items:item ** \",\"`"
    } else if cursor.at("<") {
        NO_ANGLE_BRACKETS
    } else if cursor.at("!") || cursor.at("&") {
        "there are no predicates; see `#[lookahead]` and `#[when]`"
    } else if cursor.at("$") {
        "a token's value is its text, and `span:@` binds the range that has been matched"
    } else if cursor.at("%") {
        "a separated list is written `item ** \",\"`"
    } else {
        return report;
    };
    report.help(help)
}
