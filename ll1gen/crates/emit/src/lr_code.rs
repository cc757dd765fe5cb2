//! An LR parser as one function, with its states as code.
//!
//! A state that is entered on a token is an arm of `match state`. One that is entered on a rule is
//! written after the block that the rule's reductions break out of, and has the rule's value in hand,
//! so a chain of reductions moves nothing through memory:
//!
//! ```text
//! loop { let top = 'list: { let top = 'item: { match state { … } };  gotos on item };  gotos on list }
//! ```

use crate::flavor::{Flavor, Job, mark, operand};
use crate::lr_layout::Layout;
use crate::rust::{lifetime, number};
use crate::stacks::Stacks;
use crate::tables;
use ll1gen_analysis::automaton::{Automaton, Item};
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::{ProductionId, RuleId, StateId, TokenId};
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::Symbol;
use ll1gen_runtime::__v1::format::SCANNED;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::cell::RefCell;

pub(crate) fn emit(job: &Job<'_>, lr: &Lr) -> TokenStream {
    let (automaton, layout) = (&lr.table.automaton, Layout::new(job, lr));
    let token_types =
        automaton.state_ids().skip(lr.cfg.entries.len()).filter_map(|state| match automaton.symbol(state) {
            Symbol::Token(token) if layout.valued[automaton.states[state].kernel[0] as usize] => {
                Some(&job.rust.grammar.tokens[token].ty)
            }
            _ => None,
        });
    let (stacks, nesting) = (Stacks::new(job, token_types), Nesting::new(&lr.cfg));
    let depth_rules: Vec<_> = automaton.state_ids().map(|state| tables::lr::depth_rule(lr, &nesting, state)).collect();
    let keeps_marks = lr.cfg.productions.iter().any(|production| !job.marks(production).is_empty());
    let emitter = Emitter { job, lr, automaton, layout, stacks, depth_rules, keeps_marks, labels: RefCell::default() };
    let run = emitter.function();
    let entries = lr.cfg.entries.iter().enumerate().map(|(entry, &rule)| {
        let (label, arguments) = (emitter.label(Target::State(StateId::new(entry))), &job.arguments);
        let value = emitter.stacks.pop(job.ty(rule));
        job.entry_function(entry, &quote!(let stacks = &mut new_stacks(); run(p, stacks, #label #arguments)?; #value))
    });
    quote!(#run #(#entries)*)
}

/// What an arm of `match state` does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    State(StateId),
    /// Goes back in to the gotos on a rule, whose value is on its stack.
    Goto(RuleId),
}

struct Emitter<'a> {
    job: &'a Job<'a>,
    lr: &'a Lr,
    automaton: &'a Automaton,
    layout: Layout,
    stacks: Stacks<'a>,
    depth_rules: Vec<Option<(Item, bool)>>,
    keeps_marks: bool,
    /// The targets that have a number of their own, after those of the lookaheads.
    labels: RefCell<Vec<Target>>,
}

/// Where a state's code stands, and what it has in hand.
#[derive(Clone, Copy)]
struct Site<'a> {
    state: StateId,
    /// How many blocks it is already outside.
    depth: usize,
    /// The type of `top`, the value of the symbol just read, if that is not on a stack.
    top: Option<&'a Type>,
}

impl<'a> Emitter<'a> {
    fn label(&self, target: Target) -> Literal {
        let mut labels = self.labels.borrow_mut();
        let index = labels.iter().position(|&other| other == target).unwrap_or(labels.len());
        if index == labels.len() {
            labels.push(target);
        }
        number(SCANNED as usize + self.lr.cfg.token_count() + index)
    }

    /// A list is grown where it lies, so it is never in hand.
    fn in_hand(&self, rule: RuleId) -> Option<&'a Type> {
        Some(self.job.ty(rule)).filter(|ty| !ty.is_unit() && !self.lr.cfg.is_list(rule))
    }

    fn function(&self) -> TokenStream {
        (0..self.lr.cfg.entries.len()).for_each(|entry| _ = self.label(Target::State(StateId::new(entry))));
        let gotos: Vec<TokenStream> =
            self.layout.order.iter().enumerate().map(|(depth, &rule)| self.gotos(rule, depth + 1)).collect();
        let mut arms = Vec::new();
        for (token, state) in
            self.layout.usual_shifts.iter().enumerate().filter_map(|(token, state)| Some((token, (*state)?)))
        {
            let (pattern, code) = (self.job.tokens.pattern([TokenId::new(token)]), self.shifted(state));
            arms.push(quote!(#pattern => { #code }));
        }
        // Writing an arm can add labels.
        for index in 0.. {
            let Some(target) = self.labels.borrow().get(index).copied() else { break };
            let code = match target {
                Target::State(state) if state.index() < self.lr.cfg.entries.len() => {
                    self.state(Site { state, depth: 0, top: None })
                }
                Target::State(state) => self.shifted(state),
                Target::Goto(rule) => {
                    let (block, value) = (block(rule), self.in_hand(rule).map(|ty| self.stacks.pop(ty)).into_iter());
                    quote!(break #block #(#value?)*;)
                }
            };
            let label = self.label(target);
            arms.push(quote!(#label => { #code }));
        }
        let mut code = quote!(match state { #(#arms)* _ => return __rt::Err(__rt::Stop) });
        for (&rule, gotos) in self.layout.order.iter().zip(gotos) {
            let (block, ty) = (block(rule), self.job.rust.ty(self.in_hand(rule).unwrap_or(&Type::Unit)));
            code = quote!(let top: #ty = #block: { #code }; #gotos);
        }
        let (lifetimes, stacks, parameters) =
            (&self.job.rust.lifetimes, self.stacks.definition(self.job), &self.job.parameters);
        let mark = match self.job.flavor {
            _ if !self.keeps_marks => quote!(()),
            Flavor::Tree => quote!(u32),
            _ => quote!(__rt::Mark),
        };
        quote! {
            #stacks
            fn run<#lifetimes>(p: &mut __Cursor<'input, '_>, stacks: &mut __Stacks<#lifetimes>, mut state: u32 #parameters) -> __rt::Result<(), __rt::Stop> {
                let mut frames = __rt::Frames::<#mark>::default();
                'run: loop { #code }
            }
        }
    }

    fn gotos(&self, rule: RuleId, depth: usize) -> TokenStream {
        let mut sources: Map<StateId, Vec<Literal>> = Map::new();
        for state in self.automaton.state_ids().filter(|&state| self.lr.table.reachable[state]) {
            if let Some(target) = self.automaton.target(state, Symbol::Rule(rule)) {
                sources.entry(target).or_default().push(number(state.0));
            }
        }
        let code = |state: StateId| self.state(Site { state, depth, top: self.in_hand(rule) });
        let Some(usual) = sources.iter().max_by_key(|(_, sources)| sources.len()).map(|(&state, _)| state) else {
            return quote!(return __rt::Err(__rt::Stop));
        };
        let arms = sources.iter().filter(|(state, _)| **state != usual).map(|(&state, sources)| {
            let code = code(state);
            quote!(#(#sources)|* => { #code })
        });
        let usual = code(usual);
        if sources.len() == 1 { usual } else { quote!(match frames.state() { #(#arms)* _ => { #usual } }) }
    }

    /// A state that is entered by taking the lookahead.
    fn shifted(&self, state: StateId) -> TokenStream {
        let Symbol::Token(token) = self.automaton.symbol(state) else { return quote!() };
        let top = Some(&self.job.rust.grammar.tokens[token].ty)
            .filter(|_| self.layout.valued[self.automaton.states[state].kernel[0] as usize]);
        let take = self.job.tokens.take(token, top.map(|_| format_ident!("top")).as_ref(), self.job.flavor);
        let rest = self.state(Site { state, depth: 0, top });
        quote!(#take #rest)
    }

    fn is_framed(&self, state: StateId) -> bool {
        state.index() < self.lr.cfg.entries.len() || self.layout.framed[self.automaton.states[state].kernel[0] as usize]
    }

    fn state(&self, site: Site<'_>) -> TokenStream {
        let row = &self.layout.rows[site.state];
        let is_usual = |action: &Action, tokens: &[TokenId]| matches!(action, Action::Shift(state) if self.layout.usual_shifts[tokens[0]] == Some(*state));
        let usual: Set<TokenId> = row
            .others
            .iter()
            .filter(|(action, tokens)| is_usual(action, tokens))
            .map(|(_, tokens)| tokens[0])
            .collect();
        let mut arms = Vec::new();
        if !usual.is_empty() {
            let (pattern, stay) = (self.job.tokens.pattern(usual), self.stay(site));
            arms.push(quote!(#pattern => { #stay state = p.look; continue 'run; }));
        }
        for (&action, tokens) in row.others.iter().filter(|(action, tokens)| !is_usual(action, tokens)) {
            let (pattern, code) = (self.job.tokens.pattern(tokens.iter().copied()), self.act(site, action));
            arms.push(quote!(#pattern => { #code }));
        }
        let default = self.act(site, row.default);
        if arms.is_empty() { default } else { quote!(match p.look { #(#arms)* _ => { #default } }) }
    }

    /// Puts the state and its value on the stacks. A reduction that would pop them at once does without.
    fn stay(&self, site: Site<'_>) -> TokenStream {
        let value = site.top.and_then(|ty| self.stacks.push(ty, &quote!(top)));
        if !self.is_framed(site.state) {
            return quote!(#value);
        }
        let (state, mark) = (number(site.state.0), if self.keeps_marks { self.job.here() } else { quote!(()) });
        let room = match self.depth_rules[site.state] {
            None => quote::ToTokens::into_token_stream(number(tables::max_depth(self.job.rust.grammar))),
            Some((item, nests)) => {
                let below = number(self.layout.frames_before(self.lr, item));
                if nests { quote!(p.nested(frames.room(#below))?) } else { quote!(frames.room(#below)) }
            }
        };
        quote!(#value frames.push(#state, #room, #mark);)
    }

    fn act(&self, site: Site<'_>, action: Action) -> TokenStream {
        match action {
            Action::Error => quote!(return __rt::Err(__rt::Stop);),
            Action::Accept => {
                let value = site.top.and_then(|ty| self.stacks.push(ty, &quote!(top)));
                quote!(#value return __rt::Ok(());)
            }
            Action::Shift(state) => {
                let (stay, label) = (self.stay(site), self.label(Target::State(state)));
                quote!(#stay state = #label; continue 'run;)
            }
            Action::Reduce(production) => self.reduce(site, production),
        }
    }

    fn reduce(&self, site: Site<'_>, id: ProductionId) -> TokenStream {
        let (job, production) = (self.job, &self.lr.cfg.productions[id]);
        let (rule, length, first) = (production.lhs, production.rhs.len(), self.automaton.items.first(id));
        let mut code = if length == 0 { self.stay(site) } else { TokenStream::new() };
        let frames = self.layout.frames_before(self.lr, first + length as Item);
        for position in job.marks(production) {
            let framed_up_to =
                (1..=position).filter(|&dot| dot < length && self.layout.framed[first as usize + dot]).count();
            let (name, below) = (mark(position), number(frames - framed_up_to));
            let value = if position == length { job.here() } else { quote!(frames.mark(#below)) };
            code.extend(quote!(let #name = #value;));
        }
        let element = job.element(production);
        let stays = usize::from(element.is_some() && production.is_left_recursive());
        for (index, &symbol) in production.rhs.iter().enumerate().skip(stays).rev() {
            let name = operand(index);
            match symbol {
                _ if index + 1 == length && site.top.is_some() => code.extend(quote!(let #name = top;)),
                Symbol::Rule(rule) if !job.ty(rule).is_unit() => code.extend(self.stacks.take(job, rule, &name)),
                Symbol::Token(token) if self.layout.valued[first as usize + index + 1] => {
                    code.extend(self.stacks.pop_into(&job.rust.grammar.tokens[token].ty, &name));
                }
                _ => {}
            }
        }
        let popped = (frames > 0).then(|| number(frames)).into_iter();
        let (steps, value, ty) = (job.steps(production), job.value(production), job.ty(rule));
        code.extend(quote!(#(frames.pop(#popped);)* #steps));
        let is_forward = self.layout.order[site.depth..].contains(&rule);
        let block = block(rule);
        match element {
            _ if is_forward && self.in_hand(rule).is_some() => return quote!(#code break #block #value;),
            Some(element) => code.extend(self.stacks.add(job, production, &element)),
            None => code.extend(self.stacks.push(ty, &value)),
        }
        if is_forward {
            return quote!(#code break #block;);
        }
        let label = self.label(Target::Goto(rule));
        quote!(#code state = #label; continue 'run;)
    }
}

fn block(rule: RuleId) -> TokenStream {
    lifetime(&format!("rule_{}", rule.0))
}
