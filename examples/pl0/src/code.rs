//! The instructions of a stack machine, after Wirth's p-code.

use crate::ast::{Operator, Relation, Span};

/// A compiled program.
#[derive(Debug, Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    /// The main block comes first.
    pub routines: Vec<Routine>,
}

/// An index into [`Code::instructions`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Address(pub usize);

/// An index into [`Code::routines`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct RoutineId(pub usize);

impl RoutineId {
    pub const MAIN: Self = Self(0);
}

/// The main block, or a procedure.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Routine {
    pub entry: Address,
    pub variables: usize,
}

/// The `index`th variable of the newest call of `owner`.
///
/// Procedures are not values, so that call is always the one that the running code is nested in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub owner: RoutineId,
    pub index: usize,
}

/// An instruction that can fail has the span to blame.
#[derive(Debug)]
pub(crate) enum Instruction {
    Push(i64),
    Load(Variable),
    Store(Variable),
    Negate(Span),
    Apply(Operator, Span),
    /// Replaces a number with 1 if it is odd, and otherwise with 0.
    Odd,
    /// Replaces two numbers with 1 if they are so related, and otherwise with 0.
    Compare(Relation),
    Jump(Address),
    JumpIfZero(Address),
    Call(RoutineId, Span),
    /// Leaves a procedure, or ends the program.
    Return,
    Read(Span),
    Write,
}
