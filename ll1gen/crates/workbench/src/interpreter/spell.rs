//! Turns tokens into text that the grammar's lexer reads as just those tokens.

use fastrand::Rng;
use ll1gen_analysis::plan::Lr;
use ll1gen_base::ids::TokenId;
use ll1gen_emit::tables;
use ll1gen_grammar::ast::{Class, Finish, Matcher};
use ll1gen_grammar::{Grammar, Outcome};
use ll1gen_lexer::{Lexer, ModeStack};
use ll1gen_runtime::__v1::format::{END, INVALID, SCANNED};
use ll1gen_runtime::__v1::{Allowed, Cursor, Lexing, Tables, next_by_table, run_lr};
use ll1gen_runtime::Input;
use std::collections::{BTreeMap, HashSet, VecDeque};

/// Tries at a text, and within each at a word that is no keyword.
const TRIES: usize = 12;

/// The most characters that a random word wanders before it heads for its end.
const WANDER: u32 = 5;

const FAR: u32 = u32::MAX;

pub struct Speller<'a> {
    grammar: &'a Grammar,
    lexer: Lexer,
    is_steered: bool,
    tables: Vec<u8>,
    /// By token and mode: its rule in the lexer.
    rules: BTreeMap<(TokenId, usize), usize>,
    skips: Vec<usize>,
    /// In lower case.
    keywords: HashSet<Vec<u8>>,
    /// By lexer rule with a pattern, then by state: how many characters away a match of it is.
    distances: BTreeMap<usize, Vec<u32>>,
    /// By class: a character that reads well.
    examples: Vec<u32>,
}

impl<'a> Speller<'a> {
    /// `lr` need not be free of conflicts: unless the parser steers the lexer, only the lexer's part of it is run.
    pub fn new(grammar: &'a Grammar, lexer: Lexer, lr: &Lr) -> Self {
        let (mut rules, mut skips, mut distances) = (BTreeMap::new(), Vec::new(), BTreeMap::new());
        let mut predecessors = vec![Vec::new(); lexer.dfa.accepts.len()];
        for (state, targets) in lexer.dfa.successors().into_iter().enumerate() {
            targets.into_iter().for_each(|target| predecessors[target as usize].push(state));
        }
        let winners: Vec<Vec<usize>> = (0..predecessors.len() as u32).map(|state| lexer.rules_in(state)).collect();
        // What the user's own function would accept is not known here.
        for (index, rule) in
            grammar.lex_rules.iter().enumerate().filter(|(_, rule)| !matches!(rule.finish, Some(Finish::Function(_))))
        {
            match rule.outcome {
                Outcome::Token(token) => _ = rules.insert((token, rule.mode), index),
                Outcome::Skip => skips.push(index),
                Outcome::Invalid(_) => continue,
            }
            if let Matcher::Pattern(_) = rule.matcher {
                distances.insert(index, distances_to(&predecessors, |state| winners[state].contains(&index)));
            }
        }
        let keywords = lexer.keywords.iter().map(|keyword| keyword.text.to_ascii_lowercase().into_bytes()).collect();
        let is_steered = !lexer.steered_tokens().is_empty();
        let exact = is_steered.then(|| Lr::new(grammar, Class::Lr1).ok()).flatten();
        let tables = tables::build(grammar, &lexer, exact.as_ref().unwrap_or(lr), false);
        let examples = lexer.dfa.alphabet.examples();
        Speller { grammar, lexer, is_steered, tables, rules, skips, keywords, distances, examples }
    }

    pub fn can_spell(&self, token: TokenId) -> bool {
        self.rules.range((token, 0)..=(token, usize::MAX)).next().is_some() || self.layout(token).is_some()
    }

    /// For a token of `%indent`: how it changes the indentation.
    fn layout(&self, token: TokenId) -> Option<isize> {
        let indent = self.grammar.indent.as_ref()?;
        [(indent.newline, 0), (indent.indent, 1), (indent.dedent, -1)].iter().find(|it| it.0 == token).map(|it| it.1)
    }

    /// Unless `varied`, its words are the shortest and plainest that will do.
    pub fn spell(&self, tokens: &[TokenId], varied: bool, rng: &mut Rng) -> Option<Vec<u8>> {
        // With soft tokens or look-ahead, the automaton alone cannot say what keeps two words apart.
        let tries = if self.lexer.choices.is_empty() { TRIES } else { 4 * TRIES };
        let attempt = |attempt: usize| self.attempt(tokens, varied || attempt > 0, attempt >= TRIES, rng);
        (0..tries).filter_map(attempt).find(|text| self.reads_as(text, tokens))
    }

    fn reads_as(&self, bytes: &[u8], tokens: &[TokenId]) -> bool {
        let is_read = |entry: usize| {
            let read = match std::str::from_utf8(bytes) {
                Ok(text) if !self.grammar.settings.reads_bytes() => self.tokens_of(text, entry),
                _ => self.tokens_of(bytes, entry),
            };
            read.into_iter().eq(tokens.iter().map(|token| token.0).chain([END]))
        };
        (0..if self.is_steered { self.grammar.entries.len() } else { 1 }).any(is_read)
    }

    /// As far as they can be read.
    fn tokens_of<S: Input + ?Sized>(&self, input: &S, entry: usize) -> Vec<u32> {
        let tables = &Tables { bytes: &self.tables, finishers: &[] };
        let mut cursor: Cursor<'_, S, (), Lexing> = Cursor::new(input, Lexing::default(), (), 0);
        cursor.end = cursor.preamble(tables);
        let mut read = Vec::new();
        let mut advance = |cursor: &mut Cursor<'_, S, (), Lexing>, allowed: Allowed<'_>| {
            next_by_table(tables, cursor, allowed);
            read.push(cursor.look - SCANNED);
        };
        if self.is_steered {
            _ = run_lr::<true, _, _, _, _>(tables, entry as u32, &mut cursor, advance, |_, _, _| Ok(()));
        } else {
            while ![SCANNED + END, SCANNED + INVALID].contains(&cursor.look) {
                advance(&mut cursor, &mut |_| true);
            }
        }
        read
    }

    /// With `guesses`, what stands between words is chosen at random.
    fn attempt(&self, tokens: &[TokenId], varied: bool, guesses: bool, rng: &mut Rng) -> Option<Vec<u8>> {
        let rules = &self.grammar.lex_rules;
        let (mut text, mut modes) = (Vec::new(), ModeStack::default());
        // The lexer's state at the end of the last word, or `None` before the first.
        let mut last = None;
        let mut depth = 0usize;
        for &token in tokens {
            if let Some(change) = self.layout(token) {
                depth = depth.checked_add_signed(change)?;
                text.extend((change == 0).then_some(b'\n'));
                last = None;
                continue;
            }
            if last.is_none() {
                text.extend(b"  ".repeat(depth));
            }
            let rule_in = |modes: &ModeStack| self.rules.get(&(token, modes.current())).copied();
            // Something skipped may have to change the mode first.
            let opens_the_way = |&skip: &usize| {
                rules[skip].mode == modes.current() && rule_in(&modes.after(rules[skip].transition)).is_some()
            };
            let switch = rule_in(&modes).map_or_else(|| self.skips.iter().copied().find(opens_the_way), |_| None);
            let rule = rule_in(&modes.after(switch.and_then(|skip| rules[skip].transition)))?;
            for rule in switch.into_iter().chain([rule]) {
                let (word, state) = self.word(rule, varied, rng)?;
                let separator = last.map(|last| self.separator(modes.current(), last, word[0], guesses, rng));
                text.extend(separator.unwrap_or_default());
                self.write(&word, &mut text);
                last = Some(state);
                if rules[rule].transition.is_some() {
                    modes = modes.after(rules[rule].transition);
                }
            }
        }
        Some(text)
    }

    /// A space if that is skipped, or else nothing, or else anything skipped: the first that keeps the words apart.
    fn separator(&self, mode: usize, before: u32, next: u32, guesses: bool, rng: &mut Rng) -> Vec<u8> {
        let (dfa, rules) = (&self.lexer.dfa, &self.grammar.lex_rules);
        let is_plain_skip =
            |rule: &usize| self.skips.contains(rule) && rules[*rule].mode == mode && rules[*rule].transition.is_none();
        let blanks =
            [b' ', b'\n', b'\t'].map(|blank| (vec![u32::from(blank)], self.next(dfa.starts[mode], blank.into())));
        let blanks = blanks.into_iter().filter(|(_, state)| {
            self.lexer.rules_in(*state).iter().any(|rule| is_plain_skip(rule) && rules[*rule].finish.is_none())
        });
        let space = blanks.clone().next().filter(|(word, _)| word[0] == u32::from(b' '));
        let others = self.skips.iter().copied().filter(is_plain_skip).filter_map(|rule| self.word(rule, false, rng));
        let mut options: Vec<(Vec<u32>, u32)> =
            space.into_iter().chain([(Vec::new(), before)]).chain(blanks).chain(others).collect();
        // With `%indent`, a line end is a token.
        options.retain(|(word, _)| self.grammar.indent.is_none() || !word.iter().any(|&c| c == 0x0a || c == 0x0d));
        let parts = |(word, state): &(Vec<u32>, u32)| {
            word.first().is_none_or(|&first| self.next(before, first) == 0) && self.next(*state, next) == 0
        };
        let mut text = Vec::new();
        let chosen = if guesses { rng.usize(..options.len()) } else { options.iter().position(parts).unwrap_or(0) };
        self.write(&options[chosen].0, &mut text);
        text
    }

    fn next(&self, state: u32, character: u32) -> u32 {
        self.lexer.dfa.row(state)[self.lexer.dfa.alphabet.class_of(character) as usize]
    }

    /// A match of a lexer rule, as characters or bytes, and the lexer's state at its end.
    fn word(&self, index: usize, varied: bool, rng: &mut Rng) -> Option<(Vec<u32>, u32)> {
        let rule = &self.grammar.lex_rules[index];
        let start = self.lexer.dfa.starts[rule.mode];
        let mut word = match &rule.matcher {
            Matcher::Literal(literal) => self.units(&literal.text),
            _ => (0..TRIES).filter_map(|attempt| self.walk(index, varied || attempt > 0, rng)).find(|word| {
                let mut text = Vec::new();
                self.write(word, &mut text);
                !self.keywords.contains(&text.to_ascii_lowercase())
            })?,
        };
        let Some(Finish::Until { closer, .. }) = &rule.finish else {
            let state = word.iter().fold(start, |state, &character| self.next(state, character));
            return Some((word, state));
        };
        word.extend((0..if varied { rng.u32(..=WANDER) } else { 0 }).map(|_| u32::from(rng.lowercase())));
        word.extend(self.units(&closer.text));
        Some((word, 0))
    }

    /// A way through the DFA to a state where `rule` wins.
    fn walk(&self, rule: usize, varied: bool, rng: &mut Rng) -> Option<Vec<u32>> {
        let (dfa, distances) = (&self.lexer.dfa, self.distances.get(&rule)?);
        let (mut state, mut word) = (dfa.starts[self.grammar.lex_rules[rule].mode], Vec::new());
        let distance = |state: u32, character: u32| distances[self.next(state, character) as usize];
        for _ in 0..if varied { rng.u32(1..=WANDER) } else { 0 } {
            let options: Vec<u8> =
                (b' '..=b'~').filter(|&character| distance(state, character.into()) != FAR).collect();
            // A second draw favours letters and digits, which read best.
            let mut draw = || options.get(rng.u32(..options.len().max(1) as u32) as usize).copied();
            let Some(character) = draw().filter(u8::is_ascii_alphanumeric).or_else(draw).map(u32::from) else { break };
            word.push(character);
            state = self.next(state, character);
        }
        while distances[state as usize] > 0 {
            let plain = (b'a'..=b'z').chain(b'0'..=b'9').chain(b' '..=b'~').map(u32::from);
            let nearer = |&character: &u32| distance(state, character) < distances[state as usize];
            let character = plain.chain(self.examples.iter().copied()).find(nearer)?;
            word.push(character);
            state = self.next(state, character);
        }
        Some(word)
    }

    fn units(&self, text: &str) -> Vec<u32> {
        match self.lexer.dfa.alphabet.is_bytes() {
            true => text.bytes().map(u32::from).collect(),
            false => text.chars().map(u32::from).collect(),
        }
    }

    fn write(&self, word: &[u32], text: &mut Vec<u8>) {
        match self.lexer.dfa.alphabet.is_bytes() {
            true => text.extend(word.iter().map(|&byte| byte as u8)),
            false => text.extend(word.iter().copied().filter_map(char::from_u32).collect::<String>().bytes()),
        }
    }
}

/// By state: the fewest moves to a goal.
fn distances_to(predecessors: &[Vec<usize>], is_goal: impl Fn(usize) -> bool) -> Vec<u32> {
    let mut distances: Vec<u32> = (0..predecessors.len()).map(|state| if is_goal(state) { 0 } else { FAR }).collect();
    let mut queue: VecDeque<usize> = (0..predecessors.len()).filter(|&state| is_goal(state)).collect();
    while let Some(state) = queue.pop_front() {
        for &before in &predecessors[state] {
            if distances[before] == FAR {
                distances[before] = distances[state] + 1;
                queue.push_back(before);
            }
        }
    }
    distances
}
