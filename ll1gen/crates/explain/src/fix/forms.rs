//! `%greedy` and `%inline`.

use super::text::insertion;
use crate::{Failure, Written};
use ll1gen_base::diagnostic::{Edit, Fix, listing};
use ll1gen_base::ids::{ProductionId, RuleId};
use ll1gen_base::ordered::{OrderBy, Set};
use ll1gen_base::source::Notation;
use ll1gen_grammar::cfg::Cfg;
use ll1gen_grammar::{Term, TermKind};

/// Makes greedy the form that each production is made for, or ends with.
pub(super) fn greedy(written: &Written<'_>, cfg: &Cfg, productions: Set<ProductionId>) -> Option<Fix> {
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
    let mut terms: Vec<&Term> = productions.into_iter().filter_map(site).collect();
    terms.order_by(|term| term.span);
    terms.dedup_by_key(|term| term.span);
    let what = match terms[..] {
        _ if written.source.notation != Notation::Native => return None,
        [] => return None,
        [term] => format!("`{}`", written.grammar.term_text(term)),
        _ => "each of these".to_owned(),
    };
    Some(Fix {
        title: format!("let {what} take all that it can; this chooses the reading in which it goes on"),
        edits: terms.iter().map(|term| insertion(term.span.end, " %greedy".to_owned())).collect(),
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
pub(super) fn inline(failure: &Failure<'_>, rules: Set<RuleId>) -> Vec<Fix> {
    let rules: Vec<_> = rules.into_iter().filter_map(|rule| Some((rule, inlining(failure, rule)?))).collect();
    let fix = |rules: &[(RuleId, Edit)]| {
        let names: Vec<String> =
            rules.iter().map(|(rule, _)| format!("`{}`", failure.grammar.rules[*rule].name)).collect();
        Fix {
            title: format!("have {} written in place, so that the parser can choose later", listing(&names, "and")),
            edits: rules.iter().map(|(_, edit)| edit.clone()).collect(),
            chooses: false,
        }
    };
    rules.chunks(1).chain((rules.len() > 1).then_some(&rules[..])).map(fix).collect()
}
