//! Transformations that keep a grammar's language and bring it towards LL(1).
//!
//! Apart from the removal of all ε-rules, each keeps the language of every single rule. So they can
//! be mixed freely, and a rule that was made for some language can serve again.

mod empty;
mod factor;
mod names;
mod outcome;
mod print;
mod recursion;
mod rules;

pub use outcome::{Outcome, Reached, Remark, rewrite};
pub use rules::Step;

use ll1gen_analysis::plan::Ll;
use ll1gen_analysis::shape;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Cfg;
use recursion::Method;
use rules::Rules;
use std::cell::Cell;

/// Symbols handled in one run, over all that it tries.
const STEPS: usize = 30_000_000;

/// A transformation would pass the limit on steps or on size.
struct OverBudget;

type Budgeted<T = ()> = Result<T, OverBudget>;

/// In the order in which they are applied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Transformation {
    Useless,
    Empty,
    Lists,
    Cycles,
    LeftRecursion,
    Factor,
    /// Substitutes rules where that lets common prefixes be factored.
    Substitute,
}

impl Transformation {
    /// What may be needed to reach LL(1). These remove the ε-rules that stand in their way.
    const TO_LL1: [Self; 6] =
        [Self::Useless, Self::Lists, Self::Cycles, Self::LeftRecursion, Self::Factor, Self::Substitute];

    pub fn title(self) -> &'static str {
        match self {
            Self::Useless => "removing useless rules",
            Self::Empty => "removing ε-rules",
            Self::Lists => "turning operators into lists",
            Self::Cycles => "removing cycles",
            Self::LeftRecursion => "removing left recursion",
            Self::Factor => "factoring",
            Self::Substitute => "substituting",
        }
    }
}

struct Rewritten<'a> {
    rules: Rules<'a>,
    /// The transformation that met a limit and was undone. None after it was tried.
    abandoned: Option<Transformation>,
}

/// What a rewrite starts from, and what it may spend.
struct Rewriter<'a> {
    grammar: &'a Grammar,
    cfg: Cfg,
    is_ll1: bool,
    records_steps: bool,
    steps_left: Cell<usize>,
}

impl<'a> Rewriter<'a> {
    fn new(grammar: &'a Grammar, records_steps: bool) -> Fallible<Self> {
        let cfg = Ll::new(grammar, false)?.cfg;
        let productive = shape::productive(&cfg);
        if let Some(rule) = cfg.entries.iter().find(|&&entry| !productive[entry]).map(|&entry| &cfg.rules[entry]) {
            let message = format!("rule `{}` matches no input, so nothing would be left of it", rule.name);
            return Diagnostic::error(Code::NoBaseCase, message).at(rule.span, "it has no base case").into();
        }
        let is_ll1 = Ll::new(grammar, true)?.passes();
        Ok(Rewriter { grammar, cfg, is_ll1, records_steps, steps_left: Cell::new(STEPS) })
    }

    /// Applies just the transformations in `chosen`, or, if that is empty, whatever leads to LL(1).
    fn run(&self, chosen: &[Transformation]) -> Rewritten<'_> {
        if !chosen.is_empty() {
            return self.apply(chosen, Method::Substitution);
        }
        if self.is_ll1 {
            return self.apply(&[Transformation::Useless], Method::Substitution);
        }
        let mut usual = self.apply(&Transformation::TO_LL1, Method::Substitution);
        if usual.rules.is_ll1() || !usual.rules.had_indirect_recursion {
            return usual;
        }
        let mut other = self.apply(&Transformation::TO_LL1, Method::LeftCorner);
        if other.rules.is_ll1() { other } else { usual }
    }

    fn apply(&self, transformations: &[Transformation], method: Method) -> Rewritten<'_> {
        let mut rules = Rules::new(self, transformations.contains(&Transformation::Useless));
        let abandoned = transformations.iter().copied().find(|transformation| {
            let done = rules.attempt(|rules| match transformation {
                Transformation::Useless => Ok(()),
                Transformation::Empty => rules.remove_empty_rules(),
                Transformation::Lists => rules.make_lists(),
                Transformation::Cycles => rules.remove_cycles(),
                Transformation::LeftRecursion => rules.remove_left_recursion(method),
                Transformation::Factor => rules.factor_all(),
                Transformation::Substitute => rules.substitute_where_it_helps(),
            });
            done.is_err()
        });
        rules.tidy();
        Rewritten { rules, abandoned }
    }

    fn spend(&self, steps: usize) -> Budgeted {
        let left = self.steps_left.get().checked_sub(steps);
        self.steps_left.set(left.unwrap_or(0));
        left.map(drop).ok_or(OverBudget)
    }
}
