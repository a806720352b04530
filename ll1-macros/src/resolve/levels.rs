//! The names of the levels in `precedence` blocks.

use super::model::Name;
use crate::report::{Report, join};
use crate::syntax::ast::{Body, Level, Rule};

/// Each block has a space of names to itself.
pub(super) fn repeated_names(levels: &[Level]) -> Vec<Report> {
    let names: Vec<&Name> = levels.iter().filter_map(|level| level.name.as_ref()).collect();
    let repeated = |(index, name): (usize, &&Name)| {
        let first = names[..index].iter().find(|earlier| earlier.text == name.text)?;
        let report = Report::error(name.place, format!("two levels are called `{}`", name.text));
        Some(report.also(first.place, format!("the first level called `{}`", name.text)))
    };
    names.iter().enumerate().filter_map(repeated).collect()
}

/// The place of a level in its block. `None` if the rule has a syntax error.
pub(super) fn find(rule: &Rule, used_as: &Name, level: &Name) -> Result<Option<usize>, Report> {
    let name = &rule.name.text;
    let levels = match &rule.body {
        None => return Ok(None),
        Some(Body::Precedence(levels)) => levels,
        Some(Body::Choice(_)) => return Err(has_none(used_as, "is not a `precedence` block")),
    };
    let is_it = |each: &Level| each.name.as_ref().is_some_and(|own| own.text == level.text);
    if let Some(index) = levels.iter().position(is_it) {
        return Ok(Some(index));
    }
    let known = levels.iter().filter_map(|each| Some(format!("`{}`", each.name.as_ref()?.text)));
    let known: Vec<String> = known.collect();
    let report = Report::error(level.place, format!("`{name}` has no level called `{}`", level.text));
    Err(report.help(match &known[..] {
        [] => format!("a level's name goes before its `=`, as in `left {} = …;`", level.text),
        [only] => format!("its only named level is {only}"),
        _ => format!("its named levels are {}", join(&known, "and")),
    }))
}

pub(super) fn has_none(name: &Name, reason: &str) -> Report {
    Report::error(name.place, format!("`{}` {reason}, so it has no levels", name.text))
}
