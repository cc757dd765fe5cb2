//! The text of fixes, and `check --fix`.

use super::{check, fixed};
use crate::support::{ll1gen, run};

/// The grammar after the first fix of its first conflict, which must leave none.
fn cured(grammar: &str, options: &[&str]) -> String {
    let changed = fixed(grammar, &check(grammar, options)[0]["fixes"][0]);
    assert!(check(&changed, options).is_empty(), "{changed}");
    changed
}

/// The file after `check --fix`, and the exit status.
fn fix_file(name: &str, bytes: &[u8]) -> (Vec<u8>, i32) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    let status = ll1gen().args(["check", "--fix"]).arg(&path).assert().get_output().status;
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
    (std::fs::read(path).unwrap(), status.code().unwrap())
}

#[test]
fn new_operators_join_the_levels_that_there_are() {
    let rules = "pub e = e \"+\" e | e \"-\" e | e \"*\" e | e \"&&\" e | \"!\" e | \"x\";\n";
    assert_eq!(
        cured(&format!("%left \"+\"; // sums\n%left \"*\";\n{rules}"), &[]),
        format!("%left \"&&\";\n%left \"+\" \"-\"; // sums\n%left \"*\";\n%precedence \"!\";\n{rules}")
    );
}

#[test]
fn yacc_gets_its_own_notation() {
    assert_eq!(
        cured("%token NUM\n%%\ne: e '-' e { sub(); } | '-' e { neg(); } | NUM;\n", &[]),
        "%token NUM\n%left '-'\n%precedence PREFIX\n%%\ne: e '-' e { sub(); } | '-' e %prec PREFIX { neg(); } | NUM;\n"
    );
}

#[test]
fn a_grammar_on_one_line_stays_on_one() {
    assert_eq!(cured(r#"%skip " "; pub e = e "+" e | "x";"#, &[]), r#"%skip " "; %left "+"; pub e = e "+" e | "x";"#);
}

#[test]
fn textbook_rules_are_factored_with_a_prime() {
    assert_eq!(cured("S → a b | c | a\n", &["--class", "ll1"]), "S → a S' | c\nS' → b | ε\n");
}

#[test]
fn factoring_is_offered_only_where_values_are_kept() {
    let same = r#"%class ll1; pub s -> u8 = n:"x" "a" { f(n) } | n:"x" "b" { f(n) };"#;
    assert_eq!(cured(same, &[]), r#"%class ll1; pub s -> u8 = n:"x" ("a" | "b") { f(n) };"#);
    let different = r#"%class ll1; pub s -> u8 = "x" "a" { 1 } | "x" "b" { 2 };"#;
    assert_eq!(cured(different, &[]), different.replace("%class ll1; ", ""));
}

#[test]
fn greedy_is_not_offered_where_it_would_only_lose_inputs() {
    let lines = check(r#"pub s = list "," "end"; list = "x" ("," "x")*;"#, &[]);
    assert_eq!(lines[0]["conflict"]["ambiguous"], false);
    assert!(lines[0]["fixes"].as_array().unwrap().iter().all(|fix| fix["chooses"] == false));
}

const BEFORE: &str = r#"// naïve 🙂
%skip " ";

/// The start.
pub s = p "=" v | v | "!" label ":" "a" | "!" "id" ":" "b";  // kept
p = "*" v | "id";
v = p;
label = "id";
"#;

fn after() -> String {
    BEFORE.replace("/// The", "%class lalr1;\n/// The").replace("label =", "%inline label =")
}

#[test]
fn fix_repeats_until_none_is_left() {
    assert_eq!(fix_file("s.g", BEFORE.as_bytes()), (after().into_bytes(), 0));
}

#[test]
fn fix_keeps_line_ends_and_encodings() {
    let forms: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        |text| text.replace('\n', "\r").into_bytes(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ];
    for form in forms {
        assert_eq!(fix_file("s.g", &form(BEFORE)), (form(&after()), 0));
    }
    let latin1 = |count: &[u8]| [b"/* caf\xe9 */\n%expect ", count, b"\n%%\ne: e '+' e | 'x';\n"].concat();
    assert_eq!(fix_file("e.y", &latin1(b"12")), (latin1(b"1"), 0));
}

#[test]
fn fix_makes_no_choice() {
    let grammars =
        [r#"pub e = e "+" e | "x";"#, r#"pub s = "if" s ("else" s)? | "x";"#, r#"%expect 0; pub e = e e | "x";"#];
    for grammar in grammars {
        assert_eq!(fix_file("e.g", grammar.as_bytes()), (grammar.into(), 1));
    }
}

#[test]
fn fix_needs_a_file() {
    run(&["check", "--fix", "-"], "").code(2).stdout_eq("");
}

#[test]
fn operators_are_ranked_though_the_end_of_a_statement_is_in_doubt_too() {
    let mut grammar = r#"%skip " "; pub program = statement*;
        statement = "let" "x" ("=" e)? ";"? | e ";"?;
        e = e "+" e | e "-" e | e "*" e | "-" e | e "(" ")" | "(" e ")" | "x";"#
        .to_owned();
    assert!(check(&grammar, &[])[0]["fixes"][0].to_string().contains("say how the operators group"));
    for _ in 0..4 {
        if let Some(first) = check(&grammar, &[]).first() {
            grammar = fixed(&grammar, &first["fixes"][0]);
        }
    }
    assert!(check(&grammar, &[]).is_empty(), "{grammar}");
}

#[test]
fn a_rule_of_operators_is_named_where_no_ranking_works() {
    let lines = check(r#"%skip " "; pub e = e op e | "not" e | "x"; op = "+" | "is" | "is" "not";"#, &[]);
    assert!(lines.iter().any(|line| line["help"].to_string().contains("mark `op` as `%inline`")), "{lines:#?}");
}

#[test]
fn a_literal_that_is_given_to_a_mode_stays_in_main() {
    let grammar = r#"%token "<" %push tag; %mode tag { %token "n"; %token ">" %pop; } pub a = "<" "n" "=" ">" "=";"#;
    run(&["parse", "-", "--text", "<n=>="], &cured(grammar, &[])).success();
}

#[test]
fn a_skipped_line_end_can_be_made_a_token_everywhere_or_only_where_it_is_allowed() {
    let grammar = r##"%skip r"\s+|#.*"; %token NL = "\n"; pub lines = (sep1<"x", "+"> NL)+;"##;
    let fixes = &check(grammar, &[])[0]["fixes"];
    for (fix, status) in [(&fixes[0], 1), (&fixes[1], 0)] {
        let changed = fixed(grammar, fix);
        run(&["parse", "-", "--text", "x \n x\n"], &changed).success();
        run(&["parse", "-", "--text", "x +\n x\n\n"], &changed).code(status);
    }
}
