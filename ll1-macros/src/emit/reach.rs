//! The automata by which a stream tells whether more text could change a token. The runtime's `reach.rs` walks them.

use proc_macro2::TokenStream;
use quote::quote;
use regex_syntax::hir::{Dot, Hir};

use super::bits::Bits;
use super::quoting::option;
use super::transitions::transitions;
use crate::bnf::TokenSet;
use crate::report::{Place, Report};
use crate::resolve::automaton::{Automaton, Match, StateId};
use crate::resolve::{Lexicon, ModeId, TerminalId, matchers};

#[derive(PartialEq)]
struct Prospect {
    always: bool,
    wanted: Vec<u64>,
    ends_word: bool,
}

/// The module `__reach`. `place` is that of a `#[stream]`.
pub fn module(lexicon: &Lexicon, bits: &Bits<'_>, place: Place) -> Result<TokenStream, Report> {
    let too_large = || {
        Report::error(place, "the patterns of this grammar are too large for a stream").help(
            "match something simpler, such as `\\w+` for `\\w{1,9999}`, and check the rest in an action",
        )
    };
    let reach = |mode: ModeId, is_at_start: bool| {
        let mut tokens = lexicon.by_priority(mode);
        tokens.retain(|&id| is_at_start || !lexicon.tokens[id].is_anchored());
        let automaton = Automaton::new(
            tokens.into_iter().flat_map(|id| all_that_is_read(lexicon, id)).collect(),
            lexicon.is_bytes,
        );
        automaton.filter(Automaton::is_small).map(|it| table(lexicon, bits, &it)).ok_or_else(too_large)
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

/// A token's patterns, each with its look-ahead. That takes at least one more letter, or the end of the input.
fn all_that_is_read(lexicon: &Lexicon, id: TerminalId) -> Vec<(Match, Hir)> {
    let (token, any) = (&lexicon.tokens[id], if lexicon.is_bytes { Dot::AnyByte } else { Dot::AnyChar });
    let with_look_ahead = |(found, hir): (Match, Hir)| match found
        .looking_branch
        .and_then(|it| token.branches()[it].ahead.as_ref())
    {
        Some(ahead) => {
            (found, Hir::concat(vec![hir, Hir::alternation(vec![ahead.hir.clone(), Hir::dot(any)])]))
        }
        None => (found, hir),
    };
    matchers(id, token).into_iter().map(with_look_ahead).collect()
}

fn table(lexicon: &Lexicon, bits: &Bits<'_>, automaton: &Automaton) -> TokenStream {
    let mut prospects = Vec::new();
    let transitions = transitions(automaton, |state| {
        let own = prospect(lexicon, bits, automaton, state);
        prospects.iter().position(|known| *known == own).unwrap_or_else(|| {
            prospects.push(own);
            prospects.len() - 1
        })
    });
    let prospects = prospects.into_iter().map(|Prospect { always, wanted, ends_word }| {
        quote!(Prospect { always: #always, wanted: &[#(#wanted),*], ends_word: #ends_word })
    });
    quote!(Reach { automaton: #transitions, prospects: &[#(#prospects),*] })
}

fn prospect(lexicon: &Lexicon, bits: &Bits<'_>, automaton: &Automaton, state: StateId) -> Prospect {
    let accepted = automaton.accepted(state);
    let mut tokens: TokenSet =
        accepted.iter().map(|it| it.token).filter(|&id| lexicon.tokens[id].needs_word_end).collect();
    let ends_word = !tokens.is_empty();
    for step in automaton.moves(state).iter() {
        automaton.alive(step.to).iter().for_each(|&id| _ = tokens.insert(id));
    }
    let always = tokens.iter().any(|id| !lexicon.tokens[id].is_conditional());
    Prospect { always, wanted: if always { Vec::new() } else { bits.words_of(&tokens) }, ends_word }
}
