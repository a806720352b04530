//! Matches the common cases of each token before the matcher is called.
//!
//! The code is the start of the tokens' automaton. It gives a token only where the automaton stops in a state
//! that accepts, which is then the longest match. In every other case the matcher starts afresh, so errors and
//! backing up are always its own. It also stops where all that could match more is not looked for.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::context::Context;
use super::endings::{Ending, NextByte, certain_winner};
use super::states::{Edge, Jump, NodeId, States};
use crate::emit::quoting::number;
use crate::ids::IdVec;
use crate::resolve::automaton::Automaton;
use crate::resolve::{Lexicon, TerminalId};

/// The most ranges of bytes that a run may be made of, or stop at, to be searched many bytes at a time.
const MAX_RANGES: usize = 6;

/// A function from some bytes and an offset to the lexeme there, if it is a common one. In a tuned grammar it tries
/// only the first bytes of the kinds that it is told are likely, so that a copy for a few kinds is small.
pub(super) fn unrolled(context: Context<'_>, name: &Ident, automaton: &Automaton) -> TokenStream {
    let states = States::new(context.lexicon, automaton);
    let mut unroller =
        Unroller { context, states: &states, loops: states.nodes.parallel(false), classes: Vec::new() };
    let mut arms = TokenStream::new();
    for edge in &states.nodes[States::ENTRY].edges {
        let body = unroller.follow(States::ENTRY, edge);
        // rustc tests ranges one by one, after its jump on the bytes that are named.
        let bytes = edge.bytes.iter().copied().map(Literal::byte_character);
        let is_likely = context.is_tuned.then(|| {
            let kinds = states.tokens(edge).iter().map(|id| context.constant(id)).collect::<Vec<_>>();
            quote!(likely.0 & const { Kinds::of(&[#(#kinds),*]).0 } != 0)
        });
        let conditions: Vec<TokenStream> = is_likely.into_iter().chain(unroller.guard(edge)).collect();
        let guard = (!conditions.is_empty()).then(|| quote!(if #(#conditions)&&*));
        arms.extend(quote!(#(#bytes)|* #guard => { #body }));
    }
    let code =
        unroller.with_joins(States::ENTRY, quote!(match *bytes.get(start)? { #arms _ => return None }));
    let classes = unroller.classes.iter().enumerate().map(|(index, class)| {
        let (name, class) = (format_ident!("CLASS_{index}"), Literal::byte_string(class));
        quote!(const #name: &[u8; 256] = #class;)
    });
    let words = number(context.bits.words);
    quote! {
        #[inline(always)]
        fn #name(bytes: &[u8], start: usize, wanted: Wanted<#words>, likely: Kinds) -> Option<Lexeme> {
            #(#classes)*
            let mut at = start + 1;
            #code
        }
    }
}

/// The ASCII bytes that are a token by themselves, and begin no other.
pub fn whole_bytes(lexicon: &Lexicon, automaton: &Automaton) -> impl Iterator<Item = (u8, TerminalId)> {
    (0..0x80).filter_map(|byte| {
        let state = automaton.next(Automaton::START, byte).filter(|&state| automaton.is_final(state))?;
        Some((byte, certain_winner(lexicon, automaton, state)?))
    })
}

/// A token that is any run of some ASCII bytes, the space among them, which begin nothing else.
pub struct BlankRun {
    pub token: TerminalId,
    pub members: Vec<u8>,
    /// Whether it can go on outside ASCII, as `\s+` can.
    goes_on: bool,
}

pub fn blank_run(lexicon: &Lexicon, automaton: &Automaton) -> Option<BlankRun> {
    let state = automaton.next(Automaton::START, b' ')?;
    let members: Vec<u8> = (0..0x80).filter(|&byte| automaton.next(state, byte).is_some()).collect();
    let is_member =
        |&byte: &u8| [Automaton::START, state].map(|from| automaton.next(from, byte)) == [Some(state); 2];
    let goes_on = automaton.moves(state).iter().any(|step| !step.last.is_ascii());
    let is_simple =
        !members.is_empty() && members.iter().all(is_member) && ranges(&members).count() <= MAX_RANGES;
    is_simple.then_some(BlankRun { token: certain_winner(lexicon, automaton, state)?, members, goes_on })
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

struct Unroller<'a> {
    context: Context<'a>,
    states: &'a States,
    /// The nodes that something goes back to.
    loops: IdVec<NodeId, bool>,
    classes: Vec<Vec<u8>>,
}

impl Unroller<'_> {
    /// Code for a node, with `at` after the byte that led to it. It never runs to its end.
    fn node(&mut self, id: NodeId) -> TokenStream {
        let node = &self.states.nodes[id];
        let code = if node.text.is_empty() {
            self.branches(id)
        } else {
            let (length, text) = (number(node.text.len()), Literal::byte_string(&node.text));
            let rest = self.follow(id, &node.edges[0]);
            quote!(if !bytes[at..].starts_with(#text) { return None; } at += #length; #rest)
        };
        let (code, label) = (self.with_joins(id, code), label("again", id));
        if self.loops[id] { quote!(#label: loop { #code }) } else { code }
    }

    fn branches(&mut self, id: NodeId) -> TokenStream {
        let node = &self.states.nodes[id];
        let (run, mut arms) = (self.run(&node.run), TokenStream::new());
        // Where nothing ends, to stop is to give up, which needs no arm and no guard.
        let can_end = !node.endings.is_empty();
        for edge in &node.edges {
            let body = match self.states.jump(id, edge) {
                Jump::None if !can_end => continue,
                Jump::None => quote!(return None),
                _ => [quote!(at += 1;), self.follow(id, edge)].into_iter().collect(),
            };
            let (pattern, wants) = (pattern(&edge.bytes), self.guard(edge).into_iter().filter(|_| can_end));
            arms.extend(quote!(Some(#pattern) #(if #wants)* => { #body }));
        }
        if can_end && !node.others.is_empty() {
            let pattern = pattern(&node.others);
            arms.extend(quote!(Some(#pattern) => return None,));
        }
        let stop = self.stop(&node.endings);
        if arms.is_empty() {
            quote!(#run #stop)
        } else {
            quote!(#run match bytes.get(at) { #arms _ => #stop })
        }
    }

    fn guard(&self, edge: &Edge) -> Option<TokenStream> {
        self.context.wants_any(edge.only_for.as_ref()?)
    }

    fn stop(&self, endings: &[Ending]) -> TokenStream {
        let result = endings.iter().rfold(quote!(None), |otherwise, Ending { token, only_before }| {
            let kind = self.context.constant(*token);
            let mut result = quote!(Some(Lexeme(#kind, at)));
            if let Some(NextByte { bytes, or_end }) = only_before {
                let known = (!bytes.is_empty()).then(|| pattern(bytes)).into_iter();
                let holds = quote!(match bytes.get(at) { #(Some(#known) => true,)* next => next.is_none() && #or_end });
                result = quote!(if #holds { #result } else { None });
            }
            match self.context.wants(*token) {
                Some(wants) => quote!(if #wants { #result } else { #otherwise }),
                None => result,
            }
        });
        quote!(return #result)
    }

    fn follow(&mut self, from: NodeId, edge: &Edge) -> TokenStream {
        match self.states.jump(from, edge) {
            Jump::Into(to) => self.node(to),
            Jump::Forward(to) => {
                let label = label("before", to);
                quote!(break #label)
            }
            Jump::Back(to) => {
                self.loops[to] = true;
                let label = label("again", to);
                quote!(continue #label)
            }
            Jump::None => quote!(return None),
        }
    }

    /// Each join comes after a block, which is left to get to it.
    fn with_joins(&mut self, id: NodeId, mut code: TokenStream) -> TokenStream {
        for &join in &self.states.nodes[id].joins {
            let (label, after) = (label("before", join), self.node(join));
            code = quote!(#label: { #code } #after);
        }
        code
    }

    fn run(&mut self, members: &[u8]) -> TokenStream {
        if members.is_empty() {
            return TokenStream::new();
        }
        let mut class = vec![0; 256];
        members.iter().for_each(|&byte| class[usize::from(byte)] = 1);
        let stops: Vec<u8> = (0..=u8::MAX).filter(|&byte| class[usize::from(byte)] == 0).collect();
        if let Some(search) = search(quote!(run_while), members).or_else(|| search(quote!(run_until), &stops))
        {
            return search;
        }
        // Most text is ASCII even where it need not be.
        let ascii = &members[..members.partition_point(u8::is_ascii)];
        let first = search(quote!(run_while), ascii).filter(|_| !ascii.is_empty());
        let index = self.classes.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.classes.push(class);
            self.classes.len() - 1
        });
        let name = format_ident!("CLASS_{index}");
        quote!(#first at = run_in_class(bytes, at, #name);)
    }
}

/// A call of a function that searches many bytes at a time, if it can take the bytes that are `listed`.
fn search(function: TokenStream, listed: &[u8]) -> Option<TokenStream> {
    let (firsts, lasts): (Vec<_>, Vec<_>) = ranges(listed).unzip();
    (listed.is_ascii() && firsts.len() <= MAX_RANGES)
        .then(|| quote!(at = #function(bytes, at, [#((#firsts, #lasts)),*]);))
}

fn label(purpose: &str, node: NodeId) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{purpose}_{}", node.0), Span::call_site())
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
