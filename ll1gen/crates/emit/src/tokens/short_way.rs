//! The short way to the commonest tokens: those of one byte, and those that are a first byte and one run.
//!
//! It is taken only where the byte after the token shows that no match is longer. All else is left to the scanner.

use super::next::skipped;
use super::{Key, Tokens};
use crate::job::Pass;
use crate::names::camel_case;
use crate::scanner::{ByteSet, Edge};
use crate::text::{GAP, arm, block, comment};
use ll1gen_base::ordered::OrderBy;
use ll1gen_lexer::{Choice, Question};

/// Each kind of run is a test on the way to the scanner.
const MOST_RUNS: usize = 3;

/// A run that leads through more states than this is left to the scanner.
const MOST_STATES: usize = 32;

/// Some first bytes, and the bytes that could take their token further.
struct Start {
    bytes: ByteSet,
    further: ByteSet,
}

/// A token whose answer is the same after its first byte and after any number of `bytes`.
struct Run {
    bytes: ByteSet,
    answer: usize,
    /// The state that stays where it is on them.
    state: u32,
    starts: Vec<Start>,
}

impl Run {
    fn first_bytes(&self) -> ByteSet {
        self.starts.iter().fold(ByteSet::default(), |all, start| all.union(start.bytes))
    }
}

impl Tokens<'_> {
    /// Whether something like a name must be scanned before the parser can decide. Such tokens are so common that
    /// the short way gains more than fusing the others.
    pub(super) fn scans_names(&self) -> bool {
        let is_like_a_name = |run: &Run| (b'A'..=b'z').filter(|&byte| run.first_bytes().contains(byte)).count() >= 10;
        self.runs(&self.scanned_edges(0)).iter().any(is_like_a_name)
    }

    /// The function `next`, which calls `scan` where it finds nothing.
    pub(super) fn short_way(&self, pass: Pass) -> Option<String> {
        if !self.fused.is_empty() {
            return None;
        }
        let modes = &self.rust.grammar.modes;
        let ways: Vec<String> = (0..modes.len()).map(|mode| self.short_way_in(mode, pass)).collect();
        if ways.iter().all(String::is_empty) {
            return None;
        }
        let mut code = ways[0].clone();
        if modes.len() > 1 {
            let of_mode =
                |mode: usize| comment(&format!("%mode {}", modes[mode])) + &arm(&mode.to_string(), &ways[mode]);
            let arms: String = (0..modes.len()).filter(|&mode| !ways[mode].is_empty()).map(of_mode).collect();
            code = format!("match p.lexing.mode {{\n{arms}_ => {{}}\n}}\n");
        }
        if self.rust.grammar.indent.is_some() {
            code = block("if p.lexing.is_within_line()", &code);
        }
        // The table engine has one call.
        let inlining = match self.form {
            crate::Form::Code => "#[inline(never)]",
            _ => "#[cfg_attr(not(debug_assertions), inline(always))]",
        };
        Some(format!(
            "{GAP}// Finds the lookahead from `start` on, if it is one of the commonest kinds.\n{inlining}\n\
             {} {{\nlet bytes = p.bytes();\n{code}{}\n}}\n",
            self.head("next", pass, ", mut start: usize", ""),
            self.call("scan", &format!(", start{}", self.allowed_argument())),
        ))
    }

    fn short_way_in(&self, mode: usize, pass: Pass) -> String {
        let edges = self.scanned_edges(mode);
        let blanks = self.blanks_among(&edges, pass);
        let runs = self.runs(&edges);
        let others = edges.iter().filter(|edge| !runs.iter().any(|run| run.first_bytes().includes(edge.bytes)));
        let singles: Vec<(String, Start)> = others.filter_map(|edge| self.single(edge)).collect();
        if runs.is_empty() && singles.is_empty() {
            return String::new();
        }
        let wanted = || format!("{}_FIRST_BYTES", self.rust.grammar.modes[mode].to_ascii_uppercase().replace("R#", ""));
        let define = |name: &str| first_bytes(name, blanks, &runs, &singles);
        let table = self.named(Key::FirstBytes(mode, pass == Pass::Tree), &wanted, &define);

        let mut tests: Vec<String> = (1..).zip(&runs).map(|(kind, run)| self.take_run(run, kind, &table)).collect();
        if !singles.is_empty() {
            let test =
                format!("if let Some(look) = first.single({table}) {{\nreturn p.found(look, start, start + 1);\n}}\n");
            tests.insert(tests.len().min(1), test);
        }
        let Some(blanks) = blanks else {
            return format!("if let Some(first) = __rt::Ahead::at(bytes, start) {{\n{}}}\n", tests.concat());
        };
        format!(
            "if let Some(first) = __rt::Ahead::past::<{}>(bytes, start, {table}) {{\n{}start = first.start;\n{}}}\n",
            self.classes.name(blanks, "Blank"),
            skipped(pass, "start", "first.start"),
            tests.concat(),
        )
    }

    fn take_run(&self, run: &Run, kind: usize, table: &str) -> String {
        let outcomes = self.lexer.outcomes(Some(run.answer));
        let owners: Vec<usize> =
            outcomes.into_iter().flatten().filter(|&rule| self.has_keywords(rule, false)).collect();
        let deliver = |found: &str| {
            let look = match owners.iter().find(|&&owner| self.found(owner) == found) {
                Some(&owner) => {
                    format!("{}.look(first.word(end), {})", self.keyword_table(owner, false), self.outcome(owner))
                }
                None => found.to_owned(),
            };
            format!("return p.found({look}, start, end);\n")
        };
        format!(
            "if let Some(end) = first.run::<{}>({table}, {kind}) {{\n{}}}\n",
            self.classes.name(run.bytes, &camel_case(&self.state_name(run.state))),
            self.decision(Some(self.unasked(run.answer)), "end", &deliver),
        )
    }

    /// With no other match to be had, a token that is not allowed stops the parser just as no token would.
    fn unasked(&self, answer: usize) -> usize {
        match self.lexer.choice(Some(answer)) {
            Some(Choice { question: Question::Allowed(_), yes: Some(yes), no: None }) => self.unasked(yes),
            _ => answer,
        }
    }

    fn is_plain_token(&self, answer: usize) -> bool {
        self.rules.get(answer).is_some_and(|rule| rule.token().is_some() && !self.has_effects(answer))
    }

    /// The lookahead for the one byte of `edge`.
    fn single(&self, edge: &Edge) -> Option<(String, Start)> {
        let rule = self.unasked(self.lexer.dfa.accepts[edge.target as usize]?);
        let bytes =
            if self.lexer.dfa.alphabet.is_bytes() { edge.bytes } else { edge.bytes.without(ByteSet::NOT_ASCII) };
        let onward = self.edges.of(edge.target);
        let further = onward.iter().fold(ByteSet::default(), |all, edge| all.union(edge.first_bytes()));
        // What mostly goes on, such as a name or a quote, is of no use here.
        let mostly_ends = further.without(ByteSet::NOT_ASCII).len() < 20;
        let is_single = bytes.len() > 0 && self.is_plain_token(rule) && !self.has_keywords(rule, false) && mostly_ends;
        is_single.then(|| (self.outcome(rule), Start { bytes, further }))
    }

    /// The runs with the most first bytes.
    fn runs(&self, edges: &[Edge]) -> Vec<Run> {
        let mut runs: Vec<Run> = edges.iter().filter_map(|edge| self.run_in(edge.target)).collect();
        for edge in edges.iter().filter(|edge| edge.bytes.len() > 0) {
            let Some((run, further)) = runs.iter_mut().find_map(|run| self.further(edge, run).map(|it| (run, it)))
            else {
                continue;
            };
            match run.starts.iter_mut().find(|start| start.further == further) {
                Some(start) => start.bytes = start.bytes.union(edge.bytes),
                None => run.starts.push(Start { bytes: edge.bytes, further }),
            }
        }
        runs.retain(|run| !run.starts.is_empty());
        runs.order_by(|run| std::cmp::Reverse(run.first_bytes().len()));
        runs.truncate(MOST_RUNS);
        runs
    }

    fn run_in(&self, state: u32) -> Option<Run> {
        let answer = self.lexer.dfa.accepts[state as usize]?;
        let is_plain = self.lexer.outcomes(Some(answer)).into_iter().flatten().all(|rule| self.is_plain_token(rule));
        let again = self.edges.of(state).into_iter().find(|edge| edge.target == state && edge.bytes.len() > 0)?;
        is_plain.then(|| Run { bytes: again.bytes, answer, state, starts: Vec::new() })
    }

    /// If `edge` starts a `run`, the other bytes that could take that further.
    fn further(&self, edge: &Edge, run: &Run) -> Option<ByteSet> {
        let is_one_byte = self.lexer.dfa.alphabet.is_bytes() || edge.bytes.is_ascii();
        if !is_one_byte && !run.bytes.includes(ByteSet::NOT_ASCII) {
            return None;
        }
        let mut further = ByteSet::default();
        let mut states = vec![edge.target];
        let mut index = 0;
        while let Some(&state) = states.get(index) {
            if self.lexer.dfa.accepts[state as usize] != Some(run.answer) || states.len() > MOST_STATES {
                return None;
            }
            let mut missing = run.bytes;
            for edge in self.edges.of(state) {
                let others = edge.first_bytes().without(run.bytes);
                if others != edge.first_bytes() && !states.contains(&edge.target) {
                    states.push(edge.target);
                }
                further = further.union(others);
                missing = missing.without(edge.bytes);
            }
            if missing.len() > 0 {
                return None;
            }
            index += 1;
        }
        Some(further)
    }
}

fn first_bytes(name: &str, blanks: Option<ByteSet>, runs: &[Run], singles: &[(String, Start)]) -> String {
    let row = |what: &str, start: &Start| format!("({what}, {}, {}),\n", start.bytes.slice(), start.further.slice());
    let mut rows = String::new();
    rows.extend(blanks.map(|bytes| row("__rt::FirstBytes::BLANK", &Start { bytes, further: ByteSet::default() })));
    for (kind, run) in (1..).zip(runs) {
        rows.extend(run.starts.iter().map(|start| row(&format!("__rt::FirstBytes::run({kind})"), start)));
    }
    rows.extend(singles.iter().map(|(look, start)| row(look, start)));
    format!(
        "{GAP}// What is started, the bytes that start it, and the bytes that could take it further.\n\
         const {name}: &__rt::FirstBytes = &__rt::FirstBytes::new(&[\n{rows}]);\n"
    )
}
