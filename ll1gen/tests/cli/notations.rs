//! How `.bnf` and `.y` files are read.

use crate::analyze::analyze_json;
use crate::support::{json_lines, ll1gen, run, stdout};
use serde_json::json;

/// The productions, as `analyze` lists them.
fn productions(notation: &str, grammar: &str) -> String {
    let shown =
        stdout(&run(&["analyze", "-", "--notation", notation, "--class", "lalr1", "--items"], grammar).success());
    let list = shown.lines().skip_while(|line| *line != "Productions").skip(1).take_while(|line| !line.is_empty());
    list.map(|line| line.trim().split_once(' ').unwrap().1.trim()).collect::<Vec<_>>().join("; ")
}

/// The code and the place of the first diagnostic.
fn first_diagnostic(notation: &str, grammar: &str) -> String {
    let lines = json_lines(&run(&["check", "--json", "--notation", notation, "-"], grammar));
    lines.first().map_or(String::new(), |first| {
        format!("{} {}:{}", first["code"].as_str().unwrap(), first["line"], first["column"])
    })
}

#[test]
fn textbook_spellings() {
    for (grammar, expected) in [
        ("S -> ABab | bAcc\nA -> a\nB -> b | eps", "S -> A B a b; S -> b A c c; A -> a; B -> b; B -> ε"),
        ("E→TE'\nE'→+TE'|ε\nT→\"id\"", "E -> T E'; E' -> + T E'; E' -> ε; T -> id"),
        ("S -> 0S1 | 01", "S -> 0 S 1; S -> 0 1"),
        ("S -> a S | Sb | c", "S -> a S; S -> S b; S -> c"),
        ("S -> IF E THEN S | ID\nE -> True | T\nT -> NUM", "S -> IF E THEN S; S -> ID; E -> True; E -> T; T -> NUM"),
        ("e -> let id in e | id", "e -> let id in e; e -> id"),
        ("S ::= (L) | a\nL ::= L,S | S", "S -> ( L ); S -> a; L -> L , S; L -> S"),
        ("S -> E $\nE -> $ x | EOF", "S -> E; E -> $ x; E -> EOF"),
        ("S -> x EOF // done", "S -> x"),
        ("// start\nA -> a\n\n  | b |\n  c\nA ->", "A -> a; A -> b; A -> c; A -> ε"),
        ("A -> id := A \"|\" '//' -> | 'A'", "A -> id := A | // ->; A -> A"),
        ("if-stmt -> end-if E-E\nE -> x", "if-stmt -> end-if E - E; E -> x"),
        (
            "<a list> ::= <a list>+<item> | <item>\n<item> ::= x",
            "<a list> -> <a list> + <item>; <a list> -> <item>; <item> -> x",
        ),
        ("tag -> <tag> | x", "tag -> < tag >; tag -> x"),
    ] {
        assert_eq!(productions("bnf", grammar), expected, "{grammar}");
    }
}

#[test]
fn yacc_spellings() {
    for (grammar, expected) in [
        ("%%\na: 'x' {} {} 'y' {} {} | {}", "$@1 -> ε; $@2 -> ε; $@3 -> ε; a -> 'x' $@1 $@2 'y' $@3; a -> ε"),
        ("%%\na: b b: 'x' a: %empty", "a -> b; b -> 'x'; a -> ε"),
        ("%%\na: '\\x41' '\\101' 'A' '\\u0041' '\\\\'", "a -> 'A' 'A' 'A' 'A' '\\\\'"),
        ("%left \"+\"\n%token PLUS \"+\" '-' \"minus\"\n%%\na: \"+\" \"minus\" \"++\"", "a -> PLUS '-' \"++\""),
        ("%< A\n%0 B 0x10\n%%\na: A B %= C C = { }", "a -> A B C"),
        ("%%\n#line 3 \"x.y\"\na /* c */ [x] /* d */ : YYerror { // \\\n } \n } %prec 'x'", "a -> error"),
        ("%nterm b\n%%\na: b | 'x'", "a -> 'x'"),
        ("%pure_parser\n%name-prefix=\"x\"\n%%\na: { f(1 <<% 2); } 'x'", "$@1 -> ε; a -> $@1 'x'"),
    ] {
        assert_eq!(productions("y", grammar), expected, "{grammar}");
    }
}

#[test]
fn faults_and_remarks_are_located() {
    for (notation, grammar, expected) in [
        ("bnf", "S -> aSb |", "G005 1:6"),
        ("bnf", "S -> a || b", "G005 1:8"),
        ("bnf", "S -> a\nb c", "G002 2:1"),
        ("bnf", "| a", "G002 1:1"),
        ("bnf", "S -> \"a", "G002 1:6"),
        ("bnf", "S -> a\u{200b}b", "G002 1:7"),
        ("bnf", "", "G104 1:1"),
        ("y", "a: 'x';", "G002 1:1"),
        ("y", "%tokn A\n%%\na: ;", "G002 1:1"),
        ("y", "%%\na: { \"}\" ", "G002 2:4"),
        ("y", "%%\na: 'xy';", "G002 2:4"),
        ("y", "%%\na: '\\q';", "G002 2:5"),
        ("y", "%%\na: %empty 'x';", "G002 2:4"),
        ("y", "%%\na: b;", "G101 2:4"),
        ("y", "%start b\n%%\na: ;", "G101 1:8"),
        ("y", "%token a\n%%\na: ;", "G102 3:1"),
        ("y", "%left 'x'\n%%\na: a a | 'y';", "G206 1:7"),
        ("y", "%glr-parser\n%%\na: ;", "G004 1:1"),
        ("y", "%%\na: %dprec 1 %merge <f>;", "G004 2:4"),
        ("y", "%%\na: %?{ ok } 'x';", "G004 2:4"),
        ("y", "%token END 0\n%%\na: 'x' END;", "G004 3:8"),
    ] {
        assert_eq!(first_diagnostic(notation, grammar), expected, "{grammar}");
    }
}

#[test]
fn yacc_settings_reach_the_tables() {
    let sums = "%left '+'\n%%\ne: e '+' e | 'n';";
    assert_eq!(analyze_json("y", sums)["lalr1"]["shift_reduce"], json!(0));
    assert_eq!(analyze_json("y", &format!("%no-default-prec\n{sums}"))["lalr1"]["shift_reduce"], json!(1));
    let crossed = "%expect 0\n%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e'; x: 'c'; y: 'c';";
    run(&["check", "-"], crossed).code(1);
    run(&["check", "-"], &format!("%define lr.type ielr\n{crossed}")).success();
    run(&["check", "-"], &format!("%expect-rr 2\n{crossed}")).success();
}

#[test]
fn a_grammar_reads_the_same_however_it_was_saved() {
    for grammar in
        ["// é\nS -> a S\n | b\n", "/* é */\n%%\ns: 'a' s\n | 'b';\n", "// é\nt -> () = \"b\";\npub s = \"a\" s | t;\n"]
    {
        let analyze = |bytes: Vec<u8>| {
            stdout(&ll1gen().args(["analyze", "-", "--all"]).stdin(snapbox::Data::binary(bytes)).assert().success())
        };
        let windows = format!("\u{feff}{}", grammar.replace('\n', "\r\n"));
        let expected = analyze(grammar.into());
        assert_eq!(analyze(windows.encode_utf16().flat_map(u16::to_le_bytes).collect()), expected);
        assert_eq!(analyze(windows.into()), expected);
        if grammar.contains("%%") {
            assert_eq!(analyze(grammar.chars().map(|c| c as u8).collect()), expected);
            assert_eq!(analyze("\u{feff}".bytes().chain(grammar.chars().map(|c| c as u8)).collect()), expected);
        }
    }
}

#[test]
fn damaged_grammars_get_a_result_or_a_diagnostic() {
    let textbook = "// é\nE → T E' $\nE' ::= +TE' | \"|\" | ε\n | <a b> x-y\nT -> (E) | 'id'\n";
    let scraps: Vec<char> = "%{}<>[]'\"\\/*|;:\n _-$é’0a".chars().collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..std::env::var("LL1GEN_SEEDS").map_or(60, |count| count.parse().unwrap()) {
        for (arguments, whole) in [
            (&["analyze", "-", "--notation", "bnf", "--all", "--steps", "--lalr-by-slr"][..], textbook),
            (&["convert", "-"], include_str!("grammars/everything.y")),
        ] {
            let mut characters: Vec<char> = whole.chars().collect();
            for _ in 0..rng.usize(1..4) {
                let start = rng.usize(..=characters.len());
                let length = if rng.u8(..8) == 0 { usize::MAX } else { rng.usize(..6) };
                let end = start.saturating_add(length).min(characters.len());
                characters.splice(start..end, rng.choice(&scraps).copied());
            }
            let text: String = characters.into_iter().collect();
            let ran = run(arguments, &text);
            let (status, told) = (ran.get_output().status.code(), String::from_utf8_lossy(&ran.get_output().stderr));
            assert!(status == Some(0) || status == Some(1) && told.contains("error[G"), "{text}\n{told}");
            assert!(!told.contains("--> <converted>"), "{text}\n{told}");
        }
    }
}
