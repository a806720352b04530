//! Resolves the names in rules, and checks the shape of `precedence` blocks.

use std::rc::Rc;

use fnv::FnvHashMap;
use ll1_format::MAX_IDS;

use super::ids::{AlternativeId, ItemId, NodeId, RuleId, TerminalId};
use super::levels;
use super::model::{
    Alternative, Atom, Body, Fixity, Form, Item, Making, Name, Open, Rule, Types, ValueType, WrittenLevel,
};
use super::names::{Names, RESERVED_NODE_KINDS, Symbol, check_variant_name};
use super::references::{Meaning, References};
use super::tokens::Tokens;
use crate::ids::IdVec;
use crate::report::{Report, Reports};
use crate::syntax::ast::{self, File};

#[derive(Default)]
pub struct Rules {
    pub rules: IdVec<RuleId, Rule>,
    pub alternatives: IdVec<AlternativeId, Alternative>,
    pub items: IdVec<ItemId, Item>,
    pub nodes: IdVec<NodeId, Option<Name>>,
}

struct Resolver<'a> {
    resolved: Rules,
    references: References<'a>,
    tokens: &'a mut Tokens,
    reports: &'a mut Reports,
    /// The items in error that name a level or their own rule, of whose shape nothing can be said.
    doubtful: Vec<ItemId>,
    node_ids: FnvHashMap<Rc<str>, NodeId>,
    /// In the `precedence` blocks so far.
    level_count: usize,
}

pub(super) fn resolve(file: &File, names: &mut Names, tokens: &mut Tokens, reports: &mut Reports) -> Rules {
    let mut resolved = Rules::default();
    resolved.nodes.add(None);
    let mut node_ids = FnvHashMap::default();
    for (index, rule) in file.rules.iter().enumerate() {
        names.declare(&rule.name, Symbol::Rule(RuleId(index)), RESERVED_NODE_KINDS, reports);
        let node = resolved.nodes.add(Some(rule.name.clone()));
        node_ids.entry(rule.name.text.clone()).or_insert(node);
    }
    let mut resolver = Resolver {
        resolved,
        references: References::new(file, names),
        tokens,
        reports,
        doubtful: Vec::new(),
        node_ids,
        level_count: 0,
    };
    for (rule, node) in file.rules.iter().zip((1..).map(NodeId)) {
        resolver.rule(rule, node);
    }
    let mut resolved = resolver.resolved;
    for item in resolved.items.iter_mut() {
        match item.atom {
            // A malformed block has lost its levels.
            Atom::Level(rule, _) if resolved.rules[rule].body.levels().is_empty() => {
                item.atom = Atom::Rule(rule)
            }
            Atom::Open(Open::Use { rule, ref mut level, .. })
                if resolved.rules[rule].body.levels().is_empty() =>
            {
                *level = None
            }
            Atom::AnyBut(ref excluded)
                if let Err(report) = tokens.check_others(excluded, item.atom_place) =>
            {
                reports.add(report);
                item.atom = Atom::Token(tokens.stand_in(None, item.atom_place));
            }
            _ => {}
        }
    }
    resolved
}

fn title(ast::Rule { name, parameters, .. }: &ast::Rule) -> Rc<str> {
    let names: Vec<&str> = parameters.iter().map(|parameter| &*parameter.text).collect();
    if names.is_empty() { name.text.clone() } else { format!("{}<{}>", name.text, names.join(", ")).into() }
}

impl Resolver<'_> {
    fn current(&self) -> RuleId {
        self.resolved.rules.next_id()
    }

    fn rule(&mut self, rule: &ast::Rule, own_node: NodeId) {
        let node = rule.attributes.inline.is_none().then_some(own_node);
        let body = match &rule.body {
            Some(ast::Body::Choice(alternatives)) => {
                Some(Body::Choice(self.alternatives(alternatives, true, node)))
            }
            Some(ast::Body::Precedence(levels)) => self.precedence(rule, levels, node),
            None => None,
        };
        let body = body.unwrap_or_else(|| self.stand_in_body(&rule.name));
        let ast::Rule { name, parameters, attributes, is_public, ty, .. } = rule;
        if *is_public && !parameters.is_empty() {
            let message = "a rule with parameters cannot be `pub`, since its callers in Rust could give it no arguments";
            let example = format!("pub rule my_{0} = {0}<…>;", name.text);
            self.reports.add(
                Report::error(name.place, message).help(format!("give it some in another rule: `{example}`")),
            );
        }
        self.resolved.rules.add(Rule {
            name: name.clone(),
            title: title(rule),
            making: Making::Declared,
            parameters: parameters.clone(),
            attributes: attributes.clone(),
            is_public: *is_public && parameters.is_empty(),
            node: own_node,
            ty: ty.clone(),
            types: Types::default(),
            body,
        });
    }

    fn stand_in_body(&mut self, name: &Name) -> Body {
        let (rule, place) = (self.current(), name.place);
        let atom = Atom::Token(self.tokens.stand_in(Some(name), place));
        let item = self.resolved.items.add(Item::plain(rule, atom, place));
        Body::Choice(vec![self.resolved.alternatives.add(Alternative::plain(rule, vec![item], place))])
    }

    /// `None` if the block is malformed.
    fn precedence(&mut self, rule: &ast::Rule, levels: &[ast::Level], node: Option<NodeId>) -> Option<Body> {
        let mut problems = levels::repeated_names(levels);
        let resolve = |level: &ast::Level| WrittenLevel {
            fixity: level.fixity,
            name: level.name.clone(),
            alternatives: self.alternatives(&level.alternatives, true, node),
        };
        let levels: Vec<WrittenLevel> = levels.iter().map(resolve).collect();
        for WrittenLevel { fixity, alternatives, .. } in &levels {
            problems.extend(
                alternatives.iter().filter_map(|&alternative| self.misshapen(rule, *fixity, alternative)),
            );
        }
        if levels.iter().all(|level| level.fixity != Fixity::Atom) {
            let report = Report::error(rule.name.place, format!("`{}` has no `atom` level", rule.name.text));
            problems.push(report.help("add a level such as `atom = NUMBER;`"));
        }
        if let Some(place) = rule.attributes.backtrack {
            problems.push(
                Report::error(place, "a `precedence` block cannot backtrack")
                    .help("move the alternatives that need it to a rule of their own"),
            );
        }
        self.level_count += levels.len();
        if self.level_count > MAX_IDS {
            let message = format!("a grammar may have at most {MAX_IDS} levels of operators");
            problems.push(Report::error(rule.name.place, message));
        }
        let is_sound = problems.is_empty();
        problems.into_iter().for_each(|report| self.reports.add(report));
        is_sound.then_some(Body::Precedence(levels))
    }

    /// `Some` if the item is a call of the rule itself with its own parameters, and then whether that names a level.
    fn calls_itself(&self, item: Option<&Item>) -> Option<bool> {
        let is_passed_on = |(index, &argument): (usize, &ItemId)| matches!(self.resolved.items[argument].atom, Atom::Open(Open::Parameter(own)) if own == index);
        let (callee, is_level) = match item.filter(|item| item.suffix.is_none())?.atom {
            Atom::Rule(callee) => (callee, false),
            Atom::Level(callee, _) => (callee, true),
            Atom::Open(Open::Use { rule, ref arguments, level })
                if arguments.iter().enumerate().all(is_passed_on) =>
            {
                (rule, level.is_some())
            }
            _ => return None,
        };
        (callee == self.current()).then_some(is_level)
    }

    fn misshapen(&self, rule: &ast::Rule, fixity: Fixity, alternative: AlternativeId) -> Option<Report> {
        let Alternative { items, place, .. } = &self.resolved.alternatives[alternative];
        let [first, last] =
            [items.first(), items.last()].map(|item| item.map(|&id| &self.resolved.items[id]));
        let name = title(rule);
        if let Some(first) = first.filter(|_| self.calls_itself(first) == Some(true)) {
            let report = Report::error(
                first.place,
                format!("an alternative of `{name}` cannot begin with one of its levels"),
            );
            return Some(
                report.help(format!(
                    "write `{name}`: the operator's own level says what its left operand holds"
                )),
            );
        }
        if [items.first(), items.last()].into_iter().flatten().any(|end| self.doubtful.contains(end)) {
            return None;
        }
        let is_operand = |item: Option<&Item>| self.calls_itself(item) == Some(false);
        // A level may stand for the right operand, and may also end a postfix operator.
        let ends_in_level = fixity != Fixity::Postfix && self.calls_itself(last) == Some(true);
        let ends = (is_operand(first), is_operand(last) || ends_in_level);
        let (is_right, shape) = match fixity {
            Fixity::Left | Fixity::Right | Fixity::Nonassoc => (
                ends == (true, true),
                format!("must begin and end with `{name}`, as in `a:{name} \"+\" b:{name}`"),
            ),
            Fixity::Prefix => (
                ends == (false, true),
                format!("must end with `{name}` and not begin with it, as in `\"-\" a:{name}`"),
            ),
            Fixity::Postfix => (
                ends == (true, false),
                format!("must begin with `{name}` and not end with it, as in `a:{name} \"!\"`"),
            ),
            Fixity::Atom => (!ends.0, format!("must not begin with `{name}`; that makes it an operator")),
        };
        let is_long_enough = fixity == Fixity::Atom || items.len() >= 2;
        (!is_right || !is_long_enough)
            .then(|| Report::error(*place, format!("an alternative of `{}` {shape}", fixity.keyword())))
    }

    fn alternatives(
        &mut self,
        alternatives: &[ast::Alternative],
        is_outermost: bool,
        node: Option<NodeId>,
    ) -> Vec<AlternativeId> {
        let resolve = |alternative: &ast::Alternative| {
            let alternative = Alternative {
                rule: self.current(),
                is_outermost,
                items: alternative.items.iter().map(|item| self.item(item)).collect(),
                spans: alternative.spans.clone(),
                guard: alternative.guard.clone(),
                action: alternative.action.clone(),
                node: alternative.node.as_ref().map(|name| self.node(name)).or(node),
                types: Types::default(),
                place: alternative.place,
            };
            self.resolved.alternatives.add(alternative)
        };
        alternatives.iter().map(resolve).collect()
    }

    fn node(&mut self, name: &Name) -> NodeId {
        if let Some(&known) = self.node_ids.get(&name.text) {
            return known;
        }
        check_variant_name(name, RESERVED_NODE_KINDS, self.reports);
        let id = self.resolved.nodes.add(Some(name.clone()));
        if id.0 > MAX_IDS {
            self.reports.error(name.place, format!("a grammar may have at most {MAX_IDS} kinds of node"));
        }
        self.node_ids.insert(name.text.clone(), id);
        id
    }

    fn atom(&mut self, item: &ast::Item) -> Atom {
        match &item.atom {
            ast::Atom::Reference(reference) => self.reference(reference),
            ast::Atom::Never => Atom::Never(ValueType::Never),
            ast::Atom::Literal(text) => {
                let token = self.tokens.literal(text);
                Atom::Token(
                    self.reports.take(token).unwrap_or_else(|| self.tokens.stand_in(None, text.place)),
                )
            }
            ast::Atom::Group(alternatives) => Atom::Group(self.alternatives(alternatives, false, None)),
            ast::Atom::AnyBut(operand) => {
                let (mut tokens, mut parameters) = (Vec::new(), Vec::new());
                let outcome = self.exclude(operand, &mut tokens, &mut parameters);
                let is_known = |&id: &TerminalId| !matches!(self.tokens.get(id).form, Form::Special);
                match self.reports.take(outcome).is_some() && tokens.iter().all(is_known) {
                    true if parameters.is_empty() => Atom::AnyBut(tokens),
                    true => Atom::Open(Open::AnyBut(tokens, parameters)),
                    false => Atom::Token(self.tokens.stand_in(None, item.atom_place)),
                }
            }
        }
    }

    /// Adds the tokens and the parameters that stand after a `~`.
    fn exclude(
        &mut self,
        operand: &ast::Item,
        tokens: &mut Vec<TerminalId>,
        parameters: &mut Vec<usize>,
    ) -> Result<(), Report> {
        let refusal = |place| Report::error(place, "`~` goes before a token, or a group of tokens");
        let ast::Atom::Group(alternatives) = &operand.atom else {
            match self.atom(operand) {
                Atom::Token(token) => tokens.push(token),
                Atom::Open(Open::Parameter(index)) => parameters.push(index),
                _ => return Err(refusal(operand.place).help("it means any one token but those; items that follow each other have only a space between them")),
            }
            return Ok(());
        };
        for ast::Alternative { guard, node, items, spans, action, place, .. } in alternatives {
            let is_bare = guard.is_none() && node.is_none() && spans.is_empty() && action.is_none();
            match &items[..] {
                [] if is_bare => {}
                [only @ ast::Item { binding: None, suffix: None, .. }] if is_bare => {
                    self.exclude(only, tokens, parameters)?
                }
                _ => {
                    return Err(refusal(*place).help(
                        "each alternative of the group is one token and nothing else, as in `~(\"a\" | B)`",
                    ));
                }
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &ast::Item) -> ItemId {
        let atom = self.atom(item);
        let suffix = item.suffix.as_ref().map(|suffix| suffix.map(|separator| self.item(separator)));
        let is_doubtful = |it: &ast::Reference| {
            it.level.is_some() || it.name.text == self.references.name_of(self.current())
        };
        if matches!((&item.atom, &atom), (ast::Atom::Reference(reference), Atom::Token(_)) if is_doubtful(reference))
        {
            self.doubtful.push(self.resolved.items.next_id());
        }
        let (rule, binding) = (self.current(), item.binding.clone());
        self.resolved.items.add(Item {
            rule,
            binding,
            atom,
            spelling: None,
            suffix,
            greedy: item.greedy,
            place: item.place,
            atom_place: item.atom_place,
        })
    }

    fn reference(&mut self, reference: &ast::Reference) -> Atom {
        let arguments: Vec<ItemId> = reference.arguments.iter().map(|argument| self.item(argument)).collect();
        match self.references.meaning(self.current(), reference, self.reports) {
            Some(Meaning::Token(token)) => Atom::Token(token),
            Some(Meaning::Parameter(index)) => Atom::Open(Open::Parameter(index)),
            Some(Meaning::Rule(rule, level)) if arguments.is_empty() => {
                level.map_or(Atom::Rule(rule), |level| Atom::Level(rule, level))
            }
            Some(Meaning::Rule(rule, level)) => Atom::Open(Open::Use { rule, arguments, level }),
            None => Atom::Token(self.tokens.stand_in(Some(&reference.name), reference.name.place)),
        }
    }
}
