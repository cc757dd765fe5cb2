//! Finds precedence that does nothing.

use crate::plan::Lr;
use ll1gen_base::diagnostic::{Code, Diagnostic, listing};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;

/// Warns once for each line of the grammar that ranks symbols to no effect.
pub fn check_precedence(source: &Source, grammar: &Grammar, lr: &Lr, diagnostics: &mut Vec<Diagnostic>) {
    let mut used = vec![false; grammar.ranked.len()];
    for contest in &lr.table.contests {
        for &(production, _) in &contest.rulings {
            if let Some(reduced) = lr.cfg.productions[production].precedence
                && let Some(shifted) = lr.cfg.token_precedence[contest.token]
            {
                used[reduced.symbol as usize] = true;
                used[shifted.symbol as usize] = true;
            }
        }
    }
    let mut idle = Vec::new();
    for (index, symbol) in grammar.ranked.iter().enumerate() {
        if !used[index] {
            idle.push(symbol);
        }
    }
    for line in idle.chunk_by(|(_, first), (_, next)| source.line(first.start) == source.line(next.start)) {
        let mut warning = Diagnostic::warning(Code::UselessPrecedence, "");
        let mut names = Vec::new();
        for (name, span) in line {
            names.push(format!("`{name}`"));
            warning = warning.at(*span, "");
        }
        warning.message = format!("the precedence of {} settles no conflict", listing(&names, "and"));
        diagnostics.push(warning.note("the grammar parses the same without it"));
    }
}
