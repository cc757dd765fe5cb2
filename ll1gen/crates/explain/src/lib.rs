//! Turns conflicts into diagnostics, each with an input that shows it and with fixes that were tried.
//!
//! `search` finds the inputs, `cases` gathers conflicts by cause, `ll` and `lr` word the messages, and
//! `fix` proposes changes. None of it runs for a grammar that passes. `lexical` does: it looks for conflicts between
//! the lexer and the parser.

mod cases;
mod cycle;
mod draw;
mod expect;
mod fix;
mod illustrate;
pub mod lexical;
mod ll;
mod lr;
mod marked;
mod search;
mod tree;
mod written;

pub use cycle::cycle_examples;

use fix::Fixer;
use ll1gen_analysis::plan::Plan;
use ll1gen_base::diagnostic::{Code, Diagnostic, Severity, counted};
use ll1gen_base::limits;
use ll1gen_base::ordered::OrderBy;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{Class, File};
use written::Written;

/// Plans a changed grammar, perhaps held to a class that overrides its own. `None` if it has other faults.
pub type Recheck<'a> = &'a dyn Fn(&Source, Option<Class>) -> Option<(Grammar, Plan)>;

/// A grammar whose plan does not pass.
pub struct Failure<'a> {
    pub source: &'a Source,
    pub file: &'a File,
    pub grammar: &'a Grammar,
    pub plan: &'a Plan,
    /// The class that overrode the grammar's own.
    pub chosen: Option<Class>,
}

/// Says why the plan does not pass, in at least one diagnostic.
pub fn conflicts(failure: &Failure<'_>, recheck: Recheck<'_>) -> Vec<Diagnostic> {
    let Failure { source, grammar, plan, .. } = *failure;
    let written = Written::new(source, grammar);
    let mut fixer = Fixer::new(&written, failure, recheck);
    if let Some(ll) = &plan.ll {
        return if ll.passes() {
            lr::explain(&written, plan, &mut fixer)
        } else {
            ll::explain(&written, ll, &mut fixer)
        };
    }
    let mut diagnostics = expect::missed(&written, &plan.lr.table, &mut fixer);
    if expect::is_exceeded(grammar, &plan.lr.table) {
        // With `%expect`, the count is the error: some of these conflicts are welcome, and only the author knows which.
        let tolerated = !diagnostics.is_empty() || grammar.notation == Notation::Yacc;
        let severity = if tolerated { Severity::Warning } else { Severity::Error };
        for diagnostic in lr::explain(&written, plan, &mut fixer) {
            diagnostics.push(Diagnostic { severity, ..diagnostic });
        }
    }
    diagnostics
}

/// If any conflict is an ambiguity, puts the other conflicts last, since they often go when it does.
pub fn lead_with_ambiguities(diagnostics: &mut [Diagnostic]) {
    let is_ambiguous = |diagnostic: &Diagnostic| diagnostic.example.as_ref().map(|example| example.ambiguous);
    if diagnostics.iter().any(|diagnostic| is_ambiguous(diagnostic) == Some(true)) {
        diagnostics.order_by(|diagnostic| is_ambiguous(diagnostic) == Some(false));
    }
}

/// A value for each of a conflict's two sides. `array::map` would do, but takes far more code at each use.
fn each_side<T>(mut make: impl FnMut(usize) -> T) -> [T; 2] {
    [make(0), make(1)]
}

/// Stands for the conflicts past the most that are explained.
fn left_out(code: Code, count: usize, first: Span) -> Diagnostic {
    Diagnostic::error(code, format!("{} not shown", counted(count, "more conflict")))
        .at(first, "the first of them is here")
        .note(format!("only {} causes are explained at a time", limits::CONFLICT_MESSAGES))
}
