//! Texts that the lexer's rules match, and the rule that gives a token in each mode.

use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, OrderBy, Set};
use ll1gen_grammar::ast::{Finish, Matcher};
use ll1gen_grammar::{Grammar, Outcome};
use ll1gen_lexer::{Lexer, ModeStack};

/// Characters, or bytes if the grammar reads those.
pub(super) type Text = Vec<u32>;

/// How many of a pattern's matches are tried in the search for one that no other rule takes.
const MOST_TRIED: usize = 16;

pub(super) struct Words<'a> {
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    /// A character of each class, the plainest first, with its class.
    pub alphabet: Vec<(u32, usize)>,
    /// By state: the state and the character from which a plainest text reaches it.
    origins: Vec<Option<(u32, u32)>>,
    /// By rule: the states where it matches, nearest first.
    ends: Vec<Vec<u32>>,
    /// By token and mode.
    rules: Map<(TokenId, usize), usize>,
    /// In lower case.
    literals: Set<Text>,
    /// By mode: white space that it skips.
    pub blanks: Vec<Option<u32>>,
}

pub(super) fn is_letter(character: u32) -> bool {
    char::from_u32(character).is_some_and(|character| character.is_alphabetic() || character == '_')
}

pub(super) fn is_word_character(character: u32) -> bool {
    is_letter(character) || char::from_u32(character).is_some_and(char::is_numeric)
}

pub(super) fn lower_case(text: &[u32]) -> Text {
    text.iter().map(|&unit| u8::try_from(unit).map_or(unit, |byte| byte.to_ascii_lowercase().into())).collect()
}

/// Lower for a character that reads better in an example.
fn obscurity(character: u32) -> u8 {
    match u8::try_from(character) {
        Ok(b'a'..=b'z') => 0,
        Ok(b'0'..=b'9' | b'A'..=b'Z') => 1,
        Ok(b'!'..=b'~') => 2,
        Ok(b' ') => 3,
        Ok(b'\n') => 4,
        _ => 5,
    }
}

impl<'a> Words<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let mut alphabet: Vec<(u32, usize)> = lexer.matches.dfa.alphabet.examples().into_iter().zip(0..).collect();
        alphabet.retain(|&(character, _)| char::from_u32(character).is_some());
        alphabet.order_by(|&(character, _)| (obscurity(character), character));
        let mut words = Words {
            grammar,
            lexer,
            alphabet,
            origins: vec![None; lexer.matches.by_state.len()],
            ends: vec![Vec::new(); grammar.lex_rules.len()],
            rules: Map::new(),
            literals: Set::new(),
            blanks: Vec::new(),
        };
        for (index, rule) in grammar.lex_rules.iter().enumerate() {
            if let Some(token) = rule.token() {
                words.rules.insert((token, rule.mode), index);
            }
            if let Matcher::Literal(literal) = &rule.matcher {
                words.literals.insert(lower_case(&lexer.characters(&literal.text)));
            }
        }
        words.find_ends();
        words.blanks = (0..grammar.modes.len()).map(|mode| words.blank(mode)).collect();
        words
    }

    fn find_ends(&mut self) {
        let matches = &self.lexer.matches;
        let mut queue = matches.dfa.starts[..self.grammar.modes.len()].to_vec();
        let mut is_seen = vec![false; self.origins.len()];
        is_seen[0] = true;
        queue.iter().for_each(|&start| is_seen[start as usize] = true);
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            matches.by_state[state as usize].iter().for_each(|found| self.ends[found.rule].push(state));
            let row = matches.dfa.row(state);
            for &(character, class) in &self.alphabet {
                let target = row[class] as usize;
                if !is_seen[target] {
                    is_seen[target] = true;
                    self.origins[target] = Some((state, character));
                    queue.push(target as u32);
                }
            }
            next += 1;
        }
    }

    fn blank(&self, mode: usize) -> Option<u32> {
        let is_skipped = |&blank: &u32| {
            let state = self.lexer.matches.dfa.step(self.start(mode), blank);
            self.lexer.matches.by_state[state as usize].iter().any(|found| {
                let rule = &self.grammar.lex_rules[found.rule];
                rule.outcome == Outcome::Skip && !rule.has_effects()
            })
        };
        // With `%indent`, a line end is a token.
        let blanks: &[u8] = if self.grammar.indent.is_some() { b" \t" } else { b" \t\n" };
        blanks.iter().map(|&blank| u32::from(blank)).find(is_skipped)
    }

    /// Where a mode starts in [`Lexer::matches`].
    pub fn start(&self, mode: usize) -> u32 {
        self.lexer.matches.dfa.starts[mode]
    }

    /// The tokens for which no text is known.
    pub fn unspellable(&self) -> Vec<TokenId> {
        let rules = self.grammar.lex_rules.iter().filter(|rule| matches!(rule.finish, Some(Finish::Function(_))));
        rules.filter_map(|rule| rule.token()).chain(self.grammar.error_token).collect()
    }

    /// For a token of `%indent`: how it changes the indentation.
    pub fn layout(&self, token: TokenId) -> Option<isize> {
        let indent = self.grammar.indent.as_ref()?;
        [(indent.newline, 0), (indent.indent, 1), (indent.dedent, -1)].iter().find(|it| it.0 == token).map(|it| it.1)
    }

    /// The rules to match for `token`: its own, perhaps after a skip that changes the mode.
    pub fn rules_for(&self, token: TokenId, modes: &ModeStack) -> Option<Vec<usize>> {
        if let Some(&rule) = self.rules.get(&(token, modes.current())) {
            return Some(vec![rule]);
        }
        let mut skips = self.grammar.lex_rules.iter().enumerate();
        skips.find_map(|(index, skip)| {
            let is_switch = skip.outcome == Outcome::Skip && skip.mode == modes.current() && skip.transition.is_some();
            let mode = is_switch.then(|| modes.after(skip.transition).current())?;
            Some(vec![index, *self.rules.get(&(token, mode))?])
        })
    }

    /// `None` if a token is not to be had in the mode that it comes in.
    pub fn modes_after(&self, modes: &ModeStack, tokens: &[TokenId]) -> Option<ModeStack> {
        let mut modes = modes.clone();
        for &token in tokens.iter().filter(|&&token| self.layout(token).is_none()) {
            for rule in self.rules_for(token, &modes)? {
                modes = modes.after(self.grammar.lex_rules[rule].transition);
            }
        }
        Some(modes)
    }

    /// A match of `rule` for each state where it can end, shortest first. A closer is not part of it.
    pub fn matches_of(&self, rule: usize) -> Vec<Text> {
        self.first_matches_of(rule, usize::MAX)
    }

    fn first_matches_of(&self, rule: usize, most: usize) -> Vec<Text> {
        /// Counted repeats can make any number of states, each further away than the last.
        const MOST_ENDS: usize = 256;
        if let Matcher::Literal(literal) = &self.grammar.lex_rules[rule].matcher {
            return vec![self.lexer.characters(&literal.text)];
        }
        let mut texts = Vec::new();
        for &end in self.ends[rule].iter().take(most.min(MOST_ENDS)) {
            let steps = std::iter::successors(self.origins[end as usize], |&(state, _)| self.origins[state as usize]);
            let mut text: Text = steps.map(|(_, character)| character).collect();
            text.reverse();
            texts.push(self.unreserved(rule, &text).unwrap_or(text));
        }
        texts
    }

    /// A text that is no literal, and that leads where `text` does.
    pub fn unreserved(&self, rule: usize, text: &[u32]) -> Option<Text> {
        let is_free = |text: &[u32]| !self.literals.contains(&lower_case(text));
        if is_free(text) {
            return Some(text.to_vec());
        }
        let dfa = &self.lexer.matches.dfa;
        let start = self.start(self.grammar.lex_rules[rule].mode);
        for stem in [&text[..text.len() - 1], text] {
            for last in (b'a'..=b'z').chain(b'!'..=b'~') {
                let other = [stem, &[u32::from(last)]].concat();
                if dfa.walk(start, &other) == dfa.walk(start, text) && is_free(&other) {
                    return Some(other);
                }
            }
        }
        None
    }

    /// A whole match of `rule`, which no other rule takes if that can be helped.
    pub fn plain(&self, rule: usize) -> Option<Text> {
        let own = &self.grammar.lex_rules[rule];
        let wins = |text: &&Text| {
            let found = self.lexer.scan(self.grammar, self.lexer.dfa.starts[own.mode], text, 0, &|_| true);
            found.is_some_and(|found| found.token == own.token() && found.end == text.len())
        };
        let texts = self.first_matches_of(rule, MOST_TRIED);
        self.closed(rule, texts.iter().find(wins).or(texts.first())?)
    }

    /// A match of `rule` with its closer, if it needs one and that is known.
    pub fn closed(&self, rule: usize, text: &[u32]) -> Option<Text> {
        match &self.grammar.lex_rules[rule].finish {
            None => Some(text.to_vec()),
            Some(Finish::Until { closer, .. }) => Some([text, &self.lexer.characters(&closer.text)].concat()),
            Some(Finish::Function(_)) => None,
        }
    }

    /// Whether `rule` matches `word` where `rest` follows it.
    pub fn fits(&self, rule: usize, word: &[u32], rest: &[u32]) -> bool {
        let own = &self.grammar.lex_rules[rule];
        if own.finish.is_some() || matches!(own.matcher, Matcher::Literal(_)) {
            return true;
        }
        let state = self.lexer.matches.dfa.walk(self.start(own.mode), word);
        let holds = |&(lookahead, wanted): &(usize, bool)| self.lexer.follows(lookahead, rest) == wanted;
        self.lexer.matches.by_state[state as usize].iter().any(|it| it.rule == rule && it.conditions.iter().all(holds))
    }
}
