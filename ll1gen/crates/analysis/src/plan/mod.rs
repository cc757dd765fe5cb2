//! Decides whether a grammar fits its class, and which engine will parse it.

pub mod descent;
pub mod nesting;

use crate::automaton::Automaton;
use crate::sets::Sets;
use crate::{ll1, lookahead, lr1, shape, table};
use descent::{Descent, Obstacle};
use ll1gen_base::diagnostic::Fallible;
use ll1gen_base::source::Notation;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_grammar::cfg::{self, Cfg, Choices, Style};

/// The grammar as written, and its LL(1) table.
pub struct Ll {
    /// Not pruned: useless rules keep their sets and rows.
    pub cfg: Cfg,
    pub sets: Sets,
    pub table: ll1::Table,
}

impl Ll {
    /// With `pruned`, useless rules are dropped first, as they are for a build.
    pub fn new(grammar: &Grammar, pruned: bool) -> Fallible<Self> {
        let mut cfg = cfg::lower(grammar, Style::Textbook, &Choices::default())?;
        if pruned {
            shape::prune(&mut cfg);
        }
        let sets = Sets::new(&cfg)?;
        let table = ll1::Table::new(&cfg, &sets);
        Ok(Ll { cfg, sets, table })
    }

    /// `%greedy` can hide left recursion from the table, but not from a parser.
    pub fn passes(&self) -> bool {
        self.table.conflicts.is_empty() && shape::left_recursive(&self.cfg, &self.sets.nullable).is_empty()
    }
}

/// The grammar without useless rules, and an LR table for it.
pub struct Lr {
    pub class: Class,
    pub cfg: Cfg,
    pub sets: Sets,
    pub table: table::Table,
}

impl Lr {
    /// `Class::Ll1` gives an LR(1) table, since every LL(1) grammar has one.
    pub fn new(grammar: &Grammar, class: Class) -> Fallible<Self> {
        Lr::with_choices(grammar, class, Choices::default())
    }

    fn with_choices(grammar: &Grammar, class: Class, mut choices: Choices) -> Fallible<Self> {
        let mut lr = Lr::once(grammar, class, &choices)?;
        loop {
            let reduced = lr.table.conflicts().flat_map(|conflict| &conflict.reductions);
            if reduced.filter(|&&id| choices.remedy(&lr.cfg.rules[lr.cfg.productions[id].lhs])).count() == 0 {
                return Ok(lr);
            }
            match Lr::once(grammar, class, &choices) {
                Ok(next) => lr = next,
                // Written out, the grammar is too large. The conflicts in hand say more than that would.
                Err(_) => return Ok(lr),
            }
        }
    }

    fn once(grammar: &Grammar, class: Class, choices: &Choices) -> Fallible<Self> {
        let mut cfg = cfg::lower(grammar, Style::Lr, choices)?;
        shape::prune(&mut cfg);
        let sets = Sets::new(&cfg)?;
        let automaton = Automaton::new(&cfg)?;
        let lookaheads = match class {
            Class::Slr1 => lookahead::slr1(&cfg, &sets, &automaton)?,
            _ => lookahead::lalr1(&cfg, &sets, &automaton)?,
        };
        let mut table = table::Table::new(&cfg, &sets, automaton, lookaheads);
        if matches!(class, Class::Ll1 | Class::Lr1) {
            table = lr1::refine(&cfg, &sets, table)?;
        }
        Ok(Lr { class: if class == Class::Ll1 { Class::Lr1 } else { class }, cfg, sets, table })
    }

    /// Whether `exact` has the same states, and does the same in every contested cell.
    pub fn settles_like(&self, exact: &Lr) -> bool {
        let [ours, theirs] =
            [self, exact].map(|lr| lr.cfg.productions.iter().map(|production| (production.lhs, &production.rhs)));
        ours.eq(theirs)
            && self.table.automaton.states.len() == exact.table.automaton.states.len()
            && self.table.contests.iter().all(|it| it.action == exact.table.action(it.state, it.token))
    }

    /// The LR(1) table, if it parses differently. Precedence can favour a reduction on a token that follows
    /// its rule only somewhere else, and a weaker table then rejects valid input with no conflict to show for it.
    fn made_exact(self, grammar: &Grammar) -> Lr {
        let conflicts = |lr: &Lr| lr.table.shift_reduce() + lr.table.reduce_reduce();
        let may_differ = self.table.cuts_shifts() || self.table.reduce_reduce() > 0;
        let exact = may_differ.then(|| Lr::new(grammar, Class::Lr1).ok()).flatten();
        exact.filter(|exact| !self.settles_like(exact) && conflicts(exact) <= conflicts(&self)).unwrap_or(self)
    }

    pub fn is_free_of_conflicts(&self) -> bool {
        self.table.conflicts().next().is_none()
    }

    /// Whether its conflicts are just those that `%expect` and `%expect_rr` allow.
    pub fn meets_expectations(&self, grammar: &Grammar) -> bool {
        let expected = [grammar.settings.expect, grammar.settings.expect_rr];
        [self.table.shift_reduce(), self.table.reduce_reduce()]
            == expected.map(|count| count.map_or(0, |count| count.value as usize))
    }
}

/// All that is known about how a grammar will be parsed, or why it cannot be.
pub struct Plan {
    /// What was asked for, by `%class`, by a flag or by the notation.
    pub class: Option<Class>,
    /// Only for `Class::Ll1`.
    pub ll: Option<Ll>,
    /// The LR engine's table. Beside recursive descent, it finds errors and recovers from them.
    pub lr: Lr,
    pub engine: Engine,
    /// Whether the grammar fits its class.
    pub passes: bool,
}

pub enum Engine {
    Descent(Box<Descent>),
    /// With what stood in the way of recursive descent, if that was tried.
    Lr(Option<Obstacle>),
}

/// The class to hold a grammar to, when `chosen` may override its own.
pub fn class_of(grammar: &Grammar, chosen: Option<Class>) -> Option<Class> {
    let implied = (grammar.notation == Notation::Yacc).then_some(Class::Lalr1);
    chosen.or(grammar.settings.class.map(|class| class.value)).or(implied)
}

impl Plan {
    pub fn new(grammar: &Grammar, class: Option<Class>) -> Fallible<Self> {
        let ll = if class == Some(Class::Ll1) { Some(Ll::new(grammar, true)?) } else { None };
        let expects_conflicts =
            [grammar.settings.expect, grammar.settings.expect_rr].iter().flatten().any(|count| count.value > 0);
        let mut obstacle = None;
        if ll.as_ref().map_or(class.is_none() && !expects_conflicts, Ll::passes) {
            match descent::plan(grammar)? {
                Ok((descent, choices)) => {
                    let lr = Lr::with_choices(grammar, Class::Lr1, choices)?;
                    if lr.is_free_of_conflicts() {
                        return Ok(Plan { class, ll, lr, engine: Engine::Descent(Box::new(descent)), passes: true });
                    }
                }
                Err(found) => obstacle = Some(found),
            }
        }
        let lr = Lr::new(grammar, class.unwrap_or(Class::Slr1))?;
        let passes = match &ll {
            Some(ll) => ll.passes() && lr.is_free_of_conflicts(),
            None => lr.meets_expectations(grammar),
        };
        let lr = if passes && class.is_none() { lr.made_exact(grammar) } else { lr };
        Ok(Plan { class, ll, lr, engine: Engine::Lr(obstacle), passes })
    }

    /// Recursive descent passes down a bit for each token that the lexer asks about, in one integer.
    pub fn steer(&mut self, steered_tokens: usize) {
        const MOST_BITS: usize = 128;
        if matches!(self.engine, Engine::Descent(_)) && steered_tokens > MOST_BITS {
            let reason = format!("the lexer asks about more than {MOST_BITS} soft tokens");
            self.engine = Engine::Lr(Some(Obstacle { reason }));
        }
    }

    /// Which engine was chosen, and why.
    pub fn summary(&self) -> String {
        let lr = format!("{} with {} states: LR engine", self.lr.class.title(), self.lr.table.state_count());
        match &self.engine {
            Engine::Descent(descent) => format!("{}: recursive descent", descent.summary()),
            Engine::Lr(Some(obstacle)) => format!("{lr}, since {}", obstacle.reason),
            Engine::Lr(None) if self.class.is_some() => format!("{lr}, as its class asks"),
            Engine::Lr(None) => format!("{lr}, since it expects conflicts"),
        }
    }
}
