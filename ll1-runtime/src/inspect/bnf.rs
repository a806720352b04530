//! The productions and the parse table, in a textbook's notation.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::grid::{Align, widths, write_grid};
use crate::tables::{Address, Alternative, Level, Nonterminal, Op, Spelling, Tables, Terminal, Texts};

const MAX_GRID_WIDTH: usize = 180;

#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    Token(Terminal),
    /// With the loosest operators that it may hold.
    Call(Nonterminal, Level),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Names {
    pub(super) tables: &'static Tables,
    pub(super) helpers: Texts,
}

impl Names {
    pub(super) fn nonterminal(self, nonterminal: Nonterminal) -> &'static str {
        match usize::from(nonterminal.0).checked_sub(self.tables.rules.len()) {
            Some(helper) => self.helpers.get(helper),
            None => self.tables.rule(nonterminal).name,
        }
    }

    pub(super) fn symbol(self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(Terminal::END) => "$".into(),
            Symbol::Token(terminal) => {
                let info = self.tables.terminal(terminal);
                if info.spelling == Spelling::Literal { format!("{:?}", info.name) } else { info.name.into() }
            }
            Symbol::Call(callee, Level::LOOSEST) => self.nonterminal(callee).into(),
            Symbol::Call(callee, floor) => format!("{}≥{}", self.nonterminal(callee), floor.0),
        }
    }

    pub(super) fn symbols(self, nonterminal: Nonterminal, alternative: Alternative) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for address in self.tables.production(nonterminal, alternative).0.. {
            let op = self.tables.op(Address(address));
            match op {
                Op::Token(terminal) => symbols.push(Symbol::Token(terminal)),
                Op::Call(callee, floor, _) => symbols.push(Symbol::Call(callee, floor)),
                Op::Last(callee) | Op::Jump(callee) => symbols.push(Symbol::Call(callee, Level::LOOSEST)),
                _ => {}
            }
            if matches!(op, Op::Jump(_) | Op::Return) {
                break;
            }
        }
        symbols
    }

    pub(super) fn production(self, nonterminal: Nonterminal, alternative: Alternative) -> String {
        let symbols: Vec<String> =
            self.symbols(nonterminal, alternative).into_iter().map(|symbol| self.symbol(symbol)).collect();
        let body = if symbols.is_empty() { "ε".into() } else { symbols.join(" ") };
        let name = self.nonterminal(nonterminal);
        match self.tables.op(self.tables.production(nonterminal, alternative)) {
            Op::Operator(level) => format!("{name} → [level {}] {body}", level.0),
            _ => format!("{name} → {body}"),
        }
    }
}

/// A grammar's plain productions. `Display` writes one on each line.
///
/// A helper is named after its rule and its cause, as in `list.repeat1`. `expr≥3` is an operand that
/// holds only the operators of level 3 and above.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar nest;
///     pub rule pair = "(" pair ")" | ();
/// }
///
/// assert!(nest::GRAMMAR.bnf().to_string().ends_with("pair → ε\n"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Bnf(pub(super) Names);

impl fmt::Display for Bnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for nonterminal in self.0.tables.nonterminals() {
            for alternative in self.0.tables.alternatives(nonterminal) {
                writeln!(f, "{}", self.0.production(nonterminal, alternative))?;
            }
        }
        Ok(())
    }
}

/// A grammar's parse table. `Display` writes a row for each nonterminal and a column for each token,
/// or one entry on each line if that would be too wide to read.
///
/// A cell holds several productions, between slashes, where lookahead, a guard or backtracking decides.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar nest;
///     pub rule pair = "(" pair ")" | ();
/// }
///
/// assert!(nest::GRAMMAR.table().to_string().contains("ε"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Table(pub(super) Names);

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, tables) = (self.0, self.0.tables);
        let entry = |nonterminal, token| {
            let mut productions = Vec::new();
            if tables.predicts(nonterminal, token) {
                let choice = tables.choice(nonterminal, token);
                let candidates = tables.distinct_candidates(choice).into_iter();
                productions.extend(candidates.map(|alternative| names.production(nonterminal, alternative)));
            }
            productions.join(" / ")
        };
        let heading = tables.columns().map(|token| names.symbol(Symbol::Token(token)));
        let mut rows: Vec<Vec<String>> = alloc::vec![[String::new()].into_iter().chain(heading).collect()];
        for nonterminal in tables.nonterminals() {
            let name = names.nonterminal(nonterminal).to_string();
            rows.push(
                [name].into_iter().chain(tables.columns().map(|token| entry(nonterminal, token))).collect(),
            );
        }
        if widths(&rows).iter().sum::<usize>() > MAX_GRID_WIDTH {
            rows = one_entry_a_line(&rows);
        }
        write_grid(f, &rows, |_| Align::Left)
    }
}

fn one_entry_a_line(grid: &[Vec<String>]) -> Vec<Vec<String>> {
    let mut lines = alloc::vec![["NONTERMINAL", "TOKEN", "PRODUCTION"].map(String::from).to_vec()];
    for row in &grid[1..] {
        let entries = grid[0].iter().zip(row).skip(1).filter(|(_, entry)| !entry.is_empty());
        lines.extend(entries.map(|(token, entry)| alloc::vec![row[0].clone(), token.clone(), entry.clone()]));
    }
    lines
}
