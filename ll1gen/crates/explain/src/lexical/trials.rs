//! Tries changes to the lexer on a copy of the grammar.

use super::finder::Finder;
use super::misreadings::Cause;
use super::reading::Reading;
use super::spelling::Spelt;
use super::words::Words;
use super::{Effort, Reread, Subject, messages};
use ll1gen_analysis::plan::{self, Lr, Plan};
use ll1gen_base::diagnostic::{Diagnostic, Edit, Severity, edited};
use ll1gen_base::ids::TokenId;
use ll1gen_base::limits;
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use ll1gen_lexer::Lexer;
use std::rc::Rc;

/// Even the largest grammar gets this many.
const FEWEST_TRIALS: usize = 2;
const MOST_TRIALS: usize = 100;

pub(super) struct Trials<'a> {
    subject: &'a Subject<'a>,
    reread: Reread<'a>,
    done: Vec<(Vec<Edit>, Option<Rc<Outcome>>)>,
    steps: usize,
}

/// What a changed grammar is like.
pub(super) struct Outcome {
    pub grammar: Grammar,
    lexer: Lexer,
    /// Only if the change numbers the tokens anew.
    own_table: Option<Lr>,
    /// Ties, and tokens that never win.
    pub errors: Vec<Diagnostic>,
    pub causes: Vec<(Cause, Severity)>,
    /// Each mode, with a token that it lacks.
    pub lacks: Vec<(usize, String)>,
}

impl Outcome {
    /// The less the better.
    pub fn faults(&self) -> [usize; 3] {
        let warnings = self.causes.iter().filter(|(_, severity)| *severity == Severity::Warning).count();
        [self.errors.len(), warnings, self.causes.len()]
    }

    pub fn has_only_notes(&self) -> bool {
        self.faults()[..2] == [0, 0]
    }

    pub fn has(&self, cause: Cause) -> bool {
        self.causes.iter().any(|&(other, _)| other == cause)
    }
}

impl<'a> Trials<'a> {
    pub fn new(subject: &'a Subject<'a>, reread: Reread<'a>) -> Self {
        Trials { subject, reread, done: Vec::new(), steps: 0 }
    }

    pub fn attempt(&mut self, edits: &[Edit]) -> Option<Rc<Outcome>> {
        if let Some((_, outcome)) = self.done.iter().find(|(done, _)| done == edits) {
            return outcome.clone();
        }
        if self.done.len() >= FEWEST_TRIALS && self.steps > limits::FIX_STEPS || self.done.len() == MOST_TRIALS {
            return None;
        }
        let outcome = self.outcome(edits).map(Rc::new);
        self.done.push((edits.to_vec(), outcome.clone()));
        outcome
    }

    fn outcome(&mut self, edits: &[Edit]) -> Option<Outcome> {
        let Subject { source, plan, chosen, .. } = *self.subject;
        let transitions: usize = plan.lr.table.automaton.states.iter().map(|state| state.targets.len()).sum();
        self.steps += source.text.len() + transitions + 4 * self.subject.lexer.matches.dfa.next.len();
        let changed = Source::new(&source.name, source.notation, &edited(&source.text, edits));
        let (_, grammar) = (self.reread)(&changed)?;
        let mut errors = Vec::new();
        let lexer = ll1gen_lexer::build_despite_ties(&changed, &grammar, &mut errors)?;
        let is_same = |token| grammar.token_text(token) == self.subject.grammar.token_text(token);
        let count = grammar.tokens.len();
        let own_table = match count == self.subject.grammar.tokens.len() && (0..count).map(TokenId::new).all(is_same) {
            true => None,
            false => Some(Plan::new(&grammar, plan::class_of(&grammar, chosen)).ok()?.lr),
        };

        let words = Words::new(&grammar, &lexer);
        let finder = Finder::new(&words, own_table.as_ref().unwrap_or(&plan.lr));
        errors.extend(finder.soft_ties().iter().map(|(tie, place)| messages::soft_tie(&grammar, tie, place)));
        let misreadings = if errors.is_empty() { finder.misreadings(Effort::Full) } else { Vec::new() };
        let causes = misreadings.iter().map(|found| (found.cause, found.severity)).collect();
        let mut lacks = Vec::new();
        for lack in finder.lacks() {
            lacks.extend(lack.tokens.iter().map(|&token| (lack.mode, grammar.token_text(token))));
        }
        self.steps += finder.steps();
        Some(Outcome { grammar, lexer, own_table, errors, causes, lacks })
    }

    /// How the changed grammar reads a text, if it numbers its tokens as before.
    pub fn read(&self, outcome: &Outcome, spelt: &Spelt) -> Option<Reading> {
        let table = &self.subject.plan.lr;
        outcome.own_table.is_none().then(|| Reading::new(&outcome.grammar, &outcome.lexer, table, spelt))
    }

    pub fn can_win(&self, outcome: &Outcome, token: TokenId) -> bool {
        let words = Words::new(&outcome.grammar, &outcome.lexer);
        outcome.own_table.is_none() && Finder::new(&words, &self.subject.plan.lr).can_win(token)
    }
}
