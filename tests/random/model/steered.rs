//! Grammars whose tokens overlap, so that the parser must steer the lexer.

use crate::model::grammars;
use fastrand::Rng;
use random_grammars::{Grammar, Shape};

pub const NAMES: &[&str] = &["T0", "T1", "T2", "T3", "T4"];
pub const SKIP: &str = "-+";

/// A token as it is declared.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub written: &'static str,
    /// A regular expression for its text, and one for what follows it.
    pub text: &'static str,
    pub next: &'static str,
    pub samples: &'static [&'static str],
}

const fn spelling(written: &'static str, text: &'static str, samples: &'static [&'static str]) -> Spelling {
    Spelling { written, text, next: "", samples }
}

const SPELLINGS: &[Spelling] = &[
    spelling(r#""a""#, "a", &["a"]),
    spelling(r#""ab""#, "ab", &["ab"]),
    spelling(r#""ba"i"#, "(?i)ba", &["ba", "Ba"]),
    spelling(r#"">""#, ">", &[">"]),
    spelling(r#"">>""#, ">>", &[">>"]),
    spelling(r#""/""#, "/", &["/"]),
    spelling(r#""-""#, "-", &["-"]),
    spelling(r#"r"[abB]+""#, "[abB]+", &["a", "ab", "ba", "bab"]),
    spelling(r#"r"[ab][ab1]*""#, "[ab][ab1]*", &["a", "ab", "b1"]),
    spelling(r#"r"1+""#, "1+", &["1", "11"]),
    spelling(r#"r"-?1+""#, "-?1+", &["1", "-1"]),
    spelling(r#"r"/[^/]+/""#, "/[^/]+/", &["/a/", "/->/"]),
    spelling(r#"r"[^/>]+""#, "[^/>]+", &["a-1", "-", "ab"]),
    spelling(r#"r"/[^>]*>""#, "/[^>]*>", &["/>", "/a/>"]),
    Spelling { next: "[^>]|$", ..spelling(r#"r"1+/(?!>)""#, "1+/", &["1/"]) },
    Spelling { next: "-*>", ..spelling(r#"r"[ab]+(?=-*>)""#, "[ab]+", &["a", "bb"]) },
];

pub struct Steered {
    pub grammar: Grammar,
    pub tokens: Vec<Token>,
    pub is_contextual: bool,
}

pub struct Token {
    pub spelling: Spelling,
    pub is_soft: bool,
    /// No two tokens have the same, and the skip has 0.
    pub priority: usize,
}

impl Steered {
    pub fn random(seed: u64, precedence: bool) -> Self {
        let mut rng = Rng::with_seed(!seed);
        let is_contextual = rng.u8(..3) == 0;
        let mut spellings = SPELLINGS.to_vec();
        rng.shuffle(&mut spellings);
        let mut priorities: Vec<usize> = (1..=NAMES.len()).collect();
        rng.shuffle(&mut priorities);
        let token = |(spelling, priority)| Token { spelling, priority, is_soft: is_contextual || rng.u8(..3) > 0 };
        Steered {
            grammar: Shape { tokens: NAMES, precedence, ..Shape::PARSER }.grammar(seed),
            tokens: spellings.into_iter().zip(priorities).map(token).collect(),
            is_contextual,
        }
    }

    pub fn text(&self) -> String {
        let mut rules = self.grammar.text_with_actions("String", &grammars::action);
        let mut declarations = format!("%prefix; %skip r\"{SKIP}\";\n");
        for (name, token) in NAMES.iter().zip(&self.tokens) {
            rules = rules.replace(&format!("\"{name}\""), name);
            declarations += &format!("%token {name} = {} %priority {};\n", token.spelling.written, token.priority);
            if token.is_soft && !self.is_contextual {
                declarations += &format!("%soft {name};\n");
            }
        }
        if self.is_contextual {
            declarations += "%contextual;\n";
        }
        declarations + &rules
    }
}
