//! A parse by the machine, move by move.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::bnf::{Names, Symbol};
use super::grid::{Align, write_grid};
use crate::error::{Error, excerpt};
use crate::machine::{Checkpoints, Halt, Limit, Machine, Observer};
use crate::source::{Context, Fetched, Position, Source, Token};
use crate::tables::{Address, Alternative, Level, Nonterminal, Terminal};

/// How much of the stack and of the input a row shows, which keeps a trace linear in size.
const SHOWN: usize = 16;

#[derive(Clone, Copy)]
enum Move {
    Expand(Nonterminal, Alternative),
    /// An operator is left for a caller to take.
    Decline(Nonterminal),
    Match,
}

/// The steps of one parse. `Display` writes one on each line: the stack, the input and the move.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar nest;
///     pub rule pair = "(" pair ")" | ();
/// }
///
/// let trace = nest::GRAMMAR.trace("pair", "()").unwrap();
/// assert!(trace.accepted());
/// println!("{trace}");
/// ```
#[derive(Clone, Debug)]
pub struct Trace {
    rows: Vec<Vec<String>>,
    accepted: bool,
}

#[derive(Default)]
struct Recorder {
    /// Each with how many tokens were taken before it.
    moves: Vec<(usize, Move)>,
    tokens: Vec<Token>,
}

impl Observer for Recorder {
    fn enter(&mut self, nonterminal: Nonterminal, alternative: Alternative) {
        self.moves.push((self.tokens.len(), Move::Expand(nonterminal, alternative)));
    }

    fn decline(&mut self) {
        if let Some((_, last)) = self.moves.last_mut()
            && let Move::Expand(nonterminal, _) = *last
        {
            *last = Move::Decline(nonterminal);
        }
    }

    fn shift(&mut self, _: Address, _: &Position, _: Context, next: &Fetched) {
        self.moves.push((self.tokens.len(), Move::Match));
        self.tokens.push(next.token);
    }
}

impl Trace {
    /// Whether the whole input was one match of the rule.
    pub fn accepted(&self) -> bool {
        self.accepted
    }

    pub(super) fn new(names: Names, rule: Nonterminal, source: Source<'_>) -> Self {
        let tables = names.tables;
        let mut machine = Machine::new(source);
        let mut thread = machine.start(rule);
        let checkpoints = Checkpoints::new(thread);
        let mut recorder = Recorder::default();
        let halt = machine.advance_guessing(&mut thread, Limit::NONE, &mut recorder);
        let accepted = halt == Halt::Accepted;
        let (Recorder { moves, mut tokens }, bytes) = (recorder, machine.source.bytes);
        let (mut at, mut next) = (thread.at, machine.next(&thread));
        for _ in 0..=SHOWN {
            tokens.push(next.token);
            next = machine.source.provisional(&mut at, &next);
        }

        let mut rows = alloc::vec![["STACK", "INPUT", "MOVE"].map(String::from).to_vec()];
        let mut stack = alloc::vec![Symbol::Token(Terminal::END), Symbol::Call(rule, Level::LOOSEST)];
        for (position, step) in moves {
            let token = tokens[position].kind;
            // On a wrong token the machine takes empty productions, where a textbook stops at once.
            let is_doomed = |nonterminal| {
                !accepted && position == thread.at.count && !tables.predicts(nonterminal, token)
            };
            let (description, pushed) = match (step, stack.last()) {
                (Move::Expand(nonterminal, _), _) if is_doomed(nonterminal) => break,
                (Move::Expand(nonterminal, alternative), _) => {
                    (names.production(nonterminal, alternative), names.symbols(nonterminal, alternative))
                }
                (Move::Decline(nonterminal), _) => {
                    (format!("{} → ε", names.nonterminal(nonterminal)), Vec::new())
                }
                (Move::Match, Some(&top)) if token != Terminal::END => {
                    (format!("match {}", names.symbol(top)), Vec::new())
                }
                (Move::Match, _) => break,
            };
            rows.push(row(names, &stack, bytes, &tokens[position..], description));
            stack.pop();
            stack.extend(pushed.into_iter().rev());
        }

        let outcome = match halt {
            Halt::Accepted => "accept".into(),
            Halt::TooDeep => "error: nested too deeply".into(),
            Halt::TooFar => "error: too much looking ahead".into(),
            _ => {
                let fault = machine.fault(&thread, &|place| checkpoints.before(place));
                format!("error: {}", Error::syntax(&mut machine.source, &fault).located(bytes))
            }
        };
        rows.push(row(names, &stack, bytes, &tokens[thread.at.count..], outcome));
        Self { rows, accepted }
    }
}

fn row(names: Names, stack: &[Symbol], bytes: &[u8], tokens: &[Token], description: String) -> Vec<String> {
    let symbols = stack.iter().rev().map(|&symbol| names.symbol(symbol));
    let tokens = tokens.iter().take_while(|token| token.kind != Terminal::END);
    let text = |token: &Token| match token.start == token.end {
        true => names.symbol(Symbol::Token(token.kind)),
        false => excerpt(&bytes[token.span()]),
    };
    let texts = tokens.map(text).chain(["$".into()]);
    alloc::vec![abridge(symbols), abridge(texts), description]
}

fn abridge(words: impl Iterator<Item = String>) -> String {
    let mut words: Vec<String> = words.take(SHOWN + 1).collect();
    if let Some(beyond) = words.get_mut(SHOWN) {
        *beyond = "…".into();
    }
    words.join(" ")
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_grid(f, &self.rows, |column| if column < 2 { Align::Right } else { Align::Left })
    }
}
