//! Finds the weakest class that a converted grammar fits, since that gives the fastest parser.

use crate::pipeline;
use ll1gen_analysis::plan::{Lr, Plan};
use ll1gen_base::source::{Notation, Source};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;

#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    /// None if the grammar needs no `%class`.
    pub class: Option<Class>,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

fn read(text: &str) -> Option<Grammar> {
    Some(pipeline::read(&Source::new("", Notation::Native, text), &mut Vec::new())?.1)
}

/// For a `.g` text with no `%class`: the weakest that parses as LR(1) does. Nothing if there are conflicts.
pub(super) fn weakest(text: &str) -> Option<Fit> {
    let grammar = read(text)?;
    if Plan::new(&grammar, None).ok()?.passes {
        return Some(Fit::default());
    }
    like_lr1(&grammar).filter(|fit| fit.shift_reduce + fit.reduce_reduce == 0)
}

/// The same for a grammar that is allowed its conflicts, or else the conflicts that it has in the `chosen` class.
pub(super) fn with_conflicts(text: &str, chosen: Option<Class>) -> Option<Fit> {
    let grammar = read(text)?;
    match chosen {
        Some(class) => Some(fit(&Lr::new(&grammar, class).ok()?)),
        None => like_lr1(&grammar),
    }
}

fn like_lr1(grammar: &Grammar) -> Option<Fit> {
    let exact = Lr::new(grammar, Class::Lr1).ok()?;
    let merged = Lr::new(grammar, Class::Lalr1).ok()?;
    let is_same = merged.settles_like(&exact) && merged.is_free_of_conflicts() == exact.is_free_of_conflicts();
    Some(fit(if is_same { &merged } else { &exact }))
}

fn fit(lr: &Lr) -> Fit {
    Fit { class: Some(lr.class), shift_reduce: lr.table.shift_reduce(), reduce_reduce: lr.table.reduce_reduce() }
}
