//! Names a conflict in a way that outlives a change to the grammar.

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
        let mut places = ways.map(|way| way.map(|id| cfg.productions[id].span.start));
        places.sort_unstable();
        ConflictKey { kind: Kind::Lr, places, token: grammar.tokens[token].name.clone() }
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
                all.extend(
                    conflict.tokens.iter().map(|&token| Self::ll(grammar, &ll.cfg, token, &conflict.productions)),
                );
            }
            let recursions = shape::left_recursive(&ll.cfg, &ll.sets.nullable);
            all.extend(recursions.iter().map(|group| Self::recursion(&ll.cfg, group[0])));
        } else {
            for contest in plan.lr.table.conflicts() {
                let ways: Vec<Way> =
                    contest.reductions.iter().copied().map(Some).chain(contest.shift.then_some(None)).collect();
                for (index, &later) in ways.iter().enumerate() {
                    let earlier = ways[..index].iter().take(PAIRS);
                    all.extend(
                        earlier.map(|&earlier| Self::lr(grammar, &plan.lr.cfg, contest.token, [earlier, later])),
                    );
                }
            }
        }
        for place in all.iter_mut().flat_map(|key| &mut key.places).flatten() {
            *place = before(edits, *place);
        }
        all.into_iter().collect()
    }
}

/// Where `offset` was before the edits. What they wrote is at a place where nothing else is.
fn before(edits: &[Edit], mut offset: u32) -> u32 {
    for edit in edits {
        if offset < edit.span.start {
            break;
        }
        let Some(past) = (offset - edit.span.start).checked_sub(edit.text.len() as u32) else { return u32::MAX };
        offset = edit.span.end + past;
    }
    offset
}
