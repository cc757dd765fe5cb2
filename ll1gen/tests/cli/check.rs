use crate::support::{json_lines, run};
use snapbox::str;

#[test]
fn says_which_engine_a_grammar_gets() {
    run(&["check", "--class", "slr1", "textbook/arithmetic-lr.bnf"], "").success().stderr_eq("").stdout_eq(str![[r#"
textbook/arithmetic-lr.bnf: SLR(1) with 12 states: LR engine, as its class asks

"#]]);
}

#[test]
fn json_is_a_line_for_each_diagnostic() {
    let lines = json_lines(&run(&["check", "--json", "-"], "pub a = b\n  c;").code(1).stderr_eq(""));
    let places: Vec<String> = lines
        .iter()
        .map(|line| format!("{} {} {}:{}", line["severity"], line["code"], line["line"], line["column"]))
        .collect();
    assert_eq!(places, [r#""error" "G101" 1:9"#, r#""error" "G101" 2:3"#]);
}

#[test]
fn a_soft_keyword_may_stand_for_another_token_in_each_mode() {
    let grammar = |inner: &str| {
        format!(
            r#"%soft "from"; %token "from"; %token NAME = r"[a-z]+"; %token "<" %push tag;
            %mode tag {{ %token "from"; %token {inner} = r"[a-z]+"; }}
            pub start = "from" | NAME "<" {inner};"#
        )
    };
    for inner in ["NAME", "WORD"] {
        run(&["parse", "-", "--text", "a<from", "--text", "from"], &grammar(inner)).success();
    }
}
