//! Finds a token's words that another rule matches too, alone or run on into the words that may follow.
//!
//! Only pairs of tokens are checked against the grammar here, so an overlap may still be in no sentence.

use super::places::Budget;
use super::words::{Text, Words, is_letter, is_word_character};
use ll1gen_analysis::plan::Lr;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::ast::{Matcher, Transition};
use ll1gen_grammar::cfg::Symbol;
use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

/// The most words that one wrong token is followed through.
const MOST_WORDS: usize = 6;
/// The most next words that are tried, of those that all do the same to a scan.
const MOST_ALIKE: usize = 12;

/// Words in a row, of which the lexer may misread the first.
#[derive(Clone)]
pub(super) struct Overlap {
    /// The rule of the first.
    pub rule: usize,
    pub tokens: Vec<TokenId>,
    pub words: Vec<Text>,
    /// The words with what is between them.
    pub text: Text,
}

/// A word that a scan can run on into.
struct Sequel {
    rule: usize,
    word: Text,
    /// The scan's state after it, or 0.
    state: u32,
    /// The state of the scan's last match that ends inside it, or 0.
    last_match: u32,
}

pub(super) struct Overlaps<'a> {
    words: &'a Words<'a>,
    lr: &'a Lr,
    budget: &'a Budget,
    /// Whether the words have white space between them, where the mode skips any.
    spaced: bool,
    followers: Map<TokenId, Rc<BitSet>>,
    /// By the scan's state, whether that is just after a letter or digit, and whether it has matched.
    sequels: Map<(u32, bool, bool), Rc<Vec<Sequel>>>,
    /// Each literal that has no letter, and so is no reserved word, with the state that it leads to.
    signs: Vec<(Text, u32)>,
}

impl<'a> Overlaps<'a> {
    pub fn new(words: &'a Words<'a>, lr: &'a Lr, budget: &'a Budget, spaced: bool) -> Self {
        let mut signs = Vec::new();
        for rule in &words.grammar.lex_rules {
            let Matcher::Literal(literal) = &rule.matcher else { continue };
            let text = words.lexer.characters(&literal.text);
            if !text.iter().copied().any(is_letter) {
                let state = words.lexer.matches.dfa.walk(words.start(rule.mode), &text);
                signs.push((text, state));
            }
        }
        Overlaps { words, lr, budget, spaced, followers: Map::new(), sequels: Map::new(), signs }
    }

    /// Those whose first word is a match of `rule`, with the fewest words first.
    pub fn of_rule(&mut self, rule: usize) -> Vec<Overlap> {
        let matches = &self.words.lexer.matches;
        let own = &self.words.grammar.lex_rules[rule];
        let Some(token) = own.token().filter(|_| own.finish.is_none()) else { return Vec::new() };
        let alone = |word: Text| Overlap { rule, tokens: vec![token], words: vec![word.clone()], text: word };
        let mut found = Vec::new();
        let mut queue = VecDeque::new();
        for word in self.words.matches_of(rule) {
            let state = matches.dfa.walk(self.words.start(own.mode), &word);
            let mut rivals =
                matches.by_state[state as usize].iter().filter(|it| it.rule != rule && !self.is_soft(it.rule));
            let is_pattern = matches!(own.matcher, Matcher::Pattern(_));
            if rivals.clone().next().is_some() && (is_pattern || !self.is_keyword(rule, state)) {
                found.push(alone(word.clone()));
            }
            // A rival that looks ahead wins only before some words.
            let has_match = rivals.any(|rival| !rival.conditions.is_empty());
            let start = self.words.lexer.dfa.starts[own.mode];
            let read = self.words.lexer.scan(self.words.grammar, start, &word, 0, &|allowed| allowed == token);
            // What is lost alone says nothing new when it is lost with more.
            if has_match || read.is_none_or(|read| read.token == Some(token) || read.end < word.len()) {
                queue.push_back((alone(word), rule, state, has_match));
            }
        }
        if matches!(own.matcher, Matcher::Pattern(_)) {
            self.budget.spend(self.signs.len() / 16);
            let signs = self.signs.iter().filter(|(_, state)| self.is_matched(rule, *state));
            found.extend(signs.map(|(text, _)| alone(text.clone())));
        }
        self.run_on(queue, &mut found);
        found
    }

    fn is_soft(&self, rule: usize) -> bool {
        self.words.grammar.lex_rules[rule].token().is_some_and(|token| self.words.grammar.tokens[token].soft)
    }

    fn is_matched(&self, rule: usize, state: u32) -> bool {
        self.words.lexer.matches.by_state[state as usize].iter().any(|found| found.rule == rule)
    }

    /// A literal that is kept out of the automaton always beats the patterns that match it.
    fn is_keyword(&self, literal: usize, state: u32) -> bool {
        !self.is_matched(literal, state)
    }

    /// Each in the queue has the rule of its last word, the scan's state, and whether the scan has a match there.
    fn run_on(&mut self, mut queue: VecDeque<(Overlap, usize, u32, bool)>, found: &mut Vec<Overlap>) {
        let mut seen = Set::new();
        while let Some((mut before, last, mut state, mut has_match)) = queue.pop_front() {
            if let Some(blank) = self.blank_after(last) {
                before.text.push(blank);
                state = self.words.lexer.matches.dfa.step(state, blank);
                has_match |= self.has_match(state);
            }
            if state == 0 && !has_match {
                continue;
            }
            let sequels = self.sequels(state, is_word_character(before.text[before.text.len() - 1]), has_match);
            if sequels.is_empty() || !self.budget.spend(sequels.len()) {
                continue;
            }
            let followers = self.followers(before.tokens[before.tokens.len() - 1]);
            let mut alike: Map<(u32, u32), usize> = Map::new();
            for sequel in sequels.iter() {
                let token = self.words.grammar.lex_rules[sequel.rule].token();
                let Some(token) = token.filter(|&token| followers.has(token)) else { continue };
                let count = alike.entry((sequel.state, sequel.last_match)).or_default();
                *count += 1;
                if *count > MOST_ALIKE {
                    continue;
                }
                let mut longer = before.clone();
                longer.tokens.push(token);
                longer.words.push(sequel.word.clone());
                longer.text.extend(&sequel.word);
                if has_match || sequel.last_match != 0 {
                    found.push(longer.clone());
                }
                // A scan that has a match already is followed further only once.
                let key = (sequel.state, (sequel.last_match == 0).then_some(sequel.rule));
                if sequel.state != 0 && longer.words.len() < MOST_WORDS && seen.insert(key) {
                    queue.push_back((longer, sequel.rule, sequel.state, false));
                }
            }
        }
    }

    fn has_match(&self, state: u32) -> bool {
        !self.words.lexer.matches.by_state[state as usize].is_empty()
    }

    fn blank_after(&self, rule: usize) -> Option<u32> {
        let rule = &self.words.grammar.lex_rules[rule];
        let mode = match rule.transition {
            None => rule.mode,
            Some(Transition::Push(mode) | Transition::Switch(mode)) => mode,
            Some(Transition::Pop) => 0,
        };
        self.words.blanks[mode].filter(|_| self.spaced)
    }

    /// The tokens that the table has an action for, straight after `token`.
    fn followers(&mut self, token: TokenId) -> Rc<BitSet> {
        let find = || {
            let table = &self.lr.table;
            let mut tokens = self.lr.sets.no_tokens();
            self.budget.spend(table.automaton.states.len() / 16);
            for state in table.automaton.state_ids().skip(self.lr.cfg.entries.len()) {
                if table.automaton.symbol(state) == Symbol::Token(token) {
                    tokens.union(&table.automaton.shifted_tokens(&self.lr.cfg, state));
                    table.lookaheads[state].iter().for_each(|reduced| _ = tokens.union(reduced));
                }
            }
            Rc::new(tokens)
        };
        Rc::clone(self.followers.entry(token).or_insert_with(find))
    }

    fn sequels(&mut self, state: u32, after_word: bool, has_match: bool) -> Rc<Vec<Sequel>> {
        if let Some(known) = self.sequels.get(&(state, after_word, has_match)) {
            return Rc::clone(known);
        }
        let mut words = self.words_of_patterns(state, after_word, has_match);
        for (index, rule) in self.words.grammar.lex_rules.iter().enumerate() {
            if let Matcher::Literal(literal) = &rule.matcher {
                words.push((index, self.words.lexer.characters(&literal.text)));
            }
        }
        self.budget.spend(words.len());
        let mut sequels = Vec::new();
        // Words that run together are no conflict.
        for (rule, word) in words.into_iter().filter(|(_, word)| !(after_word && is_word_character(word[0]))) {
            let Some(word) = self.words.closed(rule, &word) else { continue };
            let mut sequel = Sequel { rule, word, state, last_match: 0 };
            for &character in &sequel.word {
                sequel.state = self.words.lexer.matches.dfa.step(sequel.state, character);
                if self.has_match(sequel.state) {
                    sequel.last_match = sequel.state;
                }
            }
            if has_match || sequel.last_match != 0 || sequel.state != 0 {
                sequels.push(sequel);
            }
        }
        let sequels = Rc::new(sequels);
        self.sequels.insert((state, after_word, has_match), Rc::clone(&sequels));
        sequels
    }

    /// Runs a fresh scan beside the one in `state`, to find a word of each pattern for each thing that it can do to
    /// the older scan.
    fn words_of_patterns(&self, state: u32, after_word: bool, has_match: bool) -> Vec<(usize, Text)> {
        let matches = &self.words.lexer.matches;
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        // The older scan's state, that of its last match, and the fresh scan's state.
        let mut queue: VecDeque<([u32; 3], Text)> = VecDeque::new();
        for mode in 0..self.words.grammar.modes.len() {
            queue.push_back(([state, 0, self.words.start(mode)], Vec::new()));
        }
        while let Some(([older, matched, fresh], word)) = queue.pop_front() {
            if !self.budget.spend(1 + (self.words.alphabet.len() + word.len()) / 8) {
                break;
            }
            for rule in matches.by_state[fresh as usize].iter().map(|it| it.rule) {
                let own = &self.words.grammar.lex_rules[rule];
                if own.token().is_some() && matches!(own.matcher, Matcher::Pattern(_)) {
                    found.extend(self.words.unreserved(rule, &word).map(|word| (rule, word)));
                }
            }
            let older_row = matches.dfa.row(older);
            let fresh_row = matches.dfa.row(fresh);
            for &(character, class) in &self.words.alphabet {
                if fresh_row[class] == 0 || after_word && word.is_empty() && is_word_character(character) {
                    continue;
                }
                let older = older_row[class];
                let matched = if self.has_match(older) { older } else { matched };
                let states = [older, matched, fresh_row[class]];
                if (has_match || older != 0 || matched != 0) && seen.insert(states) {
                    queue.push_back((states, [&word[..], &[character]].concat()));
                }
            }
        }
        found
    }
}
