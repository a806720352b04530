//! Resolves the names in a syntax tree, and lays it out as instructions.
//!
//! Only blocks are compiled by recursion, since only their depth is bounded. Statements and
//! expressions go through a stack of [`Task`]s.

use crate::ast::{Arena, Block, Condition, ExpressionId, ExpressionKind, Name, StatementId, StatementKind};
use crate::code::{Address, Code, Instruction, Routine, RoutineId, Variable};
use crate::fault::{Cause, Fault};
use crate::scope::{Scopes, Symbol};

/// Gives the code, or every misuse of a name, in the order of the source.
pub(crate) fn compile<'src>(main: &Block<'src>, arena: &Arena<'src>) -> Result<Code, Vec<Fault>> {
    let mut compiler = Compiler {
        arena,
        scopes: Scopes::default(),
        tasks: Vec::new(),
        code: Code::default(),
        faults: Vec::new(),
    };
    let routine = compiler.new_routine();
    compiler.block(main, routine);

    let Compiler { code, mut faults, .. } = compiler;
    faults.sort_by_key(|fault| fault.span.start);
    if faults.is_empty() { Ok(code) } else { Err(faults) }
}

enum Task {
    Statement(StatementId),
    Expression(ExpressionId),
    Emit(Instruction),
    /// Compiles `body` so that it is skipped if the condition before it is false. A loop's body ends
    /// by jumping back to `repeat_from`.
    Guarded {
        body: StatementId,
        repeat_from: Option<Address>,
    },
    /// Makes the conditional jump at this address lead to the next instruction.
    Land(Address),
}

struct Compiler<'a, 'src> {
    arena: &'a Arena<'src>,
    scopes: Scopes<'src>,
    /// The last is done first.
    tasks: Vec<Task>,
    code: Code,
    faults: Vec<Fault>,
}

impl<'src> Compiler<'_, 'src> {
    fn block(&mut self, block: &Block<'src>, routine: RoutineId) {
        self.scopes.open();
        for constant in &block.constants {
            self.declare(&constant.name, Symbol::Constant(constant.value));
        }
        for (index, name) in block.variables.iter().enumerate() {
            let owner = routine;
            self.declare(name, Symbol::Variable(Variable { owner, index }));
        }
        for procedure in &block.procedures {
            let inner = self.new_routine();
            self.declare(&procedure.name, Symbol::Procedure(inner));
            self.block(&procedure.block, inner);
        }
        self.code.routines[routine.0] =
            Routine { entry: self.next_address(), variables: block.variables.len() };
        self.body(block.body);
        self.scopes.close();
    }

    fn body(&mut self, body: StatementId) {
        self.schedule([Task::Statement(body), Task::Emit(Instruction::Return)]);
        while let Some(task) = self.tasks.pop() {
            if let Err(fault) = self.perform(task) {
                self.faults.push(fault);
            }
        }
    }

    fn perform(&mut self, task: Task) -> Result<(), Fault> {
        match task {
            Task::Statement(id) => self.statement(id)?,
            Task::Expression(id) => self.expression(id)?,
            Task::Emit(instruction) => self.emit(instruction),
            Task::Guarded { body, repeat_from } => {
                let skip = self.next_address();
                self.emit(Instruction::JumpIfZero(Address::default()));
                self.tasks.push(Task::Land(skip));
                self.schedule(repeat_from.map(|start| Task::Emit(Instruction::Jump(start))));
                self.tasks.push(Task::Statement(body));
            }
            Task::Land(jump) => {
                self.code.instructions[jump.0] = Instruction::JumpIfZero(self.next_address());
            }
        }
        Ok(())
    }

    fn statement(&mut self, id: StatementId) -> Result<(), Fault> {
        let statement = &self.arena[id];
        let span = statement.span.clone();
        match statement.kind {
            StatementKind::Assign(ref target, value) => {
                // The value's names are checked even if the target is wrong.
                match self.store(target) {
                    Ok(store) => self.tasks.push(Task::Emit(store)),
                    Err(fault) => self.faults.push(fault),
                }
                self.tasks.push(Task::Expression(value));
            }
            StatementKind::Call(ref callee) => match self.scopes.look_up(callee)? {
                Symbol::Procedure(routine) => self.emit(Instruction::Call(routine, span)),
                _ => return Err(Cause::NotAProcedure(callee.text.into()).at(&callee.span)),
            },
            StatementKind::Read(ref target) => {
                self.emit(Instruction::Read(span));
                self.emit(self.store(target)?);
            }
            StatementKind::Write(value) => {
                self.schedule([Task::Expression(value), Task::Emit(Instruction::Write)]);
            }
            StatementKind::Sequence(ref steps) => {
                self.schedule(steps.iter().copied().map(Task::Statement));
            }
            StatementKind::If(test, body) => self.conditional(test, body, None),
            StatementKind::While(test, body) => {
                self.conditional(test, body, Some(self.next_address()));
            }
            StatementKind::Empty => {}
        }
        Ok(())
    }

    fn conditional(&mut self, test: Condition, body: StatementId, repeat_from: Option<Address>) {
        let guarded = Task::Guarded { body, repeat_from };
        match test {
            Condition::Odd(value) => {
                self.schedule([Task::Expression(value), Task::Emit(Instruction::Odd), guarded]);
            }
            Condition::Compare(left, relation, right) => self.schedule([
                Task::Expression(left),
                Task::Expression(right),
                Task::Emit(Instruction::Compare(relation)),
                guarded,
            ]),
        }
    }

    fn expression(&mut self, id: ExpressionId) -> Result<(), Fault> {
        let expression = &self.arena[id];
        let span = expression.span.clone();
        match expression.kind {
            ExpressionKind::Number(value) => self.emit(Instruction::Push(value)),
            ExpressionKind::Name(ref name) => self.emit(self.load(name)?),
            ExpressionKind::Negate(value) => {
                self.schedule([Task::Expression(value), Task::Emit(Instruction::Negate(span))]);
            }
            ExpressionKind::Binary(left, operator, right) => self.schedule([
                Task::Expression(left),
                Task::Expression(right),
                Task::Emit(Instruction::Apply(operator, span)),
            ]),
        }
        Ok(())
    }

    fn load(&self, name: &Name<'src>) -> Result<Instruction, Fault> {
        match self.scopes.look_up(name)? {
            Symbol::Constant(value) => Ok(Instruction::Push(value)),
            Symbol::Variable(variable) => Ok(Instruction::Load(variable)),
            Symbol::Procedure(_) => Err(Cause::NotAValue(name.text.into()).at(&name.span)),
        }
    }

    fn store(&self, name: &Name<'src>) -> Result<Instruction, Fault> {
        match self.scopes.look_up(name)? {
            Symbol::Variable(variable) => Ok(Instruction::Store(variable)),
            _ => Err(Cause::NotAVariable(name.text.into()).at(&name.span)),
        }
    }

    fn declare(&mut self, name: &Name<'src>, symbol: Symbol) {
        self.faults.extend(self.scopes.declare(name, symbol).err());
    }

    /// A routine has an id before its code is laid out, so that it and its procedures can call it.
    fn new_routine(&mut self) -> RoutineId {
        self.code.routines.push(Routine::default());
        RoutineId(self.code.routines.len() - 1)
    }

    /// Has `tasks` done in their order, before any that were already waiting.
    fn schedule(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
    }

    fn next_address(&self) -> Address {
        Address(self.code.instructions.len())
    }
}
