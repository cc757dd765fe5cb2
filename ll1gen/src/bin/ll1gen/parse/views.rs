//! Traces, derivations and trees, as text and as JSON. Each is written as it is made, since it may be long.

use crate::columns::Columns;
use ll1gen_workbench::interpreter::driver::{Driver, Seen};
use ll1gen_workbench::interpreter::outline::{Kind, Order, Outline};
use ll1gen_workbench::interpreter::trace::{self, Move};
use serde_json::{Value, json};
use std::io::{Result, Write};

/// Deeper nodes give their depth as a number, which keeps the output linear in the tree.
const DEEPEST_INDENT: usize = 40;

/// A trace's columns are as wide as so many of its first moves need.
const MOVES_FITTED: usize = 5_000;

#[derive(Default)]
pub(super) struct Views<'a> {
    pub trace: Option<(&'a Driver<'a>, &'a [Seen])>,
    pub derivation: Option<(&'a Outline<'a>, Order)>,
    pub tree: Option<&'a Outline<'a>>,
}

impl Views<'_> {
    pub fn write_text(&self, out: &mut impl Write, input: &[u8]) -> Result<()> {
        if let Some((driver, seen)) = self.trace {
            write_trace(out, driver, seen)?;
            writeln!(out)?;
        }
        if let Some((outline, order)) = self.derivation {
            writeln!(out, "{} derivation", if order == Order::Leftmost { "Leftmost" } else { "Rightmost" })?;
            for (index, form) in outline.derivation(order).enumerate() {
                writeln!(out, "  {} {form}", if index == 0 { "  " } else { "=>" })?;
            }
            writeln!(out)?;
        }
        if let Some(outline) = self.tree {
            write_tree(out, outline, input)?;
            writeln!(out)?;
        }
        Ok(())
    }

    /// Writes further members of an object. The tree is a flat list, since JSON readers limit nesting.
    pub fn write_json(&self, out: &mut impl Write, input: &[u8]) -> Result<()> {
        if let Some((driver, seen)) = self.trace {
            let data = |Move { stack, input, action }| json!({"stack": stack, "input": input, "action": action});
            write_list(out, "trace", trace::moves(driver, seen).map(data))?;
        }
        if let Some((outline, order)) = self.derivation {
            write_list(out, "derivation", outline.derivation(order).map(Value::from))?;
        }
        let Some(outline) = self.tree else { return Ok(()) };
        let nodes = outline.nodes.iter().enumerate().map(|(index, node)| {
            let mut data = json!({"depth": node.depth, "start": node.span.start, "end": node.span.end});
            match node.kind {
                Kind::Rule(name) => data["rule"] = name.into(),
                Kind::Error => data["error"] = true.into(),
                Kind::Token(_) => {
                    data["token"] = outline.name(index).into();
                    data["text"] = String::from_utf8_lossy(&input[node.span.clone()]).into();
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
        let moves = trace::moves(driver, seen).map(|Move { stack, input, action }| [stack, input, action]);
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
