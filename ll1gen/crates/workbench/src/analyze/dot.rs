//! The LR automaton in Graphviz's language.

use crate::classification::Method;
use crate::classification::items::{self, ItemSet};
use ll1gen_analysis::plan::Lr;
use ll1gen_grammar::Grammar;
use std::io::{Result, Write};

pub fn write(out: &mut impl Write, grammar: &Grammar, method: Method, lr: &Lr) -> Result<()> {
    writeln!(out, "digraph \"{}\" {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];", method.title())?;
    for state in items::states(lr) {
        let set = ItemSet::new(grammar, lr, state);
        let mut lines = vec![format!("State {}", state.0)];
        lines.extend(set.items.into_iter().map(|item| match item.lookahead.filter(|_| method != Method::Lr0) {
            Some(lookahead) => format!("{}  {lookahead}", item.text),
            None => item.text,
        }));
        let colour = if set.contests.iter().any(|(_, conflict)| *conflict) { ", color=red" } else { "" };
        lines.extend(set.contests.into_iter().map(|(sentence, _)| sentence));
        let border = if lr.table.automaton.states[state].accepts { ", peripheries=2" } else { "" };
        let label: String = lines.iter().map(|line| escaped(line) + "\\l").collect();
        writeln!(out, "  {} [label=\"{label}\"{colour}{border}];", state.0)?;
        for (symbol, target) in &set.transitions {
            writeln!(out, "  {} -> {} [label=\"{}\"];", state.0, target.0, escaped(symbol))?;
        }
    }
    writeln!(out, "}}")
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
