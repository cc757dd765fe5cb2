//! Tokens that are known by their first byte, and the functions that move an engine from token to token.

use super::Tokens;
use crate::job::Pass;
use crate::scanner::{self, ByteSet, Edge, Purpose};
use crate::text::{GAP, byte_literal};
use ll1gen_base::graph;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::ast::Matcher;

pub(super) struct Fused {
    rule: usize,
    pub first: Vec<Edge>,
    pub bytes: ByteSet,
}

impl Tokens<'_> {
    pub(super) fn fusible(&self) -> Map<TokenId, Fused> {
        let lexer = self.lexer;
        let successors = lexer.dfa.successors();
        let mut contested: Set<usize> = lexer.keywords.iter().map(|keyword| keyword.owner).collect();
        let mut firsts: Map<usize, Vec<Edge>> = Map::new();
        for edge in self.edges.of(lexer.mode_starts()[0]) {
            let reached = graph::reachable(&successors, [edge.target]);
            let states: Vec<u32> = (0..).zip(reached).filter_map(|(state, reached)| reached.then_some(state)).collect();
            let rules: Set<usize> = states.iter().flat_map(|&state| lexer.rules_in(state)).collect();
            let is_plain = |&state: &u32| {
                lexer.choice(lexer.dfa.accepts[state as usize]).is_none() && !self.overshoots[state as usize]
            };
            let is_narrow = lexer.dfa.alphabet.is_bytes() || edge.wide_classes.is_empty() && edge.bytes.is_ascii();
            match rules[..] {
                [rule] if is_narrow && states.iter().all(is_plain) => firsts.entry(rule).or_default().push(edge),
                _ => contested.extend(rules),
            }
        }
        let mut fused = Map::new();
        for (rule, first) in
            firsts.into_iter().filter(|(rule, _)| !contested.contains(rule) && !self.has_effects(*rule))
        {
            if let Some(token) = self.rules[rule].token().filter(|token| !self.steered.contains(token)) {
                let bytes = first.iter().fold(ByteSet::default(), |bytes, edge| bytes.union(edge.bytes));
                fused.insert(token, Fused { rule, first, bytes });
            }
        }
        fused
    }

    pub(super) fn fused_bytes(&self) -> ByteSet {
        self.fused.values().fold(ByteSet::default(), |bytes, fused| bytes.union(fused.bytes))
    }

    /// `begin`, and what [`Tokens::take`] has called.
    pub(super) fn moves(&self, pass: Pass, is_taken: &[bool]) -> String {
        let allowed = self.allowed_argument();
        let taken = || (0..is_taken.len()).map(TokenId::new).filter(|token| is_taken[token.index()]);
        let mut code = self.function("begin", pass, "Finds the first token.", &self.begin(pass));
        if taken().any(|token| !self.fused.contains_key(&token) && !self.is_layout(token)) {
            let body =
                format!("{}let end = p.end;\n{};", self.record(pass), self.call("advance", &format!(", end{allowed}")));
            code += &self.function("shift", pass, "Takes a token that has been scanned.", &body);
        }
        if taken().any(|token| self.is_layout(token)) {
            code +=
                &self.function("shift_layout", pass, "Takes a token that `%indent` made.", &self.shift_layout(pass));
        }
        for (&token, fused) in self.fused.iter().filter(|(token, _)| is_taken[token.index()]) {
            code += &self.take_function(token, fused, pass);
        }
        code + &self.advance(pass)
    }

    fn function(&self, name: &str, pass: Pass, purpose: &str, body: &str) -> String {
        format!("{GAP}// {purpose}\n#[inline]\n{} {{\n{body}\n}}\n", self.head(name, pass, "", ""))
    }

    fn begin(&self, pass: Pass) -> String {
        let mut code = String::from(if pass == Pass::Tree { "p.building.skipped(0, p.start);\n" } else { "" });
        let has_preamble = self.lexer.preamble() != 0;
        code += if has_preamble { "let start = p.preamble(&__TABLES);\n" } else { "let start = p.start;\n" };
        code += if has_preamble && pass == Pass::Tree { "p.building.skipped(p.start, start);\n" } else { "" };
        let function = if has_preamble || self.rust.grammar.indent.is_some() { "next" } else { "advance" };
        code + &self.call(function, &format!(", start{}", self.allowed_argument())) + ";"
    }

    /// The token after it may be the first of a line, so it has no quick way.
    fn shift_layout(&self, pass: Pass) -> String {
        let mut code = String::from("let end = p.end;\n");
        code += if self.keeps_last { "if p.start < end { p.last = end; }\n" } else { "" };
        if pass == Pass::Tree {
            code += "match __rt::token(p.look) {\ntoken if p.start < end => p.building.token(token, p.start, end),\n\
                     token => p.building.empty_token(token),\n}\n";
        }
        code + &self.call("next", &format!(", end{}", self.allowed_argument())) + ";"
    }

    fn take_function(&self, token: TokenId, fused: &Fused, pass: Pass) -> String {
        let scan = match &self.rules[fused.rule].matcher {
            Matcher::Literal(literal) if literal.text.len() == 1 => "let end = start + 1;\n".to_owned(),
            Matcher::Literal(literal) if !literal.any_case => format!(
                "let end = start + {};\nif p.bytes().get(start..end) != Some(&{}[..]) {{\nreturn Err(Stop);\n}}\n",
                literal.text.len(),
                self.rust.byte_string(literal.text.as_bytes()),
            ),
            _ => {
                let (variables, scan) = scanner::scan(self, &fused.first, Purpose::Take);
                format!("let bytes = p.bytes();\n{variables}let end = {scan};\n")
            }
        };
        let record =
            if pass == Pass::Tree { format!("p.building.token({}, start, end);\n", token.0) } else { String::new() };
        format!(
            "{GAP}#[inline]\n{} {{\nlet start = p.start;\n{scan}{record}{};\nOk(end)\n}}\n",
            self.head(&self.take_name(token), pass, "", " -> Parsed<usize>"),
            self.call("advance", &format!(", end{}", self.allowed_argument())),
        )
    }

    /// Moves to the token after one that ends at `end`. If that is fused, and at most a space comes first,
    /// no call is made.
    fn advance(&self, pass: Pass) -> String {
        let last = if self.keeps_last { "p.last = end;\n" } else { "" };
        let head = self.head("advance", pass, ", end: usize", "");
        let slow = self.call("next", &format!(", end{}", self.allowed_argument()));
        let scanned = self.scanned_edges(0);
        let others = scanned.iter().fold(ByteSet::default(), |bytes, edge| bytes.union(edge.first_bytes()));
        let fused = self.fused_bytes();
        // A byte that starts nothing is as good a lookahead as any, so the test may be one comparison.
        let quick = match (others.ranges().last(), fused.ranges().first()) {
            (_, None) => return format!("{GAP}#[inline]\n{head} {{\n{last}{slow};\n}}\n"),
            (Some(&(_, highest)), Some(&(lowest, _))) if highest > lowest => fused.pattern(),
            (_, Some(&(lowest, _))) => format!("{}..=0xff", byte_literal(lowest)),
        };
        let mut arms = format!("Some(&(byte @ ({quick}))) => {{\np.start = end;\np.look = byte as u32;\n}}\n");
        if scanned.iter().any(|edge| self.blanks(edge, pass).is_some_and(|blanks| blanks.contains(b' '))) {
            let skipped = if pass == Pass::Tree { "p.building.skipped(end, end + 1);\n" } else { "" };
            arms += &format!(
                "Some(b' ') => match p.bytes().get(end + 1) {{\n\
                 Some(&(byte @ ({quick}))) => {{\n{skipped}p.start = end + 1;\np.look = byte as u32;\n}}\n_ => {slow},\n}},\n"
            );
        }
        format!(
            "{GAP}// Moves to the token after one that ends at `end`.\n#[cfg_attr(not(debug_assertions), inline(always))]\n\
             {head} {{\n{last}match p.bytes().get(end) {{\n{arms}_ => {slow},\n}}\n}}\n"
        )
    }
}
