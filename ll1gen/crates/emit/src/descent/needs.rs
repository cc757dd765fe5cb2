//! Works out what each rule's function must be given, so that none takes what it does not use.

use crate::job::Job;
use ll1gen_analysis::plan::descent::{Descent, Node};
use ll1gen_analysis::plan::nesting::Nesting;
use ll1gen_base::graph;
use ll1gen_grammar::cfg::{Production, Symbol};

/// Each is by rule.
pub(super) struct Needs {
    /// How many more levels the input may nest.
    pub room: Vec<bool>,
    pub contexts: Vec<bool>,
    /// Which of the tokens that the lexer asks about can come after it.
    pub follow: Vec<bool>,
}

impl Needs {
    pub fn new(job: &Job<'_>, descent: &Descent, nesting: &Nesting) -> Self {
        let cfg = job.cfg;
        let mut callers = vec![Vec::new(); cfg.rules.len()];
        for production in &cfg.productions {
            for symbol in &production.rhs {
                if let Symbol::Rule(called) = symbol {
                    callers[*called].push(production.lhs.0);
                }
            }
        }
        let with_callers = |needs: &dyn Fn(&Production) -> bool| {
            graph::reachable(&callers, cfg.productions.iter().filter(|it| needs(it)).map(|production| production.lhs.0))
        };
        let nests = |production: &Production| (0..production.rhs.len()).any(|at| nesting.nests(cfg, production, at));
        let calls_its_list = |node: &Node| calls_rest_of_list(job, nesting, node);
        // A list's depth is a part of its place, from which its length is guessed.
        let uses_room = |production: &Production| {
            let is_list = cfg.is_list(production.lhs) && !job.ty(production.lhs).is_unit();
            let continues = nesting.continues_list(production, production.rhs.len().saturating_sub(1));
            is_list
                || nests(production)
                || continues && descent.rules[production.lhs].iter().any(|it| calls_its_list(&it.start))
        };
        let follow = descent.sets.follow.iter().map(|tokens| !job.tokens.steered_among(tokens).is_empty());
        Needs {
            room: with_callers(&uses_room),
            contexts: with_callers(&|production| !production.recipe.steps.is_empty()),
            follow: follow.collect(),
        }
    }
}

/// The rest of a right-recursive list is a plain call, which nests, where something else can follow it.
fn calls_rest_of_list(job: &Job<'_>, nesting: &Nesting, node: &Node) -> bool {
    node.branches.iter().any(|branch| {
        let continues =
            branch.next.end.is_some_and(|id| nesting.continues_list(&job.cfg.productions[id], node.position));
        continues && !branch.next.branches.is_empty() || calls_rest_of_list(job, nesting, &branch.next)
    })
}
