//! What to write in place of a lazy repetition.

use regex_syntax::ast::Ast;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::tree::{self, Flags, any_node};

const IN_GENERAL: &str = "repeat only what cannot begin the rest, as in `r\"<[^>]*>\"`; to run to the first closer, write the token as `\"/*\" .. \"*/\"`";

pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

pub(super) fn advice(source: &str, flags: Flags) -> String {
    tree::parse(source).ok().and_then(|ast| up_to_closer(source, &ast, flags)).unwrap_or(IN_GENERAL.into())
}

/// For a pattern that is some text, a lazy repetition and a closer.
fn up_to_closer(source: &str, ast: &Ast, flags: Flags) -> Option<String> {
    let Ast::Concat(concat) = ast else { return None };
    let mut parts = concat.asts.iter().enumerate();
    let (index, repetition) = parts.find_map(|(index, part)| match part {
        Ast::Repetition(repetition) if !repetition.greedy => Some((index, repetition)),
        _ => None,
    })?;
    let literal = |parts: &[Ast]| -> Option<String> {
        let parts = parts.iter().filter(|part| !matches!(part, Ast::Flags(_)));
        parts.map(|part| if let Ast::Literal(literal) = part { Some(literal.c) } else { None }).collect()
    };
    let closer = literal(&concat.asts[index + 1..]).filter(|closer| !closer.is_empty())?;
    let has_escapes = any_node(&repetition.ast, &|node| matches!(node, Ast::Literal(it) if it.c == '\\'));
    if closer.chars().count() > 1 && !has_escapes {
        let opener = literal(&concat.asts[..index]).filter(|opener| !opener.is_empty())?;
        return Some(format!("to stop at the first closer, write the token as `{opener:?} .. {closer:?}`"));
    }
    let lines = any_node(ast, &|node| spans_lines(node, flags));
    let body = short_of(&closer, has_escapes, if lines { "" } else { r"\r\n" });
    let (before, after) = (repetition.span.start.offset, repetition.span.end.offset);
    let count = source[repetition.op.span.start.offset..after].strip_suffix('?')?;
    let pattern = format!("{}{body}{count}{}", &source[..before], &source[after..]);
    Some(format!("repeat only what is not the closer: `{}`", crate::resolve::notation::raw_string(&pattern)))
}

/// Whether a node matches a line end, or lets `.` do so.
fn spans_lines(node: &Ast, flags: Flags) -> bool {
    let given = match node {
        Ast::Flags(set) => Some(&set.flags),
        Ast::Group(group) => group.flags(),
        _ => None,
    };
    let has_line_end = |hir: Hir| match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&'\n'))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&b'\n'))
        }
        HirKind::Literal(literal) => *literal.0 == *b"\n",
        _ => false,
    };
    given.is_some_and(|given| given.flag_state(regex_syntax::ast::Flag::DotMatchesNewLine) == Some(true))
        || tree::children(node).is_empty() && flags.translate(node).is_ok_and(has_line_end)
}

/// A pattern for a piece of text that stops short of the closer.
fn short_of(closer: &str, has_escapes: bool, line_ends: &str) -> String {
    let escaped = |text: &str| regex_syntax::escape(text);
    let backslash = if has_escapes { r"\\" } else { "" };
    let mut pieces = Vec::new();
    for (offset, next) in closer.char_indices() {
        let begun = escaped(&closer[..offset]);
        pieces.push(format!("{begun}[^{}{backslash}{line_ends}]", escaped(&next.to_string())));
        pieces.extend(
            has_escapes.then(|| format!(r"{begun}\\{}", if line_ends.is_empty() { "(?s:.)" } else { "." })),
        );
    }
    match &pieces[..] {
        [only] => only.clone(),
        _ => format!("({})", pieces.join("|")),
    }
}
