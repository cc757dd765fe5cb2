use crate::support::{json_lines, run, stdout, tests_folder};
use serde_json::{Value, json};
use snapbox::file;

pub fn analyze_json(notation: &str, grammar: &str) -> Value {
    let mut lines =
        json_lines(&run(&["analyze", "--json", "--notation", notation, "-"], grammar).success().stderr_eq(""));
    assert_eq!(lines.len(), 1);
    lines.remove(0)
}

/// Lists of tokens are sets.
fn sorted(value: &Value) -> Value {
    match value {
        Value::Array(items) if items.iter().all(Value::is_string) => {
            let mut items = items.clone();
            items.sort_by_key(Value::to_string);
            Value::Array(items)
        }
        Value::Object(members) => members.iter().map(|(key, member)| (key, sorted(member))).collect(),
        _ => value.clone(),
    }
}

#[test]
fn matches_every_set_table_and_count_of_the_textbook_grammars() {
    let folder = tests_folder().join("textbook");
    let expected: Value = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    assert_eq!(expected.as_object().unwrap().len(), 37);
    for (name, expected) in expected.as_object().unwrap() {
        let found = analyze_json("bnf", &std::fs::read_to_string(folder.join(format!("{name}.bnf"))).unwrap());
        assert_eq!(sorted(&found["rules"]), sorted(&expected["rules"]), "{name}");
        for class in ["ll1", "lr0", "slr1", "lalr1", "lr1"] {
            for (key, value) in expected[class].as_object().unwrap() {
                assert_eq!(found[class][key], *value, "{name}: {class} {key}");
            }
        }
    }
}

#[test]
fn shows_everything_about_a_grammar_that_needs_lalr() {
    run(&["analyze", "textbook/assignment.bnf", "--all", "--lalr-by-slr"], "")
        .success()
        .stdout_eq(file!["snapshots/analyze-all.txt"]);
}

#[test]
fn shows_the_rounds_of_each_fixpoint() {
    let arguments = ["analyze", "textbook/mutual-nullable.bnf", "--class", "ll1", "--steps"];
    run(&arguments, "").success().stdout_eq(file!["snapshots/analyze-steps.txt"]);
}

#[test]
fn marks_conflicts_and_aligns_wide_characters() {
    let grammar = "%nonassoc \"<\"; %left \"加\";\npub 式 = 式 \"<\" 式 | 式 \"加\" 式 | 式 \"?\" | \"数\";";
    let arguments = ["analyze", "-", "--class", "slr1", "--items", "--table"];
    run(&arguments, grammar).success().stdout_eq(file!["snapshots/analyze-conflicts.txt"]);
}

#[test]
fn draws_the_automaton_with_its_text_escaped() {
    run(&["analyze", "-", "--dot"], r#"S -> '"' S | \ | '&lt;' | S S"#)
        .success()
        .stdout_eq(file!["snapshots/analyze.dot"]);
}

#[test]
fn names_useless_left_recursive_and_cyclic_rules() {
    let found = analyze_json("bnf", "S -> A | B x\nA -> S | a\nB -> b B\nC -> c | c d");
    for (kind, rules) in [
        ("unreachable", json!(["C"])),
        ("unproductive", json!(["B"])),
        ("left_recursive", json!(["S", "A"])),
        ("cyclic", json!(["S", "A"])),
    ] {
        assert_eq!(found[kind], rules, "{kind}");
    }
    assert_eq!(found["ll1"]["table"]["C"], json!({"c": [1, 2]}));
}

#[test]
fn shows_everything_about_a_grammar_with_no_sentences() {
    let shown = stdout(&run(&["analyze", "-", "--all", "--steps", "--lalr-by-slr"], "S -> S a").success());
    assert!(shown.contains("unproductive: S"), "{shown}");
}

#[test]
fn a_class_limits_the_work() {
    let found =
        json_lines(&run(&["analyze", "textbook/tuples.bnf", "--json", "--class", "lr0"], "").success()).remove(0);
    let present = ["rules", "ll1", "lr0", "slr1", "lalr1", "lr1"].map(|key| found.get(key).is_some());
    assert_eq!(present, [true, false, true, false, false, false]);
}

#[test]
fn ebnf_forms_are_listed_apart_from_rules() {
    let found = analyze_json("g", r#"pub list = "a"? "a" | "b"*;"#);
    assert_eq!(found["ll1"]["table"], json!({"list": {"$end": [2], "a": [1], "b": [2]}}));
    assert_eq!((&found["ll1"]["ok"], &found["forms"][0]["row"]), (&json!(false), &json!({"a": [1, 2]})));
}

#[test]
fn an_automaton_past_the_limit_leaves_the_other_verdicts() {
    // Each rule matches every string that lacks one token, so states are sets of rules.
    let count = 24;
    let mut grammar = String::new();
    (0..count).for_each(|rule| grammar += &format!("S -> A{rule}\nA{rule} -> b{rule}\n"));
    for (rule, token) in
        (0..count * count).map(|pair| (pair / count, pair % count)).filter(|(rule, token)| rule != token)
    {
        grammar += &format!("A{rule} -> a{token} A{rule}\n");
    }
    let found = analyze_json("bnf", &grammar);
    assert_eq!((&found["ll1"]["ok"], &found["lalr1"]["ok"]), (&json!(false), &Value::Null));
    assert!(found["lalr1"]["limit"].as_str().unwrap().starts_with("the LR automaton has more than"));
}
