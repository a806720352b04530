//! An automaton as the runtime's `Automaton`, which is tables. rustc has nothing to check in those.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::quoting::number;
use crate::resolve::automaton::{Automaton, Move, StateId};

const MAX_SEARCHED: usize = 2;

/// The characters that have at most three bytes.
const PAGED: usize = 0x1_0000;

/// `note` gives the number that the table keeps for each state.
pub fn transitions(automaton: &Automaton, mut note: impl FnMut(StateId) -> usize) -> TokenStream {
    let mut begins_column = [false; 257];
    for state in automaton.states() {
        for step in automaton.moves(state).iter() {
            begins_column[usize::from(step.first)] = true;
            begins_column[usize::from(step.last) + 1] = true;
        }
    }
    let mut columns = [0_u8; 256];
    for letter in 1..columns.len() {
        columns[letter] = columns[letter - 1] + u8::from(begins_column[letter]);
    }
    let (row_length, mut rows) = (usize::from(columns[255]) + 2, Vec::new());
    for state in automaton.states() {
        let mut row = vec![0; 2 * row_length];
        let mut set =
            |cell: usize, value: usize| [row[2 * cell], row[2 * cell + 1]] = (value as u16).to_le_bytes();
        set(0, note(state));
        for &Move { first, last, to } in automaton.moves(state).iter() {
            let [first, last] = [first, last].map(|letter| 1 + usize::from(columns[usize::from(letter)]));
            (first..last + 1).for_each(|cell| set(cell, to.0 + 1));
        }
        rows.append(&mut row);
    }
    let range = |&(first, letter): &(char, u8)| (u32::from(first) << 8 | u32::from(letter)).to_le_bytes();
    let ranges: Vec<u8> = automaton.alphabet.ranges.iter().flat_map(range).collect();
    let (directory, pages) = pages(&automaton.alphabet.ranges);
    let [ranges, directory, pages, rows] =
        [ranges, directory, pages, rows].map(|it| Literal::byte_string(&it));
    let (columns, row_length) = (Literal::byte_string(&columns), number(row_length));
    quote! {
        Automaton {
            columns: #columns, ranges: #ranges, directory: #directory, pages: #pages, rows: #rows, row_length: #row_length,
        }
    }
}

/// The runtime's `directory` and `pages`. A search among a few ranges is as quick, so those get none.
fn pages(ranges: &[(char, u8)]) -> (Vec<u8>, Vec<u8>) {
    let (mut letters, mut directory, mut pages) = (Vec::new(), Vec::new(), Vec::<&[u8]>::new());
    if ranges.len() > MAX_SEARCHED {
        let mut letter = 0;
        for &(first, next) in ranges.iter().chain([&(char::MAX, 0)]) {
            letters.append(&mut vec![letter; PAGED.min(first as usize) - letters.len()]);
            letter = next;
        }
    }
    for page in letters.chunks(64) {
        let index = pages.iter().rposition(|known| *known == page).unwrap_or_else(|| {
            pages.push(page);
            pages.len() - 1
        });
        directory.extend((index as u16).to_le_bytes());
    }
    (directory, pages.concat())
}
