//! Settles a conflict for the shift: yacc's cure for the dangling `else`.

use super::text;
use crate::cases::Case;
use crate::{Failure, Written};
use ll1gen_base::diagnostic::Fix;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::ast::Associativity;

/// Ranks the group's tokens above its reductions.
pub(super) fn prefer_shift(written: &Written<'_>, failure: &Failure<'_>, group: &[&Case]) -> Option<Fix> {
    let Failure { source, file, grammar, plan, .. } = *failure;
    let mut tokens = Set::new();
    let mut reductions = Set::new();
    for case in group {
        tokens.insert(case.goal.token);
        for ways in &case.goal.ways {
            reductions.extend(ways[0]);
        }
    }
    let word = grammar.tokens[tokens[0]].name.to_uppercase();
    let is_one_word = tokens.len() == 1 && word.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    let name = text::fresh_name(source, &if is_one_word { format!("NO_{word}") } else { "SHORTER".to_owned() });
    let mut edits = Vec::new();
    for &id in reductions.iter() {
        let production = &plan.lr.cfg.productions[id];
        // An alternative that has a level keeps it, since other conflicts may be settled by it.
        if production.precedence.is_none() {
            written.alternative(&plan.lr.cfg, production).filter(|alternative| alternative.prec.is_none())?;
            edits.push(text::insertion(production.span.end, format!(" %prec {name}")));
        }
    }
    let mut unranked = Vec::new();
    for &token in tokens.iter() {
        if grammar.tokens[token].precedence.is_none() {
            unranked.push(grammar.token_text(token));
        }
    }
    let line = |symbols: &[String]| text::precedence_line(source.notation, Associativity::Unspecified, symbols);
    let mut loose = if edits.is_empty() { Vec::new() } else { vec![line(&[name])] };
    match file.precedence.last().filter(|_| edits.len() < reductions.len()) {
        _ if unranked.is_empty() => {}
        Some(tightest) => edits.push(text::lines_after(source, tightest.span, &[line(&unranked)])),
        None => loose.push(line(&unranked)),
    }
    if !loose.is_empty() {
        edits.push(match file.precedence.first() {
            Some(loosest) => text::lines_before(source, loosest.span.start, &loose),
            None => text::declarations(failure, &loose)?,
        });
    }
    let tokens = written.tokens(group[0].goal.token, tokens);
    let title = format!("always go on with {tokens}; this chooses the reading that shifts");
    Some(Fix { title, edits, chooses: true })
}
