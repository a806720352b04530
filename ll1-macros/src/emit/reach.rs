//! The automata by which a stream tells whether more text could change a token. The runtime's `reach.rs` walks them.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regex_syntax::hir::{Dot, Hir};

use super::bits::Bits;
use super::quoting::{number, option};
use crate::bnf::TokenSet;
use crate::report::{Place, Report};
use crate::resolve::automaton::{Automaton, Match, StateId};
use crate::resolve::{Lexicon, ModeId, TerminalId, matchers};

const MAX_STATES: usize = u16::MAX as usize;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Prospect {
    always: bool,
    wanted: Vec<u64>,
    ends_word: bool,
}

/// The module `__reach`. `place` is that of a `#[stream]`.
pub fn module(lexicon: &Lexicon, bits: &Bits<'_>, place: Place) -> Result<TokenStream, Report> {
    let too_large = || {
        Report::error(place, "the patterns of this grammar are too large for a stream")
            .help("match something simpler, such as `\\w+` for `\\w{1,200}`, and check the rest in an action")
    };
    let reach = |mode: ModeId, is_at_start: bool| {
        let mut tokens = lexicon.by_priority(mode);
        tokens.retain(|&id| is_at_start || !lexicon.tokens[id].is_anchored());
        let automaton =
            Automaton::new(tokens.into_iter().flat_map(|id| all_that_is_read(lexicon, id)).collect());
        automaton.and_then(|automaton| table(lexicon, bits, &automaton)).ok_or_else(too_large)
    };
    let modes: Vec<TokenStream> =
        lexicon.modes.ids().map(|mode| reach(mode, false)).collect::<Result<_, _>>()?;
    let at_start = lexicon.modes[ModeId::MAIN].at_start.as_ref().map(|_| reach(ModeId::MAIN, true));
    let at_start = option(at_start.transpose()?);
    Ok(quote! {
        mod __reach {
            use {super::__ll1::*, ::core::option::Option::{None, Some}};

            pub static REACHES: Reaches = Reaches { modes: &[#(#modes),*], at_start: #at_start };
        }
    })
}

/// A token's patterns, each with its look-ahead. That takes at least one more byte, or the end of the input.
fn all_that_is_read(lexicon: &Lexicon, id: TerminalId) -> Vec<(Match, Hir)> {
    let token = &lexicon.tokens[id];
    let with_look_ahead = |(found, hir): (Match, Hir)| match found
        .looking_branch
        .and_then(|it| token.branches()[it].ahead.as_ref())
    {
        Some(ahead) => {
            (found, Hir::concat(vec![hir, Hir::alternation(vec![ahead.hir.clone(), Hir::dot(Dot::AnyByte)])]))
        }
        None => (found, hir),
    };
    matchers(id, token).into_iter().map(with_look_ahead).collect()
}

fn table(lexicon: &Lexicon, bits: &Bits<'_>, automaton: &Automaton) -> Option<TokenStream> {
    let classes = automaton.classes();
    let (mut states, mut numbers) = (vec![Automaton::START], HashMap::new());
    let (mut rows, mut prospects) = (Vec::new(), Vec::new());
    let mut done = 0;
    while let Some(&state) = states.get(done) {
        done += 1;
        let successors: Vec<Option<StateId>> =
            classes.iter().map(|&(byte, _)| automaton.next(state, byte)).collect();
        let own = prospect(lexicon, bits, automaton, state, &successors);
        let index = prospects.iter().position(|known| *known == own).unwrap_or_else(|| {
            prospects.push(own);
            prospects.len() - 1
        });
        let mut number_of = |next: StateId| {
            *numbers.entry(next).or_insert_with(|| {
                states.push(next);
                states.len() - 1
            })
        };
        let cells =
            [index].into_iter().chain(successors.into_iter().map(|next| next.map_or(0, &mut number_of)));
        rows.extend(cells.flat_map(|cell| (cell as u16).to_le_bytes()));
        if states.len() > MAX_STATES {
            return None;
        }
    }
    let class_of = |byte: u8| (classes.partition_point(|&(first, _)| first <= byte) - 1) as u8;
    let by_byte = Literal::byte_string(&(0..=u8::MAX).map(class_of).collect::<Vec<_>>());
    let (rows, row_length) = (Literal::byte_string(&rows), number(classes.len() + 1));
    let prospects = prospects.into_iter().map(|Prospect { always, wanted, ends_word }| {
        quote!(Prospect { always: #always, wanted: &[#(#wanted),*], ends_word: #ends_word })
    });
    Some(
        quote!(Reach { classes: #by_byte, rows: cells(#rows), row_length: #row_length, prospects: &[#(#prospects),*] }),
    )
}

fn prospect(
    lexicon: &Lexicon,
    bits: &Bits<'_>,
    automaton: &Automaton,
    state: StateId,
    successors: &[Option<StateId>],
) -> Prospect {
    let accepted = automaton.accepted(state);
    let mut tokens: TokenSet =
        accepted.iter().map(|it| it.token).filter(|&id| lexicon.tokens[id].needs_word_end).collect();
    let ends_word = !tokens.is_empty();
    for next in successors.chunk_by(|a, b| a == b).filter_map(|alike| alike[0]) {
        automaton.alive(next).iter().for_each(|&id| _ = tokens.insert(id));
    }
    let always = tokens.iter().any(|id| !lexicon.tokens[id].is_conditional());
    Prospect { always, wanted: if always { Vec::new() } else { bits.words_of(&tokens) }, ends_word }
}
