//! An LR parser as one function, with its states as code.
//!
//! A state that is entered on a token is an arm of `match state`. One that is entered on a rule is
//! written after the block that the rule's reductions break out of, and has the rule's value in hand,
//! so a chain of reductions moves nothing through memory:
//!
//! ```text
//! loop { let top = 'list: { let top = 'item: { match state { … } };  gotos on item };  gotos on list }
//! ```

use super::layout::Layout;
use super::stacks::Stacks;
use crate::job::{Job, mark, operand};
use crate::tables::format::SCANNED;
use crate::text::{FLAT, GAP, arm, comment, wrapped};
use crate::tokens::Key;
use crate::{names, tables};
use ll1gen_analysis::automaton::{Automaton, Item};
use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::{ProductionId, RuleId, StateId, TokenId};
use ll1gen_base::ordered::Map;
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::Symbol;
use std::cell::RefCell;

/// How many of a state's items are shown above it.
const SHOWN_ITEMS: usize = 8;

pub(crate) fn emit(job: &Job<'_>, lr: &Lr) -> String {
    let automaton = &lr.table.automaton;
    let layout = Layout::new(job, lr);
    let stacked_tokens =
        automaton.state_ids().skip(lr.cfg.entries.len()).filter_map(|state| match automaton.symbol(state) {
            Symbol::Token(token)
                if layout.valued[automaton.states[state].kernel[0] as usize] && layout.reachable[state] =>
            {
                Some(token)
            }
            _ => None,
        });
    let nesting = Nesting::new(&lr.cfg);
    let emitter = Emitter {
        job,
        lr,
        automaton,
        stacks: Stacks::new(job, &stacked_tokens.collect::<Vec<_>>()),
        layout,
        rule_names: names::of_rules(job.rust.grammar, &lr.cfg),
        depth_rules: automaton.state_ids().map(|state| tables::lr::depth_rule(lr, &nesting, state)).collect(),
        keeps_marks: lr.cfg.productions.iter().any(|production| !job.marks(production).is_empty()),
        targets: RefCell::default(),
    };
    let entries: String = (0..lr.cfg.entries.len()).map(|entry| emitter.entry(entry)).collect();
    entries + &emitter.stacks.definition(job) + &emitter.function()
}

/// What an arm of `match state` does.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    rule_names: Vec<String>,
    depth_rules: Vec<Option<(Item, bool)>>,
    keeps_marks: bool,
    /// Those that have been jumped to by their own names, and not by a lookahead.
    targets: RefCell<Vec<Target>>,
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
    /// The value of state 0. States come after the lookaheads, since `match state` has arms for both.
    fn first_state(&self) -> usize {
        SCANNED as usize + self.lr.cfg.token_count()
    }

    fn is_entry(&self, state: StateId) -> bool {
        state.index() < self.lr.cfg.entries.len()
    }

    /// A state is named after its first item.
    fn name(&self, target: Target) -> String {
        let cfg = &self.lr.cfg;
        let wanted = || match target {
            Target::Goto(rule) => format!("goto_{}", self.rule_names[rule]),
            Target::State(state) if self.is_entry(state) => {
                format!("start_of_{}", self.rule_names[cfg.entries[state.index()]])
            }
            Target::State(state) => {
                let production = self.automaton.items.production(self.automaton.states[state].kernel[0]);
                let symbol = names::of_symbol(self.job.rust.grammar, cfg, self.automaton.symbol(state));
                format!("{}_after_{symbol}", production.map_or("start", |id| &self.rule_names[cfg.productions[id].lhs]))
            }
        };
        let index = match target {
            Target::State(state) => state.index(),
            Target::Goto(rule) => self.automaton.states.len() + rule.index(),
        };
        let define = |name: &str| format!("const {name}: u32 = {};\n", self.first_state() + index);
        self.job.tokens.named(Key::State(index), &|| wanted().to_ascii_uppercase(), &define)
    }

    /// The name of a target that needs an arm.
    fn label(&self, target: Target) -> String {
        let mut targets = self.targets.borrow_mut();
        if !targets.contains(&target) {
            targets.push(target);
        }
        self.name(target)
    }

    fn block(&self, rule: RuleId) -> String {
        format!("'reduced_{}", self.rule_names[rule])
    }

    /// A list is grown where it lies, so it is never in hand.
    fn in_hand(&self, rule: RuleId) -> Option<&'a Type> {
        Some(self.job.ty(rule)).filter(|ty| !ty.is_unit() && !self.lr.cfg.is_list(rule))
    }

    fn entry(&self, entry: usize) -> String {
        let job = self.job;
        let body = format!(
            "let stacks = &mut {};\nrun{}(p, stacks, {}{})?;\n{}",
            self.stacks.fresh(job),
            job.turbofish,
            self.label(Target::State(StateId::new(entry))),
            job.arguments,
            self.stacks.pop(job.ty(self.lr.cfg.entries[entry])),
        );
        job.entry_function(&job.pass.entry(entry), entry, &body)
    }

    /// The argument that tells the lexer what can come in `state`, which is not yet on the stack.
    fn allowed_in(&self, state: &dyn Fn() -> String) -> String {
        match self.job.tokens.is_steered() {
            true => {
                format!(", &mut |token| steering.allows({}, &frames, {}, token)", self.job.tokens.machine(), state())
            }
            false => String::new(),
        }
    }

    fn function(&self) -> String {
        let job = self.job;
        let order = &self.layout.order;
        let gotos: Vec<String> = order.iter().enumerate().map(|(depth, &rule)| self.gotos(rule, depth + 1)).collect();
        let mut code = String::new();
        for &rule in order.iter().rev() {
            let binding = self.in_hand(rule).map(|ty| format!("let top: {} = ", job.rust.ty(ty))).unwrap_or_default();
            code += &format!("{FLAT}{binding}{}: {{\n", self.block(rule));
        }
        code += &format!("match state {{\n{}_ => return Err(Stop),\n}}\n", self.arms());
        for (&rule, gotos) in order.iter().zip(gotos) {
            let end = if self.in_hand(rule).is_some() { "};" } else { "}" };
            code += &format!("{FLAT}{end} // {}\n{gotos}", self.block(rule));
        }
        let mark = if self.keeps_marks { job.mark_type() } else { "()" };
        let steering = job
            .tokens
            .is_steered()
            .then(|| format!("let mut steering = __rt::Steering::new({});\n", self.first_state()));
        format!(
            "{GAP}// A state that a token leads to is an arm of `match state`. One that a rule leads to follows the block\n\
             // which that rule's reductions break out of.\n{} {{\n\
             let mut frames = <__rt::Frames<{mark}> as ::core::default::Default>::default();\n{}{};\n'run: loop {{\n{code}}}\n}}\n",
            job.head("run", &format!(", stacks: &mut {}, mut state: u32{}", self.stacks.ty(job), job.parameters), "()"),
            steering.unwrap_or_default(),
            job.tokens.call("begin", &self.allowed_in(&|| "state".to_owned())),
        )
    }

    fn arms(&self) -> String {
        let mut arms = String::new();
        for (token, state) in self.layout.usual_shifts.iter().enumerate() {
            arms.extend(state.map(|state| arm(&self.job.tokens.look(TokenId::new(token)), &self.shifted(state))));
        }
        // Writing an arm can add targets.
        for index in 0.. {
            let Some(target) = self.targets.borrow().get(index).copied() else { break };
            let code = match target {
                Target::State(state) if self.is_entry(state) => {
                    self.items(state) + &self.state(Site { state, depth: 0, top: None })
                }
                Target::State(state) => self.shifted(state),
                Target::Goto(rule) => {
                    let value = self.in_hand(rule).map(|ty| format!(" {}?", self.stacks.pop(ty)));
                    format!("break {}{};", self.block(rule), value.unwrap_or_default())
                }
            };
            arms += &arm(&self.name(target), &code);
        }
        arms
    }

    /// The kernel of `state`, as comments.
    fn items(&self, state: StateId) -> String {
        let items = &self.automaton.items;
        let kernel = &self.automaton.states[state].kernel;
        let shown = |&item: &Item| match (items.production(item), items.next(item - items.dot(item) as Item)) {
            (Some(id), _) => self.job.shown(&self.lr.cfg.productions[id], Some(items.dot(item))),
            (None, entry) => {
                let entry =
                    entry.map(|entry| self.lr.cfg.symbol_text(self.job.rust.grammar, entry)).unwrap_or_default();
                comment(&if items.dot(item) == 0 {
                    format!("$accept -> • {entry} $end")
                } else {
                    format!("$accept -> {entry} • $end")
                })
            }
        };
        let mut comments: String = kernel.iter().take(SHOWN_ITEMS).map(shown).collect();
        comments
            .extend((kernel.len() > SHOWN_ITEMS).then(|| comment(&format!("and {} more", kernel.len() - SHOWN_ITEMS))));
        comments
    }

    fn gotos(&self, rule: RuleId, depth: usize) -> String {
        let mut sources: Map<StateId, Vec<StateId>> = Map::new();
        for state in self.automaton.state_ids().filter(|&state| self.layout.reachable[state]) {
            if let Some(target) = self.automaton.target(state, Symbol::Rule(rule)) {
                sources.entry(target).or_default().push(state);
            }
        }
        let code = |state: StateId| self.items(state) + &self.state(Site { state, depth, top: self.in_hand(rule) });
        let Some(usual) = sources.iter().max_by_key(|(_, sources)| sources.len()).map(|(&state, _)| state) else {
            return "return Err(Stop);\n".to_owned();
        };
        let mut arms = String::new();
        for (&state, sources) in sources.iter().filter(|(state, _)| **state != usual) {
            let sources: Vec<String> = sources.iter().map(|&source| self.name(Target::State(source))).collect();
            arms += &arm(&wrapped(&sources, " | "), &code(state));
        }
        if arms.is_empty() {
            code(usual)
        } else {
            format!("match frames.state() {{\n{arms}{}}}\n", arm("_", &code(usual)))
        }
    }

    /// A state that is entered by taking the lookahead.
    fn shifted(&self, state: StateId) -> String {
        let Symbol::Token(token) = self.automaton.symbol(state) else { return String::new() };
        let is_valued = self.layout.valued[self.automaton.states[state].kernel[0] as usize];
        let top = Some(&self.job.rust.grammar.tokens[token].ty).filter(|_| is_valued);
        let take =
            self.job.tokens.take(token, top.map(|_| "top"), &self.allowed_in(&|| self.name(Target::State(state))));
        self.items(state) + &take + &self.state(Site { state, depth: 0, top })
    }

    fn state(&self, site: Site<'_>) -> String {
        let row = &self.layout.rows[site.state];
        let is_usual = |action: Action, token: TokenId| {
            self.layout.usual_shifts[token].is_some_and(|state| action == Action::Shift(state))
        };
        let mut usual: Vec<TokenId> = Vec::new();
        let mut arms = String::new();
        for (&action, tokens) in row.others.iter() {
            match self.job.tokens.pattern(tokens) {
                _ if is_usual(action, tokens[0]) => usual.push(tokens[0]),
                pattern => arms.extend(pattern.map(|pattern| arm(&pattern, &self.act(site, action)))),
            }
        }
        usual.sort_unstable();
        let usual = self.job.tokens.pattern(&usual).map(|pattern| arm(&pattern, &(self.stay(site) + &jump("p.look"))));
        let arms = usual.unwrap_or_default() + &arms;
        let default = self.act(site, row.default);
        if arms.is_empty() { default } else { format!("match p.look {{\n{arms}{}}}\n", arm("_", &default)) }
    }

    /// Puts the state and its value on the stacks. A reduction that would pop them at once does without.
    fn stay(&self, site: Site<'_>) -> String {
        let value = site.top.map(|ty| self.stacks.push(ty, "top")).unwrap_or_default();
        if !self.is_entry(site.state) && !self.layout.framed[self.automaton.states[site.state].kernel[0] as usize] {
            return value;
        }
        let room = match self.depth_rules[site.state] {
            None => tables::max_depth(self.job.rust.grammar).to_string(),
            Some((item, false)) => format!("frames.room({})", self.layout.frames_before(self.lr, item)),
            Some((item, true)) => format!("p.nested(frames.room({}))?", self.layout.frames_before(self.lr, item)),
        };
        let mark = if self.keeps_marks { self.job.here() } else { "()" };
        format!("{value}frames.push({}, {room}, {mark});\n", self.name(Target::State(site.state)))
    }

    fn act(&self, site: Site<'_>, action: Action) -> String {
        match action {
            Action::Error => "return Err(Stop);\n".to_owned(),
            Action::Accept => site.top.map(|ty| self.stacks.push(ty, "top")).unwrap_or_default() + "return Ok(());\n",
            Action::Shift(state) => self.stay(site) + &jump(&self.label(Target::State(state))),
            Action::Reduce(production) => self.reduce(site, production),
        }
    }

    fn reduce(&self, site: Site<'_>, id: ProductionId) -> String {
        let job = self.job;
        let production = &self.lr.cfg.productions[id];
        let rule = production.lhs;
        let length = production.rhs.len();
        let mut code = if length == 0 { job.shown(production, None) + &self.stay(site) } else { String::new() };
        let frames = self.layout.frames_before(self.lr, self.automaton.items.first(id) + length as Item);
        code += &self.marks(id, frames);
        code += &self.operands(site, id);
        if frames > 0 {
            code += &format!("frames.pop({frames});\n");
            code += if job.tokens.is_steered() { "steering.popped(&frames);\n" } else { "" };
        }
        code += &job.steps(production);
        let is_forward = self.layout.order[site.depth..].contains(&rule);
        code += &match job.element(production) {
            _ if is_forward && self.in_hand(rule).is_some() => {
                return code + &format!("break {} {};\n", self.block(rule), job.value(production));
            }
            Some(element) => self.stacks.add(job, production, &element),
            None => self.stacks.push(job.ty(rule), &job.value(production)),
        };
        code + &if is_forward {
            format!("break {};\n", self.block(rule))
        } else {
            jump(&self.label(Target::Goto(rule)))
        }
    }

    /// The marks of a production that is about to pop so many `frames`.
    fn marks(&self, id: ProductionId, frames: usize) -> String {
        let production = &self.lr.cfg.productions[id];
        let length = production.rhs.len();
        let first = self.automaton.items.first(id) as usize;
        let mark_at = |position: usize| {
            let framed_up_to = (1..=position).filter(|&dot| dot < length && self.layout.framed[first + dot]).count();
            let value = if position == length {
                self.job.here().to_owned()
            } else {
                format!("frames.mark({})", frames - framed_up_to)
            };
            format!("let {} = {value};\n", mark(position))
        };
        self.job.marks(production).into_iter().map(mark_at).collect()
    }

    /// Takes the values of a production's symbols, last first.
    fn operands(&self, site: Site<'_>, id: ProductionId) -> String {
        let job = self.job;
        let production = &self.lr.cfg.productions[id];
        let first = self.automaton.items.first(id) as usize;
        let stays = usize::from(job.element(production).is_some() && production.is_left_recursive());
        let mut code = String::new();
        for (index, &symbol) in production.rhs.iter().enumerate().skip(stays).rev() {
            let name = job.uses(production, index).then(|| operand(index));
            code += &match symbol {
                _ if index + 1 == production.rhs.len() && site.top.is_some() => {
                    name.map(|name| format!("let {name} = top;\n")).unwrap_or_default()
                }
                Symbol::Rule(rule) if !job.ty(rule).is_unit() => self.stacks.take(job, rule, name.as_deref()),
                Symbol::Token(token) if self.layout.valued[first + index + 1] => {
                    self.stacks.pop_into(&job.rust.grammar.tokens[token].ty, name.as_deref())
                }
                _ => String::new(),
            };
        }
        code
    }
}

fn jump(label: &str) -> String {
    format!("state = {label}; continue 'run;\n")
}
