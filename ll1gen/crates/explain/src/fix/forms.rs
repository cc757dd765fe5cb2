//! `%greedy` and `%inline`.

use super::text::insertion;
use crate::{Failure, Written};
use ll1gen_base::diagnostic::{Edit, Fix, listing};
use ll1gen_base::ids::{ProductionId, RuleId};
use ll1gen_base::source::Notation;
use ll1gen_grammar::cfg::Cfg;
use ll1gen_grammar::{Term, TermKind};

/// Makes greedy the form that each production is made for, or ends with.
pub(super) fn greedy(written: &Written<'_>, cfg: &Cfg, productions: &[ProductionId]) -> Option<Fix> {
    let site = |id: ProductionId| {
        let production = &cfg.productions[id];
        let mut term =
            written.form(cfg, production.lhs).or_else(|| written.alternative(cfg, production)?.terms.last())?;
        while let TermKind::Group(alternatives) = &term.kind {
            term = alternatives.last()?.terms.last()?;
        }
        match term.kind {
            TermKind::Rule(rule) => cfg.productions_of(rule).any(|it| it.is_left_recursive()).then_some(term),
            TermKind::Optional(_) | TermKind::List(_) => Some(term),
            _ => None,
        }
    };
    let mut terms: Vec<&Term> = Vec::new();
    let mut edits = Vec::new();
    for &id in productions {
        if let Some(term) = site(id).filter(|term| terms.iter().all(|other| other.span != term.span)) {
            terms.push(term);
            edits.push(insertion(term.span.end, " %greedy".to_owned()));
        }
    }
    let what = match terms[..] {
        _ if written.source.notation != Notation::Native => return None,
        [] => return None,
        [term] => format!("`{}`", written.grammar.term_text(term)),
        _ => "each of these".to_owned(),
    };
    Some(Fix {
        title: format!("let {what} take all that it can; this chooses the reading in which it goes on"),
        edits,
        chooses: true,
    })
}

/// Marks `rule` as `%inline`, if it can be.
pub(super) fn inlining(failure: &Failure<'_>, rule: RuleId) -> Option<Edit> {
    let name = failure.grammar.rules.get(rule.index())?.span;
    let declared = failure.file.rules.iter().find(|rule| rule.name.span == name)?;
    let can = failure.source.notation == Notation::Native && !declared.inline && declared.visibility.is_none();
    can.then(|| insertion(declared.span.start, "%inline ".to_owned()))
}

/// Each of `rules` alone, and then all of them.
pub(super) fn inline(failure: &Failure<'_>, rules: &[RuleId]) -> Vec<Fix> {
    let fix = |names: &[String], edits: Vec<Edit>| Fix {
        title: format!("have {} written in place, so that the parser can choose later", listing(names, "and")),
        edits,
        chooses: false,
    };
    let mut fixes = Vec::new();
    let mut names = Vec::new();
    let mut edits = Vec::new();
    for &rule in rules {
        if let Some(edit) = inlining(failure, rule) {
            names.push(format!("`{}`", failure.grammar.rules[rule].name));
            edits.push(edit.clone());
            fixes.push(fix(&names[names.len() - 1..], vec![edit]));
        }
    }
    if edits.len() > 1 {
        fixes.push(fix(&names, edits));
    }
    fixes
}
