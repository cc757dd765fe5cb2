use crate::analyze::analyze_json;
use crate::oracle;
use crate::support::{run, stdout, textbook};
use fastrand::Rng;
use snapbox::cmd::OutputAssert;
use snapbox::{file, str};

fn rewrite(notation: &str, flags: &[&str], grammar: &str) -> OutputAssert {
    run(&[&["rewrite", "--notation", notation, "-"], flags].concat(), grammar)
}

fn stderr(run: &OutputAssert) -> String {
    String::from_utf8_lossy(&run.get_output().stderr).into_owned()
}

#[test]
fn makes_the_marked_textbook_grammars_ll1_and_leaves_ll1_ones_alone() {
    let mut reached = 0;
    for (name, grammar, expected) in textbook() {
        if expected["ll1"]["ok"] == true {
            assert_eq!(stdout(&rewrite("bnf", &[], &grammar).success()), grammar, "{name}");
        } else if expected["rewrite_reaches_ll1"] == true {
            let result = stdout(&rewrite("bnf", &[], &grammar).success());
            assert_eq!(analyze_json("bnf", &result)["ll1"]["ok"], true, "{name}");
            assert_eq!(oracle::sentences(&result, 7), oracle::sentences(&grammar, 7), "{name}");
            reached += 1;
        }
    }
    assert_eq!(reached, 15);
}

#[test]
fn reaches_ll1_for_others_of_their_kinds() {
    let grammars = [
        "A -> B A c | d\nB -> ε",
        "E -> E + E | - E | E ! | E ? E : E | ( E ) | n",
        "S -> A a | b\nA -> A c | S d | ε",
        "A -> B x | a\nB -> C y | b\nC -> A z | c",
        "L -> L , x | x\nS -> L",
        "S -> [ L ] | [ L , ]\nL -> L , x | x",
        "S -> D T\nD -> D id : id ; | ε\nT -> T id = id ; | ε",
        "S -> A | B\nA -> S | a\nB -> b B | b",
        "P -> V | P ( )\nV -> n | P . n | P [ P ]",
        "S -> a S b | a b | S S",
    ];
    for grammar in grammars {
        let result = stdout(&rewrite("bnf", &[], grammar).success());
        assert_eq!(oracle::sentences(&result, 8), oracle::sentences(grammar, 8), "{grammar}");
    }
}

#[test]
fn every_transformation_keeps_the_language_and_does_its_job() {
    let flags = ["--useless", "--epsilon", "--lists", "--cycles", "--left-recursion", "--factor", "--substitute"];
    let (mut rng, mut reached) = (Rng::with_seed(1), 0);
    for round in 0..300 {
        let grammar = oracle::random_grammar(&mut rng);
        let flag = flags.get(round % 14).copied();
        let run = rewrite("bnf", flag.as_slice(), &grammar);
        let (result, context) = (stdout(&run), format!("{flag:?}\n{grammar}"));
        if result.is_empty() {
            assert!(oracle::sentences(&grammar, 8).is_empty(), "{context}");
            continue;
        }
        assert_eq!(oracle::sentences(&result, 5), oracle::sentences(&grammar, 5), "{context}\n{result}");
        let analysis = stdout(&crate::support::run(&["analyze", "--class", "ll1", "--notation", "bnf", "-"], &result));
        assert_eq!(run.get_output().status.success(), analysis.starts_with("LL(1)  yes"), "{context}");
        let gone: &[&str] = match flag {
            None => &["unreachable", "unproductive", "cyclic", "left-recursive"],
            Some("--useless") => &["unreachable", "unproductive"],
            Some("--cycles") => &["cyclic"],
            Some("--left-recursion" | "--substitute") => &["left-recursive"],
            _ => &[],
        };
        assert!(!gone.iter().any(|oddity| analysis.contains(oddity)), "{context}\n{analysis}");
        for (index, (_, alternatives)) in oracle::rules(&result).iter().enumerate() {
            let firsts: std::collections::BTreeSet<_> = alternatives.iter().map(|symbols| symbols.first()).collect();
            assert!(flag != Some("--factor") || firsts.len() == alternatives.len(), "{context}");
            assert!(flag != Some("--epsilon") || index == 0 || !firsts.contains(&None), "{context}");
        }
        reached += usize::from(flag.is_none() && run.get_output().status.success());
    }
    assert!(reached > 50, "{reached}");
}

#[test]
fn shows_its_steps_as_comments() {
    run(&["rewrite", "--steps", "textbook/indirect-left-recursion.bnf"], "").success().stdout_eq(str![[r#"
// 1. Substitute S into L
//      L -> L a a | b
// 2. Remove the left recursion of L
//      L -> b L'
//      L' -> a a L' | ε
// 3. Substitute L into S
//      S -> b L' a
// 4. In S, join L' with what follows it
//      S -> b S'
//      S' -> L' a
// 5. Substitute L' into S'
//      S' -> a a L' a | a
// 6. Factor S'
//      S' -> a S''
//      S'' -> a L' a | ε
// 7. In S'', join L' with what follows it
//      S'' -> a S' | ε
// 8. Write new rules that have one alternative in their place
//      S -> b a S''
//      S'' -> a a S'' | ε
// 9. Rename S'' to S'

S -> b a S'
S' -> a a S' | ε

"#]]);
}

#[test]
fn says_when_the_result_is_not_ll1() {
    rewrite("bnf", &[], "S -> if S | if S else S | x")
        .code(1)
        .stdout_eq(str![[r#"
S -> if S S' | x
S' -> else S | ε

"#]])
        .stderr_eq(str![[r#"
the result is not LL(1): one token does not decide S' (on else)
`ll1gen check --class ll1` on the result gives an example of each

"#]]);
}

#[test]
fn ends_where_substitution_or_expansion_would_explode() {
    let rule = |index: usize| format!("R{index} -> R{0} a | R{0} b | c\n", (index + 39) % 40);
    let ring: String = (0..40).map(rule).collect();
    let result = stdout(&rewrite("bnf", &["--left-recursion"], &ring));
    assert_eq!(oracle::sentences(&result, 4), oracle::sentences(&ring, 4));
    assert!(!stdout(&run(&["analyze", "--class", "ll1", "-"], &result)).contains("left-recursive"));

    let rules: String = (0..40).map(|index| format!("R{index} -> t{index} | ε\n")).collect();
    let optionals = format!("S -> {}\n{rules}", (0..40).map(|index| format!("R{index} ")).collect::<String>());
    let run = rewrite("bnf", &["--epsilon"], &optionals);
    assert!(stderr(&run).contains("gave up") && stdout(&run) == optionals);
}

#[test]
fn awkward_tokens_and_names_read_back() {
    let grammar = r#"<a list> ::= <a list> "|" | <a list> '"' "$" | "ε" | "//" "<a list>" | "<a list'>" "EOF""#;
    rewrite("bnf", &[], grammar).success().stdout_eq(str![[r#"
<a list> -> "ε" <a list''> | "//" "<a list>" <a list''> | "<a list'>" "EOF" <a list''>
<a list''> -> "|" <a list''> | '"' "$" <a list''> | ε

"#]]);
    rewrite("bnf", &[], "S -> S \"aS\" | \"S\" | \"S'\"").success().stdout_eq(str![[r#"
S -> "S" S'' | "S'" S''
S'' -> "aS" S'' | ε

"#]]);
}

#[test]
fn edits_a_g_file_in_place_and_accounts_for_every_action() {
    run(&["rewrite", "cli/grammars/actions.g"], "")
        .success()
        .stdout_eq(file!["snapshots/rewrite.g"])
        .stderr_eq(file!["snapshots/rewrite-g-warnings.txt"]);
    run(&["check", "--class", "ll1", "cli/snapshots/rewrite.g"], "").success();
}

#[test]
fn edits_a_yacc_file_in_place() {
    let grammar = "%token N\n%expect 1\n%left '+'\n%%\ntop: sum { done($1); } | '\\n' top\nsum: sum '+' { mid(); } N %prec '+'\n\
                   /* kept */\nspare: N;\nsum: N { one(); } | '-' sum %prec '+'\n%%\nint main;\n";
    rewrite("y", &[], grammar).success().stdout_eq(str![[r#"
%token N
%left '+'
%%
top: sum { done($1); } | '\n' top
// Before the rewrite:
// sum: sum '+' { mid(); } N %prec '+'
sum
    : sum_operand sum_tail
    ;

sum_operand
    : N
    | '-' sum_operand
    ;

sum_tail
    : '+' N sum_tail
    | %empty
    ;
/* kept */
// Before the rewrite:
// sum: N { one(); } | '-' sum %prec '+'

%%
int main;

"#]]);
}

#[test]
fn says_when_precedence_shaped_the_language() {
    let run = rewrite("g", &[], r#"%nonassoc "<"; pub e = e "<" e | "n";"#).success();
    assert!(stderr(&run).contains(r#"now accepts `"n" "<" "n" "<" "n"`"#), "{}", stderr(&run));
}

#[test]
fn json_has_the_grammar_and_the_verdict() {
    let grammar = "E -> E + n | n";
    let (text, data) = (run(&["rewrite", "-"], grammar), run(&["rewrite", "-", "--json"], grammar).success());
    assert_eq!(crate::support::json_lines(&data), [serde_json::json!({"grammar": stdout(&text), "ll1": true})]);
}
