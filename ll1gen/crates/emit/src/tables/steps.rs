//! The sections that make the table engine quicker: gotos that are one read, and that skip idle reductions.
//!
//! In `expr = term; term = factor;` with no actions, the goto on `factor` leads straight to where that on `expr` would.

use super::Writer;
use super::format::Section;
use super::lr::usual_reduction;
use crate::lr::table::is_idle;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{RuleId, StateId};
use ll1gen_base::ordered::OrderBy;
use ll1gen_grammar::cfg::Symbol;

/// It follows the other sections of the LR table.
pub(super) fn write(writer: &mut Writer, lr: &Lr) {
    let (cfg, automaton) = (&lr.cfg, &lr.table.automaton);
    let columns = columns(lr);
    let idle: Vec<bool> = cfg.productions.iter().map(|production| is_idle(cfg, production)).collect();
    let passes_to: Vec<Option<RuleId>> = automaton.state_ids().map(|state| passes_to(lr, &idle, state)).collect();

    // A row has no cells before its first column, so it may start before the section's first row does.
    let mut targets = vec![0; columns.iter().max().map_or(0, |&column| column + 1)];
    let mut steps = Vec::new();
    for state in automaton.state_ids() {
        let first_column = automaton.goto_rules(state).map(|rule| columns[rule]).min();
        let row = first_column.map_or(0, |column| targets.len() - column);
        for (rule, &target) in automaton.goto_rules(state).zip(automaton.states[state].gotos()) {
            let place = row + columns[rule];
            targets.resize(targets.len().max(place + 1), 0);
            targets[place] = past_idle_states(lr, &passes_to, state, target).0;
        }
        steps.push(row as u32);
        steps.push(writer.sections[Section::DefaultActions as usize][state.index()]);
        steps.extend(usual_reduction(lr, state).map_or([0; 2], |index| {
            let id = automaton.states[state].reductions[index];
            let production = &cfg.productions[id];
            [columns[production.lhs] as u32, 2 * production.rhs.len() as u32 + u32::from(!idle[id])]
        }));
    }
    writer.set(Section::Steps, steps);
    writer.set(Section::Columns, cfg.productions.iter().map(|production| columns[production.lhs] as u32).collect());
    writer.set(Section::Targets, targets);
}

/// By rule: the first column that is free in all the states with a goto on it. The commonest rules choose first.
fn columns(lr: &Lr) -> Vec<usize> {
    let automaton = &lr.table.automaton;
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); lr.cfg.rules.len()];
    for state in automaton.state_ids() {
        automaton.goto_rules(state).for_each(|rule| sources[rule].push(state));
    }
    let mut rules: Vec<RuleId> = lr.cfg.rule_ids().collect();
    rules.order_by(|&rule| std::cmp::Reverse(sources[rule].len()));
    let mut taken: Vec<Vec<usize>> = vec![Vec::new(); automaton.states.len()];
    let mut columns = vec![0; rules.len()];
    for rule in rules {
        let mut is_taken = BitSet::new(columns.len() + 1);
        sources[rule].iter().flat_map(|&state| &taken[state]).for_each(|&column| _ = is_taken.insert(column));
        columns[rule] = (0..columns.len()).find(|&column| !is_taken.contains(column)).unwrap_or_default();
        sources[rule].iter().for_each(|&state| taken[state].push(columns[rule]));
    }
    columns
}

/// The rule that `state` reduces its one symbol to, if it can do nothing else and that does nothing to the values.
fn passes_to(lr: &Lr, idle: &[bool], state: StateId) -> Option<RuleId> {
    let own = &lr.table.automaton.states[state];
    let ([_], &[id]) = (&own.kernel[..], &own.reductions[..]) else { return None };
    let production = &lr.cfg.productions[id];
    let has_no_choice = own.targets.is_empty() && !own.accepts && lr.sets.forbidden(&lr.cfg, production).is_none();
    (has_no_choice && production.rhs.len() == 1 && idle[id.index()]).then_some(production.lhs)
}

fn past_idle_states(lr: &Lr, passes_to: &[Option<RuleId>], source: StateId, mut target: StateId) -> StateId {
    let automaton = &lr.table.automaton;
    // `%expect` can leave rules that pass to one another for ever.
    for _ in automaton.states[source].gotos() {
        match passes_to[target.index()].and_then(|rule| automaton.target(source, Symbol::Rule(rule))) {
            Some(next) => target = next,
            None => break,
        }
    }
    target
}
