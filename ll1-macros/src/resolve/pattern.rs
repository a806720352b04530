//! Compiles patterns, and refuses those that a longest-match lexer would get silently wrong.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};
use regex_syntax::{Error, ParserBuilder};

use super::automaton::Automaton;
use super::ids::TerminalId;
use super::model::{Form, Lexicon, Token};
use crate::report::Report;
use crate::syntax::ast::Text;

/// The two characters outside ASCII that Unicode folds to ASCII letters: long s, and the Kelvin sign.
const FOLDED_TO_ASCII: [char; 2] = ['\u{17F}', '\u{212A}'];

const MAX_NESTING: u32 = 100;

fn parse(source: &str, is_bytes: bool, ignore_case: bool) -> Result<Hir, Box<Error>> {
    let mut builder = ParserBuilder::new();
    builder
        .crlf(true)
        .unicode(!is_bytes)
        .utf8(!is_bytes)
        .case_insensitive(ignore_case)
        .nest_limit(MAX_NESTING);
    Ok(builder.build().parse(source)?)
}

pub(super) fn compile(text: &Text, is_bytes: bool, ignore_case: bool) -> Result<Form, Report> {
    let refuse = |message: &str| Report::error(text.place, message);
    let mut hir =
        parse(&text.value, is_bytes, ignore_case).map_err(|error| invalid(text, &error, is_bytes))?;
    if ignore_case && (!is_bytes || text.value.starts_with("(?u")) {
        hir = parse(&keep_ascii_apart(&text.value), is_bytes, true).unwrap_or(hir);
    }
    let is_anchor = |part: &Hir| matches!(part.kind(), HirKind::Look(Look::Start));
    let unanchored = match hir.kind() {
        HirKind::Concat(parts) if is_anchor(&parts[0]) => Some(Hir::concat(parts[1..].to_vec())),
        _ => None,
    };
    let is_anchored = unanchored.is_some();
    let hir = unanchored.unwrap_or(hir);
    if is_anchored && !text.value.contains(r"\A") {
        return Err(refuse("`^` would match only at the start of the input").help("a token always begins where the last one ended, so leave it out; write `\\A` if you do mean the start of the input"));
    }
    if !hir.properties().look_set().is_empty() {
        return Err(refuse("a pattern cannot look at the text around it, as `$` and `\\b` do").help("the longest match wins, so `\"if\"` never matches the start of `iffy`; a pattern may begin with `\\A`, and `#[scan]` can do the rest"));
    }
    if is_lazy(&hir) {
        return Err(refuse("lazy repetition does not work in a token, since the longest match always wins")
            .help("to stop at the first closer, write the token as `\"/*\" .. \"*/\"`"));
    }
    match shortest_match(&hir) {
        None => Err(refuse("this pattern matches nothing at all")),
        Some(0) => Err(refuse("this pattern can match the empty text, and a token cannot be empty")
            .help("write `+` in place of `*`, and make the token optional in the rule if need be")),
        Some(_) => Ok(Form::Pattern { source: text.value.clone(), hir, is_anchored }),
    }
}

/// `tokens` are in order of priority. `None` if their patterns are too large.
pub fn automaton_of(lexicon: &Lexicon, tokens: &[TerminalId]) -> Option<Automaton> {
    Automaton::new(tokens.iter().map(|&id| (id, matcher(&lexicon.tokens[id]))))
}

/// What the lexer matches for a token: its pattern, its text, or its opener.
pub fn matcher(token: &Token) -> Hir {
    match &token.form {
        Form::Special => Hir::fail(),
        Form::Pattern { hir, .. } => hir.clone(),
        Form::Literal(text) | Form::Delimited { opener: text, .. } if !token.ignore_case => {
            Hir::literal(text.as_bytes())
        }
        Form::Literal(text) => Hir::concat(text.chars().map(any_case).collect()),
        // The search for a closer folds only ASCII, and an opener of one length keeps it simple.
        Form::Delimited { opener, .. } => {
            let fold = |character: char| {
                if character.is_ascii() {
                    any_case(character)
                } else {
                    Hir::literal(character.to_string().into_bytes())
                }
            };
            Hir::concat(opener.chars().map(fold).collect())
        }
    }
}

fn class_of(characters: impl IntoIterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(characters.into_iter().map(|character| ClassUnicodeRange::new(character, character)))
}

fn any_case(character: char) -> Hir {
    let mut class = class_of([character]);
    class.case_fold_simple();
    let ascii = ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]);
    if character.is_ascii() {
        class.intersect(&ascii)
    } else {
        class.difference(&ascii)
    }
    Hir::class(Class::Unicode(class))
}

/// Rewrites a case-insensitive pattern so that folding neither adds nor removes [`FOLDED_TO_ASCII`].
fn keep_ascii_apart(source: &str) -> String {
    struct Leaves(Vec<ast::Span>);

    impl ast::Visitor for Leaves {
        type Output = Vec<ast::Span>;
        type Err = ();

        fn finish(self) -> Result<Self::Output, ()> {
            Ok(self.0)
        }

        fn visit_pre(&mut self, node: &Ast) -> Result<(), ()> {
            if matches!(node, Ast::Literal(_) | Ast::ClassBracketed(_) | Ast::ClassUnicode(_)) {
                self.0.push(*node.span());
            }
            Ok(())
        }
    }

    let class = |leaf: &str, ignore_case| match parse(leaf, false, ignore_case).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => Some(class_of(String::from_utf8_lossy(&literal.0).chars())),
        _ => None,
    };
    let tree = ast::parse::Parser::new().parse(source).ok();
    let leaves = tree.and_then(|tree| ast::visit(&tree, Leaves(Vec::new())).ok()).unwrap_or_default();
    let mut rewritten = source.to_owned();
    for span in leaves.into_iter().rev() {
        let range = span.start.offset..span.end.offset;
        let (Some(mut exact), Some(folded)) =
            (class(&source[range.clone()], false), class(&source[range.clone()], true))
        else {
            continue;
        };
        let mut wanted = folded.clone();
        wanted.difference(&class_of(FOLDED_TO_ASCII));
        exact.intersect(&class_of(FOLDED_TO_ASCII));
        wanted.union(&exact);
        if wanted != folded {
            rewritten.replace_range(range, &format!("(?u-i:{})", Hir::class(Class::Unicode(wanted))));
        }
    }
    rewritten
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

/// In characters or bytes, roughly; exact only as to zero. `None` if nothing matches.
fn shortest_match(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(0),
        HirKind::Literal(_) => Some(1),
        HirKind::Class(class) => (!class.is_empty()).then_some(1),
        HirKind::Repetition(repetition) if repetition.min == 0 => Some(0),
        HirKind::Alternation(parts) => parts.iter().filter_map(shortest_match).min(),
        kind => kind.subs().iter().map(shortest_match).sum(),
    }
}

fn invalid(text: &Text, error: &Error, is_bytes: bool) -> Report {
    use ast::ErrorKind as Syntax;
    use regex_syntax::hir::ErrorKind as Meaning;

    let (reason, span) = match error {
        Error::Parse(error) => {
            let reason = match error.kind() {
                Syntax::ClassUnclosed => "this `[` is never closed; write `\\[` for the character".into(),
                Syntax::GroupUnclosed => "this `(` is never closed; write `\\(` for the character".into(),
                Syntax::GroupUnopened => "this `)` closes nothing; write `\\)` for the character".into(),
                Syntax::RepetitionMissing => {
                    "there is nothing here to repeat; put `\\` before it for the character".into()
                }
                Syntax::RepetitionCountUnclosed | Syntax::RepetitionCountDecimalEmpty => {
                    "`{` begins a count, as in `a{2,4}`; write `\\{` for the character".into()
                }
                Syntax::UnsupportedLookAround => {
                    "a pattern cannot look ahead or behind; `#[scan]` can".into()
                }
                Syntax::UnsupportedBackreference => {
                    "a pattern cannot refer back to what it matched; `#[scan]` can".into()
                }
                other => other.to_string(),
            };
            (reason, *error.span())
        }
        Error::Translate(error) => {
            let reason = match error.kind() {
                Meaning::InvalidUtf8 => {
                    "this can match bytes that are not UTF-8, which needs `#[bytes]` on the grammar".into()
                }
                Meaning::UnicodeNotAllowed if is_bytes => {
                    "under `#[bytes]` a pattern matches bytes, unless it begins with `(?u)`".into()
                }
                other => other.to_string(),
            };
            (reason, *error.span())
        }
        other => return Report::error(text.place, format!("this pattern is not valid: {other}")),
    };
    let line = text.value.lines().nth(span.start.line - 1).unwrap_or_default();
    let width = if span.is_one_line() { span.end.column.saturating_sub(span.start.column).max(1) } else { 1 };
    let underline = " ".repeat(span.start.column - 1) + &"^".repeat(width);
    Report::error(text.place, format!("this pattern is not valid: {reason}\n\n  {line}\n  {underline}\n"))
}
