use crate::analyze::analyze_json;
use crate::support::{json_lines, run, stdout};
use snapbox::file;

fn converted(yacc: &str) -> String {
    stdout(&run(&["convert", "-"], yacc).success())
}

#[test]
fn writes_a_tidy_grammar_and_says_what_is_left_to_do() {
    run(&["convert", "cli/grammars/everything.y"], "")
        .success()
        .stdout_eq(file!["snapshots/convert.g"])
        .stderr_eq(file!["snapshots/convert.txt"]);
}

#[test]
fn the_result_has_the_same_counts_and_passes_check() {
    let grammars = [
        include_str!("grammars/everything.y"),
        "%token a.b a-b a_b pub\n%%\nsep0: a.b _ | a-b | a_b pub; _: ' ' | \"a_b\" | \"\";",
        "%start a b\n%%\na: 'x' b | 'x' b; b: ;",
        "%left '+'\n%token NONE\n%%\ne: e '+' e | '+' 'x' %prec NONE | 'n';",
    ];
    for yacc in grammars {
        let native = converted(yacc);
        assert_eq!(analyze_json("g", &native)["lalr1"], analyze_json("y", yacc)["lalr1"], "{native}");
        run(&["check", "-"], &native).success();
    }
}

#[test]
fn rules_are_ordered_so_that_the_same_reduction_wins() {
    let native = converted("%%\ns: a | b; a: 'y'; b: 'x'; a: 'x';");
    assert!(native.find("\nb ").unwrap() < native.find("\na ").unwrap(), "{native}");
}

#[test]
fn a_shift_for_want_of_precedence_stays_a_shift() {
    let native = converted("%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'n';");
    let items = stdout(&run(&["analyze", "-", "--items"], &native).success());
    assert!(items.contains("on \"+\", precedence says shift"), "{items}");
}

#[test]
fn writes_a_file_but_never_over_its_input() {
    let folder = tempfile::tempdir().unwrap();
    let [yacc, native] = ["a.y", "a.g"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&yacc, "%%\na: 'x';").unwrap();
    run(&["convert", &yacc, "-o", &yacc], "").code(2);
    run(&["convert", &yacc, "-o", &native], "").success().stdout_eq("");
    assert_eq!(std::fs::read_to_string(native).unwrap(), converted("%%\na: 'x';"));
}

/// The crate `test-ported` builds these snapshots, and runs them.
#[test]
fn ports_keep_their_actions() {
    let convert = |arguments: &[&str]| run(&[&["convert"], arguments].concat(), "").success();
    convert(&["cli/grammars/ports/settings.lalrpop"])
        .stdout_eq(file!["snapshots/ports/settings.g"].raw())
        .stderr_eq(file!["snapshots/ports/settings.txt"].raw());
    convert(&["cli/grammars/ports/calls.lalrpop"]).stdout_eq(file!["snapshots/ports/calls.g"].raw());
    convert(&["cli/grammars/ports/sums.y", "--lexer", "cli/grammars/ports/sums.l"])
        .stdout_eq(file!["snapshots/ports/sums.g"].raw());
    convert(&["cli/grammars/ports/sums.y"]).stdout_eq(file!["snapshots/ports/own_lexer.g"].raw());
}

#[test]
fn other_commands_read_ports_as_they_are() {
    for (name, tokens) in [
        ("settings.lalrpop", None),
        ("calls.lalrpop", Some("\"a name\" ( Digits )")),
        ("sums.y", Some("LET ID = INT ;")),
    ] {
        let path = format!("cli/grammars/ports/{name}");
        for command in ["check", "analyze", "sample", "report", "generate"] {
            run(&[command, &path], "").success();
        }
        match tokens {
            Some(tokens) => run(&["parse", &path, "--tokens", "--text", tokens], "").success(),
            None => run(&["parse", &path, "--text", "a ≔ [1, TRUE,]; # note"], "").success(),
        };
        assert!(stdout(&run(&["rewrite", &path], "")).contains("pub"));
    }
}

#[test]
fn features_choose_what_is_converted() {
    let path = "cli/grammars/ports/settings.lalrpop";
    let with_null = run(&["convert", path, "--features", "other,null"], "").success();
    assert!(stdout(&with_null).contains("| \"null\""));
    assert!(!String::from_utf8_lossy(&with_null.get_output().stderr).contains("G008"));
}

/// Levels become declarations only where that leaves the language and its trees the same.
#[test]
fn precedence_keeps_its_meaning() {
    let sides = ["left", "right", "none", "all"];
    let shapes = ["E \"#\" E", "\"#\" E", "E \"#\"", "E \"#\" E \":\" E"];
    let mut rng = fastrand::Rng::with_seed(3);
    let mut declared = 0;
    for _ in 0..25 {
        let mut original = "grammar;\npub E: () = {\n#[precedence(level = \"0\")] \"n\",\n".to_owned();
        for (level, operator) in (1..).zip(["+", "*", "^"]) {
            let shape = shapes[if rng.u8(..3) == 0 { rng.usize(..4) } else { 0 }];
            let side = sides[rng.usize(..if shape.matches('E').count() == 1 { 4 } else { 3 })];
            original += &format!(
                "#[precedence(level = \"{level}\")] #[assoc(side = \"{side}\")] {},\n",
                shape.replace('#', operator)
            );
        }
        original += "};";
        let folder = tempfile::tempdir().unwrap();
        let native = folder.path().join("e.g").to_str().unwrap().to_owned();
        if run(&["convert", "-", "-o", &native], &original).get_output().status.success() {
            declared += usize::from(std::fs::read_to_string(&native).unwrap().contains("\"*\";"));
            let compared = run(&["compare", "-", &native, "--max-length", "7"], &original);
            assert!(compared.get_output().status.success(), "{original}\n{}", stdout(&compared));
        }
    }
    assert!(declared > 3);
}

#[test]
fn fallible_actions_give_values() {
    for (code, expected) in [
        ("Ok(1)", "{ 1 }"),
        ("Err(ParseError::User { error: \"no\" })", "{ return Err(\"no\") }"),
        ("f(1).map_err(|error| ParseError::User { error })", "{ f(1)? }"),
        (
            "if a() { Ok(1) } else if b() { g() } else { panic!() }",
            "{ if a() { 1 } else if b() { g()? } else { panic!() } }",
        ),
        ("{ for _ in a() { b()?; } Ok(1) }", "{ for _ in a() { b()?; } 1 }"),
        ("f().map_err(Into::into)", "let result: Result<_, &'static str> = f().map_err(Into::into);"),
        (
            "{ if a() { return Ok(2); } Ok(1) }",
            "let result: Result<_, &'static str> = { if a() { return Ok(2); } Ok(1) };",
        ),
    ] {
        let native = converted(&format!("use lalrpop_util::ParseError;\ngrammar;\npub A: u8 = \"a\" =>? {code};"));
        assert!(native.contains(expected) && !native.contains("lalrpop_util"), "{native}");
    }
}

/// The conditions were checked against LALRPOP 0.23.
#[test]
fn locations_move_as_lalrpops_do() {
    for (symbols, expected) in [
        (r#"<p:@L> "a" B?"#, r#"p:@< "a" b?;"#),
        (r#""a" <p:@L>"#, r#""a" p:@>;"#),
        (r#""a" B? <p:@R>"#, r#""a" b? p:@>;"#),
        (r#""a" "b"? <p:@R> ";""#, r#""b"? p:@> ";";"#),
        (r#""a" <b:B*> <p:@R> ";" => p"#, "let p = if b.is_empty() { next } else { p };"),
        (r#""a" <p:@L> <b:B?> ";" => p"#, "let p = if b.is_none() { last } else { p };"),
        (r#""a" <p:@L> ! => p"#, "let p = if at.start == at.end { last } else { p };"),
        (r#""a" Maybe <p:@R> => p"#, "let p = if at.start == at.end { next } else { p };"),
    ] {
        let native = converted(&format!("grammar;\npub A: usize = {symbols};\nB = \"b\";\nMaybe: () = \"m\"?;"));
        assert!(native.contains(expected), "{native}");
    }
}

#[test]
fn an_action_keeps_lexemes_only_if_it_needs_more_than_their_text() {
    let folder = tempfile::tempdir().unwrap();
    let lexer = folder.path().join("a.l").to_str().unwrap().to_owned();
    std::fs::write(&lexer, "%%\n[a-z]+ \"ID\"\n; \";\"\n").unwrap();
    for (code, expected) in [
        ("f($lexer.span_str(($1.map_err(|_| ())?).span()))", "{ f(i) }"),
        ("let v = $1.unwrap(); let s = v.span(); f($lexer.span_str(s))", "{ f(i) }"),
        ("let v = $1.unwrap(); f(v.span().end(), $lexer.span_str(v.span()))", "{ f(at.end, i) }"),
        ("$1.map(|l| f($lexer.span_str(l.span()))).unwrap_or(0)", "Ok::<_, &str>(i).map(|l| f(l))"),
        ("f($lexer.span_str($span))", "f(&source[span.start..span.end])"),
        ("let v = $1.unwrap(); f(v)", "Ok(lrpar::Lexeme::new(0, at.start, at.len()))"),
    ] {
        let grammar = format!("%%\nA -> u8: 'ID' ';' {{ {code} }};");
        let native = stdout(&run(&["convert", "-", "--lexer", &lexer], &grammar).success());
        assert!(native.contains(expected), "{native}");
    }
}

#[test]
fn only_true_lists_become_lists() {
    for (body, is_list) in [
        ("<a:(<T> \",\")*> <b:T?> => a.into_iter().chain(b).collect()", true),
        ("<a:(<T> \",\")*> <b:T?> => b.into_iter().chain(a).collect()", false),
        ("<mut a:(<T> \",\")*> <b:T> => { a.push(b); a }", true),
        ("<mut a:(<T> \",\")*> <b:T> => { a.push(b); a.reverse(); a }", false),
        ("<mut a:(<T> \",\")+> <b:T> => { a.push(b); a }", false),
        ("<b:T> <mut a:(\",\" <T>)*> => { a.insert(0, b); a }", true),
        ("<b:T> <mut a:(\",\" <T>)*> => { a.push(b); a }", false),
        ("{ T => vec![<>], <mut a:L<T>> \",\" <b:T> => { a.push(b); a } }", true),
    ] {
        let native = converted(&format!("grammar;\npub A = L<\"a\">;\nL<T>: Vec<T> = {body};"));
        assert_eq!(native.contains("= sep"), is_list, "{native}");
    }
}

#[test]
fn what_cannot_be_converted_is_located() {
    let folder = tempfile::tempdir().unwrap();
    let lexer = folder.path().join("a.l").to_str().unwrap().to_owned();
    for (grammar, rules, expected) in [
        ("grammar;\npub A = \"a\" => 1;", None, "G008]: the type of `A` cannot be inferred\n --> <stdin>:2:5"),
        ("grammar;\npub A: () = B;", None, "G101]: no rule or token is named `B`\n --> <stdin>:2:13"),
        (
            "grammar;\npub A = M<A>;\nM<X>: () = \"a\" if X == \"b\";",
            None,
            "G103]: a condition in `M` tests this argument",
        ),
        (
            "grammar;\nmatch { \"a\" }\npub A = \"b\";",
            None,
            "G101]: \"b\" is not in the `match` block\n --> <stdin>:3:9",
        ),
        ("%%\nA -> u8: 'a' { $2 };", None, "G008]: `$2` stands for nothing in this alternative\n --> <stdin>:2:16"),
        ("%%\nA -> u8: 'a';", None, "G008]: this alternative has no action"),
        ("%%\nA -> (): 'a' 'b' {};", Some("a \"a\""), "G008]: the lexer has no rule for `b`\n --> <stdin>:2:14"),
        ("%%\nA -> (): 'a' {};", Some("a+?b \"a\""), "G008]: this pattern has a lazy repeat"),
        ("%%\nA -> (): 'a' {};", Some("<B>a \"a\""), "G101]: no start state is named `B`"),
        ("%%\nA -> (): 'a' {};", Some("a { return A; }"), "G002]: expected a token's name in quotes"),
    ] {
        std::fs::write(&lexer, format!("%%\n{}\n", rules.unwrap_or_default())).unwrap();
        let arguments = if rules.is_some() { &["convert", "-", "--lexer", &lexer][..] } else { &["convert", "-"] };
        let refused = run(arguments, grammar).code(1).stdout_eq("");
        let told = String::from_utf8_lossy(&refused.get_output().stderr);
        assert!(told.contains(expected), "{told}");
    }
}

#[test]
fn ports_have_limits() {
    let deep = format!("grammar;\npub A = {}\"a\"{};", "(".repeat(100_000), ")".repeat(100_000));
    let growing = "grammar;\npub A = M<\"a\">;\nM<X>: () = { X, M<(X X)> };".to_owned();
    for grammar in [deep, growing] {
        assert_eq!(json_lines(&run(&["check", "--json", "-"], &grammar).code(1))[0]["code"], "G003");
    }
    let deep_action = format!("grammar;\npub A: u8 = \"a\" =>? {}Ok(1){};", "{".repeat(20_000), "}".repeat(20_000));
    run(&["convert", "-"], &deep_action).success();
}
