//! A library of fragments, of another edition than its user.

#![no_std]

pub fn double(number: u32) -> u32 {
    2 * number
}

parsers::ll1_grammar! { pub fragment digits; token DIGITS = r"[0-9]+"; }

parsers::ll1_grammar! {
    pub fragment numbers;

    include crate::digits;

    rule number -> u32 = n:DIGITS { crate::double(n.parse()?) } | #[cfg(feature = "inspect")] "?" { 0 };
}
