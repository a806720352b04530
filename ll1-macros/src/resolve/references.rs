//! What a name in a rule means, and whether it has the right arguments and a level that there is.

use std::rc::Rc;

use fnv::FnvHashSet;

use super::ids::{RuleId, TerminalId};
use super::levels;
use super::names::{Names, Symbol};
use crate::report::{Report, Reports};
use crate::syntax::ast::{File, Name, Reference, Rule};

pub(super) enum Meaning {
    Token(TerminalId),
    Parameter(usize),
    /// With the place of a level in its block.
    Rule(RuleId, Option<usize>),
}

pub(super) struct References<'a> {
    file: &'a File,
    names: &'a Names,
    /// An unknown name is reported where it is first used.
    undefined: FnvHashSet<Rc<str>>,
}

impl<'a> References<'a> {
    pub(super) fn new(file: &'a File, names: &'a Names) -> Self {
        Self { file, names, undefined: FnvHashSet::default() }
    }

    pub(super) fn name_of(&self, rule: RuleId) -> Rc<str> {
        self.file.rules[rule.0].name.text.clone()
    }

    /// `None` if it is in error, or rests on something that is.
    pub(super) fn meaning(
        &mut self,
        within: RuleId,
        reference: &Reference,
        reports: &mut Reports,
    ) -> Option<Meaning> {
        let (name, parameters) = (&reference.name, &self.file.rules[within.0].parameters);
        let parameter = parameters.iter().position(|parameter| parameter.text == name.text);
        let meaning = match (parameter, self.names.get(&name.text)) {
            (Some(index), _) => plain(reference, "is a parameter").map(|()| Some(Meaning::Parameter(index))),
            (_, Some(Symbol::Token(token))) => {
                plain(reference, "is a token").map(|()| Some(Meaning::Token(token)))
            }
            (_, Some(Symbol::Rule(rule))) => call(rule, &self.file.rules[rule.0], reference),
            (_, Some(Symbol::Trivia)) => {
                Err(Report::error(name.place, format!("`{}` is skipped, so no rule can see it", name.text))
                    .help("declare it with `token` in place of `skip`"))
            }
            (_, None) if !self.undefined.insert(name.text.clone()) => Ok(None),
            (_, None) if ["EOF", "EOI"].contains(&&*name.text) => {
                Err(Report::error(name.place, format!("there is no rule or token called `{}`", name.text))
                    .help("leave it out: a `pub` rule always reads the whole input"))
            }
            (_, None) => Err(self.names.undefined(name, "rule or token", parameters)),
        };
        reports.take(meaning).flatten()
    }
}

/// Refuses arguments and a level.
fn plain(Reference { name, arguments, level }: &Reference, reason: &str) -> Result<(), Report> {
    match level {
        _ if !arguments.is_empty() => Err(takes_none(name, &format!("{reason}, so it"))),
        Some(_) => Err(levels::has_none(name, reason)),
        None => Ok(()),
    }
}

fn takes_none(name: &Name, subject: &str) -> Report {
    Report::error(name.place, format!("`{}` {subject} takes no arguments", name.text))
        .help("if what follows it is another item, write that without angle brackets")
}

fn call(id: RuleId, rule: &Rule, reference: &Reference) -> Result<Option<Meaning>, Report> {
    let Reference { name, arguments, level } = reference;
    let (wanted, given) = (rule.parameters.len(), arguments.len());
    if wanted != given {
        let count =
            |count: usize| if count == 1 { "1 argument".into() } else { format!("{count} arguments") };
        let names: Vec<&str> = rule.parameters.iter().map(|parameter| &*parameter.text).collect();
        let form = format!("{}<{}>", name.text, names.join(", "));
        let place = arguments.last().map_or(name.place, |last| name.place.to(last.place));
        return match (wanted, given) {
            // A syntax error may have cost it its parameters.
            (0, _) if rule.body.is_none() => Ok(None),
            (0, _) => Err(takes_none(name, "has no parameters, so it")),
            (_, 0) => Err(Report::error(
                place,
                format!("`{}` takes {}, and is given none", name.text, count(wanted)),
            )
            .help(format!("write it like `{form}`, with a token, a rule or a group for each parameter"))),
            _ => Err(Report::error(
                place,
                format!("`{}` takes {}, and is given {given}", name.text, count(wanted)),
            )
            .help(format!("it is declared as `{form}`"))),
        };
    }
    let level = level.as_ref().map(|level| levels::find(rule, name, level)).transpose()?;
    Ok(Some(Meaning::Rule(id, level.flatten())))
}
