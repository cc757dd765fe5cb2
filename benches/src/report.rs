//! The results, as Markdown.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

#[derive(Default)]
pub struct Report {
    rows: Vec<Vec<String>>,
    tables: Vec<String>,
    /// Labels and MB/s for the chart, the fastest first.
    pub chart: Vec<(&'static str, f64)>,
    pub failures: BTreeSet<String>,
}

/// A bound on our figure divided by the other one.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

/// Ten times the input should cost ten times as much, give or take caches and doubling vectors.
pub const LINEAR: Target = Target::AtMost(12.0);

#[derive(Clone, Copy)]
pub enum Unit {
    Speed,
    Seconds,
    Bytes,
    Count,
}

impl Unit {
    pub fn show(self, value: f64) -> String {
        match self {
            Self::Speed => format!("{value:.0} MB/s"),
            Self::Seconds if value < 1e-3 => format!("{:.1} µs", value * 1e6),
            Self::Seconds if value < 1.0 => format!("{:.1} ms", value * 1e3),
            Self::Seconds => format!("{value:.2} s"),
            Self::Bytes if value < 1e6 => format!("{:.1} kB", value / 1e3),
            Self::Bytes => format!("{:.1} MB", value / 1e6),
            Self::Count => format!("{value}"),
        }
    }
}

impl Report {
    /// Adds a row to the summary. A side that was not measured is shown as a dash.
    pub fn row(&mut self, work: &str, unit: Unit, ours: Option<f64>, other: Option<(&str, f64)>, target: Target) {
        // Equal figures, even two zeros, are level.
        let ratio = ours.zip(other).map(|(a, (_, b))| if a == b { 1.0 } else { a / b });
        let (bound, met) = match target {
            Target::AtLeast(bound) => (format!("≥ {bound:.2}×"), ratio.map(|ratio| ratio >= bound)),
            Target::AtMost(bound) => (format!("≤ {bound:.2}×"), ratio.map(|ratio| ratio <= bound)),
            Target::None => (String::new(), None),
        };
        let cells = [
            Some(work.to_owned()),
            ours.map(|value| unit.show(value)),
            other.map(|(label, value)| format!("{label}: {}", unit.show(value))),
            ratio.map(|ratio| format!("{ratio:.2}×")),
            Some(bound),
            Some(met.map_or("", |met| if met { "yes" } else { "**no**" }).to_owned()),
        ];
        self.rows.push(cells.map(|cell| cell.unwrap_or("–".to_owned())).into());
    }

    /// Adds a table of details, to follow the summary.
    pub fn table(&mut self, title: &str, header: &[&str], rows: Vec<Vec<String>>) {
        if !rows.is_empty() {
            self.tables.push(format!("### {title}\n\n{}", markdown(header, &rows)));
        }
    }
}

fn markdown(header: &[&str], rows: &[Vec<String>]) -> String {
    let mut text = format!("| {} |\n|---|{}\n", header.join(" | "), "--:|".repeat(header.len() - 1));
    for row in rows {
        text += &format!("| {} |\n", row.join(" | "));
    }
    text
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let header = ["Work", "ll1gen", "Beside", "Ratio", "Target", "Met"];
        writeln!(f, "{}", markdown(&header, &self.rows))?;
        writeln!(f, "A ratio is ll1gen's figure over the other. Dropping a result is not timed.")?;
        if !self.failures.is_empty() {
            writeln!(f, "\n**Failed:** {}.", Vec::from_iter(self.failures.iter().cloned()).join(", "))?;
        }
        self.tables.iter().try_for_each(|table| write!(f, "\n{table}"))
    }
}
