//! What `#[ignore_case]` matches: each case of a letter, except that ASCII and the rest never stand for each other.

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, FlagsItem, FlagsItemKind, GroupKind, Span};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::tree::{Flags, children_mut};

/// The two characters outside ASCII that Unicode folds to ASCII letters: long s, and the Kelvin sign.
const FOLDED_TO_ASCII: [char; 2] = ['\u{17F}', '\u{212A}'];

pub fn any_case(character: char) -> Hir {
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

/// Replaces each leaf to which folding would add [`FOLDED_TO_ASCII`], or from which it would take them.
/// `flags` are those before the node, and become those after it.
pub(super) fn keep_ascii_apart(ast: &mut Ast, flags: &mut Flags) {
    match ast {
        Ast::Flags(set) => apply(&set.flags, flags),
        Ast::Group(group) => {
            let mut inner = *flags;
            group.flags().into_iter().for_each(|given| apply(given, &mut inner));
            keep_ascii_apart(&mut group.ast, &mut inner);
        }
        Ast::Literal(_) | Ast::ClassBracketed(_) | Ast::ClassUnicode(_) => {
            if let Some(class) = corrected(ast, *flags) {
                *ast = exactly(&class, *ast.span());
            }
        }
        _ => children_mut(ast).iter_mut().for_each(|child| keep_ascii_apart(child, flags)),
    }
}

fn apply(given: &ast::Flags, flags: &mut Flags) {
    flags.ignore_case = given.flag_state(Flag::CaseInsensitive).unwrap_or(flags.ignore_case);
    flags.is_unicode = given.flag_state(Flag::Unicode).unwrap_or(flags.is_unicode);
}

/// What a leaf is to match, if that is not what folding makes of it.
fn corrected(leaf: &Ast, flags: Flags) -> Option<ClassUnicode> {
    if !flags.ignore_case || !flags.is_unicode {
        return None;
    }
    let class = |ignore_case| match (Flags { ignore_case, ..flags }).translate(leaf).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => Some(class_of(String::from_utf8_lossy(&literal.0).chars())),
        _ => Some(ClassUnicode::empty()),
    };
    let (mut exact, folded) = (class(false)?, class(true)?);
    let mut wanted = folded.clone();
    wanted.difference(&class_of(FOLDED_TO_ASCII));
    exact.intersect(&class_of(FOLDED_TO_ASCII));
    wanted.union(&exact);
    (wanted != folded).then_some(wanted)
}

/// `(?-i:[…])`.
fn exactly(class: &ClassUnicode, span: Span) -> Ast {
    let literal = |c| ast::Literal { span, kind: ast::LiteralKind::Verbatim, c };
    let range = |range: &ClassUnicodeRange| {
        ClassSetItem::Range(ast::ClassSetRange {
            span,
            start: literal(range.start()),
            end: literal(range.end()),
        })
    };
    let union = ast::ClassSetUnion { span, items: class.iter().map(range).collect() };
    let class = ast::ClassBracketed { span, negated: false, kind: ast::ClassSet::union(union) };
    let items = [FlagsItemKind::Negation, FlagsItemKind::Flag(Flag::CaseInsensitive)];
    let flags = ast::Flags { span, items: items.map(|kind| FlagsItem { span, kind }).into() };
    Ast::group(ast::Group {
        span,
        kind: GroupKind::NonCapturing(flags),
        ast: Ast::class_bracketed(class).into(),
    })
}

fn class_of(characters: impl IntoIterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(characters.into_iter().map(|character| ClassUnicodeRange::new(character, character)))
}
