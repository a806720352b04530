//! What only rustc can tell: whether a `#[cfg]` holds, and what a fragment declares.
//!
//! A grammar that has such questions expands to macros that answer them, and then call this one again:
//!
//! ```text
//! @runtime(path) @answered { the grammar } "key" { true } "key" { id name { declarations } } …
//! ```

use fnv::FnvHashMap;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::ast::{Alternative, Atom, Body, Condition, Item, Suffix};
use crate::report::Place;

/// The macro's input.
pub struct Input {
    /// The path of `ll1-runtime`, if its wrapper macro passed one.
    pub runtime: Option<TokenStream>,
    pub written: TokenStream,
    /// Each after its key.
    pub answers: TokenStream,
}

/// Tells a question from the others of its grammar.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key(pub String);

pub enum Question {
    Holds(Condition),
    /// The path of a fragment.
    Declares(TokenStream, Place),
}

#[derive(Default)]
pub struct Inquiry {
    answers: FnvHashMap<Key, Group>,
    pub questions: Vec<(Key, Question)>,
}

impl Input {
    pub fn new(stream: TokenStream) -> Self {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        let mut rest = &trees[..];
        let runtime = marked(&mut rest, "runtime");
        let written = marked(&mut rest, "answered");
        let rest = rest.iter().cloned().collect();
        match written {
            Some(written) => Self { runtime, written, answers: rest },
            None => Self { runtime, written: rest, answers: TokenStream::new() },
        }
    }
}

/// Passes `@word` and a group, and gives what is in that.
fn marked(trees: &mut &[TokenTree], word: &str) -> Option<TokenStream> {
    let [TokenTree::Punct(at), TokenTree::Ident(name), TokenTree::Group(group), rest @ ..] = trees else {
        return None;
    };
    (at.as_char() == '@' && name == word).then(|| {
        *trees = rest;
        group.stream()
    })
}

impl Inquiry {
    pub fn new(input: &Input) -> Self {
        let trees: Vec<TokenTree> = input.answers.clone().into_iter().collect();
        let answer = |pair: &[TokenTree]| match pair {
            [key, TokenTree::Group(answer)] => {
                let key: syn::LitStr = syn::parse2(key.clone().into()).ok()?;
                Some((Key(key.value()), answer.clone()))
            }
            _ => None,
        };
        Self { answers: trees.chunks(2).filter_map(answer).collect(), questions: Vec::new() }
    }

    pub fn answers(&self) -> impl Iterator<Item = (&Key, TokenStream)> {
        self.answers.iter().map(|(key, answer)| (key, answer.stream()))
    }

    pub fn ask(&mut self, key: Key, question: Question) {
        if self.questions.iter().all(|(other, _)| *other != key) {
            self.questions.push((key, question));
        }
    }

    /// Whether all hold. `None` if that is not yet known.
    pub fn holds(&mut self, conditions: &[Condition]) -> Option<bool> {
        let mut is_known = true;
        for condition in conditions {
            let key = Key(format!("cfg({})", words((*condition.0).clone())));
            match self.answers.get(&key) {
                Some(answer) if answer.stream().to_string() == "false" => return Some(false),
                Some(_) => {}
                None => {
                    self.ask(key, Question::Holds(condition.clone()));
                    is_known = false;
                }
            }
        }
        is_known.then_some(true)
    }

    pub fn leave_out_alternatives(&mut self, body: &mut Body) {
        match body {
            Body::Choice(alternatives) => self.sift(alternatives),
            Body::Precedence(levels) => {
                levels.iter_mut().for_each(|level| self.sift(&mut level.alternatives))
            }
        }
    }

    fn sift(&mut self, alternatives: &mut Vec<Alternative>) {
        alternatives.retain(|alternative| self.holds(&alternative.cfgs) != Some(false));
        alternatives.iter_mut().flat_map(|it| &mut it.items).for_each(|item| self.sift_within(item));
    }

    fn sift_within(&mut self, item: &mut Item) {
        match &mut item.atom {
            Atom::Reference(reference) => reference.arguments.iter_mut().for_each(|it| self.sift_within(it)),
            Atom::Group(alternatives) => self.sift(alternatives),
            Atom::AnyBut(operand) => self.sift_within(operand),
            Atom::Literal(_) | Atom::Never => {}
        }
        if let Some(Suffix::Separated { separator, .. }) = &mut item.suffix {
            self.sift_within(separator);
        }
    }
}

/// The tokens with one space between them, since how rustc prints them depends on the macros that they have passed.
fn words(stream: TokenStream) -> String {
    let (mut pending, mut words) = (vec![stream], Vec::new());
    while let Some(stream) = pending.pop() {
        for tree in stream {
            words.push(match tree {
                TokenTree::Group(group) => {
                    pending.push(group.stream());
                    if group.delimiter() == Delimiter::None { "$" } else { "()" }.into()
                }
                leaf => leaf.to_string(),
            });
        }
        words.push(";".into());
    }
    words.join(" ")
}
