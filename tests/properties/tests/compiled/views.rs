//! Each method of a view gives what an action would get for its binding, in right and in repaired input.

use std::ops::Range;

use ll1_properties::actions::Log;
use ll1_properties::grammar::{Grammar, Token};
use ll1_properties::input;
use ll1_properties::oracle::{Derivation, Oracle};
use ll1_runtime::{Element, Language, Node};
use pretty_assertions::assert_eq;

use crate::parsers::{DISTINCT, FAR, FAR_GUARDED, OWN_LEXER, OWN_LEXER_LOOKING_FAR};
use crate::recovery::can_dead_end;
use crate::{for_each_input, for_each_parser};

/// The tokens of each element, by their places among those that recovery has kept or supplied.
type Elements = Vec<Vec<usize>>;

/// For each node in pre-order, the bindings that have matched anything, in the order of their ids.
type Bound = Vec<Vec<(usize, Elements)>>;

pub struct Viewed {
    /// Each with whether it is missing.
    tokens: Vec<(Token, bool)>,
    bound: Bound,
}

pub trait IntoElement<'tree, 'src, L: Language> {
    fn into_element(self) -> Element<'tree, 'src, L>;
}

impl<'tree, 'src, L: Language> IntoElement<'tree, 'src, L> for Element<'tree, 'src, L> {
    fn into_element(self) -> Self {
        self
    }
}

impl<'tree, 'src, L: Language> IntoElement<'tree, 'src, L> for ll1_runtime::Token<'tree, 'src, L> {
    fn into_element(self) -> Element<'tree, 'src, L> {
        self.into()
    }
}

macro_rules! views {
    ($($kind:ident $view:ident [$($method:ident $id:literal)*])*) => {
        $(impl<'tree, 'src> crate::views::IntoElement<'tree, 'src, sample::Language> for sample::view::$view<'tree, 'src> {
            fn into_element(self) -> ll1_runtime::Element<'tree, 'src, sample::Language> {
                self.node().into()
            }
        })*

        pub fn viewed(text: &str, log: &mut Log) -> crate::views::Viewed {
            crate::views::Viewed::new(sample::tree_r0(text, log).root(), &|node| match node.kind() {
                $(sample::NodeKind::$kind => sample::view::$view::cast(node).map_or_else(Vec::new, |view| {
                    assert!(view.node() == node || node.parent().is_none() && view.node().parent() == Some(node));
                    vec![$(($id, view.$method().into_iter().map(crate::views::IntoElement::into_element).collect())),*]
                }),)*
                _ => Vec::new(),
            })
        }
    };
}
pub(crate) use views;

type Methods<'a, L> =
    &'a dyn for<'tree, 'src> Fn(Node<'tree, 'src, L>) -> Vec<(usize, Vec<Element<'tree, 'src, L>>)>;

impl Viewed {
    pub fn new<L: Language>(root: Node<'_, '_, L>, methods: Methods<'_, L>) -> Self {
        let kept: Vec<_> = root.tokens().filter(|token| !token.is_trivia() && !token.is_error()).collect();
        let places = |element: Element<'_, '_, L>| {
            let is_inside = |index: &usize| match element {
                Element::Node(node) => node.tokens().any(|token| token == kept[*index]),
                Element::Token(token) => token == kept[*index],
            };
            (0..kept.len()).filter(is_inside).collect()
        };
        let of_node = |node| {
            tidy(
                methods(node)
                    .into_iter()
                    .map(|(id, found)| (id, found.into_iter().map(places).collect()))
                    .collect(),
            )
        };
        Self {
            tokens: kept
                .iter()
                .map(|it| (Token::named(&format!("{:?}", it.kind())), it.is_missing()))
                .collect(),
            bound: root.descendants().filter(|node| !node.is_error()).map(of_node).collect(),
        }
    }
}

fn tidy(mut bindings: Vec<(usize, Elements)>) -> Vec<(usize, Elements)> {
    bindings.sort_by_key(|&(id, _)| id);
    let joined = bindings.chunk_by(|a, b| a.0 == b.0);
    let joined =
        joined.map(|all| (all[0].0, all.iter().flat_map(|(_, it)| it.clone()).collect::<Elements>()));
    joined.filter(|(_, elements)| !elements.is_empty()).collect()
}

struct Promise<'a> {
    grammar: &'a Grammar,
    tokens: &'a [(Token, bool)],
    bound: Bound,
}

impl Promise<'_> {
    /// Gives the children that the derivation makes, and adds its bindings to `open`, which are those of their parent.
    fn children(&mut self, derivation: &Derivation, open: &mut Vec<(usize, Elements)>) -> Vec<Range<usize>> {
        let matched = match derivation {
            &Derivation::Token(position, _) => return std::iter::once(position..position + 1).collect(),
            Derivation::Separator(inner) => return self.children(inner, open),
            Derivation::List(parts) => {
                return parts.iter().flat_map(|part| self.children(part, open)).collect();
            }
            Derivation::Match(matched) => matched,
        };
        let (alternative, rule) = (matched.alternative, matched.rule.map(|rule| &self.grammar.rules[rule]));
        let is_node = alternative.is_renamed || rule.is_some_and(|rule| !rule.is_inline);
        let (index, mut own, mut children) = (self.bound.len(), Vec::new(), Vec::new());
        self.bound.extend(is_node.then(Vec::new));
        for (item, (_, whole)) in alternative.items.iter().zip(&matched.items) {
            let parts =
                if let Derivation::List(parts) = whole { &parts[..] } else { std::slice::from_ref(whole) };
            for part in parts {
                let made = self.children(part, &mut own);
                if item.is_bound && !matches!(part, Derivation::Separator(_)) {
                    let is_real = |range: &&Range<usize>| {
                        range.is_empty()
                            || self.tokens[(*range).clone()].iter().any(|&(_, is_missing)| !is_missing)
                    };
                    own.push((item.id, made.iter().filter(is_real).map(|it| it.clone().collect()).collect()));
                }
                children.extend(made);
            }
        }
        match rule {
            None if !is_node => open.extend(own),
            Some(rule) if !alternative.is_renamed && self.grammar.methods(rule).is_empty() => {}
            _ => self.bound[index] = tidy(own),
        }
        let end = matched.items.last().map_or(matched.start, |&(end, _)| end);
        if is_node { std::iter::once(matched.start..end).collect() } else { children }
    }
}

#[test]
fn methods_give_what_actions_would_get() {
    let (mut grammars, mut in_right, mut in_repaired) = (0, 0, 0);
    for samples in [&DISTINCT, &FAR, &FAR_GUARDED, &OWN_LEXER, &OWN_LEXER_LOOKING_FAR] {
        for_each_parser(samples, |parser, grammar, rng| {
            let Some(viewed) = parser.viewed else { return };
            grammars += 1;
            let oracle = Oracle::new(grammar);
            let sentences = input::sentences(&oracle.plain, 30, rng);
            let mut damaged = |edits| -> Vec<_> {
                sentences.iter().map(|it| input::damaged(it, edits, &oracle.alphabet, rng)).collect()
            };
            let inputs = [damaged(1), damaged(2), damaged(4), input::almost_viable(&oracle, 60), sentences];
            for_each_input(inputs.concat(), rng, |input| {
                let Viewed { tokens, bound } = viewed(&input.text, &mut Log::default());
                let repaired: Vec<Token> = tokens.iter().map(|&(token, _)| token).collect();
                let [derivation] = &oracle.explore(0, &repaired).derivations[..] else { return };
                // Recovery may give up in such a grammar, and then no alternative has ended at the root.
                let has_value = || (parser.recover)(&input.text, &mut Log::default()).value.is_some();
                if can_dead_end(grammar) && !has_value() {
                    return;
                }
                let mut promise = Promise { grammar, tokens: &tokens, bound: Vec::new() };
                promise.children(derivation, &mut Vec::new());
                assert_eq!(bound, promise.bound, "in the tree of {tokens:?}");
                let count = if repaired == input.tokens { &mut in_right } else { &mut in_repaired };
                *count += bound.iter().flatten().count();
            });
        });
    }
    println!("{grammars} grammars; {in_right} bindings in right input, {in_repaired} in repaired");
    assert!(in_right > 1000 && in_repaired > 1000, "views are barely tested");
}
