//! The names of rules and tokens, and which ones are allowed.

use std::rc::Rc;

use fnv::FnvHashMap;

use super::ids::{RuleId, TerminalId};
use crate::report::{Part, Report, Reports};
use crate::syntax::ast::Name;

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Token(TerminalId),
    Trivia,
    Rule(RuleId),
}

/// Tokens and rules share one space of names.
#[derive(Default)]
pub(super) struct Names {
    symbols: FnvHashMap<Rc<str>, (Symbol, Name)>,
    /// Those of the `pattern`s, which have a space of their own.
    pub(super) parts: Vec<Rc<str>>,
    pub(super) left_out: Vec<Name>,
}

impl Names {
    /// False if the name is refused. `reserved` are the variants that its enum of kinds has already.
    pub(super) fn declare(
        &mut self,
        name: &Name,
        symbol: Symbol,
        reserved: &[&str],
        reports: &mut Reports,
    ) -> bool {
        if let Some((_, other)) = self.symbols.get(&name.text) {
            let (first, second) =
                if other.place.order < name.place.order { (other, name) } else { (name, other) };
            let report = Report::error(second.place, format!("`{}` is declared twice", name.text));
            reports.add(report.also(first.place, format!("the first declaration of `{}`", name.text)));
            return false;
        }
        self.symbols.insert(name.text.clone(), (symbol, name.clone()));
        check_variant_name(name, reserved, reports)
    }

    pub(super) fn get(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).map(|&(symbol, _)| symbol)
    }

    pub(super) fn undefined(&self, name: &Name, what: &str, parameters: &[Name]) -> Report {
        let report = Report::error(name.place, format!("there is no {what} called `{}`", name.text));
        if let Some(declared) = self.left_out.iter().find(|other| other.text == name.text) {
            let report = report.help("put the same `#[cfg]` on what uses it");
            return report.also(declared.place, "its declaration, whose `#[cfg]` does not hold");
        }
        if self.parts.contains(&name.text) {
            return report.help(format!(
                "a `pattern` is only a part of tokens; declare `token {0} = r\"(?&{0})\";`",
                name.text
            ));
        }
        let report = match name.place.part {
            Part::OWN => report,
            _ => report
                .help("a fragment may leave a rule or a token for the grammar that includes it to declare"),
        };
        report.suggest(
            &name.text,
            self.symbols.keys().chain(parameters.iter().map(|it| &it.text)).map(|key| &**key),
        )
    }
}

/// Whether a name can be a variant of `NodeKind` or `TokenKind`.
pub fn is_variant_name(name: &str, reserved: &[&str]) -> bool {
    !reserved.contains(&name) && !["self", "Self", "super", "crate", "_"].contains(&name)
}

pub const RESERVED_NODE_KINDS: &[&str] = &["Error"];
pub const RESERVED_TOKEN_KINDS: &[&str] = &["Error", "Literal", "Trivia"];

pub(super) fn check_variant_name(name: &Name, reserved: &[&str], reports: &mut Reports) -> bool {
    let reason = match &*name.text {
        "precedence" => "it is the one reserved word",
        text if reserved.contains(&text) => "the grammar's enum of kinds has a variant of that name already",
        text if !is_variant_name(text, reserved) => {
            "Rust does not allow it as a variant of the grammar's enum of kinds"
        }
        _ => return true,
    };
    reports.error(name.place, format!("`{}` cannot be used as a name: {reason}", name.text));
    false
}
