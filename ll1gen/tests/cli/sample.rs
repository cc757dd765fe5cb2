use crate::oracle;
use crate::support::{json_lines, run, stdout};
use fastrand::Rng;
use snapbox::str;

fn texts(grammar: &str, flags: &[&str]) -> Vec<String> {
    let lines = json_lines(&run(&[&["sample", "-", "--json"], flags].concat(), grammar));
    lines.iter().filter_map(|line| Some(line["text"].as_str()?.to_owned())).collect()
}

#[test]
fn prints_the_shortest_sentences() {
    run(&["sample", "textbook/balanced-cyclic.bnf", "-n", "5"], "").success().stdout_eq(str![[r#"

( )
[ ]
( ( ) )
( ) ( )

"#]]);
    run(&["sample", "cli/grammars/calc.g"], "").success().stdout_eq(str![[r#"

0
a
0 ; 0
0 ; a
0 < 0
0 < a
0 + 0
0 + a
0 * 0

"#]]);
}

#[test]
fn random_sentences_depend_only_on_the_seed() {
    run(&["sample", "cli/grammars/calc.g", "--random"], "").success().stderr_eq("").stdout_eq(str![[r#"

let d = ner * 545 + 8
if ( 51 < 73 ) < gi + 3985 * ryab + ho then m + 20470 * fbuq else gzydz ; xap
if ( 05 * t + omdex * ( 350 ) ) then cd ; if ( tzb ) then 16 ; kyjcr

"#]]);
    let sample = |seed: &str| stdout(&run(&["sample", "cli/grammars/calc.g", "--seed", seed, "-n", "20"], ""));
    assert_eq!(sample("1").lines().count(), 20);
    assert_ne!(sample("1"), sample("2"));
}

#[test]
fn agrees_with_brute_force() {
    let mut rng = Rng::with_seed(3);
    for seed in 0..150 {
        let grammar = oracle::random_grammar(&mut rng);
        let all = oracle::sentences(&grammar, 6);
        let shortest = texts(&grammar, &["--max-length", "6"]);
        assert!(shortest.is_sorted_by_key(String::len) && shortest.len() == all.len(), "{grammar}");
        assert_eq!(shortest.into_iter().collect::<oracle::Sentences>(), all, "{grammar}");
        let random = texts(&grammar, &["--max-length", "6", "--seed", &seed.to_string()]);
        assert!(random.iter().all(|text| all.contains(text)) && random.is_empty() == all.is_empty(), "{grammar}");
    }
}

#[test]
fn random_sentences_cover_every_alternative() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..60 {
        // With a token of its own in each alternative, the text shows which were used.
        let (plain, mut marks) = (oracle::random_grammar(&mut rng), 0..);
        let mut marked = |symbols: &Vec<&str>| format!("t{}_ {}", marks.next().unwrap(), symbols.join(" "));
        let rules = oracle::rules(&plain);
        let lines = rules
            .iter()
            .map(|(name, all)| format!("{name} -> {}\n", all.iter().map(&mut marked).collect::<Vec<_>>().join(" | ")));
        let grammar: String = lines.collect();
        let sampled = texts(&grammar, &["--random"]).join(" ");
        for sentence in oracle::sentences(&grammar, 9) {
            assert!(sentence.split(' ').all(|token| sampled.contains(token)), "{grammar}");
        }
    }
}

#[test]
fn its_text_is_what_the_lexer_and_the_parser_accept() {
    let grammars = [
        include_str!("grammars/calc.g"),
        include_str!("grammars/template.g"),
        // Every short name is a keyword, and only a comment can part two words.
        r##"%skip r"#[^\n]*\n"; %token W = r"[a-c]+"; pub s = ("a" | "b" | "c" | "aa"i) W W;"##,
        // Nothing is skipped, so `-` and `-` can never stand together.
        r#"%token N = r"\p{Greek}\d*"; pub e = "-" e | "--" N | N;"#,
    ];
    for grammar in grammars {
        for flags in [&["-n", "40"][..], &["-n", "40", "--random"]] {
            let texts = texts(grammar, flags);
            assert!(texts.len() >= 3, "{grammar}");
            let arguments: Vec<&str> = texts.iter().flat_map(|text| ["--text", text]).collect();
            run(&[&["parse", "-"], &arguments[..]].concat(), grammar).success();
        }
        run(&["sample", "-", "--random"], grammar).success().stderr_eq("");
    }
}

#[test]
fn minds_nonassoc_and_what_it_cannot_spell() {
    assert_eq!(texts(r#"%nonassoc "<"; pub e = e "<" e | "n";"#, &[]), ["n", "n<n"]);
    assert_eq!(texts("%token N\n%%\ne: N | error | '(' e ')';", &["-n", "2"]), ["N", "'(' N ')'"]);
    run(&["sample", "-"], r#"%token S = "[" %finish long; pub s = S | "x";"#).success().stdout_eq("x\n").stderr_eq(
        str![[r#"
note: leaving out S: this command cannot run a `%finish` function

"#]],
    );
}

#[test]
fn refuses_a_grammar_with_no_sentence_of_a_sane_length() {
    run(&["sample", "-"], "S -> a S").code(1);
    let doubling: String = (0..60).map(|index| format!("R{index} -> R{0} R{0}\n", index + 1)).collect();
    run(&["sample", "-"], &doubling).code(1);
    run(&["sample", "-", "--random"], &(doubling + "R60 -> ε")).success().stdout_eq("\n");
}

/// Only SLR(1) has a conflict for the precedence to settle.
#[test]
fn the_class_decides_what_precedence_keeps_out() {
    let grammar = r#"%left "+"; pub s = "a" n | "a" m | n "+" "b"; n = "+"; m = "+" "+";"#;
    let count = |class: &str| stdout(&run(&["sample", "-", "--class", class], grammar).success()).lines().count();
    assert_eq!([count("slr1"), count("lr1")], [2, 3]);
}
