//! A brute-force count of parse trees that shares nothing with the product.

use fastrand::Rng;
use random_grammars::{Shape, Symbol};

pub const TOKENS: &[&str] = Shape::TEXTBOOK.tokens;

pub struct Grammar {
    pub text: String,
    /// Those of the text, then those that stand for EBNF forms.
    pub rules: Vec<Vec<Vec<Symbol>>>,
}

impl Grammar {
    /// Every rule is used, and matches something.
    pub fn random(random: &mut Rng, forms: bool) -> Self {
        loop {
            let grammar = Shape { forms, ..Shape::TEXTBOOK }.grammar(random.u64(..));
            let plain = grammar.plain();
            if plain.is_reduced() {
                return Grammar { text: grammar.text(), rules: plain.rules };
            }
        }
    }

    /// How many trees `input` has, up to 2.
    pub fn trees(&self, input: &[usize]) -> u8 {
        let size = input.len() + 1;
        let mut counts = vec![vec![vec![0; size]; size]; self.rules.len()];
        for (start, end) in (0..size).flat_map(|length| (0..size - length).map(move |start| (start, start + length))) {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (rule, alternatives) in self.rules.iter().enumerate() {
                    let count =
                        alternatives.iter().map(|symbols| ways(&counts, input, symbols, start, end)).sum::<u8>().min(2);
                    changed |= std::mem::replace(&mut counts[rule][start][end], count) != count;
                }
            }
        }
        counts[0][0][size - 1]
    }

    pub fn has_ambiguous_sentence(&self, longest: u32) -> bool {
        let base = TOKENS.len();
        let digits =
            |length: u32, number: usize| (0..length).map(|at| number / base.pow(at) % base).collect::<Vec<_>>();
        (0..=longest).any(|length| (0..base.pow(length)).any(|number| self.trees(&digits(length, number)) > 1))
    }
}

fn ways(counts: &[Vec<Vec<u8>>], input: &[usize], symbols: &[Symbol], start: usize, end: usize) -> u8 {
    match *symbols {
        [] => u8::from(start == end),
        [Symbol::Token(token), ref rest @ ..] if start < end && input[start] == token => {
            ways(counts, input, rest, start + 1, end)
        }
        [Symbol::Token(_), ..] => 0,
        [Symbol::Rule(rule), ref rest @ ..] => {
            let middles = (start..=end).filter(|&middle| counts[rule][start][middle] > 0);
            middles.fold(0, |sum, middle| {
                2.min(sum + counts[rule][start][middle] * ways(counts, input, rest, middle, end))
            })
        }
    }
}
