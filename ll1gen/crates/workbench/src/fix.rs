//! Makes the fixes that choose no reading of an input over another.

use crate::pipeline;
use ll1gen_base::diagnostic::{Diagnostic, Edit, Severity, edited};
use ll1gen_base::source::Source;
use ll1gen_grammar::ast::Class;

/// Each fix removes a conflict and brings none, so they run out. This is in case a later kind does not.
const MOST_FIXES: usize = 1_000;

pub struct Fixed {
    /// The grammar after all the fixes.
    pub source: Source,
    pub made: Vec<MadeFix>,
}

pub struct MadeFix {
    /// The grammar as it was just before this fix.
    pub before: Source,
    /// Says what was fixed, and holds the fix.
    pub note: Diagnostic,
}

impl MadeFix {
    pub fn edits(&self) -> &[Edit] {
        &self.note.fixes[0].edits
    }
}

/// Makes them one at a time, since each may change what the others should be.
pub fn fix(mut source: Source, class: Option<Class>) -> Fixed {
    let mut made = Vec::new();
    while let Some(note) = next_fix(&source, class).filter(|_| made.len() < MOST_FIXES) {
        let changed = Source::new(&source.name, source.notation, &edited(&source.text, &note.fixes[0].edits));
        made.push(MadeFix { before: std::mem::replace(&mut source, changed), note });
    }
    Fixed { source, made }
}

/// A note that holds the first fix to make.
fn next_fix(source: &Source, class: Option<Class>) -> Option<Diagnostic> {
    let mut diagnostics = Vec::new();
    pipeline::check(source, class, &mut diagnostics);
    diagnostics.into_iter().find_map(|diagnostic| {
        let fix = diagnostic.fixes.iter().find(|fix| !fix.chooses)?.clone();
        let note = Diagnostic::new(Severity::Note, diagnostic.code, format!("fixed: {}", diagnostic.message));
        Some(Diagnostic { fixes: vec![fix], ..note.at(diagnostic.span(), "") })
    })
}
