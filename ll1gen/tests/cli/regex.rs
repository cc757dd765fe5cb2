use crate::oracle;
use crate::support::{json_lines, run, stdout};
use ::regex::Regex;
use fastrand::Rng;
use snapbox::str;
use std::collections::HashSet;

const LETTERS: [[char; 2]; 8] =
    [['a', 'b'], ['|', '"'], ['ε', '$'], ['/', '\''], ['S', '0'], ['-', '>'], ['\\', '“'], [']', '^']];

fn whole(pattern: &str) -> Regex {
    Regex::new(&format!("^(?:{pattern})$")).unwrap()
}

fn prefixes(pattern: &str) -> String {
    stdout(&run(&["regex", "prefixes", pattern], "").success()).trim_end_matches('\n').to_owned()
}

/// Whether the grammar of `pattern`, held to LL(1), accepts each word.
fn verdicts(pattern: &str, words: &[String]) -> Vec<bool> {
    let grammar = stdout(&run(&["regex", "grammar", pattern], ""));
    if grammar.is_empty() {
        return vec![false; words.len()];
    }
    let texts: Vec<&str> = words.iter().flat_map(|word| ["--text", word]).collect();
    let lines = json_lines(&run(&[&["parse", "--json", "--class", "ll1", "-"], &texts[..]].concat(), &grammar));
    lines.iter().map(|line| line["ok"] == true).collect()
}

#[test]
fn prints_patterns_and_grammars_that_read_well() {
    assert_eq!(prefixes("ab*c"), "(ab*c?)?");
    assert_eq!(prefixes(r#""[^"]*"|\d+"#), r#"("[^"]*"?)?|\d*"#);
    run(&["regex", "grammar", "(a|b)*abb"], "").success().stdout_eq(str![[r#"
S0 -> b S0 | a S1
S1 -> a S1 | b S2
S2 -> a S1 | b S3
S3 -> b S0 | a S1 | ε

"#]]);
    run(&["regex", "grammar", r#""[^"\\]*""#], "")
        .success()
        .stdout_eq(str![[r#"
S0 -> '"' S1
S1 -> C1 S1 | '"' S2
S2 -> ε
C1 -> "	" | " " | ! | # | "$" | % | & | "'" | ( | ) | * | + | , | - | . | / | 0 | 1 | 2 | 3 | 4 | 5
    | 6 | 7 | 8 | 9 | : | ; | < | = | > | ? | @ | A | B | C | D | E | F | G | H | I | J | K | L | M
    | N | O | P | Q | R | S | T | U | V | W | X | Y | Z | [ | ] | ^ | _ | "`" | a | b | c | d | e
    | f | g | h | i | j | k | l | m | n | o | p | q | r | s | t | u | v | w | x | y | z | { | "|"
    | } | ~ | "<[^\t -\~]>"

"#]])
        .stderr_eq(str![[r#"
note: the token "<[^\t -\~]>" stands for characters that cannot be listed or written
note: the pattern matches white space, but `parse` skips any run of it in a .bnf

"#]]);
}

#[test]
fn prefixes_agree_with_brute_force() {
    let mut rng = Rng::with_seed(5);
    for letters in LETTERS.into_iter().cycle().take(120) {
        let pattern = oracle::random_pattern(&mut rng, letters, 2);
        let (original, made) = (whole(&pattern), whole(&prefixes(&pattern)));
        let matches = oracle::words(letters, 11).into_iter().filter(|word| original.is_match(word));
        let starts: HashSet<String> =
            matches.flat_map(|word| (0..=3).map(move |length| word.chars().take(length).collect())).collect();
        for word in oracle::words(letters, 3) {
            assert_eq!(made.is_match(&word), starts.contains(&word), "{word} in {made} from {pattern}");
        }
    }
}

#[test]
fn a_long_literal_gives_a_pattern_that_is_not_too_deep() {
    let word = "abcdefghij".repeat(60);
    let made = whole(&prefixes(&word));
    assert!((0..=word.len()).all(|length| made.is_match(&word[..length])) && !made.is_match("abd"));
}

#[test]
fn grammars_agree_with_the_regex_crate() {
    let mut rng = Rng::with_seed(6);
    for letters in LETTERS.into_iter().cycle().take(80) {
        let (pattern, words) = (oracle::random_pattern(&mut rng, letters, 3), oracle::words(letters, 5));
        let original = whole(&pattern);
        let expected: Vec<bool> = words.iter().map(|word| original.is_match(word)).collect();
        assert_eq!(verdicts(&pattern, &words), expected, "{pattern}");
    }
}

#[test]
fn classes_are_spelled_out() {
    let words: Vec<String> = ('!'..='~').chain(['é', 'λ']).map(String::from).collect();
    for pattern in ["[[:punct:]]", "[a-zα-ω]", "(?i)[k-sé]", "[^a-zéλ]"] {
        let expected: Vec<bool> = words.iter().map(|word| whole(pattern).is_match(word)).collect();
        assert_eq!(verdicts(pattern, &words), expected, "{pattern}");
    }
}

#[test]
fn a_bad_pattern_is_located() {
    run(&["regex", "prefixes", "a(b"], "").code(1).stderr_eq(str![[r#"
error[G301]: invalid pattern: unclosed group
 --> <pattern>:1:2
  |
1 | a(b
  |  ^


"#]]);
    run(&["regex", "grammar", "(a|b)*a(a|b){20}"], "").code(1).stdout_eq("");
}
