//! Checks a grammar as a build does, and gives up once the result is no longer wanted.

use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::Source;
use ll1gen_grammar::ast;
use std::cell::RefCell;
use std::panic;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct CheckResult {
    pub diagnostics: Vec<Diagnostic>,
    /// Whether its syntax and its names are in order, so that its rules have sets.
    pub is_readable: bool,
}

/// What unwinds out of a check that is given up.
struct Stale;

thread_local! {
    /// The pipeline takes its reader as a plain function, which can hold no flag of its own.
    static IS_STALE: RefCell<Arc<AtomicBool>> = RefCell::default();
}

/// `None` if `is_stale` was set in time to save work.
pub fn check_unless_stale(source: &Source, is_stale: &Arc<AtomicBool>) -> Option<CheckResult> {
    IS_STALE.set(Arc::clone(is_stale));
    let check = || {
        let mut diagnostics = Vec::new();
        ll1gen_pipeline::check(read_unless_stale, source, None, &mut diagnostics);
        diagnostics
    };
    let diagnostics = match panic::catch_unwind(check) {
        Ok(diagnostics) => diagnostics,
        Err(cause) if cause.is::<Stale>() => return None,
        Err(cause) => panic::resume_unwind(cause),
    };
    let is_readable = !diagnostics.iter().any(|found| found.is_error() && found.code < Code::NoBaseCase);
    Some(CheckResult { diagnostics, is_readable })
}

/// The pipeline reads the grammar again before it explains conflicts, and for each fix that it tries.
fn read_unless_stale(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    if IS_STALE.with_borrow(|is_stale| is_stale.load(Ordering::Relaxed)) {
        panic::resume_unwind(Box::new(Stale));
    }
    ll1gen_notations::read(source, diagnostics)
}
