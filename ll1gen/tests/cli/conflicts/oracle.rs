//! Random grammars, and a brute-force count of parse trees that shares nothing with the product.

use fastrand::Rng;

pub const TOKENS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Token(usize),
    Rule(usize),
}

pub struct Grammar {
    pub text: String,
    /// Those of the text, then one for each EBNF form.
    pub rules: Vec<Vec<Vec<Symbol>>>,
}

impl Grammar {
    /// Every rule is used, and matches something.
    pub fn random(random: &mut Rng, with_forms: bool) -> Self {
        loop {
            let grammar = Grammar::any(random, with_forms);
            if grammar.is_reduced() {
                return grammar;
            }
        }
    }

    fn any(random: &mut Rng, with_forms: bool) -> Self {
        let count = random.usize(1..=4);
        let mut grammar = Grammar { text: "pub ".to_owned(), rules: vec![Vec::new(); count] };
        for rule in 0..count {
            let mut alternatives = Vec::new();
            for _ in 0..random.usize(1..=3) {
                let length = if random.u8(..8) == 0 { 0 } else { random.usize(1..=3) };
                let (symbols, words): (Vec<_>, Vec<_>) =
                    (0..length).map(|_| grammar.term(random, count, with_forms)).unzip();
                grammar.rules[rule].push(symbols);
                alternatives.push(words.join(" "));
            }
            grammar.text += &format!("r{rule} = {};\n", alternatives.join(" | "));
        }
        grammar
    }

    fn term(&mut self, random: &mut Rng, rules: usize, with_forms: bool) -> (Symbol, String) {
        let (token, rule) = (random.usize(..TOKENS.len()), random.usize(..rules));
        let (symbol, text) = match random.u8(..5) < 3 {
            true => (Symbol::Token(token), format!("{:?}", TOKENS[token])),
            false => (Symbol::Rule(rule), format!("r{rule}")),
        };
        let (own, comma) = (Symbol::Rule(self.rules.len()), Symbol::Token(0));
        let (ways, text) = match random.u8(..20) {
            _ if !with_forms => return (symbol, text),
            0 | 1 => ([vec![], vec![symbol]], format!("{text}?")),
            2 => ([vec![], vec![own, symbol]], format!("{text}*")),
            3 => ([vec![symbol], vec![own, symbol]], format!("{text}+")),
            4 => ([vec![symbol], vec![own, comma, symbol]], format!("sep1<{text}, \"a\">")),
            5 => ([vec![symbol], vec![comma, symbol]], format!("({text} | \"a\" {text})")),
            _ => return (symbol, text),
        };
        self.rules.push(ways.into());
        (own, text)
    }

    fn is_reduced(&self) -> bool {
        let (mut used, mut productive) = (vec![false; self.rules.len()], vec![false; self.rules.len()]);
        used[0] = true;
        for _ in 0..self.rules.len() {
            for (rule, symbols) in
                self.rules.iter().enumerate().flat_map(|(rule, all)| all.iter().map(move |it| (rule, it)))
            {
                let inner = symbols
                    .iter()
                    .filter_map(|symbol| if let Symbol::Rule(inner) = symbol { Some(*inner) } else { None });
                productive[rule] |= inner.clone().all(|inner| productive[inner]);
                inner.for_each(|inner| used[inner] |= used[rule]);
            }
        }
        used.iter().chain(&productive).all(|&is| is)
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
