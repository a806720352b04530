//! One rule's function before it is printed: structured statements over numbered variables.

use crate::analysis::Sequel;
use crate::bnf::{Build, Level, NonterminalId, Site};
use crate::ids::{IdVec, ids};
use crate::resolve::views::{Labels, Relabel};
use crate::resolve::{AlternativeId, Grammar, ItemId, Lexicon, TerminalId};

ids! {
    VariableId,
    LoopId,
    /// The contextual tokens that can come at some place, in terms of those that can come after the function.
    NextId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Values,
    /// Runs no actions, and makes the nodes of a tree if there is one.
    Walk,
}

#[derive(Default)]
pub struct Variable {
    pub is_live: bool,
    pub is_mutable: bool,
    pub is_mark: bool,
    /// Whether it is one that items are pushed onto.
    pub is_list: bool,
    /// The item whose value it is.
    pub item: Option<ItemId>,
    /// The alternative whose value it is.
    pub alternative: Option<AlternativeId>,
    /// The variables that are live if this one is.
    pub needs: Vec<VariableId>,
}

/// A value on the stack, and the place in the input where it begins.
#[derive(Clone, Copy)]
pub struct Slot {
    pub value: VariableId,
    pub mark: VariableId,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TokenKind {
    One(TerminalId),
    /// Any that this helper of a `~x` takes.
    Any(NonterminalId),
}

impl TokenKind {
    /// Its token, if soft keywords may stand in for that.
    pub fn with_stand_ins(self, lexicon: &Lexicon) -> Option<TerminalId> {
        let Self::One(id) = self else { return None };
        lexicon.tokens.iter().any(|token| token.soft == Some(id)).then_some(id)
    }
}

pub enum Statement {
    Mark(VariableId),
    /// Sets the first mark to the second.
    CopyMark(VariableId, VariableId),
    Token {
        value: VariableId,
        kind: TokenKind,
        is_known: bool,
        next: NextId,
        site: Site,
    },
    Call(Call),
    /// In a walk, a call of a helper that has a function of its own, with the marks that it needs.
    Part(Call, Vec<VariableId>),
    /// A helper, and what its block gives.
    Nested {
        value: VariableId,
        block: Block,
    },
    Build(Built),
    /// Leaves with this value if the level is below the function's floor.
    CheckFloor(Level, VariableId),
    /// Leaves with this value if the level is barred, and the token may be a name instead.
    CheckUnbarred(Level, VariableId),
    Bar(Level),
}

#[derive(Clone, Copy)]
pub struct Call {
    pub value: VariableId,
    pub site: Site,
    pub callee: NonterminalId,
    pub floor: Option<Level>,
    pub follow: NextId,
}

pub struct Built {
    pub value: VariableId,
    pub build: Build,
    pub arguments: Vec<Slot>,
    pub start: VariableId,
    /// The marks of the values that lie over it. It ends at the first, or else at the current token.
    pub above: Vec<VariableId>,
}

impl Built {
    /// The arguments whose children get other labels, by their places.
    pub fn labelling(&self, grammar: &Grammar, labels: &Labels) -> Vec<(usize, Relabel)> {
        match self.build {
            Build::Alternative(id, _) => {
                let items = grammar.alternatives[id].items.iter().enumerate();
                items.filter_map(|(index, &item)| Some((index, labels.change(item)?))).collect()
            }
            Build::DropSeparator { is_marked: true } => vec![(1, Relabel::Mark)],
            _ => Vec::new(),
        }
    }

    /// The mark after an argument. `None` at the current token.
    pub fn end_of(&self, index: usize) -> Option<VariableId> {
        self.arguments.get(index + 1).map(|next| next.mark).or(self.above.first().copied())
    }
}

pub struct Block {
    pub statements: Vec<Statement>,
    pub end: End,
}

/// A statement's place.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub block: &'a Block,
    pub index: usize,
    /// Whether the block's value is the function's.
    pub is_tail: bool,
}

impl<'a> Position<'a> {
    pub fn statement(self) -> &'a Statement {
        &self.block.statements[self.index]
    }
}

impl Block {
    /// Goes to every statement inside it, however deep.
    pub fn visit<'a>(&'a self, is_tail: bool, each: &mut dyn FnMut(Position<'a>)) {
        for (index, statement) in self.statements.iter().enumerate() {
            each(Position { block: self, index, is_tail });
            if let Statement::Nested { block, .. } = statement {
                block.visit(false, each);
            }
        }
        match &self.end {
            End::Match(_, arms) => arms.iter().for_each(|arm| arm.visit(is_tail, each)),
            End::Loop(_, body) => body.visit(is_tail, each),
            End::Value(_) | End::Continue(..) => {}
        }
    }

    /// Whether it calls no rule.
    pub fn is_leaf(&self) -> bool {
        let mut calls = false;
        self.visit(true, &mut |position| calls |= matches!(position.statement(), Statement::Call(_)));
        !calls
    }
}

/// A nonterminal, with what can come after it.
#[derive(Clone, Copy)]
pub struct Decided {
    pub nonterminal: NonterminalId,
    pub follow: NextId,
}

pub enum End {
    Value(VariableId),
    /// One block for each production.
    Match(Decided, Vec<Block>),
    Loop(LoopId, Box<Block>),
    /// Assigns the second of each pair to the first.
    Continue(LoopId, Vec<(VariableId, VariableId)>),
}

pub struct Plan {
    pub id: NonterminalId,
    /// The marks of a part's inputs. It is given those that are live.
    pub inputs: Vec<VariableId>,
    pub variables: IdVec<VariableId, Variable>,
    pub nexts: IdVec<NextId, Sequel>,
    /// The mark before the body.
    pub start: VariableId,
    pub result: VariableId,
    pub body: Block,
    /// Whether it builds the value of a `#[recover]` rule, and so must go on past values that are lost.
    pub is_tolerant: bool,
}

impl Plan {
    /// What can come after the function itself.
    pub const FOLLOW: NextId = NextId(0);

    /// Those of the choice that its body begins with. It has none if it begins with a loop.
    pub fn arms(&self) -> &[Block] {
        match &self.body.end {
            End::Match(_, arms) => arms,
            _ => &[],
        }
    }
}
