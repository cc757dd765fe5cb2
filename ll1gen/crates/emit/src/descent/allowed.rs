//! Which tokens can come next at each place of a rule, for a lexer that the parser steers.
//!
//! They are those that start the rest of the rule, and if that can be empty, those that its caller passed in
//! `follow`. That is exact, as the context of a canonical LR(1) item is.

use super::Emitter;
use ll1gen_analysis::plan::descent::Node;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_grammar::ast::Associativity;

impl Emitter<'_> {
    /// The argument that tells the lexer what can come at `node`, with its comma.
    pub(super) fn allowed_argument(&self, node: &Node) -> String {
        if self.job.tokens.is_steered() { format!(", {}", self.allowed_at(node)) } else { String::new() }
    }

    pub(super) fn allowed_at(&self, node: &Node) -> String {
        let rule = self.production(node.productions[0]).lhs;
        let mut tokens = self.descent.sets.no_tokens();
        node.branches.iter().for_each(|branch| _ = tokens.union(&branch.tokens));
        let mut follow = self.needs.follow[rule].then(|| "follow".to_owned());
        match self.can_end(node) {
            None => follow = None,
            Some(Ends::List) => {}
            Some(Ends::Round) => follow = follow.map(|follow| self.after_round(rule, &mut tokens).unwrap_or(follow)),
        }
        self.job.tokens.bits(self.job.tokens.steered_among(&tokens), follow.as_deref())
    }

    /// How the rule can be completed from `node` with no more tokens, if it can.
    fn can_end(&self, node: &Node) -> Option<Ends> {
        let here = node.end.map(|id| if self.production(id).closes_list { Ends::List } else { Ends::Round });
        let later =
            node.branches.iter().filter(|branch| branch.nullable).filter_map(|branch| self.can_end(&branch.next));
        later.chain(here).max()
    }

    /// Adds the tokens that take the loop of `rule` round again. Where that depends on the operator before this
    /// operand, it returns what to use in place of `follow`.
    fn after_round(&self, rule: RuleId, tokens: &mut BitSet) -> Option<String> {
        let plan = self.descent.rules[rule].as_ref()?;
        let mut onward = self.descent.sets.no_tokens();
        plan.again.as_ref()?.branches.iter().for_each(|branch| _ = onward.union(&branch.tokens));
        let level_if_barred = |token: TokenId| {
            let precedence = self.job.cfg.token_precedence[token].filter(|_| plan.climbs)?;
            (precedence.associativity == Associativity::Nonassoc).then_some(precedence.level)
        };
        // Any other operator is taken here or by a caller, whatever the floor.
        let mut follow = None;
        for token in self.job.tokens.steered_among(&onward) {
            match level_if_barred(token) {
                None => _ = tokens.add(token),
                Some(level) => {
                    let bit = self.job.tokens.bits(vec![token], None);
                    let before = follow.as_deref().unwrap_or("follow");
                    follow = Some(format!("__rt::with_nonassoc({before}, {bit}, floor, {level})"));
                }
            }
        }
        follow
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ends {
    /// With a trailing separator, after which the list cannot go on.
    List,
    /// With an alternative, after which a left-recursive rule may go round again.
    Round,
}
