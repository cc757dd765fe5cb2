use crate::oracle;
use crate::support::{json_lines, run, textbook};
use fastrand::Rng;
use serde_json::{Value, json};
use snapbox::str;

/// The first grammar goes through a file, and the second through standard input.
fn compare(first: &str, second: &str, flags: &[&str]) -> Value {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), first).unwrap();
    let run = run(&[&["compare", "--json", file.path().to_str().unwrap(), "-"], flags].concat(), second);
    let verdict = json_lines(&run).remove(0);
    run.code(i32::from(verdict["same"] != true));
    verdict
}

#[test]
fn agrees_on_the_textbook_pairs() {
    let mut pairs = 0;
    for (name, _, expected) in textbook() {
        let Some(other) = expected["same_language_as"].as_str() else { continue };
        let [first, second] = [&*name, other].map(|name| format!("textbook/{name}.bnf"));
        let verdict = json_lines(&run(&["compare", "--json", &first, &second], "").success()).remove(0);
        assert!(verdict["up_to"].as_u64().is_none_or(|length| length == 16), "{name}: {verdict}");
        pairs += 1;
    }
    assert!(pairs >= 4);
}

#[test]
fn finds_a_shortest_witness_whenever_brute_force_does() {
    let (mut rng, mut long_witnesses) = (Rng::with_seed(2), 0);
    for _ in 0..300 {
        let first = oracle::random_grammar(&mut rng);
        let (token, other) = (["a", "b", "c", "A"][rng.usize(..4)], ["a", "b a", "S", "ε"][rng.usize(..4)]);
        let second =
            format!("{first}{} -> {token} {other} {}\n", ["S", "A"][rng.usize(..2)], "c ".repeat(rng.usize(..3)));
        let [ours, theirs] = [&first, &second].map(|grammar| oracle::sentences(grammar, 6));
        let shortest = ours.symmetric_difference(&theirs).map(|sentence| sentence.split_whitespace().count()).min();
        let verdict = compare(&first, &second, &["--max-length", "6"]);
        let witness: Option<Vec<String>> = serde_json::from_value(verdict["witness"].clone()).unwrap();
        assert_eq!(witness.as_ref().map(Vec::len), shortest, "{first}\n{second}");
        if let Some(witness) = witness {
            let is_second = verdict["only_in"] == "<stdin>";
            assert_eq!([&ours, &theirs].map(|all| all.contains(&witness.join(" "))), [!is_second, is_second]);
            long_witnesses += usize::from(witness.len() > 3);
        }
    }
    assert!(long_witnesses > 20);
}

#[test]
fn says_that_it_is_bounded() {
    run(&["compare", "textbook/balanced-cyclic.bnf", "textbook/balanced-ll.bnf", "-n", "6"], "").success().stdout_eq(
        str![[r#"
the same sentences of up to 6 tokens; the check is bounded, and longer ones may differ

"#]],
    );
    run(&["compare", "textbook/nested-list.bnf", "-"], "S -> a | ( S ) | ( S , S )").code(1).stdout_eq(str![[r#"
different: textbook/nested-list.bnf has this sentence, and <stdin> does not
  ( a , a , a )

"#]]);
    assert_eq!(compare("S -> a S | b", "S -> A b\nA -> A a | ε", &[]), json!({"same": true, "up_to": null}));
}

#[test]
fn minds_precedence_and_matches_tokens_across_notations() {
    let yacc = "%token N\n%nonassoc '<'\n%%\ne: e '<' e | N;";
    assert_eq!(compare(yacc, "E -> N | E < N", &[])["witness"], json!(["N", "<", "N", "<", "N"]));
    assert_eq!(compare(yacc, r#"%token N = r"\d"; %token LT = "<"; pub e = N (LT N)?;"#, &[])["same"], true);
    assert_eq!(compare(r#"pub s = "a"* %greedy "a"? "b";"#, "S -> a S | b", &[])["same"], true);
}
