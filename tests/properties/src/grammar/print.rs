//! Writes a grammar as the text of an `ll1_grammar!` call, and parts of one as reports quote them.

use std::fmt;

use super::{Alternative, Atom, Feature, Grammar, Guard, Item, Rule, Sight, Suffix, Token};

/// So many tokens make a grammar too large to be tuned.
pub const LONG_RULE: usize = 200;

const PARAMETERS: &str = "<First, Start, Never>";

/// A place to mark with `•`, by the id of an item or an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dot {
    Before(usize),
    After(usize),
    End(usize),
}

#[derive(Clone, Copy)]
pub enum Style<'a> {
    Source,
    /// The same, where the rules that are not `pub` take a token, a rule and `!`, and pass those on.
    Parts {
        grammar: &'a Grammar,
        first: Token,
        has_parameters: bool,
    },
    /// No bindings, guards or actions.
    Bare(Option<Dot>),
}

impl fmt::Display for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}{}", self.declarations(), self.rule_texts().join("\n"), self.long_rule())
    }
}

impl Grammar {
    pub fn declarations(&self) -> String {
        self.header_text() + &self.token_texts()
    }

    pub(super) fn token_texts(&self) -> String {
        self.vocabulary.declarations(self.has_soft_keyword)
    }

    pub(super) fn long_rule(&self) -> String {
        let token = self.tokens().iter().next().filter(|_| self.is_large);
        token
            .map(|token| format!("\npub rule long = {};", [token.name(); LONG_RULE].join(" ")))
            .unwrap_or_default()
    }

    pub(super) fn header_text(&self) -> String {
        let contextual = if self.vocabulary.is_contextual { "#[contextual] " } else { "" };
        let recursive = if self.header.left_recursive { "#[left_recursive] " } else { "" };
        let factor = if self.header.left_factor { "#[left_factor] " } else { "" };
        let views = if self.rules[0].alternatives[0].is_viewed { "#[views] " } else { "" };
        let lookahead = match self.header.lookahead {
            Some(Sight::Tokens(count)) => format!("#[lookahead({count})] "),
            Some(Sight::Unbounded) => "#[lookahead(*)] ".into(),
            None => String::new(),
        };
        format!(
            "{views}{recursive}{factor}{lookahead}{contextual}#[allow(unused)] pub grammar sample(log: &mut Log);\n"
        )
    }

    pub fn rule_texts(&self) -> Vec<String> {
        let names_levels = self.uses(Feature::NamedLevel);
        self.rules
            .iter()
            .enumerate()
            .map(|(index, rule)| Style::Source.declaration(index, rule, names_levels))
            .collect()
    }
}

fn guard(Guard { distance, text, wants_equal, .. }: Guard) -> String {
    let operator = if wants_equal { "==" } else { "!=" };
    format!("#[when(|ahead| ahead.text({distance}) {operator} {text:?})]")
}

impl Style<'_> {
    pub(super) fn declaration(self, index: usize, rule: &Rule, names_levels: bool) -> String {
        let lookahead = format!("#[lookahead({})] ", rule.lookahead.unwrap_or_default());
        let modifiers = [
            (rule.is_inline, "#[inline] "),
            (rule.recovers, "#[recover(String::from(\"recovered\"))] "),
            (rule.left_recursive, "#[left_recursive] "),
            (rule.left_factor, "#[left_factor] "),
            (rule.greedy, "#[greedy] "),
            (rule.backtrack, "#[backtrack] "),
            (rule.lookahead.is_some(), &lookahead),
            (index == 0 && matches!(self, Self::Parts { .. }), "#[prefix] "),
            (rule.is_public, "pub "),
        ];
        let modifiers: String = modifiers.iter().filter(|(is_on, _)| *is_on).map(|(_, text)| *text).collect();
        let ty = if rule.has_value() { " -> String" } else { "" };
        let (parameters, idle) = match self {
            Self::Parts { has_parameters: true, .. } => {
                (PARAMETERS, " | (Never | Never Start) First { nothing() }")
            }
            Self::Parts { .. } => ("", " | #[cfg(any())] r0 { nothing() }"),
            Self::Source | Self::Bare(_) => ("", ""),
        };
        let level = |alternatives: &[Alternative]| {
            let choice = self.choice(alternatives, "\n    | ");
            match alternatives[0].level {
                Some((level, fixity)) => {
                    let name = if names_levels { format!(" l{level}") } else { String::new() };
                    format!("    {}{name} = {choice};\n", format!("{fixity:?}").to_lowercase())
                }
                None => choice + idle,
            }
        };
        let body: String = rule.alternatives.chunk_by(|a, b| a.level == b.level).map(level).collect();
        let body = if rule.has_levels() { format!("precedence {{\n{body}}}") } else { body };
        format!("{modifiers}rule r{index}{parameters}{ty} = {body};")
    }

    fn callee(self, rule: usize) -> String {
        match self {
            Self::Parts { grammar, .. } if grammar.rules[rule].is_public => format!("r{rule}"),
            Self::Parts { has_parameters: true, .. } => format!("r{rule}{PARAMETERS}"),
            Self::Parts { first, .. } => format!("r{rule}<{}, r0, !>", first.name()),
            Self::Source | Self::Bare(_) => format!("r{rule}"),
        }
    }

    fn token(self, token: Token) -> &'static str {
        match self {
            Self::Parts { first, has_parameters: true, .. } if token == first => "First",
            _ => token.name(),
        }
    }

    fn choice(self, alternatives: &[Alternative], bar: &str) -> String {
        alternatives.iter().map(|alternative| self.alternative(alternative)).collect::<Vec<_>>().join(bar)
    }

    fn marks(self, dot: Dot) -> bool {
        matches!(self, Self::Bare(Some(marked)) if marked == dot)
    }

    pub fn alternative(self, alternative: &Alternative) -> String {
        let is_source = !matches!(self, Self::Bare(_));
        let has_action = is_source && alternative.has_action;
        let (mut words, mut values) = (Vec::new(), Vec::new());
        for item in &alternative.items {
            let binding = ((has_action || is_source && alternative.is_viewed) && item.is_bound)
                .then(|| format!("v{}", item.id));
            words.push(self.item(item, binding.as_deref()));
            values.extend(binding.map(|name| format!("&{name}")));
        }
        if words.is_empty() {
            words.push("()".into());
        }
        if has_action {
            let mut spans = "all";
            if let Some(before) = alternative.inner_span {
                words.insert(before, "part:@".into());
                spans = "all, part";
            }
            let (id, values) = (alternative.id, values.join(", "));
            words.push(format!("all:@ {{ log.record({id}, &[{spans}], &[{values}])? }}"));
        }
        if is_source {
            words.splice(0..0, alternative.is_renamed.then(|| format!("#[node(n{})]", alternative.id)));
            words.splice(0..0, alternative.guard.filter(|guard| !guard.is_in_callee).map(guard));
        }
        words.extend(self.marks(Dot::End(alternative.id)).then(|| "•".into()));
        words.join(" ")
    }

    pub fn item(self, item: &Item, binding: Option<&str>) -> String {
        let mut text = binding.map_or_else(String::new, |name| format!("{name}:"));
        text += &match &item.atom {
            &Atom::Token(token) => self.token(token).into(),
            Atom::Rule(0) if matches!(self, Self::Parts { has_parameters: true, .. }) => "Start".into(),
            &Atom::Rule(rule) => self.callee(rule),
            &Atom::Level(rule, level) => format!("{}::l{level}", self.callee(rule)),
            Atom::AnyBut(excluded) => {
                match &excluded.iter().map(|token| self.token(token)).collect::<Vec<_>>()[..] {
                    [only] => format!("~{only}"),
                    names => format!("~({})", names.join(" | ")),
                }
            }
            Atom::Group(alternatives) => format!("({})", self.choice(alternatives, " | ")),
        };
        match &item.suffix {
            None => {}
            Some(Suffix::Optional) => text += "?",
            Some(Suffix::List { at_least_one, separator, trailing }) => {
                let sign = if *at_least_one { "+" } else { "*" };
                text += &match separator {
                    Some(separator) => format!(" {sign}{sign} {}", self.item(separator, None)),
                    None => sign.into(),
                };
                text.insert_str(0, if *trailing { "#[trailing] " } else { "" });
            }
        }
        match self {
            Self::Source | Self::Parts { .. } if item.greedy => format!("#[greedy] {text}"),
            _ if self.marks(Dot::Before(item.id)) => format!("• {text}"),
            _ if self.marks(Dot::After(item.id)) => format!("{text} •"),
            _ => text,
        }
    }
}
