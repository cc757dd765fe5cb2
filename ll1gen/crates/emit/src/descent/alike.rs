//! One arm for the tokens of a fork that each end a production, as in `op = "+" | "-" | "*" | "/";`.
//!
//! The token is taken first. What is left to choose is then mostly a constant or nothing, which needs no jump.

use super::Emitter;
use super::paths::{Ending, SHOWN};
use crate::text::{arm, comment};
use ll1gen_analysis::plan::descent::{Branch, Node};
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Map;
use ll1gen_grammar::cfg::Symbol;

/// Fewer tokens than this keep their own arms.
const FEWEST: usize = 4;

/// The code that takes a token, and the branches that have it.
type Alike<'a> = (String, Vec<&'a Branch>);

impl Emitter<'_> {
    /// Also gives the other branches of `node`.
    pub(super) fn alike_tokens<'n>(&self, node: &'n Node) -> (Vec<Alike<'n>>, Vec<&'n Branch>) {
        let take = |branch: &Branch| {
            let is_last_token = matches!(branch.symbol, Symbol::Token(_)) && branch.next.branches.is_empty();
            (is_last_token && !self.is_error(branch)).then(|| self.step(branch, true))
        };
        let takes: Vec<Option<String>> = node.branches.iter().map(take).collect();
        let mut by_take: Map<String, Vec<&Branch>> = Map::new();
        for (branch, take) in node.branches.iter().zip(&takes) {
            take.iter().for_each(|take| by_take.entry(take.clone()).or_default().push(branch));
        }
        let is_shared = |take: &String| by_take[take].len() >= FEWEST;
        let others = node.branches.iter().zip(&takes).filter(|(_, take)| !take.as_ref().is_some_and(is_shared));
        let others = others.map(|(branch, _)| branch).collect();
        (by_take.into_iter().filter(|(_, branches)| branches.len() >= FEWEST).collect(), others)
    }

    pub(super) fn shared_arm(&self, node: &Node, take: &str, branches: &[&Branch], ending: &mut dyn Ending) -> String {
        let pattern = |branches: &[&Branch]| {
            let tokens: Vec<TokenId> = branches.iter().flat_map(|branch| branch.tokens.tokens()).collect();
            self.job.tokens.pattern(&tokens).unwrap_or_default()
        };
        let rests: Vec<String> = branches.iter().map(|branch| self.node(&branch.next, ending)).collect();
        if rests.iter().all(|rest| *rest == rests[0]) {
            let mut cells: String = branches.iter().take(SHOWN).map(|branch| self.cell(branch)).collect();
            cells.extend((branches.len() > SHOWN).then(|| comment(&format!("and {} more", branches.len() - SHOWN))));
            return cells + &arm(&pattern(branches), &self.apart(node, branches, format!("{take}{}", rests[0])));
        }
        let mut arms = String::new();
        for (index, (&branch, rest)) in branches.iter().zip(&rests).enumerate() {
            let own = if index + 1 == branches.len() { "_".to_owned() } else { pattern(&[branch]) };
            arms += &(self.cell(branch) + &arm(&own, rest));
        }
        let path = format!("let look = p.look;\n{take}match look {{\n{arms}}}");
        arm(&pattern(branches), &self.apart(node, branches, path))
    }
}
