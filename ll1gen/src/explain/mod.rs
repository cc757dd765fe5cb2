//! Turns conflicts into diagnostics.

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::plan::Plan;
use crate::source::Source;

/// Reports why `plan` does not pass.
pub(crate) fn conflicts(_source: &Source, grammar: &Grammar, plan: &Plan, diagnostics: &mut Vec<Diagnostic>) {
    for conflict in plan.ll.iter().flat_map(|ll| ll.table.conflicts.iter().map(move |conflict| (ll, conflict))) {
        let (ll, conflict) = conflict;
        let message = format!("conflict on {}", grammar.token_text(conflict.tokens[0]));
        diagnostics.push(Diagnostic::error(Code::FirstFirst, message).at(ll.cfg.rules[conflict.rule].span, ""));
    }
    for conflict in plan.lr.table.conflicts() {
        let (code, kind) =
            if conflict.shift { (Code::ShiftReduce, "shift/reduce") } else { (Code::ReduceReduce, "reduce/reduce") };
        let message = format!("{kind} conflict on {}", grammar.token_text(conflict.token));
        diagnostics.push(Diagnostic::error(code, message).at(plan.lr.cfg.productions[conflict.reductions[0]].span, ""));
    }
}
