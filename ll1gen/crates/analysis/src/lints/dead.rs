//! Finds alternatives that lose every conflict they are in: Bison's "rule useless in parser due to conflicts".

use crate::lookahead;
use crate::plan::Lr;
use crate::table::{Action, Contest, Ruling};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ids::{ProductionId, StateId};
use ll1gen_base::ordered::Map;
use ll1gen_base::source::Span;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::{Production, Symbol};

/// For each production, whether some state that the parser can reach reduces it.
pub fn reduced_productions(lr: &Lr) -> Vec<bool> {
    let table = &lr.table;
    let mut reduced = vec![table.contests.is_empty(); lr.cfg.productions.len()];
    if table.contests.is_empty() {
        return reduced;
    }
    // SLR(1) also reduces on tokens that cannot come next there, which would hide a loss.
    let exact = (lr.class == Class::Slr1).then(|| lookahead::lalr1(&lr.cfg, &lr.sets, &table.automaton));
    let lookaheads = match &exact {
        Some(Ok(lookaheads)) => lookaheads,
        _ => &table.lookaheads,
    };
    for state in table.automaton.state_ids() {
        for (index, &id) in table.automaton.states[state].reductions.iter().enumerate() {
            if table.reachable[state] && !reduced[id] {
                let wins = |token| table.contest(state, token).is_none_or(|it| it.action == Action::Reduce(id));
                reduced[id] = lookaheads[state][index].tokens().any(wins);
            }
        }
    }
    reduced
}

/// Warns once for each alternative that, in some way of writing it out, the parser never uses.
pub fn check_dead_alternatives(grammar: &Grammar, lr: &Lr, diagnostics: &mut Vec<Diagnostic>) {
    let reduced = reduced_productions(lr);
    if !reduced.contains(&false) {
        return;
    }
    let losses = losses(lr, &reduced);
    let mut by_alternative: Map<Span, Vec<ProductionId>> = Map::new();
    for id in lr.cfg.production_ids() {
        // `%greedy` is there to keep a form from ending.
        if lr.cfg.productions[id].not_before.is_none() {
            by_alternative.entry(lr.cfg.productions[id].span).or_default().push(id);
        }
    }
    for (&span, productions) in by_alternative.iter() {
        let Some(&dead) = productions.iter().find(|&&id| !reduced[id]) else { continue };
        let production = &lr.cfg.productions[dead];
        let rule = &lr.cfg.rules[lr.cfg.owner(production.lhs)].name;
        let is_partly_used = productions.iter().any(|&id| reduced[id]);
        let message = if is_partly_used {
            format!("this part of `{rule}` can never match as `{}`", lr.cfg.symbols_text(grammar, &production.rhs))
        } else {
            format!("this alternative of `{rule}` can never match")
        };
        let warning = Diagnostic::warning(Code::DeadAlternative, message);
        diagnostics.push(match losses[dead] {
            Some(contest) => with_cause(grammar, lr, dead, contest, warning),
            None => warning.at(span, "every way to its end is closed by the way that a conflict is settled"),
        });
    }
}

/// For each production that is never reduced, a conflict in which it loses.
fn losses<'a>(lr: &'a Lr, reduced: &[bool]) -> Vec<Option<&'a Contest>> {
    let automaton = &lr.table.automaton;
    let mut losses = vec![None; reduced.len()];
    for contest in &lr.table.contests {
        if !lr.table.reachable[contest.state] {
            continue;
        }
        let mut losers = contest.reductions.clone();
        for &(id, _) in &contest.rulings {
            losers.push(id);
        }
        if let Some(target) = cut_target(lr, contest) {
            for &item in &automaton.states[target].kernel {
                losers.extend(automaton.items.production(item));
            }
        }
        for &id in &losers {
            if !reduced[id.index()] {
                losses[id].get_or_insert(contest);
            }
        }
    }
    losses
}

/// Where the shift would have led, if precedence removed one.
fn cut_target(lr: &Lr, contest: &Contest) -> Option<StateId> {
    lr.table.automaton.target(contest.state, Symbol::Token(contest.token)).filter(|_| !contest.shift)
}

fn with_cause(grammar: &Grammar, lr: &Lr, dead: ProductionId, contest: &Contest, warning: Diagnostic) -> Diagnostic {
    let token = grammar.token_text(contest.token);
    let name = |production: &Production| &lr.cfg.rules[production.lhs].name;
    let span = lr.cfg.productions[dead].span;
    let warning = match contest.action {
        Action::Reduce(winner) => {
            let winner = &lr.cfg.productions[winner];
            let warning = warning.at(span, format!("it loses a conflict on {token}"));
            warning.at(winner.span, format!("this `{}` ends there instead", name(winner)))
        }
        Action::Error => warning.at(span, format!("`%nonassoc` makes {token} a syntax error where this needs it")),
        _ => warning.at(span, format!("where it could end, the parser goes on with {token} instead")),
    };
    let is_by_default = contest.reductions.contains(&dead) || contest.rulings.is_empty();
    if is_by_default {
        let rule = "an open conflict goes to the shift, or else to the earlier alternative";
        return warning.note(rule).help("remove the alternative, or change the rules so that the conflict goes");
    }
    let is_nonassoc = contest.rulings.iter().any(|&(_, ruling)| ruling == Ruling::Error);
    let how = if is_nonassoc { "forbids it" } else { "settles the conflict" };
    let warning = match lr.cfg.token_precedence[contest.token] {
        Some(precedence) => warning.at(grammar.ranked[precedence.symbol as usize].1, format!("this precedence {how}")),
        None => warning,
    };
    warning.help("remove the alternative, or remove the precedence to see the conflict explained")
}
