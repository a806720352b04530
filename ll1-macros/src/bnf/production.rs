//! Nonterminals, their productions, and the steps of those.

use std::rc::Rc;

use super::graph;
use super::ids::{Level, NonterminalId};
use super::token_set::TokenSet;
use crate::ids::IdVec;
use crate::report::Place;
use crate::resolve::views::Labels;
use crate::resolve::{AlternativeId, Grammar, ItemId, RuleId, TerminalId};
use crate::syntax::Sight;

#[derive(Clone, Default)]
pub struct Bnf {
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// Whether each alternative is a prefix, infix or postfix operator.
    pub is_operator: IdVec<AlternativeId, bool>,
    pub soft_keywords: TokenSet,
    /// What the builds do for views.
    pub labels: Rc<Labels>,
}

/// The two helpers of a `precedence` rule.
#[derive(Clone, Copy)]
pub struct Block {
    pub operand: NonterminalId,
    pub operators: NonterminalId,
}

#[derive(Clone)]
pub struct Nonterminal {
    /// The rule that it was made for.
    pub rule: RuleId,
    pub role: Role,
    /// The item that it was made for.
    pub item: Option<ItemId>,
    pub inputs: usize,
    pub productions: Vec<Production>,
    /// The attributes by which it takes a token rather than match nothing.
    pub greedy: Vec<Place>,
    /// How far it may look, and the attribute that says so.
    pub lookahead: Option<(Sight, Place)>,
    pub backtracks: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Becomes a function. All the others are written out inside one.
    Rule,
    Group,
    /// For `~x`. Each production is one token, and its `except` has the soft keywords that may not stand in for that.
    AnyToken,
    Option,
    /// Before a separated list that may be empty.
    List,
    /// One item of a list, and then the rest.
    Element,
    /// After an item of a list, or before one for `x*`.
    Repeat,
    /// After a separator that may be the last.
    Trailing,
    /// An atom of a `precedence` block, or a prefix operator and its operand.
    Operand,
    Operators,
    /// In a left-recursive rule, what is left once this member of its cycle has been matched.
    After(NonterminalId),
    /// What is left after a common prefix.
    Rest,
}

#[derive(Clone)]
pub struct Production {
    pub steps: Vec<Step>,
    /// Tokens on which it must not be chosen, because a greedy choice that was written into it forbids that.
    pub except: TokenSet,
    /// The alternative whose guard decides.
    pub guard: Option<AlternativeId>,
    /// The labelled rule that begins with it.
    pub label: Option<RuleId>,
    /// The choices in the grammar as written that it stands for, outermost first.
    pub origins: Vec<Origin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Alternative(AlternativeId),
    /// Going into an option, or round a loop.
    Take(ItemId),
    Skip(ItemId),
    /// Ending a rule that could go on with an operator or by left recursion.
    Stop(RuleId),
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub kind: StepKind,
    /// Where a token or a call is written.
    pub item: Option<ItemId>,
    /// For a token that closes a pair, how many values back its opener lies.
    pub closes: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StepKind {
    Token(TerminalId),
    Call(NonterminalId),
    /// A call of a `precedence` rule that takes no operator below `floor`. Unless it `nests`, the floor
    /// rises with each such call, so there cannot be many.
    Operand {
        callee: NonterminalId,
        floor: Level,
        nests: bool,
        /// Whether it is written `rule::level`. If not, it is the right operand of one of the rule's operators.
        is_named: bool,
    },
    /// Begins an operator, which is left to a caller if it is below the floor.
    Operator(Level),
    /// Bars the operators of a `nonassoc` level from coming next.
    Bar(Level),
    /// Works on the values that lie `under` so many others.
    Build {
        build: Build,
        under: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Build {
    /// Runs the action, gives the labels and makes the node, from so many values.
    Alternative(AlternativeId, usize),
    Unit(usize),
    Some,
    /// These know their item, since nothing else tells their type.
    None(ItemId),
    NewList(ItemId),
    Push,
    /// For views, a tree may have to note what the separator has made.
    DropSeparator {
        is_marked: bool,
    },
}

/// A step, by its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub nonterminal: NonterminalId,
    pub production: usize,
    pub step: usize,
}

impl Origin {
    pub fn place(self, grammar: &Grammar) -> Place {
        match self {
            Self::Alternative(alternative) => grammar.alternatives[alternative].place,
            Self::Take(item) | Self::Skip(item) => grammar.items[item].place,
            Self::Stop(rule) => grammar.rules[rule].name.place,
        }
    }

    /// The rule in which it is written.
    pub fn rule(self, grammar: &Grammar) -> RuleId {
        match self {
            Self::Alternative(alternative) => grammar.alternatives[alternative].rule,
            Self::Take(item) | Self::Skip(item) => grammar.items[item].rule,
            Self::Stop(rule) => rule,
        }
    }
}

impl Site {
    pub fn start(nonterminal: NonterminalId, production: usize) -> Self {
        Self { nonterminal, production, step: 0 }
    }

    pub fn next(self) -> Self {
        Self { step: self.step + 1, ..self }
    }
}

impl Build {
    pub fn pops(self) -> usize {
        match self {
            Self::Alternative(_, count) | Self::Unit(count) => count,
            Self::None(_) | Self::NewList(_) => 0,
            Self::Some => 1,
            Self::Push | Self::DropSeparator { .. } => 2,
        }
    }
}

impl Step {
    pub fn new(kind: StepKind) -> Self {
        Self { kind, item: None, closes: None }
    }

    pub fn call(callee: NonterminalId) -> Self {
        Self::new(StepKind::Call(callee))
    }

    pub fn build(build: Build) -> Self {
        Self::new(StepKind::Build { build, under: 0 })
    }

    #[inline(always)]
    pub fn callee(&self) -> Option<NonterminalId> {
        match self.kind {
            StepKind::Call(callee) | StepKind::Operand { callee, .. } => Some(callee),
            _ => None,
        }
    }

    /// Whether it is a token or a call.
    pub fn reads(&self) -> bool {
        matches!(self.kind, StepKind::Token(_)) || self.callee().is_some()
    }

    /// The rule and the floor of a `rule::level`.
    pub fn named_level(&self) -> Option<(NonterminalId, Level)> {
        match self.kind {
            StepKind::Operand { callee, floor, is_named: true, .. } => Some((callee, floor)),
            _ => None,
        }
    }

    pub fn barred_level(&self) -> Option<Level> {
        if let StepKind::Bar(level) = self.kind { Some(level) } else { None }
    }

    pub fn is_build(&self) -> bool {
        matches!(self.kind, StepKind::Build { .. })
    }
}

impl Production {
    pub fn new(steps: Vec<Step>, origin: Origin) -> Self {
        Self { steps, except: TokenSet::default(), guard: None, label: None, origins: vec![origin] }
    }

    /// That of an infix or postfix operator.
    pub fn level(&self) -> Option<Level> {
        if let StepKind::Operator(level) = self.steps.first()?.kind { Some(level) } else { None }
    }
}

impl Nonterminal {
    /// One with no productions, that has the same settings as this.
    pub fn derive(&self, role: Role, inputs: usize) -> Self {
        Self {
            rule: self.rule,
            role,
            item: None,
            inputs,
            productions: Vec::new(),
            greedy: self.greedy.clone(),
            lookahead: self.lookahead,
            backtracks: false,
        }
    }

    /// The soft keywords that a `~x` refuses, although it takes their names.
    pub fn refused_keywords(&self) -> TokenSet {
        let productions = self.productions.iter().filter(|_| self.role == Role::AnyToken);
        productions.flat_map(|production| production.except.iter()).collect()
    }

    pub fn looks_far(&self) -> bool {
        matches!(self.lookahead, Some((Sight::Unbounded, _)))
    }

    /// Whether it takes a token even where only matching nothing would let the input go on.
    pub fn is_greedy(&self) -> bool {
        !self.greedy.is_empty() && !self.looks_far()
    }

    pub fn has_guards(&self) -> bool {
        self.productions.iter().any(|production| production.guard.is_some())
    }
}

impl Bnf {
    pub fn production(&self, site: Site) -> &Production {
        &self.nonterminals[site.nonterminal].productions[site.production]
    }

    pub fn step(&self, site: Site) -> &Step {
        &self.production(site).steps[site.step]
    }

    /// The steps from this one on.
    pub fn rest(&self, site: Site) -> &[Step] {
        &self.production(site).steps[site.step..]
    }

    pub fn block(&self, rule: NonterminalId) -> Block {
        let steps = &self.nonterminals[rule].productions[0].steps;
        let [operand, operators] =
            [0, 1].map(|index| steps[index].callee().expect("a `precedence` rule is two calls"));
        Block { operand, operators }
    }

    /// The rule and the floor of each `rule::level`.
    pub fn named_levels(&self) -> Vec<(NonterminalId, Level)> {
        let productions = self.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        productions.flat_map(|production| &production.steps).filter_map(Step::named_level).collect()
    }

    /// Whether the step is the end of an operator's alternative.
    pub fn ends_operator(&self, step: &Step) -> bool {
        matches!(step.kind, StepKind::Build { build: Build::Alternative(id, _), .. } if self.is_operator[id])
    }

    /// Each call in a nonterminal, with its callee.
    pub fn calls(&self, nonterminal: NonterminalId) -> Vec<(Site, NonterminalId)> {
        let mut calls = Vec::new();
        for (production, Production { steps, .. }) in
            self.nonterminals[nonterminal].productions.iter().enumerate()
        {
            for (step, called) in steps.iter().enumerate() {
                if let Some(callee) = called.callee() {
                    calls.push((Site { nonterminal, production, step }, callee));
                }
            }
        }
        calls
    }

    pub fn call_graph(&self) -> graph::Graph {
        let callees = |nonterminal: &Nonterminal| {
            let mut callees = Vec::new();
            for production in &nonterminal.productions {
                for step in &production.steps {
                    if let Some(callee) = step.callee() {
                        callees.push(callee);
                    }
                }
            }
            callees
        };
        self.nonterminals.iter().map(callees).collect()
    }

    /// How many values a step takes. Any step but an operator's mark then leaves one.
    pub fn pops(&self, step: &Step) -> usize {
        match step.kind {
            StepKind::Call(callee) => self.nonterminals[callee].inputs,
            StepKind::Build { build, .. } => build.pops(),
            StepKind::Token(_) | StepKind::Operand { .. } | StepKind::Operator(_) | StepKind::Bar(_) => 0,
        }
    }

    /// How many values there are after a step, given how many there were.
    pub fn height_after(&self, step: &Step, height: usize) -> usize {
        match step.kind {
            StepKind::Operator(_) | StepKind::Bar(_) => height,
            _ => height + 1 - self.pops(step),
        }
    }
}
