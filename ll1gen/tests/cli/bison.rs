//! Runs Debian's `bison` beside us, on real grammars.

use crate::support::{json_lines, run, stdout};
use std::path::{Path, PathBuf};
use std::process::Command;

/// States, shift/reduce conflicts and reduce/reduce conflicts.
type Counts = [u64; 3];

fn grammars() -> Vec<PathBuf> {
    let folder = Path::new(&std::env::var_os("LL1GEN_CORPUS").expect("LL1GEN_CORPUS names the corpus")).join("yacc");
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(paths.len() >= 8, "the corpus has eight grammars");
    paths
}

fn bison(grammar: &Path, lr_type: &str) -> Counts {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("bison");
    command.args(["-Wnone", "--report=state", "--report-file=report", "-o", "parser", &format!("-Flr.type={lr_type}")]);
    // A missed `%expect` is an error, but the report is still written.
    let output = command.arg(grammar.canonicalize().unwrap()).current_dir(&folder).env("LC_ALL", "C").output().unwrap();
    let report = std::fs::read(folder.path().join("report")).unwrap_or_else(|_| panic!("{output:?}"));
    let mut counts = [0; 3];
    for line in String::from_utf8_lossy(&report).lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        counts[0] += u64::from(words.len() == 2);
        for pair in words.windows(2) {
            if let Some(kind) = ["shift/reduce", "reduce/reduce"].iter().position(|kind| *kind == pair[1]) {
                counts[kind + 1] += pair[0].parse::<u64>().unwrap();
            }
        }
    }
    // Bison has a state after the end of the input.
    counts[0] -= 1;
    counts
}

fn ours(grammar: &str, input: &str, class: &str) -> Counts {
    let found = json_lines(&run(&["analyze", grammar, "--json", "--class", class], input).success()).remove(0);
    ["states", "shift_reduce", "reduce_reduce"].map(|key| found[class][key].as_u64().unwrap())
}

#[test]
#[ignore = "needs bison and the corpus"]
fn lalr1_counts_equal_bisons_before_and_after_conversion() {
    for path in grammars() {
        let (name, expected) = (path.to_str().unwrap(), bison(&path, "lalr"));
        assert_eq!(ours(name, "", "lalr1"), expected, "{name}");
        let converted = stdout(&run(&["convert", name], "").success());
        assert_eq!(ours("-", &converted, "lalr1"), expected, "{name}, converted");
        run(&["check", "-"], &converted).success();
    }
}

#[test]
#[ignore = "needs bison and the corpus"]
fn lr1_tables_are_near_the_size_of_bisons_ielr() {
    for path in grammars() {
        let (name, ielr) = (path.to_str().unwrap(), bison(&path, "ielr"));
        let lr1 = ours(name, "", "lr1");
        println!("{name}: {lr1:?}, IELR {ielr:?}");
        assert_eq!(lr1[1..] == [0, 0], ielr[1..] == [0, 0], "{name}");
        assert!(lr1[0] <= ielr[0] + ielr[0] / 10, "{name}: {lr1:?} against {ielr:?}");
    }
}
