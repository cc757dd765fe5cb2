//! Recursive descent: a function for each rule, and a `match` on the lookahead for each fork.

mod inlining;
mod lists;
mod tails;

use super::flavor::{Job, mark, operand};
use super::rust::number;
use super::stacks::Types;
use crate::tables;
use inlining::Inlining;
use ll1gen_analysis::plan::descent::{Branch, Descent, Node, RulePlan};
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::ast::Associativity;
use ll1gen_grammar::cfg::{Production, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// An unoptimised function keeps the variables of all its arms in its frame. So in a recursive rule,
/// the arms of a fork at least this wide are closures, which the optimiser puts back.
const WIDE_FORK: usize = 4;

pub(super) fn emit(job: &Job<'_>, descent: &Descent) -> TokenStream {
    let nesting = Nesting::new(job.cfg);
    let tail_types = nesting.tail_groups.iter().map(|group| Types::new(group.iter().map(|&rule| job.ty(rule))));
    let (tail_types, inlining) = (tail_types.collect(), inlining::choose(descent, &nesting));
    let emitter = Emitter { job, descent, nesting, tail_types, inlining };
    let rules = job.cfg.rule_ids().filter_map(|rule| Some(emitter.function(rule, descent.rules[rule].as_ref()?)));
    let groups = (0..emitter.nesting.tail_groups.len()).map(|group| tails::group(&emitter, group));
    let entries = job.cfg.entries.iter().enumerate().map(|(entry, &rule)| {
        let (room, call, end) = (
            number(tables::max_depth(job.rust.grammar)),
            emitter.call(rule, &quote!(room), 0),
            job.tokens.pattern([TokenId::END]),
        );
        let body = quote! {
            let room = #room;
            let value = #call?;
            if p.look == #end { __rt::Ok(value) } else { __rt::Err(__rt::Stop) }
        };
        job.entry_function(entry, &body)
    });
    quote!(#(#rules)* #(#groups)* #(#entries)*)
}

struct Emitter<'a> {
    job: &'a Job<'a>,
    descent: &'a Descent,
    nesting: Nesting,
    /// By group of rules that end in one another.
    tail_types: Vec<Types<'a>>,
    inlining: Vec<Inlining>,
}

/// How the paths of a trie end. Each method gives statements that end in a `Result`.
trait Ending {
    /// `production` is complete, with its operands and marks in scope.
    fn complete(&mut self, production: &Production) -> TokenStream;

    /// The path for a production that has one symbol left, if that is not to be a plain call.
    fn last_call(&mut self, _production: &Production) -> Option<TokenStream> {
        None
    }
}

/// A path ends in its production's value.
struct Value<'a>(&'a Job<'a>);

impl Ending for Value<'_> {
    fn complete(&mut self, production: &Production) -> TokenStream {
        let (steps, value) = (self.0.steps(production), self.0.value(production));
        if production.closes_list { quote!(#steps return __rt::Ok(v0)) } else { quote!(#steps __rt::Ok(#value)) }
    }
}

impl Emitter<'_> {
    fn production(&self, id: ProductionId) -> &Production {
        &self.job.cfg.productions[id]
    }

    /// It holds the rule's own name, for backtraces and profiles.
    fn name(&self, rule: RuleId) -> Ident {
        let owner = self.job.rust.grammar.rules[self.job.cfg.owner(rule)].base_name();
        format_ident!("rule_{}_{}", rule.0, owner.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
    }

    fn call(&self, rule: RuleId, room: &TokenStream, floor: u32) -> TokenStream {
        let (name, arguments) = (self.name(rule), &self.job.arguments);
        let floor = self.descent.rules[rule].as_ref().filter(|plan| plan.climbs).map(|_| number(floor)).into_iter();
        quote!(#name(p, #room #(, #floor)* #arguments))
    }

    /// `room` is how many more levels the input may nest.
    fn function(&self, rule: RuleId, plan: &RulePlan) -> TokenStream {
        let body = match (&plan.again, self.nesting.tail_group(rule)) {
            (Some(again), _) => {
                lists::simple(self, rule, &plan.start, again).unwrap_or_else(|| self.looping(plan, again))
            }
            (None, Some(group)) => tails::member(self, group, rule),
            (None, None) => self.node(&plan.start, &mut Value(self.job)),
        };
        let (name, lifetimes, parameters) = (self.name(rule), &self.job.rust.lifetimes, &self.job.parameters);
        let inline = self.inlining[rule].attribute();
        let (ty, floor) = (self.job.rust.ty(self.job.ty(rule)), plan.climbs.then(|| quote!(, floor: u32)));
        let function = |attribute: TokenStream, name: &Ident, more: TokenStream, body: TokenStream| {
            quote! {
                #attribute
                fn #name<#lifetimes>(#more p: &mut __Cursor<'input, '_>, room: u32 #floor #parameters) -> __rt::Result<#ty, __rt::Stop> { #body }
            }
        };
        let Some((branch, first)) = self.called_first(rule).filter(|_| self.nesting.tail_group(rule).is_none()) else {
            return function(inline, &name, quote!(), body);
        };
        let (rest, first_type) = (format_ident!("{name}_rest"), self.job.rust.ty(self.job.ty(first)));
        let (mark_type, here) = (self.job.mark_type(), self.job.here());
        let (mark_parameter, mark) =
            self.needs_first_mark(rule).then(|| (quote!(m0: #mark_type,), quote!(#here,))).unzip();
        let (deeper, call) = self.descend(branch, first);
        let (floor, arguments) = (plan.climbs.then(|| quote!(, floor)), &self.job.arguments);
        let start = quote!(#deeper #rest(#mark #call, p, room #floor #arguments));
        let mut both = function(inline, &name, quote!(), start);
        let more = quote!(#mark_parameter first: __rt::Result<#first_type, __rt::Stop>,);
        both.extend(function(quote!(#[cfg_attr(not(debug_assertions), inline(always))]), &rest, more, body));
        both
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
        (self.nesting.recursive[rule] && !is_list).then_some((only, *first))
    }

    fn needs_first_mark(&self, rule: RuleId) -> bool {
        self.job.cfg.productions_of(rule).any(|production| self.job.marks(production).contains(&0))
    }

    /// Whether `position` is the start of a rule through `node` whose first symbol has been read already.
    fn is_past(&self, node: &Node, position: usize) -> bool {
        position == 0
            && node.productions.first().is_some_and(|&id| self.called_first(self.production(id).lhs).is_some())
    }

    /// A left-recursive rule: its value so far is `v0`.
    fn looping(&self, plan: &RulePlan, again: &Node) -> TokenStream {
        let (first_mark, start) = (self.mark(again, 0), self.node(&plan.start, &mut Value(self.job)));
        let mut arms = Vec::new();
        for branch in &again.branches {
            let mut by_level: Map<u32, Vec<TokenId>> = Map::new();
            for token in branch.tokens.tokens() {
                let precedence = self.job.cfg.token_precedence[token].filter(|_| plan.climbs);
                by_level.entry(precedence.map_or(0, |precedence| precedence.level)).or_default().push(token);
            }
            let guards = by_level
                .values()
                .map(|tokens| (self.job.tokens.pattern(tokens.iter().copied()), self.guard(plan, tokens[0])));
            let (patterns, guards): (Vec<_>, Vec<_>) = guards.unzip();
            let guard = if let [only] = &guards[..] {
                only.clone()
            } else {
                quote!(match p.look { #(#patterns => { #guards })* _ => {} })
            };
            let path = self.arm(again, branch, &mut Value(self.job));
            arms.push(quote!(#(#patterns)|* => { #guard #path }));
        }
        let next_mark = self.mark(again, 1);
        quote! {
            #first_mark
            let mut v0 = { let start: __rt::Result<_, __rt::Stop> = { #start }; start? };
            loop {
                #next_mark
                let next: __rt::Result<_, __rt::Stop> = match p.look { #(#arms)* _ => return __rt::Ok(v0) };
                v0 = next?;
            }
        }
    }

    /// Leaves the loop if the operator before this operand binds tighter than `token`.
    fn guard(&self, plan: &RulePlan, token: TokenId) -> TokenStream {
        let Some(precedence) = self.job.cfg.token_precedence[token].filter(|_| plan.climbs) else { return quote!() };
        let level = number(precedence.level);
        match precedence.associativity {
            Associativity::Left => quote!(if floor >= #level { return __rt::Ok(v0); }),
            Associativity::Right | Associativity::Unspecified => quote!(if floor > #level { return __rt::Ok(v0); }),
            Associativity::Nonassoc => quote! {
                if floor > #level { return __rt::Ok(v0); }
                if floor == #level { return __rt::Err(__rt::Stop); }
            },
        }
    }

    /// Takes the mark at `position`, if a production through `node` needs it.
    fn mark(&self, node: &Node, position: usize) -> Option<TokenStream> {
        let (name, here) = (mark(position), self.job.here());
        let is_needed = node.productions.iter().any(|&id| self.job.marks(self.production(id)).contains(&position));
        (is_needed && !self.is_past(node, position)).then(|| quote!(let #name = #here;))
    }

    fn node(&self, node: &Node, ending: &mut dyn Ending) -> TokenStream {
        // A path with no forks is one run of statements, however long.
        let (mut code, mut node) = (TokenStream::new(), node);
        loop {
            code.extend(self.mark(node, node.position));
            match (&node.branches[..], node.end) {
                ([], Some(end)) => code.extend(ending.complete(self.production(end))),
                ([only], None) => match self.last_call(only, ending) {
                    Some(call) => code.extend(call),
                    None => {
                        code.extend(self.step(only, false));
                        node = &only.next;
                        continue;
                    }
                },
                _ => code.extend(self.fork(node, ending)),
            }
            return code;
        }
    }

    /// One row of the LL(1) table. What can match nothing is the default: an error then shows at the same token.
    fn fork(&self, node: &Node, ending: &mut dyn Ending) -> TokenStream {
        let mut arms = Vec::new();
        let mut default = node.end.map(|end| ending.complete(self.production(end)));
        for branch in &node.branches {
            let path = self.arm(node, branch, ending);
            if branch.nullable {
                default = Some(path);
            } else {
                let pattern = self.job.tokens.pattern(branch.tokens.tokens());
                arms.push(quote!(#pattern => { #path }));
            }
        }
        let default = default.unwrap_or(quote!(__rt::Err(__rt::Stop)));
        quote!(match p.look { #(#arms)* _ => { #default } })
    }

    fn arm(&self, node: &Node, branch: &Branch, ending: &mut dyn Ending) -> TokenStream {
        let path = self.last_call(branch, ending).unwrap_or_else(|| {
            let (step, rest) = (self.step(branch, true), self.node(&branch.next, ending));
            quote!(#step #rest)
        });
        let rule = self.production(node.productions[0]).lhs;
        let may_leave_loop = branch.next.productions.iter().any(|&id| self.production(id).closes_list);
        if node.branches.len() < WIDE_FORK || !self.nesting.recursive[rule] || may_leave_loop {
            return path;
        }
        quote!(__rt::apart(#[cfg_attr(not(debug_assertions), inline(always))] || { #path }))
    }

    fn last_call(&self, branch: &Branch, ending: &mut dyn Ending) -> Option<TokenStream> {
        let production = self.production(branch.next.end.filter(|_| branch.next.branches.is_empty())?);
        self.nesting.continues_list(production, branch.next.position - 1).then(|| ending.last_call(production))?
    }

    /// Reads the symbol of `branch`. With `is_known`, a token has been seen to be the lookahead.
    fn step(&self, branch: &Branch, is_known: bool) -> TokenStream {
        let position = branch.next.position - 1;
        let productions = || branch.next.productions.iter().map(|&id| self.production(id));
        let target = productions().any(|production| self.job.uses(production, position)).then(|| operand(position));
        match branch.symbol {
            Symbol::Token(token) => {
                let (pattern, take) =
                    (self.job.tokens.pattern([token]), self.job.tokens.take(token, target.as_ref(), self.job.flavor));
                let check =
                    (!is_known).then(|| quote!(match p.look { #pattern => {} _ => return __rt::Err(__rt::Stop) }));
                quote!(#check #take)
            }
            Symbol::Rule(rule) => {
                let (deeper, call) = if self.is_past(&branch.next, position) {
                    (None, quote!(first))
                } else {
                    self.descend(branch, rule)
                };
                // Unoptimised, `?` would keep two more copies of the value in the frame.
                let target = target.map_or(quote!(_), |target| quote!(#target));
                quote!(#deeper let __rt::Ok(#target) = #call else { return __rt::Err(__rt::Stop) };)
            }
        }
    }

    /// The check of depth, if one is due, and the call for the `rule` of `branch`.
    fn descend(&self, branch: &Branch, rule: RuleId) -> (Option<TokenStream>, TokenStream) {
        let position = branch.next.position - 1;
        let mut productions = branch.next.productions.iter().map(|&id| self.production(id));
        // The rest of a list is a plain call only where something else can follow it.
        let nests = productions
            .any(|p| self.nesting.nests(self.job.cfg, p, position) || self.nesting.continues_list(p, position));
        let call = self.call(rule, &if nests { quote!(inner) } else { quote!(room) }, branch.floor);
        (nests.then(|| quote!(let inner = p.deeper(room)?;)), call)
    }
}
