//! Alternatives that can never match.

use crate::support::{json_lines, run};
use random_grammars::{Bias, Shape};
use std::collections::BTreeSet;
use std::process::Command;

fn warnings(grammar: &str) -> Vec<serde_json::Value> {
    let mut lines = json_lines(&run(&["check", "--json", "-"], grammar));
    lines.retain(|line| line["code"] == "G207");
    lines
}

/// The lines on which alternatives are said to be dead.
fn ours(grammar: &str) -> BTreeSet<u64> {
    warnings(grammar).iter().map(|warning| warning["line"].as_u64().unwrap()).collect()
}

/// The same from Bison, unless it refuses the grammar.
fn bisons(grammar: &str) -> Option<BTreeSet<u64>> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), grammar).unwrap();
    let output = Command::new("bison").args(["-o", "parser", "g.y"]).current_dir(&folder).env("LC_ALL", "C").output();
    let output = output.expect("bison is installed");
    let messages = String::from_utf8_lossy(&output.stderr);
    let useless = messages.lines().filter(|line| line.contains("rule useless in parser due to conflicts"));
    let line = |message: &str| message.split([':', '.']).nth(2).unwrap().parse().unwrap();
    output.status.success().then(|| useless.map(line).collect())
}

#[test]
fn each_way_to_lose_is_found() {
    let grammars = [
        // The shift is removed.
        ("%left \"b\"; %left \"a\"; pub s = x \"b\"\n| \"a\" \"b\" \"c\"; x = \"a\";", 2),
        // The reduction is.
        ("%left \"a\"; %left \"b\"; pub s = x \"b\" | \"a\" \"b\" \"c\";\nx = \"a\";", 2),
        ("%expect_rr 1; pub s = a | b; a = \"x\";\n\nb = \"x\";", 3),
        ("%class lalr1; %left \"else\"; %left \"if\";\npub s = \"if\" s (\"else\" s)? | \"go\";", 2),
        // SLR(1) still reduces `x`, on the token that follows it in the other place.
        (
            "%class slr1; %left \"a\"; %left \"b\" \"c\";\n\
             pub s = x \"b\" | \"a\" \"b\" \"!\" | \"!\" x \"c\" | \"!\" \"a\" \"c\" \"!\";\nx = \"a\";",
            3,
        ),
    ];
    for (grammar, line) in grammars {
        assert_eq!(ours(grammar), [line].into(), "{grammar}");
    }
}

#[test]
fn sound_grammars_get_no_warning() {
    let grammars = [
        r#"%nonassoc "<"; %left "+"; pub e = e "<" e | e "+" e | "x";"#,
        r#"pub s = "if" s ("else" s)? %greedy | "go";"#,
        r#"%expect 1; pub s = "if" s | "if" s "else" s | "go";"#,
    ];
    for grammar in grammars {
        run(&["check", "-"], grammar).success().stderr_eq("");
    }
}

#[test]
#[ignore = "needs bison"]
fn bison_finds_the_same_in_random_grammars() {
    let mut with_dead = 0;
    for seed in 0..super::random::trials(250) as u64 {
        let bias = if seed % 2 == 0 { Bias::None } else { Bias::Lookalikes };
        let grammar = Shape { precedence: true, bias, ..Shape::TEXTBOOK }.grammar(seed).yacc();
        let Some(theirs) = bisons(&grammar) else { continue };
        assert_eq!(ours(&grammar), theirs, "seed {seed}:\n{grammar}");
        with_dead += usize::from(!theirs.is_empty());
    }
    assert!(with_dead > 25, "{with_dead}");
}

#[test]
#[ignore = "needs bison and the corpus"]
fn bison_finds_as_many_in_real_grammars() {
    for name in ["bash.y", "bc.y", "bison.y", "cproto.y", "gawk.y", "jq.y", "pg-sql.y", "php.y"] {
        let grammar = super::corpus(name);
        assert_eq!(Some(ours(&grammar).len()), bisons(&grammar).map(|lines| lines.len()), "{name}");
    }
}
