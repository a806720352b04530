//! A diagram of each rule, as SVG for the documentation.

use ::railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Terminal,
};

use crate::resolve::notation::{self, Notation};
use crate::resolve::{AlternativeId, Atom, Body, Form, Grammar, ItemId, RuleId, Suffix, WrittenLevel};

/// The colours follow the page's own, so that every theme of rustdoc suits them.
pub const STYLE: &str = "<style>\
    div.ll1-diagram { overflow-x: auto; margin-bottom: 1em } \
    div.ll1-diagram svg { max-width: none } \
    svg.railroad path { fill: none; stroke: currentColor; stroke-width: 2px } \
    svg.railroad rect { fill: #8882; stroke: currentColor; stroke-width: 2px } \
    svg.railroad rect.railroad_canvas { fill: none; stroke: none } \
    svg.railroad g.labeledbox > rect { fill: none; stroke: #888; stroke-width: 1px; stroke-dasharray: 4px } \
    svg.railroad text { fill: currentColor; font: 14px monospace; text-anchor: middle; white-space: pre } \
    svg.railroad text.comment { font: italic 12px monospace }\
    </style>";

type Part = Box<dyn Node>;

pub fn diagram(grammar: &Grammar, rule: RuleId) -> String {
    let body = match &grammar.rules[rule].body {
        Body::Choice(alternatives) => choice(grammar, alternatives),
        Body::Precedence(levels) => {
            let level = |level: &WrittenLevel| -> Part {
                Box::new(LabeledBox::new(choice(grammar, &level.alternatives), Comment::new(level.heading())))
            };
            Box::new(Choice::new(levels.iter().map(level).collect()))
        }
    };
    let line: Sequence<Part> = Sequence::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]);
    let (width, mut diagram) = (line.width() + 20, Diagram::new(line));
    diagram.attr("width".into()).or_insert(width.to_string());
    // On one line, all of it is one block of HTML, in which Markdown means nothing.
    format!("<div class=\"ll1-diagram\">{}</div>", diagram.to_string().replace('\n', ""))
}

fn choice(grammar: &Grammar, alternatives: &[AlternativeId]) -> Part {
    let sequence = |&alternative: &AlternativeId| -> Part {
        match &grammar.alternatives[alternative].items[..] {
            [] => Box::new(Empty),
            items => Box::new(Sequence::new(items.iter().map(|&id| item(grammar, id)).collect())),
        }
    };
    match alternatives {
        [] => Box::new(NonTerminal::new("!".into())),
        [only] => sequence(only),
        _ => Box::new(Choice::new(alternatives.iter().map(sequence).collect())),
    }
}

fn item(grammar: &Grammar, id: ItemId) -> Part {
    let atom: Part = match &grammar.items[id].atom {
        Atom::Token(terminal) => Box::new(Terminal::new(match &grammar.lexicon.tokens[*terminal].form {
            Form::Literal(text) => format!("{text:?}"),
            _ => notation::token(&grammar.lexicon, *terminal),
        })),
        Atom::Rule(_) | Atom::Level(..) | Atom::Never(_) | Atom::Open(_) => {
            Box::new(NonTerminal::new(Notation::bare(grammar).atom(id)))
        }
        Atom::AnyBut(_) => Box::new(Terminal::new(Notation::bare(grammar).atom(id))),
        Atom::Group(alternatives) => choice(grammar, alternatives),
    };
    let (part, is_required): (Part, bool) = match grammar.items[id].suffix {
        None => (atom, true),
        Some(Suffix::Optional) => (atom, false),
        Some(Suffix::Repeated { at_least_one }) => (Box::new(Repeat::new(atom, Empty)), at_least_one),
        Some(Suffix::Separated { at_least_one, separator, trailing }) => {
            let mut parts: Vec<Part> = vec![Box::new(Repeat::new(atom, item(grammar, separator)))];
            if trailing {
                // To draw a group twice would double the picture at each level of nesting.
                let last: Part = match grammar.items[separator].atom {
                    Atom::Group(_) => Box::new(railroad::Comment::new("separator".into())),
                    _ => item(grammar, separator),
                };
                parts.push(Box::new(Optional::new(last)));
            }
            (Box::new(Sequence::new(parts)), at_least_one)
        }
    };
    if is_required { part } else { Box::new(Optional::new(part)) }
}
