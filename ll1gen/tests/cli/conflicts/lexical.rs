//! Conflicts between the lexer and the parser: what is said, and that each fix works.

use super::{check, fixed};
use crate::support::run;
use serde_json::Value;

const HEAD: &str = "%skip \" \";\n%token ID = r\"[a-z]+\";\n";

fn accepts(grammar: &str, text: &str) -> bool {
    run(&["parse", "-", &format!("--text={text}")], grammar).get_output().status.success()
}

fn summary(lines: &[Value]) -> Vec<String> {
    lines
        .iter()
        .map(|line| format!("{} {}", line["severity"].as_str().unwrap(), line["code"].as_str().unwrap()))
        .collect()
}

/// `grammar` gets one message, whose first fix adds `added` and makes it accept `texts`.
#[track_caller]
fn assert_cured(grammar: &str, message: &str, added: &str, texts: &[&str]) {
    let lines = check(grammar, &[]);
    assert_eq!(summary(&lines), [message], "{lines:#?}");
    let fix = &lines[0]["fixes"][0];
    assert_eq!(fix["edits"][0]["text"].as_str().unwrap().trim(), added);
    let cured = fixed(grammar, fix);
    assert_eq!(summary(&check(&cured, &[])), [""; 0], "{cured}");
    assert!(!accepts(grammar, texts[0]));
    for text in texts {
        assert!(accepts(&cured, text), "{cured}{text}");
    }
}

#[test]
fn a_sign_that_is_also_an_operator() {
    let grammar = format!(r#"{HEAD}%token INT = r"-?[0-9]+"; %left "-"; pub e = e "-" e | INT;"#);
    assert_cured(&grammar, "note G306", "%soft INT;", &["3-3", "-3--3"]);
}

#[test]
fn a_regex_that_starts_as_division_does() {
    let grammar = format!(r#"{HEAD}%token RE = r"/[^/]+/"; %left "/"; pub e = e "/" e | ID | RE;"#);
    assert_cured(&grammar, "warning G306", "%soft RE;", &["a / b / c", "/a/ / /b/"]);
}

#[test]
fn two_closing_angle_brackets() {
    let grammar = format!(r#"{HEAD}pub s = "let" ty | ID ">>" ID; ty = ID ("<" ty ">")?;"#);
    assert_cured(&grammar, "note G306", r#"%soft ">>";"#, &["let a<b<c>>", "a >> b"]);
}

#[test]
fn a_key_and_free_text() {
    let grammar = format!(r#"{HEAD}%token REST = r"[^\n]+"; pub line = ID ":" REST;"#);
    assert_cured(&grammar, "error G303", "%soft REST;", &["a: b c", "a:b", "a::"]);
    assert!(!check(&grammar, &[])[0].to_string().contains("%priority"));
    let ranked = format!(r#"{HEAD}%token REST = r"[^\n]+" %priority -1; pub line = ID ":" REST;"#);
    let cured = fixed(&ranked, &check(&ranked, &[])[0]["fixes"][0]);
    assert!(accepts(&cured, "a: b c") && accepts(&cured, "a:b"), "{cured}");
}

#[test]
fn a_priority_that_holds_where_it_is_not_wanted() {
    let tokens = r#"%token NAT = r"[0-9]+" %priority 1; %token INT = r"-?[0-9]+";"#;
    let grammar = format!(r#"{HEAD}{tokens} pub op = "push" INT | "drop" NAT;"#);
    assert_cured(&grammar, "warning G306", "%soft NAT;", &["push 1", "push -1", "drop 1"]);
}

#[test]
fn toml_as_its_specification_has_it() {
    let grammar = include_str!("../../../../examples/toml/toml.g").replace("%contextual;", "");
    assert_cured(&grammar, "error G303", "%contextual;", &["true = 1", "1.2 = 3", "a = [[1]]"]);
}

#[test]
fn a_token_that_never_wins_is_made_soft_only_if_it_then_does() {
    let sign = r#"%token SIGN = r"[+-]";"#;
    let grammar = format!(r#"{sign} pub e = "(" SIGN ")" | "+" | "-";"#);
    assert_cured(&grammar, "error G304", "%soft SIGN;", &["(+)", "-"]);
    let lines = check(&format!(r#"{sign} pub e = SIGN "x" | "+" | "-";"#), &[]);
    assert_eq!(summary(&lines), ["error G304"]);
    assert_eq!(lines[0]["fixes"], Value::Array(Vec::new()));
}

#[test]
fn a_pattern_that_takes_too_much_is_narrowed() {
    let numbers = r#"%token INT = r"[0-9]+"; %token FLOAT = r"[0-9]+\.[0-9]*";"#;
    let range = format!(r#"{HEAD}{numbers} pub e = n (".." n)?; n = INT | FLOAT;"#);
    assert_cured(&range, "note G306", r"[0-9]+\.[0-9]+|[0-9]+\.(?!\.)", &["1..2", "1.", "1.5..2.5"]);
    let lines = r#"%skip r"\s+"; %token ID = r"[a-z]+"; pub e = (ID "\n")*;"#;
    assert_cured(lines, "warning G306", r"[^\S\n]+", &["a \n b\n"]);
    let ini = r#"%contextual; %token KEY = r"[^=\n]+"; %token ID = r"[a-z]+"; pub e = "[" ID "]" | KEY "=";"#;
    assert_cured(ini, "note G306", r"[^\[=\n][^=\n]*", &["[a]", "a[1]="]);
}

#[test]
fn a_mode_that_lacks_a_token() {
    let modes = "%token \"{\" %push inner;\n%mode inner {\n    %token ID;\n    %token \"}\" %pop;\n}\n";
    let grammar = format!(r#"{HEAD}{modes}pub e = ID | "{{" ID ("+" ID)* "}}";"#);
    assert_cured(&grammar, "warning G307", r#"%token "+";"#, &["{a+b}"]);
    let nested = format!(r#"{HEAD}{modes}pub e = ID | "{{" e "}}";"#);
    assert_cured(&nested, "warning G307", r#"%token "{" %push inner;"#, &["{{a}}"]);
}

#[test]
fn indentation_is_written_into_the_sentence() {
    let tokens = r#"%token RE = r"/[^/]+/"; %indent NEWLINE INDENT DEDENT;"#;
    let grammar = format!(r#"{HEAD}{tokens} pub s = RE NEWLINE INDENT ID "/" ID "/" NEWLINE DEDENT;"#);
    assert_cured(&grammar, "warning G306", "%soft RE;", &["/a/\n  b / c /"]);
}

#[test]
fn reserved_words_and_words_that_run_together_are_no_conflicts() {
    for rules in [
        r#"pub s = "let" ID "in" ID | ID ID;"#,
        r#"%token BOOL = r"true|false" %priority 1; pub s = ID "=" BOOL;"#,
        r#"%token INT = r"[0-9]+"; %token HEX = r"0x[0-9]+"; pub s = INT ID INT | "!" HEX;"#,
        r#"%skip r"--[^\n]*"; pub s = "-" s | ID;"#,
        r#"pub s = ID "+" "+" ID | ID "++";"#,
    ] {
        assert_eq!(summary(&check(&format!("{HEAD}{rules}"), &[])), [""; 0], "{rules}");
    }
}

#[test]
fn soft_tokens_tie_only_where_both_are_allowed() {
    let tokens = format!(r#"{HEAD}%contextual; %token HEX = r"[0-9a-f]+";"#);
    // After `x`, the table of each class but canonical LR(1) has an action for both.
    let apart = format!(r#"{tokens} pub s = "(" x ID | "[" x HEX; x = "." ".";"#);
    let together = format!(r#"{tokens} pub s = "(" x ID | "[" x HEX | "[" x ID; x = "." ".";"#);
    for class in ["slr1", "lalr1", "lr1"] {
        assert_eq!(summary(&check(&apart, &["--class", class])), [""; 0]);
        let lines = check(&together, &["--class", class]);
        assert_eq!(summary(&lines), ["error G303"]);
        assert_eq!(lines[0]["notes"][0], r#"the grammar allows both after "[" "." ".""#);
    }
    assert!(accepts(&apart, "[..cafe"));
    assert!(!accepts(&together, "[..cafe"));
}

#[test]
fn looking_behind_is_refused_with_what_to_do() {
    let lines = check(r#"%token B = r"(?<=a)b"; pub s = B;"#, &[]);
    assert_eq!(lines[0]["message"], "invalid pattern: a pattern cannot look behind");
    assert!(lines[0]["help"][0].as_str().unwrap().contains("%soft"));
}

#[test]
fn beating_a_skip_is_a_choice_for_the_author() {
    let lines = check(r##"%skip r"#.*"; %token WORD = r"[^ ]+"; pub s = WORD;"##, &[]);
    assert_eq!(summary(&lines), ["error G303"]);
    assert_eq!(lines[0]["fixes"][0]["chooses"], true);
    let free_text = r#"%skip r"[ \t]+"; %token ID = r"[a-z]+"; %token REST = r".+"; pub line = ID ":" REST;"#;
    assert_cured(free_text, "error G303", "%soft REST;", &["a : b c"]);
}

#[test]
fn free_text_that_swallows_an_alternative() {
    let grammar = format!(r#"{HEAD}%token TEXT = r"[^ \n][^\n]*"; %soft TEXT; pub s = ID ":" (TEXT | "[" ID "]");"#);
    let lines = check(&grammar, &[]);
    assert_eq!(summary(&lines), ["note G306"]);
    assert_eq!(lines[0]["notes"][0], r#"this input is taken for something else: "a:[a]""#);
    assert_eq!(lines[0]["fixes"][0]["edits"][0]["text"], r"[^\[ \n][^\n]*");
}
