//! Errors as diagnostics, and their fixes as code actions.

use ll1_runtime::{Error, Fix};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location,
    TextEdit, Uri, WorkspaceEdit,
};

use crate::source::Source;

pub(crate) fn diagnostic(error: &Error, source: &Source, uri: &Uri) -> Diagnostic {
    let opener = error.opener().map(|span| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), source.range(span)),
        message: "this is still open".into(),
    });
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        related_information: opener.map(|opener| vec![opener]),
        ..Diagnostic::new_simple(source.range(error.span()), error.message().into())
    }
}

/// `None` unless the error or its fix is on one of the lines that are asked about. The two may be far apart.
pub(crate) fn quick_fix(
    error: &Error,
    asked: lsp_types::Range,
    source: &Source,
    uri: &Uri,
) -> Option<CodeAction> {
    let fix = error.fix()?;
    let edit = TextEdit::new(source.range(fix.span()), fix.text().into());
    let is_near =
        |range: lsp_types::Range| range.start.line <= asked.end.line && asked.start.line <= range.end.line;
    (is_near(source.range(error.span())) || is_near(edit.range)).then(|| CodeAction {
        title: title(fix, source),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostic(error, source, uri)]),
        edit: Some(WorkspaceEdit::new([(uri.clone(), vec![edit])].into())),
        is_preferred: Some(true),
        ..CodeAction::default()
    })
}

fn title(fix: &Fix, source: &Source) -> String {
    match (source.slice(fix.span()).trim(), fix.text().trim()) {
        ("", "") => "Mend the spacing".into(),
        ("", new) => format!("Insert `{new}`"),
        (old, "") => format!("Remove `{old}`"),
        (old, new) => format!("Replace `{old}` with `{new}`"),
    }
}
