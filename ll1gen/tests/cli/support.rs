//! What the tests of all commands share.

use serde_json::Value;
use snapbox::cmd::{Command, OutputAssert};
use std::path::{Path, PathBuf};

/// The command, run in `tests/` so that `textbook/….bnf` names a grammar.
pub fn ll1gen() -> Command {
    let exact = snapbox::Assert::new().action_env("SNAPSHOTS").normalize_paths(false);
    Command::new(env!("CARGO_BIN_EXE_ll1gen"))
        .current_dir(tests_folder())
        .env_remove("CLICOLOR_FORCE")
        .with_assert(exact)
}

/// Runs the command with `input` on its standard input, which `-` names.
pub fn run(arguments: &[&str], input: &str) -> OutputAssert {
    ll1gen().args(arguments).stdin(input).assert()
}

pub fn stdout(run: &OutputAssert) -> String {
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

/// Each line of standard output, as JSON.
pub fn json_lines(run: &OutputAssert) -> Vec<Value> {
    stdout(run).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn tests_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests")
}

/// Each textbook grammar's name, its text, and what is expected of it.
pub fn textbook() -> Vec<(String, String, Value)> {
    let read = |name: &str| std::fs::read_to_string(tests_folder().join("textbook").join(name)).unwrap();
    let expected: serde_json::Map<String, Value> = serde_json::from_str(&read("expected.json")).unwrap();
    expected.into_iter().map(|(name, expected)| (name.clone(), read(&format!("{name}.bnf")), expected)).collect()
}
