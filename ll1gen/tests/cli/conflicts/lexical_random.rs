//! Lexical conflicts of random grammars, beside the runtime's own lexer, the `regex` crate and a list of sentences.

use fastrand::Rng;
use ll1gen_base::diagnostic::{Code, Diagnostic, Severity, edited};
use ll1gen_base::source::{Notation, Source};
use ll1gen_workbench::interpreter::driver::{Driver, Form};
use ll1gen_workbench::pipeline;
use random_grammars::{Bias, Plain, Shape, Symbol};
use regex::Regex;
use std::collections::BTreeSet;

const NAMES: [&str; 4] = ["A", "B", "C", "D"];

/// Patterns that overlap in many ways, each with some of its matches.
const PATTERNS: &[(&str, &[&str])] = &[
    ("-", &["-"]),
    (">", &[">"]),
    (">>", &[">>"]),
    ("->", &["->"]),
    ("/", &["/"]),
    (r"\.", &["."]),
    (r"\.\.", &[".."]),
    ("[0-9]+", &["1"]),
    ("-?[0-9]+", &["1", "-1"]),
    (r"[0-9]+\.", &["1."]),
    ("/[^/]+/", &["/1/"]),
    ("[->]+", &["->-", ">-"]),
    (">[ 0-9]*>", &[">>", ">1>"]),
    (r"[0-9]+(?:\.[0-9]+)?", &["1", "1.1"]),
];

/// `LL1GEN_SEEDS` asks for a longer run.
fn seeds() -> u64 {
    std::env::var("LL1GEN_SEEDS").map_or(1_000, |count| count.parse().unwrap())
}

struct Case {
    text: String,
    plain: Plain,
    /// By token.
    patterns: Vec<(&'static str, &'static [&'static str])>,
}

/// Rules that fit `class`, after a line that asks for it.
fn rules(seed: u64, bias: Bias, class: &str) -> Option<(String, Plain)> {
    let grammar = Shape { tokens: &NAMES, forms: bias == Bias::Deterministic, precedence: false, bias }.grammar(seed);
    let text = format!("%class {class};\n{}", grammar.text());
    let plain = Some(grammar.plain()).filter(Plain::is_reduced)?;
    let source = Source::new("", Notation::Native, &text);
    Driver::new(&source, &pipeline::read(&source, &mut Vec::new())?.1, None, 0).ok()?;
    Some((NAMES.iter().fold(text, |text, name| text.replace(&format!("\"{name}\""), name)), plain))
}

fn case(seed: u64) -> Option<Case> {
    let mut random = Rng::with_seed(seed);
    let (rules, plain) = rules(seed, Bias::Deterministic, "lr1")?;
    let mut patterns = random.choose_multiple(PATTERNS.iter().copied(), NAMES.len());
    random.shuffle(&mut patterns);
    let mut text = String::from("%skip \" \";\n");
    for (name, (pattern, words)) in NAMES.iter().zip(&patterns) {
        // A token with one text must beat the others that match it.
        let priority = random.u8(..20) + if words.len() == 1 { 20 } else { 0 };
        text += &format!("%token {name} = r\"{pattern}\" %priority {priority};\n");
        if random.u8(..5) == 0 {
            text += &format!("%soft {name};\n");
        }
    }
    Some(Case { text: text + &rules, plain, patterns })
}

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    pipeline::check(&Source::new("", Notation::Native, text), None, &mut found);
    found
}

fn verdicts(text: &str, inputs: &[&str], form: Form) -> Vec<bool> {
    let source = Source::new("", Notation::Native, text);
    let (_, grammar) = pipeline::read(&source, &mut Vec::new()).unwrap();
    let driver = Driver::new(&source, &grammar, None, 0).ok().unwrap_or_else(|| panic!("no parser for\n{text}"));
    inputs.iter().map(|input| driver.accepts(input.as_bytes(), form)).collect()
}

fn note<'a>(diagnostic: &'a Diagnostic, start: &str) -> Option<&'a str> {
    diagnostic.notes.iter().find_map(|note| note.strip_prefix(start))
}

fn numbers(names: &str) -> Vec<usize> {
    names.split(' ').map(|name| NAMES.iter().position(|it| *it == name).unwrap()).collect()
}

/// Each sentence, cut after `length` tokens.
fn beginnings(plain: &Plain, length: usize) -> BTreeSet<Vec<usize>> {
    let mut sets = vec![BTreeSet::<Vec<usize>>::new(); plain.rules.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (rule, symbols) in plain.productions() {
            let mut heads = BTreeSet::from([Vec::new()]);
            for &symbol in symbols {
                let tails = match symbol {
                    Symbol::Token(token) => &BTreeSet::from([vec![token]]),
                    Symbol::Rule(inner) => &sets[inner],
                };
                let mut longer = BTreeSet::new();
                for head in &heads {
                    let needed = if head.len() == length { 1 } else { tails.len() };
                    let join = |tail: &Vec<usize>| head.iter().chain(tail).copied().take(length).collect::<Vec<_>>();
                    longer.extend(tails.iter().take(needed).map(join));
                }
                heads = longer;
            }
            heads.into_iter().for_each(|head| changed |= sets[rule].insert(head));
        }
    }
    sets.swap_remove(0)
}

/// The text that is shown is a sentence, is rejected, and is accepted after each fix.
fn assert_true(case: &Case, conflict: &Diagnostic) {
    let text = &case.text;
    let rejected = note(conflict, "this input is rejected: ");
    let input = rejected.or(note(conflict, "this input is taken for something else: ")).unwrap().trim_matches('"');
    let names = note(conflict, "it is meant as: ").unwrap();
    let words: Vec<String> = numbers(names).iter().map(|&token| format!("(?:{})", case.patterns[token].0)).collect();
    assert!(Regex::new(&format!("^{}$", words.join(" ?"))).unwrap().is_match(input), "{text}{conflict:#?}");
    assert!(verdicts(text, &[names], Form::TokenNames)[0], "{text}{conflict:#?}");
    assert_eq!(verdicts(text, &[input], Form::Text)[0], rejected.is_none(), "{text}{conflict:#?}");
    if let Some(respaced) = note(conflict, "with other spacing it is accepted: ") {
        assert_eq!(conflict.severity, Severity::Note);
        assert!(verdicts(text, &[respaced.trim_matches('"')], Form::Text)[0], "{text}{conflict:#?}");
    }
    for fix in &conflict.fixes {
        assert!(verdicts(&edited(text, &fix.edits), &[input], Form::Text)[0], "{text}{conflict:#?}");
    }
}

/// With no conflict, a short sentence is accepted however it is spelt, unless two allowed tokens share a text.
fn assert_nothing_is_missed(case: &Case, random: &mut Rng) {
    const LONGEST: usize = 4;
    let sentences: Vec<_> = beginnings(&case.plain, LONGEST + 1).into_iter().filter(|it| it.len() <= LONGEST).collect();
    let mut inputs = Vec::new();
    for sentence in sentences.iter().flat_map(|sentence| [sentence; 4]) {
        let mut input = String::new();
        for &token in sentence {
            let word = random.choice(case.patterns[token].1).unwrap();
            let run_together = input.ends_with('1') && word.starts_with('1');
            input.extend([if run_together || random.bool() { " " } else { "" }, word]);
        }
        inputs.push(input);
    }
    let inputs: Vec<&str> = inputs.iter().map(String::as_str).collect();
    // What `%soft` would cure is just what counts as a conflict.
    let all_soft = format!("%soft A B C D;\n{}", case.text);
    if diagnostics(&all_soft).iter().any(Diagnostic::is_error) {
        return;
    }
    let ideal = verdicts(&all_soft, &inputs, Form::Text);
    for (index, is_accepted) in verdicts(&case.text, &inputs, Form::Text).into_iter().enumerate() {
        assert!(is_accepted || !ideal[index], "nothing is said of {:?}\n{}", inputs[index], case.text);
    }
}

#[test]
fn every_sentence_shown_fails_and_every_fix_cures_it() {
    let mut conflicts = 0;
    let mut cured = 0;
    let mut quiet = 0;
    for (seed, case) in (0..seeds()).filter_map(|seed| Some((seed, case(seed)?))) {
        let found = diagnostics(&case.text);
        if found.iter().any(Diagnostic::is_error) {
            continue;
        }
        let lexical: Vec<_> = found.iter().filter(|it| it.code == Code::LexicalConflict).collect();
        lexical.iter().for_each(|conflict| assert_true(&case, conflict));
        conflicts += lexical.len();
        cured += lexical.iter().filter(|conflict| !conflict.fixes.is_empty()).count();
        if lexical.is_empty() {
            quiet += 1;
            assert_nothing_is_missed(&case, &mut Rng::with_seed(seed));
        }
    }
    assert!(conflicts > 20 && 2 * cured > conflicts && quiet > 30, "{conflicts} {cured} {quiet}");
}

#[test]
fn soft_tokens_tie_just_where_a_sentence_can_go_on_with_either() {
    const LENGTH: usize = 5;
    let tokens = r#"%contextual; %token A = r"[ab]"; %token B = r"[bc]"; %token C = "+"; %token D = "-";"#;
    let mut counts = [0, 0];
    for seed in 0..seeds() {
        let bias = [Bias::Deterministic, Bias::Lookalikes][seed as usize % 2];
        let Some((rules, plain)) = rules(seed, bias, ["slr1", "lalr1", "lr1"][seed as usize % 3]) else { continue };
        let text = format!("{tokens}\n{rules}");
        let found = diagnostics(&text);
        if found.iter().any(|it| it.is_error() && it.code != Code::TokenTie) {
            continue;
        }
        let all = beginnings(&plain, LENGTH);
        let goes_on = |place: &[usize], token| all.iter().any(|it| it.starts_with(&[place, &[token]].concat()));
        let tie = found.iter().find(|it| it.code == Code::TokenTie);
        counts[usize::from(tie.is_some())] += 1;
        match tie.map(|tie| note(tie, "the grammar allows both after ").map_or(Vec::new(), numbers)) {
            Some(place) => assert!(place.len() >= LENGTH || goes_on(&place, 0) && goes_on(&place, 1), "{text}"),
            None => {
                let is_tie = |it: &[usize]| (0..it.len()).any(|at| it[at] == 0 && goes_on(&it[..at], 1));
                assert!(!all.iter().any(|it| is_tie(it)), "{text}");
            }
        }
    }
    assert!(counts[0] > 20 && counts[1] > 20, "{counts:?}");
}
