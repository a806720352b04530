//! Matches the common cases of each token before logos is called.
//!
//! The code is the start of the tokens' automaton, unrolled from each first byte to a small size. It gives
//! a token only where the automaton stops in a state that accepts, which is then the longest match. In
//! every other case logos starts afresh, so errors and backing up are always its own.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use regex_syntax::utf8::Utf8Sequences;

use crate::bnf::TokenSet;
use crate::resolve::TerminalId;
use crate::resolve::automaton::{Automaton, StateId};
use crate::sorted::{SortedSet, sort};

/// The most states that are unrolled after one first byte, and how deep.
const MAX_STATES: usize = 32;
const MAX_DEPTH: usize = 8;

/// The most ranges of bytes that a run may be made of, or stop at, to be searched many bytes at a time.
const MAX_RANGES: usize = 6;

type Edges = Vec<(StateId, Vec<u8>)>;

/// A function from some bytes and an offset to the lexeme there, if it is a common one. It tries only the
/// first bytes of the kinds that it is told are likely, so that a copy for a few kinds is small.
pub fn unrolled(
    name: &Ident,
    automaton: &Automaton,
    is_bytes: bool,
    constant: &dyn Fn(TerminalId) -> TokenStream,
) -> TokenStream {
    let mut unroller = Unroller {
        automaton,
        is_bytes,
        constant,
        shapes: HashMap::new(),
        classes: Vec::new(),
        given: TokenSet::default(),
    };
    let mut arms = TokenStream::new();
    for (state, bytes) in unroller.shape(Automaton::START, false).edges {
        let fits = |&depth: &usize| unroller.size(state, depth, &mut Vec::new()) <= MAX_STATES;
        let depth = (1..=MAX_DEPTH).take_while(fits).last().unwrap_or(0);
        let body = unroller.state(state, depth, &mut Vec::new());
        // rustc tests ranges one by one, after its jump on the bytes that are named.
        let bytes = bytes.into_iter().map(Literal::byte_character);
        let given = std::mem::take(&mut unroller.given);
        let kinds = given.iter().map(constant);
        arms.extend(
            quote!(#(#bytes)|* if likely.0 & const { Kinds::of(&[#(#kinds),*]).0 } != 0 => { #body }),
        );
    }
    let classes = unroller.classes.iter().enumerate().map(|(index, class)| {
        let (name, class) = (format_ident!("CLASS_{index}"), Literal::byte_string(class));
        quote!(const #name: &[u8; 256] = #class;)
    });
    quote! {
        #[inline(always)]
        fn #name(bytes: &[u8], start: usize, likely: Kinds) -> Option<Lexeme> {
            #(#classes)*
            let mut at = start + 1;
            match *bytes.get(start)? { #arms _ => {} }
            None
        }
    }
}

/// The ASCII bytes that are a token by themselves, and begin no other.
pub fn whole_bytes(automaton: &Automaton) -> impl Iterator<Item = (u8, TerminalId)> {
    (0..0x80).filter_map(|byte| {
        let state = automaton.next(Automaton::START, byte).filter(|&state| automaton.is_final(state))?;
        Some((byte, automaton.winner(state)?))
    })
}

/// A token that is any run of some ASCII bytes, the space among them, which begin nothing else.
pub struct BlankRun {
    pub token: TerminalId,
    pub members: Vec<u8>,
    /// Whether it can go on outside ASCII, as `\s+` can.
    goes_on: bool,
}

pub fn blank_run(automaton: &Automaton) -> Option<BlankRun> {
    let state = automaton.next(Automaton::START, b' ')?;
    let members: Vec<u8> = (0..0x80).filter(|&byte| automaton.next(state, byte).is_some()).collect();
    let is_member =
        |&byte: &u8| [Automaton::START, state].map(|from| automaton.next(from, byte)) == [Some(state); 2];
    let goes_on = (0x80..=u8::MAX).any(|byte| automaton.next(state, byte).is_some());
    let is_simple =
        !members.is_empty() && members.iter().all(is_member) && ranges(&members).count() <= MAX_RANGES;
    is_simple.then_some(BlankRun { token: automaton.winner(state)?, members, goes_on })
}

impl BlankRun {
    pub fn code(&self, kind: &TokenStream) -> TokenStream {
        let (firsts, lasts): (Vec<_>, Vec<_>) = ranges(&self.members).unzip();
        let check = self
            .goes_on
            .then(|| quote!(let end = if bytes.get(end).is_none_or(u8::is_ascii) { end } else { start };));
        quote! {
            let end = run_while(bytes, start, [#((#firsts, #lasts)),*]);
            #check
            Lexeme(#kind, end)
        }
    }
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
    constant: &'a dyn Fn(TerminalId) -> TokenStream,
    shapes: HashMap<StateId, Shape>,
    classes: Vec<Vec<u8>>,
    /// The tokens that the code for the current first byte can give.
    given: TokenSet,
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
            let mut states = vec![state];
            for range in sequence.as_slice() {
                let mut reached = SortedSet::default();
                for from in states {
                    for byte in range.start..=range.end {
                        let Some(next) = self.automaton.next(from, byte) else { return false };
                        reached.insert(next);
                    }
                }
                states = reached.into_vec();
            }
            states == [state]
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
        let accept = self.automaton.winner(state).map(|winner| {
            self.given.insert(winner);
            let kind = (self.constant)(winner);
            quote!(return Some(Lexeme(#kind, at));)
        });
        if accept.is_some() && !others.is_empty() {
            sort(&mut others);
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
        if members.is_empty() {
            return TokenStream::new();
        }
        let mut class = vec![0; 256];
        members.iter().for_each(|&byte| class[usize::from(byte)] = 1);
        let stops: Vec<u8> = (0..=u8::MAX).filter(|&byte| class[usize::from(byte)] == 0).collect();
        for (function, listed) in [(quote!(run_while), members), (quote!(run_until), &stops)] {
            if listed.is_ascii() && ranges(listed).count() <= MAX_RANGES {
                let (firsts, lasts): (Vec<_>, Vec<_>) = ranges(listed).unzip();
                return quote!(at = #function(bytes, at, [#((#firsts, #lasts)),*]););
            }
        }
        let index = self.classes.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.classes.push(class);
            self.classes.len() - 1
        });
        let name = format_ident!("CLASS_{index}");
        quote!(at = run_in_class(bytes, at, #name);)
    }
}

/// The first and last of each range in some bytes, which are sorted.
fn ranges(bytes: &[u8]) -> impl Iterator<Item = (Literal, Literal)> {
    let ends =
        |range: &[u8]| (Literal::byte_character(range[0]), Literal::byte_character(range[range.len() - 1]));
    bytes.chunk_by(|a, b| b - a == 1).map(ends)
}

fn pattern(bytes: &[u8]) -> TokenStream {
    let ranges = ranges(bytes).map(|(first, last)| {
        if first.to_string() == last.to_string() { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}
