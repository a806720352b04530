//! A user without `std`. Its own panic handler would clash with the one in `std`, if anything linked that.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;

parsers::ll1_grammar! {
    pub grammar bytes;

    token NUMBER = r"[0-9]+";

    pub rule list -> Vec<u8> = byte ** ",";
    rule byte -> u8 = n:NUMBER { n.parse()? };
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
