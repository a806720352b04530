//! The typed syntax tree.
//!
//! `1 + 1 + …` and `if a then if b then …` are lists to the parser, so no limit bounds how deep their
//! trees grow. Expressions and statements therefore lie flat in an [`Arena`] and refer to each other by
//! id: dropping a chain of boxes would recurse.

use std::ops::{Index, Range};

/// A range of bytes in the source.
pub type Span = Range<usize>;

/// A name, at one place where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name<'src> {
    pub text: &'src str,
    pub span: Span,
}

/// The body of a program or of a procedure. Blocks nest no deeper than the grammar's limit.
#[derive(Debug)]
pub struct Block<'src> {
    pub constants: Vec<Constant<'src>>,
    pub variables: Vec<Name<'src>>,
    pub procedures: Vec<Procedure<'src>>,
    pub body: StatementId,
}

/// `name = value`
#[derive(Debug)]
pub struct Constant<'src> {
    pub name: Name<'src>,
    pub value: i64,
}

/// `procedure name; block;`
#[derive(Debug)]
pub struct Procedure<'src> {
    pub name: Name<'src>,
    pub block: Block<'src>,
}

/// A statement, and where it is written.
#[derive(Debug)]
pub struct Statement<'src> {
    pub kind: StatementKind<'src>,
    pub span: Span,
}

/// What a statement does.
#[derive(Debug)]
pub enum StatementKind<'src> {
    /// `name := expression`
    Assign(Name<'src>, ExpressionId),
    /// `call name`
    Call(Name<'src>),
    /// `? name`
    Read(Name<'src>),
    /// `! expression`
    Write(ExpressionId),
    /// `begin statement; … end`
    Sequence(Vec<StatementId>),
    /// `if condition then statement`
    If(Condition, StatementId),
    /// `while condition do statement`
    While(Condition, StatementId),
    /// Nothing, as between a last `;` and its `end`.
    Empty,
}

/// What `if` and `while` test.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Odd(ExpressionId),
    Compare(ExpressionId, Relation, ExpressionId),
}

/// A way to compare two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// An expression, and where it is written.
#[derive(Debug)]
pub struct Expression<'src> {
    pub kind: ExpressionKind<'src>,
    pub span: Span,
}

/// What an expression computes.
#[derive(Debug)]
pub enum ExpressionKind<'src> {
    Number(i64),
    Name(Name<'src>),
    Negate(ExpressionId),
    Binary(ExpressionId, Operator, ExpressionId),
}

/// An arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// A statement's index in its [`Arena`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StatementId(usize);

/// An expression's index in its [`Arena`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExpressionId(usize);

/// Owns the statements and expressions of a program.
#[derive(Debug, Default)]
pub struct Arena<'src> {
    statements: Vec<Statement<'src>>,
    expressions: Vec<Expression<'src>>,
}

impl<'src> Arena<'src> {
    pub(crate) fn statement(&mut self, kind: StatementKind<'src>, span: Span) -> StatementId {
        self.statements.push(Statement { kind, span });
        StatementId(self.statements.len() - 1)
    }

    pub(crate) fn expression(&mut self, kind: ExpressionKind<'src>, span: Span) -> ExpressionId {
        self.expressions.push(Expression { kind, span });
        ExpressionId(self.expressions.len() - 1)
    }
}

impl<'src> Index<StatementId> for Arena<'src> {
    type Output = Statement<'src>;

    fn index(&self, id: StatementId) -> &Self::Output {
        &self.statements[id.0]
    }
}

impl<'src> Index<ExpressionId> for Arena<'src> {
    type Output = Expression<'src>;

    fn index(&self, id: ExpressionId) -> &Self::Output {
        &self.expressions[id.0]
    }
}
