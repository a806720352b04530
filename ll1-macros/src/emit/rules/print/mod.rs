//! Writes a plan as Rust, as its tuning says. Each file uses only those after it in this list: `function`,
//! `blocks`, `calls`, `values`, `actions`, `printer`.

mod actions;
mod blocks;
mod calls;
mod function;
mod printer;
mod values;

pub use printer::Printer;
