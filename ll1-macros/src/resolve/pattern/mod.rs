//! Compiles patterns, and refuses those that a longest-match lexer would get silently wrong.
//!
//! A pattern is only ever changed as a tree. Pieces of its text would lose the flags around them.

mod case;
mod invalid;
mod lazy;
mod look_ahead;
mod parts;
mod tree;

use regex_syntax::ast::{AssertionKind, Ast};
use regex_syntax::hir::{Hir, HirKind, Look};

pub(super) use case::any_case;
pub(super) use parts::Parts;
use tree::{Flags, any_node, shortest_match};

use super::model::Form;
use crate::report::Report;
use crate::syntax::ast::Text;

pub(super) fn compile(
    text: &Text,
    parts: &Parts<'_>,
    is_bytes: bool,
    ignore_case: bool,
) -> Result<Form, Option<Report>> {
    let refuse = |message: &str| Report::error(text.place, message);
    let mut ast = parts.expand(text)?;
    let flags = Flags { is_bytes, is_unicode: !is_bytes, ignore_case };
    if ignore_case {
        case::keep_ascii_apart(&mut ast, &mut { flags });
    }
    let hir = flags.translate(&ast).map_err(|error| invalid::meaning(text, &error, is_bytes))?;
    let (hir, is_anchored) = without_anchor(hir);
    let is_caret = |node: &Ast| matches!(node, Ast::Assertion(it) if it.kind == AssertionKind::StartLine);
    if is_anchored && any_node(&ast, &is_caret) {
        return Err(Some(refuse("`^` would match only at the start of the input").help("a token always begins where the last one ended, so leave it out; write `\\A` if you do mean the start of the input")));
    }
    let branches = look_ahead::branches(hir, text.place)?;
    let lengths: Vec<usize> = branches.iter().filter_map(|branch| shortest_match(&branch.hir)).collect();
    if branches.iter().any(|branch| lazy::is_lazy(&branch.hir)) {
        let report = refuse("lazy repetition does not work in a token, since the longest match always wins");
        return Err(Some(report.help(lazy::advice(&text.value, flags))));
    }
    match lengths.iter().min() {
        None => Err(Some(refuse("this pattern matches nothing at all"))),
        Some(0) => Err(Some(
            refuse("this pattern can match the empty text, and a token cannot be empty")
                .help("write `+` in place of `*`, and make the token optional in the rule if need be"),
        )),
        Some(_) => Ok(Form::Pattern { source: text.value.clone(), branches, is_anchored }),
    }
}

fn without_anchor(hir: Hir) -> (Hir, bool) {
    match hir.kind() {
        HirKind::Concat(parts) if matches!(parts[0].kind(), HirKind::Look(Look::Start)) => {
            (Hir::concat(parts[1..].to_vec()), true)
        }
        _ => (hir, false),
    }
}
