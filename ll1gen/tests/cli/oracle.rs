//! Random grammars and patterns, and their languages by brute force.

use fastrand::Rng;
use random_grammars::Shape;
use std::collections::{BTreeMap, BTreeSet};

/// Each sentence is its tokens with spaces between.
pub type Sentences = BTreeSet<String>;

/// In textbook notation, over `a`, `b` and `c`. It may be ambiguous or cyclic, and have useless rules.
pub fn random_grammar(rng: &mut Rng) -> String {
    Shape::TEXTBOOK.grammar(rng.u64(..)).textbook()
}

/// Each rule with its alternatives. The grammar has spaces between all symbols.
pub fn rules(grammar: &str) -> Vec<(&str, Vec<Vec<&str>>)> {
    let mut rules: Vec<(&str, Vec<Vec<&str>>)> = Vec::new();
    for line in grammar.lines().filter(|line| !line.starts_with("//") && !line.is_empty()) {
        let (name, body) = line.split_once("->").unwrap_or_else(|| ("", &line.trim_start()[1..]));
        rules.extend((!name.is_empty()).then(|| (name.trim(), Vec::new())));
        let words: Vec<&str> = body.split_whitespace().filter(|word| !["ε", "$"].contains(word)).collect();
        rules.last_mut().unwrap().1.extend(words.split(|word| *word == "|").map(<[&str]>::to_vec));
    }
    rules
}

/// All sentences of at most `longest` tokens.
pub fn sentences(grammar: &str, longest: usize) -> Sentences {
    let rules = rules(grammar);
    // By rule, then by length.
    let mut found: BTreeMap<&str, Vec<BTreeSet<Vec<&str>>>> =
        rules.iter().map(|(name, _)| (*name, vec![BTreeSet::new(); longest + 1])).collect();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (name, alternative) in rules.iter().rev().flat_map(|(name, all)| all.iter().map(move |one| (name, one))) {
            let mut starts: BTreeSet<Vec<&str>> = [Vec::new()].into();
            for &symbol in alternative {
                let token = [BTreeSet::new(), [vec![symbol]].into()];
                let ends = found.get(symbol).map_or(&token[..], Vec::as_slice);
                let fitting = |start: &Vec<&str>| ends.iter().take(longest + 1 - start.len()).flatten();
                starts =
                    starts.iter().flat_map(|start| fitting(start).map(move |end| [&start[..], end].concat())).collect();
            }
            starts.into_iter().for_each(|whole| grew |= found.get_mut(name).unwrap()[whole.len()].insert(whole));
        }
    }
    found[rules[0].0].iter().flatten().map(|sentence| sentence.join(" ")).collect()
}

/// Its words are made of `letters`, and each prefix of one can be completed with a few more.
pub fn random_pattern(rng: &mut Rng, letters: [char; 2], depth: usize) -> String {
    let [a, b] = letters.map(|letter| regex::escape(&letter.to_string()));
    let mut part = || random_pattern(&mut rng.fork(), letters, depth.saturating_sub(1));
    let (first, second) = if depth == 0 { Default::default() } else { (part(), part()) };
    match rng.usize(if depth == 0 { 0..8 } else { 6..18 }) {
        0..=2 => a,
        3..=4 => b,
        5 => format!("[{a}{b}]"),
        6 => ["()", r"[^\s\S]", &a, &b][rng.usize(..4)].to_owned(),
        7 => format!("{a}{b}"),
        8..=11 => format!("{first}{second}"),
        12..=14 => format!("({first}|{second})"),
        _ => format!("({first}){}", ["*", "+", "?", "{2}", "{0,2}", "{1,}"][rng.usize(..6)]),
    }
}

/// Every word of at most `longest` letters.
pub fn words(letters: [char; 2], longest: usize) -> Vec<String> {
    let word = |length: usize, bits: usize| (0..length).map(|at| letters[bits >> at & 1]).collect();
    (0..=longest).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}
