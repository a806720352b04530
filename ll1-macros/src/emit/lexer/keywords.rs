//! A keyword, meaning a literal that a pattern also matches, is left out of the automaton and looked up
//! once the pattern has matched. That changes no match's length, and keeps the automaton small.

use std::collections::BTreeMap;
use std::{iter, mem};

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::context::Context;
use crate::emit::quoting::{number, option};
use crate::emit::records::Records;
use crate::resolve::automaton::Automaton;
use crate::resolve::{Form, Lexicon, TerminalId};
use crate::sorted::sort_by;

/// A perfect hash is looked for in tables of up to so many bits, with so many multipliers for each size.
const MAX_HASH_BITS: u32 = 13;
const MULTIPLIERS: u64 = 300;

const PREFIX_BYTES: usize = 8;
const CASE_BIT: u8 = b'a' ^ b'A';

/// Tells the kind of a `lexeme` that a pattern has matched.
pub(super) struct KeywordLookup {
    pub(super) items: TokenStream,
    /// An expression for the kind.
    pub(super) exact: TokenStream,
    /// One for an `Option` of it, which needs no call where there can be a table.
    pub(super) quick: TokenStream,
}

/// The pattern that a keyword's text would go to if the keyword were not there.
pub fn host_of(lexicon: &Lexicon, automaton: &Automaton, id: TerminalId) -> Option<TerminalId> {
    let tokens = &lexicon.tokens;
    let Form::Literal(text) = &tokens[id].form else { return None };
    if tokens[id].ignore_case && !text.is_ascii() || tokens[id].needs_word_end {
        return None;
    }
    let host = |state| {
        let [first, second, ref others @ ..] = automaton.accepted(state)[..] else { return None };
        let is_beaten =
            lexicon.is_trivia(second.token) && others.iter().any(|it| tokens[it.token].is_conditional());
        let always_matches = second.is_sure() && !tokens[second.token].is_conditional() && !is_beaten;
        let is_pattern = matches!(tokens[second.token].form, Form::Pattern { .. });
        (first.token == id && is_pattern && always_matches).then_some(second.token)
    };
    let states = automaton.states_after(text, tokens[id].ignore_case);
    host(*states.first()?).filter(|&first| states.iter().all(|&state| host(state) == Some(first)))
}

impl Context<'_> {
    fn text(&self, id: TerminalId) -> &[u8] {
        self.lexicon.tokens[id].form.literal().unwrap_or_default().as_bytes()
    }

    pub(super) fn lookup(&self, host: TerminalId, keywords: &[TerminalId]) -> KeywordLookup {
        let mut sorted = keywords.to_vec();
        let key = |&id: &TerminalId| (self.text(id).len(), self.text(id).to_ascii_lowercase());
        sort_by(&mut sorted, |a, b| key(a) < key(b));
        let (mut texts, mut records) = (Vec::new(), Records::default());
        for id in sorted {
            let ignores_case = self.lexicon.tokens[id].ignore_case;
            records.0.push([texts.len(), self.text(id).len(), id.0, ignores_case.into()]);
            texts.extend_from_slice(self.text(id));
        }
        let (name, texts) = (&self.names.tokens[host], Literal::byte_string(&texts));
        let (list, table, host) =
            (format_ident!("{name}_KEYWORD_LIST"), format_ident!("{name}_KEYWORDS"), self.constant(host));
        let mut items =
            quote!(const #list: &KeywordList = &KeywordList { texts: #texts, records: #records };);
        let mut exact = quote!(#list.find(&bytes[start..lexeme.1], #host));
        let mut quick = quote!(Some(#exact));
        if let Some(contents) = self.table(keywords) {
            items.extend(quote!(const #table: Keywords = #contents;));
            quick = quote!(#table.find(bytes, start, lexeme.1, #host));
            exact = quote!(#quick.unwrap_or_else(|| #exact));
        }
        if keywords.iter().any(|&id| self.lexicon.tokens[id].is_conditional()) {
            exact = quote!(wanted.keyword_or(CONDITIONS, #exact, #host));
            quick = quote!(#quick.map(|kind| wanted.keyword_or(CONDITIONS, kind, #host)));
        }
        KeywordLookup { items, exact, quick }
    }

    /// The bit of each token that is looked for only where it can come, if any keyword is one.
    pub(super) fn keyword_conditions(&self) -> Option<TokenStream> {
        let lexicon = self.lexicon;
        let bit = |id: TerminalId| self.bits.of(id).filter(|_| lexicon.tokens[id].is_conditional());
        let is_keyword = |id: TerminalId| {
            let automaton = lexicon.modes[lexicon.tokens[id].mode].automaton.as_ref();
            automaton.is_some_and(|automaton| host_of(lexicon, automaton, id).is_some())
        };
        lexicon.tokens.ids().any(|id| bit(id).is_some() && is_keyword(id)).then(|| {
            let bits = lexicon
                .tokens
                .ids()
                .map(|id| option(bit(id).map(|bit| number(bit.0)).map(|it| quote!(Bit(#it)))));
            quote!(const CONDITIONS: &[Option<Bit>] = &[#(#bits),*];)
        })
    }

    /// A table in which no two prefixes share a slot, by the hash that the runtime's `Keywords` describes.
    fn table(&self, keywords: &[TerminalId]) -> Option<TokenStream> {
        let mut entries: BTreeMap<Prefix, Entry> = BTreeMap::new();
        for &id in keywords {
            let text = self.text(id);
            let entry = entries.entry(Prefix::of(text, self.lexicon.tokens[id].ignore_case)).or_default();
            match text.len() > PREFIX_BYTES {
                true => entry.has_longer = true,
                false => entry.whole = Some(id),
            }
        }
        let ignores_case = entries.keys().any(|prefix| prefix.case_bits != 0);
        let case_bits = if ignores_case { u64::from_le_bytes([CASE_BIT; PREFIX_BYTES]) } else { 0 };
        let keys: Vec<u64> = entries.keys().map(|prefix| prefix.bytes | case_bits).collect();
        let (multiplier, slots) = perfect_hash(&keys)?;

        let nothing = (&Prefix::default(), &Entry::default());
        let entries = iter::once(nothing).chain(&entries).map(|(prefix, entry)| {
            let (Prefix { bytes, case_bits, .. }, Entry { whole, has_longer }) = (prefix, entry);
            let length = number(whole.map_or(0, |id| self.text(id).len()));
            let kind = whole.map_or_else(|| quote!(Terminal::END), |id| self.constant(id));
            quote!(KeywordEntry { prefix: #bytes, case_bits: #case_bits, length: #length, kind: #kind, has_longer: #has_longer })
        });
        let slots = Literal::byte_string(&slots);
        Some(
            quote!(Keywords { multiplier: #multiplier, case_bits: #case_bits, slots: #slots, entries: &[#(#entries),*] }),
        )
    }
}

/// As much of a keyword as the table holds.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Prefix {
    bytes: u64,
    case_bits: u64,
    /// Tells a zero byte from the padding.
    length: usize,
}

impl Prefix {
    fn of(text: &[u8], ignore_case: bool) -> Self {
        let padded: [u8; PREFIX_BYTES] = std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
        let case_bit = |byte: u8| if ignore_case && byte.is_ascii_alphabetic() { CASE_BIT } else { 0 };
        let case_bits = u64::from_le_bytes(padded.map(case_bit));
        Self {
            bytes: u64::from_le_bytes(padded) | case_bits,
            case_bits,
            length: text.len().min(PREFIX_BYTES),
        }
    }
}

/// The keywords that have one prefix.
#[derive(Default)]
struct Entry {
    whole: Option<TerminalId>,
    has_longer: bool,
}

/// A multiplier, and the slots in which it puts the keys, which are numbered from one.
fn perfect_hash(keys: &[u64]) -> Option<(u64, Vec<u8>)> {
    let last = u8::try_from(keys.len()).ok()?;
    // Multiples of the golden ratio are spread well.
    let multipliers = (0..MULTIPLIERS).map(|index| 0x9E37_79B9_7F4A_7C15_u64.wrapping_mul(2 * index + 1));
    let sizes = (2 * keys.len()).ilog2() + 1..=MAX_HASH_BITS;
    sizes.flat_map(|bits| multipliers.clone().map(move |multiplier| (bits, multiplier))).find_map(
        |(bits, multiplier)| {
            let mut slots = vec![0_u8; 1 << bits];
            let is_perfect = keys.iter().zip(1..=last).all(|(key, entry)| {
                let slot = key.wrapping_mul(multiplier) >> (64 - bits);
                mem::replace(&mut slots[slot as usize], entry) == 0
            });
            is_perfect.then_some((multiplier, slots))
        },
    )
}
