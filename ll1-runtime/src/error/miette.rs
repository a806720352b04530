//! Makes `Error` a `miette::Diagnostic`. The caller attaches the source, with `with_source_code`.

use alloc::boxed::Box;

use miette::{Diagnostic, LabeledSpan};

use super::Error;

impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let own = LabeledSpan::new_primary_with_span(None, self.span());
        let notes = self.notes().map(|note| LabeledSpan::at(note.span, note.text));
        Some(Box::new([own].into_iter().chain(notes)))
    }
}
