//! The function `next`, which skips what is to be skipped, and finds the lookahead.

use super::Tokens;
use crate::job::Pass;
use crate::scanner::{self, ByteSet, Edge, Purpose};
use crate::text::{GAP, arm, comment};
use ll1gen_base::graph;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::ast::{Finish, Matcher, Transition};
use ll1gen_grammar::{LexRule, Outcome};
use ll1gen_lexer::Answer;

impl Tokens<'_> {
    pub(super) fn next(&self, pass: Pass) -> String {
        match self.short_way(pass) {
            Some(next) => next + &self.scan_function("scan", pass),
            None => self.scan_function("next", pass),
        }
    }

    fn scan_function(&self, name: &str, pass: Pass) -> String {
        let mut code = self.indentation(pass);
        code += &self.scan_in_each_mode(pass);
        code += &self.by_table(pass);
        code += &self.choices();
        code += &self.layout_before_token();
        let finishing = self.finishing();
        let (look, end) = if finishing.is_empty() { ("found", "end") } else { ("look", "token_end") };
        code += &finishing;
        let deliver = format!("return p.found({look}, start, {end});");
        let head = self.head(name, pass, ", mut start: usize", "");
        let has_skips = self.rules.iter().any(|rule| rule.outcome == Outcome::Skip);
        if has_skips {
            code += &format!("if {look} != {} {{\n{deliver}\n}}\n", self.skip());
            code += &self.line_end_in_skip(pass, end);
            code += &skipped(pass, "start", end);
            code += &format!("start = {end};\n");
        } else {
            code += &format!("{deliver}\n");
        }
        if has_skips || self.leaves_to_table() {
            code = format!("loop {{\n{code}}}\n");
        }
        format!(
            "{GAP}// Skips what is to be skipped from `start` on, and finds the lookahead.\n#[inline(never)]\n\
             {head} {{\nlet bytes = p.bytes();\n{code}}}\n"
        )
    }

    fn indentation(&self, pass: Pass) -> String {
        if self.rust.grammar.indent.is_none() {
            return String::new();
        }
        let skipped = skipped(pass, "start", "first");
        format!("let first = p.lexing.past_indentation(bytes, start);\n{skipped}start = first;\n")
    }

    fn by_table(&self, pass: Pass) -> String {
        if !self.leaves_to_table() {
            return String::new();
        }
        format!(
            "// Where a long scan has been in vain, the table keeps lexing linear.\n\
             if found == {} {{\n\
             let (look, first, end) = p.lexing.next_by_table(&__TABLES, p.whole(), start, {});\n\
             if look != {} {{\nreturn p.found(look, first, end);\n}}\n{}start = end;\ncontinue;\n}}\n",
            self.left_to_table(),
            self.allowed_for_table(),
            self.skip(),
            skipped(pass, "first", "end"),
        )
    }

    fn scan_in_each_mode(&self, pass: Pass) -> String {
        let modes = &self.rust.grammar.modes;
        if modes.len() == 1 {
            let (statements, scan) = self.scan_in_mode(0, pass);
            return format!("{statements}let (found, end) = {scan};\n");
        }
        let mut arms = String::new();
        for (mode, name) in modes.iter().enumerate() {
            let (statements, scan) = self.scan_in_mode(mode, pass);
            let pattern = if mode + 1 == modes.len() { "_".to_owned() } else { mode.to_string() };
            arms += &comment(&format!("%mode {name}"));
            arms += &arm(&pattern, &(statements + &scan));
        }
        format!("let (found, end) = match p.lexing.mode {{\n{arms}}};\n")
    }

    /// The edges from the start of `mode` that lead to no fused token.
    pub(super) fn scanned_edges(&self, mode: usize) -> Vec<Edge> {
        let mut edges = self.edges.of(self.lexer.mode_starts()[mode]);
        edges.retain(|edge| !self.fused.values().any(|fused| fused.first.iter().any(|own| own.target == edge.target)));
        edges
    }

    fn scan_in_mode(&self, mode: usize, pass: Pass) -> (String, String) {
        let mut first = self.scanned_edges(mode);
        let mut statements = String::new();
        // Blanks come before most tokens, so they are passed first, and not found by the same jump.
        if let Some(blanks) = self.blanks_among(&first, pass) {
            first.iter_mut().for_each(|edge| edge.bytes = edge.bytes.without(blanks));
            first.retain(|edge| edge.bytes.len() > 0 || !edge.wide_classes.is_empty());
            statements += if pass == Pass::Tree { "let first = start;\n" } else { "" };
            statements += &self.classes.run(blanks, "start", "Blank");
            statements += &skipped(pass, "first", "start");
        }
        let other = match self.fused.is_empty() {
            true => format!("Some(_) => break 'scan ({}, start),\n", self.invalid()),
            false => "Some(&byte) => break 'scan (byte as u32, start),\n".to_owned(),
        };
        let otherwise = format!("{other}None => break 'scan ({}, start),\n", self.look(TokenId::END));
        let (variables, scan) = scanner::scan(self, &first, Purpose::Find { otherwise: &otherwise });
        (statements + &variables, scan)
    }

    /// The bytes that can be skipped as one run. A tree has a leaf for each match, so there they are of one edge.
    pub(super) fn blanks_among(&self, edges: &[Edge], pass: Pass) -> Option<ByteSet> {
        let mut blanks = edges.iter().filter_map(|edge| self.blanks(edge, pass));
        if pass == Pass::Tree { blanks.next() } else { blanks.reduce(ByteSet::union) }
    }

    /// The bytes of `edge` that can be skipped as a run, because to go on after any of them is to start afresh.
    pub(super) fn blanks(&self, edge: &Edge, pass: Pass) -> Option<ByteSet> {
        let dfa = &self.lexer.dfa;
        let is_plain_skip = |answer: usize| {
            self.rules.get(answer).is_some_and(|rule| rule.outcome == Outcome::Skip && !rule.has_effects())
        };
        dfa.accepts[edge.target as usize].filter(|&answer| is_plain_skip(answer))?;
        if edge.bytes.len() == 0 || !dfa.alphabet.is_bytes() && !edge.bytes.is_ascii() {
            return None;
        }
        // `%indent` must see the line ends.
        let blanks =
            if self.rust.grammar.indent.is_some() { edge.bytes.without(ByteSet::LINE_ENDS) } else { edge.bytes };
        let onward = self.edges.of(edge.target);
        if pass == Pass::Tree {
            // A tree has a leaf for each match, so there the run must be exactly one.
            return matches!(&onward[..], [again] if again.target == edge.target && again.bytes == blanks && blanks == edge.bytes)
                .then_some(blanks);
        }
        let mut starts = self.lexer.mode_starts().iter().filter(|&&start| dfa.row(start).contains(&edge.target));
        let reached = graph::reachable(&dfa.successors(), [edge.target]);
        let only_skips =
            dfa.accepts.iter().zip(reached).all(|(answer, reached)| !reached || answer.is_none_or(is_plain_skip));
        (blanks.len() > 0 && only_skips && starts.all(|&start| self.goes_as_from(edge.target, start))).then_some(blanks)
    }

    /// Whether a scan that goes on from `state` meets one from `start` by the time that it has another match.
    fn goes_as_from(&self, state: u32, start: u32) -> bool {
        let dfa = &self.lexer.dfa;
        let mut seen: Set<(u32, u32)> = Set::new();
        let mut pairs = vec![(state, start)];
        while let Some((on, afresh)) = pairs.pop() {
            for (&on, &afresh) in
                dfa.row(on).iter().zip(dfa.row(afresh)).filter(|(on, afresh)| **on != 0 && on != afresh)
            {
                if afresh == 0 || dfa.accepts[on as usize].is_some() {
                    return false;
                }
                pairs.extend(seen.insert((on, afresh)).then_some((on, afresh)));
            }
        }
        true
    }

    /// Asks the questions that could be put off, since there is a match whatever the replies.
    fn choices(&self) -> String {
        let put_off =
            self.unfinished().into_iter().filter(|&answer| matches!(self.lexer.answer(answer), Answer::Choice(_)));
        let decide = |answer: usize| arm(&self.found(answer), &self.decision(Some(answer), "end", &str::to_owned));
        match put_off.map(decide).collect::<String>() {
            arms if arms.is_empty() => arms,
            arms => format!("let found = match found {{\n{arms}_ => found,\n}};\n"),
        }
    }

    /// The rules whose matches scans have been written to give unfinished.
    fn unfinished_rules(&self) -> Vec<usize> {
        self.unfinished().into_iter().filter(|&answer| answer < self.rules.len()).collect()
    }

    fn layout_before_token(&self) -> String {
        let Some(indent) = &self.rust.grammar.indent else { return String::new() };
        let skips = self.unfinished_rules().into_iter().filter(|&rule| self.rules[rule].outcome == Outcome::Skip);
        let tests: Vec<String> =
            skips.map(|rule| self.found(rule)).chain([self.skip()]).map(|it| format!("found != {it}")).collect();
        format!(
            "if {} {{\nif let Some(layout) = p.lexing.layout_before(bytes, start) {{\n\
             return p.found(layout.kind({}, {}), start, start);\n}}\n}}\n",
            tests.join(" && "),
            self.look(indent.newline),
            self.invalid(),
        )
    }

    fn line_end_in_skip(&self, pass: Pass, end: &str) -> String {
        let Some(indent) = &self.rust.grammar.indent else { return String::new() };
        let newline = format!(
            "if let Some(line_end) = p.lexing.newline_in(bytes, start, end) {{\n{}return p.found({}, line_end.start, line_end.end);\n}}\n",
            skipped(pass, "start", "line_end.start"),
            self.look(indent.newline),
        );
        let has_blocks = self.rules.iter().any(|rule| rule.outcome == Outcome::Skip && rule.finish.is_some());
        if has_blocks && end != "end" { format!("if {end} == end {{\n{newline}}}\n") } else { newline }
    }

    /// Whether a match of `rule` does more than give its outcome.
    pub(super) fn has_effects(&self, rule: usize) -> bool {
        self.rules[rule].has_effects() || self.bracket_effect(self.rules[rule].token()).is_some()
    }

    fn bracket_effect(&self, token: Option<TokenId>) -> Option<&'static str> {
        let (indent, token) = (self.rust.grammar.indent.as_ref()?, token?);
        let closes = indent.closers.contains(&token).then_some("p.lexing.close_bracket();\n");
        indent.openers.contains(&token).then_some("p.lexing.open_bracket();\n").or(closes)
    }

    /// Looks keywords up, finds closers, and changes the mode.
    fn finishing(&self) -> String {
        let finish = |rule: usize| {
            let body = match self.has_keywords(rule, false) {
                true => format!("({}, end)", self.keyword(rule, false, "end", &self.outcome(rule))),
                false => format!("{}({}, end)", self.effects(rule), self.outcome(rule)),
            };
            arm(&self.found(rule), &body)
        };
        match self.unfinished_rules().into_iter().map(finish).collect::<String>() {
            arms if arms.is_empty() => arms,
            arms => format!("let (look, token_end) = match found {{\n{arms}_ => (found, end),\n}};\n"),
        }
    }

    fn effects(&self, index: usize) -> String {
        let rule = &self.rules[index];
        let mut code = String::new();
        if let Some(end) = self.end_of(index, rule) {
            code += &format!("let Some(end) = {end} else {{\nreturn p.found({}, start, end);\n}};\n", self.invalid());
        }
        let mode_name = |mode: usize| comment(&self.rust.grammar.modes[mode]);
        code += &match rule.transition {
            None => String::new(),
            Some(Transition::Pop) => "p.lexing.pop_mode();\n".to_owned(),
            Some(Transition::Push(mode)) => format!("p.lexing.push_mode({mode}); {}", mode_name(mode)),
            Some(Transition::Switch(mode)) => format!("p.lexing.mode = {mode}; {}", mode_name(mode)),
        };
        code + self.bracket_effect(rule.token()).unwrap_or_default()
    }

    /// An expression for where a token with an opener ends, if it is closed.
    fn end_of(&self, index: usize, rule: &LexRule) -> Option<String> {
        let text = |text: &str| self.rust.byte_string(text.as_bytes());
        Some(match rule.finish.as_ref()? {
            Finish::Until { closer, nested } if !closer.any_case => {
                let opener = match &rule.matcher {
                    Matcher::Literal(opener) if *nested => &opener.text,
                    _ => "",
                };
                format!(
                    "__rt::until(&bytes[end..], {}, {}).map(|length| end + length)",
                    text(opener),
                    text(&closer.text)
                )
            }
            _ => format!("p.finish(&__TABLES, {}, start, end)", index + 1),
        })
    }
}

pub(super) fn skipped(pass: Pass, start: &str, end: &str) -> String {
    if pass == Pass::Tree { format!("p.building.skipped({start}, {end});\n") } else { String::new() }
}
