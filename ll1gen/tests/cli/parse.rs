use crate::support::{json_lines, ll1gen, run, stdout};
use serde_json::{Value, json};
use snapbox::{file, str};

const CALC: &str = "cli/grammars/calc.g";

/// The verdict on `text`, for a grammar on standard input.
fn verdict(grammar: &str, flags: &[&str], text: &str) -> Value {
    json_lines(&run(&[&["parse", "-", "--json", "--text", text], flags].concat(), grammar)).remove(0)
}

#[test]
fn an_ll1_grammar_is_traced_top_down() {
    run(&["parse", "textbook/nested-list-ll.bnf", "--text", "(a,a)", "--trace", "--derivation", "--tree"], "")
        .success()
        .stdout_eq(file!["snapshots/parse-ll.txt"]);
}

#[test]
fn any_other_is_traced_bottom_up() {
    run(&["parse", "textbook/arithmetic-lr.bnf", "--text", "i + i * i", "--trace", "--derivation", "--tree"], "")
        .success()
        .stdout_eq(file!["snapshots/parse-lr.txt"]);
}

#[test]
fn a_failed_trace_names_the_empty_cell() {
    let last_move = |grammar: &str, flags: &[&str], text: &str| {
        let verdict = verdict(grammar, &[&["--trace"], flags].concat(), text);
        verdict["trace"].as_array().unwrap().last().unwrap()["action"].clone()
    };
    assert_eq!(last_move("S -> a S | b", &[], "a a"), "error: the cell [S, $end] is empty");
    assert_eq!(last_move("S -> a b", &[], "a a"), "error: b on the stack does not match a");
    assert_eq!(last_move("S -> a b", &["--class", "slr1"], "b"), "error: the cell [0, b] is empty");
    assert_eq!(last_move("S -> a b", &[], "a ?"), "error: what comes next is no token");
}

#[test]
fn takes_the_simplest_class_that_fits() {
    let cases =
        [("nested-list-ll", "ll1"), ("arithmetic-lr", "slr1"), ("assignment", "lalr1"), ("lr1-not-lalr", "lr1")];
    for (name, class) in cases {
        let lines = json_lines(&run(&["parse", &format!("textbook/{name}.bnf"), "--json", "--text", ""], ""));
        assert_eq!(lines[0]["class"], class, "{name}");
    }
    assert_eq!(verdict(r#"%left "+"; pub e = e "+" e | "n";"#, &[], "n")["class"], "slr1");
    run(&["parse", "textbook/juxtaposition.bnf", "--text", "ID"], "").code(1).stdout_eq("");
}

#[test]
fn a_derivation_goes_either_way() {
    let forms =
        |flags: &str| verdict("S -> A B\nA -> a\nB -> ε", &Vec::from_iter(flags.split(' ')), "a")["derivation"].clone();
    assert_eq!(forms("--derivation"), json!(["S", "A B", "a B", "a"]));
    assert_eq!(forms("--derivation rightmost"), forms("--derivation=rightmost"));
    assert_eq!(forms("--derivation=rightmost"), json!(["S", "A B", "A", "a"]));
}

#[test]
fn json_is_a_line_for_each_input() {
    let lines = json_lines(&run(&["parse", CALC, "--json", "--text", "1", "-"], "1;\n2 < 3 < 4").code(1).stderr_eq(""));
    assert_eq!((&lines[0]["ok"], &lines[0]["errors"]), (&json!(true), &json!([])));
    let error = &lines[1]["errors"][0];
    assert_eq!((&lines[1]["file"], &lines[1]["ok"]), (&json!("<stdin>"), &json!(false)));
    assert_eq!([&error["offset"], &error["line"], &error["column"]], [9, 2, 7]);
    let mut expected: Vec<String> = serde_json::from_value(error["expected"].clone()).unwrap();
    expected.sort();
    assert_eq!(expected, ["$end", "*", "+", ";"]);
}

#[test]
fn recovery_reports_every_error_and_keeps_a_tree() {
    run(&["parse", CALC, "--recover", "--tree", "-"], "let x 1; /* fine */\nif x then (2 + 3;\n4 ? + 5")
        .code(1)
        .stdout_eq(file!["snapshots/parse-recover.txt"])
        .stderr_eq(file!["snapshots/parse-recover-errors.txt"]);
}

#[test]
fn an_unreadable_file_does_not_hide_the_others() {
    run(&["parse", CALC, "absent.txt", "-"], "1").code(2).stdout_eq("<stdin>: ok\n");
}

#[test]
fn input_that_is_not_utf8_gets_the_cause_and_the_place() {
    let parse = |bytes: &[u8]| ll1gen().args(["parse", CALC, "-"]).stdin(bytes).assert().code(1);
    parse(b"1;\n/* caf\xe9 */").stderr_eq(str![[r#"
<stdin>:2:7: the input is not UTF-8: byte 0xE9 starts no character here; it may be in a legacy code page such as Windows-1252
help: save it as UTF-8, or give a .g grammar `%input &[u8];` to parse bytes

"#]]);
    parse(b"\xff\xfe1\0").stderr_eq(str![[r#"
<stdin>:1:1: the input is UTF-16, not UTF-8
help: save it as UTF-8, or give a .g grammar `%input &[u8];` to parse bytes

"#]]);
    parse(b"1\0+\x002\0").stderr_eq(str![[r#"
<stdin>:1:1: the input is UTF-16, not UTF-8
help: save it as UTF-8, or give a .g grammar `%input &[u8];` to parse bytes

"#]]);
}

#[test]
fn a_grammar_of_bytes_takes_any_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("latin1");
    std::fs::write(&path, b"caf\xe9").unwrap();
    let grammar = r#"%input &[u8]; %token W = r"[a-z\xe9]+"; pub word = W;"#;
    assert!(
        stdout(&run(&["parse", "-", "--tree", path.to_str().unwrap()], grammar).success()).contains(r#"W "caf\xe9""#)
    );
}

#[test]
fn a_grammar_that_needs_rust_takes_token_names() {
    let grammar = r#"%lexer T; %token NUM = T::Num; %token "+" = T::Plus; pub sum = sep1<NUM, "+">;"#;
    run(&["parse", "-", "--text", "1+2"], grammar).code(2).stderr_eq(str![[r#"
error: <stdin>:1: `%lexer` needs your Rust code, which this command cannot run
With `--tokens`, the input is token names and literals, with white space between.

"#]]);
    assert_eq!(verdict(grammar, &["--tokens"], "NUM + NUM \"+\"\nNUM")["ok"], true);
    assert_eq!(verdict(grammar, &["--tokens"], "NUM NUM")["errors"][0]["offset"], 4);
    run(&["parse", "-", "--tokens", "--text", "NUM + NUN"], grammar).code(1).stderr_eq(str![[r#"
<text>:1:7: no token is named `NUN`: did you mean `NUM`?
  |
1 | NUM + NUN
  |       ^^^

"#]]);
    run(&["parse", "-", "--text", "x"], r#"%token S = "[" %finish long; pub s = S;"#).code(2);
}

#[test]
fn yacc_takes_token_names_and_refuses_a_cycle() {
    let grammar = "%token NUM\n%token EQ \"==\"\n%%\ne: e EQ e | e ' ' NUM | NUM '\\n';";
    assert_eq!(verdict(grammar, &[], r"NUM '\n' == NUM '\n' EQ NUM '\n' ' ' NUM")["ok"], true);
    assert_eq!(verdict("%%\na: b | 'x';\nb: a;", &[], "x")["code"], "G202");
}

#[test]
fn any_rule_can_be_the_start() {
    run(&["parse", CALC, "--start", "expr", "--text", "1+2"], "").success();
    run(&["parse", CALC, "--start", "expr", "--text", "1;2"], "").code(1);
    run(&["parse", CALC, "--start", "exp", "--text", "1"], "").code(2).stderr_eq(str![[r#"
error: no rule is named `exp`: did you mean `expr`?

"#]]);
}

#[test]
fn deep_input_overflows_nothing_and_output_stays_linear() {
    let nested = |depth: usize| "(".repeat(depth) + "a" + &")".repeat(depth);
    let views = ["--trace", "--tree", "--derivation", "--recover"];
    let parse =
        |grammar: &str, flags: &[&str], input: &str| run(&[&["parse", grammar, "-"], flags, &views].concat(), input);
    let refused = parse("textbook/nested-list.bnf", &["--json"], &nested(1_000_000)).code(1);
    assert_eq!(json_lines(&refused)[0]["errors"].as_array().unwrap().len(), 1);
    for grammar in ["textbook/nested-list.bnf", "textbook/nested-list-ll.bnf"] {
        let size = |depth| stdout(&parse(grammar, &["--max-depth", "100000"], &nested(depth)).success()).len();
        assert!(size(4_000) < 5 * size(1_000));
    }
}
