//! What `check` says of conflicts.

mod dead;
mod fixes;
mod groupings;
mod lexical;
mod lexical_random;
mod oracle;
mod random;

use crate::support::{json_lines, ll1gen, run, tests_folder};
use serde_json::Value;
use std::path::Path;

/// The diagnostics for a grammar, without those of unused rules, alternatives, tokens and precedence.
fn check(grammar: &str, options: &[&str]) -> Vec<Value> {
    let mut lines = json_lines(&run(&[&["check", "--json", "-"], options].concat(), grammar).stderr_eq(""));
    lines.retain(|line| !matches!(line["code"].as_str(), Some("G204" | "G205" | "G206" | "G207")));
    lines
}

fn total(lines: &[Value], key: &str) -> u64 {
    lines.iter().filter_map(|line| line["conflict"][key].as_u64()).sum()
}

fn is_ambiguous(line: &Value) -> bool {
    line["conflict"]["ambiguous"] == true
}

/// `grammar` with a fix from the JSON output made in it.
fn fixed(grammar: &str, fix: &Value) -> String {
    let offset = |line: &Value, column: &Value| {
        let [line, column] = [line, column].map(|number| number.as_u64().unwrap() as usize - 1);
        let start: usize = grammar.split_inclusive('\n').take(line).map(str::len).sum();
        start + grammar[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
    };
    let mut text = grammar.to_owned();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let range = offset(&edit["line"], &edit["column"])..offset(&edit["end_line"], &edit["end_column"]);
        text.replace_range(range, edit["text"].as_str().unwrap());
    }
    text
}

#[test]
fn messages() {
    let folder = tests_folder().join("cli/conflicts/messages");
    for path in std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        let class: &[&str] = match path.extension().unwrap().to_str().unwrap() {
            "txt" => continue,
            "bnf" => &["--class", "ll1"],
            _ => &[],
        };
        let run = ll1gen().current_dir(&folder).arg("check").args(class).arg(path.file_name().unwrap()).assert();
        run.code(1).stdout_eq("").stderr_eq(snapbox::Data::read_from(&path.with_extension("txt"), None).raw());
    }
}

#[test]
fn textbook_grammars_are_shown_ambiguous_if_they_are() {
    let folder = tests_folder().join("textbook");
    let expected: Value = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let mut ambiguous = 0;
    for (name, facts) in expected.as_object().unwrap() {
        let grammar = std::fs::read_to_string(folder.join(format!("{name}.bnf"))).unwrap();
        ambiguous += usize::from(facts["shortest_ambiguous"].is_array());
        for class in random::CLASSES {
            let lines = check(&grammar, &[&["--notation", "bnf"], class].concat());
            assert!(lines.iter().all(|line| line["severity"] != "error" || line["conflict"].is_object()), "{name}");
            if facts["shortest_ambiguous"].is_array() || facts["lr1"]["ok"] == true {
                assert_eq!(lines.iter().any(is_ambiguous), facts["lr1"]["ok"] == false, "{name} {class:?}");
            }
        }
    }
    assert!(ambiguous >= 3);
}

/// Fifteen levels of operators above `atom`, written with left recursion or with repeats.
fn levels(left_recursive: bool, atom: &str) -> String {
    let level = |n: usize| match left_recursive {
        true => format!("e{n} = e{n} \"op{n}\" e{0} | e{0};\n", n + 1),
        false => format!("e{n} = e{0} (\"op{n}\" e{0})*;\n", n + 1),
    };
    format!("{}e15 = \"x\" | \"(\" e0 \")\" {atom};\n", (0..15).map(level).collect::<String>())
}

#[test]
fn one_ambiguity_among_fifteen_levels_is_one_message() {
    let grammars = [
        format!("pub {}", levels(true, "").replace("\"op7\" e8", "\"op7\" e7")),
        format!("pub {}", levels(true, "| \"fn\" e0")),
        format!("pub {}", levels(false, "| \"fn\" e0")),
        format!("%class ll1; pub {}", levels(false, "| \"fn\" e0")),
        format!("pub all = e0*; {}", levels(true, "| \"op7\" e15")),
        format!("pub all = all e0 | e0; {}", levels(true, "| \"op7\" e15")),
    ];
    for grammar in grammars {
        let lines = check(&grammar, &[]);
        assert!(matches!(&lines[..], [only] if is_ambiguous(only)), "{grammar}{lines:#?}");
    }
}

#[test]
fn a_table_of_operators_is_one_message_that_counts_them_all() {
    let grammar = format!("pub e = \"x\"{};", (0..20).map(|n| format!(" | e \"op{n}\" e")).collect::<String>());
    let lines = check(&grammar, &[]);
    assert_eq!((lines.len(), total(&lines, "covers"), total(&lines, "proved_ambiguous")), (1, 400, 400));
    assert_eq!(check(&fixed(&grammar, &lines[0]["fixes"][0]), &[]), [] as [Value; 0]);
}

#[test]
fn separate_causes_are_separate_messages() {
    let grammar = r#"pub e = "if" e "then" e | "if" e "then" e "else" e | e "+" e | a | b; a = "x"; b = "x";"#;
    let codes: Vec<Value> = check(grammar, &[]).iter().map(|line| line["code"].clone()).collect();
    assert_eq!(codes, ["G404", "G404", "G405"]);
}

#[test]
fn a_class_that_is_too_weak_is_one_cause() {
    let grammar = r#"pub s = p "=" v | v | q "<" w | w; p = "*" v | "x"; v = p; q = "&" w | "y"; w = q;"#;
    let lines = check(grammar, &[]);
    assert_eq!((lines.len(), total(&lines, "covers"), total(&lines, "proved_ambiguous")), (1, 2, 0));
}

#[test]
fn advice_on_the_class_waits_for_an_ambiguity() {
    let rules = r#"pub s = p "=" v | v | "!" t; p = "*" v | "x"; v = p; t = "if" t | "if" t "else" t | "go";"#;
    let lines = check(rules, &[]);
    assert!(matches!(&lines[..], [first, second] if is_ambiguous(first) && !is_ambiguous(second)), "{lines:#?}");
    let held_back = lines[1].to_string();
    assert!(!held_back.contains("LALR") && !held_back.contains("not at fault"), "{held_back}");
    for settled in [fixed(rules, &lines[0]["fixes"][0]), format!("%expect 1; {rules}")] {
        assert!(serde_json::to_string(&check(&settled, &[])).unwrap().contains("%class lalr1"), "{settled}");
    }
}

#[test]
fn rewrite_is_named_where_one_token_is_not_enough() {
    let grammar = r#"pub s = e ";" | ty "x" ";"; e = "x" | e "[" e "]"; ty = "x" | "x" "[" "]";"#;
    assert!(check(grammar, &[])[0].to_string().contains("`ll1gen rewrite FILE`"));
    let rewritten = crate::support::stdout(&run(&["rewrite", "-"], grammar).success());
    assert!(check(&rewritten, &[]).is_empty(), "{rewritten}");
}

#[test]
fn precedence_does_not_hide_the_example_of_a_cycle() {
    let lines = check(r#"%left "b"; pub s = s "b" s | "x" | s "b" s "b" ("y"?)+;"#, &[]);
    assert!(matches!(&lines[..], [only] if only["code"] == "G203" && is_ambiguous(only)), "{lines:#?}");
}

#[test]
fn causes_past_the_limit_are_counted() {
    let uses: String = (0..120).map(|n| format!(" | \"k{n}\" r{n}")).collect();
    let rules: String = (0..120).map(|n| format!("r{n} = \"x\" | \"x\";\n")).collect();
    for class in random::CLASSES {
        let lines = check(&format!("pub s = \"x\"{uses};\n{rules}"), class);
        assert_eq!((lines.len(), total(&lines, "proved_ambiguous")), (101, 100));
        assert_eq!(lines[100]["message"], "20 more conflicts not shown");
    }
}

#[test]
fn a_conflict_is_reported_though_no_example_is_short_enough() {
    let doubling: String = (0..80).map(|n| format!("r{n} = r{0} r{0};\n", n + 1)).collect();
    for class in random::CLASSES {
        let lines = check(&format!("pub e = e \"+\" e | r0;\n{doubling}r80 = \"x\";"), class);
        assert!(
            matches!(&lines[..], [only] if only["severity"] == "error" && only["conflict"].is_null()),
            "{lines:#?}"
        );
    }
}

#[test]
fn expect_must_be_met_exactly() {
    let summary = |declarations: &str| {
        let grammar = format!("{declarations}\n%%\ne: e '+' e | 'x';\n");
        let run = run(&["check", "--json", "-"], &grammar);
        let lines = json_lines(&run);
        let words = lines.iter().flat_map(|line| [&line["severity"], &line["code"]]).map(|word| word.as_str().unwrap());
        (run.get_output().status.code().unwrap(), words.collect::<Vec<_>>().join(" "))
    };
    assert_eq!(summary(""), (0, "warning G404".to_owned()));
    assert_eq!(summary("%expect 1"), (0, String::new()));
    assert_eq!(summary("%expect 0"), (1, "error G406 warning G404".to_owned()));
    assert_eq!(summary("%expect 2"), (1, "error G406".to_owned()));
    let lines = check("%expect 0; pub s = a | b; a = \"x\"; b = \"x\";", &[]);
    assert_eq!(lines[0]["message"], "the grammar has 1 reduce/reduce conflict, but expects 0");
}

fn corpus(name: &str) -> String {
    let folder = std::env::var_os("LL1GEN_CORPUS").expect("LL1GEN_CORPUS names the corpus");
    String::from_utf8_lossy(&std::fs::read(Path::new(&folder).join("yacc").join(name)).unwrap()).into_owned()
}

#[test]
#[ignore = "needs the corpus of yacc grammars"]
fn every_conflict_of_real_grammars_gets_an_example() {
    // Bison 3.8.2's counts of conflicts, and of those that it proves ambiguous within a minute.
    for (name, conflicts, proved) in [("bc.y", 3, 2), ("gawk.y", 36, 15), ("cproto.y", 33, 1)] {
        let lines = check(&corpus(name), &[]);
        assert_eq!(total(&lines, "covers"), conflicts, "{name}");
        assert!(total(&lines, "proved_ambiguous") >= proved, "{name}");
    }
}

#[test]
#[ignore = "needs the corpus of yacc grammars"]
fn postgresql_without_its_precedence_gets_few_messages() {
    let grammar = corpus("pg-sql.y").replace("%expect 0", "");
    let grammar =
        ["\n%left", "\n%right", "\n%nonassoc"].iter().fold(grammar, |text, line| text.replace(line, "\n%token"));
    let lines = check(&grammar, &[]);
    assert!(lines.len() < 30 && total(&lines, "covers") > 1_000);
    assert!(lines.iter().all(|line| line["conflict"]["example"].is_array()));
}
