//! A DFA as Rust control flow, with no variable for the state wherever that can be done.
//!
//! A state with one way in is written where it is reached. One with several follows a labelled block
//! that they break out of, and one that is returned to heads a loop: Ramsey, *Beyond Relooper*.

mod bytes;
mod edges;
mod graph;
pub(crate) mod keywords;
pub(crate) mod wide;

pub(crate) use bytes::{ByteSet, Classes};
pub(crate) use edges::{Edge, Edges};
pub(crate) use graph::MOST_STATES;

use crate::names::{Names, camel_case};
use crate::text::{FLAT, arm, block, wrapped};
use crate::tokens::Tokens;
use graph::{Next, Node};

/// What a scan is for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    /// To find the next token. It gives what was found, and its end. These are the arms for a first byte that
    /// has no edge.
    Find { otherwise: &'a str },
    /// To read a token that is known by its first byte. It gives its end, or returns an error.
    Take,
}

/// An expression that scans `bytes` from `start` by the edges `first`, after the statements that it needs.
pub(crate) fn scan(tokens: &Tokens<'_>, first: &[Edge], purpose: Purpose<'_>) -> (String, String) {
    let nodes = graph::nodes(tokens.lexer, &tokens.edges, first);
    let mut names = Names::default();
    let labels =
        nodes.iter().map(|node| node.state.map_or(String::new(), |state| names.fresh(&tokens.state_name(state))));
    let labels = labels.collect();
    let mut scanner = Scanner { tokens, purpose, nodes: &nodes, labels, remembers: false, is_dispatching: false };
    scanner.remembers = (0..nodes.len()).any(|node| scanner.must_remember(node));
    let body = scanner.whole();
    let best = match purpose {
        _ if !scanner.remembers => String::new(),
        Purpose::Find { .. } => format!("let mut best = ({}, start);\n", tokens.invalid()),
        Purpose::Take => "let mut best = None;\n".to_owned(),
    };
    (format!("let mut at = start;\n{best}"), format!("'scan: {{\n{body}}}"))
}

struct Scanner<'a> {
    tokens: &'a Tokens<'a>,
    purpose: Purpose<'a>,
    nodes: &'a [Node],
    /// By node.
    labels: Vec<String>,
    /// Whether `best` holds the last match that was passed.
    remembers: bool,
    /// Whether the code in hand is inside the loop over the cut states.
    is_dispatching: bool,
}

impl Scanner<'_> {
    fn whole(&mut self) -> String {
        let entry = self.tree(0);
        let cuts: Vec<usize> = (0..self.nodes.len()).filter(|&node| self.nodes[node].is_cut).collect();
        if cuts.is_empty() {
            return entry;
        }
        self.is_dispatching = true;
        let variants: Vec<String> = cuts.iter().map(|&node| self.variant(node)).collect();
        let arms: String =
            cuts.iter().map(|&node| arm(&format!("State::{}", self.variant(node)), &self.tree(node))).collect();
        format!(
            "enum State {{\n{}\n}}\nlet mut state = 'enter: {{\n{entry}}};\n'states: loop {{\nmatch state {{\n{arms}}}\n}}\n",
            wrapped(&variants, ", ")
        )
    }

    fn variant(&self, node: usize) -> String {
        format!("{}At{node}", camel_case(&self.tokens.state_name(self.nodes[node].state.unwrap_or(0))))
    }

    fn tree(&self, index: usize) -> String {
        let node = &self.nodes[index];
        let mut code: String =
            node.merges.iter().rev().map(|&merge| format!("{FLAT}'to_{}: {{\n", self.labels[merge])).collect();
        code += &self.state(index);
        for &merge in &node.merges {
            code += &format!("{FLAT}}} // 'to_{}\n{}", self.labels[merge], self.tree(merge));
        }
        if node.is_loop { format!("'in_{}: loop {{\n{code}}}\n", self.labels[index]) } else { code }
    }

    /// Whether a scan may pass a match at this node, and come back to it.
    fn must_remember(&self, index: usize) -> bool {
        let lexer = self.tokens.lexer;
        let node = &self.nodes[index];
        let Some(state) = node.state.filter(|&state| lexer.dfa.accepts[state as usize].is_some()) else { return false };
        !node.edges.is_empty() && !lexer.always_matches(state)
            || node.edges.iter().any(|(edge, _)| !lexer.always_matches(edge.target))
    }

    fn state(&self, index: usize) -> String {
        let node = &self.nodes[index];
        let mut code = String::new();
        let mut stop = self.fall_back(None);
        if let Some(state) = node.state {
            code.extend(
                node.run.map(|set| self.tokens.classes.run(set, "at", &camel_case(&self.tokens.state_name(state)))),
            );
            let remembers = self.must_remember(index);
            code.extend(remembers.then(|| self.remember(state)));
            stop = if remembers && !self.tokens.lexer.always_matches(state) {
                self.fall_back(Some(state))
            } else {
                self.stop(state)
            };
        }
        let otherwise = match self.purpose {
            Purpose::Find { otherwise } if index == 0 => otherwise.to_owned(),
            Purpose::Take if index == 0 && node.edges.len() == 1 => return self.follow(index, &node.edges[0]),
            _ if node.edges.is_empty() => return code + &stop,
            _ if self.spelt_out(index).0.len() > 1 => return self.rest_of_literal(index, &stop),
            _ => arm("_", &stop),
        };
        let (mut narrow, mut wide) = (String::new(), String::new());
        for step @ (edge, _) in &node.edges {
            let guard = self.guard(node.state, edge.target);
            if edge.wide_classes.is_empty() {
                narrow += &arm(&format!("Some({}){guard}", edge.bytes.pattern()), &self.follow(index, step));
            } else {
                wide += &arm(&(class_pattern(edge) + &guard), &self.follow(index, step));
            }
        }
        if !wide.is_empty() {
            let class = format!("{}.class_at(bytes, at)", self.tokens.wide_classes());
            narrow += &format!("Some(0x80..=0xff) => match {class} {{\n{wide}{}}},\n", arm("_", &stop));
        }
        code + &format!("match bytes.get(at) {{\n{narrow}{otherwise}}}\n")
    }

    /// The one byte that can follow a node where nothing else happens.
    fn only_byte(&self, index: usize) -> Option<u8> {
        let node = &self.nodes[index];
        let (Some(state), [(edge, _)]) = (node.state, &node.edges[..]) else { return None };
        let is_plain = self.tokens.lexer.dfa.accepts[state as usize].is_none()
            && node.run.is_none()
            && !self.tokens.overshoots[state as usize]
            && self.guard(node.state, edge.target).is_empty();
        (is_plain && edge.bytes.len() == 1).then(|| edge.bytes.ranges()[0].0)
    }

    /// The bytes that must follow a node, as in the rest of a literal, and the node that the last of them leaves.
    fn spelt_out(&self, first: usize) -> (Vec<u8>, usize) {
        let mut bytes = Vec::from_iter(self.only_byte(first));
        let mut last = first;
        while let (Some(_), Some(&(_, Next::Node(next)))) = (bytes.last(), self.nodes[last].edges.first()) {
            let node = &self.nodes[next];
            let has_one_way_in = !node.is_cut && !node.is_loop && !node.is_merge;
            let Some(byte) = self.only_byte(next).filter(|_| has_one_way_in) else { break };
            bytes.push(byte);
            last = next;
        }
        (bytes, last)
    }

    /// One comparison in place of a `match` for each byte, which rustc would take far longer over.
    fn rest_of_literal(&self, first: usize, stop: &str) -> String {
        let (bytes, last) = self.spelt_out(first);
        let test = format!("if !__rt::has_at(bytes, at, {})", self.tokens.rust.byte_string(&bytes));
        let go_on = self.follow(last, &self.nodes[last].edges[0]);
        format!("{}at += {};\n{go_on}", block(&test, stop), bytes.len() - 1)
    }

    /// Keeps a scan out of a loop whose tokens are not allowed.
    fn guard(&self, from: Option<u32>, to: u32) -> String {
        let needs = &self.tokens.lexer.needs;
        if needs[to as usize].is_empty() || from.is_some_and(|from| needs[from as usize] == needs[to as usize]) {
            return String::new();
        }
        let tests: Vec<String> =
            needs[to as usize].iter().map(|&token| self.tokens.allows(&self.tokens.look(token))).collect();
        format!(" if {}", tests.join(" || "))
    }

    /// Takes the character of an edge, and goes on.
    fn follow(&self, from: usize, (edge, next): &(Edge, Next)) -> String {
        let lexer = self.tokens.lexer;
        let width = self.width(edge, *next);
        let go = match *next {
            Next::Stop if lexer.always_matches(edge.target) => return self.give(edge.target, &format!("at + {width}")),
            Next::Stop => self.stop(edge.target),
            Next::Table => return self.leave_to_table() + "\n",
            Next::Node(to) => self.go(from, to),
        };
        let mut code = String::new();
        let overshoots = |state: u32| self.tokens.overshoots[state as usize];
        if overshoots(edge.target) && !self.nodes[from].state.is_some_and(overshoots) {
            code += &block("if start < p.lexing.overshot", &self.leave_to_table());
        }
        code += &match self.wide_loop(edge, *next) {
            Some(again) => format!(
                "at = {}.run(bytes, at, |found| ::core::matches!(found, {}));",
                self.tokens.wide_classes(),
                class_pattern(again),
            ),
            None => format!("at += {width};"),
        };
        let is_jump = go.matches('\n').count() == 1 && code.len() < 60;
        code + if is_jump { " " } else { "\n" } + &go
    }

    fn width(&self, edge: &Edge, next: Next) -> &'static str {
        let is_one_byte = self.tokens.lexer.dfa.alphabet.is_bytes() || edge.first_bytes().is_ascii();
        let run_takes_the_rest =
            matches!(next, Next::Node(to) if self.nodes[to].run.is_some_and(|run| run.includes(ByteSet::NOT_ASCII)));
        if is_one_byte || run_takes_the_rest { "1" } else { "__rt::character_width(bytes[at])" }
    }

    /// The edge on which `next` stays where it is, if that has all the characters of `edge`, which are not ASCII.
    fn wide_loop(&self, edge: &Edge, next: Next) -> Option<&Edge> {
        let Next::Node(to) = next else { return None };
        let node = Some(&self.nodes[to]).filter(|node| node.run.is_some() && !edge.wide_classes.is_empty())?;
        let mut loops = node.edges.iter().filter(|(_, again)| *again == next).map(|(again, _)| again);
        loops.find(|again| edge.wide_classes.iter().all(|class| again.wide_classes.contains(class)))
    }

    fn leave_to_table(&self) -> String {
        format!("break 'scan ({}, start);", self.tokens.left_to_table())
    }

    fn go(&self, from: usize, to: usize) -> String {
        let node = &self.nodes[to];
        match () {
            _ if node.is_cut && from != to && !self.is_dispatching => {
                format!("break 'enter State::{};\n", self.variant(to))
            }
            _ if node.is_cut && from != to => format!("state = State::{}; continue 'states;\n", self.variant(to)),
            _ if node.order <= self.nodes[from].order => format!("continue 'in_{};\n", self.labels[to]),
            _ if node.is_merge => format!("break 'to_{};\n", self.labels[to]),
            _ => self.tree(to),
        }
    }

    /// Ends the scan with the match of `state`, which has one for certain.
    fn give(&self, state: u32, end: &str) -> String {
        match self.purpose {
            Purpose::Find { .. } => format!("break 'scan ({}, {end});\n", self.tokens.found_in(state)),
            Purpose::Take => format!("break 'scan {end};\n"),
        }
    }

    fn remember(&self, state: u32) -> String {
        let answer = self.tokens.lexer.dfa.accepts[state as usize];
        match self.purpose {
            Purpose::Take => "best = Some(at);\n".to_owned(),
            _ if self.tokens.lexer.always_matches(state) => format!("best = ({}, at);\n", self.tokens.found_in(state)),
            _ => self.tokens.decision(answer, "at", &|found| format!("best = ({found}, at);\n")),
        }
    }

    /// Ends the scan in `state`.
    fn stop(&self, state: u32) -> String {
        if self.tokens.lexer.always_matches(state) {
            return self.give(state, "at");
        }
        let answer = self.tokens.lexer.dfa.accepts[state as usize];
        self.tokens.decision(answer, "at", &|found| format!("break 'scan ({found}, at);\n"))
            + &self.fall_back(Some(state))
    }

    /// Ends the scan with the last match that it passed.
    fn fall_back(&self, state: Option<u32>) -> String {
        let may_be_far = state.is_some_and(|state| self.tokens.overshoots[state as usize]);
        match (self.purpose, self.remembers && state.is_some()) {
            (Purpose::Find { .. }, true) if may_be_far => {
                "p.lexing.fell_back(best.1, at);\nbreak 'scan best;\n".to_owned()
            }
            (Purpose::Find { .. }, true) => "break 'scan best;\n".to_owned(),
            (Purpose::Find { .. }, false) => format!("break 'scan ({}, start);\n", self.tokens.invalid()),
            (Purpose::Take, true) => "break 'scan best.ok_or(Stop)?;\n".to_owned(),
            (Purpose::Take, false) => "return Err(Stop);\n".to_owned(),
        }
    }
}

fn class_pattern(edge: &Edge) -> String {
    wrapped(&edge.wide_classes.iter().map(u32::to_string).collect::<Vec<_>>(), " | ")
}
