//! Text in columns.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Align {
    Left,
    Right,
}

pub(super) fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    (0..rows.first().map_or(0, Vec::len)).map(width).collect()
}

/// Writes one line for each row, with a rule under the first.
pub(super) fn write_grid(
    f: &mut fmt::Formatter<'_>,
    rows: &[Vec<String>],
    align: impl Fn(usize) -> Align,
) -> fmt::Result {
    let widths = widths(rows);
    for (index, row) in rows.iter().enumerate() {
        let pad = |(column, cell): (usize, &String)| {
            let padding = " ".repeat(widths[column] - cell.chars().count());
            if align(column) == Align::Left { cell.clone() + &padding } else { padding + cell }
        };
        let cells: Vec<String> = row.iter().enumerate().map(pad).collect();
        writeln!(f, "{}", cells.join(" | ").trim_end())?;
        if index == 0 {
            let dashes: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
            writeln!(f, "{}", dashes.join("-+-"))?;
        }
    }
    Ok(())
}
