//! What `check` says of the mistakes that a newcomer makes.

use crate::support::{json_lines, run};
use serde_json::Value;

fn check(grammar: &str) -> Vec<Value> {
    json_lines(&run(&["check", "--json", "-"], grammar))
}

#[track_caller]
fn assert_only(grammar: &str, severity: &str, help: &str) {
    let lines = check(grammar);
    let [only] = &lines[..] else { panic!("{lines:#?}") };
    assert_eq!(only["severity"], severity);
    assert!(only["help"].to_string().replace("\\\"", "\"").replace(r"\\", r"\").contains(help), "{only:#}");
}

#[test]
fn tokens_of_indentation_with_no_pattern_are_told_of_indent() {
    let lines = check("%token NEWLINE; %token INDENT; %token DEDENT; %token NAME; pub a = NAME;");
    let told: Vec<bool> = lines.iter().map(|line| line["help"].to_string().contains("%indent")).collect();
    assert_eq!(told, [true, true, true, false]);
    assert_only("%token NEWLINE; pub a = NEWLINE;", "error", "says what it matches");
}

#[test]
fn an_escaped_quote_in_a_pattern_is_named_as_the_cause() {
    assert_only(r#"%token S = r"\"[^\"]*\""; pub a = S;"#, "error", "r#");
    assert_only(r#"%token S = r"[^\"]+"; pub a = S;"#, "error", "r#");
    assert_only(r#"%token S = r"\\"; pub a = S { let s = r"\".len(); } | [S];"#, "error", "an optional part");
}

#[test]
fn habits_from_other_tools_are_answered() {
    assert_only(r#"%token N = "n"; pub a -> u8 = N => 3;"#, "error", "in braces");
    assert_only(r#"pub a = "x"{2,3};"#, "error", "`x x x?`");
    assert_only(r#"pub a = !"x" "y";"#, "error", "(?!…)");
    assert_only(r#"pub a = separated<"x", ",">;"#, "error", "sep_trailing");
    assert!(check(r#"pub a -> u8 = "x" {3};"#).is_empty());
}

#[test]
fn a_literal_that_was_meant_as_a_pattern_is_a_warning() {
    assert_only(r#"%token N = "[0-9]+"; pub a = N;"#, "warning", r#"r"[0-9]+""#);
    assert_only(r#"%skip "\\s+"; pub a = "a";"#, "warning", r#"r"\s+""#);
    assert_only(r#"%skip " \t\n"; pub a = "a";"#, "warning", r#"r"[ \t\n]+""#);
    assert!(check(r#"%skip "\r\n"; %skip "  "; pub a = "[]" | "[*]" | "[]*" | "\\d" | "a-z";"#).is_empty());
}

#[test]
fn a_keyword_that_lacks_its_i_in_one_place_is_a_warning() {
    let grammar = r#"%skip " "; pub a = "is"i "null"i | "=" "null";"#;
    assert_only(grammar, "warning", r#""null"i"#);
    run(&["parse", "-", "--text", "is null"], grammar).code(1);
    let both_kept = format!(r#"%soft "null"; {grammar}"#);
    assert!(check(&both_kept).is_empty());
    run(&["parse", "-", "--text", "is null"], &both_kept).success();
}

#[test]
fn a_bound_group_that_drops_its_value_is_a_warning() {
    let with = |group: &str| format!(r#"pub a -> u8 = "x" {group} {{ 0 }}; e -> u8 = "1" {{ 1 }};"#);
    assert_only(&with(r#"value:("=" e)?"#), "warning", "`value:e`");
    assert!(check(&with(r#"value:("=" inner:e)?"#)).is_empty());
    assert!(check(&with(r#"negated:("-" "!")? e"#)).is_empty());
    assert!(check(&with(r#"("=" e)?"#)).is_empty());
}

#[test]
fn a_tie_waits_until_its_cure_can_be_tried() {
    let grammar = r#"%token KEY = r"[a-z]+"; %token WORD = r"[a-z0-9]+"; %token REST = r"!*";
        pub a = KEY ":" WORD REST;"#;
    assert_only(grammar, "error", "at least one character");
    let lines = check(&grammar.replace("!*", "!+"));
    assert!(lines[0]["fixes"].to_string().contains("only where the grammar allows"), "{lines:#?}");
}

#[test]
fn a_tie_on_a_digit_of_another_script_is_explained() {
    let notes = |name: &str| {
        let grammar = format!(r#"%token NAME = r"{name}"; %token NUM = r"\d+"; pub a = NAME | NUM;"#);
        check(&grammar)[0]["notes"].to_string()
    };
    assert!(notes(r"[^\x00-\x7F]+").contains("[0-9]"));
    assert!(!notes(r"\w+").contains("[0-9]"));
}
