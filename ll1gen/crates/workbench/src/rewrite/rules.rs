//! The grammar while it is being rewritten.

use super::names::{Names, Role};
use super::{Budgeted, OverBudget, Rewriter};
use ll1gen_analysis::sets::Sets;
use ll1gen_analysis::{ll1, shape};
use ll1gen_base::diagnostic::listing;
use ll1gen_base::ids::RuleId;
use ll1gen_base::source::{Notation, Span};
use ll1gen_base::{graph, limits};
use ll1gen_grammar::Type;
use ll1gen_grammar::cfg::{Cfg, Nonterminal, Production, Recipe, Symbol};
use ll1gen_notations::yacc::MID_RULE;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

/// How many symbols a grammar may gain, besides ten times its own.
const GROWTH: usize = 50_000;

pub(super) type Sequence = Vec<Symbol>;

#[derive(Clone)]
pub(super) struct Rule {
    pub name: Rc<str>,
    /// The user's rule that it is, or comes from.
    pub origin: RuleId,
    /// `None` for one that the grammar had already.
    pub role: Option<Role>,
    pub alternatives: Rc<[Sequence]>,
    pub nullable: bool,
    /// Whether it can match more than nothing.
    pub has_tokens: bool,
    /// Whether its alternatives now also stand in some other rule, where its actions do not run.
    pub copied: bool,
}

/// One transformation, and the rules that it changed or made.
pub struct Step {
    pub title: String,
    pub rules: Vec<String>,
}

/// Rules keep their numbers. One that nothing leads to any longer is just not printed.
#[derive(Clone)]
pub(super) struct Rules<'a> {
    pub(super) rewriter: &'a Rewriter<'a>,
    pub(super) rules: Vec<Rule>,
    /// By rule of the grammar as it came: its alternatives then.
    pub(super) originals: Rc<[Rc<[Sequence]>]>,
    /// The entry points, and any unreachable rules that are to stay.
    pub(super) roots: Vec<RuleId>,
    /// For a nullable rule: the one that matches the same, except for nothing.
    pub(super) non_empty: BTreeMap<RuleId, RuleId>,
    /// The rule that stands for each sorted set of sequences.
    pub(super) known: BTreeMap<Rc<[Sequence]>, RuleId>,
    pub(super) had_indirect_recursion: bool,
    pub(super) names: Names,
    /// Symbols in all rules, and how many there may be.
    pub(super) size: usize,
    pub(super) most: usize,
    /// The rules set since the last step was recorded.
    changed: BTreeSet<RuleId>,
    pub steps: Vec<Rc<Step>>,
}

pub(super) fn size_of(sequences: &[Sequence]) -> usize {
    sequences.iter().map(|sequence| sequence.len() + 1).sum()
}

pub(super) fn joined(first: &[Symbol], second: &[Symbol]) -> Sequence {
    [first, second].concat()
}

pub(super) fn rule_of(symbol: &Symbol) -> Option<RuleId> {
    match *symbol {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Token(_) => None,
    }
}

impl<'a> Rules<'a> {
    /// Rules that match no input always go, since no transformation could leave them an alternative.
    pub(super) fn new(rewriter: &'a Rewriter<'a>, drops_unreachable: bool) -> Self {
        let (grammar, cfg) = (rewriter.grammar, &rewriter.cfg);
        // An action in mid-rule matches nothing, and stays or goes with the alternative around it.
        let is_action = |rule: RuleId| grammar.notation == Notation::Yacc && cfg.rules[rule].name.starts_with(MID_RULE);
        let sequence = |production: &Production| -> Sequence {
            production.rhs.iter().copied().filter(|symbol| !rule_of(symbol).is_some_and(is_action)).collect()
        };
        let originals: Rc<[Rc<[Sequence]>]> =
            cfg.rule_ids().map(|rule| cfg.productions_of(rule).map(sequence).collect()).collect();
        let productive = shape::productive(cfg);
        let rule = |id: RuleId| {
            let is_of_use = |sequence: &&Sequence| sequence.iter().filter_map(rule_of).all(|rule| productive[rule]);
            let alternatives = originals[id.index()].iter().filter(is_of_use).cloned().collect();
            let (name, origin) = (cfg.rules[id].name.as_str().into(), cfg.owner(id));
            Rule { name, origin, role: None, alternatives, nullable: false, has_tokens: false, copied: false }
        };
        let rules: Vec<Rule> = cfg.rule_ids().map(rule).collect();
        let users = || (0..grammar.rules.len()).map(RuleId::new).filter(|&rule| !is_action(rule));
        let reachable = shape::reachable(cfg);
        let spare = users().filter(|&rule| !drops_unreachable && productive[rule] && !reachable[rule]);
        let size = rules.iter().map(|rule| size_of(&rule.alternatives)).sum();
        let mut this = Rules {
            rewriter,
            roots: cfg.entries.iter().copied().chain(spare).collect(),
            changed: users().filter(|&id| productive[id] && rules[id].alternatives != originals[id.index()]).collect(),
            rules,
            originals,
            non_empty: BTreeMap::new(),
            known: BTreeMap::new(),
            had_indirect_recursion: false,
            names: Names::new(grammar),
            size,
            most: 10 * size + GROWTH,
            steps: Vec::new(),
        };
        this.view();
        let live = this.live();
        let useless: Vec<RuleId> = users().filter(|&rule| !live[rule]).collect();
        this.changed.retain(|&rule| live[rule]);
        if !useless.is_empty() {
            this.push_step(format!("Remove what is useless: {}", this.listed(&useless)));
        }
        this
    }

    pub(super) fn alternatives(&self, rule: RuleId) -> Rc<[Sequence]> {
        self.rules[rule].alternatives.clone()
    }

    pub(super) fn is_original(&self, rule: RuleId) -> bool {
        self.originals.get(rule.index()) == Some(&self.rules[rule].alternatives)
    }

    pub(super) fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| rule_of(symbol).is_some_and(|rule| self.rules[rule].nullable))
    }

    /// By rule: whether a root leads to it.
    pub(super) fn live(&self) -> Vec<bool> {
        let used = |rule: &Rule| rule.alternatives.iter().flatten().filter_map(rule_of).map(|rule| rule.0).collect();
        graph::reachable(&self.rules.iter().map(used).collect::<Vec<_>>(), self.roots.iter().map(|root| root.0))
    }

    pub(super) fn live_rules(&self) -> Vec<RuleId> {
        (0..).zip(self.live()).filter(|&(_, live)| live).map(|(index, _)| RuleId(index)).collect()
    }

    /// A rule with no alternatives yet, named after the one that it comes from.
    pub(super) fn add(&mut self, parent: RuleId, role: Role) -> RuleId {
        let origin = self.rules[parent].origin;
        let name = self.names.fresh(self.rewriter.grammar.rules[origin].base_name(), role);
        let (role, alternatives) = (Some(role), Rc::default());
        self.rules.push(Rule { name, origin, role, alternatives, nullable: false, has_tokens: false, copied: false });
        RuleId::new(self.rules.len() - 1)
    }

    /// Repeated alternatives are given once.
    pub(super) fn set(&mut self, id: RuleId, mut alternatives: Vec<Sequence>) -> Budgeted {
        self.rewriter.spend(size_of(&alternatives))?;
        let mut seen = HashSet::new();
        alternatives.retain(|sequence| seen.insert(sequence.clone()));
        if *self.rules[id].alternatives == *alternatives {
            return Ok(());
        }
        self.size = self.size + size_of(&alternatives) - size_of(&self.rules[id].alternatives);
        if self.size > self.most || alternatives.iter().any(|sequence| sequence.len() > limits::ALTERNATIVE_LENGTH) {
            return Err(OverBudget);
        }
        let nullable = alternatives.iter().any(|sequence| self.is_nullable(sequence));
        let has_tokens =
            alternatives.iter().flatten().any(|symbol| rule_of(symbol).is_none_or(|rule| self.rules[rule].has_tokens));
        let rule = &mut self.rules[id];
        (rule.nullable, rule.has_tokens) = (rule.nullable || nullable, rule.has_tokens || has_tokens);
        rule.alternatives = alternatives.into();
        self.changed.insert(id);
        Ok(())
    }

    /// The alternatives of `rule`, with those of their first rule in its place wherever `picks` says so.
    pub(super) fn expanded(&mut self, rule: RuleId, picks: impl Fn(usize, RuleId) -> bool) -> Budgeted<Vec<Sequence>> {
        let (mut all, mut size) = (Vec::new(), 0);
        for (index, sequence) in self.alternatives(rule).iter().enumerate() {
            let before = all.len();
            match sequence.first().and_then(rule_of).filter(|&head| picks(index, head)) {
                None => all.push(sequence.clone()),
                Some(head) => {
                    self.rules[head].copied = true;
                    all.extend(self.rules[head].alternatives.iter().map(|start| joined(start, &sequence[1..])));
                }
            }
            size += size_of(&all[before..]);
            if size > self.most {
                return Err(OverBudget);
            }
        }
        Ok(all)
    }

    /// Undoes all that `change` did, if it fails.
    pub(super) fn attempt(&mut self, change: impl FnOnce(&mut Self) -> Budgeted) -> Budgeted {
        let before = self.clone();
        change(self).inspect_err(|OverBudget| *self = before)
    }

    /// The live rules, for the analyses. It also brings what is known of every rule up to date.
    pub(super) fn view(&mut self) -> Cfg {
        let (base, span) = (&self.rewriter.cfg, Span::default());
        let blank = Nonterminal { name: String::new(), span, ty: Type::Unit, helper: None, productions: Vec::new() };
        let mut cfg = Cfg {
            token_precedence: vec![None; base.token_count()],
            rules: vec![blank; self.rules.len()],
            productions: Vec::new(),
            entries: self.roots.clone(),
        };
        let (mut users, mut with_tokens) = (vec![Vec::new(); self.rules.len()], Vec::new());
        for (lhs, rule) in (0..).map(RuleId).zip(&self.rules) {
            let is_original = self.is_original(lhs);
            for (index, rhs) in rule.alternatives.iter().enumerate() {
                let original = is_original.then(|| &base.productions[base.rules[lhs].productions[index]]);
                let not_before = original.and_then(|production| production.not_before);
                let (rhs, recipe) = (rhs.clone(), Recipe::default());
                for symbol in &rhs {
                    rule_of(symbol).map_or(&mut with_tokens, |used| &mut users[used]).push(lhs.0);
                }
                cfg.productions.push(Production {
                    lhs,
                    rhs,
                    span,
                    precedence: None,
                    not_before,
                    closes_list: false,
                    recipe,
                });
            }
        }
        let facts = shape::nullable(&cfg).into_iter().zip(graph::reachable(&users, with_tokens));
        self.rules.iter_mut().zip(facts).for_each(|(rule, facts)| (rule.nullable, rule.has_tokens) = facts);
        let live = self.live();
        cfg.retain(|production| live[production.lhs]);
        cfg
    }

    /// A [`view`](Self::view) that counts against the budget, and by rule whether it is nullable.
    pub(super) fn survey(&mut self) -> Budgeted<(Cfg, Vec<bool>)> {
        self.rewriter.spend(self.size * (4 + self.rewriter.cfg.token_count() / 128))?;
        Ok((self.view(), self.rules.iter().map(|rule| rule.nullable).collect()))
    }

    pub(super) fn is_ll1(&mut self) -> bool {
        let cfg = self.view();
        Sets::new(&cfg).is_ok_and(|sets| {
            ll1::Table::new(&cfg, &sets).conflicts.is_empty() && shape::left_recursive(&cfg, &sets.nullable).is_empty()
        })
    }

    /// Writes each new rule of just one alternative in its place, and closes the gaps in the names of the others.
    pub(super) fn tidy(&mut self) {
        // Where that would pass a limit, the rules are as good as they are.
        _ = self.attempt(Self::inline_lone_alternatives);
        self.record(|_| "Write new rules that have one alternative in their place".to_owned());
        self.names = Names::new(self.rewriter.grammar);
        let mut renamed = Vec::new();
        for id in self.live_rules() {
            let rule = &mut self.rules[id];
            let Some(role) = rule.role else { continue };
            let name = self.names.fresh(self.rewriter.grammar.rules[rule.origin].base_name(), role);
            renamed.extend((name != rule.name).then(|| format!("{} to {name}", rule.name)));
            rule.name = name;
        }
        if !renamed.is_empty() {
            self.push_step(format!("Rename {}", renamed.join(", ")));
        }
    }

    fn inline_lone_alternatives(&mut self) -> Budgeted {
        for id in self.live_rules() {
            let inlined = |sequence: &Sequence| {
                let (mut pending, mut done): (Sequence, Sequence) =
                    (sequence.iter().rev().copied().collect(), Vec::new());
                while let Some(symbol) = pending.pop().filter(|_| done.len() <= limits::ALTERNATIVE_LENGTH) {
                    self.rewriter.spend(1)?;
                    match rule_of(&symbol).map(|rule| &self.rules[rule]) {
                        Some(Rule { role: Some(_), alternatives, .. }) if alternatives.len() == 1 => {
                            pending.extend(alternatives[0].iter().rev());
                        }
                        _ => done.push(symbol),
                    }
                }
                Ok(done)
            };
            let alternatives: Vec<Sequence> = self.alternatives(id).iter().map(inlined).collect::<Budgeted<_>>()?;
            if *alternatives != *self.alternatives(id) {
                self.set(id, alternatives)?;
            }
        }
        let live = self.live();
        self.changed.retain(|&rule| live[rule]);
        Ok(())
    }

    pub(super) fn listed(&self, rules: &[RuleId]) -> String {
        listing(&rules.iter().map(|&rule| self.rules[rule].name.to_string()).collect::<Vec<_>>(), "and")
    }

    /// Ends a step, if any rule has changed since the last.
    pub(super) fn record(&mut self, title: impl FnOnce(&Self) -> String) {
        if !self.changed.is_empty() {
            self.push_step(title(self));
        }
    }

    fn push_step(&mut self, title: String) {
        let changed = std::mem::take(&mut self.changed);
        if !self.rewriter.records_steps {
            return;
        }
        let symbol = |symbol: &Symbol| match *symbol {
            Symbol::Rule(rule) => self.rules[rule].name.to_string(),
            Symbol::Token(token) => self.rewriter.grammar.token_text(token),
        };
        let sequence = |sequence: &Sequence| match sequence.is_empty() {
            true => "ε".to_owned(),
            false => sequence.iter().map(symbol).collect::<Vec<_>>().join(" "),
        };
        let rules =
            changed.into_iter().map(|id| &self.rules[id]).filter(|rule| !rule.alternatives.is_empty()).map(|rule| {
                format!("{} -> {}", rule.name, rule.alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | "))
            });
        let step = Step { title, rules: rules.collect() };
        self.steps.push(Rc::new(step));
    }
}
