//! A DFA as Rust control flow, with no variable for the state.
//!
//! A state with one way in is written where it is reached. One with several follows a labelled block
//! that they break out of, and one that is returned to heads a loop: Ramsey, *Beyond Relooper*.

mod bytes;
mod graph;
pub(super) mod keywords;

pub(super) use bytes::{ByteSet, Classes};
pub(super) use graph::{Edge, Edges};

use super::rust::{lifetime, number};
use graph::Node;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(super) struct Scanner<'a> {
    pub edges: &'a Edges<'a>,
    pub classes: &'a Classes,
    /// By state: whether falling back from there must be reported, to keep lexing linear.
    pub overshoots: &'a [bool],
    /// The lookahead for a match of a rule.
    pub look: &'a dyn Fn(usize) -> u32,
}

/// Whether [`Scanner::code`] can write the states that `first` leads to.
pub(super) fn fits(edges: &Edges<'_>, first: &[Edge]) -> bool {
    graph::nodes(edges, first).is_some()
}

impl Scanner<'_> {
    /// A statement that reads `bytes` from `at` and ends in `break 'scan (look, end)`. `best` must start
    /// as what to give for no match. `otherwise` has the arms for a first byte that has no edge; with
    /// none, there is known to be an edge.
    pub fn code(&self, first: &[Edge], otherwise: Option<&TokenStream>) -> Option<TokenStream> {
        Some(self.tree(&graph::nodes(self.edges, first)?, 0, otherwise))
    }

    fn tree(&self, nodes: &[Node], index: usize, otherwise: Option<&TokenStream>) -> TokenStream {
        let mut code = self.state(nodes, index, otherwise);
        for &merge in &nodes[index].merges {
            let (label, after) = (lifetime(&format!("to_{merge}")), self.tree(nodes, merge, None));
            code = quote!(#label: { #code } #after);
        }
        if !nodes[index].is_loop {
            return code;
        }
        let label = lifetime(&format!("again_{index}"));
        quote!(#label: loop { #code })
    }

    fn state(&self, nodes: &[Node], index: usize, otherwise: Option<&TokenStream>) -> TokenStream {
        let (node, dfa) = (&nodes[index], self.edges.dfa);
        let run = node.run.map(|set| self.classes.run(set, &format_ident!("at")));
        let stop = node.state.map_or(quote!(break 'scan best), |state| self.stop(state));
        let accepted = node.state.and_then(|state| dfa.accepts[state as usize]);
        let may_fall_back = node.edges.iter().any(|(edge, _)| dfa.accepts[edge.target as usize].is_none());
        let remember = accepted
            .filter(|_| may_fall_back)
            .map(|rule| number((self.look)(rule)))
            .map(|look| quote!(best = (#look, at);));
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        for (edge, to) in &node.edges {
            let is_one_byte = dfa.alphabet.is_bytes()
                || edge.wide_classes.is_empty() && edge.bytes.ranges().iter().all(|range| range.1 < 0x80);
            let width = if is_one_byte { quote!(1) } else { quote!(__rt::character_width(bytes[at])) };
            let next = self.go(nodes, index, edge.target, *to);
            if index == 0 && otherwise.is_none() && node.edges.len() == 1 {
                return quote!(at += #width; #next);
            } else if edge.wide_classes.is_empty() {
                let pattern = edge.bytes.pattern();
                narrow.push(quote!(__rt::Some(#pattern) => { at += #width; #next }));
            } else {
                let classes = edge.wide_classes.iter().map(|&class| number(class));
                wide.push(quote!(#(#classes)|* => { at += #width; #next }));
            }
        }
        if node.edges.is_empty() && otherwise.is_none() {
            return quote!(#run #stop;);
        }
        let wide = (!wide.is_empty()).then(
            || quote!(__rt::Some(0x80..=0xff) => match __TABLES.wide_class_at(bytes, at) { #(#wide)* _ => #stop },),
        );
        let otherwise = otherwise.cloned().unwrap_or(quote!(_ => #stop,));
        quote!(#run #remember match bytes.get(at) { #(#narrow)* #wide #otherwise })
    }

    fn go(&self, nodes: &[Node], from: usize, target: u32, to: Option<usize>) -> TokenStream {
        match to {
            None => self.stop(target),
            Some(to) if to <= from => {
                let label = lifetime(&format!("again_{to}"));
                quote!(continue #label)
            }
            Some(to) if nodes[to].is_merge => {
                let label = lifetime(&format!("to_{to}"));
                quote!(break #label)
            }
            Some(to) => self.tree(nodes, to, None),
        }
    }

    fn stop(&self, state: u32) -> TokenStream {
        match self.edges.dfa.accepts[state as usize].map(|rule| number((self.look)(rule))) {
            Some(look) => quote!(break 'scan (#look, at)),
            None if self.overshoots[state as usize] => quote!({
                p.lexing.fell_back(best.1, at);
                break 'scan best;
            }),
            None => quote!(break 'scan best),
        }
    }
}
