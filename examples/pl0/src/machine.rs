//! Runs compiled code. Its stacks are on the heap, so a program cannot exhaust the thread's.

use crate::ast::{Operator, Relation, Span};
use crate::code::{Address, Code, Instruction, RoutineId, Variable};
use crate::fault::{Cause, Fault};

/// How many frames and variables the open calls may have between them. Counting both bounds the
/// memory, at 48 MiB, however many variables a runaway procedure has.
const STACK_LIMIT: usize = 1 << 21;

/// Why the machine stopped running, and what it needs before it can go on.
pub(crate) enum Pause<'code> {
    /// The `?` at this span waits for [`Machine::push`].
    Read(&'code Span),
    Write(i64),
    Done,
}

/// A call that has not yet returned.
struct Frame {
    routine: RoutineId,
    /// Where the variables of the routine's previous call begin.
    hidden_base: usize,
    return_to: Address,
}

pub(crate) struct Machine<'code> {
    code: &'code Code,
    next: Address,
    operands: Vec<i64>,
    frames: Vec<Frame>,
    variables: Vec<i64>,
    /// For each routine, where the variables of its newest call begin.
    bases: Vec<usize>,
}

impl<'code> Machine<'code> {
    pub fn new(code: &'code Code) -> Self {
        let main = code.routines[RoutineId::MAIN.0];
        Self {
            code,
            next: main.entry,
            operands: Vec::new(),
            frames: Vec::new(),
            variables: vec![0; main.variables],
            bases: vec![0; code.routines.len()],
        }
    }

    /// Runs until there is input or output to be done, or the program ends.
    pub fn resume(&mut self) -> Result<Pause<'code>, Fault> {
        loop {
            let instruction = &self.code.instructions[self.next.0];
            self.next.0 += 1;
            match *instruction {
                Instruction::Push(value) => self.push(value),
                Instruction::Load(variable) => self.push(self.variables[self.slot(variable)]),
                Instruction::Store(variable) => {
                    let slot = self.slot(variable);
                    self.variables[slot] = self.pop();
                }
                Instruction::Negate(ref span) => {
                    let negated = apply(0, Operator::Subtract, self.pop());
                    self.push(negated.map_err(|cause| cause.at(span))?);
                }
                Instruction::Apply(operator, ref span) => {
                    let (right, left) = (self.pop(), self.pop());
                    self.push(apply(left, operator, right).map_err(|cause| cause.at(span))?);
                }
                Instruction::Odd => {
                    let value = self.pop();
                    self.push(value & 1);
                }
                Instruction::Compare(relation) => {
                    let (right, left) = (self.pop(), self.pop());
                    self.push(holds(left, relation, right).into());
                }
                Instruction::Jump(target) => self.next = target,
                Instruction::JumpIfZero(target) => {
                    if self.pop() == 0 {
                        self.next = target;
                    }
                }
                Instruction::Call(routine, ref span) => {
                    self.enter(routine).map_err(|cause| cause.at(span))?;
                }
                Instruction::Return => match self.frames.pop() {
                    Some(frame) => self.leave(frame),
                    None => return Ok(Pause::Done),
                },
                Instruction::Read(ref span) => return Ok(Pause::Read(span)),
                Instruction::Write => return Ok(Pause::Write(self.pop())),
            }
        }
    }

    pub fn push(&mut self, value: i64) {
        self.operands.push(value);
    }

    fn pop(&mut self) -> i64 {
        self.operands.pop().expect("compiled code pushes each operand before its use")
    }

    fn slot(&self, variable: Variable) -> usize {
        self.bases[variable.owner.0] + variable.index
    }

    fn enter(&mut self, routine: RoutineId) -> Result<(), Cause> {
        let callee = self.code.routines[routine.0];
        let base = self.variables.len();
        if self.frames.len() + base + callee.variables >= STACK_LIMIT {
            return Err(Cause::StackExhausted);
        }
        self.frames.push(Frame { routine, hidden_base: self.bases[routine.0], return_to: self.next });
        self.bases[routine.0] = base;
        self.variables.resize(base + callee.variables, 0);
        self.next = callee.entry;
        Ok(())
    }

    fn leave(&mut self, frame: Frame) {
        self.variables.truncate(self.bases[frame.routine.0]);
        self.bases[frame.routine.0] = frame.hidden_base;
        self.next = frame.return_to;
    }
}

fn apply(left: i64, operator: Operator, right: i64) -> Result<i64, Cause> {
    let result = match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide if right == 0 => return Err(Cause::DivisionByZero),
        Operator::Divide => left.checked_div(right),
    };
    result.ok_or(Cause::Overflow)
}

fn holds(left: i64, relation: Relation, right: i64) -> bool {
    match relation {
        Relation::Equal => left == right,
        Relation::NotEqual => left != right,
        Relation::Less => left < right,
        Relation::LessOrEqual => left <= right,
        Relation::Greater => left > right,
        Relation::GreaterOrEqual => left >= right,
    }
}
