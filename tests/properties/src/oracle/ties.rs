//! Which of several derivations `#[lookahead(*)]` takes.

use super::Oracle;
use super::derivation::{Derivation, Match};
use crate::grammar::plain::Origin;
use crate::grammar::{Alternative, Token};

/// The way that one choice went. The least wins: one that can take the next token, and then the earliest.
type Way = (bool, usize);

const GO_ON: Way = (false, 0);
const STOP: Way = (true, usize::MAX);

impl<'g> Oracle<'g> {
    /// `None` if rewrites reorder the choices, since the language then promises only some derivation.
    pub fn winner<'d>(
        &self,
        derivations: &'d [Derivation<'g>],
        tokens: &[Token],
    ) -> Option<&'d Derivation<'g>> {
        let count = self.plain.nonterminals.len();
        let is_indirect = (0..count).any(|a| (0..a).any(|b| self.plain.share_cycle(a, b)));
        let rank = |derivation: &&Derivation<'g>| {
            let softened: Vec<bool> =
                derivation.tokens().iter().zip(tokens).map(|(taken, token)| taken != token).collect();
            let mut ways = Vec::new();
            self.add_ways(derivation, &derivation.tokens(), &mut ways);
            (softened, ways)
        };
        derivations
            .iter()
            .min_by_key(rank)
            .filter(|_| derivations.len() == 1 || !is_indirect && !self.grammar.header.left_factor)
    }

    /// In the order in which a parser comes to them.
    fn add_ways(&self, derivation: &Derivation<'g>, tokens: &[Token], ways: &mut Vec<Way>) {
        match derivation {
            Derivation::Token(..) => {}
            Derivation::Separator(inner) => self.add_ways(inner, tokens, ways),
            Derivation::List(parts) => {
                for part in parts {
                    ways.push(GO_ON);
                    self.add_ways(part, tokens, ways);
                }
                ways.push(STOP);
            }
            Derivation::Match(matched) => {
                self.add_chain(matched, tokens, ways);
                ways.push(STOP);
            }
        }
    }

    /// An alternative that begins with its own rule is chosen after that has been matched.
    fn add_chain(&self, matched: &Match<'g>, tokens: &[Token], ways: &mut Vec<Way>) {
        let (mut items, mut start) = (&matched.items[..], matched.start);
        let first = matched.alternative.items.first().filter(|first| first.suffix.is_none());
        if let [(end, Derivation::Match(left)), rest @ ..] = items
            && matched.rule.is_some()
            && first.and_then(|first| first.callee()) == matched.rule
        {
            self.add_chain(left, tokens, ways);
            (items, start) = (rest, *end);
        }
        let takes_token =
            self.can_take(matched.alternative, matched.items.len() - items.len(), tokens.get(start));
        ways.push((!takes_token, matched.alternative.id));
        items.iter().for_each(|(_, item)| self.add_ways(item, tokens, ways));
    }

    fn can_take(&self, alternative: &Alternative, skipped: usize, token: Option<&Token>) -> bool {
        let mut productions = self.plain.nonterminals.iter().flat_map(|each| &each.productions);
        let (_, symbols) = productions
            .find(|(origin, _)| *origin == Origin::Alternative(alternative.id))
            .expect("it is lowered");
        token.is_some_and(|&token| self.plain.first(&symbols[skipped..]).0.contains(token))
    }
}
