//! Reads a pattern as a tree, with the two kinds of group that regex-syntax does not have.
//!
//! Those become named groups, under names that no user can write: `=` and `!` for look-ahead, and `&NAME`.

use regex_syntax::ast::{self, Ast, CaptureName, ErrorKind, GroupKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Hir, HirKind};

pub(super) const MAX_NESTING: u32 = 100;

pub(super) const AHEAD: &str = "=";
pub(super) const NOT_AHEAD: &str = "!";
pub(super) const PART: char = '&';

/// Those that decide what a leaf matches.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub(super) is_bytes: bool,
    pub(super) is_unicode: bool,
    pub(super) ignore_case: bool,
}

impl Flags {
    pub(super) fn translate(self, ast: &Ast) -> Result<Hir, hir::Error> {
        let mut builder = TranslatorBuilder::new();
        builder.crlf(true).utf8(!self.is_bytes).unicode(self.is_unicode).case_insensitive(self.ignore_case);
        builder.build().translate("", ast)
    }
}

/// The parser itself finds each group of ours, by refusing it, and then reads it as `(?:`. So a `(?=` in a class,
/// in a comment or after a backslash is left alone, and every span stays true.
pub(super) fn parse(source: &str) -> Result<Ast, Box<ast::Error>> {
    let (mut readable, mut names) = (source.to_owned(), Vec::new());
    loop {
        let error = match ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build().parse(&readable) {
            Ok(mut ast) => {
                name_groups(&mut ast, &names);
                return Ok(ast);
            }
            Err(error) => error,
        };
        let sign = error.span().end.offset.saturating_sub(1);
        let rest =
            source.split_at_checked(sign).filter(|(before, _)| before.ends_with('?')).map(|(_, rest)| rest);
        let name = match (error.kind(), rest) {
            (ErrorKind::UnsupportedLookAround, Some(rest)) => &rest[..1],
            (ErrorKind::FlagUnrecognized, Some(rest)) if rest.starts_with(PART) => {
                let end = rest[1..].find(|next: char| !next.is_alphanumeric() && next != '_');
                match end.filter(|&end| end > 0 && rest[end + 1..].starts_with(')')) {
                    Some(end) => &rest[..=end],
                    None => return Err(error.into()),
                }
            }
            _ => return Err(error.into()),
        };
        names.push((sign, name));
        readable.replace_range(sign..=sign, ":");
    }
}

/// `names` has the offset of each group's `:`.
fn name_groups(ast: &mut Ast, names: &[(usize, &str)]) {
    if let Ast::Group(group) = ast
        && let GroupKind::NonCapturing(flags) = &group.kind
        && let Some(&(_, name)) = names.iter().find(|&&(sign, _)| sign == flags.span.start.offset)
    {
        let name = CaptureName { span: flags.span, name: name.into(), index: 1 };
        group.kind = GroupKind::CaptureName { starts_with_p: false, name };
    }
    children_mut(ast).iter_mut().for_each(|child| name_groups(child, names));
}

pub(super) fn children(ast: &Ast) -> &[Ast] {
    match ast {
        Ast::Repetition(repetition) => std::slice::from_ref(&repetition.ast),
        Ast::Group(group) => std::slice::from_ref(&group.ast),
        Ast::Alternation(alternation) => &alternation.asts,
        Ast::Concat(concat) => &concat.asts,
        _ => &[],
    }
}

pub(super) fn children_mut(ast: &mut Ast) -> &mut [Ast] {
    match ast {
        Ast::Repetition(repetition) => std::slice::from_mut(&mut repetition.ast),
        Ast::Group(group) => std::slice::from_mut(&mut group.ast),
        Ast::Alternation(alternation) => &mut alternation.asts,
        Ast::Concat(concat) => &mut concat.asts,
        _ => &mut [],
    }
}

pub(super) fn any_node(ast: &Ast, holds: &dyn Fn(&Ast) -> bool) -> bool {
    holds(ast) || children(ast).iter().any(|child| any_node(child, holds))
}

/// In characters or bytes, roughly; exact only as to zero. `None` if nothing matches.
pub(super) fn shortest_match(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(0),
        HirKind::Literal(_) => Some(1),
        HirKind::Class(class) => (!class.is_empty()).then_some(1),
        HirKind::Repetition(repetition) if repetition.min == 0 => Some(0),
        HirKind::Alternation(parts) => parts.iter().filter_map(shortest_match).min(),
        kind => kind.subs().iter().map(shortest_match).sum(),
    }
}
