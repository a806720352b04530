//! The generated lexers, with all their shortcuts, against plain logos lexers for the same tokens.
//! The regex crate matches the tokens that end in look-ahead.

#![allow(deprecated, reason = "the macro warns that the pattern for block comments is slow")]

use std::ops::Range;

use fastrand::Rng;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::lexicon::{BYTE_ORDER_MARK, Lexicon};
use ll1_properties::reader::{Cutter, all_of};
use ll1_runtime::{Error, Language, Tree};
use pretty_assertions::assert_eq;
use regex::bytes::Regex;

const TEXTS_PER_LEXER: usize = 500;

/// The name of its `TokenKind`, and its bytes.
type Lexeme = (String, Range<usize>);

/// The index of its definition, and its bytes.
type Parsed = (usize, Range<usize>);

/// The index of the definition that matches, if one does, and the length of the match or the error.
type Match = (Option<usize>, usize);

struct Lexer {
    seed: u64,
    leaves: fn(&[u8]) -> Vec<Lexeme>,
    parse: fn(&[u8]) -> Result<Vec<Parsed>, Error>,
    stream: fn(Cutter<'_>) -> Result<Vec<Parsed>, Error>,
    plain_first_match: fn(&[u8]) -> Match,
}

/// A definition that ends in look-ahead.
struct Looking {
    index: usize,
    whole: Regex,
    beginning: Regex,
    ahead: Regex,
    is_wanted: bool,
}

impl Looking {
    fn all(lexicon: &Lexicon) -> Vec<Self> {
        let regex = |source: String| Regex::new(&source).expect("the pattern is valid");
        let looking = lexicon.definitions.iter().enumerate().filter_map(|(index, definition)| {
            let ((ahead, is_wanted), body) = (definition.ahead?, lexicon.regex(index));
            let (whole, beginning) = (regex(format!("^(?:{body})$")), regex(format!("^(?:{body})")));
            Some(Self { index, whole, beginning, ahead: regex(format!("^(?:{ahead})")), is_wanted })
        });
        looking.collect()
    }

    fn longest_match(&self, text: &[u8]) -> Option<Match> {
        if !self.beginning.is_match(text) {
            return None;
        }
        let may_end = |&end: &usize| {
            self.ahead.is_match(&text[end..]) == self.is_wanted && self.whole.is_match(&text[..end])
        };
        Some((Some(self.index), (1..=text.len()).rfind(may_end)?))
    }
}

macro_rules! lexer {
    ($module:ident, $seed:literal, $convert:path) => {
        Lexer {
            seed: $seed,
            leaves: |text| leaves(&$module::sample::tree_all($convert(text))),
            parse: |text| $module::sample::parse_all($convert(text)),
            stream: |reader| {
                let mut stream = $module::sample::stream_one(reader);
                std::iter::from_fn(|| stream.next()).collect()
            },
            plain_first_match: |text| {
                let mut lexer = logos::Lexer::<$module::Plain>::new($convert(text));
                let token = lexer.next().expect("the text is not empty");
                (token.ok().map(|token| token as usize), lexer.span().end)
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

fn as_str(text: &[u8]) -> &str {
    str::from_utf8(text).expect("only lexers of bytes get other text")
}

fn leaves<L: Language>(tree: &Tree<'_, L>) -> Vec<Lexeme> {
    tree.tokens().map(|token| (format!("{:?}", token.kind()), token.span())).collect()
}

#[test]
fn shortcuts_change_no_token() {
    let (mut texts, mut valid_texts, mut long_tokens) = (0, 0, 0);
    let mut looked_ahead = 0;
    check_all(LEXERS, |lexer| {
        let (lexicon, mut rng) = (Lexicon::sample(lexer.seed), Rng::with_seed(lexer.seed));
        let mut samples: Vec<_> = (0..TEXTS_PER_LEXER).map(|_| lexicon.random_text(&mut rng)).collect();
        samples.sort_by_key(Vec::len);
        let looking = Looking::all(&lexicon);
        for text in samples {
            let describe =
                || format!("on b\"{}\" in lexer {}:\n{}", text.escape_ascii(), lexer.seed, lexicon.grammar());
            let tokens = plain_tokens(lexer, &lexicon, &looking, &text);
            explained(describe, || check(lexer, &lexicon, &text, &tokens));
            texts += 1;
            looked_ahead +=
                tokens.iter().filter(|(kind, _)| looking.iter().any(|it| Some(it.index) == *kind)).count();
            valid_texts += usize::from(tokens.iter().all(|(kind, _)| kind.is_some()));
            long_tokens += tokens.iter().filter(|(kind, span)| kind.is_some() && span.len() > 16).count();
        }
    });
    println!(
        "{} lexers, {texts} texts, {valid_texts} with no error, {long_tokens} long tokens, {looked_ahead} with look-ahead",
        LEXERS.len()
    );
    let counts = [valid_texts, texts - valid_texts, long_tokens, looked_ahead];
    assert!(counts.iter().all(|count| count * 20 >= texts), "one kind of text is barely tested");
}

/// The build script makes every other grammar large, and the rest must not all be so by chance.
#[test]
fn some_lexers_are_written_out_in_place() {
    let is_in_place = |lexer: &&Lexer| {
        let grammar = Lexicon::sample(lexer.seed).grammar().parse().expect("it is made of Rust tokens");
        ll1_pipeline::expand::expand(grammar).to_string().contains("bump_towards")
    };
    let count = LEXERS.iter().filter(|lexer| lexer.seed % 2 == 0).filter(is_in_place).count();
    assert!(count * 4 >= LEXERS.len(), "only {count} are");
}

fn check(lexer: &Lexer, lexicon: &Lexicon, text: &[u8], tokens: &[(Option<usize>, Range<usize>)]) {
    let mark =
        text.starts_with(BYTE_ORDER_MARK.as_bytes()).then(|| ("Trivia".into(), 0..BYTE_ORDER_MARK.len()));
    let name = |kind: Option<usize>| kind.map_or("Error".into(), |index| format!("T{index}"));
    let mut promised: Vec<Lexeme> =
        mark.into_iter().chain(tokens.iter().map(|(kind, span)| (name(*kind), span.clone()))).collect();
    let mut leaves = (lexer.leaves)(text);
    // A repair may end a string sooner, if it is unclosed or one is supplied in its place. From there on it cuts the
    // text in its own way.
    let has_supplied = leaves.extract_if(.., |(_, span)| span.start == span.end).count() > 0;
    let is_shortened = |((_, own), (kind, whole)): (&Lexeme, &Lexeme)| {
        (has_supplied || kind == "Error")
            && own.start == whole.start
            && own.end < whole.end
            && text[own.clone()].iter().any(|byte| b"\"'".contains(byte))
    };
    if let Some(string) = leaves.iter().zip(&promised).position(is_shortened) {
        leaves.truncate(string);
        promised.truncate(string);
    }
    let first_error = promised.iter().position(|(kind, _)| kind == "Error");
    // The language does not say how far an error reaches where look-ahead has failed.
    if let Some(error) = first_error.filter(|_| lexicon.definitions.iter().any(|each| each.ahead.is_some())) {
        for lexemes in [&mut leaves, &mut promised] {
            lexemes.truncate(error + 1);
            lexemes.iter_mut().skip(error).for_each(|(_, span)| span.end = span.start);
        }
    }
    assert_eq!(leaves, promised, "the leaves of the tree");

    let seen =
        tokens.iter().filter(|(kind, _)| kind.is_none_or(|index| !lexicon.definitions[index].is_trivia));
    let promised =
        seen.map(|(kind, span)| kind.map(|index| (index, span.clone())).ok_or(span.start)).collect();
    assert_eq!(
        (lexer.parse)(text).map_err(|error| error.span().start),
        promised,
        "the tokens that `parse_R` saw"
    );
}

/// Adjacent unmatched text is one error, but a line end is an error by itself.
fn plain_tokens(
    lexer: &Lexer,
    lexicon: &Lexicon,
    looking: &[Looking],
    text: &[u8],
) -> Vec<(Option<usize>, Range<usize>)> {
    let mut tokens: Vec<(Option<usize>, Range<usize>)> = Vec::new();
    let mut start = if text.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK.len() } else { 0 };
    while start < text.len() {
        let matches = looking.iter().filter_map(|each| each.longest_match(&text[start..]));
        let rank = |&(kind, length): &Match| kind.map(|index| (length, lexicon.priority(index)));
        let best = matches.chain([(lexer.plain_first_match)(&text[start..])]).max_by_key(rank);
        let (kind, mut length) = best.expect("logos always answers");
        if kind.is_none() && lexicon.has_string_opened_by(text[start]) {
            length = broken_string_length(&text[start..], length);
        } else if kind.is_none() {
            length = match text[start..start + length].iter().position(ends_line) {
                Some(0) if text[start..].starts_with(b"\r\n") => 2,
                found => found.unwrap_or(length).max(1),
            };
        }
        match tokens.last_mut() {
            Some((None, run)) if kind.is_none() && !text[start - 1..=start].iter().any(ends_line) => {
                run.end += length
            }
            _ => tokens.push((kind, start..start + length)),
        }
        start += length;
    }
    tokens
}

fn ends_line(byte: &u8) -> bool {
    b"\r\n".contains(byte)
}

/// A broken string goes on from where the pattern failed, to its closing quote or the end of the line.
fn broken_string_length(text: &[u8], failed_at: usize) -> usize {
    let is_escaped = |at: usize| text[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    let end = (failed_at..text.len()).find_map(|at| match text[at] {
        b'\n' | b'\r' => Some(at),
        byte => (byte == text[0] && !is_escaped(at)).then_some(at + 1),
    });
    end.unwrap_or(text.len())
}

#[test]
fn a_stream_gives_the_same_tokens_wherever_the_bytes_are_cut() {
    check_all(LEXERS, |lexer| {
        let (lexicon, mut rng) = (Lexicon::sample(lexer.seed), Rng::with_seed(lexer.seed));
        for text in (0..TEXTS_PER_LEXER).map(|_| lexicon.random_text(&mut rng)).collect::<Vec<_>>() {
            let describe = || format!("in\n{}\non {:?}", lexicon.grammar(), String::from_utf8_lossy(&text));
            let streamed = (lexer.stream)(Cutter::new(&text, &mut rng)).map_err(|error| all_of(&error));
            explained(describe, || {
                assert_eq!(streamed, (lexer.parse)(&text).map_err(|error| all_of(&error)))
            });
        }
    });
}
