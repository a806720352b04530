//! Writes parts of a grammar as a user would, for messages and for documentation.

use super::ids::{AlternativeId, ItemId, NodeId, RuleId, TerminalId};
use super::model::{Atom, Body, Form, Grammar, Lexicon, RuleType, Suffix, WrittenLevel};

/// A place in a rule, to be marked with `•`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dot {
    Before(ItemId),
    After(ItemId),
    End(AlternativeId),
}

/// A token as rules write it.
pub fn token(lexicon: &Lexicon, terminal: TerminalId) -> String {
    match &lexicon.tokens[terminal].form {
        _ if terminal == TerminalId::END => "the end of input".into(),
        Form::Literal(text) if lexicon.tokens[terminal].is_written_as_text => format!("{text:?}"),
        _ => declared(lexicon, terminal),
    }
}

/// A token's name, or else what its declaration says.
pub fn declared(lexicon: &Lexicon, terminal: TerminalId) -> String {
    let token = &lexicon.tokens[terminal];
    token.name.as_ref().map_or_else(|| form(&token.form), |name| name.text.to_string())
}

pub fn form(form: &Form) -> String {
    match form {
        Form::Special => "?".into(),
        Form::Opaque(written) => written.clone(),
        Form::Literal(text) => format!("{text:?}"),
        Form::Delimited { opener, closer } => format!("{opener:?} .. {closer:?}"),
        Form::Pattern { source, .. } => raw_string(source),
    }
}

pub fn raw_string(text: &str) -> String {
    let hashes = (0..).map(|count| "#".repeat(count)).find(|hashes| !text.contains(&format!("\"{hashes}")));
    let hashes = hashes.unwrap_or_default();
    format!("r{hashes}\"{text}\"{hashes}")
}

#[derive(Clone, Copy)]
pub struct Notation<'a> {
    grammar: &'a Grammar,
    dot: Option<Dot>,
    /// Whether to write bindings, attributes and actions, so that the text can be pasted.
    with_code: bool,
}

impl<'a> Notation<'a> {
    pub fn bare(grammar: &'a Grammar) -> Self {
        Self { grammar, dot: None, with_code: false }
    }

    pub fn source(grammar: &'a Grammar) -> Self {
        Self { grammar, dot: None, with_code: true }
    }

    /// The alternative of `rule` that holds the dot.
    pub fn dotted(grammar: &'a Grammar, rule: RuleId, dot: Dot) -> String {
        let (marked, plain) = (Self { dot: Some(dot), ..Self::bare(grammar) }, Self::bare(grammar));
        let alternatives = grammar.rules[rule].body.alternatives().into_iter();
        let mut texts =
            alternatives.map(|alternative| (marked.alternative(alternative), plain.alternative(alternative)));
        texts.find(|(marked, plain)| marked != plain).map(|(marked, _)| marked).unwrap_or_default()
    }

    /// The whole declaration, on several lines if it is long or has levels.
    pub fn rule(self, rule: RuleId) -> String {
        const MAX_LINE: usize = 72;
        let rule = &self.grammar.rules[rule];
        let mut head = rule.name.text.to_string();
        if self.with_code {
            head = format!("{}rule {head}", if rule.is_public { "pub " } else { "" });
            if let RuleType::Given(ty) = &rule.ty {
                head = format!("{head} -> {}", without_needless_spaces(ty.to_string()));
            }
        }
        match &rule.body {
            Body::Choice(alternatives) => match format!("{head} = {};", self.choice(alternatives, " | ")) {
                line if line.chars().count() <= MAX_LINE || alternatives.len() == 1 => line,
                _ => format!("{head}\n    = {};", self.choice(alternatives, "\n    | ")),
            },
            Body::Precedence(levels) => {
                let level = |level: &WrittenLevel| {
                    format!("    {} = {};\n", level.heading(), self.choice(&level.alternatives, " | "))
                };
                format!("{head} = precedence {{\n{}}};", levels.iter().map(level).collect::<String>())
            }
        }
    }

    fn choice(self, alternatives: &[AlternativeId], bar: &str) -> String {
        alternatives.iter().map(|&alternative| self.alternative(alternative)).collect::<Vec<_>>().join(bar)
    }

    pub fn alternative(self, id: AlternativeId) -> String {
        let alternative = &self.grammar.alternatives[id];
        let mut words: Vec<String> = alternative.items.iter().map(|&item| self.item(item)).collect();
        if self.with_code {
            for (name, before) in alternative.spans.iter().rev() {
                words.insert((*before).min(words.len()), format!("{name}:@"));
            }
            words.extend(alternative.action.iter().map(ToString::to_string));
        }
        if words.is_empty() {
            words.push("()".into());
        }
        if self.with_code {
            let renamed = alternative
                .node
                .filter(|&node| node != NodeId::of_rule(alternative.rule))
                .and_then(|node| self.grammar.nodes[node].as_ref());
            words.splice(0..0, renamed.map(|name| format!("#[node({})]", name.text)));
            words.splice(0..0, alternative.guard.iter().map(|guard| format!("#[when({})]", guard.code)));
        }
        if self.dot == Some(Dot::End(id)) {
            words.push("•".into());
        }
        words.join(" ")
    }

    pub fn atom(self, id: ItemId) -> String {
        match &self.grammar.items[id].atom {
            Atom::Token(terminal) => token(&self.grammar.lexicon, *terminal),
            Atom::Rule(rule) => self.grammar.rules[*rule].name.text.to_string(),
            Atom::Level(rule, level) => {
                let rule = &self.grammar.rules[*rule];
                let level = rule.body.levels()[*level].name.as_ref().map_or("", |name| &name.text);
                format!("{}::{level}", rule.name.text)
            }
            Atom::AnyBut(excluded) => {
                let tokens: Vec<String> =
                    excluded.iter().map(|&it| token(&self.grammar.lexicon, it)).collect();
                if let [only] = &tokens[..] {
                    format!("~{only}")
                } else {
                    format!("~({})", tokens.join(" | "))
                }
            }
            Atom::Group(alternatives) => match self.choice(alternatives, " | ") {
                nothing if nothing == "()" => nothing,
                inner => format!("({inner})"),
            },
        }
    }

    pub fn item(self, id: ItemId) -> String {
        let (item, mut text) = (&self.grammar.items[id], self.atom(id));
        if let Some(binding) = item.binding.as_ref().filter(|_| self.with_code) {
            text = format!("{binding}:{text}");
        }
        text = match item.suffix {
            None => text,
            Some(Suffix::Optional) => text + "?",
            Some(Suffix::Repeated { at_least_one }) => text + if at_least_one { "+" } else { "*" },
            Some(Suffix::Separated { at_least_one, separator, trailing }) => {
                let attribute = if trailing { "#[trailing] " } else { "" };
                format!(
                    "{attribute}{text} {} {}",
                    if at_least_one { "++" } else { "**" },
                    self.item(separator)
                )
            }
        };
        match self.dot {
            _ if self.with_code && item.greedy.is_some() => format!("#[greedy] {text}"),
            Some(Dot::Before(marked)) if marked == id => format!("• {text}"),
            Some(Dot::After(marked)) if marked == id => format!("{text} •"),
            _ => text,
        }
    }
}

/// Rust prints the tokens of a type as `Vec < String >`.
pub(super) fn without_needless_spaces(mut ty: String) -> String {
    for (spaced, tight) in [(" <", "<"), ("< ", "<"), (" >", ">"), (" :: ", "::"), ("& ", "&"), (" ,", ",")] {
        ty = ty.replace(spaced, tight);
    }
    ty
}
