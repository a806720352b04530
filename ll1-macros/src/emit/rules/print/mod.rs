//! Writes the plan of a value as Rust, as its tuning says. Each file uses only those after it in this list: `function`,
//! `blocks`, `calls`, `values`, `tokens`, `actions`, `printer`.

mod actions;
mod blocks;
mod calls;
mod function;
mod printer;
mod suffixes;
mod tokens;
mod values;

pub use printer::Printer;
pub use tokens::value_function;
