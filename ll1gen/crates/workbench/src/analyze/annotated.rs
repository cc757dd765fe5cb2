//! LALR(1) lookaheads as the FOLLOW sets of the grammar annotated with LR(0) states: Bermudez and
//! Logothetis's "LALR by SLR".

use super::text::INDENT;
use crate::classification::set_text;
use crate::columns::write_aligned;
use ll1gen_analysis::lookahead::GotoFollows;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::ids::{ProductionId, StateId};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Symbol;
use std::collections::BTreeMap;
use std::io::{Result, Write};

pub(super) fn write(out: &mut impl Write, grammar: &Grammar, lr: &Lr) -> Result<()> {
    let (cfg, automaton) = (&lr.cfg, &lr.table.automaton);
    let follows = GotoFollows::new(cfg, &lr.sets, automaton);
    // A symbol, marked with the states that it leads from and to.
    let step = |from: &mut StateId, symbol: Symbol| {
        let to = automaton.target(*from, symbol).expect("the closure holds the whole production");
        format!("{}[{},{}]", cfg.symbol_text(grammar, symbol), std::mem::replace(from, to).0, to.0)
    };
    writeln!(out, "\nThe grammar annotated with LR(0) states: X[p,q] leads from state p to state q")?;
    let mut sets = Vec::new();
    let mut origins: BTreeMap<(StateId, ProductionId), Vec<usize>> = BTreeMap::new();
    for state in automaton.state_ids() {
        for (position, rule) in automaton.goto_rules(state).enumerate() {
            let name = step(&mut { state }, Symbol::Rule(rule));
            for &id in &cfg.rules[rule].productions {
                let mut at = state;
                let symbols: Vec<String> =
                    cfg.productions[id].rhs.iter().map(|&symbol| step(&mut at, symbol)).collect();
                writeln!(
                    out,
                    "{INDENT}{name} -> {}",
                    if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
                )?;
                origins.entry((at, id)).or_default().push(sets.len());
            }
            sets.push([name, set_text(grammar, follows.of(state, position))]);
        }
    }
    writeln!(out, "\nIts FOLLOW sets")?;
    write_aligned(out, INDENT, &sets)?;
    writeln!(out, "\nLALR(1) lookaheads: each is the union of those FOLLOW sets")?;
    let mut rows = Vec::new();
    for state in automaton.state_ids() {
        for (&id, tokens) in automaton.states[state].reductions.iter().zip(&lr.table.lookaheads[state]) {
            let names: Vec<&str> = origins[&(state, id)].iter().map(|&goto| &*sets[goto][0]).collect();
            let origin = format!("from {}", names.join(" "));
            rows.push([
                format!("state {}", state.0),
                cfg.production_text(grammar, id),
                set_text(grammar, tokens),
                origin,
            ]);
        }
    }
    write_aligned(out, INDENT, &rows)
}
