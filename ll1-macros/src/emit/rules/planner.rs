//! Lays out one rule's function: its helpers written out in place, and its stack turned into variables.
//!
//! Nobody has written down the types of helpers' values, so only in a walk can one be a function: a *part*. One that
//! calls itself last becomes a loop. Afterwards each variable knows whether anything needs it, so a list that nobody
//! uses is never made.

use super::helpers::Helpers;
use super::plan::{
    Block, Built, Call, Decided, End, LoopId, NextId, Plan, Purpose, Slot, Statement, TokenKind, Variable,
    VariableId,
};
use crate::analysis::{Analysis, Sequel};
use crate::bnf::{Build, NonterminalId, Origin, Role, Site, StepKind, TokenSet};
use crate::emit::bits::Bits;
use crate::emit::code::can_leave;
use crate::ids::IdVec;
use crate::report::Report;
use crate::resolve::{AlternativeId, Fixity, Grammar, ItemId, RuleType, TerminalId};
use crate::rewrite::{MAX_NESTING, MAX_SIZE};

struct Open {
    nonterminal: NonterminalId,
    id: LoopId,
    inputs: Vec<Slot>,
}

/// Where the block that is being laid out delivers its value.
#[derive(Clone, Copy)]
struct Region {
    result: VariableId,
    /// How many of the open helpers belong to regions around it.
    outer: usize,
    /// Whether it is the function's own, whose floor applies.
    is_outermost: bool,
    follow: NextId,
}

/// What all the plans for one purpose share.
#[derive(Clone, Copy)]
pub struct Planning<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub bits: &'a Bits<'a>,
    pub helpers: &'a Helpers,
    pub purpose: Purpose,
}

impl Planning<'_> {
    /// One for each rule that has functions, after those of the parts that it calls.
    pub fn plans(self) -> Result<Vec<Plan>, Report> {
        let mut plans = Vec::new();
        for (id, nonterminal) in self.analysis.bnf.nonterminals.entries() {
            if nonterminal.role == Role::Rule && self.analysis.follows.is_checked[id] {
                Planner::plan(self, id, &mut plans)?;
            }
        }
        Ok(plans)
    }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    bits: &'a Bits<'a>,
    helpers: &'a Helpers,
    /// Those that are finished.
    plans: &'a mut Vec<Plan>,
    root: NonterminalId,
    purpose: Purpose,
    variables: IdVec<VariableId, Variable>,
    nexts: IdVec<NextId, Sequel>,
    needed: Vec<VariableId>,
    open: Vec<Open>,
    loop_count: usize,
    is_tolerant: bool,
    /// The starts of actions, which are needed if the function turns out to be tolerant.
    action_starts: Vec<VariableId>,
}

impl<'a> Planner<'a> {
    fn plan(planning: Planning<'a>, root: NonterminalId, plans: &'a mut Vec<Plan>) -> Result<(), Report> {
        let Planning { grammar, analysis, bits, helpers, purpose } = planning;
        let mut planner = Self {
            grammar,
            analysis,
            bits,
            helpers,
            plans,
            root,
            purpose,
            variables: IdVec::default(),
            nexts: [bits.own_context(root)].into_iter().collect(),
            needed: Vec::new(),
            open: Vec::new(),
            loop_count: 0,
            is_tolerant: false,
            action_starts: Vec::new(),
        };
        let (start, result) = (planner.mark(), planner.variable(None));
        let slot = |_| Slot { value: planner.variable(None), mark: planner.mark() };
        let inputs: Vec<Slot> = (0..analysis.bnf.nonterminals[root].inputs).map(slot).collect();
        let is_outermost = analysis.bnf.nonterminals[root].role == Role::Rule;
        let region = Region { result, outer: 0, is_outermost, follow: Plan::FOLLOW };
        let end = planner.enter(root, inputs.clone(), region, None)?;
        let Self { plans, mut variables, nexts, mut needed, is_tolerant, action_starts, .. } = planner;
        if purpose == Purpose::Values
            && !matches!(grammar.rules[analysis.bnf.nonterminals[root].rule].ty, RuleType::Absent)
        {
            needed.push(result);
        }
        if is_tolerant {
            needed.extend(action_starts.into_iter().chain([start]));
        }
        while let Some(id) = needed.pop() {
            if !std::mem::replace(&mut variables[id].is_live, true) {
                needed.extend(&variables[id].needs);
            }
        }
        let (inputs, body) =
            (inputs.iter().map(|slot| slot.mark).collect(), Block { statements: Vec::new(), end });
        plans.push(Plan { id: root, inputs, variables, nexts, start, result, body, is_tolerant });
        Ok(())
    }

    fn variable(&mut self, item: Option<ItemId>) -> VariableId {
        self.variables.add(Variable { item, ..Variable::default() })
    }

    fn mark(&mut self) -> VariableId {
        self.variables.add(Variable { is_mark: true, ..Variable::default() })
    }

    /// Goes on in a nonterminal whose inputs are the whole stack. `known` has the next token, if given.
    fn enter(
        &mut self,
        id: NonterminalId,
        stack: Vec<Slot>,
        region: Region,
        known: Option<&TokenSet>,
    ) -> Result<End, Report> {
        let position = self.open.iter().rposition(|open| open.nonterminal == id);
        if let Some(position) = position.filter(|&position| position >= region.outer) {
            return Ok(self.go_round(position, &stack));
        }
        if position.is_some() || self.open.len() > MAX_NESTING || self.variables.len() > MAX_SIZE {
            let name = &self.grammar.rules[self.analysis.bnf.nonterminals[self.root].rule].name;
            let report = Report::error(
                name.place,
                format!("once rewritten, `{}` is too tangled to be written as one function", name.text),
            );
            return Err(report.help("move its groups to rules of their own"));
        }
        let loop_id = LoopId(self.loop_count);
        self.loop_count += 1;
        self.open.push(Open { nonterminal: id, id: loop_id, inputs: stack.clone() });
        let known = known.filter(|_| !self.helpers.loops[id]);
        let decision = &self.analysis.decisions[id];
        let mut arms = Vec::new();
        for (production, predict) in decision.predict.iter().enumerate() {
            let is_exact = decision.is_plain() && !decision.default.candidates().contains(&production);
            let known = if decision.is_trivial() { known } else { is_exact.then_some(predict) };
            arms.push(self.production(Site::start(id, production), stack.clone(), region, known)?);
        }
        self.open.pop();
        let end = End::Match(Decided { nonterminal: id, follow: region.follow }, arms);
        Ok(if self.helpers.loops[id] && continues(&end, loop_id) {
            End::Loop(loop_id, Box::new(Block { statements: Vec::new(), end }))
        } else {
            end
        })
    }

    fn go_round(&mut self, position: usize, stack: &[Slot]) -> End {
        let Open { id, inputs, .. } = &self.open[position];
        let pairs = inputs
            .iter()
            .zip(stack)
            .flat_map(|(input, slot)| [(input.value, slot.value), (input.mark, slot.mark)]);
        let assignments: Vec<_> = pairs.filter(|(target, source)| target != source).collect();
        for &(target, source) in &assignments {
            self.variables[target].is_mutable = true;
            self.variables[target].needs.push(source);
        }
        End::Continue(*id, assignments)
    }

    fn production(
        &mut self,
        mut site: Site,
        mut stack: Vec<Slot>,
        region: Region,
        mut known: Option<&TokenSet>,
    ) -> Result<Block, Report> {
        let bnf = &self.analysis.bnf;
        let mut statements = Vec::new();
        while let [step, rest @ ..] = bnf.rest(site) {
            match step.kind {
                StepKind::Call(helper)
                    if rest.is_empty()
                        && !matches!(bnf.nonterminals[helper].role, Role::Rule | Role::AnyToken)
                        && (!self.is_part(helper, site) || region.is_outermost && self.has_floor()) =>
                {
                    let region = Region { follow: self.after(site, region), ..region };
                    return Ok(Block { statements, end: self.enter(helper, stack, region, known)? });
                }
                StepKind::Operator(level) => {
                    if region.is_outermost
                        && bnf.nonterminals[site.nonterminal].rule == bnf.nonterminals[self.root].rule
                    {
                        self.variables[region.result].needs.push(stack[0].value);
                        statements.push(Statement::CheckFloor(level, stack[0].value));
                    }
                    if self.is_nonassoc(site) {
                        self.variables[region.result].needs.push(stack[0].value);
                        statements.push(Statement::CheckUnbarred(level, stack[0].value));
                    }
                }
                StepKind::Bar(level) => statements.push(Statement::Bar(level)),
                StepKind::Build { build, under } => self.build(build, under, &mut stack, &mut statements),
                _ => self.read(site, region, known.take(), &mut stack, &mut statements)?,
            }
            site = site.next();
        }
        self.variables[region.result].needs.push(stack[0].value);
        Ok(Block { statements, end: End::Value(stack[0].value) })
    }

    fn after(&mut self, site: Site, region: Region) -> NextId {
        let next = self.bits.sequels.after(site).within(&self.nexts[region.follow]);
        if next == self.nexts[region.follow] { region.follow } else { self.nexts.add(next) }
    }

    /// Whether the operator that begins at `site` is on a `nonassoc` level.
    fn is_nonassoc(&self, site: Site) -> bool {
        let bnf = &self.analysis.bnf;
        let levels = self.grammar.rules[bnf.nonterminals[site.nonterminal].rule].body.levels().iter();
        let mut operators =
            levels.filter(|level| level.fixity == Fixity::Nonassoc).flat_map(|level| &level.alternatives);
        operators.any(|&operator| bnf.production(site).origins[0] == Origin::Alternative(operator))
    }

    /// A token or a call.
    fn read(
        &mut self,
        site: Site,
        region: Region,
        known: Option<&TokenSet>,
        stack: &mut Vec<Slot>,
        statements: &mut Vec<Statement>,
    ) -> Result<(), Report> {
        let bnf = &self.analysis.bnf;
        let (step, next) = (bnf.step(site), self.after(site, region));
        let inputs = stack.split_off(stack.len() - bnf.pops(step));
        let mark = inputs.first().map_or_else(|| self.new_mark(statements), |first| first.mark);
        let value = self.variable(step.item);
        statements.push(match step.kind {
            StepKind::Token(terminal) => {
                let fits = |token: TerminalId| {
                    token == terminal || self.grammar.lexicon.tokens[token].soft == Some(terminal)
                };
                Statement::Token {
                    value,
                    kind: TokenKind::One(terminal),
                    is_known: known.is_some_and(|known| known.iter().all(fits)),
                    next,
                    site,
                }
            }
            StepKind::Call(any) if bnf.nonterminals[any].role == Role::AnyToken => {
                let is_known =
                    known.is_some_and(|known| known.without(&self.analysis.firsts.first[any]).is_empty());
                Statement::Token { value, kind: TokenKind::Any(any), is_known, next, site }
            }
            StepKind::Operand { callee, floor, .. } => {
                Statement::Call(Call { value, site, callee, floor: Some(floor), follow: next })
            }
            StepKind::Call(callee) if bnf.nonterminals[callee].role == Role::Rule => {
                Statement::Call(Call { value, site, callee, floor: None, follow: next })
            }
            StepKind::Call(callee) if self.is_part(callee, site) => {
                let marks = self.marks_for(callee, &inputs)?;
                Statement::Part(Call { value, site, callee, floor: None, follow: next }, marks)
            }
            StepKind::Call(helper) => {
                let end = self.enter(
                    helper,
                    inputs,
                    Region { result: value, outer: self.open.len(), is_outermost: false, follow: next },
                    known,
                )?;
                Statement::Nested { value, block: Block { statements: Vec::new(), end } }
            }
            _ => unreachable!("only tokens and calls read input"),
        });
        stack.push(Slot { value, mark });
        Ok(())
    }

    fn is_part(&self, helper: NonterminalId, site: Site) -> bool {
        self.purpose == Purpose::Walk && self.helpers.is_part(helper, site.nonterminal)
    }

    fn has_floor(&self) -> bool {
        !self.grammar.rules[self.analysis.bnf.nonterminals[self.root].rule].body.levels().is_empty()
    }

    /// Those of its inputs that a part needs. It is planned if it has not been.
    fn marks_for(&mut self, part: NonterminalId, inputs: &[Slot]) -> Result<Vec<VariableId>, Report> {
        let Self { grammar, analysis, bits, helpers, purpose, .. } = *self;
        if self.plans.iter().all(|plan| plan.id != part) {
            Planner::plan(Planning { grammar, analysis, bits, helpers, purpose }, part, self.plans)?;
        }
        let mut marks = Vec::new();
        for plan in self.plans.iter().filter(|plan| plan.id == part) {
            let pairs = plan.inputs.iter().zip(inputs);
            marks.extend(pairs.filter(|&(&own, _)| plan.variables[own].is_live).map(|(_, slot)| slot.mark));
        }
        self.needed.extend(&marks);
        Ok(marks)
    }

    fn new_mark(&mut self, statements: &mut Vec<Statement>) -> VariableId {
        let mark = self.mark();
        statements.push(Statement::Mark(mark));
        mark
    }

    fn build(&mut self, build: Build, under: usize, stack: &mut Vec<Slot>, statements: &mut Vec<Statement>) {
        let above = stack.len() - under;
        let first = above - build.pops();
        let start = match stack.get(first) {
            None => self.new_mark(statements),
            Some(slot) if first < above => slot.mark,
            Some(next) => {
                let copy = self.mark();
                self.variables[copy].needs.push(next.mark);
                statements.push(Statement::CopyMark(copy, next.mark));
                copy
            }
        };
        let marks_above = stack[above..].iter().map(|slot| slot.mark).collect();
        let arguments: Vec<Slot> = stack.drain(first..above).collect();
        let value = if matches!(build, Build::Push | Build::DropSeparator { .. }) {
            arguments[0].value
        } else {
            self.variable(None)
        };
        if let Build::Alternative(id, _) = build {
            self.variables[value].alternative = Some(id);
        }
        let built = Built { value, build, arguments, start, above: marks_above };
        match build {
            Build::Push => {
                self.variables[value].is_mutable = true;
                self.variables[value].needs.push(built.arguments[1].value);
            }
            Build::NewList(_) => self.variables[value].is_list = true,
            Build::Some => self.variables[value].needs.push(built.arguments[0].value),
            Build::Alternative(id, _) if self.purpose == Purpose::Values => self.note_needs(id, &built),
            Build::Alternative(id, _) if self.grammar.alternatives[id].node.is_some() => {
                self.needed.extend(built.above.first().into_iter().chain([&start]));
                built.above.iter().for_each(|&mark| self.variables[mark].is_mutable = true);
            }
            _ => {}
        }
        if self.purpose == Purpose::Walk {
            for (index, change) in built.labelling(self.grammar, &self.analysis.bnf.labels) {
                self.needed.extend(change.needs_start().then_some(built.arguments[index].mark));
                self.needed.extend(built.end_of(index));
            }
        }
        stack.insert(first, Slot { value, mark: start });
        statements.push(Statement::Build(built));
    }

    fn note_needs(&mut self, id: AlternativeId, built: &Built) {
        let alternative = &self.grammar.alternatives[id];
        let rule = &self.grammar.rules[alternative.rule];
        let recovers = alternative.is_outermost && rule.attributes.recover.is_some();
        self.is_tolerant |= recovers;
        if recovers {
            self.needed.push(built.start);
        }
        let Some(action) = &alternative.action else {
            if let [only] = built.arguments[..]
                && !(alternative.is_outermost && matches!(rule.ty, RuleType::Absent))
            {
                self.variables[built.value].needs.push(only.value);
            }
            return;
        };
        self.action_starts.push(built.start);
        let is_bound =
            |item: ItemId| self.grammar.items[item].binding.as_ref().is_some_and(|name| name != "_");
        self.needed.extend(
            alternative
                .items
                .iter()
                .zip(&built.arguments)
                .filter(|(item, _)| is_bound(**item))
                .map(|(_, slot)| slot.value),
        );
        self.needed.extend(
            alternative
                .spans
                .iter()
                .filter_map(|&(_, before)| built.arguments.get(before))
                .map(|slot| slot.mark),
        );
        if !alternative.spans.is_empty() || can_leave(&action.stream()) {
            self.needed.extend(built.above.first().into_iter().chain([&built.start]));
        }
    }
}

fn continues(end: &End, id: LoopId) -> bool {
    match end {
        End::Value(_) => false,
        End::Continue(target, _) => *target == id,
        End::Loop(_, body) => continues(&body.end, id),
        End::Match(_, arms) => arms.iter().any(|arm| continues(&arm.end, id)),
    }
}
