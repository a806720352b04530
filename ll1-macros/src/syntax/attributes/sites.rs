//! Each place where attributes can stand, as a type with a field and a setter for each that it takes.

use std::rc::Rc;

use super::attribute::{Attribute, Meta, Sight};
use crate::report::{Place, Report};
use crate::syntax::leaves::{Condition, Name, Rust, Text};

type Setter<S> = fn(&mut S, &Attribute<'_>) -> Result<(), Report>;

pub trait Site: Default + 'static {
    /// What messages call it.
    const NOUN: &str;
    const SETTERS: &[(&str, Setter<Self>)];

    fn setter(name: &str) -> Option<Setter<Self>> {
        Self::SETTERS.iter().find(|(known, _)| *known == name).map(|&(_, setter)| setter)
    }
}

/// The noun of each site, with the names of its attributes.
pub fn all() -> [(&'static str, Vec<&'static str>); 11] {
    fn describe<S: Site>() -> (&'static str, Vec<&'static str>) {
        (S::NOUN, S::SETTERS.iter().map(|&(name, _)| name).collect())
    }
    [
        describe::<GrammarAttributes>(),
        describe::<FragmentAttributes>(),
        describe::<TokenAttributes>(),
        describe::<PatternAttributes>(),
        describe::<RuleAttributes>(),
        describe::<AlternativeAttributes>(),
        describe::<ItemAttributes>(),
        describe::<IncludeAttributes>(),
        describe::<UseAttributes>(),
        describe::<ModeAttributes>(),
        describe::<LexerAttributes>(),
    ]
}

#[derive(Clone, Default)]
pub struct GrammarAttributes {
    pub allows: Allows,
    pub cfgs: Vec<Meta>,
    pub docs: Docs,
    pub bytes: Option<Place>,
    pub contextual: Option<Place>,
    pub ignore_case: Option<Place>,
    pub left_factor: Option<Place>,
    pub left_recursive: Option<Place>,
    pub lookahead: Option<(Sight, Place)>,
    pub max_depth: Option<u32>,
    pub views: Option<Place>,
}

impl Site for GrammarAttributes {
    const NOUN: &str = "the grammar";
    const SETTERS: &[(&str, Setter<Self>)] = &[
        ("allow", |to, given| to.allows.add(given)),
        ("cfg", |to, given| add(&mut to.cfgs, Ok(given.meta()))),
        ("doc", |to, given| to.docs.add(given)),
        ("bytes", |to, given| store(&mut to.bytes, given.flag())),
        ("contextual", |to, given| store(&mut to.contextual, given.flag())),
        ("ignore_case", |to, given| store(&mut to.ignore_case, given.flag())),
        ("left_factor", |to, given| store(&mut to.left_factor, given.flag())),
        ("left_recursive", |to, given| store(&mut to.left_recursive, given.flag())),
        ("lookahead", |to, given| store(&mut to.lookahead, given.sight())),
        ("max_depth", |to, given| store(&mut to.max_depth, given.number("1000", 1..=u32::MAX - 1))),
        ("views", |to, given| store(&mut to.views, given.flag())),
    ];
}

#[derive(Clone, Default)]
pub struct FragmentAttributes {
    pub cfgs: Vec<Meta>,
    pub docs: Docs,
}

impl Site for FragmentAttributes {
    const NOUN: &str = "a fragment";
    const SETTERS: &[(&str, Setter<Self>)] =
        &[("cfg", |to, given| add(&mut to.cfgs, Ok(given.meta()))), ("doc", |to, given| to.docs.add(given))];
}

#[derive(Clone, Default)]
pub struct TokenAttributes {
    pub allows: Allows,
    pub cfgs: Vec<Condition>,
    pub docs: Docs,
    pub contextual: Option<Place>,
    pub ignore_case: Option<Place>,
    pub joined: Option<(Vec<(Text, Text)>, Place)>,
    pub label: Option<Rc<str>>,
    pub nested: Option<Place>,
    pub pop: Option<Place>,
    pub push: Option<Name>,
    pub scan: Option<Rust>,
    pub soft: Option<Name>,
}

impl TokenAttributes {
    /// Those that tell the generated lexer how to match text, by their names.
    pub fn about_text(&self) -> Vec<(&'static str, Place)> {
        let all = [
            ("contextual", self.contextual),
            ("ignore_case", self.ignore_case),
            ("nested", self.nested),
            ("pop", self.pop),
            ("push", self.push.as_ref().map(|mode| mode.place)),
            ("scan", self.scan.as_ref().map(|scanner| scanner.place)),
        ];
        all.into_iter().filter_map(|(name, place)| Some((name, place?))).collect()
    }
}

impl Site for TokenAttributes {
    const NOUN: &str = "a token";
    const SETTERS: &[(&str, Setter<Self>)] = &[
        ("allow", |to, given| to.allows.add(given)),
        ("cfg", |to, given| add(&mut to.cfgs, given.condition())),
        ("doc", |to, given| to.docs.add(given)),
        ("contextual", |to, given| store(&mut to.contextual, given.flag())),
        ("ignore_case", |to, given| store(&mut to.ignore_case, given.flag())),
        ("joined", |to, given| store(&mut to.joined, given.pairs())),
        ("label", |to, given| store(&mut to.label, given.label())),
        ("nested", |to, given| store(&mut to.nested, given.flag())),
        ("pop", |to, given| store(&mut to.pop, given.flag())),
        ("push", |to, given| store(&mut to.push, given.word("mode"))),
        ("scan", |to, given| store(&mut to.scan, given.expression("function"))),
        ("soft", |to, given| store(&mut to.soft, given.word("NAME"))),
    ];
}

#[derive(Clone, Default)]
pub struct PatternAttributes {
    pub allows: Allows,
}

impl Site for PatternAttributes {
    const NOUN: &str = "a `pattern`";
    const SETTERS: &[(&str, Setter<Self>)] = &[("allow", |to, given| to.allows.add(given)), ("doc", accept)];
}

#[derive(Clone, Default)]
pub struct RuleAttributes {
    pub allows: Allows,
    pub cfgs: Vec<Condition>,
    pub docs: Docs,
    pub backtrack: Option<Place>,
    pub greedy: Option<Place>,
    pub inline: Option<Place>,
    pub label: Option<Rc<str>>,
    pub left_factor: Option<Place>,
    pub left_recursive: Option<Place>,
    pub lookahead: Option<(Sight, Place)>,
    pub prefix: Option<Place>,
    pub recover: Option<Rust>,
    /// With the most bytes in an item.
    pub stream: Option<(u64, Place)>,
}

impl Site for RuleAttributes {
    const NOUN: &str = "a rule";
    const SETTERS: &[(&str, Setter<Self>)] = &[
        ("allow", |to, given| to.allows.add(given)),
        ("cfg", |to, given| add(&mut to.cfgs, given.condition())),
        ("doc", |to, given| to.docs.add(given)),
        ("backtrack", |to, given| store(&mut to.backtrack, given.flag())),
        ("greedy", |to, given| store(&mut to.greedy, given.flag())),
        ("inline", |to, given| store(&mut to.inline, given.flag())),
        ("label", |to, given| store(&mut to.label, given.label())),
        ("left_factor", |to, given| store(&mut to.left_factor, given.flag())),
        ("left_recursive", |to, given| store(&mut to.left_recursive, given.flag())),
        ("lookahead", |to, given| store(&mut to.lookahead, given.sight())),
        ("prefix", |to, given| store(&mut to.prefix, given.flag())),
        ("recover", |to, given| store(&mut to.recover, given.expression("Expr::Error"))),
        ("stream", |to, given| store(&mut to.stream, given.item_limit())),
    ];
}

#[derive(Clone, Default)]
pub struct AlternativeAttributes {
    pub cfgs: Vec<Condition>,
    pub node: Option<Name>,
    pub when: Option<Rust>,
}

impl Site for AlternativeAttributes {
    const NOUN: &str = "an alternative";
    const SETTERS: &[(&str, Setter<Self>)] = &[
        ("cfg", |to, given| add(&mut to.cfgs, given.condition())),
        ("doc", accept),
        ("node", |to, given| store(&mut to.node, given.word("name"))),
        ("when", |to, given| store(&mut to.when, given.expression("|ahead| condition"))),
    ];
}

#[derive(Clone, Default)]
pub struct ItemAttributes {
    pub greedy: Option<Place>,
    pub trailing: Option<Place>,
}

impl Site for ItemAttributes {
    const NOUN: &str = "an item";
    const SETTERS: &[(&str, Setter<Self>)] = &[
        ("doc", accept),
        ("greedy", |to, given| store(&mut to.greedy, given.flag())),
        ("trailing", |to, given| store(&mut to.trailing, given.flag())),
    ];
}

#[derive(Clone, Default)]
pub struct IncludeAttributes {
    pub cfgs: Vec<Condition>,
}

impl Site for IncludeAttributes {
    const NOUN: &str = "an `include`";
    const SETTERS: &[(&str, Setter<Self>)] =
        &[("cfg", |to, given| add(&mut to.cfgs, given.condition())), ("doc", accept)];
}

/// They stay on the item, for Rust to read.
#[derive(Clone, Default)]
pub struct UseAttributes;

impl Site for UseAttributes {
    const NOUN: &str = "a `use`";
    const SETTERS: &[(&str, Setter<Self>)] = &[("allow", accept), ("cfg", accept), ("doc", accept)];
}

#[derive(Clone, Default)]
pub struct ModeAttributes;

impl Site for ModeAttributes {
    const NOUN: &str = "a mode";
    const SETTERS: &[(&str, Setter<Self>)] = &[("doc", accept)];
}

#[derive(Clone, Default)]
pub struct LexerAttributes;

impl Site for LexerAttributes {
    const NOUN: &str = "the `lexer`";
    const SETTERS: &[(&str, Setter<Self>)] = &[("doc", accept)];
}

#[derive(Clone, Default)]
pub struct Docs {
    /// Doc comments, and `doc = …`.
    pub text: Vec<Meta>,
    /// `doc(…)`.
    pub options: Vec<Meta>,
    pub is_hidden: bool,
}

impl Docs {
    fn add(&mut self, given: &Attribute<'_>) -> Result<(), Report> {
        self.is_hidden |= given.lists_any(&["hidden"])?;
        let list = if given.rest.at("=") { &mut self.text } else { &mut self.options };
        list.push(given.meta());
        Ok(())
    }
}

#[derive(Clone, Default)]
pub struct Allows {
    pub metas: Vec<Meta>,
    /// Whether they silence the macro's own warnings of what is unused or idle.
    pub covers_unused: bool,
}

impl Allows {
    fn add(&mut self, given: &Attribute<'_>) -> Result<(), Report> {
        self.covers_unused |= given.lists_any(&["unused", "dead_code"])?;
        self.metas.push(given.meta());
        Ok(())
    }
}

fn store<T>(field: &mut Option<T>, value: Result<T, Report>) -> Result<(), Report> {
    *field = Some(value?);
    Ok(())
}

fn add<T>(list: &mut Vec<T>, value: Result<T, Report>) -> Result<(), Report> {
    list.push(value?);
    Ok(())
}

/// For an attribute that may stand at a site, and that the macro has no use for there.
fn accept<S>(_: &mut S, _: &Attribute<'_>) -> Result<(), Report> {
    Ok(())
}
