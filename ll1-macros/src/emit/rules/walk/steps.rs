//! A walk as steps that can be compared, with all that its plan has for values left out.

use crate::analysis::Sequel;
use crate::analysis::depth::Descents;
use crate::bnf::{Build, Level, NonterminalId};
use crate::emit::rules::plan::{Block, Built, Call, End, LoopId, Plan, Statement, TokenKind, VariableId};
use crate::emit::rules::signatures::Signatures;
use crate::resolve::views::Relabel;
use crate::resolve::{NodeId, TerminalId};

#[derive(Clone, PartialEq)]
pub(super) enum Step {
    /// Declares the first as the second, or else as the place before the next token.
    Mark {
        mark: VariableId,
        copy_of: Option<VariableId>,
        is_mutable: bool,
    },
    Token {
        check: Option<TokenKind>,
        name: Option<TerminalId>,
        next: Sequel,
    },
    Call {
        callee: NonterminalId,
        floor: Option<Level>,
        follow: Option<Sequel>,
        marks: Vec<VariableId>,
        nests: bool,
    },
    Node {
        kind: NodeId,
        start: VariableId,
        above: Vec<VariableId>,
    },
    /// It has no `to` if that is the place before the next token.
    Label {
        change: Relabel,
        from: Option<VariableId>,
        to: Option<VariableId>,
    },
    Bar(Level),
    LeaveBelowFloor(Level, LoopId),
    LeaveIfBarred(Level, LoopId),
    Choice {
        nonterminal: NonterminalId,
        follow: Sequel,
        arms: Vec<Vec<Step>>,
    },
    Loop(LoopId, Vec<Step>),
    /// Assigns the second of each pair to the first, all at once.
    Assign(Vec<(VariableId, VariableId)>),
    Break(LoopId),
    /// The innermost loop needs none, since its body ends there.
    Continue(LoopId),
}

/// The loops that a block stands in, within its helper.
#[derive(Clone, Copy, Default)]
struct Loops {
    outermost: Option<LoopId>,
    innermost: Option<LoopId>,
}

pub(super) struct Lowering<'a> {
    pub signatures: Signatures<'a>,
    pub descents: &'a Descents,
    pub plan: &'a Plan,
}

impl Lowering<'_> {
    pub(super) fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        self.block(&self.plan.body, Loops::default(), &mut steps);
        steps
    }

    fn is_live(&self, variable: VariableId) -> bool {
        self.plan.variables[variable].is_live
    }

    fn block(&self, block: &Block, loops: Loops, steps: &mut Vec<Step>) {
        block.statements.iter().for_each(|statement| self.statement(statement, loops, steps));
        let apart = |block: &Block, loops: Loops| {
            let mut steps = Vec::new();
            self.block(block, loops, &mut steps);
            steps
        };
        match block.end {
            End::Value(_) => steps.extend(loops.outermost.map(Step::Break)),
            End::Match(decided, ref arms)
                if self.signatures.analysis.decisions[decided.nonterminal].is_trivial() =>
            {
                self.block(&arms[0], loops, steps)
            }
            End::Match(decided, ref arms) => steps.push(Step::Choice {
                nonterminal: decided.nonterminal,
                follow: self.plan.nexts[decided.follow].clone(),
                arms: arms.iter().map(|arm| apart(arm, loops)).collect(),
            }),
            End::Loop(id, ref body) => {
                let inner = Loops { outermost: loops.outermost.or(Some(id)), innermost: Some(id) };
                steps.push(Step::Loop(id, apart(body, inner)));
            }
            End::Continue(id, ref assignments) => {
                let live: Vec<_> =
                    assignments.iter().copied().filter(|&(target, _)| self.is_live(target)).collect();
                steps.extend((!live.is_empty()).then_some(Step::Assign(live)));
                steps.extend((loops.innermost != Some(id)).then_some(Step::Continue(id)));
            }
        }
    }

    fn statement(&self, statement: &Statement, loops: Loops, steps: &mut Vec<Step>) {
        let mark = |mark: VariableId, copy_of| {
            let is_mutable = self.plan.variables[mark].is_mutable;
            self.is_live(mark).then_some(Step::Mark { mark, copy_of, is_mutable })
        };
        let operators = || loops.outermost.expect("operators are taken in a loop");
        match *statement {
            Statement::Mark(id) => steps.extend(mark(id, None)),
            Statement::CopyMark(copy, original) => steps.extend(mark(copy, Some(original))),
            Statement::Token { kind, is_known, next, .. } => steps.push(Step::Token {
                check: (!is_known).then_some(kind),
                name: kind.with_stand_ins(&self.signatures.grammar.lexicon),
                next: self.plan.nexts[next].clone(),
            }),
            Statement::Call(call) => steps.push(self.call(call, Vec::new())),
            Statement::Part(call, ref marks) => steps.push(self.call(call, marks.clone())),
            Statement::Nested { ref block, .. } => self.block(block, Loops::default(), steps),
            Statement::Build(ref built) => self.build(built, steps),
            Statement::CheckFloor(level, _) => steps.push(Step::LeaveBelowFloor(level, operators())),
            Statement::CheckUnbarred(level, _) => steps.push(Step::LeaveIfBarred(level, operators())),
            Statement::Bar(level) => steps.push(Step::Bar(level)),
        }
    }

    fn call(&self, Call { site, callee, floor, follow, .. }: Call, marks: Vec<VariableId>) -> Step {
        Step::Call {
            callee,
            floor: self.signatures.takes_floor(callee).then(|| floor.unwrap_or(Level::NONE)),
            follow: self.signatures.bits.takes_follow(callee).then(|| self.plan.nexts[follow].clone()),
            marks,
            nests: self.descents.nests(site),
        }
    }

    fn build(&self, built: &Built, steps: &mut Vec<Step>) {
        let Signatures { grammar, analysis, .. } = self.signatures;
        for (index, change) in built.labelling(grammar, &analysis.bnf.labels) {
            let from = change.needs_start().then_some(built.arguments[index].mark);
            steps.push(Step::Label { change, from, to: built.end_of(index) });
        }
        if let Build::Alternative(id, _) = built.build
            && let Some(kind) = grammar.alternatives[id].node
        {
            let above = built.above.iter().copied().filter(|&mark| self.is_live(mark)).collect();
            steps.push(Step::Node { kind, start: built.start, above });
        }
    }
}

impl Step {
    /// The lists of steps directly inside it.
    pub(super) fn inner_mut(&mut self) -> &mut [Vec<Step>] {
        match self {
            Self::Choice { arms, .. } => arms,
            Self::Loop(_, body) => std::slice::from_mut(body),
            _ => &mut [],
        }
    }

    /// Goes to each mention of a mark in it, however deep.
    pub(super) fn each_mark(&mut self, visit: &mut dyn FnMut(&mut VariableId)) {
        match self {
            Self::Mark { mark, copy_of: others, .. } => others.iter_mut().chain([mark]).for_each(visit),
            Self::Call { marks, .. } => marks.iter_mut().for_each(visit),
            Self::Node { start, above, .. } => above.iter_mut().chain([start]).for_each(visit),
            Self::Label { from, to, .. } => from.iter_mut().chain(to).for_each(visit),
            Self::Assign(pairs) => {
                pairs.iter_mut().flat_map(|(target, source)| [target, source]).for_each(visit)
            }
            _ => self.inner_mut().iter_mut().flatten().for_each(|step| step.each_mark(visit)),
        }
    }
}
