//! Runs an LR table on tokens, with no values.

use ll1gen_analysis::plan::Lr;
use ll1gen_analysis::table::Action;
use ll1gen_base::ids::{RuleId, StateId, TokenId};
use ll1gen_base::limits;
use ll1gen_grammar::cfg::Symbol;

/// What becomes of a token.
#[derive(PartialEq)]
pub(super) enum Fed {
    Taken,
    Refused,
    /// It depends on the state this far below the stack's first, which a `rule` will follow.
    Below {
        depth: usize,
        rule: RuleId,
    },
}

/// Makes the reductions before `token`, and shifts it. `stack` may be only the upper part of a stack.
pub(super) fn feed(lr: &Lr, stack: &mut Vec<StateId>, token: TokenId) -> Fed {
    // A table with conflicts can reduce for ever.
    for _ in 0..limits::EMPTY_TREE {
        match lr.table.action(stack[stack.len() - 1], token) {
            Action::Error => break,
            Action::Accept => return Fed::Taken,
            Action::Shift(state) => {
                stack.push(state);
                return Fed::Taken;
            }
            Action::Reduce(production) => {
                let production = &lr.cfg.productions[production];
                if production.rhs.len() >= stack.len() {
                    return Fed::Below { depth: production.rhs.len() + 1 - stack.len(), rule: production.lhs };
                }
                stack.truncate(stack.len() - production.rhs.len());
                if !go_to(lr, stack, production.lhs) {
                    break;
                }
            }
        }
    }
    Fed::Refused
}

/// Pushes the state that follows on `rule`, if there is one.
pub(super) fn go_to(lr: &Lr, stack: &mut Vec<StateId>, rule: RuleId) -> bool {
    let target = lr.table.automaton.target(stack[stack.len() - 1], Symbol::Rule(rule));
    stack.extend(target);
    target.is_some()
}

pub(super) fn feed_all(lr: &Lr, stack: &mut Vec<StateId>, tokens: &[TokenId]) -> bool {
    tokens.iter().all(|&token| feed(lr, stack, token) == Fed::Taken)
}

pub(super) fn allows(lr: &Lr, stack: &[StateId], tokens: &[TokenId]) -> bool {
    feed_all(lr, &mut stack.to_vec(), tokens)
}
