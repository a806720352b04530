//! What each name means at a point in the program.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::ast::Name;
use crate::code::{RoutineId, Variable};
use crate::fault::{Cause, Fault};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Symbol {
    Constant(i64),
    Variable(Variable),
    Procedure(RoutineId),
}

/// The declarations of the blocks that are open.
#[derive(Default)]
pub(crate) struct Scopes<'src> {
    innermost: HashMap<&'src str, Symbol>,
    /// The outermost comes first.
    enclosing: Vec<HashMap<&'src str, Symbol>>,
}

impl<'src> Scopes<'src> {
    pub fn open(&mut self) {
        self.enclosing.push(std::mem::take(&mut self.innermost));
    }

    pub fn close(&mut self) {
        self.innermost = self.enclosing.pop().unwrap_or_default();
    }

    /// A declaration may hide one in an enclosing block, but not one in its own.
    pub fn declare(&mut self, name: &Name<'src>, symbol: Symbol) -> Result<(), Fault> {
        match self.innermost.entry(name.text) {
            Entry::Occupied(_) => Err(Cause::Redeclared(name.text.into()).at(&name.span)),
            Entry::Vacant(entry) => {
                entry.insert(symbol);
                Ok(())
            }
        }
    }

    pub fn look_up(&self, name: &Name<'src>) -> Result<Symbol, Fault> {
        std::iter::once(&self.innermost)
            .chain(self.enclosing.iter().rev())
            .find_map(|scope| scope.get(name.text).copied())
            .ok_or_else(|| Cause::Undefined(name.text.into()).at(&name.span))
    }
}
