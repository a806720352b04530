//! What `#[ignore_case]` matches: each case of a letter, except that ASCII and the rest never stand for each other.

use regex_syntax::ast::{
    self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag, FlagsItem, FlagsItemKind, GroupKind, Span,
};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::tree::{Flags, children_mut};

/// Long s and the Kelvin sign, and the ASCII letters that Unicode folds them to.
const ENTANGLED: [char; 6] = ['\u{17F}', 's', 'S', '\u{212A}', 'k', 'K'];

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

/// Replaces each leaf in which folding would let one of [`ENTANGLED`] cross the border of ASCII.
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
    let item = match leaf {
        Ast::Literal(literal) => ClassSetItem::Literal((**literal).clone()),
        Ast::ClassUnicode(class) => ClassSetItem::Unicode((**class).clone()),
        Ast::ClassBracketed(class) => ClassSetItem::Bracketed(class.clone()),
        _ => return None,
    };
    let folded = translated(&item, flags)?;
    let mut wanted = folded.clone();
    wanted.difference(&class_of(ENTANGLED));
    wanted.union(&entangled_in(&item, flags)?);
    (wanted != folded).then_some(wanted)
}

/// Which of [`ENTANGLED`] an item matches. Each member of a class is folded before it is negated or combined.
fn entangled_in(item: &ClassSetItem, flags: Flags) -> Option<ClassUnicode> {
    let negated_if = |is_negated: bool, mut class: ClassUnicode| {
        if is_negated {
            class.negate();
        }
        class.intersect(&class_of(ENTANGLED));
        class
    };
    let is_negated = match item {
        ClassSetItem::Bracketed(class) => {
            return Some(negated_if(class.negated, entangled_in_set(&class.kind, flags)?));
        }
        ClassSetItem::Union(union) => {
            return union.items.iter().try_fold(ClassUnicode::empty(), |mut all, member| {
                all.union(&entangled_in(member, flags)?);
                Some(all)
            });
        }
        ClassSetItem::Ascii(class) => class.negated,
        ClassSetItem::Unicode(class) => class.is_negated(),
        _ => false,
    };
    let exact = negated_if(is_negated, translated(item, Flags { ignore_case: false, ..flags })?);
    let members = exact.iter().flat_map(|range| range.start()..=range.end());
    let cases = members.flat_map(|member| [member.to_ascii_lowercase(), member.to_ascii_uppercase()]);
    Some(negated_if(is_negated, class_of(cases)))
}

fn entangled_in_set(set: &ClassSet, flags: Flags) -> Option<ClassUnicode> {
    let operation = match set {
        ClassSet::Item(item) => return entangled_in(item, flags),
        ClassSet::BinaryOp(operation) => operation,
    };
    let (mut left, right) =
        (entangled_in_set(&operation.lhs, flags)?, entangled_in_set(&operation.rhs, flags)?);
    match operation.kind {
        ClassSetBinaryOpKind::Intersection => left.intersect(&right),
        ClassSetBinaryOpKind::Difference => left.difference(&right),
        ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
    }
    Some(left)
}

fn translated(item: &ClassSetItem, flags: Flags) -> Option<ClassUnicode> {
    let class =
        ast::ClassBracketed { span: *item.span(), negated: false, kind: ClassSet::Item(item.clone()) };
    Some(match flags.translate(&Ast::class_bracketed(class)).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        HirKind::Literal(literal) => class_of(String::from_utf8_lossy(&literal.0).chars()),
        _ => ClassUnicode::empty(),
    })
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
    let class = ast::ClassBracketed { span, negated: false, kind: ClassSet::union(union) };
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
