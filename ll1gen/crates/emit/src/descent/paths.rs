//! The code for the paths through a rule's alternatives, from fork to fork.

use super::Emitter;
use crate::job::{Job, mark, operand};
use crate::text::{arm, block, comment};
use ll1gen_analysis::plan::descent::{Branch, Node};
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_grammar::cfg::{Production, Symbol};

/// An unoptimised function keeps the variables of all its arms in its frame. So in a recursive rule,
/// the arms of a fork at least this wide are closures, which the optimiser puts back.
const WIDE_FORK: usize = 4;

/// How many of the productions that share a path are shown above it.
pub(super) const SHOWN: usize = 6;

/// How the paths of a trie end.
pub(super) trait Ending {
    /// `production` is complete, with its operands and marks in scope. The code ends in a `Parsed`.
    fn complete(&mut self, production: &Production) -> String;

    /// The path for a production that has one symbol left, if that is not to be a plain call.
    fn last_call(&mut self, _production: &Production) -> Option<String> {
        None
    }

    /// Whether a path ends in the value of its own rule.
    fn is_value(&self) -> bool {
        false
    }
}

/// A path ends in its production's value.
pub(super) struct Value<'a>(pub &'a Job<'a>);

impl Ending for Value<'_> {
    fn complete(&mut self, production: &Production) -> String {
        let leave = if production.closes_list { "return " } else { "" };
        let (steps, value) = self.0.steps_and_value(production);
        format!("{steps}{leave}Ok({value})")
    }

    fn is_value(&self) -> bool {
        true
    }
}

impl Emitter<'_> {
    /// Whether `position` is the start of a rule through `node` whose first symbol has been read already.
    fn is_past(&self, node: &Node, position: usize) -> bool {
        position == 0
            && node.productions.first().is_some_and(|&id| self.called_first(self.production(id).lhs).is_some())
    }

    /// Takes the mark at `position`, if a production through `node` needs it.
    pub(super) fn mark(&self, node: &Node, position: usize) -> String {
        let is_needed = node.productions.iter().any(|&id| self.job.marks(self.production(id)).contains(&position));
        match is_needed && !self.is_past(node, position) {
            true => format!("let {} = {};\n", mark(position), self.job.here()),
            false => String::new(),
        }
    }

    /// Only recovery can take the `error` token.
    pub(super) fn is_error(&self, branch: &Branch) -> bool {
        self.job.rust.grammar.error_token.is_some_and(|error| branch.symbol == Symbol::Token(error))
    }

    pub(super) fn node(&self, mut node: &Node, ending: &mut dyn Ending) -> String {
        // A path with no forks is one run of statements, however long.
        let mut code = String::new();
        loop {
            code += &self.mark(node, node.position);
            code += &match (&node.branches[..], node.end) {
                ([], Some(end)) => ending.complete(self.production(end)),
                ([only], None) if self.is_error(only) => "Err(Stop)".to_owned(),
                ([only], None) => match self.last_call(only, ending) {
                    Some(call) => call,
                    None => {
                        code += &self.step(only, false);
                        node = &only.next;
                        continue;
                    }
                },
                _ => self.fork(node, ending),
            };
            return code;
        }
    }

    /// The productions in the cell of the LL(1) table that `branch` is.
    pub(super) fn cell(&self, branch: &Branch) -> String {
        let productions = &branch.next.productions;
        let dot = Some(branch.next.position - 1).filter(|&dot| dot > 0);
        let shown: String =
            productions.iter().take(SHOWN).map(|&id| self.job.shown(self.production(id), dot)).collect();
        if productions.len() > SHOWN {
            shown + &comment(&format!("and {} more", productions.len() - SHOWN))
        } else {
            shown
        }
    }

    /// One row of the LL(1) table. What can match nothing is the default: an error then shows at the same token.
    fn fork(&self, node: &Node, ending: &mut dyn Ending) -> String {
        let mut arms = String::new();
        let mut default = None;
        let (alike, others) = self.alike_tokens(node);
        for (take, branches) in &alike {
            arms += &self.shared_arm(node, take, branches, ending);
        }
        for branch in others {
            let tokens: Vec<TokenId> = branch.tokens.tokens().collect();
            if branch.nullable {
                default = Some(self.cell(branch) + &arm("_", &self.arm(node, branch, ending)));
            } else if let Some(pattern) = self.job.tokens.pattern(&tokens) {
                arms += &(self.cell(branch) + &arm(&pattern, &self.arm(node, branch, ending)));
            }
        }
        let default = default.unwrap_or_else(|| match node.end.map(|end| self.production(end)) {
            Some(end) => {
                self.job.shown(end, Some(node.position).filter(|&dot| dot > 0)) + &arm("_", &ending.complete(end))
            }
            None => arm("_", "Err(Stop)"),
        });
        format!("match p.look {{\n{arms}{default}}}")
    }

    pub(super) fn arm(&self, node: &Node, branch: &Branch, ending: &mut dyn Ending) -> String {
        let path = self
            .last_call(branch, ending)
            .unwrap_or_else(|| self.step(branch, true) + &self.node(&branch.next, ending));
        self.apart(node, &[branch], path)
    }

    /// The `path` for some `branches` of `node`, as a closure if its variables would weigh on a recursion.
    pub(super) fn apart(&self, node: &Node, branches: &[&Branch], path: String) -> String {
        let rule = self.production(node.productions[0]).lhs;
        let mut productions = branches.iter().flat_map(|branch| &branch.next.productions);
        let may_leave_loop = productions.any(|&id| self.production(id).closes_list);
        if node.branches.len() < WIDE_FORK || !self.nesting.recursive[rule] || may_leave_loop {
            return path;
        }
        format!("__rt::apart(#[cfg_attr(not(debug_assertions), inline(always))] || {{\n{path}\n}})")
    }

    fn last_call(&self, branch: &Branch, ending: &mut dyn Ending) -> Option<String> {
        let production = self.production(branch.next.end.filter(|_| branch.next.branches.is_empty())?);
        let position = branch.next.position - 1;
        if self.nesting.continues_list(production, position) {
            return ending.last_call(production);
        }
        let rule = self.passed_on(branch).filter(|_| ending.is_value() && !self.is_past(&branch.next, position))?;
        let (deeper, call) = self.descend(branch, rule);
        Some(deeper + &call)
    }

    /// The rule that `branch` reads, if the path then ends with that rule's result.
    pub(super) fn passed_on(&self, branch: &Branch) -> Option<RuleId> {
        let Symbol::Rule(rule) = branch.symbol else { return None };
        let production = self.production(branch.next.end.filter(|_| branch.next.branches.is_empty())?);
        let ty = self.job.ty(rule);
        let passes = self.job.only_passes(production, Some(branch.next.position - 1))
            || ty.is_unit() && self.job.only_passes(production, None);
        (passes && ty == self.job.ty(production.lhs) && !production.closes_list).then_some(rule)
    }

    /// Reads the symbol of `branch`. With `is_known`, a token has been seen to be the lookahead.
    pub(super) fn step(&self, branch: &Branch, is_known: bool) -> String {
        let tokens = self.job.tokens;
        let position = branch.next.position - 1;
        let is_used = branch.next.productions.iter().any(|&id| self.job.uses(self.production(id), position));
        let target = is_used.then(|| operand(position));
        match branch.symbol {
            Symbol::Token(token) => {
                let check = match tokens.look(token) {
                    _ if is_known => String::new(),
                    look if look.ends_with("!()") => format!("let ({look}) = p.look else {{ return Err(Stop) }};\n"),
                    look => block(&format!("if p.look != {look}"), "return Err(Stop);"),
                };
                check + &tokens.take(token, target.as_deref(), &self.allowed_argument(&branch.next))
            }
            Symbol::Rule(rule) => {
                let is_past = self.is_past(&branch.next, position);
                let (deeper, call) =
                    if is_past { (String::new(), "first".to_owned()) } else { self.descend(branch, rule) };
                // Unoptimised, `?` would keep two more copies of the value in the frame.
                match target {
                    None if self.job.ty(rule).is_unit() => format!("{deeper}{call}?;\n"),
                    _ => format!(
                        "{deeper}let Ok({}) = {call} else {{ return Err(Stop) }};\n",
                        target.as_deref().unwrap_or("_")
                    ),
                }
            }
        }
    }

    /// The check of depth, if one is due, and the call for the `rule` of `branch`.
    pub(super) fn descend(&self, branch: &Branch, rule: RuleId) -> (String, String) {
        let position = branch.next.position - 1;
        let mut productions = branch.next.productions.iter().map(|&id| self.production(id));
        // The rest of a list is a plain call only where something else can follow it.
        let nests = productions
            .any(|it| self.nesting.nests(self.job.cfg, it, position) || self.nesting.continues_list(it, position));
        let deeper = if nests { "let inner = p.deeper(room)?;\n" } else { "" };
        (deeper.to_owned(), self.call(rule, if nests { "inner" } else { "room" }, branch.floor, Some(&branch.next)))
    }
}
