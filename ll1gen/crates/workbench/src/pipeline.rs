//! The generator's pipeline, for a grammar in any notation.

use ll1gen_base::diagnostic::{self, Diagnostic};
use ll1gen_base::source::Source;
use ll1gen_grammar::{Grammar, ast};

pub use ll1gen_pipeline::{Checked, reported};

/// Reads and resolves. The grammar may still be ambiguous or cyclic, and have useless rules.
pub fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Option<(ast::File, Grammar)> {
    let read = ll1gen_pipeline::read(ll1gen_notations::read, source, diagnostics);
    diagnostic::tidy(diagnostics);
    read
}

/// Everything that a build checks. `class` overrides the grammar's own.
pub fn check(source: &Source, class: Option<ast::Class>, diagnostics: &mut Vec<Diagnostic>) -> Option<Checked> {
    ll1gen_pipeline::check(ll1gen_notations::read, source, class, diagnostics)
}
