//! Takes apart a pattern for blanks, so that a help can offer another.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::model::Token;

/// The outermost alternatives of a pattern that have no look-ahead.
pub(super) fn outright_alternatives(token: &Token) -> Vec<&Hir> {
    let branches = token.branches().iter().filter(|branch| branch.ahead.is_none());
    let alternatives = branches.flat_map(|branch| match branch.hir.kind() {
        HirKind::Alternation(alternatives) => alternatives,
        _ => std::slice::from_ref(&branch.hir),
    });
    alternatives.collect()
}

/// A repetition of a class.
pub(super) struct Run {
    pub(super) class: ClassUnicode,
    /// Whether the class is `\s`, which is too long to spell out.
    pub(super) is_space: bool,
}

impl Run {
    pub(super) fn of(pattern: &Hir) -> Option<Self> {
        let HirKind::Repetition(repetition) = pattern.kind() else { return None };
        Self::of_one(&repetition.sub)
    }

    /// From what is repeated.
    pub(super) fn of_one(pattern: &Hir) -> Option<Self> {
        let class = match pattern.kind() {
            HirKind::Class(Class::Unicode(class)) => class.clone(),
            HirKind::Class(Class::Bytes(class)) => class.to_unicode_class()?,
            HirKind::Literal(literal) if let [byte @ ..0x80] = *literal.0 => {
                ClassUnicode::new([ClassUnicodeRange::new(byte.into(), byte.into())])
            }
            _ => return None,
        };
        Some(Self { class, is_space: regex_syntax::parse(r"\s").is_ok_and(|space| space == *pattern) })
    }
}

/// What stands between the brackets of a class.
pub(super) fn spelt(class: &ClassUnicode) -> String {
    let character = |character: char| match character {
        '\t' | '\n' | '\r' => character.escape_default().to_string(),
        ' '..='~' => regex_syntax::escape(&character.to_string()),
        _ => format!(r"\x{{{:X}}}", u32::from(character)),
    };
    let range = |range: &ClassUnicodeRange| match range.len() {
        1 | 2 => (range.start()..=range.end()).map(character).collect(),
        _ => format!("{}-{}", character(range.start()), character(range.end())),
    };
    class.iter().map(range).collect()
}
