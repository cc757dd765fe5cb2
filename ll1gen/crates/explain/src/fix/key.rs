//! Names a conflict in a way that outlives a change to the grammar.

use crate::cases::Case;
use crate::each_side;
use crate::lr::PAIRS;
use crate::search::Way;
use ll1gen_analysis::plan::Plan;
use ll1gen_analysis::shape;
use ll1gen_base::diagnostic::Edit;
use ll1gen_base::ids::{ProductionId, RuleId, TokenId};
use ll1gen_base::ordered::Set;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::Cfg;

/// A conflict by its token, and by where its sides start in the text as it was.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ConflictKey {
    kind: Kind,
    /// `None` for the shift.
    places: [Option<u32>; 2],
    token: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Lr,
    Ll,
    Recursion,
}

impl ConflictKey {
    pub fn lr(grammar: &Grammar, cfg: &Cfg, token: TokenId, ways: [Way; 2]) -> Self {
        let [first, second] = each_side(|side| ways[side].map(|id| cfg.productions[id].span.start));
        let places = [first.min(second), first.max(second)];
        ConflictKey { kind: Kind::Lr, places, token: grammar.tokens[token].name.clone() }
    }

    pub fn of_cases(grammar: &Grammar, cfg: &Cfg, cases: &[&Case]) -> Set<Self> {
        let mut keys = Vec::new();
        for case in cases {
            for &ways in &case.goal.ways {
                keys.push(Self::lr(grammar, cfg, case.goal.token, ways));
            }
        }
        Set::from(keys)
    }

    /// For a cell, by its first and last productions.
    pub fn ll(grammar: &Grammar, cfg: &Cfg, token: TokenId, productions: &[ProductionId]) -> Self {
        let ends = [productions.first().copied(), productions.last().copied()];
        ConflictKey { kind: Kind::Ll, ..ConflictKey::lr(grammar, cfg, token, ends) }
    }

    pub fn recursion(cfg: &Cfg, first: RuleId) -> Self {
        ConflictKey { kind: Kind::Recursion, places: [None, Some(cfg.rules[first].span.start)], token: String::new() }
    }

    pub fn is_recursion(&self) -> bool {
        self.kind == Kind::Recursion
    }

    /// All the conflicts of a grammar that `edits` have made.
    pub(super) fn all(grammar: &Grammar, plan: &Plan, edits: &[Edit]) -> Set<Self> {
        let mut all = Vec::new();
        if let Some(ll) = plan.ll.as_ref().filter(|ll| !ll.passes()) {
            for conflict in &ll.table.conflicts {
                for &token in &conflict.tokens {
                    all.push(Self::ll(grammar, &ll.cfg, token, &conflict.productions));
                }
            }
            for group in &shape::left_recursive(&ll.cfg, &ll.sets.nullable) {
                all.push(Self::recursion(&ll.cfg, group[0]));
            }
        } else {
            for contest in plan.lr.table.conflicts() {
                let mut ways: Vec<Way> = contest.reductions.iter().map(|&id| Some(id)).collect();
                if contest.shift {
                    ways.push(None);
                }
                for (index, &later) in ways.iter().enumerate() {
                    for &earlier in &ways[..index.min(PAIRS)] {
                        all.push(Self::lr(grammar, &plan.lr.cfg, contest.token, [earlier, later]));
                    }
                }
            }
        }
        for key in &mut all {
            key.places = each_side(|side| key.places[side].map(|place| before(edits, place)));
        }
        Set::from(all)
    }
}

/// Where `offset` was before the edits. What they wrote is at a place where nothing else is.
fn before(edits: &[Edit], mut offset: u32) -> u32 {
    for edit in edits {
        // An alternative still starts where it did if its first symbol is replaced.
        if offset < edit.span.start
            || offset == edit.span.start && edit.span.start < edit.span.end && !edit.text.is_empty()
        {
            break;
        }
        let Some(past) = (offset - edit.span.start).checked_sub(edit.text.len() as u32) else { return u32::MAX };
        offset = edit.span.end + past;
    }
    offset
}
