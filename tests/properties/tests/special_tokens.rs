//! The parser's quick way to the next token against the whole lexer, for the tokens that plain logos lacks:
//! those with closers, scanners, modes and anchors.

use std::ops::Range;

use fastrand::Rng;
use ll1_runtime::__private::{Lexeme, Terminal, Wanted};
use ll1_runtime::{Language, Tree, ll1_grammar};
use pretty_assertions::assert_eq;

const TEXTS: usize = 4_000;

fn up_to_semicolon(_: &str, rest: &str) -> Option<usize> {
    rest.find(';')
}

ll1_grammar! {
    grammar one_mode;

    skip r"[ \n]+";
    skip r"\A[ ]*#.*";
    #[nested]
    skip "(*" .. "*)";
    token WORD = r"[a-z<]+";
    // `WORD` can swallow its opener.
    token QUOTE = "<q" .. ">";
    #[scan(up_to_semicolon)]
    token RAW = "raw";
    #[scan(up_to_semicolon)]
    token AT = "@";

    pub rule all -> Vec<Range<usize>>
        = ((WORD | QUOTE | RAW | AT | "if" | "otherwise" | "(" | ")" | "*" | ";" | ">" | "#") at:@ { at })*;
}

ll1_grammar! {
    grammar two_modes;

    skip r"[ \n]+";
    token WORD = r"[a-z]+";
    #[push(inner)]
    token RAW = "raw";
    #[push(inner)]
    token OPEN = "(";
    mode inner {
        token TEXT = r"[a-z ]+";
        #[ignore_case]
        #[pop]
        token IF = "if";
        #[pop]
        token CLOSE = ")";
        token STAR = "*";
    }

    pub rule all -> Vec<Range<usize>> = ((WORD | RAW | OPEN | TEXT | IF | CLOSE | STAR | ";") at:@ { at })*;
}

/// Its bytes, its kind, and whether it is trivia.
type Leaf<L> = (Range<usize>, <L as Language>::TokenKind, bool);

/// `None` if there is an error.
fn lexemes<L: Language<Text = str, Wanted = Wanted<0>>>(text: &str) -> Option<Vec<Leaf<L>>> {
    let (mut lexemes, mut modes, mut start) = (Vec::new(), Vec::new(), 0);
    loop {
        match L::lex(text, start, modes.last().copied().unwrap_or_default(), Wanted::NONE, &mut None) {
            Lexeme(Terminal::END, _) => return Some(lexemes),
            Lexeme(Terminal::ERROR, _) => return None,
            Lexeme(kind, end) => {
                let info = L::tables().terminal(kind);
                if info.pops {
                    modes.pop()?;
                }
                modes.extend(info.pushes);
                lexemes.push((start..end, L::token_kind(kind), kind >= L::FIRST_TRIVIA));
                start = end;
            }
        }
    }
}

fn check<L: Language<Text = str, Wanted = Wanted<0>>>(
    pieces: &[&str],
    parse: impl Fn(&str) -> Result<Vec<Range<usize>>, ll1_runtime::Error>,
    tree: fn(&str) -> Tree<'_, L>,
) {
    let (mut rng, mut valid) = (Rng::with_seed(1), 0);
    for _ in 0..TEXTS {
        let text: String = (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let expected = lexemes::<L>(&text);
        let tokens = expected.iter().flatten().filter(|lexeme| !lexeme.2).map(|lexeme| lexeme.0.clone());
        assert_eq!(parse(&text).ok(), expected.as_ref().map(|_| tokens.collect()), "{text:?}");
        let tree = tree(&text);
        let leaves = tree.tokens().map(|token| (token.span(), token.kind(), token.is_trivia()));
        assert_eq!(tree.errors().is_empty().then(|| leaves.collect()), expected, "{text:?}");
        valid += usize::from(expected.is_some());
    }
    assert!((TEXTS / 10..TEXTS * 9 / 10).contains(&valid), "{valid} texts are valid");
}

#[test]
fn closers_scanners_and_anchors_are_never_passed_by() {
    let pieces = [" ", "\n", "#", "(*", "*)", "(", "*", "<q", ">", "raw", "@", ";", "if", "otherwise", "x"];
    check(&pieces, one_mode::parse_all, one_mode::tree_all);
}

#[test]
fn no_change_of_mode_is_passed_by() {
    let pieces = [" ", "(", ")", "raw", "if", "IF", "*", ";", "x", "a b c d e f g h i"];
    check(&pieces, two_modes::parse_all, two_modes::tree_all);
}
