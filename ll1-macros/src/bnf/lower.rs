//! From the grammar as written to plain productions.
//!
//! ```text
//! x?         option    option → x Some | None
//! x*         NewList repeat            repeat → x Push repeat | ε
//! x ++ s     NewList element           element → x Push repeat;  repeat → s Drop element | ε
//! ~x         any                       any → a | b | …
//! precedence rule → operand operators  operators → "+" rule≥2 Build operators | … | ε
//! ```

use std::rc::Rc;

use super::pairs::distances_to_openers;
use super::{Bnf, Build, Level, Nonterminal, NonterminalId, Origin, Production, Role, Step, StepKind};
use crate::ids::IdVec;
use crate::resolve::views::Labels;
use crate::resolve::{
    AlternativeId, Atom, Body, Fixity, Grammar, ItemId, RuleId, Suffix, TerminalId, WrittenLevel,
};
use crate::sorted::sort_by;

pub fn lower(grammar: &Grammar) -> Bnf {
    let bnf = Bnf {
        nonterminals: IdVec::default(),
        is_operator: grammar.alternatives.parallel(false),
        soft_keywords: grammar.lexicon.soft_keywords().into_iter().map(|(keyword, _)| keyword).collect(),
        labels: Rc::new(Labels::new(grammar)),
    };
    let mut lowering = Lowering { grammar, bnf, loosest: IdVec::default(), operator: None };
    let mut next = Level(1);
    for rule in grammar.rules.iter() {
        lowering.loosest.add(next);
        next.0 += rule.body.levels().len();
    }
    for rule in grammar.rules.ids() {
        lowering.declare(rule, Role::Rule, None, 0);
    }
    for rule in grammar.rules.ids() {
        lowering.rule(rule);
    }
    lowering.bnf
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    /// The first level of each rule.
    loosest: IdVec<RuleId, Level>,
    /// The level of the infix or postfix operator that is being lowered.
    operator: Option<Level>,
}

impl Lowering<'_> {
    fn declare(&mut self, rule: RuleId, role: Role, item: Option<ItemId>, inputs: usize) -> NonterminalId {
        let attributes = &self.grammar.rules[rule].attributes;
        let greedy = match item {
            // It belongs to the suffix, if there is one.
            Some(item)
                if matches!(role, Role::Group | Role::AnyToken)
                    && self.grammar.items[item].suffix.is_some() =>
            {
                None
            }
            Some(item) => self.grammar.items[item].greedy,
            None => attributes.greedy,
        };
        self.bnf.nonterminals.add(Nonterminal {
            rule,
            role,
            item,
            inputs,
            productions: Vec::new(),
            greedy: greedy.into_iter().collect(),
            lookahead: [self.grammar.attributes.lookahead, attributes.lookahead]
                .into_iter()
                .flatten()
                .max_by_key(|&(sight, _)| sight),
            backtracks: role == Role::Rule && attributes.backtrack.is_some(),
        })
    }

    fn rule(&mut self, id: RuleId) {
        let rule = &self.grammar.rules[id];
        let mut productions = match &rule.body {
            Body::Choice(alternatives) => self.alternatives(alternatives),
            Body::Precedence(levels) => vec![self.precedence(id, levels)],
        };
        if rule.attributes.label.is_some() {
            productions.iter_mut().for_each(|production: &mut Production| production.label = Some(id));
        }
        self.bnf.nonterminals[id.into()].productions = productions;
    }

    fn precedence(&mut self, rule: RuleId, levels: &[WrittenLevel]) -> Production {
        let operand = self.declare(rule, Role::Operand, None, 0);
        let operators = self.declare(rule, Role::Operators, None, 1);
        for (index, WrittenLevel { fixity, alternatives, .. }) in levels.iter().enumerate() {
            let (level, tighter) = (self.level(rule, index), self.level(rule, index + 1));
            let follows_operand = !matches!(fixity, Fixity::Atom | Fixity::Prefix);
            let right_operand = match fixity {
                Fixity::Left | Fixity::Nonassoc => Some((tighter, false)),
                Fixity::Right => Some((level, true)),
                Fixity::Prefix => Some((tighter, true)),
                Fixity::Postfix | Fixity::Atom => None,
            };
            for &alternative in alternatives {
                self.bnf.is_operator[alternative] = *fixity != Fixity::Atom;
                self.operator = follows_operand.then_some(level);
                let mut production = self.alternative(alternative, usize::from(follows_operand));
                self.operator = None;
                let steps = &mut production.steps;
                if let (Some((floor, nests)), [.., last, _]) = (right_operand, &mut steps[..])
                    && last.kind == StepKind::Call(rule.into())
                {
                    last.kind = StepKind::Operand { callee: rule.into(), floor, nests, is_named: false };
                }
                if *fixity == Fixity::Nonassoc {
                    steps.push(Step::new(StepKind::Bar(level)));
                }
                if follows_operand {
                    steps.insert(0, Step::new(StepKind::Operator(level)));
                    steps.push(Step::call(operators));
                }
                self.bnf.nonterminals[if follows_operand { operators } else { operand }]
                    .productions
                    .push(production);
            }
        }
        self.bnf.nonterminals[operators].productions.push(Production::new(Vec::new(), Origin::Stop(rule)));
        // FOLLOW and the tables rely on this shape. Being the only production, it never clashes, so any origin will do.
        Production::new(vec![Step::call(operand), Step::call(operators)], Origin::Stop(rule))
    }

    fn level(&self, rule: RuleId, index: usize) -> Level {
        Level(self.loosest[rule].0 + index)
    }

    fn alternatives(&mut self, ids: &[AlternativeId]) -> Vec<Production> {
        ids.iter().map(|&id| self.alternative(id, 0)).collect()
    }

    /// The production of an alternative whose first `given` items are already on the stack.
    fn alternative(&mut self, id: AlternativeId, given: usize) -> Production {
        let alternative = &self.grammar.alternatives[id];
        let (mut steps, distances) = (Vec::new(), distances_to_openers(self.grammar, alternative));
        for (index, &item) in alternative.items.iter().enumerate().skip(given) {
            self.item(item, &mut steps);
            if let Some(last) = steps.last_mut() {
                last.closes = distances[index];
            }
        }
        let count = alternative.items.len();
        let labels = alternative.items.iter().any(|&item| self.bnf.labels.change(item).is_some());
        if alternative.is_outermost || alternative.action.is_some() || alternative.node.is_some() || labels {
            steps.push(Step::build(Build::Alternative(id, count)));
        } else if count != 1 {
            steps.push(Step::build(Build::Unit(count)));
        }

        Production {
            guard: alternative.guard.is_some().then_some(id),
            ..Production::new(steps, Origin::Alternative(id))
        }
    }

    fn atom(&mut self, id: ItemId) -> Step {
        let item = &self.grammar.items[id];
        let kind = match &item.atom {
            Atom::Token(terminal) => StepKind::Token(*terminal),
            Atom::Rule(rule) => StepKind::Call((*rule).into()),
            &Atom::Level(rule, index) => {
                let floor = self.level(rule, index);
                let rises = rule == item.rule && self.operator.is_some_and(|level| level < floor);
                StepKind::Operand { callee: rule.into(), floor, nests: !rises, is_named: true }
            }
            Atom::AnyBut(excluded) => StepKind::Call(self.any_token(id, excluded)),
            Atom::Never(_) | Atom::Open(_) => unreachable!("arguments are put in, and `!` is optional"),
            Atom::Group(alternatives) => {
                if let [only] = alternatives[..]
                    && self.grammar.alternatives[only].items.is_empty()
                    && self.grammar.alternatives[only].node.is_none()
                    && !self.grammar.alternative_holds_code(only)
                {
                    return Step::build(Build::Unit(0));
                }
                let group = self.declare(item.rule, Role::Group, Some(id), 0);
                self.bnf.nonterminals[group].productions = self.alternatives(alternatives);
                StepKind::Call(group)
            }
        };
        Step { item: Some(id), ..Step::new(kind) }
    }

    fn any_token(&mut self, id: ItemId, excluded: &[TerminalId]) -> NonterminalId {
        let lexicon = &self.grammar.lexicon;
        let mut tokens = lexicon.all_but(excluded);
        // Recovery finishes an input with the first, which had better leave the mode alone.
        let switches = |&id: &TerminalId| {
            lexicon.tokens[id].push.is_some() || lexicon.tokens[id].attributes.pop.is_some()
        };
        sort_by(&mut tokens, |a, b| !switches(a) && switches(b));
        let production = |token: TerminalId| {
            let stands_in = |&keyword: &TerminalId| {
                lexicon.tokens[keyword].soft == Some(token) && lexicon.tokens[keyword].counts_as_any()
            };
            let step = Step { item: Some(id), ..Step::new(StepKind::Token(token)) };
            Production {
                except: excluded.iter().copied().filter(stands_in).collect(),
                ..Production::new(vec![step], Origin::Take(id))
            }
        };
        let helper = self.declare(self.grammar.items[id].rule, Role::AnyToken, Some(id), 0);
        self.bnf.nonterminals[helper].productions = tokens.into_iter().map(production).collect();
        helper
    }

    fn item(&mut self, id: ItemId, steps: &mut Vec<Step>) {
        let item = &self.grammar.items[id];
        let Some(suffix) = item.suffix else { return steps.push(self.atom(id)) };
        let first = match suffix {
            _ if matches!(item.atom, Atom::Never(_)) => {
                let nothing = if suffix == Suffix::Optional { Build::None(id) } else { Build::NewList(id) };
                return steps.push(Step::build(nothing));
            }
            Suffix::Optional => {
                let option = self.helper(id, Role::Option);
                self.define_with_atom(
                    option,
                    id,
                    &[Step::build(Build::Some)],
                    vec![Step::build(Build::None(id))],
                )
            }
            Suffix::Repeated { at_least_one: true } if self.guarded_group(id).is_none() => {
                self.list(id, None, false)
            }
            Suffix::Repeated { at_least_one } => {
                let repeat = self.helper(id, Role::Repeat);
                let then = [Step::build(Build::Push), Step::call(repeat)];
                self.define_with_atom(repeat, id, &then, Vec::new());
                if at_least_one { self.guarded_element(id, repeat, &then) } else { repeat }
            }
            Suffix::Separated { at_least_one: true, separator, trailing } => {
                self.list(id, Some(separator), trailing)
            }
            Suffix::Separated { at_least_one: false, separator, trailing } => {
                let list = self.helper(id, Role::List);
                let element = self.list(id, Some(separator), trailing);
                self.define(list, vec![Step::call(element)], Some(Vec::new()))
            }
        };
        if suffix != Suffix::Optional {
            steps.push(Step::build(Build::NewList(id)));
        }
        steps.push(Step { item: Some(id), ..Step::call(first) });
    }

    fn guarded_group(&self, item: ItemId) -> Option<Vec<AlternativeId>> {
        let Atom::Group(group) = &self.grammar.items[item].atom else { return None };
        group.iter().any(|&inner| self.grammar.alternatives[inner].guard.is_some()).then(|| group.clone())
    }

    /// A group with guards is written into the helper, so that a guard that refuses can skip the item.
    fn define_with_atom(
        &mut self,
        helper: NonterminalId,
        item: ItemId,
        then: &[Step],
        skip: Vec<Step>,
    ) -> NonterminalId {
        let Some(group) = self.guarded_group(item) else {
            let atom = self.atom(item);
            return self.define(helper, [&[atom], then].concat(), Some(skip));
        };
        for inner in group {
            let mut production = self.alternative(inner, 0);
            production.steps.extend(then);
            production.origins.insert(0, Origin::Take(item));
            self.bnf.nonterminals[helper].productions.push(production);
        }
        self.bnf.nonterminals[helper].productions.push(Production::new(skip, Origin::Skip(item)));
        helper
    }

    /// The first round of a `+` over a group with guards. It shares the helpers inside the group with `repeat`,
    /// or they would double at each level of nesting.
    fn guarded_element(&mut self, id: ItemId, repeat: NonterminalId, then: &[Step]) -> NonterminalId {
        let mut productions = self.bnf.nonterminals[repeat].productions.clone();
        productions.pop();
        for production in &mut productions {
            production.steps.truncate(production.steps.len() - then.len());
            production.origins.remove(0);
        }
        let element = self.helper(id, Role::Element);
        let group = self.declare(self.grammar.items[id].rule, Role::Group, Some(id), 0);
        self.bnf.nonterminals[group].productions = productions;
        self.define(element, [&[Step { item: Some(id), ..Step::call(group) }], then].concat(), None)
    }

    /// One item or more.
    fn list(&mut self, id: ItemId, separator: Option<ItemId>, trailing: bool) -> NonterminalId {
        let (element, repeat) = (self.helper(id, Role::Element), self.helper(id, Role::Repeat));
        let atom = self.atom(id);
        if separator.is_some_and(|separator| matches!(self.grammar.items[separator].atom, Atom::Never(_))) {
            self.bnf.nonterminals[repeat].productions.push(Production::new(Vec::new(), Origin::Skip(id)));
        } else {
            let mut again = element;
            if trailing {
                again = self.helper(id, Role::Trailing);
                self.define(again, vec![Step::call(element)], Some(Vec::new()));
            }
            let mut steps = separator.map_or_else(Vec::new, |separator| {
                let is_marked = self.bnf.labels.is_marked(separator);
                vec![self.atom(separator), Step::build(Build::DropSeparator { is_marked })]
            });
            steps.push(Step::call(again));
            self.define(repeat, steps, Some(Vec::new()));
        }
        self.define(element, vec![atom, Step::build(Build::Push), Step::call(repeat)], None)
    }

    fn helper(&mut self, item: ItemId, role: Role) -> NonterminalId {
        self.declare(self.grammar.items[item].rule, role, Some(item), usize::from(role != Role::Option))
    }

    fn define(&mut self, helper: NonterminalId, take: Vec<Step>, skip: Option<Vec<Step>>) -> NonterminalId {
        let nonterminal = &mut self.bnf.nonterminals[helper];
        let item = nonterminal.item.expect("a helper of a suffix is made for an item");
        nonterminal.productions.push(Production::new(take, Origin::Take(item)));
        nonterminal.productions.extend(skip.map(|steps| Production::new(steps, Origin::Skip(item))));
        helper
    }
}
