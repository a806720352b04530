//! Resolves the names in rules, and checks the shape of `precedence` blocks.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use ll1_format::MAX_IDS;

use super::ids::{AlternativeId, ItemId, NodeId, RuleId, TerminalId};
use super::levels;
use super::model::{Alternative, Atom, Body, Fixity, Form, Item, Name, Rule, Suffix, WrittenLevel};
use super::names::{Names, RESERVED_NODE_KINDS, Symbol, check_variant_name};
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
    file: &'a File,
    names: &'a Names,
    tokens: &'a mut Tokens,
    reports: &'a mut Reports,
    /// An unknown name is reported where it is first used.
    undefined: HashSet<Rc<str>>,
    /// The items that name a level in error, of whose shape nothing can be said.
    unknown_levels: Vec<ItemId>,
    node_ids: HashMap<Rc<str>, NodeId>,
    /// In the `precedence` blocks so far.
    level_count: usize,
}

pub(super) fn resolve(file: &File, names: &mut Names, tokens: &mut Tokens, reports: &mut Reports) -> Rules {
    let mut resolved = Rules::default();
    resolved.nodes.add(None);
    let mut node_ids = HashMap::new();
    for (index, rule) in file.rules.iter().enumerate() {
        names.declare(&rule.name, Symbol::Rule(RuleId(index)), RESERVED_NODE_KINDS, reports);
        let node = resolved.nodes.add(Some(rule.name.clone()));
        node_ids.entry(rule.name.text.clone()).or_insert(node);
    }
    let mut resolver = Resolver {
        resolved,
        file,
        names,
        tokens,
        reports,
        undefined: HashSet::new(),
        unknown_levels: Vec::new(),
        node_ids,
        level_count: 0,
    };
    for rule in &file.rules {
        resolver.rule(rule);
    }
    let mut resolved = resolver.resolved;
    for item in resolved.items.iter_mut() {
        match item.atom {
            // A malformed block has lost its levels.
            Atom::Level(rule, _) if resolved.rules[rule].body.levels().is_empty() => {
                item.atom = Atom::Rule(rule)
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

impl Resolver<'_> {
    fn current(&self) -> RuleId {
        self.resolved.rules.next_id()
    }

    fn rule(&mut self, rule: &ast::Rule) {
        let node = rule.attributes.inline.is_none().then_some(NodeId::of_rule(self.current()));
        let body = match &rule.body {
            Some(ast::Body::Choice(alternatives)) => {
                Some(Body::Choice(self.alternatives(alternatives, true, node)))
            }
            Some(ast::Body::Precedence(levels)) => self.precedence(rule, levels, node),
            None => None,
        };
        let body = body.unwrap_or_else(|| self.stand_in_body(&rule.name));
        let ast::Rule { name, attributes, is_public, ty, .. } = rule;
        self.resolved.rules.add(Rule {
            name: name.clone(),
            attributes: attributes.clone(),
            is_public: *is_public,
            ty: ty.clone(),
            body,
        });
    }

    fn stand_in_body(&mut self, name: &Name) -> Body {
        let (rule, place) = (self.current(), name.place);
        let atom = Atom::Token(self.tokens.stand_in(Some(name), place));
        let item = self.resolved.items.add(Item {
            rule,
            binding: None,
            atom,
            suffix: None,
            greedy: None,
            place,
            atom_place: place,
        });
        let alternative = Alternative {
            rule,
            is_outermost: true,
            items: vec![item],
            spans: Vec::new(),
            guard: None,
            action: None,
            node: None,
            place,
        };
        Body::Choice(vec![self.resolved.alternatives.add(alternative)])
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
                alternatives
                    .iter()
                    .filter_map(|&alternative| self.misshapen(&rule.name, *fixity, alternative)),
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

    fn misshapen(&self, rule: &Name, fixity: Fixity, alternative: AlternativeId) -> Option<Report> {
        let Alternative { items, place, .. } = &self.resolved.alternatives[alternative];
        let [first, last] =
            [items.first(), items.last()].map(|item| item.map(|&id| &self.resolved.items[id]));
        let name = &rule.text;
        if let Some(first) = first.filter(|first| first.is_level_of(self.current())) {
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
        if items.last().is_some_and(|last| self.unknown_levels.contains(last)) {
            return None;
        }
        let is_operand = |item: Option<&Item>| item.is_some_and(|item| item.is_plain_call_of(self.current()));
        // A level may stand for the right operand, and may also end a postfix operator.
        let ends_in_level =
            fixity != Fixity::Postfix && last.is_some_and(|last| last.is_level_of(self.current()));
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
            ast::Atom::Name(name) => self.name(name),
            ast::Atom::Level(rule, level) => self.level(rule, level),
            ast::Atom::Literal(text) => {
                let token = self.tokens.literal(text);
                Atom::Token(
                    self.reports.take(token).unwrap_or_else(|| self.tokens.stand_in(None, text.place)),
                )
            }
            ast::Atom::Group(alternatives) => Atom::Group(self.alternatives(alternatives, false, None)),
            ast::Atom::AnyBut(operand) => {
                let mut excluded = Vec::new();
                let outcome = self.exclude(operand, &mut excluded);
                let is_known = |&id: &TerminalId| !matches!(self.tokens.get(id).form, Form::Special);
                match self.reports.take(outcome).is_some() && excluded.iter().all(is_known) {
                    true => Atom::AnyBut(excluded),
                    false => Atom::Token(self.tokens.stand_in(None, item.atom_place)),
                }
            }
        }
    }

    /// Adds the tokens that stand after a `~`.
    fn exclude(&mut self, operand: &ast::Item, excluded: &mut Vec<TerminalId>) -> Result<(), Report> {
        let refusal = |place| Report::error(place, "`~` goes before a token, or a group of tokens");
        let ast::Atom::Group(alternatives) = &operand.atom else {
            let Atom::Token(token) = self.atom(operand) else {
                return Err(refusal(operand.place).help("it means any one token but those; items that follow each other have only a space between them"));
            };
            excluded.push(token);
            return Ok(());
        };
        for ast::Alternative { guard, node, items, spans, action, place } in alternatives {
            let is_bare = guard.is_none() && node.is_none() && spans.is_empty() && action.is_none();
            match &items[..] {
                [] if is_bare => {}
                [only @ ast::Item { binding: None, suffix: None, .. }] if is_bare => {
                    self.exclude(only, excluded)?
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
        let suffix = item.suffix.as_ref().map(|suffix| match *suffix {
            Suffix::Optional => Suffix::Optional,
            Suffix::Repeated { at_least_one } => Suffix::Repeated { at_least_one },
            Suffix::Separated { at_least_one, ref separator, trailing } => {
                Suffix::Separated { at_least_one, separator: self.item(separator), trailing }
            }
        });
        if matches!((&item.atom, &atom), (ast::Atom::Level(..), Atom::Token(_))) {
            self.unknown_levels.push(self.resolved.items.next_id());
        }
        let (rule, binding) = (self.current(), item.binding.clone());
        self.resolved.items.add(Item {
            rule,
            binding,
            atom,
            suffix,
            greedy: item.greedy,
            place: item.place,
            atom_place: item.atom_place,
        })
    }

    fn level(&mut self, name: &Name, level: &Name) -> Atom {
        let found = match self.names.get(&name.text) {
            Some(Symbol::Rule(rule)) => levels::find(&self.file.rules[rule.0], name, level)
                .map(|index| index.map_or(Atom::Rule(rule), |index| Atom::Level(rule, index))),
            Some(_) => Err(levels::has_none(name, "is a token")),
            None => return self.name(name),
        };
        self.reports.take(found).unwrap_or_else(|| Atom::Token(self.tokens.stand_in(Some(name), name.place)))
    }

    fn name(&mut self, name: &Name) -> Atom {
        match self.names.get(&name.text) {
            Some(Symbol::Token(terminal)) => return Atom::Token(terminal),
            Some(Symbol::Rule(rule)) => return Atom::Rule(rule),
            Some(Symbol::Trivia) => {
                let report =
                    Report::error(name.place, format!("`{}` is skipped, so no rule can see it", name.text));
                self.reports.add(report.help("declare it with `token` in place of `skip`"));
            }
            None if !self.undefined.insert(name.text.clone()) => {}
            None if ["EOF", "EOI"].contains(&&*name.text) => {
                let report =
                    Report::error(name.place, format!("there is no rule or token called `{}`", name.text));
                self.reports.add(report.help("leave it out: a `pub` rule always reads the whole input"));
            }
            None => self.reports.add(self.names.undefined(name, "rule or token")),
        }
        Atom::Token(self.tokens.stand_in(Some(name), name.place))
    }
}
