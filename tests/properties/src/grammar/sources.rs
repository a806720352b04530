//! Grammars whose tokens do not all come from the generated lexer.

use std::sync::Arc;

use fastrand::Rng;

use super::family::Family;
use super::pipeline::compiles;
use super::plain::{Plain, Symbol};
use super::random::Generator;
use super::sample::{Sampler, salt, sample};
use super::sentences::sentences;
use super::vocabulary::{Source, Vocabulary};
use super::{Atom, Grammar, Token, far};

/// What stands for `newline`, `indent` and `dedent`. With `newline` alone, the other two are joined brackets.
pub const NEWLINE: Token = Token::A;
pub const INDENT: Token = Token::Open;
pub const DEDENT: Token = Token::Close;

/// How many sentences of a grammar with layout have to be the tokens of some text.
const FEWEST_WRITABLE: usize = 4;

/// The twin of an ordinary sample, over the lexer in `lexemes.rs`.
pub fn sample_own_lexer(family: &Family, seed: u64) -> Grammar {
    over_own_lexer(sample(family, seed), family, seed)
}

pub fn sample_own_lexer_far(family: &Family, seed: u64) -> Grammar {
    over_own_lexer(far::sample_far(family, seed), family, seed)
}

fn over_own_lexer(grammar: Grammar, family: &Family, seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed ^ salt(family));
    let source = Source::Own { has_payload: rng.u8(..3) > 0, has_gaps: rng.bool() };
    Grammar { vocabulary: Arc::new(Vocabulary::of(source)), ..grammar }
}

pub fn sample_lines(family: &Family, seed: u64) -> Grammar {
    with_layout(family, Source::Lines, seed)
}

pub fn sample_blocks(family: &Family, seed: u64) -> Grammar {
    with_layout(family, Source::Blocks, seed)
}

fn with_layout(family: &Family, source: Source, seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed ^ salt(family));
    loop {
        let generator = Generator::new(rng.u64(..), family.features).with_layout(source);
        let mut grammar = Sampler::with_generator(family, generator).find();
        grammar.vocabulary = Arc::new(Vocabulary::of(source));
        // The text of a line end depends on how the input was written.
        for rule in &mut grammar.rules {
            rule.for_each_item(&mut |item| {
                item.is_bound &= !matches!(item.atom, Atom::Token(token) if source.supplies(token));
            });
        }
        let plain = Plain::new(&grammar);
        let is_telling = |sentence: &&Vec<Token>| {
            sentence.contains(&NEWLINE)
                && sentence.contains(&Token::Open)
                && is_writable(sentence, source, takes_last_newline(&plain, source))
        };
        let writable = sentences(&plain, 40, &mut rng).iter().filter(is_telling).count();
        if writable >= FEWEST_WRITABLE && compiles(&grammar.to_string()) {
            return grammar;
        }
    }
}

/// Whether `r0` can end in a `newline` or a `dedent`.
pub fn takes_last_newline(plain: &Plain, source: Source) -> bool {
    let (mut waiting, mut seen) = (vec![0], vec![0]);
    while let Some(index) = waiting.pop() {
        for (_, symbols) in &plain.nonterminals[index].productions {
            for &symbol in symbols.iter().rev() {
                match symbol {
                    Symbol::Token { token, .. } if token != INDENT && source.supplies(token) => return true,
                    Symbol::Token { .. } => break,
                    Symbol::Call(callee, _) => {
                        if !seen.contains(&callee) {
                            seen.push(callee);
                            waiting.push(callee);
                        }
                        if !plain.nonterminals[callee].is_nullable {
                            break;
                        }
                    }
                }
            }
        }
    }
    false
}

/// Whether some text has just these tokens.
fn is_writable(tokens: &[Token], source: Source, takes_last_newline: bool) -> bool {
    let (mut open, mut before) = (0_usize, NEWLINE);
    for &token in tokens {
        let starts_line = source.supplies(before);
        let fits = match (token, source) {
            (NEWLINE, Source::Lines) => !starts_line && open == 0,
            (NEWLINE, _) => !starts_line,
            (INDENT, Source::Blocks) => before == NEWLINE,
            (DEDENT, Source::Blocks) => starts_line && before != INDENT && open > 0,
            _ => true,
        };
        open = (open + usize::from(token == Token::Open)).saturating_sub(usize::from(token == Token::Close));
        before = token;
        if !fits {
            return false;
        }
    }
    open == 0 && source.supplies(before) == takes_last_newline
}
