//! A user who fuzzes a parser, and so runs it under AddressSanitizer, on very deep input.

use std::panic::{catch_unwind, resume_unwind};
use std::thread;

const LEVELS: usize = 200_000;

ll1_runtime::ll1_grammar! {
    #[max_depth(1_000_000)]
    grammar nest;

    pub rule depth -> usize
        = "(" inner:depth ")" { inner + 1 }
        | "x" { 0 }
        | "!" { unwind() };
}

/// A panic that prints nothing.
fn unwind() -> usize {
    resume_unwind(Box::new(()))
}

fn nested(core: &str) -> String {
    format!("{}{core}{}", "(".repeat(LEVELS), ")".repeat(LEVELS))
}

fn every_entry_point_reaches_the_bottom() {
    let (valid, broken) = (nested("x"), nested("xx"));
    assert_eq!(nest::parse_depth(&valid).unwrap(), LEVELS);

    let recovered = nest::recover_depth(&broken);
    assert_eq!((recovered.value, recovered.errors.len()), (Some(LEVELS), 1));

    let tree = nest::tree_depth(&valid);
    assert_eq!((tree.root().descendants().count(), tree.errors().len()), (LEVELS + 1, 0));
}

/// Frames that a panic passes over keep their poison, which a later parse must not find.
/// The sanitizer warns here, since it has not been told of the segments.
fn a_panic_leaves_nothing_behind() {
    assert!(catch_unwind(|| nest::parse_depth(&nested("!"))).is_err());
    assert_eq!(nest::parse_depth(&nested("x")).unwrap(), LEVELS);
}

fn main() {
    let checks = || {
        every_entry_point_reaches_the_bottom();
        a_panic_leaves_nothing_behind();
    };
    thread::Builder::new().stack_size(2 << 20).spawn(checks).unwrap().join().unwrap();
}
