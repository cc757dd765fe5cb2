//! Traces, derivations and trees, as text and as JSON. Each is written as it is made, since it may be long.

use super::{Complaint, Parsed};
use crate::columns::Columns;
use crate::interpreter::driver::{Driver, Seen};
use crate::interpreter::outline::{Kind, Order, Outline};
use crate::interpreter::trace::{self, Move};
use serde_json::{Value, json};
use std::io::{Result, Write};

/// Deeper nodes give their depth as a number, which keeps the output linear in the tree.
const DEEPEST_INDENT: usize = 40;

/// A trace's columns are as wide as so many of its first moves need.
const MOVES_FITTED: usize = 5_000;

impl Parsed<'_> {
    fn derivation(&self) -> Option<(&Outline<'_>, Order)> {
        self.outline.as_ref().zip(self.options.derivation).filter(|_| self.is_sentence())
    }

    fn tree(&self) -> Option<&Outline<'_>> {
        self.outline.as_ref().filter(|_| self.options.tree)
    }

    /// Writes the views that were asked for, but not the complaints.
    pub fn write_text(&self, out: &mut impl Write) -> Result<()> {
        if let Some(seen) = &self.seen {
            write_trace(out, self.driver, seen)?;
            writeln!(out)?;
        }
        if let Some((outline, order)) = self.derivation() {
            writeln!(out, "{} derivation", if order == Order::Leftmost { "Leftmost" } else { "Rightmost" })?;
            for (index, form) in outline.derivation(order).enumerate() {
                writeln!(out, "  {} {form}", if index == 0 { "  " } else { "=>" })?;
            }
            writeln!(out)?;
        }
        if let Some(outline) = self.tree() {
            write_tree(out, outline, self.input)?;
            writeln!(out)?;
        }
        Ok(())
    }

    /// Writes one line, for the input called `name`.
    pub fn write_json(&self, out: &mut impl Write, name: &str) -> Result<()> {
        let file = json!(name);
        let ok = self.is_sentence();
        let class = self.driver.class().keyword();
        let errors: Value = self.complaints.iter().map(Complaint::json).collect();
        write!(out, r#"{{"file":{file},"ok":{ok},"class":"{class}","errors":{errors}"#)?;
        self.write_json_views(out)?;
        writeln!(out, "}}")
    }

    /// The tree is a flat list, since JSON readers limit nesting.
    fn write_json_views(&self, out: &mut impl Write) -> Result<()> {
        if let Some(seen) = &self.seen {
            let data = |Move { stack, input, action, .. }| json!({"stack": stack, "input": input, "action": action});
            write_list(out, "trace", trace::moves(self.driver, seen).map(data))?;
        }
        if let Some((outline, order)) = self.derivation() {
            write_list(out, "derivation", outline.derivation(order).map(Value::from))?;
        }
        let Some(outline) = self.tree() else { return Ok(()) };
        let nodes = outline.nodes.iter().enumerate().map(|(index, node)| {
            let mut data = json!({"depth": node.depth, "start": node.span.start, "end": node.span.end});
            match node.kind {
                Kind::Rule(name) => data["rule"] = name.into(),
                Kind::Error => data["error"] = true.into(),
                Kind::Token(_) => {
                    data["token"] = outline.name(index).into();
                    data["text"] = String::from_utf8_lossy(&self.input[node.span.clone()]).into();
                    data["missing"] = node.missing.into();
                }
            }
            data
        });
        write_list(out, "tree", nodes)
    }
}

fn write_list(out: &mut impl Write, key: &str, items: impl Iterator<Item = Value>) -> Result<()> {
    write!(out, r#","{key}":["#)?;
    for (index, item) in items.enumerate() {
        write!(out, "{}{item}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

fn write_trace(out: &mut impl Write, driver: &Driver<'_>, seen: &[Seen]) -> Result<()> {
    let rows = || {
        let moves = trace::moves(driver, seen).map(|Move { stack, input, action, .. }| [stack, input, action]);
        [["Stack", "Input", "Action"].map(str::to_owned)].into_iter().chain(moves)
    };
    let mut columns = Columns::default();
    for row in rows().take(MOVES_FITTED) {
        row.iter().enumerate().for_each(|(column, text)| columns.fit(column, text));
    }
    writeln!(out, "{} trace", driver.class().title())?;
    rows().try_for_each(|row| writeln!(out, "  {}", columns.line(row.iter().map(String::as_str).enumerate())))
}

fn write_tree(out: &mut impl Write, outline: &Outline<'_>, input: &[u8]) -> Result<()> {
    // For the node in hand and each above it but the root: whether a sibling is still to come.
    let mut continues: Vec<bool> = Vec::new();
    let mut line = |depth: usize, has_next: bool, text: &str| {
        continues.truncate(depth.saturating_sub(1));
        for &more in continues.iter().take(DEEPEST_INDENT) {
            out.write_all(if more { "│  " } else { "   " }.as_bytes())?;
        }
        continues.push(has_next);
        match depth {
            0 => writeln!(out, "{text}"),
            1..=DEEPEST_INDENT => writeln!(out, "{}─ {text}", if has_next { '├' } else { '└' }),
            _ => writeln!(out, "[{depth}] {text}"),
        }
    };
    for (index, node) in outline.nodes.iter().enumerate() {
        line(node.depth, outline.has_next_sibling(index), &outline.label(index, input))?;
        if outline.is_empty_rule(index) {
            line(node.depth + 1, false, "ε")?;
        }
    }
    Ok(())
}
