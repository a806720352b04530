//! Matches the common cases of each token before logos is called.
//!
//! The code is the start of the tokens' automaton, unrolled from each first byte to a small size. It gives
//! a token only where the automaton stops in a state that accepts, which is then the longest match. In
//! every other case logos starts afresh, so errors and backing up are always its own.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use regex_syntax::utf8::Utf8Sequences;

use crate::resolve::automaton::{Automaton, StateId};
use crate::resolve::{ModeId, TerminalId};

/// The most states that are unrolled after one first byte, and how deep.
const MAX_STATES: usize = 32;
const MAX_DEPTH: usize = 8;

/// The most single bytes that a run may stop at, for it to be searched a word at a time.
const MAX_STOPS: usize = 3;

type Edges = Vec<(StateId, Vec<u8>)>;

/// The tables of byte classes, and the arms of a `match` on the first byte.
pub fn first_byte_arms(
    automaton: &Automaton,
    is_bytes: bool,
    mode: ModeId,
    constant: &dyn Fn(TerminalId) -> TokenStream,
) -> (TokenStream, TokenStream) {
    let mut unroller =
        Unroller { automaton, is_bytes, mode, constant, shapes: HashMap::new(), classes: Vec::new() };
    let mut arms = TokenStream::new();
    for (state, bytes) in unroller.shape(Automaton::START, false).edges {
        let fits = |&depth: &usize| unroller.size(state, depth, &mut Vec::new()) <= MAX_STATES;
        let depth = (1..=MAX_DEPTH).take_while(fits).last().unwrap_or(0);
        let (pattern, body) = (pattern(&bytes), unroller.state(state, depth, &mut Vec::new()));
        arms.extend(quote!(#pattern => { #body }));
    }
    let classes = unroller.classes.iter().enumerate().map(|(index, class)| {
        let (name, class) = (format_ident!("CLASS_{}_{index}", mode.0), Literal::byte_string(class));
        quote!(const #name: &[u8; 256] = #class;)
    });
    (classes.collect(), arms)
}

/// What a state does on each byte.
#[derive(Clone)]
struct Shape {
    /// The bytes that leave it where it is.
    run: Vec<u8>,
    edges: Edges,
    /// The bytes on which it goes on in a way that is not unrolled.
    others: Vec<u8>,
}

struct Unroller<'a> {
    automaton: &'a Automaton,
    is_bytes: bool,
    mode: ModeId,
    constant: &'a dyn Fn(TerminalId) -> TokenStream,
    shapes: HashMap<StateId, Shape>,
    classes: Vec<Vec<u8>>,
}

impl Unroller<'_> {
    fn shape(&mut self, state: StateId, may_run: bool) -> Shape {
        if let Some(shape) = self.shapes.get(&state).filter(|_| may_run) {
            return shape.clone();
        }
        let mut shape = Shape { run: Vec::new(), edges: Vec::new(), others: Vec::new() };
        let runs_over_text = may_run && !self.is_bytes && self.stays_on_all_but_ascii(state);
        for byte in 0..=u8::MAX {
            match self.automaton.next(state, byte) {
                _ if runs_over_text && !byte.is_ascii() => shape.run.push(byte),
                None => {}
                Some(next) if next == state && may_run => shape.run.push(byte),
                Some(_) if !byte.is_ascii() => shape.others.push(byte),
                Some(next) => match shape.edges.iter_mut().find(|(target, _)| *target == next) {
                    Some((_, bytes)) => bytes.push(byte),
                    None => shape.edges.push((next, vec![byte])),
                },
            }
        }
        if may_run {
            self.shapes.insert(state, shape.clone());
        }
        shape
    }

    /// Whether every character outside ASCII leads back to the state. In a `str`, their bytes can then
    /// be passed over without decoding.
    fn stays_on_all_but_ascii(&self, state: StateId) -> bool {
        Utf8Sequences::new('\u{80}', char::MAX).all(|sequence| {
            let reached = sequence.as_slice().iter().try_fold(BTreeSet::from([state]), |states, range| {
                states
                    .iter()
                    .flat_map(|&from| {
                        (range.start..=range.end).map(move |byte| self.automaton.next(from, byte))
                    })
                    .collect::<Option<_>>()
            });
            reached == Some(BTreeSet::from([state]))
        })
    }

    fn size(&mut self, state: StateId, depth: usize, path: &mut Vec<StateId>) -> usize {
        if path.contains(&state) {
            return 0;
        }
        path.push(state);
        let mut size = 1;
        for (next, _) in self.shape(state, true).edges.into_iter().filter(|_| depth > 0) {
            if size <= MAX_STATES {
                size += self.size(next, depth - 1, path);
            }
        }
        path.pop();
        size
    }

    /// Code for a state, with `at` after the byte that led to it. If it gives no token, it falls through.
    /// Each entry of `path` tells whether anything goes back to that state.
    fn state(&mut self, state: StateId, depth: usize, path: &mut Vec<(StateId, bool)>) -> TokenStream {
        let label = syn::Lifetime::new(&format!("'state_{}", state.0), Span::call_site());
        if let Some((_, is_target)) = path.iter_mut().find(|(earlier, _)| *earlier == state) {
            *is_target = true;
            return quote!(continue #label;);
        }
        let (text, end) = self.only_way(state);
        if text.len() > 1 {
            let (length, text, rest) =
                (text.len(), Literal::byte_string(&text), self.state(end, depth.saturating_sub(1), path));
            return quote!(if bytes[at..].starts_with(#text) { at += #length; #rest });
        }
        let Shape { run, edges, mut others } = self.shape(state, true);
        path.push((state, false));
        let mut arms = TokenStream::new();
        for (next, bytes) in edges {
            if depth == 0 && path.iter().all(|&(earlier, _)| earlier != next) {
                others.extend(bytes);
            } else {
                let (pattern, body) = (pattern(&bytes), self.state(next, depth.saturating_sub(1), path));
                arms.extend(quote!(Some(#pattern) => { at += 1; #body }));
            }
        }
        let is_target = path.pop().is_some_and(|(_, is_target)| is_target);
        let accept = self
            .automaton
            .winner(state)
            .map(self.constant)
            .map(|kind| quote!(break 'shortcut Lexeme(#kind, at);));
        if accept.is_some() && !others.is_empty() {
            others.sort_unstable();
            let pattern = pattern(&others);
            arms.extend(quote!(Some(#pattern) => {}));
        }
        let run = self.run(&run);
        let code = if arms.is_empty() {
            quote!(#run #accept)
        } else {
            quote!(#run match bytes.get(at) { #arms _ => { #accept } })
        };
        if is_target { quote!(#label: loop { #code break; }) } else { code }
    }

    /// The bytes that must come next for anything to match, and the state after them.
    fn only_way(&mut self, mut state: StateId) -> (Vec<u8>, StateId) {
        const MAX_LENGTH: usize = 32;
        let mut text = Vec::new();
        while self.automaton.winner(state).is_none() && text.len() < MAX_LENGTH {
            let Shape { run, edges, others } = self.shape(state, true);
            match &edges[..] {
                [(next, bytes)] if bytes.len() == 1 && run.is_empty() && others.is_empty() => {
                    text.push(bytes[0]);
                    state = *next;
                }
                _ => break,
            }
        }
        (text, state)
    }

    fn run(&mut self, members: &[u8]) -> TokenStream {
        let Some(&lowest) = members.first() else { return TokenStream::new() };
        let mut class = vec![0; 256];
        members.iter().for_each(|&byte| class[usize::from(byte)] = 1);
        let stops: Vec<Literal> = (lowest..=u8::MAX)
            .filter(|&byte| class[usize::from(byte)] == 0)
            .map(Literal::byte_character)
            .collect();
        if stops.len() <= MAX_STOPS && lowest.is_ascii() {
            return quote!(at = run_until_any(bytes, at, [#(#stops),*], #lowest););
        }
        let index = self.classes.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.classes.push(class);
            self.classes.len() - 1
        });
        let name = format_ident!("CLASS_{}_{index}", self.mode.0);
        quote!(at = run_while(bytes, at, #name);)
    }
}

/// A pattern for some bytes, which are sorted.
fn pattern(bytes: &[u8]) -> TokenStream {
    let ranges = bytes.chunk_by(|a, b| b - a == 1).map(|range| {
        let (first, last) =
            (Literal::byte_character(range[0]), Literal::byte_character(range[range.len() - 1]));
        if range.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}
