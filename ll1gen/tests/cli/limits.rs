//! A grammar past each limit is refused, under a cap on memory and on processor time.
//! The command is unoptimised here, as the generator is in a build script.

#![cfg(unix)]

use std::process::Command;

fn assert_refused(grammar: &str, reason: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("large.g"), grammar).unwrap();
    // The caps only stop a run that has lost its limit: 2 GiB, and a minute.
    let script = "ulimit -v 2097152 2>/dev/null; ulimit -t 60; exec \"$0\" check large.g";
    let output =
        Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_ll1gen")]).current_dir(&folder).output().unwrap();
    let message: String =
        String::from_utf8_lossy(&output.stderr).lines().filter(|line| line.starts_with("error")).collect();
    assert!(
        output.status.code() == Some(1) && message.contains("[G003]") && message.contains(reason),
        "{}: {message:.500}",
        output.status
    );
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn a_huge_file() {
    assert_refused(&" ".repeat(17 << 20), "larger than 16 MiB");
}

#[test]
fn deep_nesting() {
    let deep = |open: &str, close: &str| format!("{}a{}", open.repeat(100_000), close.repeat(100_000));
    for term in [deep("(", ")"), deep("", "?"), deep("sep0<\"b\", ", ">")] {
        assert_refused(&format!("pub a = {term};"), "nest more than 64 deep");
    }
    assert_refused(&format!("pub a -> {} = ;", deep("Vec<", ">")), "more than 64 brackets");
    let chain = lines(200, |index| format!("%inline r{index} = r{};", index + 1));
    assert_refused(&format!("pub a = r0; r200 = \"x\"; {chain}"), "nest more than 128 deep");
}

#[test]
fn a_long_alternative() {
    assert_refused(&format!("pub a = {};", "\"x\" ".repeat(300)), "more than 256 symbols");
}

#[test]
fn many_tokens() {
    assert_refused(
        &format!("pub a = {} \"x\";", lines(20_100, |index| format!("\"{index}\" |"))),
        "more than 20000 tokens",
    );
}

#[test]
fn parameters_that_grow() {
    assert_refused("pub a = f<\"x\">; f<X> = X | f<(X X)>;", "grow past");
    let doubling = lines(20, |index| format!("f{index}<X> = f{0}<(X \"a\")> f{0}<(X \"b\")>;", index + 1));
    assert_refused(&format!("pub a = f0<\"x\">; f20<X> = X; {doubling}"), "more than 5000 rules");
}

#[test]
fn inline_rules_that_multiply() {
    assert_refused(&format!("%inline b = \"x\" | \"y\"; pub a = {};", "b ".repeat(30)), "more than 4096 sequences");
    let rules = lines(200, |index| format!("pub a{index} = {};", "b ".repeat(12)));
    assert_refused(&format!("%inline b = \"x\" | \"y\"; {rules}"), "more than 1000000 symbols");
}

#[test]
fn an_empty_match_that_doubles() {
    let doubling = lines(60, |index| format!("r{index} = r{0} r{0};", index + 1));
    assert_refused(&format!("pub a = r0; r60 = ; {doubling}"), "to match nothing");
}

#[test]
fn lexers_that_explode() {
    for pattern in ["[ab]*a[ab]{30}", "((a{100}){100}){100}", r"(\w?){3000}x"] {
        assert_refused(&format!("%token T = r\"{pattern}\"; pub a = T;"), "automaton too large");
    }
    let doubling = lines(40, |index| format!("%fragment F{} = r\"(?&F{index})(?&F{index})\";", index + 1));
    assert_refused(&format!("%fragment F0 = r\"a\"; {doubling} pub a = \"x\";"), "fragments expand");
}

/// Ukkonen's family: a state for each set of rules that may still match.
#[test]
fn an_lr_automaton_that_explodes() {
    let rule = |own: usize| {
        let others = (0..20).filter(|&other| other != own).map(|other| format!("\"a{other};\" r{own} | "));
        format!("r{own} = {}\"a{own};\" \"b{own};\";", others.collect::<String>())
    };
    let choices: Vec<String> = (0..20).map(|own| format!("r{own}")).collect();
    assert_refused(&format!("pub a = {}; {}", choices.join(" | "), lines(20, rule)), "the LR automaton has more than");
}
