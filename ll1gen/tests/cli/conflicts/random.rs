//! Holds examples, claims of ambiguity and fixes against the oracle.

use super::oracle::{Grammar, TOKENS};
use super::{check, fixed, is_ambiguous, total};
use crate::support::{json_lines, run};
use fastrand::Rng;
use random_grammars::Symbol;
use serde_json::Value;

pub const CLASSES: [&[&str]; 5] =
    [&[], &["--class", "ll1"], &["--class", "slr1"], &["--class", "lalr1"], &["--class", "lr1"]];

/// `LL1GEN_TRIALS` asks for a longer run.
pub fn trials(usual: usize) -> usize {
    std::env::var("LL1GEN_TRIALS").map_or(usual, |count| count.parse().unwrap())
}

fn token(name: &Value) -> usize {
    TOKENS.iter().position(|token| name == token).unwrap()
}

fn leaves(tree: &Value) -> Vec<usize> {
    match tree {
        Value::Array(parts) => parts[1..].iter().flat_map(leaves).collect(),
        Value::Null => Vec::new(),
        name => vec![token(name)],
    }
}

/// The symbol at the top of a tree, having checked that each of its nodes is an alternative of the grammar.
fn top(grammar: &Grammar, tree: &Value) -> Symbol {
    let Value::Array(parts) = tree else { return Symbol::Token(token(tree)) };
    let rule: usize = parts[0].as_str().unwrap()[1..2].parse().unwrap();
    let symbols: Vec<Symbol> =
        parts[1..].iter().filter(|part| !part.is_null()).map(|part| top(grammar, part)).collect();
    assert!(grammar.rules[rule].contains(&symbols), "{}{tree}", grammar.text);
    Symbol::Rule(rule)
}

fn assert_sound(grammar: &Grammar, line: &Value, with_forms: bool) {
    let context = format!("{}{line}", grammar.text);
    let example: Vec<usize> = line["conflict"]["example"].as_array().expect(&context).iter().map(token).collect();
    assert!(grammar.trees(&example) > u8::from(is_ambiguous(line)), "{context}");
    let trees: Vec<&Value> = line["conflict"]["readings"].as_array().unwrap().iter().map(|it| &it["tree"]).collect();
    assert_eq!(leaves(trees[0]), example, "{context}");
    for tree in &trees {
        assert!(grammar.trees(&leaves(tree)) > 0, "{context}");
        assert!(with_forms || top(grammar, tree) == Symbol::Rule(0), "{context}");
    }
    if is_ambiguous(line) {
        assert_eq!(leaves(trees[1]), example, "{context}");
        let without_doubt = |tree: &Value| tree.to_string().replace(",null", "");
        assert!(with_forms || without_doubt(trees[0]) != without_doubt(trees[1]), "{context}");
    }
}

fn ambiguities_are_found(seed: u64, with_forms: bool) {
    let mut random = Rng::with_seed(seed);
    let (mut ambiguous, mut missed) = (0, [const { Vec::new() }; CLASSES.len()]);
    while ambiguous < trials(50) {
        let grammar = Grammar::random(&mut random, with_forms);
        let is_due = grammar.has_ambiguous_sentence(5);
        let mut is_cyclic = false;
        for (class, missed) in CLASSES.iter().zip(&mut missed) {
            let lines = check(&grammar.text, class);
            lines.iter().for_each(|line| assert_sound(&grammar, line, with_forms));
            is_cyclic |= lines.iter().any(|line| line["code"] == "G202" || line["code"] == "G203");
            if is_due && !lines.iter().any(is_ambiguous) {
                missed.push(grammar.text.clone());
            }
        }
        // A cycle needs no search, so it does not count towards the share that is found.
        ambiguous += usize::from(is_due && !is_cyclic);
    }
    for (class, missed) in CLASSES.iter().zip(missed) {
        println!("{class:?}: missed {} of {ambiguous}\n{}", missed.len(), missed.join("\n"));
        assert!(missed.len() * 50 <= ambiguous);
    }
}

#[test]
fn ambiguities_in_plain_rules_are_found_and_real() {
    ambiguities_are_found(1, false);
}

#[test]
fn ambiguities_in_ebnf_are_found_and_real() {
    ambiguities_are_found(2, true);
}

#[test]
fn every_fix_removes_its_conflict_and_brings_no_other() {
    let mut random = Rng::with_seed(3);
    let mut tried = 0;
    while tried < trials(80) {
        let with_forms = random.bool();
        let grammar = Grammar::random(&mut random, with_forms);
        let class = ["", "", "%class ll1;\n", "%class lalr1;\n"][random.usize(..4)];
        let precedence = ["", "", "%left \"a\";\n", "%right \"b\";\n%nonassoc \"c\";\n"][random.usize(..4)];
        let text = format!("{class}{precedence}{}", grammar.text);
        let before = check(&text, &[]);
        if class.contains("lalr1") && !with_forms && before.iter().all(|line| line["code"] != "G202") {
            let analysis = json_lines(&run(&["analyze", "--json", "--class", "lalr1", "-"], &text)).remove(0);
            let counts = ["shift_reduce", "reduce_reduce"].map(|kind| analysis["lalr1"][kind].as_u64().unwrap());
            assert_eq!(total(&before, "covers"), counts[0] + counts[1], "{text}");
        }
        for line in &before {
            assert_sound(&grammar, line, with_forms);
            for fix in line["fixes"].as_array().unwrap() {
                let changed = fixed(&text, fix);
                let after = check(&changed, &[]);
                let context = format!("{text}\n{changed}\n{line}\n{}", Value::from(after.clone()));
                assert!(after.iter().all(|line| line["code"].as_str().unwrap().starts_with("G40")), "{context}");
                // LR(1) splits states, so it can count one conflict more often.
                let is_fewer = total(&after, "covers") < total(&before, "covers");
                assert!(is_fewer || changed.contains("%class lr1"), "{context}");
                assert!(before.len() > 1 || after.is_empty(), "{context}");
                tried += 1;
            }
        }
    }
}
