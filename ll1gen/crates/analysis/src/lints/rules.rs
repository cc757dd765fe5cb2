//! Finds rules that make no sense in any class.

use crate::shape;
use ll1gen_base::diagnostic::{Code, Diagnostic, Severity, listing};
use ll1gen_base::graph::{self, Components};
use ll1gen_base::ids::RuleId;
use ll1gen_base::limits;
use ll1gen_base::source::{Notation, Span};
use ll1gen_grammar::cfg::{self, Cfg, Choices, Production, Style, Symbol};
use ll1gen_grammar::{Grammar, TermKind};

/// If any rules derive themselves, `illustrate` may add to the diagnostic of each.
pub fn check_rules(
    grammar: &Grammar,
    illustrate: impl Fn(Cfg, &mut [(RuleId, Diagnostic)]),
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
    let mut cycles = Vec::new();
    for group in &groups {
        cycles.push((group[0], cycle(&cfg, &nullable, group, severity)));
    }
    if cycles.is_empty() {
        diagnostics.extend(huge_empty_tree(&cfg, &nullable));
    } else {
        illustrate(cfg, &mut cycles);
    }
    for (_, diagnostic) in cycles {
        diagnostics.push(diagnostic);
    }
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
    for (index, rule) in grammar.rules.iter().enumerate() {
        if !reachable[index] && !grammar.entries.is_empty() {
            let message = format!("rule `{}` is never used", rule.name);
            diagnostics.push(Diagnostic::warning(Code::UnusedRule, message).at(rule.span, start));
        }
    }
}

/// Reports the recursions that cause rules to match nothing, and not each rule that uses them.
fn endless_rules(cfg: &Cfg, severity: Severity, diagnostics: &mut Vec<Diagnostic>) {
    let productive = shape::productive(cfg);
    let severity = if cfg.entries.iter().all(|&entry| productive[entry]) { severity } else { Severity::Error };
    let needs = shape::edges(cfg, |production, _| !productive[production.lhs]);
    for mut group in shape::cycles(&needs) {
        group.retain(|&rule| cfg.rules[rule].helper.is_none());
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
    let rule = inner_first.iter().map(|&rule| RuleId(rule)).find(|&rule| {
        if !nullable[rule.index()] {
            return false;
        }
        let mut smallest = usize::MAX;
        for production in cfg.productions_of(rule).filter(|production| is_empty(production)) {
            let mut size = 1;
            for symbol in &production.rhs {
                size += if let Symbol::Rule(part) = symbol { sizes[*part] } else { 0 };
            }
            smallest = smallest.min(size);
        }
        sizes[rule] = smallest;
        smallest > limits::EMPTY_TREE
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
    for &rule in group.iter().filter(|&&rule| cfg.rules[rule].helper.is_none()).take(4) {
        if let Some((span, next)) = link(cfg, nullable, group, rule) {
            error = error.at(span, format!("`{}` can be just `{}`", cfg.rules[rule].name, cfg.rules[next].name));
        }
    }
    error.help("make each way round match a token, or remove one")
}

/// An alternative by which `rule` can be just a member of `group`, and that member.
fn link(cfg: &Cfg, nullable: &[bool], group: &[RuleId], rule: RuleId) -> Option<(Span, RuleId)> {
    for production in cfg.productions_of(rule) {
        for (at, symbol) in production.rhs.iter().enumerate() {
            if let Symbol::Rule(next) = *symbol
                && group.contains(&next)
                && shape::stands_alone(nullable, production, at)
            {
                return Some((production.span, next));
            }
        }
    }
    None
}

fn names(cfg: &Cfg, rules: &[RuleId]) -> Vec<String> {
    rules.iter().map(|&rule| format!("`{}`", cfg.rules[rule].name)).collect()
}
