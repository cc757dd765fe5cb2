//! The loop for `x+` and for separated lists, with the element's code once and the list grown in place.

use super::Emitter;
use super::paths::Ending;
use crate::job::Job;
use ll1gen_analysis::plan::descent::Node;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::ordered::Set;
use ll1gen_grammar::cfg::{Production, Symbol};

const DONE: &str = "Ok(())";

struct Push<'a>(&'a Job<'a>);

impl Ending for Push<'_> {
    fn complete(&mut self, production: &Production) -> String {
        let push = self.0.element(production).map(|element| format!("__rt::push(&mut list, {element});\n"));
        self.0.steps(production) + &push.unwrap_or_default() + DONE
    }
}

/// `None` unless `rule` is such a list, and any separator is one token.
pub(super) fn simple(emitter: &Emitter<'_>, rule: RuleId, start: &Node, again: &Node) -> Option<String> {
    let job = emitter.job;
    job.cfg.is_list(rule).then_some(())?;
    let later: Vec<&Production> =
        again.productions.iter().map(|&id| emitter.production(id)).filter(|later| !later.closes_list).collect();
    let repeats_after = |skipped: usize| {
        later.len() == start.productions.len()
            && start.productions.iter().map(|&id| emitter.production(id)).zip(&later).all(|(first, later)| {
                later.rhs.get(skipped..) == Some(&first.rhs) && later.recipe.steps.len() == first.recipe.steps.len()
            })
    };
    let go_on_at = |node: &Node| {
        let tokens: Set<TokenId> = node.branches.iter().flat_map(|branch| branch.tokens.tokens()).collect();
        Some(format!("let ({}) = p.look else {{ break }};\n", job.tokens.pattern(&tokens)?))
    };
    let may_trail = later.len() < again.productions.len();
    let between = match &again.branches[..] {
        _ if repeats_after(1) && !may_trail => go_on_at(again)?,
        [separator] if repeats_after(2) && matches!(separator.symbol, Symbol::Token(_)) => {
            let trailing = if may_trail { go_on_at(start)? } else { String::new() };
            go_on_at(again)? + &emitter.step(separator, true) + &trailing
        }
        _ => return None,
    };
    let element = emitter.node(start, &mut Push(job));
    let element = match element.strip_suffix(DONE) {
        Some(statements) => statements.to_owned(),
        None => format!("let pushed: Parsed<()> = {{\n{element}\n}};\npushed?;\n"),
    };
    let each = format!("loop {{\n{element}{between}}}\n");
    if job.ty(rule).is_unit() {
        return Some(each + DONE);
    }
    let site = rule.0;
    Some(format!(
        "let mut list = p.building.start({site}, room as usize);\n{each}\
         p.building.finish({site}, room as usize, list.len());\nOk(list)"
    ))
}
