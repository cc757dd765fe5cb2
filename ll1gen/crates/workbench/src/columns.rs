//! Text in aligned columns, as wide as a terminal shows it.

use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const GAP: usize = 2;

/// A longer cell pushes the rest of its own line along, rather than widening every line.
const WIDEST: usize = 72;

/// The widths of a table's columns. Fit every row first, then write them.
#[derive(Default)]
pub(crate) struct Columns {
    widths: Vec<usize>,
}

impl Columns {
    pub fn fit(&mut self, column: usize, text: &str) {
        if column >= self.widths.len() {
            self.widths.resize(column + 1, 0);
        }
        let width = text.width();
        if width <= WIDEST {
            self.widths[column] = self.widths[column].max(width);
        }
    }

    /// A line with each text in its column. The columns rise, and any left out are blank.
    pub fn line<'a>(&self, cells: impl IntoIterator<Item = (usize, &'a str)>) -> String {
        let (mut line, mut next, mut start, mut used) = (String::new(), 0, 0, 0);
        for (column, text) in cells.into_iter().filter(|(_, text)| !text.is_empty()) {
            start += self.widths[next..column].iter().map(|width| width + GAP).sum::<usize>();
            next = column;
            let padding = start.saturating_sub(used).max(if line.is_empty() { 0 } else { GAP });
            line.extend(std::iter::repeat_n(' ', padding));
            line.push_str(text);
            used += padding + text.width();
        }
        line
    }
}

/// Writes each row as a line that starts with `indent`.
pub(crate) fn write_aligned(out: &mut impl Write, indent: &str, rows: &[impl AsRef<[String]>]) -> io::Result<()> {
    let mut columns = Columns::default();
    for row in rows {
        row.as_ref().iter().enumerate().for_each(|(column, text)| columns.fit(column, text));
    }
    rows.iter().try_for_each(|row| {
        writeln!(out, "{indent}{}", columns.line(row.as_ref().iter().map(String::as_str).enumerate()))
    })
}
