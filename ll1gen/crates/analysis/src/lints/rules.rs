//! Finds rules that make no sense in any class, and precedence that does nothing.

use super::Lr;
use crate::shape;
use ll1gen_base::diagnostic::{Code, Diagnostic, Severity, listing};
use ll1gen_base::graph::{self, Components};
use ll1gen_base::ids::RuleId;
use ll1gen_base::limits;
use ll1gen_base::source::Notation;
use ll1gen_grammar::cfg::{self, Cfg, Choices, Production, Style, Symbol};
use ll1gen_grammar::{Grammar, TermKind};

/// If any rules derive themselves, `illustrate` may add to the diagnostic of each.
pub fn check_rules(
    grammar: &Grammar,
    illustrate: impl FnOnce(Cfg, &mut [(RuleId, Diagnostic)]),
    diagnostics: &mut Vec<Diagnostic>,
) {
    unused_rules(grammar, diagnostics);
    let cfg = match cfg::lower(grammar, Style::Lr, &Choices::default()) {
        Ok(cfg) => cfg,
        Err(fault) => return diagnostics.push(*fault),
    };
    // Bison drops a useless rule, and treats a cycle as a conflict.
    let severity = if grammar.notation == Notation::Yacc { Severity::Warning } else { Severity::Error };
    endless_rules(&cfg, severity, diagnostics);
    let nullable = shape::nullable(&cfg);
    let groups = shape::cyclic(&cfg, &nullable);
    let mut cycles: Vec<_> = groups.iter().map(|group| (group[0], cycle(&cfg, &nullable, group, severity))).collect();
    if cycles.is_empty() {
        diagnostics.extend(huge_empty_tree(&cfg, &nullable));
    } else {
        illustrate(cfg, &mut cycles);
    }
    diagnostics.extend(cycles.into_iter().map(|(_, diagnostic)| diagnostic));
}

fn unused_rules(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut edges = vec![Vec::new(); grammar.rules.len()];
    for (rule, edges) in grammar.rules.iter().zip(&mut edges) {
        rule.walk(&mut |term| {
            if let TermKind::Rule(used) = term.kind {
                edges.push(used.0);
            }
        });
    }
    let reachable = graph::reachable(&edges, grammar.entries.iter().map(|entry| entry.0));
    let start = if grammar.notation == Notation::Native {
        "no `pub` rule leads to it"
    } else {
        "the start rule does not lead to it"
    };
    for (rule, _) in
        grammar.rules.iter().zip(reachable).filter(|(_, reachable)| !reachable && !grammar.entries.is_empty())
    {
        diagnostics.push(
            Diagnostic::warning(Code::UnusedRule, format!("rule `{}` is never used", rule.name)).at(rule.span, start),
        );
    }
}

/// Reports the recursions that cause rules to match nothing, and not each rule that uses them.
fn endless_rules(cfg: &Cfg, severity: Severity, diagnostics: &mut Vec<Diagnostic>) {
    let productive = shape::productive(cfg);
    let severity = if cfg.entries.iter().all(|&entry| productive[entry]) { severity } else { Severity::Error };
    for group in graph::cycles(&shape::edges(cfg, |production, _| !productive[production.lhs])) {
        let group: Vec<RuleId> =
            group.into_iter().map(RuleId).filter(|&rule| cfg.rules[rule].helper.is_none()).collect();
        let Some(&first) = group.first() else { continue };
        let needed = if group.len() == 1 { "the rule itself".to_owned() } else { listing(&names(cfg, &group), "or") };
        let error =
            Diagnostic::new(severity, Code::NoBaseCase, format!("rule `{}` has no base case", cfg.rules[first].name))
                .at(cfg.rules[first].span, "no input can match this")
                .help(format!("add an alternative that does not need {needed}"));
        diagnostics.push(error);
    }
}

/// `a = b b; b = c c; …` doubles the tree of no input at each rule, and a parser would make every node.
fn huge_empty_tree(cfg: &Cfg, nullable: &[bool]) -> Option<Diagnostic> {
    let is_empty = |production: &Production| shape::all_nullable(nullable, &production.rhs);
    let mut sizes = vec![0usize; cfg.rules.len()];
    let inner_first = Components::new(&shape::edges(cfg, |production, _| is_empty(production))).order;
    let rule = inner_first.into_iter().map(RuleId).filter(|rule| nullable[rule.index()]).find(|&rule| {
        let size = |symbol: &Symbol| if let Symbol::Rule(part) = symbol { sizes[*part] } else { 0 };
        let ways = cfg.productions_of(rule).filter(|production| is_empty(production));
        sizes[rule] = 1 + ways.map(|production| production.rhs.iter().map(size).sum::<usize>()).min().unwrap_or(0);
        sizes[rule] > limits::EMPTY_TREE
    })?;
    let rule = &cfg.rules[cfg.owner(rule)];
    let message = format!("rule `{}` takes more than {} steps to match nothing", rule.name, limits::EMPTY_TREE);
    Some(
        Diagnostic::error(Code::Limit, message)
            .at(rule.span, "")
            .help("remove some of the empty alternatives below it"),
    )
}

fn cycle(cfg: &Cfg, nullable: &[bool], group: &[RuleId], severity: Severity) -> Diagnostic {
    let first = &cfg.rules[group[0]];
    if first.helper.is_some() {
        return Diagnostic::new(severity, Code::EmptyRepeat, "this repeats something that can match nothing")
            .at(first.span, "it could go round any number of times on no input")
            .help("make the repeated part match at least one token: `(x?)*` is just `x*`");
    }
    let mut error = Diagnostic::new(severity, Code::Cycle, format!("rule `{}` can derive itself", first.name));
    let users: Vec<RuleId> = group.iter().copied().filter(|&rule| cfg.rules[rule].helper.is_none()).collect();
    for &rule in users.iter().take(4) {
        let link = cfg.productions_of(rule).find_map(|production| {
            production.rhs.iter().enumerate().find_map(|(at, symbol)| match symbol {
                Symbol::Rule(next) if group.contains(next) && shape::stands_alone(nullable, production, at) => {
                    Some((production.span, *next))
                }
                _ => None,
            })
        });
        if let Some((span, next)) = link {
            error = error.at(span, format!("`{}` can be just `{}`", cfg.rules[rule].name, cfg.rules[next].name));
        }
    }
    error.help("make each way round match a token, or remove one")
}

fn names(cfg: &Cfg, rules: &[RuleId]) -> Vec<String> {
    rules.iter().map(|&rule| format!("`{}`", cfg.rules[rule].name)).collect()
}

/// Warns once for each line of the grammar that ranks symbols to no effect.
pub fn check_precedence(grammar: &Grammar, lr: &Lr, line_of: impl Fn(u32) -> usize, diagnostics: &mut Vec<Diagnostic>) {
    let mut used = vec![false; grammar.ranked.len()];
    for contest in &lr.table.contests {
        for &(production, _) in &contest.rulings {
            let sides = [lr.cfg.productions[production].precedence, lr.cfg.token_precedence[contest.token]];
            sides.iter().flatten().for_each(|precedence| used[precedence.symbol as usize] = true);
        }
    }
    let idle: Vec<_> = grammar.ranked.iter().zip(used).filter(|(_, used)| !used).map(|(symbol, _)| symbol).collect();
    for line in idle.chunk_by(|a, b| line_of(a.1.start) == line_of(b.1.start)) {
        let names: Vec<String> = line.iter().map(|(name, _)| format!("`{name}`")).collect();
        let message = format!("the precedence of {} settles no conflict", listing(&names, "and"));
        let warning = line
            .iter()
            .fold(Diagnostic::warning(Code::UselessPrecedence, message), |warning, (_, span)| warning.at(*span, ""));
        diagnostics.push(warning.note("the grammar parses the same without it"));
    }
}
