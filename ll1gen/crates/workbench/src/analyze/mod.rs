//! A grammar's classification as text, as JSON, and for Graphviz.

mod annotated;
pub mod dot;
pub mod json;
mod steps;
mod text;

use crate::classification::Classification;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::diagnostic::Fallible;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use std::io::{self, Write};

/// What to write after the verdicts.
pub struct Sections {
    pub steps: bool,
    pub sets: bool,
    pub lookaheads: bool,
    pub items: bool,
    pub table: bool,
    pub lalr_by_slr: bool,
}

/// Writes the verdicts and the sections. The inner error is a limit that one of them met.
pub fn write(
    out: &mut impl Write,
    grammar: &Grammar,
    classification: &Classification,
    wanted: &Sections,
) -> io::Result<Fallible<()>> {
    let ll = &classification.ll;
    text::verdicts(out, classification)?;
    if wanted.steps {
        steps::write(out, grammar, ll)?;
    }
    if wanted.sets || wanted.steps {
        text::sets(out, grammar, ll)?;
    }
    if wanted.lookaheads {
        text::lookaheads(out, grammar, ll)?;
    }
    if wanted.table && classification.is_ll1.is_some() {
        text::ll1_table(out, grammar, ll, wanted.lookaheads)?;
    }
    match classification.chosen_lr(grammar).filter(|_| wanted.items || wanted.table) {
        None => {}
        Some((_, Err(limit))) => return Ok(Err(limit.clone())),
        Some((method, Ok(lr))) => {
            text::productions(out, grammar, &lr.cfg)?;
            if wanted.items {
                text::item_sets(out, grammar, *method, lr)?;
            }
            if wanted.table {
                text::action_goto(out, grammar, *method, lr)?;
            }
        }
    }
    if wanted.lalr_by_slr {
        match Lr::new(grammar, Class::Lalr1) {
            Ok(lr) => annotated::write(out, grammar, &lr)?,
            Err(limit) => return Ok(Err(limit)),
        }
    }
    Ok(Ok(()))
}
