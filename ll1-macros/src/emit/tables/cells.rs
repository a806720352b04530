//! The parse table, and the forks that its cells can lead to. Equal rows and equal forks are stored once.

use fnv::FnvHashMap;
use ll1_format::{Alternative, Cell, ForkId};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::sequels::SequelTable;
use crate::analysis::{Choice, Decision};
use crate::emit::quoting::number;
use crate::emit::records::Records;
use crate::resolve::TerminalId;

#[derive(Default)]
pub(super) struct Cells {
    pub(super) bytes: Vec<u8>,
    rows: FnvHashMap<Vec<u8>, usize>,
    pub(super) forks: Vec<TokenStream>,
    fork_ids: FnvHashMap<Choice, usize>,
}

impl Cells {
    /// Where the decision's row begins, in cells.
    pub(super) fn row(&mut self, decision: &Decision, width: usize, sequels: &mut SequelTable<'_>) -> usize {
        let mut row = Cell::by_default(self.stored(&decision.default, sequels)).0.to_le_bytes().repeat(width);
        let mut set = |token: TerminalId, choice| {
            row[2 * token.0..][..2].copy_from_slice(&Cell::new(choice).0.to_le_bytes())
        };
        for (production, tokens) in decision.predict.iter().enumerate() {
            let choice = self.stored(&Choice::Take(production), sequels);
            tokens.iter().for_each(|token| set(token, choice));
        }
        for (token, choice) in &decision.special {
            set(*token, self.stored(choice, sequels));
        }
        *self.rows.entry(row).or_insert_with_key(|row| {
            self.bytes.extend_from_slice(row);
            (self.bytes.len() - row.len()) / 2
        })
    }

    fn stored(&mut self, choice: &Choice, sequels: &mut SequelTable<'_>) -> ll1_format::Choice {
        match choice {
            Choice::Fail => ll1_format::Choice::Fail,
            Choice::Take(production) => ll1_format::Choice::Take(Alternative(*production as u16)),
            fork => ll1_format::Choice::Fork(ForkId(self.fork(fork, sequels) as u16)),
        }
    }

    fn choice(&mut self, choice: &Choice, sequels: &mut SequelTable<'_>) -> TokenStream {
        let (variant, id, index) = match self.stored(choice, sequels) {
            ll1_format::Choice::Fail => return quote!(Choice::Fail),
            ll1_format::Choice::Take(Alternative(index)) => (quote!(Take), quote!(Alternative), index),
            ll1_format::Choice::Fork(ForkId(index)) => (quote!(Fork), quote!(ForkId), index),
        };
        let index = Literal::u16_unsuffixed(index);
        quote!(Choice::#variant(#id(#index)))
    }

    fn fork(&mut self, choice: &Choice, sequels: &mut SequelTable<'_>) -> usize {
        if let Some(&id) = self.fork_ids.get(choice) {
            return id;
        }
        let list = |productions: &[usize]| {
            let productions = productions.iter().copied().map(number);
            quote!(&[#(Alternative(#productions)),*])
        };
        let fork = match choice {
            Choice::Peek { sequel, arms, otherwise } => {
                let arm = |(token, arm): &(TerminalId, Choice)| {
                    [token.0, Cell::new(self.stored(arm, sequels)).0.into()]
                };
                let arms = Records(arms.iter().map(arm).collect());
                let (sequel, candidates) = (number(sequels.id(sequel)), list(&choice.candidates()));
                let otherwise = self.choice(&Choice::Take(*otherwise), sequels);
                quote!(Fork::Peek { sequel: SequelId(#sequel), arms: #arms, otherwise: #otherwise, candidates: #candidates })
            }
            Choice::Far(productions, follow) => {
                let (productions, follow) = (list(productions), Literal::byte_string(&follow.bytes()));
                quote!(Fork::Far { candidates: #productions, follow: TerminalSet(#follow) })
            }
            Choice::Guard { guard, holds, refuses } => {
                let (guard, holds, refuses) =
                    (number(guard.0), self.choice(holds, sequels), self.choice(refuses, sequels));
                quote!(Fork::Guard { guard: GuardId(#guard), holds: #holds, refuses: #refuses })
            }
            Choice::Relex { cause, otherwise } => {
                let cause = format_ident!("{cause:?}");
                let otherwise = self.choice(otherwise, sequels);
                quote!(Fork::Relex { cause: Recut::#cause, otherwise: #otherwise })
            }
            Choice::Try(productions) => {
                let productions = list(productions);
                quote!(Fork::Try(#productions))
            }
            Choice::Fail | Choice::Take(_) => unreachable!("these are no forks"),
        };
        self.forks.push(fork);
        self.fork_ids.insert(choice.clone(), self.forks.len() - 1);
        self.forks.len() - 1
    }
}
