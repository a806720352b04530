//! From tokens to a faithful AST, with all that is included and nothing that a `#[cfg]` leaves out.

pub mod ast;
mod attributes;
mod cursor;
mod declarations;
mod fragment;
mod header;
mod hygiene;
mod includes;
mod inquiry;
mod leaves;
mod lexer;
mod pieces;
mod rules;
mod tokens;

pub use attributes::{GrammarAttributes, Meta, RuleAttributes, Sight, TokenAttributes};
pub use cursor::rewrite;
pub use inquiry::{Input, Key, Question};

use ast::{File, Fragment, Header};
use cursor::Cursor;
use includes::Splicer;
use inquiry::Inquiry;

use crate::report::Reports;

pub enum Parsed {
    Grammar(File),
    Fragment(Fragment),
    /// A grammar that cannot be read until these are answered.
    Unsettled(Header, Vec<(Key, Question)>),
}

/// `None` if it does not even have a name.
pub fn parse(input: &Input, reports: &mut Reports) -> Option<Parsed> {
    let trees = cursor::read(input.written.clone());
    let mut cursor = Cursor::new(&trees);
    let first = pieces::next(&mut cursor).checked(reports);
    if let Some(head) = header::fragment(first, reports) {
        return reports.take(head).map(|head| Parsed::Fragment(fragment::parse(head, cursor, reports)));
    }
    let header = header::parse(first, input.runtime.clone(), reports);
    let (header, mut inquiry) = (reports.take(header)?, Inquiry::new(input));
    let fragments = includes::answered(&inquiry, &header);
    let pieces = Splicer::pieces(cursor, &fragments, &mut inquiry, reports);
    let file = declarations::parse(header, &pieces, &mut inquiry, reports);
    Some(match inquiry.questions {
        questions if questions.is_empty() => Parsed::Grammar(file),
        questions => Parsed::Unsettled(file.header, questions),
    })
}
