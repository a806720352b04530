//! Where `#[prefix]` and `#[stream]` are refused.

use crate::report::{Place, Report, Reports};
use crate::syntax::ast::{Alternative, Atom, Body, File, Form, Item, Suffix, TokenDeclaration};

pub(super) fn check(file: &File, reports: &mut Reports) {
    for rule in &file.rules {
        let stream = rule.attributes.stream.map(|(_, place)| place);
        for (name, place) in [("prefix", rule.attributes.prefix), ("stream", stream)] {
            if let Some(place) = place.filter(|_| !rule.is_public) {
                let message = format!("`#[{name}]` adds a function to a `pub` rule, and this one is not");
                reports.add(Report::error(place, message).help(match rule.parameters.is_empty() {
                    true => format!("write `pub rule {}`", rule.name.text),
                    false => "put it on a `pub` rule that gives this one its arguments".into(),
                }));
            }
        }
        if let Some((place, obstacle)) = stream.and_then(|place| Some((place, obstacle(file)?))) {
            let Obstacle { what, why, at } = obstacle;
            let report = Report::error(place, format!("a grammar with {what} cannot be streamed: {why}"))
                .help(
                    "cut the input into items yourself, or read them from memory one by one with `#[prefix]`",
                );
            reports.add(report.also(at, "what cannot be streamed"));
        }
    }
}

struct Obstacle {
    what: &'static str,
    why: &'static str,
    at: Place,
}

fn obstacle(file: &File) -> Option<Obstacle> {
    let lexer = file.header.lexer.as_ref().map(|lexer| Obstacle {
        what: "a `lexer`",
        why: "that is given the whole text at once",
        at: lexer.place,
    });
    let guard = || {
        let mut bodies = file.rules.iter().filter_map(|rule| rule.body.as_ref());
        let at = bodies.find_map(|body| match body {
            Body::Choice(alternatives) => first_guard(alternatives),
            Body::Precedence(levels) => levels.iter().find_map(|level| first_guard(&level.alternatives)),
        })?;
        Some(Obstacle { what: "a guard", why: "an item's end has to be found before its actions run", at })
    };
    lexer.or_else(|| file.tokens.iter().find_map(token_obstacle)).or_else(guard)
}

fn token_obstacle(token: &TokenDeclaration) -> Option<Obstacle> {
    if let Some(scanner) = &token.attributes.scan {
        return Some(Obstacle {
            what: "a scanner",
            why: "nothing tells how far that has read",
            at: scanner.place,
        });
    }
    let Some(Form::Delimited(opener, closer)) = &token.form else { return None };
    let [opener, closer] = [opener, closer].map(|text| text.value.to_ascii_lowercase());
    let inside = opener.strip_suffix(|_| true)?;
    let at = token.attributes.nested.filter(|_| inside.contains(&closer))?;
    Some(Obstacle {
        what: "such a nested token",
        why: "its closer may turn out to be a part of an opener",
        at,
    })
}

fn first_guard(alternatives: &[Alternative]) -> Option<Place> {
    alternatives.iter().find_map(|it| {
        it.guard.as_ref().map(|guard| guard.place).or_else(|| it.items.iter().find_map(guard_in))
    })
}

fn guard_in(item: &Item) -> Option<Place> {
    let in_atom = match &item.atom {
        Atom::Group(alternatives) => first_guard(alternatives),
        Atom::Reference(reference) => reference.arguments.iter().find_map(guard_in),
        Atom::Literal(_) | Atom::AnyBut(_) | Atom::Never => None,
    };
    in_atom.or_else(|| match &item.suffix {
        Some(Suffix::Separated { separator, .. }) => guard_in(separator),
        _ => None,
    })
}
