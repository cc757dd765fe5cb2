//! Recursive descent: a function for each rule, and a `match` on the lookahead for each fork.

mod alike;
mod allowed;
mod inlining;
mod lists;
mod needs;
mod paths;
mod tails;

use crate::job::Job;
use crate::text::{GAP, arm, block, comment};
use crate::{names, tables};
use inlining::Inlining;
use ll1gen_analysis::plan::descent::{Branch, Descent, Node, RulePlan};
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::ast::Associativity;
use ll1gen_grammar::cfg::{Production, Symbol};
use needs::Needs;
use paths::Value;
use std::cell::RefCell;

pub(crate) fn emit(job: &Job<'_>, descent: &Descent) -> String {
    let nesting = Nesting::new(job.cfg);
    let emitter = Emitter {
        job,
        descent,
        names: names::of_rules(job.rust.grammar, job.cfg),
        inlining: inlining::choose(descent, &nesting),
        needs: Needs::new(job, descent, &nesting),
        nesting,
        called: Called::default(),
    };
    let mut code: String = (0..job.cfg.entries.len()).map(|entry| emitter.entry(entry)).collect();
    // Writing a function can call for more. They stand in the order of the grammar, each helper after its owner.
    let mut functions: Map<(RuleId, RuleId), String> = Map::new();
    let mut groups: Map<usize, String> = Map::new();
    while let Some(rule) = emitter.called.take_one() {
        let key = (job.cfg.owner(rule), rule);
        if let (Some(plan), false) = (&descent.rules[rule], functions.contains_key(&key)) {
            functions.insert(key, emitter.function(rule, plan));
            if let Some(group) = emitter.nesting.tail_group(rule).filter(|group| !groups.contains_key(group)) {
                groups.insert(group, tails::group(&emitter, group));
            }
        }
    }
    code.extend(functions.into_values().chain(groups.into_values()));
    code
}

/// The rules that have been called, and whose functions may not have been written yet.
#[derive(Default)]
struct Called(RefCell<Vec<RuleId>>);

impl Called {
    fn take_one(&self) -> Option<RuleId> {
        self.0.borrow_mut().pop()
    }
}

struct Emitter<'a> {
    job: &'a Job<'a>,
    descent: &'a Descent,
    nesting: Nesting,
    /// By rule.
    names: Vec<String>,
    inlining: Vec<Inlining>,
    needs: Needs,
    called: Called,
}

/// The values of a function's parameters, or their declarations.
struct Arguments<'a> {
    room: &'a str,
    floor: &'a str,
    follow: &'a str,
    contexts: &'a str,
}

impl Emitter<'_> {
    fn production(&self, id: ProductionId) -> &Production {
        &self.job.cfg.productions[id]
    }

    /// Those that the function of `rule` takes, each after a comma.
    fn list(&self, rule: RuleId, given: Arguments<'_>) -> String {
        let climbs = self.descent.rules[rule].as_ref().is_some_and(|plan| plan.climbs);
        let own = [(self.needs.room[rule], given.room), (climbs, given.floor), (self.needs.follow[rule], given.follow)];
        let own: String = own.iter().filter(|(is_taken, _)| *is_taken).map(|(_, text)| format!(", {text}")).collect();
        own + if self.needs.contexts[rule] { given.contexts } else { "" }
    }

    fn parameters(&self, rule: RuleId) -> String {
        let follow = &format!("follow: {}", self.job.tokens.bits_type());
        self.list(rule, Arguments { room: "room: u32", floor: "floor: u32", follow, contexts: &self.job.parameters })
    }

    /// The parameters, handed on as they are.
    fn same_arguments(&self, rule: RuleId) -> String {
        self.list(rule, Arguments { room: "room", floor: "floor", follow: "follow", contexts: &self.job.arguments })
    }

    /// `after` is the place that the caller goes on from, unless that is the end of the input.
    fn call(&self, rule: RuleId, room: &str, floor: u32, after: Option<&Node>) -> String {
        self.called.0.borrow_mut().push(rule);
        let follow = &after.filter(|_| self.needs.follow[rule]).map_or("0".to_owned(), |node| self.allowed_at(node));
        let arguments =
            self.list(rule, Arguments { room, floor: &floor.to_string(), follow, contexts: &self.job.arguments });
        format!("rule_{}{}(p{arguments})", self.names[rule], self.job.turbofish)
    }

    fn entry(&self, entry: usize) -> String {
        let (job, tokens) = (self.job, self.job.tokens);
        let rule = job.cfg.entries[entry];
        let first = tokens
            .is_steered()
            .then(|| format!(", {}", tokens.bits(tokens.steered_among(&self.descent.sets.first[rule]), None)));
        let body = format!(
            "{};\nlet value = {}?;\nif p.look == {} {{ Ok(value) }} else {{ Err(Stop) }}",
            tokens.call("begin", &first.unwrap_or_default()),
            self.call(rule, &tables::max_depth(job.rust.grammar).to_string(), 0, None),
            tokens.look(TokenId::END),
        );
        job.entry_function(&job.pass.entry(entry), entry, &body)
    }

    /// The rule as it is written, or the form that a helper stands for.
    fn heading(&self, rule: RuleId) -> String {
        let grammar = self.job.rust.grammar;
        let owner = &grammar.rules[self.job.cfg.owner(rule)];
        if self.job.cfg.rules[rule].helper.is_some() {
            return comment(&format!("{}, in {}", self.job.cfg.rules[rule].name, owner.name));
        }
        let mut heading = String::new();
        for (index, alternative) in owner.alternatives.iter().enumerate() {
            let terms: Vec<String> = alternative.terms.iter().map(|term| grammar.term_text(term)).collect();
            let terms = if terms.is_empty() { "%empty".to_owned() } else { terms.join(" ") };
            heading += &comment(&match index {
                0 => format!("{} = {terms}", owner.name),
                _ => format!("{} | {terms}", " ".repeat(owner.name.chars().count().min(20))),
            });
        }
        heading
    }

    fn function(&self, rule: RuleId, plan: &RulePlan) -> String {
        let job = self.job;
        let body = match (&plan.again, self.nesting.tail_group(rule)) {
            (Some(again), _) => {
                lists::simple(self, rule, &plan.start, again).unwrap_or_else(|| self.looping(rule, plan, again))
            }
            (None, Some(group)) => tails::member(self, group, rule),
            (None, None) => self.node(&plan.start, &mut Value(job)),
        };
        let name = format!("rule_{}", self.names[rule]);
        let ty = job.rust.placed_ty(job.ty(rule));
        let parameters = self.parameters(rule);
        let head = format!(
            "{GAP}{}{}\n{}",
            self.heading(rule),
            self.inlining[rule].attribute(),
            job.head(&name, &parameters, &ty)
        );
        let Some((branch, first)) = self.called_first(rule).filter(|_| self.nesting.tail_group(rule).is_none()) else {
            return format!("{head} {{\n{body}\n}}\n");
        };
        let (mark, mark_argument, mark_parameter) = match self.needs_first_mark(rule) {
            true => (format!("let m0 = {};\n", job.here()), ", m0", format!(", m0: {}", job.mark_type())),
            false => (String::new(), "", String::new()),
        };
        let (deeper, call) = self.descend(branch, first);
        let rest = format!("rest_of_{}", self.names[rule]);
        let more = format!("{mark_parameter}{parameters}");
        let first = format!("(first: Parsed<{}>, p: ", job.rust.ty(job.ty(first)));
        format!(
            "{head} {{\n{mark}{deeper}{rest}{}({call}, p{mark_argument}{})\n}}\n\
             {GAP}{}\n{} {{\n{body}\n}}\n",
            job.turbofish,
            self.same_arguments(rule),
            Inlining::Forced.attribute(),
            job.head(&rest, &more, &job.rust.ty(job.ty(rule))).replacen("(p: ", &first, 1),
        )
    }

    /// The rule that a recursive `rule` always starts with, as each level of an expression starts with the next.
    /// One bracket passes through all those levels, so each keeps its frame small in a debug build: it only
    /// makes that call, and hands the result to a second function as `first`.
    fn called_first(&self, rule: RuleId) -> Option<(&Branch, RuleId)> {
        let plan = self.descent.rules[rule].as_ref()?;
        let ([only @ Branch { symbol: Symbol::Rule(first), .. }], None) = (&plan.start.branches[..], plan.start.end)
        else {
            return None;
        };
        let is_list = plan.again.is_some() && self.job.cfg.rules[rule].helper.is_some()
            || only.next.end.is_some_and(|id| self.nesting.continues_list(self.production(id), 0));
        let is_all = plan.again.is_none() && self.passed_on(only).is_some();
        (self.nesting.recursive[rule] && !is_list && !is_all).then_some((only, *first))
    }

    fn needs_first_mark(&self, rule: RuleId) -> bool {
        self.job.cfg.productions_of(rule).any(|production| self.job.marks(production).contains(&0))
    }

    /// A left-recursive rule: its value so far is `v0`.
    fn looping(&self, rule: RuleId, plan: &RulePlan, again: &Node) -> String {
        let start = self.node(&plan.start, &mut Value(self.job));
        let leave = self.leave(rule);
        let mut arms = String::new();
        for branch in &again.branches {
            let tokens: Vec<TokenId> = branch.tokens.tokens().collect();
            let Some(pattern) = self.job.tokens.pattern(&tokens) else { continue };
            let path = self.guards(plan, &tokens, leave) + &self.arm(again, branch, &mut Value(self.job));
            arms += &(self.cell(branch) + &arm(&pattern, &path));
        }
        let (first, later) = match self.job.ty(rule).is_unit() {
            true => ("start?;", "next?;"),
            false => ("let mut v0 = start?;", "v0 = next?;"),
        };
        let ty = self.job.rust.ty(self.job.ty(rule));
        format!(
            "{}let start: Parsed<{ty}> = {{\n{start}\n}};\n{first}\n\
             loop {{\n{}let next: Parsed<{ty}> = match p.look {{\n{arms}{}}};\n{later}\n}}",
            self.mark(again, 0),
            self.mark(again, 1),
            arm("_", leave),
        )
    }

    /// Leaves the loop of `rule`.
    fn leave(&self, rule: RuleId) -> &'static str {
        if self.job.ty(rule).is_unit() { "return Ok(());" } else { "return Ok(v0);" }
    }

    /// Leaves the loop if the operator before this operand binds tighter than the lookahead, which is in `tokens`.
    fn guards(&self, plan: &RulePlan, tokens: &[TokenId], leave: &str) -> String {
        let precedence_of = |token: TokenId| self.job.cfg.token_precedence[token].filter(|_| plan.climbs);
        let guard = |token: TokenId| {
            let Some(precedence) = precedence_of(token) else { return String::new() };
            let level = precedence.level;
            match precedence.associativity {
                Associativity::Left => block(&format!("if floor >= {level}"), leave),
                Associativity::Right | Associativity::Unspecified => block(&format!("if floor > {level}"), leave),
                Associativity::Nonassoc => {
                    block(&format!("if floor > {level}"), leave)
                        + &block(&format!("if floor == {level}"), "return Err(Stop);")
                }
            }
        };
        let mut by_level: Map<u32, Vec<TokenId>> = Map::new();
        for &token in tokens {
            by_level.entry(precedence_of(token).map_or(0, |precedence| precedence.level)).or_default().push(token);
        }
        if by_level.len() == 1 {
            return guard(tokens[0]);
        }
        let ranked = by_level.iter().filter(|(level, _)| **level > 0);
        let arms = ranked.filter_map(|(_, tokens)| {
            Some(format!("{} => {}", self.job.tokens.pattern(tokens)?, guard_block(&guard(tokens[0]))))
        });
        format!("match p.look {{\n{}_ => {{}}\n}}\n", arms.collect::<String>())
    }
}

fn guard_block(guard: &str) -> String {
    format!("{{\n{guard}}}\n")
}
