//! The three tables that every move of the machine reads, cut into their records once.

use ll1_format::{Address, Alternative, Cell, Op, Terminal};

type Number = [u8; 4];

#[derive(Clone, Copy)]
pub(crate) struct Program {
    pub(crate) code: &'static [[Number; 5]],
    pub(crate) cells: &'static [[u8; 2]],
    pub(crate) productions: &'static [[Number; 2]],
}

/// An op, with what the machine would otherwise have to look up for it.
#[derive(Clone, Copy)]
pub(crate) struct Instruction(&'static [Number; 5]);

/// Where the cells of a nonterminal begin, and where its productions do.
#[derive(Clone, Copy)]
pub(crate) struct Row(pub(crate) u32, pub(crate) u32);

impl Program {
    #[inline(always)]
    pub(crate) fn instruction(&self, address: Address) -> Instruction {
        Instruction(&self.code[address.0 as usize])
    }

    #[inline(always)]
    pub(crate) fn cell(&self, row: Row, token: Terminal) -> Cell {
        Cell(u16::from_le_bytes(self.cells[row.0 as usize + usize::from(token.0)]))
    }

    /// Where a production begins, for a reader that gathers slots and for one that does not.
    #[inline(always)]
    pub(crate) fn start(&self, row: Row, alternative: Alternative, gathers: bool) -> Address {
        let starts = self.productions[row.1 as usize + usize::from(alternative.0)];
        Address(u32::from_le_bytes(starts[usize::from(!gathers)]))
    }
}

impl Instruction {
    #[inline(always)]
    pub(crate) fn op(self) -> Op {
        Op::decode([self.number(0), self.number(1)])
    }

    /// The next op that is no `Merge`.
    #[inline(always)]
    pub(crate) fn onward(self) -> Address {
        Address(self.number(2))
    }

    /// That of its callee.
    #[inline(always)]
    pub(crate) fn row(self) -> Row {
        Row(self.number(3), self.number(4))
    }

    #[inline(always)]
    fn number(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }
}
