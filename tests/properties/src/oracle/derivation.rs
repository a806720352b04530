//! A derivation, and the actions and the tree that the language promises for it.

use std::ops::Range;
use std::rc::Rc;

use crate::actions::{Log, Show};
use crate::grammar::{Alternative, Atom, Fixity, Grammar, Suffix, Token};
use crate::input::Input;

#[derive(Clone)]
pub enum Derivation<'g> {
    /// Its position, and what it is taken as.
    Token(usize, Token),
    Match(Rc<Match<'g>>),
    /// An option is a list of one at most.
    List(Vec<Derivation<'g>>),
    Separator(Rc<Derivation<'g>>),
}

pub struct Match<'g> {
    /// `None` in a group.
    pub rule: Option<usize>,
    pub alternative: &'g Alternative,
    pub start: usize,
    /// Each with the position after it.
    pub items: Vec<(usize, Derivation<'g>)>,
}

impl Match<'_> {
    /// The span of the first so many items. An empty one sits at the next token.
    fn span(&self, count: usize, input: &Input) -> Range<usize> {
        let start = input.span(self.start).start;
        match self.items[..count].last() {
            Some(&(end, _)) if end > self.start => start..input.span(end - 1).end,
            _ => start..start,
        }
    }
}

impl Derivation<'_> {
    /// What its tokens are taken as.
    pub fn tokens(&self) -> Vec<Token> {
        match self {
            Self::Token(_, token) => vec![*token],
            Self::Separator(inner) => inner.tokens(),
            Self::List(parts) => parts.iter().flat_map(Self::tokens).collect(),
            Self::Match(matched) => matched.items.iter().flat_map(|(_, item)| item.tokens()).collect(),
        }
    }

    /// The ids of its alternatives, each before those inside it.
    pub fn alternatives(&self) -> Vec<usize> {
        match self {
            Self::Token(..) => Vec::new(),
            Self::Separator(inner) => inner.alternatives(),
            Self::List(parts) => parts.iter().flat_map(Self::alternatives).collect(),
            Self::Match(matched) => {
                let inner = matched.items.iter().flat_map(|(_, item)| item.alternatives());
                [matched.alternative.id].into_iter().chain(inner).collect()
            }
        }
    }

    /// The rule and the floor of each operand that it ends with, and that has to take all that it can: right operands,
    /// and named levels at the end of an operator. `is_operator` says whether it ends one itself.
    pub fn open_operands(&self, is_operator: bool) -> Vec<(usize, usize)> {
        let Self::Match(matched) = self else { return Vec::new() };
        let fixity = matched.alternative.level.map(|(_, fixity)| fixity);
        let is_operator = is_operator || fixity.is_some_and(|fixity| fixity != Fixity::Atom);
        let mut open = Vec::new();
        for (index, (item, (_, whole))) in
            matched.alternative.items.iter().zip(&matched.items).enumerate().rev()
        {
            let parts = if let Self::List(parts) = whole { &parts[..] } else { std::slice::from_ref(whole) };
            for part in parts.iter().rev() {
                let (atom, part) = match (part, &item.suffix) {
                    (Self::Separator(inner), Some(Suffix::List { separator: Some(separator), .. })) => {
                        (&separator.atom, &**inner)
                    }
                    _ => (&item.atom, part),
                };
                let floor = match *atom {
                    Atom::Level(rule, floor) if is_operator => Some((rule, floor)),
                    Atom::Rule(rule) if index + 1 == matched.items.len() => {
                        matched.alternative.right_floor().map(|floor| (rule, floor))
                    }
                    _ => None,
                };
                open.extend(floor);
                // After a whole expression, an operator may as well belong to the caller.
                let is_block = matches!(part, Self::Match(inner) if inner.alternative.level.is_some());
                if floor.is_some() || is_operator && !is_block {
                    open.extend(part.open_operands(is_operator));
                }
                if !part.tokens().is_empty() {
                    return open;
                }
            }
        }
        open
    }

    /// The value, and the actions in the order in which they must run.
    pub fn run(&self, input: &Input) -> (String, Log) {
        let mut log = Log::default();
        (self.evaluate(input, &mut log), log)
    }

    fn evaluate(&self, input: &Input, log: &mut Log) -> String {
        match self {
            Self::Token(position, _) => input.word(*position).show(),
            Self::Separator(inner) => inner.evaluate(input, log),
            Self::List(parts) => {
                let values = parts.iter().map(|part| (part, part.evaluate(input, log)));
                let elements = values.filter(|(part, _)| !matches!(part, Self::Separator(_)));
                elements.map(|(_, value)| value).collect::<Vec<_>>().show()
            }
            Self::Match(matched) => {
                let alternative = matched.alternative;
                let values: Vec<_> =
                    matched.items.iter().map(|(_, item)| item.evaluate(input, log)).collect();
                if !alternative.has_action {
                    return ().show();
                }
                let bound = values.iter().zip(&alternative.items).filter(|(_, item)| item.is_bound);
                let bound: Vec<_> = bound.map(|(value, _)| value as &dyn Show).collect();
                let counts = [values.len()].into_iter().chain(alternative.inner_span);
                let spans: Vec<_> = counts.map(|count| matched.span(count, input)).collect();
                log.record(alternative.id, &spans, &bound).expect("no action is set to fail")
            }
        }
    }

    pub fn to_sexpr(&self, grammar: &Grammar, input: &Input) -> String {
        self.elements(grammar, input).join(" ")
    }

    fn elements(&self, grammar: &Grammar, input: &Input) -> Vec<String> {
        match self {
            Self::Token(position, _) => vec![format!("{:?}", input.word(*position))],
            Self::Separator(inner) => inner.elements(grammar, input),
            Self::List(parts) => parts.iter().flat_map(|part| part.elements(grammar, input)).collect(),
            Self::Match(matched) => {
                let children = matched.items.iter().flat_map(|(_, item)| item.elements(grammar, input));
                let kind = match matched.rule {
                    _ if matched.alternative.is_renamed => format!("n{}", matched.alternative.id),
                    Some(rule) if !grammar.rules[rule].is_inline => format!("r{rule}"),
                    _ => return children.collect(),
                };
                vec![format!("({})", [kind].into_iter().chain(children).collect::<Vec<_>>().join(" "))]
            }
        }
    }
}
