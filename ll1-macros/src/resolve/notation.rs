//! Writes parts of a grammar as a user would, for messages and for documentation.

use super::ids::{AlternativeId, ItemId, RuleId, TerminalId};
use super::model::{Atom, Body, Form, Grammar, Lexicon, Making, Open, RuleType, Suffix, WrittenLevel};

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
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Bare,
    /// With bindings and `#[node]`, which views go by.
    WithBindings,
    /// With arguments in the place of parameters.
    FilledIn,
    /// The same with bindings, attributes and actions, so that the text can be pasted.
    Source,
}

impl<'a> Notation<'a> {
    pub fn bare(grammar: &'a Grammar) -> Self {
        Self { grammar, dot: None, style: Style::Bare }
    }

    pub fn with_bindings(grammar: &'a Grammar) -> Self {
        Self { grammar, dot: None, style: Style::WithBindings }
    }

    pub fn filled_in(grammar: &'a Grammar) -> Self {
        Self { grammar, dot: None, style: Style::FilledIn }
    }

    pub fn source(grammar: &'a Grammar) -> Self {
        Self { grammar, dot: None, style: Style::Source }
    }

    fn shows_names(self) -> bool {
        matches!(self.style, Style::WithBindings | Style::Source)
    }

    /// The alternative of `rule` that holds the dot.
    pub fn dotted(grammar: &'a Grammar, rule: RuleId, dot: Dot) -> String {
        let find = |plain: Self| {
            let (marked, alternatives) =
                (Self { dot: Some(dot), ..plain }, grammar.rules[rule].body.alternatives());
            let mut texts =
                alternatives.into_iter().map(|id| (marked.alternative(id), plain.alternative(id)));
            texts.find(|(marked, plain)| marked != plain).map(|(marked, _)| marked)
        };
        // The dot may lie inside an argument.
        find(Self::bare(grammar)).or_else(|| find(Self::filled_in(grammar))).unwrap_or_default()
    }

    /// The whole declaration, on several lines if it is long or has levels.
    pub fn rule(self, rule: RuleId) -> String {
        const MAX_LINE: usize = 72;
        let rule = &self.grammar.rules[rule];
        let mut head = rule.title.to_string();
        if self.style == Style::Source {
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
        if alternatives.is_empty() {
            return "!".into();
        }
        alternatives.iter().map(|&alternative| self.alternative(alternative)).collect::<Vec<_>>().join(bar)
    }

    pub fn alternative(self, id: AlternativeId) -> String {
        let alternative = &self.grammar.alternatives[id];
        let mut words: Vec<String> = alternative.items.iter().map(|&item| self.item(item)).collect();
        if self.style == Style::Source {
            for (name, before) in alternative.spans.iter().rev() {
                words.insert((*before).min(words.len()), format!("{name}:@"));
            }
            words.extend(alternative.action.iter().map(ToString::to_string));
        }
        if words.is_empty() {
            words.push("()".into());
        }
        if self.shows_names() {
            let renamed = alternative
                .node
                .filter(|&node| node != self.grammar.rules[alternative.rule].node)
                .and_then(|node| self.grammar.nodes[node].as_ref());
            words.splice(0..0, renamed.map(|name| format!("#[node({})]", name.text)));
        }
        if self.style == Style::Source {
            words.splice(0..0, alternative.guard.iter().map(|guard| format!("#[when({})]", guard.code)));
        }
        if self.dot == Some(Dot::End(id)) {
            words.push("•".into());
        }
        words.join(" ")
    }

    pub fn atom(self, id: ItemId) -> String {
        let (grammar, item) = (self.grammar, &self.grammar.items[id]);
        let parameter = |index: usize| grammar.rules[item.rule].parameters[index].text.to_string();
        let title = |rule: RuleId| match &grammar.rules[rule].making {
            Making::Instance { source, .. } if self.style == Style::Source => source.to_string(),
            _ => grammar.rules[rule].title.to_string(),
        };
        let with_level = |title: String, rule: RuleId, level: Option<usize>| {
            let name = level.and_then(|level| self.level_name(rule, level));
            name.map_or(title.clone(), |name| format!("{title}::{name}"))
        };
        let any_but = |tokens: &[TerminalId], parameters: &[usize]| {
            let tokens = tokens.iter().map(|&it| token(&grammar.lexicon, it));
            match &tokens.chain(parameters.iter().copied().map(parameter)).collect::<Vec<_>>()[..] {
                [only] => format!("~{only}"),
                words => format!("~({})", words.join(" | ")),
            }
        };
        match &item.atom {
            _ if let (Some(spelling), Style::Bare) = (&item.spelling, self.style) => spelling.to_string(),
            Atom::Token(terminal) => token(&grammar.lexicon, *terminal),
            &Atom::Rule(rule) => title(rule),
            &Atom::Level(rule, level) => with_level(title(rule), rule, Some(level)),
            Atom::AnyBut(tokens) => any_but(tokens, &[]),
            Atom::Never(_) => "!".into(),
            &Atom::Open(Open::Parameter(index)) => parameter(index),
            Atom::Open(Open::AnyBut(tokens, parameters)) => any_but(tokens, parameters),
            Atom::Open(Open::Use { rule, arguments, level }) => {
                let words: Vec<String> = arguments.iter().map(|&argument| self.atom(argument)).collect();
                with_level(format!("{}<{}>", grammar.rules[*rule].name.text, words.join(", ")), *rule, *level)
            }
            Atom::Group(alternatives) => match self.choice(alternatives, " | ") {
                nothing if nothing == "()" => nothing,
                inner => format!("({inner})"),
            },
        }
    }

    fn level_name(self, rule: RuleId, level: usize) -> Option<&'a str> {
        Some(&self.grammar.rules[rule].body.levels()[level].name.as_ref()?.text)
    }

    pub fn item(self, id: ItemId) -> String {
        let (item, mut text) = (&self.grammar.items[id], self.atom(id));
        if let Some(binding) = item.binding.as_ref().filter(|_| self.shows_names()) {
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
            _ if self.style == Style::Source && item.greedy.is_some() => format!("#[greedy] {text}"),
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
