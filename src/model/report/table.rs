//! Rows of text, with their columns aligned.

use std::fmt;

use enhance_runtime::wording::printable;

/// Writes rows with their columns lined up.
pub(super) fn write_table<const N: usize>(
    f: &mut fmt::Formatter<'_>,
    indent: &str,
    rows: &[[String; N]],
) -> fmt::Result {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    for row in rows {
        let cells: Vec<_> = row
            .iter()
            .zip(widths)
            .filter(|(_, width)| *width > 0)
            .map(|(cell, width)| format!("{cell:width$}"))
            .collect();
        writeln!(f, "{indent}{}", printable(cells.join("  ").trim_end()))?;
    }
    Ok(())
}
