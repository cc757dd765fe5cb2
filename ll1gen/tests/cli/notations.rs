//! How `.bnf`, `.ebnf` and `.y` files are read.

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
        ("A -> b | λ\nA -> λ x . A", "A -> b; A -> ε; A -> λ x . A"),
        ("A -> b A|Λ", "A -> b A; A -> ε"),
        ("list -> x list | <empty>", "list -> x list; list -> ε"),
        ("<a> ::= x | <empty>\n<empty> ::= y", "<a> -> x; <a> -> <empty>; <empty> -> y"),
        ("A -> b ∣ ε\n  │ c｜d", "A -> b; A -> ε; A -> c; A -> d"),
        ("1. A -> B\n(2) B => b\n3) B ⇒ c\n4.   | d\n[5] B \u{f0ae} 0", "A -> B; B -> b; B -> c; B -> d; B -> 0"),
        ("r1: E -> E + n  (1)\nr2: E -> (2)  (2)", "E -> E + n; E -> ( 2 )"),
        ("P1 -> a P1 | b", "P1 -> a P1; P1 -> b"),
        ("D -> 0 |\n 1 | 2", "D -> 0; D -> 1; D -> 2"),
        ("A : b B ; B : c ';' | /* empty */ ;", "A -> b B; B -> c ;; B -> ε"),
        ("/* s */\nsum\n  : sum '+'\n    n\n  | n\n  ;", "sum -> sum + n; sum -> n"),
        ("A -> id : t ;\nA -> b", "A -> id : t ;; A -> b"),
        (
            "E -> TE'\nE' -> +TE' | ε\nT -> (E) | id | -num",
            "E -> T E'; E' -> + T E'; E' -> ε; T -> ( E ); T -> id; T -> - num",
        ),
        ("S -> ifEthenSelseS | ab\nE -> idE | b", "S -> if E then S else S; S -> a b; E -> id E; E -> b"),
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
        ("%token A \"x\"\n%token A \"y\"\n%%\na: \"x\" | \"y\"", "a -> A; a -> 'y'"),
        ("%token A \"x\" B \"x\"\n%%\na: \"x\" | B", "a -> A; a -> B"),
        ("%%\na: \"A\" | \"\\x41\" \"A\"", "a -> 'A'; a -> \"\\x41\" 'A'"),
        ("%token T \"A\"\n%%\na: \"A\" | \"\\101\"", "a -> T; a -> 'A'"),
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
        ("bnf", "S -> a S | e", "G006 1:12"),
        ("bnf", "S -> a – S | a", "G006 1:8"),
        ("bnf", "S -> a S | #", "G006 1:12"),
        ("bnf", "S -> a S | e | ε", ""),
        ("bnf", "S -> a T ;\nT -> b ;", "G006 1:10"),
        ("bnf", "list ::= item ( \",\" item )*", "G006 1:26"),
        ("bnf", "list ::= item ( , item ) *", "G006 1:24"),
        ("bnf", "block -> begin stmt* end", "G006 1:16"),
        ("bnf", "<a> ::= <b> { + <b> }\n<b> ::= x", "G006 1:13"),
        ("bnf", "sum -> n ( + | - ) n", "G006 1:10"),
        ("bnf", "name -> [a-z]", "G006 1:9"),
        ("bnf", "block -> { stmt } | a [ n ] | ( n ) * n", ""),
        ("bnf", "R -> R* | a", ""),
        ("bnf", "S -> a Z'", "G007 1:8"),
        ("bnf", "S -> a B", "G007 1:8"),
        ("bnf", "<s> ::= a <expr>", "G007 1:11"),
        ("bnf", "s -> a <expr>", "G007 1:8"),
        ("bnf", "s -> a exrp\nexpr -> b", "G007 1:8"),
        ("bnf", "S -> IF X THEN \"B\"", ""),
        ("ebnf", "a ::= b - c\nb ::= 'x' 'y'\nc ::= 'x'", "G002 1:7"),
        ("ebnf", "a = ? any digit ? ;", "G002 1:5"),
        ("ebnf", "a = /* a nice one */ .", "G002 1:5"),
        ("ebnf", "a = 'x' { , 'x' } ;", "G002 1:11"),
        ("ebnf", "a = ( 'x' ;", "G002 1:5"),
        ("ebnf", "a = 'x ;", "G002 1:5"),
        ("ebnf", "Heading\n\n1 2 (\na = 'x' ;", "G002 1:1"),
        ("ebnf", "a = 999 * 'x' ;", "G003 1:5"),
        ("ebnf", "a ::= [z-a#]", "G301 1:7"),
        ("ebnf", "a ::= 'if' exrp\nexpr ::= 'x'", "G007 1:12"),
        ("ebnf", "<a> ::= <b> + <b>\n<b> ::= X Y", "G006 1:13"),
        ("ebnf", "", "G104 1:1"),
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
            (&["check", "-", "--notation", "ebnf"], include_str!("grammars/w3c.ebnf")),
            (&["analyze", "-", "--notation", "ebnf"], include_str!("grammars/iso.ebnf")),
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

fn stderr(arguments: &[&str], input: &str) -> String {
    String::from_utf8(run(arguments, input).get_output().stderr.clone()).unwrap()
}

#[test]
fn pasted_characters_are_named() {
    assert!(stderr(&["check", "-"], "%%\na:\u{a0}'x';").contains("unexpected no-break space, U+00A0"));
    assert!(stderr(&["check", "-"], "S -> a\u{200b}b").contains("unexpected zero-width space, U+200B"));
}

#[test]
fn other_tools_notations_are_named() {
    for (grammar, title) in [
        ("grammar Expr;\nprog: (expr NEWLINE)* ;\nexpr: '(' expr ')' | INT ;\nINT : [0-9]+ ;", "an ANTLR grammar"),
        ("expr : '(' expr ')' ;\nWS : [ \\t]+ -> skip ;", "an ANTLR grammar"),
        ("field = { (ASCII_DIGIT | \".\")+ }\nrecord = { field ~ (\",\" ~ field)* }", "a pest grammar"),
        ("WHITESPACE = _{ \" \" }", "a pest grammar"),
        (
            "module.exports = grammar({\n  name: 'x',\n  rules: { a: $ => seq('(', /[)]/) }\n});",
            "a tree-sitter grammar",
        ),
        ("Sum <- Term ('+' Term)*", "a PEG"),
    ] {
        for arguments in [&["check", "-"][..], &["check", "-", "--notation", "g"]] {
            let told = stderr(arguments, grammar);
            assert!(told.starts_with(&format!("error[G002]: this seems to be {title}")), "{told}");
            assert_eq!(told.matches("error[").count(), 1, "{told}");
        }
    }
    assert!(stderr(&["check", "-"], "pub a = b;\nb = { () }").contains("missing `;`"));
}

/// Whether the grammar in a file, or else on standard input, accepts `text`.
fn accepts(grammar: &[&str], input: &str, text: &str) -> bool {
    let parsed = run(&[&["parse"], grammar, &["--text", text]].concat(), input);
    let told = String::from_utf8_lossy(&parsed.get_output().stderr);
    assert!(!told.contains("error[G"), "{input}\n{told}");
    parsed.get_output().status.success()
}

#[test]
fn each_style_of_ebnf_gives_one_language_in_every_command() {
    let valid = ["let x1 = 10 - -2.5 * (f(a, \"b c\") + y); print letter;", "", "print f();"];
    let invalid = ["let x 1 = 2;", "print 1 2;", "print 1 . 5;", "print f(a,);", "print 1"];
    for style in ["w3c", "iso", "wirth"] {
        let path = format!("cli/grammars/{style}.ebnf");
        assert_eq!(stdout(&run(&["check", "--json", &path], "").success()), "");
        run(&["generate", &path], "").success();
        run(&["report", &path], "").success();
        let native = stdout(&run(&["convert", &path], "").success());
        let rewritten = stdout(&run(&["rewrite", &path], "").success());
        let samples = stdout(&run(&["sample", &path], "").success());
        for (grammar, input) in [(&[&*path][..], ""), (&["-"], &native), (&["-", "--notation", "ebnf"], &rewritten)] {
            valid.iter().for_each(|text| assert!(accepts(grammar, input, text), "{style}: {text}\n{input}"));
            invalid.iter().for_each(|text| assert!(!accepts(grammar, input, text), "{style}: {text}\n{input}"));
        }
        assert!(!samples.is_empty());
    }
}

#[test]
fn ebnf_spellings() {
    for (grammar, valid, invalid) in [
        ("list ::= item (',' item)*\nitem ::= [a-z]", "a , b", "a b"),
        ("sum = digit {'+' digit}. digit = '0' | '1' | ... | '9'.", "1 + 7", "12"),
        ("a = 3 * 'x', {'y'}-, (/ 'z' /) ;", "xxxyy", "xxx"),
        ("a ::= [0-9]{2,3} '!'", "123!", "1234!"),
        ("s ::= '\"' (c - '\"')* '\"'\nc ::= [#x20-#x7E]", "\"a b\"", "\"a\"b\""),
        ("s ::= '\\' [tn\\\"]", "\\\\", "\\x"),
        ("s = \"\\\"\" `\\` \"\"\"\" .", "\" \\ \"", "\" \""),
        ("<s> ::= <n> { ',' <n> }\n<n> ::= <digit> | <n> <digit>", "12, 3", "1 2"),
        ("e ::= [0-9]+ | '(' e [+-] e ')'", "( 12 - 3 )", "(1 2 - 3)"),
        ("f ::= (line #xA)*\nline ::= word+\nword ::= [a-z]+", "a b\nc\n", "a b"),
        ("p ::= S? '(' S? p? S? ')'\nS ::= [ \\t]+", "( ( ))", "( ("),
        ("p ::= '(' p? ')'\ncomment ::= '#' [^#xA]*", "( # note\n)", "( note )"),
        ("digit = '0' … '9' .\nn = digit {digit} .\nTop = '<' n {n} '>' .", "<1 23>", "1"),
        ("d = [else-part] [ VAR ] 'x' . else-part = ELSE .", "ELSE VAR x", "e x"),
        ("p = s s. s = `\"` {c | `\\` c} `\"`. c = ' ' … '~'.", r#""a\\" "b\"""#, r#""a" "b" "c""#),
        ("p ::= '(' p? ')'\ncomment ::= '/*' [#x0-#x7F]* '*/'", "/* a */ () /* b */", "/* a */ ( /* b */ ))"),
        ("e ::= n ('-' n)*\nn ::= '-'? [0-9]+", "3-3--3", "3---3"),
        ("s ::= 'let' name\nname ::= [a-z]+", "let letter", "let let"),
        ("e ::= '<' n '>' (t | e)* '</>' | '<on>'\nn ::= [a-z]+\nt ::= [^<]+", "<a>b c> <d></></>", "<a b></>"),
        ("s ::= '<' tail '>' | '(' s ')'\ntail ::= [a-z]* [0-9]*", "(<>)", "<1a>"),
        ("s = l {l} .\nl = /* a Unicode code point categorized as \"Letter\" */ .", "éa", "a1"),
    ] {
        let arguments = ["-", "--notation", "ebnf"];
        assert!(accepts(&arguments, grammar, valid), "{grammar}");
        assert!(!accepts(&arguments, grammar, invalid), "{grammar}");
    }
}
